//! Sessions and settings of every released version must open as they did then.

use std::fs;
use std::path::PathBuf;

use super::Terminal;
use crate::desk::{Desk, THREE};
use crate::stored_formats::fixture;

/// Leaves an unsaved edit behind, and returns the journal that holds it.
fn crash(desk: &Desk) -> PathBuf {
    Terminal::open(desk, "a.conllu --blind")
        .press("b-precious\r")
        .see("a.conllu*")
        .signal("KILL")
        .end();
    let files = desk
        .path("state/espalier")
        .read_dir()
        .unwrap()
        .map(|file| file.unwrap().path());
    files
        .into_iter()
        .find(|file| file.extension().is_some_and(|end| end == "journal"))
        .unwrap()
}

/// The hash, the id, who, when and the note of each line.
fn statements(list: &str) -> Vec<&str> {
    let mut lines: Vec<&str> = list.lines().skip(1).collect();
    lines.sort();
    lines
}

#[test]
fn journals_and_lists_of_every_format_open_whole() {
    ["session-1-large", "session-2"]
        .into_iter()
        .for_each(recover_and_settle);
}

fn recover_and_settle(session: &str) {
    let stored = |name: &str| fs::read_to_string(fixture(session).join(name)).unwrap();
    for (side, key) in [("mine", "<"), ("theirs", ">")] {
        let desk = Desk::with(&[]);
        for name in ["a.conllu", "a.conllu.checked", "a.conllu.flags"] {
            desk.write(name, stored(name));
        }
        fs::copy(fixture(session).join("a.journal"), crash(&desk)).unwrap();
        let mut terminal = Terminal::open(&desk, "a.conllu --blind");
        terminal.see("3 in conflict");
        for left in (0..3).rev() {
            terminal
                .press("d")
                .press(key)
                .see(&format!("conflicts left: {left}"));
        }
        terminal.press(":wq\r").end();
        assert_eq!(desk.read("a.conllu"), stored(&format!("{side}.conllu")));
        for list in ["checked", "flags"] {
            let expected = stored(&format!("{side}.conllu.{list}"));
            assert_eq!(
                statements(&desk.read(&format!("a.conllu.{list}"))),
                statements(&expected)
            );
        }
    }
}

#[test]
fn a_damaged_journal_is_reported_and_kept() {
    let desk = Desk::with(&[("a.conllu", THREE)]);
    let journal = crash(&desk);
    let whole = fs::read(&journal).unwrap();
    for (copy, at) in [3, 30, whole.len() - 1].into_iter().enumerate() {
        let mut damaged = whole.clone();
        damaged[at] ^= 0xff;
        fs::write(&journal, &damaged).unwrap();
        Terminal::open(&desk, "a.conllu --blind")
            .see("journal is damaged")
            .press(":q!\r")
            .end();
        assert_eq!(
            fs::read(journal.with_extension(format!("damaged-{}", copy + 1))).unwrap(),
            damaged
        );
    }
}

#[test]
fn whatever_a_newer_release_stored_is_refused_as_such_and_left_alone() {
    let desk = Desk::with(&[("a.conllu", THREE)]);
    let newer = [
        (crash(&desk), "espalier-journal 99\nrecords"),
        (desk.path("a.conllu.checked"), "espalier-checked 99\nlines"),
        (desk.path("a.conllu.flags"), "espalier-flags 99\nlines"),
        (desk.path("espalier.toml"), "version = 99\nnew_key = 1"),
        (
            desk.path("config/espalier/themes/default.toml"),
            "version = 99\nnew_key = 1",
        ),
    ];
    for (path, text) in newer {
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, text).unwrap();
        let mut terminal = Terminal::of_script(&desk, "exec \"$0\" a.conllu --blind");
        assert_eq!(terminal.end(), 2);
        assert!(
            terminal.screen().contents().contains("newer espalier"),
            "{}",
            terminal.screen().contents()
        );
        assert_eq!(fs::read_to_string(&path).unwrap(), text);
        fs::remove_file(path).unwrap();
    }
}

#[test]
fn settings_and_themes_of_format_1_open_whole() {
    let desk = Desk::with(&[("a.conllu", THREE)]);
    for name in ["config.toml", "themes/mine.toml", "themes/every-style.toml"] {
        desk.write(
            &format!("config/espalier/{name}"),
            fs::read(fixture("config-1/espalier").join(name)).unwrap(),
        );
    }
    let mut terminal = Terminal::open(&desk, "a.conllu --blind --theme every-style");
    terminal.press("z").see("nothing to undo");
    assert_eq!(
        terminal.screen().cell(0, 0).unwrap().bgcolor(),
        vt100::Color::Rgb(0x55, 0, 0)
    );
    assert_eq!(
        terminal.screen().cell(29, 0).unwrap().bgcolor(),
        vt100::Color::Rgb(0xfd, 0xf6, 0xe3)
    );
}
