use super::{SAVE, Terminal};
use crate::desk::{Desk, SAMPLE, THREE, in_project, without_arcs};

fn correct_ten_save_and_resume(treebank: &str) {
    let before = without_arcs(treebank);
    let desk = Desk::with(&[("a.conllu", &before)]);
    let mut terminal = Terminal::open(&desk, "a.conllu");
    for number in 1..=10 {
        terminal
            .see(&format!("sentence {number} of"))
            .press("1")
            .see("●")
            .press("\r");
    }
    terminal
        .see("10 checked")
        .press(SAVE)
        .see("saved")
        .press("q");
    assert_eq!(terminal.end(), 0);
    assert!(!terminal.screen().alternate_screen() && !terminal.screen().hide_cursor());

    let rest = |text: &str| text.split_inclusive("\n\n").skip(10).collect::<String>();
    assert_eq!(rest(&desk.read("a.conllu")), rest(&before));
    assert_eq!(desk.json("stats a.conllu")["complete_trees"], 10);
    assert_eq!(desk.read("a.conllu.checked").lines().count(), 11);
    Terminal::open(&desk, "a.conllu")
        .see("sentence 11 of")
        .see("10 checked");
}

#[test]
fn ten_sentences_are_corrected_saved_and_resumed() {
    correct_ten_save_and_resume(SAMPLE);
}

#[test]
#[ignore = "needs real treebanks in $ESPALIER_DATA"]
fn ten_latin_sentences_are_corrected_saved_and_resumed() {
    let path = crate::real_data::outside("treebanks/ud/la_perseus-pool.conllu");
    correct_ten_save_and_resume(&std::fs::read_to_string(path).unwrap());
}

#[test]
#[ignore = "needs the UD validator's test cases in $ESPALIER_DATA"]
fn every_case_of_the_validator_opens() {
    let folders = crate::real_data::outside("formats/ud-validator")
        .read_dir()
        .unwrap()
        .flatten();
    let cases: Vec<_> = folders
        .filter_map(|folder| folder.path().read_dir().ok())
        .flatten()
        .flatten()
        .collect();
    assert!(!cases.is_empty());
    for case in cases {
        let desk = Desk::with(&[]);
        desk.write("a.conllu", std::fs::read(case.path()).unwrap());
        assert_eq!(
            Terminal::open(&desk, "a.conllu").press("jvp]jv]q").end(),
            0,
            "{:?}",
            case.path()
        );
    }
}

#[test]
fn a_crossing_arc_has_its_own_colour_and_line_and_view_writes_nothing() {
    let desk = Desk::with(&[(
        "a.conllu",
        include_str!("../../../sample-data/latin-nonprojective.conllu"),
    )]);
    let mut terminal = Terminal::open(&desk, "view a.conllu");
    let screen = terminal.screen();
    let colour = |symbol: &str| {
        let mut cells = (0..30).flat_map(|row| (0..120).map(move |column| (row, column)));
        cells
            .find_map(|(row, column)| {
                screen
                    .cell(row, column)
                    .filter(|cell| cell.contents() == symbol)
            })
            .unwrap()
            .fgcolor()
    };
    assert_ne!(colour("═"), colour("─"));
    terminal.press("x").see("read-only").press("q").end();
    assert_eq!(desk.names(), ["a.conllu"]);
}

#[test]
fn the_demo_teaches_and_leaves_nothing_behind() {
    let desk = Desk::with(&[]);
    assert_eq!(
        Terminal::open(&desk, "demo")
            .see("1/5")
            .press("1")
            .see("2/5")
            .press("\r:q!\r")
            .end(),
        0
    );
    assert!(desk.names().is_empty());
}

#[test]
fn plain_text_is_annotated_in_a_new_file() {
    let desk = Desk::with(&[("story.txt", "Owls hoot."), ("other.conllu", THREE)]);
    Terminal::open(&desk, "story.txt -o story.conllu --train other.conllu")
        .press("\r:wq\r")
        .end();
    desk.out("check story.conllu --level 2");
    assert_eq!(desk.read("story.txt"), "Owls hoot.");
}

#[test]
fn tagged_words_become_conllu_and_no_input_is_taken_as_the_copy() {
    let desk = Desk::with(&[
        ("tagged.tsv", "Owls\tNOUN\nhoot\tVERB\n\n"),
        ("lemmas.txt", "Owls NOUN owl\nhoot VERB hoot\nnow ADV now\n"),
    ]);
    for source in [
        "tagged.tsv",
        "lemmas.txt",
        "lemmas.txt --columns FORM,UPOS,LEMMA",
    ] {
        Terminal::open(&desk, &format!("{source} -o a.conllu"))
            .press("\r:wq\r")
            .end();
        desk.out("check a.conllu --level 2");
        assert!(
            desk.read("a.conllu").contains("\tNOUN\t_\t_\t2\tnsubj"),
            "{}",
            desk.read("a.conllu")
        );
        let mut terminal = Terminal::of_script(
            &desk,
            "exec \"$0\" tagged.tsv --compare a.conllu -o a.conllu",
        );
        assert_eq!(terminal.see("also an input").end(), 2);
        std::fs::remove_file(desk.path("a.conllu")).unwrap();
    }
}

#[test]
fn a_folder_is_one_treebank() {
    let desk = Desk::with(&[("all/a.conllu", THREE), ("all/b.conllu", THREE)]);
    Terminal::open(&desk, "all")
        .see("sentence 1 of 6")
        .press(":4\reobl\r:wq\r")
        .end();
    assert_eq!(
        [desk.read("all/a.conllu"), desk.read("all/b.conllu")],
        [THREE, &THREE.replacen("nsubj", "obl", 1)]
    );
}

#[test]
fn a_theme_of_format_1_is_used_and_reloads_when_saved() {
    let theme = std::fs::read_to_string(in_project(
        "tests/fixtures/config-1/espalier/themes/mine.toml",
    ))
    .unwrap();
    let desk = Desk::with(&[
        ("a.conllu", THREE),
        ("config/espalier/themes/mine.toml", &theme),
    ]);
    let has_bar = |red| {
        move |terminal: &mut Terminal| {
            terminal.screen().cell(0, 0).unwrap().bgcolor() == vt100::Color::Rgb(red, 0, 0)
        }
    };
    let mut terminal = Terminal::open(&desk, "view a.conllu --theme mine");
    terminal.until("the first colour", has_bar(0x55));
    desk.write(
        "config/espalier/themes/mine.toml",
        theme.replace("#550000", "#660000"),
    );
    terminal.until("the second colour", has_bar(0x66));
}
