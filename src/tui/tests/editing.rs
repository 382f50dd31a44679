use super::*;
use crate::editor::State;

const TAGGED: &str = "Dogs/NOUN chase/VERB small/ADJ cats/NOUN";
const TREE: &str = "Dogs/NOUN/2/nsubj chase/VERB/0/root small/ADJ/4/amod cats/NOUN/2/obj";

#[test]
fn a_proposal_reaches_the_file_only_when_accepted() {
    let mut app = open(&[TAGGED, TAGGED]);
    assert_eq!(app.shown(), "2:nsubj 0:root 4:amod 2:obj");
    assert_eq!(app.press("] [").stored(0), ": : : :");
    assert_eq!(app.press("Enter").stored(0), "2:nsubj 0:root 4:amod 2:obj");
    assert_eq!(
        (
            app.editor.cursor().sentence,
            app.editor.count(State::Checked)
        ),
        (1, 1)
    );
    assert_eq!(app.press("u").stored(0), ": : : :");
    assert_eq!(
        (
            app.editor.cursor().sentence,
            app.editor.count(State::Checked)
        ),
        (0, 0)
    );
}

#[test]
fn a_half_done_sentence_keeps_just_its_pins() {
    let mut app = open(&[TAGGED]);
    assert_eq!(
        app.press("Home Space End e iobj Enter").stored(0),
        "2:nsubj : : 2:iobj"
    );
    assert_eq!(app.press("Backspace").stored(0), "2:nsubj : : :");
}

#[test]
fn a_head_is_chosen_by_letter_by_number_or_by_moving() {
    for keys in ["a a", "a 1 Enter", "a k k Enter"] {
        assert_eq!(
            open(&[TREE])
                .press("j j")
                .press(keys)
                .editor
                .draft()
                .stored
                .word(3)
                .head,
            Some(1),
            "{keys}"
        );
    }
}

#[test]
fn a_correction_makes_the_parser_solve_the_rest_again() {
    let mut app = open(&[TAGGED]);
    app.press("Home r");
    let shown = &app.editor.draft().shown;
    assert!(
        shown.is_complete_tree() && shown.word(1).head == Some(0) && shown.word(2).head != Some(0)
    );
    assert!(app.editor.draft().word(2).changed);
}

#[test]
fn a_tree_from_the_file_changes_only_where_it_is_edited() {
    let odd = "Dogs/NOUN/3/det chase/VERB/0/root small/ADJ/2/cc cats/NOUN/2/obj";
    let mut app = open(&[odd]);
    assert_eq!(app.editor.cursor().word, 1);
    assert_eq!(
        app.press("End e obl Enter").stored(0),
        "3:det 0:root 2:cc 2:obl"
    );
    assert_eq!(app.press("p").stored(0), "3:det 0:root 2:cc 2:obl");
    assert!(app.shown().ends_with("2:obl"));
}

#[test]
fn attaching_to_a_descendant_turns_the_arc_round() {
    let mut app = open(&[TREE]);
    let stored = &app.press("End a c").editor.draft().stored;
    assert_eq!(
        (
            stored.word(4).head,
            stored.word(3).head,
            &*stored.word(3).deprel
        ),
        (Some(3), Some(2), "obj")
    );
}

#[test]
fn a_reading_is_taken_with_one_key_and_the_old_one_is_then_first() {
    let mut app = open(&[TAGGED]);
    let (before, reading) = (
        app.press("End").shown(),
        app.editor.draft().word(4).readings[0].clone(),
    );
    assert!(reading.is_of(app.press("1").editor.draft().stored.word(4)));
    assert!(
        app.press("1")
            .shown()
            .ends_with(before.split(' ').next_back().unwrap())
    );
}

#[test]
fn an_unknown_label_asks_once() {
    let mut app = open(&[TREE]);
    assert_eq!(
        app.press("e zzz Enter n").stored(0),
        "2:nsubj 0:root 4:amod 2:obj"
    );
    assert_eq!(
        app.press("e zzz Enter y End e zzz Enter").stored(0),
        "2:zzz 0:root 4:amod 2:zzz"
    );
}

#[test]
fn accepting_teaches_the_next_proposal() {
    let mut app = open(&[TAGGED; 4]);
    (0..3).for_each(|_| _ = app.press("End e iobj Enter Enter"));
    assert_eq!(app.shown(), "2:nsubj 0:root 4:amod 2:iobj");
}

#[test]
fn tags_are_proposed_for_bare_words_and_a_corrected_one_is_a_pin() {
    let mut app = open(&[TREE, "Dogs chase cats"]);
    let tags = |app: &App| {
        app.editor
            .draft()
            .shown
            .words
            .iter()
            .map(|word| word.upos.to_string())
            .collect::<Vec<_>>()
    };
    assert_eq!(tags(app.press("]")), ["NOUN", "VERB", "NOUN"]);
    assert_eq!(tags(app.press("Home t PROPN Enter"))[0], "PROPN");
    assert!(app.text().ends_with(
        "1\tDogs\t_\tPROPN\t_\t_\t_\t_\t_\t_\n2\tchase\t_\t_\t_\t_\t_\t_\t_\t_\n3\tcats\t_\t_\t_\t_\t_\t_\t_\t_\n\n"
    ));
}

#[test]
fn features_are_written_in_order() {
    let mut app = open(&[TREE]);
    assert_eq!(
        app.press("f Number=Plur Enter f Case=Nom Enter")
            .editor
            .draft()
            .stored
            .word(1)
            .feats,
        "Case=Nom|Number=Plur"
    );
}

#[test]
fn a_change_to_all_matches_is_one_step_of_undo() {
    let mut app = open(&[TREE, TREE]);
    let before = app.text();
    app.press("/ deprel=obj Enter = deprel=obl Enter Enter");
    assert!(app.stored(0).ends_with("2:obl") && app.stored(1).ends_with("2:obl"));
    assert_eq!(app.press("u").text(), before);
}

#[test]
fn one_empty_node_can_bring_an_enhanced_graph_to_every_tree() {
    let mut app = open(&[TREE, TREE, TAGGED]);
    app.press("E new Enter Enter E copy Enter");
    let has_graph = |index| app.editor.corpus.read(index).unwrap().has_enhanced_graph();
    assert_eq!([0, 1, 2].map(has_graph), [true, true, false]);
    assert!(
        app.text().contains("2\tobj\t2:obj")
            && app.press("] ] E").said().contains("accept the sentence")
    );
}

#[test]
fn deleting_a_sentence_leaves_the_start_of_its_document() {
    let mut app = open_with(document(SAMPLE), options(false));
    assert!(
        app.press(": delete-sentence Enter")
            .text()
            .starts_with("# newdoc\n# sent_id = en-2\n")
    );
    assert_eq!(app.press("u").text(), SAMPLE);
}

#[test]
fn a_format_without_ranges_gets_no_multiword_token() {
    let text = include_bytes!("../../../sample-data/english.conll");
    let mut app = open_with(
        crate::import::read(&text[..], Path::new("a.conll"), &ReadOptions::default()).unwrap(),
        options(false),
    );
    assert!(
        ["m", "M"]
            .iter()
            .all(|key| app.press(key).said().contains("no multiword tokens"))
    );
}

#[test]
fn a_flagged_sentence_is_found_again() {
    let mut app = open(&[TREE, TREE, TREE]);
    assert_eq!(
        app.press("] ! unsure Enter [ / is:flagged Enter")
            .editor
            .cursor()
            .sentence,
        1
    );
    assert!(app.screen(80, 24).contains("unsure"));
}

#[test]
fn blind_annotation_shows_no_proposal_and_accepts_no_gap() {
    let mut app = open_with(Document::of([sentence(TAGGED)]), options(false));
    assert_eq!(app.shown(), ": : : :");
    assert!(app.press("Enter").said().contains("still needs a head"));
}

#[test]
fn either_annotator_is_taken_with_one_key() {
    let theirs = sentence("Dogs/NOUN/2/obj chase/VERB/0/root small/ADJ/4/amod cats/NOUN/2/nsubj");
    let mut app = open_with(
        Document::of([sentence(TREE)]),
        Options {
            compare: Some(vec![theirs]),
            ..options(false)
        },
    );
    assert_eq!(app.press("< >").stored(0), "2:nsubj 0:root 4:amod 2:nsubj");
}

#[test]
fn a_cycle_is_mended_and_a_broken_sentence_is_kept() {
    let mut app = open(&["a/DET/2/det b/NOUN/1/nsubj c/VERB/0/root"]);
    assert!(app.press("j a c").editor.draft().stored.is_complete_tree());
    let text = include_str!("../../../tests/formats/broken/missing-column.conllu");
    let mut app = open_with(document(text), options(true));
    assert!(app.press("] a Enter").screen(80, 24).contains("Line "));
    assert_eq!(app.text(), text);
}

#[test]
fn a_sentence_too_long_to_parse_can_still_be_edited() {
    let mut app = open(&[&"word/NOUN ".repeat(501)]);
    assert!(app.said().contains("no proposal"));
    assert_eq!(app.press("a b").editor.draft().stored.word(1).head, Some(2));
}

#[test]
fn keys_can_be_rebound() {
    let mut options = options(false);
    options.settings.keys = [("z", "delete-word"), ("x", "none")]
        .map(|(key, name)| (key.into(), name.into()))
        .into();
    let mut app = open_with(Document::of([sentence(TREE)]), options);
    assert_eq!(
        [
            app.press("x").editor.draft().stops(),
            app.press("z").editor.draft().stops()
        ],
        [4, 3]
    );
}

#[test]
fn pasted_text_runs_no_command() {
    let mut app = open(&[TREE]);
    let before = app.text();
    app.handle(Event::Paste("xx\n".into()));
    assert_eq!(app.text(), before);
}

#[test]
fn a_click_selects_a_word() {
    use crossterm::event::{KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
    let mut app = open(&[TREE]);
    let row = app
        .screen(80, 24)
        .lines()
        .position(|line| line.contains("3 small"))
        .unwrap() as u16;
    let kind = MouseEventKind::Down(MouseButton::Left);
    app.handle(Event::Mouse(MouseEvent {
        kind,
        column: 6,
        row,
        modifiers: KeyModifiers::NONE,
    }));
    assert_eq!(app.editor.cursor().word, 3);
}

#[test]
fn one_key_swaps_subject_and_object() {
    let mut app = open(&["owls/NOUN/2/obj hunt/VERB/0/root mice/NOUN/2/nsubj"]);
    let readings = &app.editor.draft().word(1).readings;
    let rank = readings
        .iter()
        .position(|reading| reading.head == 2 && reading.label == "nsubj")
        .unwrap();
    assert_eq!(
        app.press(&(rank + 1).to_string()).stored(0),
        "2:nsubj 0:root 2:obj"
    );
}

#[test]
fn accepting_several_roots_asks_first() {
    let owls = "owls/NOUN/2/nsubj hunt/VERB/0/root";
    let mut app = open(&["stop/VERB/0/root look/VERB/0/root", owls, owls, owls]);
    assert!(app.press("Enter").screen(80, 24).contains("roots"));
    assert_eq!(app.editor.cursor().sentence, 0);
}

#[test]
fn two_git_conflicts_in_one_sentence_can_be_settled_one_by_one() {
    let row = |number: usize, lemma: &str| {
        format!("{number}\tw\t{lemma}\tX\t_\t_\t{}\tdep\t_\t_\n", number - 1)
    };
    let conflict = |number| {
        format!(
            "<<<<<<< ours\n{}=======\n{}>>>>>>> theirs\n",
            row(number, "mine"),
            row(number, "yours")
        )
    };
    let text = [conflict(1), row(2, "w"), conflict(3), "\n".into()].concat();
    let mut app = super::open_with(super::document(&text), super::options(false));
    assert_eq!(app.press("d").editor.cursor().word, 7);
    assert_eq!(
        app.press("2 1").text(),
        [row(1, "mine"), row(2, "w"), row(3, "yours"), "\n".into()].concat()
    );
}
