//! What is typed does what it says, or is questioned.

use super::{document, open_with, options};
use crate::treebank::Word;
use crate::tui::App;
use crate::tui::app::Mode;

fn with_words(first: &str, second: &str) -> App {
    let text = format!(
        "1 a _ {first} 2 nsubj:pass _ _\n2 b _ {second} 0 root _ _\n3 c _ X _ _ 2 obj _ _\n\n"
    );
    open_with(document(&text.replace(' ', "\t")), options(true))
}

fn first(app: &App) -> &Word {
    app.editor.draft().stored.word(1)
}

#[test]
fn a_feature_typed_in_full_is_set_and_a_loose_match_removes_nothing() {
    for (own, typed, expected) in [
        (
            "Number[psor]=Sing",
            "Number=Sing",
            "Number=Sing|Number[psor]=Sing",
        ),
        ("PronType=Int,Rel", "PronType=Int", "PronType=Int"),
        ("Style[psor]=Odd", "Style=Odd", "Style=Odd|Style[psor]=Odd"),
        ("Number=Sing", "sing", "Number=Sing"),
        ("Number=Sing", "Number=Sing", ""),
        ("Number=Sing", "", ""),
    ] {
        let mut app = with_words(&format!("NOUN _ {own}"), "VERB _ _");
        assert_eq!(
            first(app.press(&format!("f {typed} Enter"))).feats,
            expected,
            "{typed}"
        );
    }
}

#[test]
fn the_same_letters_choose_the_same_tag() {
    for own in ["NOUN", "NUM", "ADJ"] {
        assert_eq!(
            first(with_words(&format!("{own} _ _"), "NUM _ _").press("t n Enter")).upos,
            "NOUN"
        );
    }
}

#[test]
fn a_new_value_that_is_close_to_a_known_one_asks_once() {
    for keys in [
        "f Gender=Fme",
        "f Gedner=Fem",
        "e nsubj:psas",
        "i FEATS Enter Gender=Fme",
        "w Gender=Fme",
    ] {
        let mut app = with_words("NOUN _ _", "VERB _ Gender=Fem");
        let before = app.text();
        assert!(
            matches!(app.press(keys).press("Enter").mode, Mode::Confirm(_)),
            "{keys}"
        );
        assert_eq!(app.press("n").text(), before);
        assert_ne!(app.press(keys).press("Enter y").text(), before);
        assert!(
            matches!(
                app.press("j j").press(keys).press("Enter").mode,
                Mode::Normal
            ),
            "{keys}"
        );
    }
}

#[test]
fn whatever_is_typed_is_stored_in_normal_form_c() {
    for keys in ["o", "s Ctrl-u a Space", "M", "# Enter", "E add Enter Enter"] {
        let text = with_words("NOUN _ _", "VERB _ _")
            .press(keys)
            .press("e\u{301} Enter")
            .text();
        assert!(text.contains('é') && !text.contains('\u{301}'), "{keys}");
    }
}

#[test]
fn the_label_goeswith_brings_what_ud_asks_of_it() {
    let mut app = with_words("NOUN _ _", "VERB _ Gender=Fem");
    let text = app.press("End t noun Enter e goeswith Enter").text();
    assert!(
        text.contains("Gender=Fem|Typo=Yes") && text.contains("c\t_\tX\t_\t_\t2\tgoeswith"),
        "{text}"
    );
}

#[test]
fn a_new_tree_in_an_enhanced_treebank_gets_a_graph() {
    let text = "1 Go _ VERB _ _ 0 root 0:root _\n\n1 Run _ VERB _ _ _ _ _ _\n\n";
    let mut app = open_with(document(&text.replace(' ', "\t")), options(true));
    assert_eq!(app.press("] Enter").text().matches("0:root").count(), 2);
}
