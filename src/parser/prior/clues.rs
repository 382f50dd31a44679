//! What the rules go by: each word's grammar, its anchor and its marks, and what lies between two words.

use super::anchors;
use super::grammar::{Grammar, Kind, Mark};
use super::word_order::WordOrder;
use crate::treebank::Sentence;

/// The function words that belong to a word.
#[derive(Clone, Copy, Default)]
pub struct Marks {
    pub(super) adposition: Option<usize>,
    pub(super) subordinator: Option<usize>,
    pub(super) particle: Option<usize>,
    pub(super) coordinator: bool,
    pub(super) auxiliary: bool,
    pub(super) finite_auxiliary: bool,
    pub(super) relative: bool,
    pub(super) comma: bool,
    pub(super) determiner: bool,
}

impl Marks {
    pub fn marker(&self) -> Option<usize> {
        self.adposition.or(self.subordinator).or(self.particle)
    }

    /// One bit for each kind of mark that tells much of a word's role.
    pub fn summary(&self) -> u32 {
        let flags = [
            self.adposition.is_some(),
            self.subordinator.is_some(),
            self.coordinator,
            self.auxiliary,
            self.relative,
        ];
        flags
            .into_iter()
            .fold(0, |bits, flag| 2 * bits + u32::from(flag))
    }
}

/// Counts of what stands in the way of an arc.
#[derive(Clone, Copy, Default)]
pub struct Obstacles {
    pub predicates: u16,
    pub pauses: u16,
    pub clause_openers: u16,
    pub phrases: u16,
}

/// Every list is indexed by node.
pub struct Clues {
    pub words: Vec<Grammar>,
    pub order: WordOrder,
    pub anchors: Vec<Option<usize>>,
    /// As the anchors have them.
    pub marks: Vec<Marks>,
    pub obstacles_before: Vec<Obstacles>,
    /// Whether a phrase that could be its subject comes before a word.
    pub follows_subject: Vec<bool>,
}

fn follows_subject(words: &[Grammar], anchors: &[Option<usize>], marks: &[Marks]) -> Vec<bool> {
    let mut has_subject = false;
    let mut all = Vec::with_capacity(words.len());
    for (node, word) in words.iter().enumerate() {
        all.push(has_subject);
        let is_free = anchors[node].is_none() && marks[node].adposition.is_none();
        // A conjoined clause may share the subject of the one before.
        let is_conjoined = word.kind == Kind::Coordinator && node > 1;
        has_subject |= word.is_relative || is_conjoined || (word.kind.is_nominal() && is_free);
        has_subject &= word.mark != Mark::Stop;
    }
    all
}

impl Clues {
    pub fn new(sentence: &Sentence, order: WordOrder) -> Self {
        let mut in_quotes = false;
        let mut words = vec![Grammar::default()];
        words.extend(
            sentence
                .words
                .iter()
                .map(|word| Grammar::of(word, &mut in_quotes)),
        );
        let anchors = anchors::find(&words, order);
        let marks = marks_under(&words, |word| anchors[word]);
        let mut obstacles_before = Vec::with_capacity(words.len());
        let mut so_far = Obstacles::default();
        for (node, word) in words.iter().enumerate() {
            obstacles_before.push(so_far);
            so_far.predicates += u16::from(word.kind == Kind::Verb || marks[node].auxiliary);
            so_far.pauses += u16::from(matches!(word.mark, Mark::Pause | Mark::Stop));
            so_far.clause_openers += u16::from(word.kind == Kind::Subordinator || word.is_relative);
            so_far.phrases += u16::from(word.kind.is_nominal() && anchors[node].is_none());
        }
        Self {
            follows_subject: follows_subject(&words, &anchors, &marks),
            words,
            order,
            anchors,
            marks,
            obstacles_before,
        }
    }

    pub fn between(&self, dependent: usize, head: usize) -> Obstacles {
        let left = self.obstacles_before[head.min(dependent) + 1];
        let right = self.obstacles_before[head.max(dependent)];
        Obstacles {
            predicates: right.predicates.saturating_sub(left.predicates),
            pauses: right.pauses.saturating_sub(left.pauses),
            clause_openers: right.clause_openers.saturating_sub(left.clause_openers),
            phrases: right.phrases.saturating_sub(left.phrases),
        }
    }
}

/// How each word is marked, given the heads of the function words.
pub fn marks_under(words: &[Grammar], head_of: impl Fn(usize) -> Option<usize>) -> Vec<Marks> {
    let mut all = vec![Marks::default(); words.len()];
    for (node, word) in words.iter().enumerate().skip(1) {
        let Some(head) = head_of(node).filter(|&head| head != 0) else {
            continue;
        };
        let marks = &mut all[head];
        match word.kind {
            _ if word.is_relative => marks.relative = true,
            Kind::Adposition => marks.adposition = Some(node),
            Kind::Subordinator => marks.subordinator = Some(node),
            Kind::Particle if !word.is_negation => marks.particle = Some(node),
            // A coordinator that opens the sentence joins nothing within it.
            Kind::Coordinator => marks.coordinator |= 1 < node && node < head,
            Kind::Auxiliary => {
                marks.auxiliary = true;
                marks.finite_auxiliary |= word.may_be_finite();
            }
            Kind::Determiner => marks.determiner = true,
            Kind::Punctuation => marks.comma |= word.mark == Mark::Pause && node < head,
            _ => {}
        }
    }
    all
}
