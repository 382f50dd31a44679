//! Each test merges three small files as the driver does.

use std::path::Path;

use proptest::prelude::*;

use crate::store::merge_files;
use crate::treebank::testing::seeded;

/// Sentences have bars between them, and may start with `ID:`. A word is `form/lemma/head`, and by default has
/// no lemma and hangs from the first.
fn file(sentences: &str) -> String {
    let mut text = String::new();
    for sentence in sentences
        .split('|')
        .filter(|sentence| !sentence.trim().is_empty())
    {
        let (id, words) = sentence.split_once(':').unwrap_or(("", sentence));
        if !id.is_empty() {
            text += &format!("# sent_id = {}\n", id.trim());
        }
        for (word, number) in words.split_whitespace().zip(1..) {
            let mut parts = word.split('/');
            let (form, lemma) = (parts.next().unwrap(), parts.next().unwrap_or("_"));
            let head = parts.next().unwrap_or(if number == 1 { "0" } else { "1" });
            text += &format!("{number}\t{form}\t{lemma}\tX\t_\t_\t{head}\tdep\t_\t_\n");
        }
        text += "\n";
    }
    text
}

/// `None` stands for a conflict. The outcome must not depend on which side is ours.
#[track_caller]
fn merged_text(base: &str, ours: &str, theirs: &str) -> Option<String> {
    let read = |text: &str| {
        crate::import::read(text.as_bytes(), Path::new("a.conllu"), &Default::default()).unwrap()
    };
    let merge = |ours: &str, theirs: &str| {
        let merged = merge_files(&read(base), &read(ours), &read(theirs)).ok()?;
        let bytes = merged.envelope.bytes(merged.blocks.iter()).unwrap();
        merged
            .conflicts
            .is_empty()
            .then(|| String::from_utf8(bytes).unwrap())
    };
    assert_eq!(merge(ours, theirs), merge(theirs, ours));
    merge(ours, theirs)
}

#[track_caller]
fn assert_merges([base, ours, theirs]: [&str; 3], expected: &str) {
    assert_eq!(
        merged_text(&file(base), &file(ours), &file(theirs)),
        Some(file(expected))
    );
}

#[track_caller]
fn assert_conflict([base, ours, theirs]: [&str; 3]) {
    assert_eq!(merged_text(&file(base), &file(ours), &file(theirs)), None);
}

#[test]
fn changes_to_different_sentences_and_cells_are_merged() {
    assert_merges(
        ["a b c | d e f", "a/A b c | d e f", "x y z | a b/B c"],
        "x y z | a/A b/B c",
    );
    assert_merges(
        ["a b c | d e f", "a/A b c | d e f", "d e f | a b c"],
        "d e f | a/A b c",
    );
    assert_merges(["a/A b c", "a b c", "a/A b/B c"], "a b/B c");
}

/// The file with a value in MISC for each of some forms.
fn with_misc(sentences: &str, values: &[(&str, &str)]) -> String {
    let line = |line: &str| {
        let given = values
            .iter()
            .find(|(form, _)| line.split('\t').nth(1) == Some(form));
        match given {
            Some((_, misc)) => format!("{}{misc}\n", line.trim_end_matches('_')),
            None => format!("{line}\n"),
        }
    };
    file(sentences).lines().map(line).collect()
}

#[test]
fn numbers_in_misc_follow_the_other_sides_new_word() {
    let theirs = with_misc("a b c", &[("c", "CxnElt=2:X.y")]);
    assert_eq!(
        merged_text(&file("a b c"), &file("a z b c"), &theirs),
        Some(with_misc("a z b c", &[("c", "CxnElt=3:X.y")]))
    );
}

#[test]
fn two_sound_edits_that_are_unsound_together_are_a_conflict() {
    let base = file("a b c d");
    let as_token = base.replace("\n2\t", &format!("\n2-3\tbc{}\n2\t", "\t_".repeat(8)));
    let no_space = with_misc("a b c d", &[("c", "SpaceAfter=No")]);
    assert_eq!(merged_text(&base, &as_token, &no_space), None);

    let mention = with_misc("a b c d", &[("b", "Entity=(e1-x-2"), ("c", "Entity=e1)")]);
    for cut in ["a b | c d", "a b z c d"] {
        assert_eq!(merged_text(&base, &file(cut), &mention), None);
    }
    assert!(merged_text(&base, &file("a b c d z"), &mention).is_some());

    let document = |rest: &str| file("1: a b c") + "# newdoc id = two\n" + &file(rest);
    let [base, ours, theirs] = [
        "2: d e f | 3: g h i",
        "3: g h i",
        "2: d e f | 9: x y | 3: g h i",
    ]
    .map(document);
    assert_eq!(merged_text(&base, &ours, &theirs), None);
}

#[test]
fn a_contradiction_a_cycle_and_a_deleted_edit_are_conflicts() {
    assert_conflict(["a b c", "a/A b c", "a/Z b c"]);
    assert_conflict(["a/A b c", "a b c", "a/Z b c"]);
    assert_conflict(["a b c", "a b/_/3 c", "a b c/_/2"]);
    assert_conflict(["a b c | d e f", "a/A b c | d e f", "d e f"]);
}

#[test]
fn an_edit_goes_to_its_own_of_two_equal_sentences_or_nowhere() {
    assert_merges(
        [
            "Yes . | a b c | Yes .",
            "a b c | Yes .",
            "Yes . | a b c | Yes/yes .",
        ],
        "a b c | Yes/yes .",
    );
    assert_conflict([
        "Yes . | a b c | Yes .",
        "a b c | Yes .",
        "Yes/yes . | a b c | Yes .",
    ]);
    assert_conflict([
        "Yes . | Yes . | a b c",
        "Yes . | a b c",
        "Yes . | Yes/yes . | a b c",
    ]);
    assert_conflict([
        "1: a b c | 2: Yes .",
        "1: a b c | 9: Never .",
        "1: a b c | 2: Yes/yes .",
    ]);
}

#[test]
fn an_edit_follows_its_word_through_a_new_cut() {
    assert_merges(
        [
            "Cannot geese swim to day",
            "Can not geese swim today",
            "Cannot geese/goose swim to day",
        ],
        "Can not geese/goose swim today",
    );
    assert_merges(["a b c d", "a new b c d", "a b c/_/4 d"], "a new b c/_/5 d");
    assert_merges(
        ["a b c d e f/_/4", "a b c | d e f", "a b c d e/E f/_/5"],
        "a b c | d e/E f/_/2",
    );
    assert_merges(
        [
            "a b c | d e f",
            "a b c d e/_/4 f/_/4",
            "a b c | d e/E f/_/2",
        ],
        "a b c d e/E/4 f/_/5",
    );
    assert_conflict([
        "Cannot geese swim",
        "Can not geese swim",
        "Cannot/can geese swim",
    ]);
    assert_conflict(["a b c d e f", "a b c | d e f", "a b c d e f/_/2"]);
    assert_conflict(["a b c | d e f", "a b c d e f", "a b c"]);
}

#[test]
fn what_both_added_comes_once_and_what_only_looks_alike_twice() {
    assert_merges(["a b c", "a b c | Yes .", "a b c | Yes ."], "a b c | Yes .");
    assert_merges(
        ["a b c", "Yes . | a b c", "a b c | Yes ."],
        "Yes . | a b c | Yes .",
    );
    assert_merges(
        ["1: a b c", "2: d e f | 1: a b c", "1: a b c | 2: g h i"],
        "2: d e f | 1: a b c | 2: g h i",
    );
}

/// The file with an eleventh column, which is `O` but for one word.
fn with_names(sentences: &str, name: &str) -> String {
    let cell = |line: &str| match line.split('\t').nth(1) {
        Some(form) => format!("{line}\t{}\n", if form == name { "PER" } else { "O" }),
        None => format!("{line}\n"),
    };
    format!("{COLUMNS} NER\n") + &file(sentences).lines().map(cell).collect::<String>()
}

const COLUMNS: &str = "# global.columns = ID FORM LEMMA UPOS XPOS FEATS HEAD DEPREL DEPS MISC";

#[test]
fn every_column_is_carried_and_none_is_dropped_with_an_edit_in_it() {
    let (base, named) = (
        with_names("Mira feeds geese", ""),
        with_names("Mira feeds geese", "Mira"),
    );
    let plain = |sentences: &str| format!("{COLUMNS}\n{}", file(sentences));
    assert_eq!(
        merged_text(&base, &named, &with_names("Mira feeds geese/goose", "")),
        Some(with_names("Mira feeds geese/goose", "Mira"))
    );
    assert_eq!(
        merged_text(&base, &named, &base.replace('\n', "\r\n")),
        Some(named.replace('\n', "\r\n"))
    );
    assert_eq!(merged_text(&base, &named, &plain("Mira feeds geese")), None);
    let widened = merged_text(
        &plain("Mira feeds geese"),
        &named,
        &plain("Mira feeds geese | Yes"),
    )
    .unwrap();
    assert_eq!(widened, named + "1\tYes\t_\tX\t_\t_\t0\tdep\t_\t_\t_\n\n");
}

#[test]
fn a_sentence_that_ended_the_file_gets_its_blank_line() {
    let unended = |sentences: &str| file(sentences).strip_suffix('\n').unwrap().to_owned();
    assert_eq!(
        merged_text(
            &unended("a b c"),
            &file("a b c | d e f"),
            &unended("a/A b c")
        ),
        Some(file("a/A b c | d e f"))
    );
}

#[test]
fn two_respellings_leave_a_true_text_comment() {
    let with_text = |words: &str| format!("# sent_id = 1\n# text = {words}\n{}", file(words));
    let merged = merged_text(
        &with_text("teh old grey gose swims"),
        &with_text("the old grey gose swims"),
        &with_text("teh old grey goose swims"),
    );
    assert_eq!(merged, Some(with_text("the old grey goose swims")));
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_merge_with_one_side_unchanged_gives_the_other(
        base in prop::collection::vec(0..7usize, 1..7),
        changed in prop::collection::vec(0..7usize, 1..7),
    ) {
        let pool = ["a b c", "a/A b c", "Yes .", "a b c Yes .", "d e", "1: f g h", "1: f g"];
        let [base, changed] = [base, changed].map(|picks| file(&picks.iter().map(|&pick| pool[pick]).collect::<Vec<_>>().join("|")));
        prop_assert_eq!(merged_text(&base, &base, &changed), Some(changed));
    }
}

#[test]
fn a_provisional_cut_yields_to_anybodys_work() {
    let provisional = |sentences: &str| {
        file(sentences)
            .replace("1\ta", "# provisional = words\n1\ta")
            .replace("X\t_\t_\t0\tdep", "_\t_\t_\t_\t_")
            .replace("X\t_\t_\t1\tdep", "_\t_\t_\t_\t_")
    };
    assert_eq!(
        merged_text(
            &provisional("a b c d"),
            &provisional("a bc d"),
            &file("ab c/C d")
        ),
        Some(file("ab c/C d"))
    );
}

#[test]
fn each_side_of_a_conflict_keeps_its_whole_arc_and_each_word_has_its_own_markers() {
    let base = file("a b c d e");
    let ours = base
        .replace("c\t_\tX\t_\t_\t1\tdep", "c\t_\tX\t_\t_\t1\tobl")
        .replace("e\t_", "e\tmine");
    let theirs = base
        .replace("c\t_\tX\t_\t_\t1\tdep", "c\t_\tX\t_\t_\t2\tnmod")
        .replace("e\t_", "e\tyours");
    let [base, own, other] = [&base, &ours, &theirs].map(|text| {
        crate::import::read(text.as_bytes(), Path::new("a.conllu"), &Default::default()).unwrap()
    });
    let block = &merge_files(&base, &own, &other).unwrap().blocks[0];
    assert_eq!(
        [false, true].map(|is_lower| crate::conll::without_markers(block, is_lower)),
        [ours, theirs]
    );
    assert_eq!(block.matches("<<<<<<<").count(), 2);
}
