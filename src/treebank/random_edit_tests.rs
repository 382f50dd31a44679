//! Whatever edits follow each other, a sentence stays valid and keeps its text.

use proptest::prelude::*;

use super::testing::{random_heads, seeded, table, with_misc};
use super::validate::{Problem, mistakes, problems};
use super::*;

/// Annotates what an edit left open, as accepting a proposal does.
fn finish(sentence: &mut Sentence) {
    for number in 1..=sentence.len() {
        sentence.word_mut(number).upos = "X".into();
        if sentence.word(number).head.is_none() {
            let root = sentence.dependents(0).next().map(|(root, _)| root);
            sentence.set_arc(
                number,
                root.or(Some(0)),
                if root.is_some() { "dep" } else { "root" },
            );
        }
    }
}

fn rich_sentence(random: &mut fastrand::Rng, is_enhanced: bool) -> Sentence {
    let mut tree = table(
        "# sent_id = 1
        # text = abcd  efgh ijkl, mnop qrst
        1 abcd _ _ _ _ _ _ _ Entity=(e1-x-2|SpacesAfter=\\s\\s|TokenRange=0:4|XML=<q>
        2-3 efgh _ _ _ _ _ _ _ TokenRange=6:10
        2 ef _ _ _ _ _ _ _ Entity=(e2-y-1)|Cxn=A|CxnElt=2:A.x
        3 ih _ _ _ _ _ _ _ Entity=(e3-z-2|CxnElt=2:A.y
        4 ijkl _ _ _ _ _ _ _ Entity=e3)e1)|SpaceAfter=No|Gloss=g
        5 , _ _ _ _ _ _ _ XML=</q>
        6 mnop _ _ _ _ _ _ _ Entity=(e4-x-1|CopyOf=1
        7 qrst _ _ _ _ _ _ _ Entity=e4)",
    );
    for (number, &head) in random_heads(tree.len(), random).iter().enumerate().skip(1) {
        tree.set_arc(number, Some(head), if head == 0 { "root" } else { "dep" });
    }
    finish(&mut tree);
    if is_enhanced {
        tree.connect_enhanced_graph();
    }
    tree
}

/// Every mention closes, with its head inside it, and every number names a word.
fn assert_sound_references(tree: &Sentence) {
    let mut open: Vec<(String, usize)> = Vec::new();
    for (place, (_, word)) in tree.nodes().enumerate() {
        let brackets = word
            .attribute("Entity")
            .unwrap_or_default()
            .replace('(', " (")
            .replace(')', ") ");
        for bracket in brackets.split_whitespace() {
            let fields: Vec<&str> = bracket.trim_matches(['(', ')']).split('-').collect();
            if bracket.starts_with('(') {
                open.push((
                    fields[0].into(),
                    place + fields[2].parse::<usize>().unwrap() - 1,
                ));
            }
            if bracket.ends_with(')') {
                let (_, head) =
                    open.remove(open.iter().rposition(|(id, _)| id == fields[0]).unwrap());
                assert!(head <= place, "{}", with_misc(tree));
            }
        }
        let numbers = ["CxnElt", "CopyOf"]
            .into_iter()
            .filter_map(|name| word.attribute(name));
        for entry in numbers.flat_map(|value| value.split(',')) {
            assert!(entry.split(':').next().unwrap().parse::<usize>().unwrap() <= tree.len());
        }
    }
    assert_eq!(open, []);
}

#[derive(Clone, Copy, Debug)]
enum Edit {
    InsertWord,
    DeleteWord,
    Group,
    JoinWords,
    SplitWord,
    Expand,
    Dissolve,
    InsertEmptyNode,
    DeleteEmptyNode,
    Recut,
    SplitSentence,
    JoinSentences,
}

impl Edit {
    const ALL: [Self; 12] = [
        Self::InsertWord,
        Self::DeleteWord,
        Self::Group,
        Self::JoinWords,
        Self::SplitWord,
        Self::Expand,
        Self::Dissolve,
        Self::InsertEmptyNode,
        Self::DeleteEmptyNode,
        Self::Recut,
        Self::SplitSentence,
        Self::JoinSentences,
    ];

    fn keeps_the_text(self, is_in_token: bool) -> bool {
        match self {
            Self::InsertWord | Self::Group | Self::SplitSentence | Self::JoinSentences => false,
            Self::DeleteWord | Self::JoinWords => is_in_token,
            _ => true,
        }
    }

    /// Returns whether the edit was possible at this word.
    fn apply(self, tree: &mut Sentence, at: usize, random: &mut fastrand::Rng) -> bool {
        let outcome = match self {
            Self::InsertWord => tree.edit(|tree| tree.insert_word(at - random.usize(..2), "new")),
            Self::DeleteWord => tree.edit(|tree| tree.delete_word(at)),
            Self::Group => tree.edit(|tree| tree.group_with_next(at, "both")),
            Self::JoinWords => tree.edit(|tree| tree.join_words(at)),
            Self::SplitWord => {
                let form = tree.word(at).form.clone();
                let mut halves = Vec::from(<[&str; 2]>::from(form.split_at(form.len() / 2)));
                halves.retain(|half| !half.is_empty());
                tree.edit(|tree| tree.split_word(at, &halves))
            }
            Self::Expand => tree.edit(|tree| tree.expand_word(at, &["p", "q", "r"])),
            Self::Dissolve => tree.edit(|tree| tree.dissolve_multiword(at)),
            Self::InsertEmptyNode => {
                tree.edit(|tree| tree.insert_empty_node(at - random.usize(..2), "gap"))
            }
            Self::DeleteEmptyNode => {
                tree.edit(|tree| tree.delete_empty_node(NodeId { word: at, empty: 1 }))
            }
            Self::Recut => {
                let recut = same_cut_of_two_tokens(tree, at);
                tree.edit(|tree| tree.recut(&recut))
            }
            Self::SplitSentence => return keep_one_part(tree, at, random),
            Self::JoinSentences => Ok(tree.append(tree.clone(), false)),
        };
        outcome.is_ok()
    }
}

fn same_cut_of_two_tokens(tree: &Sentence, at: usize) -> Recut {
    let ahead = tree.cut().into_iter().filter(|(words, _)| words.end > at);
    let (words, tokens): (Vec<_>, Vec<Token>) = ahead.take(2).unzip();
    Recut {
        words: words[0].start..words[words.len() - 1].end,
        tokens,
    }
}

fn keep_one_part(tree: &mut Sentence, at: usize, random: &mut fastrand::Rng) -> bool {
    let whole = tree.meta("text").unwrap().to_owned();
    let Ok((second, _)) = tree.split_off(at, "second") else {
        return false;
    };
    let rest = whole.strip_prefix(tree.meta("text").unwrap()).unwrap();
    assert_eq!(Some(rest.trim_start()), second.meta("text"));
    if random.bool() {
        *tree = second;
    }
    true
}

fn first_basic(found: Vec<Problem>) -> Option<Problem> {
    found.into_iter().find(|problem| problem.level <= 2)
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn any_edit_leaves_a_rich_sentence_valid_with_its_text_and_its_spans(seed: u64, is_enhanced: bool) {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut tree = rich_sentence(&mut random, is_enhanced);
        for _ in 0..12 {
            let before = tree.clone();
            let at = random.usize(1..=tree.len());
            let edit = random.choice(Edit::ALL).unwrap();
            prop_assert!(edit.apply(&mut tree, at, &mut random) || tree == before);

            let (first, last) = before.token_around(at);
            if edit.keeps_the_text(first < last) {
                prop_assert_eq!(tree.meta("text"), before.meta("text"), "{:?} at {}", edit, at);
            }
            assert_sound_references(&tree);
            prop_assert_eq!(first_basic(mistakes(&tree, &Scheme::ud())), None);

            finish(&mut tree);
            prop_assert_eq!(first_basic(problems(&tree, &Scheme::ud())), None, "{:?} {:?}", edit, tree);
            prop_assert!(!is_enhanced || tree.has_enhanced_graph());
        }
    }
}
