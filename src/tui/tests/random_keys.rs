use proptest::prelude::*;

use super::*;
use crate::editor::State;
use crate::treebank::testing::seeded;

#[rustfmt::skip]
const MOVES: &[&str] = &[
    "j", "j", "j", "k", "Tab", "Shift-Tab", "]", "[", "End", "F", "1", "2", "5", "a a", "a b", "a d", "a 0 Enter", "a", "r",
    "e Down Enter", "e o Enter", "e", "t Down Enter", "f Enter", "b x Enter", "Space", "Backspace", "Enter", "Enter", "p",
    "u", "Ctrl-R", "s Left Space Enter", "J", "o new Enter", "O new Enter", "x", "m Left Space Enter", "M Enter", "S", "+",
    "E Enter Enter Enter", "E Down Enter Enter", "! why Enter", "# Enter x Enter", "/ upos=NOUN Enter", "n", "= lemma=z Enter Enter",
    "L Down Enter", "c Enter", "C", "v", "P", "?", "g c", "Esc", "d", ">", ": delete-sentence Enter",
];

fn treebank() -> String {
    let sample: Vec<&str> = SAMPLE.split_inclusive("\n\n").collect();
    let kept = [
        include_str!("../../../tests/formats/kept/empty-nodes.conllu"),
        include_str!("../../../tests/formats/kept/multiword-token.conllu"),
    ];
    [sample[8], sample[1], kept[0], sample[9], kept[1]].concat()
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn random_keys_never_break_a_tree_and_undoing_them_restores_the_bytes(
        moves in prop::collection::vec((prop::sample::select(MOVES), 0..100u16, 0..30u16), 1..40),
    ) {
        let text = treebank();
        let mut options = options(true);
        options.settings.learn_from = crate::store::LearnFrom::Checked;
        let mut app = open_with(document(&text), options);
        for (keys, columns, lines) in moves {
            app.press(keys).screen(columns, lines);
            prop_assert_eq!(app.editor.count(State::Broken), 0, "after {}", keys);
            let draft = app.editor.draft();
            prop_assert!(!draft.stored.tree().has_cycle() && draft.stored.dependents(0).count() <= 1);
            prop_assert!(draft.broken.is_some() || draft.shown.is_complete_tree(), "after {}", keys);
        }
        app.press("Esc");
        while app.editor.undo().is_ok() {}
        prop_assert_eq!(app.text(), text);
        prop_assert!(!app.editor.corpus.is_unsaved());
    }
}
