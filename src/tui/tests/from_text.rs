//! From running text to words and their analyses.

use std::path::Path;

use super::{open, open_with, options};
use crate::conll::ReadOptions;
use crate::treebank::{Sentence, feats};
use crate::tui::App;

fn open_text(text: &str) -> App {
    let reading = ReadOptions {
        marks_cuts: true,
        ..ReadOptions::default()
    };
    open_with(
        crate::import::read(text.as_bytes(), Path::new("a.txt"), &reading).unwrap(),
        options(true),
    )
}

impl App {
    fn sentences(&self) -> Vec<Sentence> {
        (0..self.editor.corpus.len())
            .map(|index| self.editor.corpus.read(index).unwrap())
            .collect()
    }

    fn forms(&self) -> Vec<String> {
        let forms = |sentence: &Sentence| {
            sentence
                .words
                .iter()
                .map(|word| word.form.as_str())
                .collect::<Vec<_>>()
                .join(" ")
        };
        self.sentences().iter().map(forms).collect()
    }

    fn analysis(&self, number: usize) -> String {
        let word = self.editor.draft().shown.word(number);
        format!("{} {} {}", word.lemma, word.upos, word.feats)
            .trim()
            .into()
    }
}

const GERMAN: &str =
    "Dr. Kern geht zum Markt und zum Fluss. Zum Glück kommt Dr. Roth mit. Sie reden.";
/// These join the first two pieces into a sentence, mend "Dr.", and give the first "zum" its words.
const MENDING: &str = "+ Home J g d m Ctrl-u zu Space dem Enter";

#[test]
fn a_corrected_cut_reaches_its_sentence_at_once_and_the_rest_after_accepting() {
    let mut app = open_text(GERMAN);
    let before = app.press(MENDING).text();
    assert_eq!(
        app.forms()[..2],
        [
            "Dr. Kern geht zu dem Markt und zu dem Fluss .",
            "Zum Glück kommt Dr ."
        ]
    );
    assert_eq!(
        app.press("Enter").forms()[1..],
        ["Zu dem Glück kommt Dr. Roth mit .", "Sie reden ."]
    );

    let sentences = app.sentences();
    assert_eq!(
        sentences
            .iter()
            .map(|sentence| sentence.meta("text").unwrap())
            .collect::<Vec<_>>()
            .join(" "),
        GERMAN
    );
    assert!(sentences.iter().all(|sentence| {
        sentence
            .text_mismatch(sentence.meta("text").unwrap())
            .is_none()
    }));
    assert_eq!(
        sentences
            .iter()
            .map(|sentence| sentence.meta("provisional").is_some())
            .collect::<Vec<_>>(),
        [false, true, true]
    );
    assert_eq!(app.press("u").text(), before);
}

#[test]
fn what_somebody_has_worked_on_is_not_cut_again() {
    let mut app = open_text(GERMAN);
    app.press(": 3 Enter t ADP Enter : 1 Enter")
        .press(MENDING)
        .press("Enter");
    assert_eq!(app.forms()[1], "Zum Glück kommt Dr .");
}

#[test]
fn a_doubtful_cut_is_marked_and_mended_without_typing_its_letters() {
    let mut app = open_text("我们喜欢学校。他们来了。");
    assert!(app.press("W").screen(80, 24).contains('¦'));
    assert_eq!(app.press("J j J j J Enter").forms()[0], "我们 喜欢 学校 。");
    app.press("[ Home s");
    assert!(app.screen(80, 24).contains("我 | 们"));
    let index = app.editor.cuts().unwrap().iter().position(|other| {
        crate::tui::wording::cut(&other.cut, &Sentence::default()) == "我们喜 | 欢"
    });
    assert_eq!(
        app.press(&format!("{}", index.unwrap() + 1)).forms()[0],
        "我们喜 欢 学校 。"
    );
}

#[test]
fn typed_values_are_pins_and_the_rest_is_predicted_again() {
    let mut app = open_text("Mit den Kindern spielt sie. Mit den Kindern lacht er.");
    app.press("W g c w noun Space dat Space pl Enter");
    assert_eq!(app.analysis(3), "Kindern NOUN Case=Dat|Number=Plur");
    assert!(app.editor.draft().stored.word(3).lemma.is_empty());
    app.press(
        "w n/g Enter b Backspace Backspace Backspace Enter j w verb Space sg3 Space prs/t Enter",
    );
    assert_eq!(
        app.analysis(3),
        "Kind NOUN Case=Dat|Gender=Neut|Number=Plur"
    );
    assert!(feats::has(
        &app.editor.draft().shown.word(4).feats,
        "Tense=Pres"
    ));
    assert!(app.press("k").screen(80, 24).contains("Number=Plur"));
    assert!(app.press("W Enter").screen(80, 24).contains("[words]"));
    assert_eq!(
        app.analysis(3),
        "Kind NOUN Case=Dat|Gender=Neut|Number=Plur"
    );
}

#[test]
fn a_digit_takes_an_analysis_in_one_pass_and_an_arc_in_the_other() {
    let mut app = open(&["Dogs/NOUN/2/nsubj bark/VERB/0/root", "Owls hoot"]);
    let first = app.press("] Home").analysis(1);
    assert!(
        app.press("1").editor.draft().stored.word(1).has_arc()
            && app.editor.draft().stored.word(1).upos.is_empty()
    );
    assert_ne!(app.press("u W Home 1").analysis(1), first);
    assert!(!app.editor.draft().stored.word(1).has_arc());
    assert_eq!(app.press("1").analysis(1), first);
}

#[test]
fn typing_over_a_word_from_the_file_changes_only_what_is_typed() {
    let text = "1\tKindern\tKind\tNOUN\t_\tCase=Acc|Gender=Neut|Number=Plur\t0\troot\t_\t_\n";
    let mut app = open_with(super::document(text), options(true));
    assert_eq!(app.press("w dat Enter").text(), text.replace("Acc", "Dat"));
    assert_eq!(
        app.press("w -gen Enter").analysis(1),
        "Kind NOUN Case=Dat|Number=Plur"
    );
    assert!(
        app.press("w zzz")
            .screen(80, 24)
            .contains("starts no tag or feature")
    );
}
