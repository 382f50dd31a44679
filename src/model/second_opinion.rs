//! Judges given trees with models that did not learn from them. A model that has seen a tree only repeats it.

use rayon::prelude::*;

use super::learners::Model;
use crate::learn::{Progress, Stopped};
use crate::parser::{Proposal, Reading};
use crate::tagger::Analysis;
use crate::treebank::{Scheme, Sentence, Word, ud, validate};

/// Each judge then sees three quarters of the trees, and all four train in the time of three models.
const FOLDS: usize = 4;
/// Each judge learns from at most this many words, which bounds time and memory on large files.
const WORDS_PER_JUDGE: usize = 24_000;

/// An arc that a judge finds unlikely.
#[derive(Clone, Debug)]
pub struct Doubt {
    pub word: usize,
    /// The probability of the given arc.
    pub probability: f32,
    pub preferred: Reading,
    /// The higher, the likelier an error.
    pub suspicion: f32,
}

// `scripts/fit_suspicion.py` fits these weights, by logistic regression on parser output in four languages.
const UNLIKELINESS: f32 = 0.31;
/// Against intuition, a judge that is sure of one other reading is less often right: it has missed a rare idiom.
const SURE_RIVAL: f32 = -0.35;
const SUBTYPE_ONLY: f32 = -1.38;
const BROKEN_RULE: f32 = 1.03;

/// The log odds that an arc is wrong, but for a constant. The small numbers keep the logarithms finite.
fn suspicion(given: &Word, probability: f32, preferred: &Reading, breaks_a_rule: bool) -> f32 {
    let unlikeliness = -(probability + 0.003).ln();
    let share_of_rest = preferred.probability / (1.01 - probability);
    let differs_in_subtype_only =
        given.head == Some(preferred.head) && given.relation() == ud::relation_of(&preferred.label);
    UNLIKELINESS * unlikeliness
        + SURE_RIVAL * share_of_rest.max(0.1).ln()
        + SUBTYPE_ONLY * f32::from(differs_in_subtype_only)
        + BROKEN_RULE * f32::from(breaks_a_rule)
}

/// One model for each part of a treebank, trained on the other parts.
#[derive(Clone)]
pub struct Panel {
    pub judges: Vec<Model>,
}

/// By its words, so that a sentence stays in its part when it is edited or moved, and its copies go with it.
fn fold(sentence: &Sentence) -> usize {
    (sentence.forms_hash() % FOLDS as u64) as usize
}

impl Panel {
    /// Every judge starts as a copy of `start`.
    pub fn train(
        start: &Model,
        sentences: &[Sentence],
        progress: &Progress,
    ) -> Result<Self, Stopped> {
        let words: usize = sentences.iter().map(Sentence::len).sum();
        let stride = (words * (FOLDS - 1) / FOLDS)
            .div_ceil(WORDS_PER_JUDGE)
            .max(1);
        let judge = |held_out: usize| {
            let others: Vec<_> = sentences
                .iter()
                .filter(|sentence| fold(sentence) != held_out)
                .step_by(stride)
                .cloned()
                .collect();
            let mut judge = start.sized_for(&others);
            judge.dismiss_voter();
            judge.learns_cuts = false;
            judge.train(&others, progress).map(|()| judge)
        };
        Ok(Self {
            judges: (0..FOLDS)
                .into_par_iter()
                .map(judge)
                .collect::<Result<_, _>>()?,
        })
    }

    pub fn judge(&self, sentence: &Sentence) -> &Model {
        &self.judges[fold(sentence)]
    }

    /// Teaches a corrected tree to the judges that will never be asked about it.
    pub fn learn(&mut self, sentence: &Sentence) {
        let others = self
            .judges
            .iter_mut()
            .enumerate()
            .filter(|judge| judge.0 != fold(sentence));
        others.for_each(|judge| judge.1.learn(sentence, &[]));
    }

    pub fn opinion(&self, sentence: &Sentence) -> Option<Proposal> {
        self.judge(sentence).opinion(sentence)
    }

    /// For each word whose analysis the judge would change: its number, the probability of the given one, and the judge's.
    pub fn doubted_analyses(&self, sentence: &Sentence) -> Vec<(usize, f32, Analysis)> {
        let opinions = sentence
            .numbered()
            .zip(self.judge(sentence).opinion_of_words(sentence));
        let doubt = |((number, word), analyses): ((usize, &Word), Vec<Analysis>)| {
            let given = analyses
                .iter()
                .find(|analysis| analysis.is_of(word))
                .map_or(0.0, |analysis| analysis.probability);
            analyses
                .into_iter()
                .next()
                .filter(|best| !best.is_of(word))
                .map(|best| (number, given, best))
        };
        opinions.filter_map(doubt).collect()
    }

    /// The words for which the judge knows another reading.
    pub fn doubts(&self, sentence: &Sentence, scheme: &Scheme) -> Vec<Doubt> {
        let Some(opinion) = self.opinion(sentence) else {
            return Vec::new();
        };
        let mut problems = validate::mistakes(sentence, scheme);
        problems.retain(|problem| problem.level == 3 || problem.code == "several-roots");
        let doubt = |word: usize| {
            let preferred = opinion.readings[word - 1]
                .iter()
                .find(|reading| !reading.is_of(sentence.word(word)))?
                .clone();
            let (probability, breaks_a_rule) = (
                opinion.probability(sentence, word),
                problems.iter().any(|problem| problem.word() == word),
            );
            let suspicion = suspicion(sentence.word(word), probability, &preferred, breaks_a_rule);
            Some(Doubt {
                word,
                probability,
                preferred,
                suspicion,
            })
        };
        (1..=sentence.len()).filter_map(doubt).collect()
    }
}
