//! What a new draft takes over from the one before: what the annotator has seen, and what has changed since.

use super::draft::{Draft, Origin, Pass, READINGS, WordView};
use super::word_views;
use crate::parser::{self, Reading};
use crate::tagger::Analysis;
use crate::treebank::Word;

/// Of a pinned word's readings, up to this many are kept for other labels under its head.
const NEW_READINGS_OF_PIN: usize = 4;

/// How much likelier an analysis is once the annotator has gone past it, and once the pass over words is done.
const ODDS_OF_PASSED: f32 = 30.0;
const ODDS_OF_SEEN: f32 = 1000.0;

#[derive(Default)]
pub struct Continuation {
    /// The word that the annotator just set.
    pub word: Option<usize>,
    /// The same, if it was the word's analysis.
    pub analysed: Option<usize>,
    /// What the annotator saw that analysis become, where only some of it was set.
    pub expected_analysis: Option<Analysis>,
    /// Whether the annotator is going on from the pass over words.
    pub ends_pass: bool,
    pub is_reparsed: bool,
    /// Arcs that are expected to follow from the correction.
    pub expected: Vec<parser::Arc>,
}

impl Continuation {
    /// As with arcs, the words before a correction have probably been seen. After a pass over them, all have.
    pub fn leaning_analyses(&self, previous: &Draft) -> Vec<Option<Analysis>> {
        let mut leanings = self.seen_analyses(previous);
        if let Some((number, expected)) = self.analysed.zip(self.expected_analysis.clone()) {
            leanings[number - 1] = Some(Analysis {
                probability: ODDS_OF_SEEN,
                ..expected
            });
        }
        leanings
    }

    fn seen_analyses(&self, previous: &Draft) -> Vec<Option<Analysis>> {
        let odds = |number: usize| match previous.pass {
            Pass::Tree => (previous.has_seen_words || self.ends_pass).then_some(ODDS_OF_SEEN),
            Pass::Words => (Some(number) <= self.analysed).then_some(ODDS_OF_PASSED),
        };
        previous
            .shown
            .numbered()
            .map(|(number, word)| {
                Some(Analysis {
                    probability: odds(number)?,
                    ..Analysis::of(word)
                })
            })
            .collect()
    }

    /// The tree revises the analyses, but not once the annotator has been through them.
    pub fn keeps_analyses(&self, previous: &Draft) -> bool {
        let has_seen_words = previous.has_seen_words || self.ends_pass;
        previous.pass == Pass::Tree
            && has_seen_words
            && self.analysed.is_none()
            && !self.is_reparsed
    }

    /// The words that come before a correction in the order of work have probably been seen and found right.
    pub fn leanings(&self, previous: &Draft) -> Vec<parser::Arc> {
        let order = previous
            .order_of_work()
            .into_iter()
            .filter(|_| self.word.is_some());
        let passed = order.take_while(|&word| Some(word) != self.word);
        let mut arcs: Vec<_> = passed
            .filter_map(|word| parser::Arc::of(&previous.shown, word))
            .collect();
        arcs.extend_from_slice(&self.expected);
        arcs
    }

    pub fn carry_over(&self, previous: &Draft, draft: &mut Draft) {
        draft.first_proposal = previous.first_proposal.clone();
        draft.has_seen_words = previous.has_seen_words || self.ends_pass;
        let leaning_analyses = self.leaning_analyses(previous);
        for ((number, word), view) in draft.shown.numbered().zip(&mut draft.words) {
            let old_word = previous.shown.word(number);
            let old_view = previous.word(number);
            let has_moved = !word.same_arc(old_word);
            view.changed = has_moved && self.word != Some(number) && !self.ends_pass;
            word_views::carry_over(
                view,
                word,
                old_view,
                old_word,
                leaning_analyses[number - 1].is_some(),
            );
            if self.keeps_analyses(previous) && !Analysis::of(draft.stored.word(number)).is_of(word)
            {
                (view.tag_confidence, view.analyses) =
                    (old_view.tag_confidence, old_view.analyses.clone());
            }
            if draft.pass == Pass::Words {
                view.changed = !Analysis::of(old_word).is_of(word) && self.analysed != Some(number);
            }
            let offers_other_heads = view
                .readings
                .iter()
                .any(|reading| Some(reading.head) != word.head);
            if view.origin == Origin::Pinned && !offers_other_heads {
                view.readings = readings_of_pin(word, &view.readings, old_word, old_view);
            }
        }
    }
}

/// The parser offers no other head against a pin. So the word keeps the readings that it had, with its
/// former arc first, and a slip is one key away. Given the pin, none of them has any probability.
fn readings_of_pin(
    word: &Word,
    new: &[Reading],
    old_word: &Word,
    old_view: &WordView,
) -> Vec<Reading> {
    let former = old_word.head.map(|head| Reading {
        head,
        label: old_word.deprel.clone(),
        probability: 0.0,
    });
    let room = READINGS - new.len().min(NEW_READINGS_OF_PIN);
    let earlier = former.iter().chain(&old_view.readings).take(room);
    let mut readings: Vec<Reading> = Vec::new();
    for reading in earlier.chain(new) {
        let is_listed = readings
            .iter()
            .any(|other| other.head == reading.head && other.label == reading.label);
        if !is_listed && !reading.is_of(word) && !reading.label.is_empty() {
            readings.push(Reading {
                probability: 0.0,
                ..reading.clone()
            });
        }
    }
    readings.truncate(READINGS);
    readings
}
