use super::{SAVE, Terminal};
use crate::desk::{Desk, THREE};

/// The editor with an unsaved edit: `obj` has become `obl`.
fn edited() -> (Desk, Terminal) {
    let desk = Desk::with(&[("a.conllu", THREE)]);
    let mut terminal = Terminal::open(&desk, "a.conllu");
    terminal.press("jjeobl\r").see("●");
    (desk, terminal)
}

#[test]
fn a_change_to_another_sentence_or_field_is_merged() {
    for theirs in [
        THREE.replace("expl", "nsubj"),
        THREE.replace("\tcat\t", "\tCat\t"),
    ] {
        let (desk, mut terminal) = edited();
        desk.write("a.conllu", &theirs);
        terminal.see("merged in").press(":wq\r").end();
        assert_eq!(desk.read("a.conllu"), theirs.replace("obj", "obl"));
    }
}

#[test]
fn a_file_replaced_by_renaming_is_merged_and_the_cursor_keeps_its_sentence() {
    let (desk, mut terminal) = edited();
    let theirs = format!("1\tHello\thello\tINTJ\t_\t_\t0\troot\t_\t_\n\n{THREE}");
    desk.write("new", &theirs);
    std::fs::rename(desk.path("new"), desk.path("a.conllu")).unwrap();
    terminal.see("sentence 2 of 4").press(":wq\r").end();
    assert_eq!(desk.read("a.conllu"), theirs.replace("obj", "obl"));
}

#[test]
fn a_conflict_must_be_settled_before_saving() {
    for (key, label) in [("<", "obl"), (">", "iobj")] {
        let (desk, mut terminal) = edited();
        desk.write("a.conllu", THREE.replace("obj", "iobj"));
        terminal.press(SAVE).see("1 in conflict");
        assert_eq!(desk.read("a.conllu"), THREE.replace("obj", "iobj"));
        terminal.press(key).see("settled").press(":wq\r").end();
        assert_eq!(desk.read("a.conllu"), THREE.replace("obj", label));
    }
}

#[test]
fn a_conflict_that_the_merge_driver_left_is_settled_with_one_key() {
    let with_ids = |text: &str| text.replace("1\tOwls", "# sent_id = 2\n1\tOwls");
    for (old, key, new) in [
        ("\towl", ">", "B"),
        ("\tchase\tV", "<", "A"),
        ("\tcat\t", ">", "B"),
    ] {
        let side = |mark: &str| {
            with_ids(THREE).replace(
                old,
                &format!("{}{mark}{}", &old[..old.len() - 2], &old[old.len() - 2..]),
            )
        };
        let desk = Desk::with(&[
            ("base", &with_ids(THREE)),
            ("a.conllu", &side("A")),
            ("theirs", &side("B")),
        ]);
        assert_eq!(desk.run("merge base a.conllu theirs").status, 1, "{old}");
        Terminal::open(&desk, "a.conllu")
            .press("d")
            .see("keep the upper")
            .press(key)
            .press(":wq\r")
            .end();
        assert_eq!(desk.read("a.conllu"), side(new));
    }
}

#[test]
fn a_deleted_file_is_written_again() {
    let (desk, mut terminal) = edited();
    std::fs::remove_file(desk.path("a.conllu")).unwrap();
    terminal.see("gone from the disk").press(":wq\r").end();
    assert_eq!(desk.read("a.conllu"), THREE.replace("obj", "obl"));
}

#[test]
fn changes_still_show_after_the_folder_was_removed_and_made_again() {
    let desk = Desk::with(&[("bank/a.conllu", THREE)]);
    let mut terminal = Terminal::open(&desk, "bank/a.conllu --blind");
    std::fs::remove_dir_all(desk.path("bank")).unwrap();
    terminal.see("gone from the disk");
    for animal in ["Foxes", "Wolves"] {
        desk.write("bank/a.conllu", THREE.replace("Dogs", animal));
        terminal.see(animal);
    }
}
