//! What a model is asked, and what it answers.

use crate::tagger::{Analysis, WordRequest};
use crate::treebank::{Column, ColumnSet, Sentence, Text, Word};

/// The arc of one word.
#[derive(Clone)]
pub struct Arc {
    pub word: usize,
    pub head: usize,
    pub label: Text,
}

impl Arc {
    pub fn of(sentence: &Sentence, number: usize) -> Option<Self> {
        let word = sentence.word(number);
        Some(Self {
            word: number,
            head: word.head?,
            label: word.deprel.clone(),
        })
    }
}

/// The heads and labels that the sentence already has are pins.
#[derive(Clone, Default)]
pub struct Request {
    /// For each word, the columns that the tagger may fill. Empty if the tagger is not wanted.
    pub wanted: Vec<ColumnSet>,
    /// For each word, an analysis that is probably right, as in `WordRequest`. It may be empty too.
    pub leaning_analyses: Vec<Option<Analysis>>,
    /// Whether to work out the other analyses in depth.
    pub lists_analyses: bool,
    /// Arcs that are probably right, but may yield.
    pub leanings: Vec<Arc>,
    /// Whether to work out the other readings in depth.
    pub thorough: bool,
}

impl Request {
    /// Tagging costs more than parsing, so it is skipped where the words have all that is wanted.
    pub fn needs_tagger(&self, given: &Sentence) -> bool {
        let has_a_gap = |(word, wanted): (&Word, &ColumnSet)| {
            let is_open = |&column: &Column| {
                wanted.has(column) && (self.lists_analyses || word.get(column).is_empty())
            };
            wanted.has_some_feats() || Column::ALL.iter().any(is_open)
        };
        given.words.iter().zip(&self.wanted).any(has_a_gap)
    }

    pub fn for_words(&self) -> Vec<WordRequest> {
        let leaning = |index: usize| self.leaning_analyses.get(index).cloned().flatten();
        self.wanted
            .iter()
            .enumerate()
            .map(|(index, &wanted)| WordRequest {
                wanted,
                leaning: leaning(index),
            })
            .collect()
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Reading {
    pub head: usize,
    pub label: Text,
    pub probability: f32,
}

impl Reading {
    pub fn is_of(&self, word: &Word) -> bool {
        Some(self.head) == word.head && self.label == word.deprel
    }
}

/// Puts the likeliest first. A `sharpness` below 1 evens the probabilities out, that of the unlisted rest included.
pub(super) fn ranked(mut readings: Vec<Reading>, sharpness: f32) -> Vec<Reading> {
    readings.sort_by(|a, b| b.probability.total_cmp(&a.probability));
    if sharpness < 1.0 {
        let total = |readings: &[Reading]| {
            readings
                .iter()
                .map(|reading| reading.probability)
                .sum::<f32>()
        };
        let rest = (1.0 - total(&readings)).max(0.0).powf(sharpness);
        readings
            .iter_mut()
            .for_each(|reading| reading.probability = reading.probability.powf(sharpness));
        let whole = total(&readings) + rest;
        readings
            .iter_mut()
            .for_each(|reading| reading.probability /= whole);
    }
    readings
}

#[derive(Clone, Debug)]
pub struct Proposal {
    /// The sentence with its gaps filled. It is always a tree.
    pub sentence: Sentence,
    /// For each word, the likely arcs, likeliest first.
    pub readings: Vec<Vec<Reading>>,
    /// For each word, the likely analyses, likeliest first. Empty if the tagger was not wanted.
    pub analyses: Vec<Vec<Analysis>>,
}

impl Proposal {
    /// The probability of the arc that a word has in `sentence`, which need not be the proposed one.
    pub fn probability(&self, sentence: &Sentence, number: usize) -> f32 {
        let given = self.readings[number - 1]
            .iter()
            .find(|reading| reading.is_of(sentence.word(number)));
        given.map_or(0.0, |reading| reading.probability)
    }
}
