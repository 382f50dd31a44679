//! The prior of one sentence: a guess for every possible arc.

use super::clues::{Clues, Marks, marks_under};
use super::fitting::fitting_relations;
use super::grammar::{Kind, Mark};
use super::relation::Relation;
use super::rules::{self, Guess};
use super::word_order::WordOrder;
use crate::parser::decode::{Square, arcs};
use crate::treebank::Sentence;

pub struct Prior {
    clues: Clues,
    /// Whether the rules apply. Without them there is only a preference for short arcs.
    is_ud: bool,
    guesses: Square<Guess>,
}

impl Prior {
    pub fn new(sentence: &Sentence, order: WordOrder, has_ud_labels: bool) -> Self {
        let clues = Clues::new(sentence, order);
        let size = clues.words.len();
        let with_ud_tag = clues
            .words
            .iter()
            .filter(|word| word.kind != Kind::Unknown)
            .count();
        let is_ud = has_ud_labels && 2 * with_ud_tag >= size;
        let mut prior = Self {
            clues,
            is_ud,
            guesses: Square::filled(size, Guess::default()),
        };
        let distance_costs: Vec<f32> = (0..size).map(|distance| (distance as f32).ln()).collect();
        for (dependent, head) in arcs(size) {
            let mut guess = prior.guess_with(dependent, head, &prior.clues.marks);
            if head != 0 {
                guess.score -=
                    distance_costs[dependent.abs_diff(head)] * guess.label.distance_weight();
            }
            prior.guesses[dependent][head] = guess;
        }
        prior
    }

    pub fn kind(&self, node: usize) -> Kind {
        self.clues.words[node].kind
    }

    pub fn mark(&self, node: usize) -> Mark {
        self.clues.words[node].mark
    }

    /// The function words that seem to belong to a word, before any tree is known.
    pub fn marks(&self, node: usize) -> Marks {
        self.clues.marks[node]
    }

    /// The function words that belong to each word in a tree.
    pub fn marks_in(&self, heads: &[usize]) -> Vec<Marks> {
        marks_under(&self.clues.words, |word| Some(heads[word]))
    }

    pub fn has_todays_rules(&self) -> bool {
        !self.clues.order.has_first_rules
    }

    pub fn is_ud(&self) -> bool {
        self.is_ud
    }

    pub fn is_of_format_1(&self) -> bool {
        self.clues.order.has_first_rules
    }

    pub fn guess(&self, dependent: usize, head: usize) -> Guess {
        self.guesses[dependent][head]
    }

    /// The guess for an arc if the words are marked so, leaving its length aside.
    pub fn guess_with(&self, dependent: usize, head: usize, marks: &[Marks]) -> Guess {
        if self.is_ud {
            return rules::guess(&self.clues, dependent, head, marks);
        }
        let label = if head == 0 {
            Relation::Root
        } else {
            Relation::Dep
        };
        Guess {
            label,
            ..Guess::default()
        }
    }

    /// The relations that an arc could well have, as one bit for each.
    pub fn fitting_relations(&self, dependent: usize, head: usize) -> u64 {
        if !self.is_ud || head == 0 {
            return u64::MAX;
        }
        fitting_relations(&self.clues, dependent, head)
    }
}
