//! A starter helps where it can, fades where it can't, and passes on nothing of its own languages.

use super::Model;
use super::languages::{common_ground, count_languages, even_sample};
use super::tests::trained;
use crate::learn::Progress;
use crate::parser::{Recipe, Request};
use crate::treebank::testing::{sample_trees, sentence};
use crate::treebank::{ColumnSet, Sentence, Word};

fn english() -> Vec<Sentence> {
    sample_trees("../tests/fixtures/inputs/train.conllu")
}

/// English with every letter replaced, so that no word is known.
fn ciphered(trees: &[Sentence]) -> Vec<Sentence> {
    let cipher = |letter: char| match letter.is_ascii_alphabetic() {
        true => char::from_u32(0x3b1 + letter.to_ascii_lowercase() as u32 % 17).unwrap(),
        false => letter,
    };
    let mut trees = trees.to_vec();
    for word in trees.iter_mut().flat_map(|tree| &mut tree.words) {
        word.form = word.form.chars().map(cipher).collect();
        word.lemma = word.form.clone();
    }
    trees
}

fn under(starter: &[Sentence]) -> Model {
    trained(&Recipe::default(), starter).into_starter(None)
}

fn from_forms(model: &Model, tree: &Sentence) -> Sentence {
    let bare = Sentence {
        words: tree
            .words
            .iter()
            .map(|word| Word::new(&word.form))
            .collect(),
        ..Sentence::default()
    };
    let request = Request {
        wanted: vec![ColumnSet::TAGGING; bare.len()],
        ..Request::default()
    };
    model.propose(&bare, &request).unwrap().sentence
}

fn weight_on_tags(model: &Model) -> f32 {
    model.borrowed.as_ref().unwrap().trust.starter.tags
}

#[test]
fn another_language_is_told_from_more_of_the_same() {
    let (trees, foreign) = (english(), ciphered(&english()));
    let (first, second) = trees.split_at(trees.len() / 2);
    let model = trained(&Recipe::default(), first);
    assert!(!model.finds_foreign(second) && model.finds_foreign(&foreign));
    assert!(
        !model.finds_foreign(&[sentence("zyx wvu")]),
        "two words prove nothing"
    );
    let [trees, foreign] = [trees, foreign].map(|trees| [&trees[..]; 2].concat());
    assert_eq!(count_languages(&[trees.clone(), trees.clone()]), 1);
    assert_eq!(count_languages(&[trees.clone(), foreign, trees]), 2);
}

#[test]
fn a_starter_tags_and_parses_before_the_first_tree() {
    let tree = &english()[0];
    let proposed = from_forms(&under(&english()), tree);
    let pairs = proposed.words.iter().zip(&tree.words);
    assert!(pairs.clone().all(|(word, right)| word.upos == right.upos));
    assert!(
        3 * pairs
            .filter(|(word, right)| word.head == right.head)
            .count()
            >= 2 * tree.len()
    );
}

#[test]
fn nothing_of_the_starters_own_leaks() {
    let mut theirs = english();
    theirs
        .iter_mut()
        .flat_map(|tree| &mut tree.words)
        .filter(|word| word.deprel == "det")
        .for_each(|word| word.deprel = "det:theirs".into());
    let mut model = under(&theirs);
    let mut own = sentence("the/DET/2/det owls/NOUN/3/nsubj sleep/VERB/0/root");
    own.word_mut(2).feats = "Animacy=Anim".into();
    for _ in 0..2 {
        for word in english()[..10]
            .iter()
            .flat_map(|tree| from_forms(&model, tree).words)
        {
            assert!(
                !word.deprel.contains(':') && word.lemma.is_empty(),
                "{word:?}"
            );
            assert!(["", "Animacy=Anim"].contains(&&*word.feats), "{word:?}");
        }
        model.learn(&own, &[]);
    }
}

#[test]
fn a_starter_that_is_no_help_fades_within_a_few_sentences() {
    let after_six = |own: &[Sentence]| {
        let mut model = under(&english());
        (0..6).for_each(|index| model.learn(&own[index], &own[..index]));
        weight_on_tags(&model)
    };
    // The same words in another order, so that all that the starter knows of them misleads it.
    let mut misleading = english();
    for tree in &mut misleading {
        let mut forms: Vec<_> = tree.words.iter().map(|word| word.form.clone()).collect();
        forms.rotate_left(1);
        tree.words
            .iter_mut()
            .zip(forms)
            .for_each(|(word, form)| word.form = form);
    }
    let (helpful, useless) = (after_six(&english()), after_six(&misleading));
    assert!(helpful >= 0.7 && useless <= 0.2, "{helpful} {useless}");
}

#[test]
fn a_model_keeps_its_starter_and_the_weights_in_its_file() {
    let trees = english();
    let mut model = under(&trees[10..]);
    model.train(&trees[..3], &Progress::default()).unwrap();
    let again = Model::read(&model.to_bytes()[..]).unwrap();
    assert!(weight_on_tags(&again) > 0.0 && again.sources() == model.sources());
    assert_eq!(
        from_forms(&again, &trees[12]),
        from_forms(&model, &trees[12])
    );
}

#[test]
fn treebanks_are_sampled_evenly_and_lose_what_only_one_has() {
    let with = |label: &str, list: &str| {
        let mut tree = sentence(&format!("a/NOUN/2/{label} b/VERB/0/root"));
        tree.word_mut(1).feats = list.into();
        vec![tree; 50]
    };
    assert_eq!(
        [20, 500].map(|words| even_sample(with("obl", ""), words).len()),
        [10, 50]
    );
    let pooled = common_ground(&[
        with("obl:tmod", "Case=Ess|Number=Sing"),
        with("obl", "Number=Sing"),
    ]);
    assert_eq!(
        (&*pooled[0].word(1).deprel, &*pooled[0].word(1).feats),
        ("obl", "Number=Sing")
    );
}
