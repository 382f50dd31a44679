//! Glosses inform tags, features and lemmas, and nothing depends on them.

use super::{Tagger, WordRequest};
use crate::treebank::{ColumnSet, Sentence, Word};

/// Reads `form/gloss/XPOS/UPOS/FEATS/lemma` words.
fn glossed(words: &str) -> Sentence {
    let word = |text: &str| {
        let mut parts = text.split('/').chain(std::iter::repeat(""));
        let [form, gloss, xpos, upos, feats, lemma] =
            std::array::from_fn(|_| parts.next().unwrap());
        let mut word = Word {
            xpos: xpos.into(),
            upos: upos.into(),
            feats: feats.into(),
            lemma: lemma.into(),
            ..Word::new(form)
        };
        word.set_gloss(gloss);
        word
    };
    Sentence {
        words: words.split_whitespace().map(word).collect(),
        ..Sentence::default()
    }
}

fn taught(sentences: &[&str]) -> Tagger {
    let (mut tagger, sentences) = (
        Tagger::default(),
        Vec::from_iter(sentences.iter().map(|words| glossed(words))),
    );
    sentences.iter().for_each(|sentence| tagger.count(sentence));
    for sentence in sentences.iter().cycle().take(3 * sentences.len()) {
        tagger.first_pass.learn(sentence, &tagger.vocabulary);
    }
    tagger
}

fn analysed(tagger: &Tagger, words: &str) -> Vec<String> {
    let mut sentence = glossed(words);
    let requests = vec![
        WordRequest {
            wanted: ColumnSet::TAGGING,
            leaning: None
        };
        sentence.len()
    ];
    tagger.fill(&mut sentence, &requests, false, None);
    sentence
        .words
        .iter()
        .map(|word| {
            format!("{} {} {}", word.upos, word.feats, word.lemma)
                .trim()
                .into()
        })
        .collect()
}

#[test]
fn abbreviations_and_english_words_speak_before_any_training() {
    let expected = [
        "NOUN Case=Erg|Number=Plur",
        "VERB Number=Sing|Person=3|Tense=Past",
        "ADP",
        "NOUN Number[psor]=Sing|Person[psor]=1",
    ];
    assert_eq!(
        analysed(
            &Tagger::default(),
            "aa/dog-PL-ERG bb/bite.3SG.PST cc/with dd/hand-1SG.POSS"
        ),
        expected
    );
}

#[test]
fn the_treebanks_own_abbreviations_are_learned_and_unused_ones_dropped() {
    let tagger = taught(&[
        "ka/dog-ZZ-PL//NOUN/Case=Ess mo/run//VERB",
        "ti/cat-ZZ-PL//NOUN/Case=Ess su/tree//NOUN",
    ]);
    assert_eq!(analysed(&tagger, "wexo/owl-ZZ-PL"), ["NOUN Case=Ess"]);
}

#[test]
fn a_shared_gloss_or_source_tag_reaches_new_forms() {
    let tagger = taught(
        &[
            "ka/идти/x1/VERB//ka mo/дом/x2/NOUN//mo",
            "ti/вода/x2/NOUN//ti su/пить/x1/VERB//su",
        ]
        .repeat(3),
    );
    assert_eq!(analysed(&tagger, "wexo/идти"), ["VERB  ka"]);
    let tags: Vec<String> = analysed(&tagger, "lu/спать/x1 re/лес/x2")
        .iter()
        .map(|analysis| analysis[..4].into())
        .collect();
    assert_eq!(tags, ["VERB", "NOUN"]);
    assert_eq!(analysed(&tagger, "ti su"), ["NOUN  ti", "VERB  su"]);
}

#[test]
fn a_feature_that_is_always_glossed_is_not_proposed_against_a_gloss() {
    let tagger = taught(&[
        "kedileri/cat-PL-ACC//NOUN/Case=Acc|Number=Plur gördü/see-PST//VERB/Person=3|Tense=Past",
    ]);
    assert_eq!(
        analysed(&tagger, "kuş/bird sepeti/basket-ACC aldı/take-PST"),
        ["NOUN", "NOUN Case=Acc", "VERB Person=3|Tense=Past"]
    );
}
