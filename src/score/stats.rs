//! Describes a treebank, with the figures of Buchholz and Marsi (2006, table 1). As there, a scoring word is one that
//! is not punctuation.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashSet;
use serde::Serialize;

use super::counting::{is_punctuation, percent};
use crate::treebank::{Sentence, Text, feats};

#[derive(Default, Serialize)]
pub struct Stats {
    pub sentences: usize,
    pub words: usize,
    pub complete_trees: usize,
    pub multiword_tokens: usize,
    pub empty_nodes: usize,
    pub nonprojective_arcs: usize,
    pub nonprojective_sentences: usize,
    pub scoring_words: usize,
    pub words_with_lemma: usize,
    /// These three count scoring words.
    pub roots: usize,
    pub heads_before: usize,
    pub heads_after: usize,
    pub tags: BTreeMap<Text, usize>,
    pub labels: BTreeMap<Text, usize>,
    #[serde(skip)]
    kinds: [BTreeSet<Text>; 5],
    #[serde(skip)]
    vocabulary: [FxHashSet<Text>; 2],
}

impl Stats {
    pub fn add(&mut self, sentence: &Sentence) {
        let tree = sentence.tree();
        let crossing = tree
            .words()
            .filter(|&word| tree.is_nonprojective(word))
            .count();
        self.sentences += 1;
        self.words += sentence.len();
        self.complete_trees += usize::from(sentence.is_annotated() && tree.is_rooted());
        self.multiword_tokens += sentence.multiwords.len();
        self.empty_nodes += sentence.empty_nodes.len();
        self.nonprojective_arcs += crossing;
        self.nonprojective_sentences += usize::from(crossing > 0);
        for (number, word) in sentence.numbered() {
            self.words_with_lemma += usize::from(!word.lemma.is_empty());
            for (counts, value) in [
                (&mut self.tags, &word.upos),
                (&mut self.labels, &word.deprel),
            ]
            .into_iter()
            .filter(|pair| !pair.1.is_empty())
            {
                *counts.entry(value.clone()).or_default() += 1;
            }
            self.vocabulary[0].insert(word.form.clone());
            self.vocabulary[1].insert(word.lemma.clone());
            if is_punctuation(&word.form) {
                continue;
            }
            self.scoring_words += 1;
            self.roots += usize::from(word.head == Some(0));
            self.heads_before +=
                usize::from(word.head.is_some_and(|head| (1..number).contains(&head)));
            self.heads_after += usize::from(word.head.is_some_and(|head| head > number));
            let root_label = if word.head == Some(0) {
                &word.deprel
            } else {
                ""
            };
            let values = [
                (0, &*word.upos),
                (1, &word.xpos),
                (3, &word.deprel),
                (4, root_label),
            ];
            for (kind, value) in values
                .into_iter()
                .chain(feats::items(&word.feats).map(|item| (2, item)))
                .filter(|pair| !pair.1.is_empty())
            {
                self.kinds[kind].insert(value.into());
            }
        }
    }

    /// How many different values scoring words have.
    pub fn distinct(&self) -> [(&'static str, usize); 5] {
        let names = ["tags", "fine_tags", "features", "labels", "root_labels"];
        std::array::from_fn(|kind| (names[kind], self.kinds[kind].len()))
    }

    /// The percentages of scoring words in `test` whose form, and whose lemma, this treebank lacks.
    pub fn unseen_in(&self, test: &[Sentence]) -> [f64; 2] {
        let scoring: Vec<_> = test
            .iter()
            .flat_map(|sentence| &sentence.words)
            .filter(|word| !is_punctuation(&word.form))
            .collect();
        let unseen = |kind: usize| {
            scoring
                .iter()
                .filter(|word| !self.vocabulary[kind].contains([&word.form, &word.lemma][kind]))
                .count()
        };
        [0, 1].map(|kind| percent(unseen(kind), scoring.len()))
    }
}
