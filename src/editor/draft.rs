//! The current sentence as the annotator sees it: what the file has, with the parser's proposal laid over it.

use std::ops::Range;
use std::sync::Arc;

use super::rival::Rival;
use crate::conll::{Broken, conflicts, line_count};
use crate::parser::{Proposal, Reading};
use crate::segmenter::Alternative;
use crate::tagger::Analysis;
use crate::treebank::validate::Problem;
use crate::treebank::{Excerpt, Sentence};

/// `Tab` stops at proposed words less sure than this, which are wrong about as often as right.
const DOUBTFUL_PROPOSAL: f32 = 0.55;
/// A tree from a file is mostly right whatever the parser thinks, so its words must be less likely to count.
const DOUBTFUL_GIVEN: f32 = 0.3;
const DOUBTFUL_TAGS: f32 = 0.6;
/// In the pass over words, where a wrong one is mended with a digit, it pays to stop more often.
const DOUBTFUL_ANALYSIS: f32 = 0.55;
const DOUBTFUL_GIVEN_ANALYSIS: f32 = 0.1;
/// A cut is doubtful if another is this likely.
const LIKELY_OTHER_CUT: f32 = 0.25;
/// One for each digit key.
pub const READINGS: usize = 9;

/// What the digits, `Tab` and `Space` are about.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Pass {
    Words,
    #[default]
    Tree,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Origin {
    /// It has no head yet.
    #[default]
    Open,
    Proposed,
    /// Set or confirmed by the annotator.
    Pinned,
    File,
}

#[derive(Clone, Debug, Default)]
pub struct WordView {
    pub origin: Origin,
    /// The probability of the arc shown.
    pub confidence: Option<f32>,
    /// Present if the tag, features or lemma shown are proposed.
    pub tag_confidence: Option<f32>,
    /// The other readings, likeliest first.
    pub readings: Vec<Reading>,
    /// The other analyses, likeliest first. They are only worked out in the pass over words.
    pub analyses: Vec<Analysis>,
    /// How likely the tagger finds an analysis that is not its own.
    pub given_tag_confidence: Option<f32>,
    /// Whether the annotator has set or confirmed the analysis.
    pub has_pinned_analysis: bool,
    /// If its cut is open, the likeliest other one.
    pub other_cut: Option<Alternative>,
    /// Whether the last action changed its arc as a side effect, or in the pass over words its analysis.
    pub changed: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Draft {
    /// The text that it was made from.
    pub block: Excerpt,
    /// If present, both sentences are empty.
    pub broken: Option<Broken>,
    pub stored: Sentence,
    pub shown: Sentence,
    pub words: Vec<WordView>,
    pub problems: Vec<Problem>,
    /// Whether a complete tree is being parsed anew around the annotator's pins.
    pub is_reparsed: bool,
    pub rival: Option<Rival>,
    pub pass: Pass,
    /// Whether the annotator has been through the words, so that their analyses count as seen and right.
    pub has_seen_words: bool,
    /// What the parser proposed before any arc was corrected.
    pub first_proposal: Option<Arc<Sentence>>,
}

impl WordView {
    pub fn has_doubtful_cut(&self) -> bool {
        self.other_cut
            .as_ref()
            .is_some_and(|other| other.probability >= LIKELY_OTHER_CUT)
    }

    pub fn has_doubtful_analysis(&self) -> bool {
        self.tag_confidence
            .is_some_and(|confidence| confidence < DOUBTFUL_ANALYSIS)
            || (!self.has_pinned_analysis
                && self
                    .given_tag_confidence
                    .is_some_and(|confidence| confidence < DOUBTFUL_GIVEN_ANALYSIS))
    }
    pub fn has_doubtful_tags(&self) -> bool {
        self.tag_confidence
            .is_some_and(|confidence| confidence < DOUBTFUL_TAGS)
    }
}

impl Draft {
    pub fn word(&self, number: usize) -> &WordView {
        &self.words[number - 1]
    }

    /// Whether what is shown differs from what would be saved.
    pub fn is_proposal(&self) -> bool {
        self.shown != self.stored
    }

    pub fn has_git_markers(&self) -> bool {
        self.broken
            .as_ref()
            .is_some_and(|broken| broken.code == "git-conflict")
    }

    /// The lines of each conflict between git's markers, counted from 0.
    pub fn git_conflicts(&self) -> Vec<Range<usize>> {
        if self.has_git_markers() {
            conflicts(&self.block)
        } else {
            Vec::new()
        }
    }

    pub fn problems_of(&self, number: usize) -> impl Iterator<Item = &Problem> {
        self.problems
            .iter()
            .filter(move |problem| problem.word() == number)
    }

    pub fn has_invalid_analysis(&self, number: usize) -> bool {
        self.problems_of(number).any(Problem::is_about_analysis)
    }

    /// Whether the rival annotates a word differently.
    pub fn differs(&self, number: usize) -> bool {
        self.rival
            .as_ref()
            .is_some_and(|rival| rival.differences_at(number).next().is_some())
    }

    /// Whether the parser finds the arc shown unlikely.
    pub fn is_doubted(&self, number: usize) -> bool {
        let word = self.word(number);
        let limit = if word.origin == Origin::Proposed {
            DOUBTFUL_PROPOSAL
        } else {
            DOUBTFUL_GIVEN
        };
        word.confidence.is_some_and(|confidence| confidence < limit)
    }

    pub fn is_worth_a_look(&self, number: usize) -> bool {
        let word = self.word(number);
        if self.pass == Pass::Words {
            return word.has_doubtful_analysis()
                || word.has_doubtful_cut()
                || word.changed
                || self.has_invalid_analysis(number);
        }
        let has_doubtful_words =
            !self.has_seen_words && (word.has_doubtful_tags() || word.has_doubtful_cut());
        let is_doubtful = match word.origin {
            Origin::Open => true,
            Origin::File if self.rival.is_some() => self.differs(number),
            Origin::Proposed | Origin::File => self.is_doubted(number),
            Origin::Pinned => self.shown.word(number).deprel.is_empty(),
        };
        is_doubtful
            || word.changed
            || has_doubtful_words
            || self.problems_of(number).next().is_some()
    }

    /// The number of places for the cursor: words, or the lines of a sentence that can't be read.
    pub fn stops(&self) -> usize {
        match self.broken {
            Some(_) => line_count(self.block.trim_end()).max(1),
            None => self.shown.len().max(1),
        }
    }

    /// The words from first to last, but in the tree the punctuation comes after them, since it follows from them.
    pub fn order_of_work(&self) -> Vec<usize> {
        let mut words: Vec<usize> = (1..=self.words.len()).collect();
        if self.pass == Pass::Tree {
            words.sort_by_key(|&word| self.shown.word(word).upos == "PUNCT");
        }
        words
    }

    /// The next word worth a look after `from`, going round the sentence.
    pub fn next_look(&self, from: usize, forward: bool) -> Option<usize> {
        let mut words = self.order_of_work();
        if !forward {
            words.reverse();
        }
        let here = words.iter().position(|&word| word == from)?;
        words.rotate_left(here + 1);
        words.into_iter().find(|&word| self.is_worth_a_look(word))
    }

    /// The word to start at: in a proposal or in review, the first one worth a look.
    pub(super) fn opening_word(&self, is_review: bool) -> usize {
        if let Some(broken) = &self.broken {
            return broken.line + 1;
        }
        if !is_review && !self.is_proposal() {
            return 1;
        }
        self.order_of_work()
            .into_iter()
            .find(|&word| self.is_worth_a_look(word))
            .unwrap_or(1)
    }

    /// Whether it shows a complete tree that no parser has judged yet.
    pub(super) fn lacks_opinion(&self) -> bool {
        self.words.iter().all(|word| word.confidence.is_none()) && self.stored.is_complete_tree()
    }

    /// Takes each word's confidence and other readings from a parser. The tree stays as it is.
    pub(super) fn adopt_opinion(&mut self, opinion: &Proposal) {
        for (number, word) in self.shown.numbered() {
            let others = opinion.readings[number - 1]
                .iter()
                .filter(|reading| !reading.is_of(word));
            let view = &mut self.words[number - 1];
            view.confidence = Some(opinion.probability(&self.shown, number));
            view.readings = others.take(READINGS).cloned().collect();
        }
    }
}
