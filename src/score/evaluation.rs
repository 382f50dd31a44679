//! Scores a system's trees against gold ones, by the rules of the CoNLL-X or the CoNLL 2018 shared task.

use std::collections::BTreeMap;

use serde::Serialize;

use super::alignment::{Flat, align};
use super::counting::{is_punctuation, percent, tally};
use crate::treebank::{Sentence, Word, feats};

/// The relations that CLAS and MLAS leave out, with `punct`.
const FUNCTION_RELATIONS: [&str; 7] = ["aux", "case", "cc", "clf", "cop", "det", "mark"];
#[rustfmt::skip]
const UNIVERSAL_FEATURES: [&str; 21] = [
    "Abbr", "Animacy", "Aspect", "Case", "Definite", "Degree", "Evident", "Foreign", "Gender", "Mood", "NumType",
    "Number", "Person", "Polarity", "Polite", "Poss", "PronType", "Reflex", "Tense", "VerbForm", "Voice",
];

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Standard {
    /// Every word counts, and label subtypes are ignored
    Conll18,
    /// Punctuation is not scored, and whole labels count
    Conllx,
}

/// Precision, recall and F1 are in percent.
#[derive(Clone, Copy, Debug, Default, Serialize)]
pub struct Score {
    pub gold: usize,
    pub system: usize,
    pub precision: f64,
    pub recall: f64,
    pub f1: f64,
}

impl Score {
    /// The right ones are counted on both sides, since a breakdown can put a word's two versions in different bins.
    pub(super) fn new([gold_right, gold]: [usize; 2], [system_right, system]: [usize; 2]) -> Self {
        let f1 = percent(gold_right + system_right, gold + system);
        Self {
            gold,
            system,
            precision: percent(system_right, system),
            recall: percent(gold_right, gold),
            f1,
        }
    }
}

pub struct Evaluation<'a> {
    pub standard: Standard,
    pub(super) gold: Flat<'a>,
    pub(super) system: Flat<'a>,
    pub(super) matches: Vec<Option<usize>>,
}

fn universal_features(word: &Word) -> Vec<&str> {
    let mut items: Vec<_> = feats::items(&word.feats)
        .filter(|item| UNIVERSAL_FEATURES.contains(&feats::name(item)))
        .collect();
    items.sort_unstable();
    items
}

fn is_content(word: &Word) -> bool {
    crate::treebank::ud::is_relation(&word.deprel)
        && !FUNCTION_RELATIONS.contains(&word.relation())
        && word.relation() != "punct"
}

fn span_score(gold: &[std::ops::Range<usize>], system: &[std::ops::Range<usize>]) -> Score {
    let right = gold
        .iter()
        .filter(|span| {
            system
                .binary_search_by_key(&(span.start, span.end), |other| (other.start, other.end))
                .is_ok()
        })
        .count();
    Score::new([right, gold.len()], [right, system.len()])
}

impl<'a> Evaluation<'a> {
    /// Fails with the index, in each file, of the sentence where the texts part.
    pub fn new(
        gold: &'a [Sentence],
        system: &'a [Sentence],
        standard: Standard,
    ) -> Result<Self, [usize; 2]> {
        let (gold, system) = (Flat::new(gold), Flat::new(system));
        match gold.first_difference(&system) {
            Some(sentences) => Err(sentences),
            None => Ok(Self {
                standard,
                matches: align(&gold.words, &system.words),
                gold,
                system,
            }),
        }
    }

    pub(super) fn is_scored(&self, word: &Word) -> bool {
        self.standard == Standard::Conll18 || !is_punctuation(&word.form)
    }

    pub(super) fn label<'w>(&self, word: &'w Word) -> &'w str {
        if self.standard == Standard::Conll18 {
            word.relation()
        } else {
            &word.deprel
        }
    }

    fn words(&self, g: usize, s: usize) -> (&'a Word, &'a Word) {
        (self.gold.words[g].word, self.system.words[s].word)
    }

    fn same_head(&self, g: usize, s: usize) -> bool {
        match (self.words(g, s).0.head, self.words(g, s).1.head) {
            (Some(0), Some(0)) => true,
            (Some(gold), Some(system)) => self
                .gold
                .sibling(g, gold)
                .and_then(|head| self.matches[head])
                .is_some_and(|head| Some(head) == self.system.sibling(s, system)),
            _ => false,
        }
    }

    fn same_label(&self, g: usize, s: usize) -> bool {
        self.label(self.words(g, s).0) == self.label(self.words(g, s).1)
    }

    pub(super) fn same_arc(&self, g: usize, s: usize) -> bool {
        self.same_head(g, s) && self.same_label(g, s)
    }

    fn same_morphology(&self, g: usize, s: usize) -> bool {
        let (gold, system) = self.words(g, s);
        gold.upos == system.upos && universal_features(gold) == universal_features(system)
    }

    fn same_lemma(&self, g: usize, s: usize) -> bool {
        let (gold, system) = self.words(g, s);
        gold.lemma.is_empty() || gold.lemma == system.lemma
    }

    fn same_function_words(&self, g: usize, s: usize) -> bool {
        let of = |flat: &Flat, place: usize| {
            let dependents =
                flat.sentences[flat.words[place].sentence].dependents(flat.words[place].number);
            dependents
                .filter(|word| FUNCTION_RELATIONS.contains(&word.1.relation()))
                .filter_map(|word| flat.sibling(place, word.0))
                .collect::<Vec<_>>()
        };
        let (gold, system) = (of(&self.gold, g), of(&self.system, s));
        gold.len() == system.len()
            && gold.into_iter().zip(system).all(|(g, s)| {
                self.matches[g] == Some(s) && self.same_label(g, s) && self.same_morphology(g, s)
            })
    }

    pub(super) fn pairs(&self) -> impl Iterator<Item = (usize, usize)> {
        self.matches
            .iter()
            .enumerate()
            .filter_map(|(g, s)| Some((g, (*s)?)))
            .filter(|pair| self.is_scored(self.gold.words[pair.0].word))
    }

    fn score(&self, counts: fn(&Word) -> bool, is_right: impl Fn(usize, usize) -> bool) -> Score {
        let total = |flat: &Flat| {
            flat.words
                .iter()
                .filter(|placed| self.is_scored(placed.word) && counts(placed.word))
                .count()
        };
        let right = self
            .pairs()
            .filter(|&(g, s)| counts(self.gold.words[g].word) && is_right(g, s))
            .count();
        Score::new([right, total(&self.gold)], [right, total(&self.system)])
    }

    pub fn uas(&self) -> Score {
        self.score(|_| true, |g, s| self.same_head(g, s))
    }

    pub fn las(&self) -> Score {
        self.score(|_| true, |g, s| self.same_arc(g, s))
    }

    pub fn label_accuracy(&self) -> Score {
        self.score(|_| true, |g, s| self.same_label(g, s))
    }

    /// For each scored gold word, its sentence and whether its head and label are right.
    pub(super) fn verdicts(&self) -> Vec<(usize, bool)> {
        let scored = self
            .gold
            .words
            .iter()
            .enumerate()
            .filter(|placed| self.is_scored(placed.1.word));
        scored
            .map(|(g, placed)| {
                (
                    placed.sentence,
                    self.matches[g].is_some_and(|s| self.same_arc(g, s)),
                )
            })
            .collect()
    }

    /// The percentage of gold sentences with no wrong head or label.
    pub fn complete_match(&self) -> f64 {
        let flawed = tally(self.verdicts().into_iter().filter(|verdict| !verdict.1)).len();
        percent(
            self.gold.sentences.len() - flawed,
            self.gold.sentences.len(),
        )
    }

    /// Every measure of the standard, under its usual name.
    pub fn measures(&self) -> Vec<(&'static str, Score)> {
        let attachment = [
            ("UAS", self.uas()),
            ("LAS", self.las()),
            ("Labels", self.label_accuracy()),
        ];
        if self.standard == Standard::Conllx {
            return attachment.to_vec();
        }
        let columns = |same: fn(&Word, &Word) -> bool| {
            self.score(
                |_| true,
                |g, s| same(self.words(g, s).0, self.words(g, s).1),
            )
        };
        let before = [
            (
                "Tokens",
                span_score(&self.gold.token_spans, &self.system.token_spans),
            ),
            (
                "Sentences",
                span_score(&self.gold.sentence_spans, &self.system.sentence_spans),
            ),
            ("Words", columns(|_, _| true)),
            ("UPOS", columns(|gold, system| gold.upos == system.upos)),
            ("XPOS", columns(|gold, system| gold.xpos == system.xpos)),
            (
                "UFeats",
                columns(|gold, system| universal_features(gold) == universal_features(system)),
            ),
            (
                "AllTags",
                self.score(
                    |_| true,
                    |g, s| {
                        self.same_morphology(g, s)
                            && self.words(g, s).0.xpos == self.words(g, s).1.xpos
                    },
                ),
            ),
            ("Lemmas", self.score(|_| true, |g, s| self.same_lemma(g, s))),
        ];
        let after = [
            ("CLAS", self.score(is_content, |g, s| self.same_arc(g, s))),
            (
                "MLAS",
                self.score(is_content, |g, s| {
                    self.same_arc(g, s)
                        && self.same_morphology(g, s)
                        && self.same_function_words(g, s)
                }),
            ),
            (
                "BLEX",
                self.score(is_content, |g, s| {
                    self.same_arc(g, s) && self.same_lemma(g, s)
                }),
            ),
        ];
        [&before[..], &attachment, &after].concat()
    }

    /// Labelled precision and recall for each value of `bin`, which takes a file and the place of a word in it.
    pub(super) fn by<K: Ord>(&self, bin: impl Fn(usize, usize) -> K) -> Vec<(K, Score)> {
        let mut counts: BTreeMap<K, [[usize; 2]; 2]> = BTreeMap::new();
        for (side, flat) in [&self.gold, &self.system].into_iter().enumerate() {
            for place in
                (0..flat.words.len()).filter(|&place| self.is_scored(flat.words[place].word))
            {
                counts.entry(bin(side, place)).or_default()[side][1] += 1;
            }
        }
        for (g, s) in self.pairs().filter(|&(g, s)| self.same_arc(g, s)) {
            counts.entry(bin(0, g)).or_default()[0][0] += 1;
            counts.entry(bin(1, s)).or_default()[1][0] += 1;
        }
        counts
            .into_iter()
            .map(|(key, [gold, system])| (key, Score::new(gold, system)))
            .collect()
    }

    /// `(gold label, system label)` with its count, commonest first.
    pub fn confusions(&self) -> Vec<((&'a str, &'a str), usize)> {
        tally(
            self.pairs()
                .map(|(g, s)| {
                    (
                        self.label(self.words(g, s).0),
                        self.label(self.words(g, s).1),
                    )
                })
                .filter(|pair| pair.0 != pair.1),
        )
    }
}
