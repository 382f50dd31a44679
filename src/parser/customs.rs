//! Which rules a treebank keeps, as its own trees show. A rule that they often break is not imposed on it.

use super::labeller::Labels;
use crate::treebank::validate::rules::{Fault, LabelFacts, Rule, Shape};
use crate::treebank::{Sentence, ud};

/// A rule yields for a relation once it has been broken this often, and in one use of the relation in so many.
const LEAST_BREACHES: u32 = 2;
const BREACH_ONE_IN: u32 = 25;
/// In another scheme, a label is once per head after this many heads with it, if no more than one in so many has two.
const LEAST_HEADS: u32 = 8;
const REPEAT_ONE_IN: u32 = 100;

/// The labels that are not UD's count as one more relation.
pub const RELATIONS: usize = ud::RELATIONS.len() + 1;

#[derive(Clone, Copy, Default)]
pub struct Repeats {
    pub heads_with_one: u32,
    pub heads_with_more: u32,
}

#[derive(Clone)]
pub struct Customs {
    /// By relation.
    pub uses: Vec<u32>,
    /// By relation, and then by rule.
    pub breaches: Vec<[u32; Rule::ALL.len()]>,
    /// By label.
    pub repeats: Vec<Repeats>,
}

impl Default for Customs {
    fn default() -> Self {
        Self {
            uses: vec![0; RELATIONS],
            breaches: vec![Default::default(); RELATIONS],
            repeats: Vec::new(),
        }
    }
}

impl Customs {
    /// `labels` has counted the tree's.
    pub(super) fn count(&mut self, tree: &Sentence, labels: &Labels) {
        let shape = Shape::of(tree, LabelFacts::of);
        for word in shape.words() {
            let relation = shape.arc(word).1.relation_number();
            self.uses[relation] = self.uses[relation].saturating_add(1);
            for fault in shape.faults(word) {
                let breaches = &mut self.breaches[relation][fault.rule as usize];
                *breaches = breaches.saturating_add(1);
            }
        }
        self.repeats.resize(labels.len(), Repeats::default());
        let mut arcs: Vec<_> = tree
            .words
            .iter()
            .filter_map(|word| word.head.zip(labels.find(&word.deprel)))
            .collect();
        arcs.sort_unstable();
        for siblings in arcs.chunk_by(|first, second| first == second) {
            let (_, label) = siblings[0];
            let Repeats {
                heads_with_one,
                heads_with_more,
            } = &mut self.repeats[label];
            let count = if siblings.len() == 1 {
                heads_with_one
            } else {
                heads_with_more
            };
            *count = count.saturating_add(1);
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.uses.iter().all(|&uses| uses == 0)
    }

    fn keeps(&self, rule: Rule, relation: usize) -> bool {
        let breaches = self.breaches[relation][rule as usize];
        breaches < LEAST_BREACHES || breaches < self.uses[relation] / BREACH_ONE_IN
    }

    fn is_once_per_head(&self, label: usize) -> bool {
        self.repeats.get(label).is_some_and(|repeats| {
            repeats.heads_with_one >= LEAST_HEADS
                && repeats.heads_with_more <= repeats.heads_with_one / REPEAT_ONE_IN
        })
    }
}

/// The rules that bind one model's proposals.
#[derive(Clone, Copy)]
pub struct Rulebook<'a> {
    pub(super) customs: &'a Customs,
    pub(super) labels: &'a Labels,
    pub(super) is_ud: bool,
}

impl Rulebook<'_> {
    pub(super) fn facts(&self, label: usize) -> LabelFacts {
        match self.is_ud {
            true => self.labels.facts(label),
            false => LabelFacts::foreign(label, self.customs.is_once_per_head(label)),
        }
    }

    pub fn facts_of(&self, name: &str) -> LabelFacts {
        match self.labels.find(name) {
            Some(label) => self.facts(label),
            None if self.is_ud => LabelFacts::of(name),
            None => LabelFacts::foreign(usize::MAX, false),
        }
    }

    pub(super) fn binds(&self, rule: Rule, label: LabelFacts) -> bool {
        match self.is_ud {
            true => self.customs.keeps(rule, label.relation_number()),
            false => rule == Rule::RepeatedLabel,
        }
    }

    /// The faults of a word's arc against the rules that bind.
    pub(super) fn faults(&self, shape: &Shape, word: usize) -> impl Iterator<Item = Fault> {
        let (_, label) = shape.arc(word);
        shape
            .faults(word)
            .filter(move |fault| self.binds(fault.rule, label))
    }

    /// The word that would have to give up its role if this one had the arc.
    pub fn displaced_by(
        &self,
        shape: &mut Shape,
        word: usize,
        head: usize,
        label: LabelFacts,
    ) -> Option<usize> {
        let (old_head, old_label) = shape.arc(word);
        shape.set_arc(word, Some(head), label);
        let rival = shape
            .rival_in_role(word)
            .filter(|&(rule, _)| self.binds(rule, label));
        shape.set_arc(word, old_head, old_label);
        rival.map(|(_, rival)| rival)
    }

    /// Whether a word could have an arc, once the words that are not `is_fixed` had made way. Where it takes
    /// another word's role, `displaced_by` says so.
    pub fn allows(
        &self,
        shape: &mut Shape,
        word: usize,
        head: usize,
        label: LabelFacts,
        is_fixed: impl Fn(usize) -> bool,
    ) -> bool {
        let (old_head, old_label) = shape.arc(word);
        let dependents: Vec<usize> = shape
            .words()
            .filter(|&other| shape.arc(other).0 == Some(word) && is_fixed(other))
            .collect();
        let is_about_word = |fault: &Fault| fault.other == Some(word);
        let of_dependents = |shape: &Shape| {
            dependents
                .iter()
                .flat_map(|&other| self.faults(shape, other))
                .filter(is_about_word)
                .count()
        };
        let before = of_dependents(shape);
        // An arc to a descendant turns round, and is judged as if the descendant had moved already.
        let descendant = shape.is_above(word, head).then(|| (head, shape.arc(head)));
        if descendant.is_some() {
            shape.set_arc(head, old_head, old_label);
        }
        shape.set_arc(word, Some(head), label);
        let stays =
            |fault: &Fault| !fault.rule.is_against_repeats() && fault.other.is_none_or(&is_fixed);
        let is_allowed = !self.faults(shape, word).any(|fault| stays(&fault))
            && (descendant.is_some() || of_dependents(shape) <= before);
        shape.set_arc(word, old_head, old_label);
        if let Some((moved, (its_head, its_label))) = descendant {
            shape.set_arc(moved, its_head, its_label);
        }
        is_allowed
    }
}
