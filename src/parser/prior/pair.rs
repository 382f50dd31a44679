//! One possible arc, with the measures that the rules share.

use super::clues::{Clues, Marks, Obstacles};
use super::grammar::{Grammar, Kind};
use super::word_order::WordOrder;

/// The score of what the guidelines rule out. A treebank that does it anyway can still teach it.
pub const IMPLAUSIBLE: f32 = -4.0;

/// What each obstacle costs an arc that passes it. A word that opens a clause is the surest border.
const PREDICATE_COST: f32 = 1.0;
const PAUSE_COST: f32 = 0.8;
const CLAUSE_OPENER_COST: f32 = 1.2;
const PHRASE_COST: f32 = 0.4;

pub fn when(condition: bool, score: f32) -> f32 {
    if condition { score } else { 0.0 }
}

/// Only the first few obstacles of a kind count, since further ones tell nothing new.
pub fn at_most(most: u16, count: u16) -> f32 {
    f32::from(count.min(most))
}

pub struct Pair<'a> {
    pub order: &'a WordOrder,
    pub word: &'a Grammar,
    pub head: &'a Grammar,
    pub marks: &'a Marks,
    pub head_marks: &'a Marks,
    pub follows_head: bool,
    pub is_adjacent: bool,
    pub between: Obstacles,
    pub head_follows_subject: bool,
    /// Whether only a comma or the like parts the word's subordinator from the head.
    pub opens_right_after_head: bool,
}

impl<'a> Pair<'a> {
    pub fn new(clues: &'a Clues, dependent: usize, head: usize, marks: &'a [Marks]) -> Self {
        let is_slight = |node: usize| {
            matches!(
                clues.words[node].kind,
                Kind::Punctuation | Kind::Pronoun | Kind::Adverb
            )
        };
        let is_right_after_head =
            |node: usize| node == head + 1 || (node == head + 2 && is_slight(head + 1));
        Self {
            order: &clues.order,
            word: &clues.words[dependent],
            head: &clues.words[head],
            marks: &marks[dependent],
            head_marks: &marks[head],
            follows_head: head < dependent,
            is_adjacent: head.abs_diff(dependent) == 1,
            between: clues.between(dependent, head),
            opens_right_after_head: marks[dependent]
                .subordinator
                .is_some_and(is_right_after_head),
            head_follows_subject: clues.follows_subject[head],
        }
    }

    /// A model of format 1 must not meet the later ones.
    pub fn has_todays_rules(&self) -> bool {
        !self.order.has_first_rules
    }

    pub fn head_is_predicate(&self) -> bool {
        self.head.kind == Kind::Verb || self.head_marks.auxiliary
    }

    /// The cost of reaching out of one's clause.
    pub fn clause_cost(&self) -> f32 {
        PREDICATE_COST * at_most(3, self.between.predicates)
            + PAUSE_COST * at_most(2, self.between.pauses)
            + CLAUSE_OPENER_COST * at_most(2, self.between.clause_openers)
    }

    /// The cost of reaching out of one's noun phrase, where a predicate counts twice.
    pub fn phrase_cost(&self) -> f32 {
        self.clause_cost()
            + PREDICATE_COST * at_most(2, self.between.predicates)
            + PHRASE_COST * at_most(3, self.between.phrases)
    }

    /// `penalty` if the word is not on the side where it should be.
    pub fn wrong_side(&self, should_follow: bool, penalty: f32) -> f32 {
        when(self.follows_head != should_follow, penalty)
    }

    pub fn unless_following(&self, penalty: f32) -> f32 {
        self.wrong_side(true, penalty)
    }

    pub fn unless_preceding(&self, penalty: f32) -> f32 {
        self.wrong_side(false, penalty)
    }

    /// How well the two words would do as conjuncts: alike in kind, in case and in having an adposition.
    pub fn likeness(&self) -> f32 {
        let same_kind = self.word.kind == self.head.kind;
        let both_nominal = self.word.kind.is_nominal() && self.head.kind.is_nominal();
        if !same_kind && !both_nominal {
            return -2.0;
        }
        let same_marking = self.marks.adposition.is_none() || self.head_marks.adposition.is_some();
        2.0 + when(same_kind, 0.5)
            - when(!self.word.same_case(self.head), 2.0)
            - when(!same_marking, 1.5)
    }
}
