use std::time::Duration;

use super::{SAVE, Terminal};
use crate::desk::{Desk, SAMPLE, THREE};

#[test]
fn a_kill_at_any_moment_loses_nothing_that_was_shown() {
    let before = THREE.repeat(1000);
    let (desk, mut random) = (
        Desk::with(&[("a.conllu", &before)]),
        fastrand::Rng::with_seed(9),
    );
    let rounds = 1..=12;
    for round in rounds.clone() {
        let mut terminal = Terminal::open(&desk, "a.conllu --blind");
        terminal
            .press(&format!(":{round}\rb-{round}-\r\r"))
            .see(&format!(" {round} checked"));
        // More edits, and in most rounds saves, are under way when it dies.
        terminal.press(&format!(
            ":99\r{}",
            ["bx\r", if round % 4 == 0 { "" } else { SAVE }]
                .concat()
                .repeat(40)
        ));
        std::thread::sleep(Duration::from_micros(random.u64(..40_000)));
        terminal.signal("KILL").end();
        assert_eq!(desk.json("stats a.conllu")["complete_trees"], 3000);
    }
    Terminal::open(&desk, "a.conllu --blind")
        .see("restored")
        .see(" 12 checked")
        .press(":wq\r")
        .end();
    let after = desk.read("a.conllu");
    assert!(
        rounds
            .into_iter()
            .all(|round| after.contains(&format!("-{round}-\t")))
    );
    assert!(
        after
            .lines()
            .zip(before.lines())
            .filter(|pair| pair.0 != pair.1)
            .count()
            <= 13
    );
    assert_eq!(desk.out("find is:checked a.conllu --count"), "12\n");
}

#[test]
fn a_hang_up_restores_the_terminal_and_keeps_the_edits() {
    let desk = Desk::with(&[("a.conllu", THREE)]);
    let mut terminal = Terminal::open(&desk, "a.conllu");
    terminal.press("eobl\r").see("●").signal("HUP").end();
    assert!(!terminal.screen().alternate_screen() && desk.read("a.conllu") == THREE);
    Terminal::open(&desk, "a.conllu")
        .see("restored")
        .press(":q!\r")
        .end();
    assert!(
        !Terminal::open(&desk, "a.conllu")
            .screen()
            .contents()
            .contains("restored")
    );
}

#[test]
fn a_write_that_fails_halfway_leaves_the_file_and_the_edits() {
    let desk = Desk::with(&[("a.conllu", SAMPLE)]);
    let mut terminal = Terminal::of_script(&desk, "ulimit -f 30; exec \"$0\" a.conllu --blind");
    terminal
        .see("? help")
        .press("eamod\r")
        .press(SAVE)
        .see(":w OTHER")
        .see("amod")
        .signal("KILL")
        .end();
    assert_eq!(
        (desk.read("a.conllu"), desk.names()),
        (
            SAMPLE.into(),
            ["a.conllu", "state"].map(String::from).into()
        )
    );
    Terminal::open(&desk, "a.conllu --blind")
        .press(":wq\r")
        .end();
    assert_eq!(
        desk.read("a.conllu"),
        SAMPLE.replacen("\tdet\t", "\tamod\t", 1)
    );
}

#[test]
fn a_read_only_file_is_saved_under_another_name() {
    let desk = Desk::with(&[("a.conllu", THREE)]);
    std::fs::set_permissions(
        desk.path("a.conllu"),
        std::os::unix::fs::PermissionsExt::from_mode(0o444),
    )
    .unwrap();
    Terminal::open(&desk, "a.conllu")
        .press("eobl\r")
        .press(SAVE)
        .see(":w OTHER")
        .press(":w b.conllu\rq")
        .end();
    assert_eq!(
        [desk.read("a.conllu"), desk.read("b.conllu")],
        [THREE, &THREE.replacen("nsubj", "obl", 1)]
    );
}

#[test]
fn an_edit_that_the_encoding_lacks_offers_utf8() {
    let desk = Desk::with(&[]);
    desk.write(
        "a.conllu",
        THREE
            .bytes()
            .map(|byte| if byte == b'w' { 0xe9 } else { byte })
            .collect::<Vec<_>>(),
    );
    Terminal::open(&desk, "a.conllu --encoding latin1")
        .press("b犬\r:wq\r")
        .see("Save as UTF-8?")
        .press("y")
        .end();
    assert_eq!(
        desk.read("a.conllu"),
        THREE.replace('w', "é").replace("\tdog\t", "\tdog犬\t")
    );
}

#[test]
fn a_second_instance_is_read_only() {
    let desk = Desk::with(&[("a.conllu", THREE)]);
    let mut first = Terminal::open(&desk, "a.conllu");
    let mut second = Terminal::open(&desk, "a.conllu");
    second
        .see("another espalier")
        .press("x")
        .see("open read-only");
    first.press("eiobj\r:wq\r").end();
    second.see("iobj").press("q").end();
    assert_eq!(desk.read("a.conllu"), THREE.replacen("nsubj", "iobj", 1));
}
