use super::*;
use crate::treebank::testing::sentence;

/// Sentences have bars between them, and may start with `ID:`.
fn outlines(text: &str) -> Vec<Outline> {
    let outline = |text: &str| {
        let (id, words) = text
            .split_once(':')
            .map_or((None, text), |(id, words)| (Some(id.trim()), words));
        Outline::new(id, words.split_whitespace(), words.split_whitespace())
    };
    text.split('|').map(outline).collect()
}

/// Each group as `old>new`, with `?` if it is not sure.
fn paired(old: &str, new: &str) -> String {
    let digits = |indices: &[usize]| indices.iter().map(usize::to_string).collect::<String>();
    let describe = |group: &Group| {
        format!(
            "{}>{}{}",
            digits(&group.old),
            digits(&group.new),
            if group.is_sure { "" } else { "?" }
        )
    };
    pair(&outlines(old), &outlines(new))
        .iter()
        .map(describe)
        .collect::<Vec<_>>()
        .join(" ")
}

#[test]
fn a_repeated_sentence_is_known_by_its_neighbours_or_not_at_all() {
    assert_eq!(
        paired("Yes . | a b c | Yes . | d e f", "a b c | Yes . | d e f"),
        "1>0 2>1 3>2"
    );
    assert_eq!(
        paired("a b c | Yes . | Yes . | d e f", "a b c | Yes . | d e f"),
        "0>0 12>1? 3>2"
    );
    assert_eq!(paired("Yes . | No . | Yes .", "No . | Yes ."), "1>0 2>1");
    assert_eq!(paired("1: Yes . | 2: Yes .", "2: Yes ."), "1>0");
}

#[test]
fn a_sentence_that_only_shares_punctuation_or_a_word_is_another() {
    assert_eq!(paired("a b c | Yes .", "a b c | Never ."), "0>0");
    assert_eq!(paired("the dog barks loudly", "the owl hoots softly"), "");
    assert_eq!(paired("She said yes", "She said no"), "0>0?");
    assert_eq!(
        paired("She said yes to teh plan", "She said yes to the plan"),
        "0>0"
    );
    assert_eq!(
        paired(
            "1: a b c | 2: She said yes to it",
            "1: a b c | 9: She said no to it"
        ),
        "0>0 1>1?"
    );
}

#[test]
fn splits_and_joins_are_found_beside_other_changes() {
    assert_eq!(
        paired("a b c d | e f | g h", "a b | c d | e f g h"),
        "0>01 12>2"
    );
    assert_eq!(paired("a b c | d e f | x y z", "a b | c d e f"), "01>01");
    assert_eq!(
        paired("Cannot swim | to day", "Can not swim | today"),
        "0>0 1>1"
    );
    assert_eq!(paired("u v a b c | a b c", "u v | a b c"), "01>01?");
}

#[test]
fn renumbered_ids_are_not_believed() {
    assert_eq!(
        paired(
            "1: a b c | 2: Yes . | 3: Yes .",
            "1: x y z | 2: a b c | 3: Yes . | 4: Yes ."
        ),
        "0>1 1>2 2>3"
    );
    assert_eq!(
        paired("1: a b c | 2: d e f", "1: a b c | 2: x y z"),
        "0>0 1>1?"
    );
}

#[test]
fn a_moved_sentence_is_sure_only_if_it_is_distinctive_or_has_an_id() {
    assert_eq!(
        paired("a b c | d e f | g h i", "g h i | a b c | d e f"),
        "0>1 1>2 2>0"
    );
    assert_eq!(paired("Yes . | a b c", "a b c | Yes ."), "0>1? 1>0");
    assert_eq!(
        paired("1: Yes . | 2: a b c", "2: a b c | 1: Yes ."),
        "0>1 1>0"
    );
    assert_eq!(
        paired("u v w x | a b c | d e f", "a b c | d e f | u v | w x"),
        "0>23? 1>0 2>1"
    );
}

#[test]
fn a_long_run_of_repeats_is_paired_around_one_change() {
    let old = outlines(&["Yes .", "No .", "Maybe so ."].repeat(3000).join("|"));
    let mut new = old.clone();
    new.remove(4000);
    let groups = pair(&old, &new);
    assert!(
        groups.len() == new.len()
            && groups
                .iter()
                .all(|group| group.is_sure && group.old[0] != 4000)
    );
}

#[test]
fn words_are_paired_by_their_forms_and_neighbours() {
    let places = |old: &str, new: &str| {
        let (old, new) = (sentence(old), sentence(new));
        pair_words(&Vec::from_iter(&old.words), &Vec::from_iter(&new.words))
    };
    assert_eq!(
        places("Cannot geese swim to day", "Can not geese swim today"),
        [None, Some(2), Some(3), None, None]
    );
    assert_eq!(
        places("teh very very end", "the very end"),
        [None, None, None, Some(2)]
    );
    assert_eq!(places("teh end", "the end"), [Some(0), Some(1)]);
}
