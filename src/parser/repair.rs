//! From the likeliest tree to the likeliest one that keeps the rules.
//!
//! Only the words of a fault are searched, each among its own likely arcs. A change must mend more than it breaks,
//! and of those that do, the one that costs the least probability is made.

use super::customs::Rulebook;
use super::prior::Relation;
use super::task::{Analysis, Choice, Pin};
use crate::treebank::validate::rules::{Fault, Shape};

/// What an arc counts as that the parser did not list, and that is only tried when no other helps.
const LAST_RESORT: f32 = 1e-4;

pub struct Repair<'a> {
    pub rulebook: Rulebook<'a>,
    /// It has the arcs of `analysis`, but none for the marks that are attached afterwards.
    pub shape: &'a mut Shape,
    pub analysis: &'a mut Analysis,
    pub pins: &'a [Pin],
    pub single_root: bool,
}

struct Change {
    word: usize,
    choice: Choice,
    cost: f32,
}

impl Repair<'_> {
    fn faults(&self) -> Vec<Fault> {
        let all = self
            .shape
            .words()
            .flat_map(|word| self.shape.faults_but_crossing(word));
        all.filter(|fault| {
            self.rulebook
                .binds(fault.rule, self.shape.arc(fault.word).1)
        })
        .collect()
    }

    /// A word's listed arcs, and then those under its head's head and with the label that says nothing.
    fn options(&self, word: usize) -> Vec<Choice> {
        let (head, label) = (self.analysis.heads[word], self.analysis.labels[word]);
        let above = self.analysis.heads[head];
        let mut options = self.analysis.choices[word].clone();
        let mut resort = |head: usize, label: usize, probability: f32| {
            options.push(Choice {
                head,
                label,
                probability,
            })
        };
        if self.rulebook.is_ud && head != 0 {
            if above != 0 {
                resort(above, label, LAST_RESORT);
                resort(above, Relation::Dep as usize, LAST_RESORT / 4.0);
            }
            resort(head, Relation::Dep as usize, LAST_RESORT / 2.0);
        }
        let pin = &self.pins[word];
        options.retain(|option| {
            let keeps_pins = pin.head.is_none_or(|pinned| pinned == option.head)
                && (!pin.has_label || option.label == label);
            let keeps_tree = !self.shape.is_above(word, option.head)
                && (!self.single_root || (option.head == 0) == (head == 0));
            let has_head = option.head == 0 || self.shape.arc(option.head).0.is_some();
            keeps_pins && keeps_tree && has_head && self.rulebook.labels.is_allowed(option.label)
        });
        options
    }

    fn set(&mut self, word: usize, head: usize, label: usize) {
        self.shape
            .set_arc(word, Some(head), self.rulebook.facts(label));
    }

    /// The cheapest change to one word after which there are fewer than `count` faults.
    fn best_change(&mut self, word: usize, count: usize) -> Option<Change> {
        let (head, label) = (self.analysis.heads[word], self.analysis.labels[word]);
        let (old_head, old_label) = self.shape.arc(word);
        old_head?;
        let mut options = self.options(word);
        options.sort_by(|first, second| second.probability.total_cmp(&first.probability));
        let choice = options.into_iter().find(|option| {
            self.set(word, option.head, option.label);
            self.faults().len() < count
        });
        self.shape.set_arc(word, old_head, old_label);
        let own = self.analysis.choices[word]
            .iter()
            .find(|own| (own.head, own.label) == (head, label));
        let cost = own.map_or(0.0, |own| own.probability) - choice?.probability;
        Some(Change {
            word,
            choice: choice?,
            cost,
        })
    }

    pub fn run(mut self) {
        let mut faults = self.faults();
        // Those before this one are beyond mending, as when two pins clash.
        let mut next = 0;
        while let Some(&fault) = faults.get(next) {
            let words = std::iter::once(fault.word).chain(fault.other);
            let changes = words.filter_map(|word| self.best_change(word, faults.len()));
            let Some(Change { word, choice, .. }) =
                changes.min_by(|first, second| first.cost.total_cmp(&second.cost))
            else {
                next += 1;
                continue;
            };
            self.set(word, choice.head, choice.label);
            (self.analysis.heads[word], self.analysis.labels[word]) = (choice.head, choice.label);
            if choice.probability <= LAST_RESORT {
                self.analysis.choices[word].push(choice);
            }
            (faults, next) = (self.faults(), 0);
        }
    }
}
