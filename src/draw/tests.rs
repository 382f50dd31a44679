use proptest::prelude::*;

use super::*;
use crate::treebank::testing::{random_heads, seeded, sentence};

#[test]
fn markup_in_a_form_stays_text() {
    let tree = [sentence("<b>&$%\\{}/X/0/root \x1b[2J/X/1/dep")];
    assert!(svg(&tree).contains(">&lt;b&gt;&amp;$%\\{}</text>") && svg(&tree).contains("␛[2J"));
    assert!(
        tikz(&tree)
            .contains("{\\textless{}b\\textgreater{}\\char38{}\\$\\%\\textbackslash{}\\{\\}}")
    );
    assert!(!tikz(&tree).contains('\x1b'));
}

#[test]
fn padding_counts_cells() {
    assert_eq!(text::padded("汉字词", 5), "汉字…");
    assert_eq!(text::padded("e\u{301}", 3), "e\u{301}  ");
    assert_eq!(text::padded("שלום", 5), "שלום\u{200e} ");
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn lines_cross_and_double_only_in_nonprojective_trees(words in 1..9usize, seed: u64, right_to_left: bool) {
        let heads = random_heads(words, &mut fastrand::Rng::with_seed(seed));
        let tree = sentence(&heads[1..].iter().map(|head| format!("w/X/{head}/label ")).collect::<String>());
        let crosses = (1..=words).any(|word| tree.tree().is_nonprojective(word));
        let drawing = ArcDrawing::new(&tree, right_to_left, Default::default());
        let pieces = drawing.pieces(0..drawing.width(), 0);
        prop_assert_eq!(pieces.iter().filter(|piece| piece.text == "label").count(), words);
        prop_assert_eq!(pieces.iter().any(|piece| piece.text.contains(['╔', '╗', '┼', '╪', '╫'])), crosses);
        let gutter = Gutter::new(&tree, 40).pieces(0..words + 1, |word| word, 0, |_| false);
        prop_assert_eq!(gutter.iter().any(|piece| piece.text.contains(['║', '╪', '╫', '╬', '═'])), crosses);
    }
}
