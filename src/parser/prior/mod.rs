//! What the UD guidelines say about a sentence before any tree has been seen.
//!
//! A shallow pass anchors function words and modifiers, which tells how each content word is marked. Rules then give
//! every possible arc a label and a score. The score is added to the learned ones, and the rest is offered to the
//! learners as features, so a treebank can overrule any of it.

mod anchors;
mod fitting;
mod grammar;
mod relations;
mod word_order;

pub use grammar::Kind;
pub use relations::Relation;
pub use word_order::WordOrder;

use self::grammar::{Grammar, Mark, VerbForm};
use super::decode::{Square, arcs};
use crate::treebank::Sentence;

/// The function words that belong to a word.
#[derive(Clone, Copy, Default)]
pub struct Marks {
    adposition: Option<usize>,
    subordinator: Option<usize>,
    particle: Option<usize>,
    coordinator: bool,
    auxiliary: bool,
    finite_auxiliary: bool,
    relative: bool,
    comma: bool,
    determiner: bool,
}

impl Marks {
    pub fn marker(&self) -> Option<usize> {
        self.adposition.or(self.subordinator).or(self.particle)
    }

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

#[derive(Clone, Copy, Default)]
pub struct Guess {
    pub score: f32,
    pub label: Relation,
    pub is_anchor: bool,
}

/// Running counts of what stands in the way of an arc.
#[derive(Clone, Copy, Default)]
struct Obstacles {
    predicates: u16,
    pauses: u16,
    clause_openers: u16,
    phrases: u16,
}

pub struct Prior {
    words: Vec<Grammar>,
    order: WordOrder,
    /// Whether the rules apply. Without them there is only a preference for short arcs.
    is_ud: bool,
    anchors: Vec<Option<usize>>,
    pub marks: Vec<Marks>,
    obstacles_before: Vec<Obstacles>,
    guesses: Square<Guess>,
}

impl Prior {
    pub fn new(sentence: &Sentence, order: WordOrder, has_ud_labels: bool) -> Self {
        let mut in_quotes = false;
        let words = sentence
            .words
            .iter()
            .map(|word| Grammar::of(word, &mut in_quotes));
        let words: Vec<Grammar> = std::iter::once(Grammar::default()).chain(words).collect();
        let size = words.len();
        let is_ud = has_ud_labels
            && 2 * words
                .iter()
                .filter(|word| word.kind != Kind::Unknown)
                .count()
                >= size;
        let anchors = anchors::find(&words, order);
        let guesses = Square::filled(size, Guess::default());
        let mut prior = Self {
            words,
            order,
            is_ud,
            anchors,
            marks: Vec::new(),
            obstacles_before: Vec::new(),
            guesses,
        };
        prior.marks = prior.marks_under(|word| prior.anchors[word]);
        let mut so_far = Obstacles::default();
        for (node, word) in prior.words.iter().enumerate() {
            prior.obstacles_before.push(so_far);
            so_far.predicates += u16::from(word.kind == Kind::Verb || prior.marks[node].auxiliary);
            so_far.pauses += u16::from(matches!(word.mark, Mark::Pause | Mark::Stop));
            so_far.clause_openers += u16::from(word.kind == Kind::Subordinator || word.is_relative);
            so_far.phrases += u16::from(word.kind.is_nominal() && prior.anchors[node].is_none());
        }
        let distance_costs: Vec<f32> = (0..size).map(|distance| (distance as f32).ln()).collect();
        for (dependent, head) in arcs(size) {
            let mut guess = prior.guess_with(dependent, head, &prior.marks);
            if head != 0 {
                guess.score -=
                    distance_costs[dependent.abs_diff(head)] * guess.label.distance_weight();
            }
            prior.guesses[dependent][head] = guess;
        }
        prior
    }

    pub fn kind(&self, node: usize) -> Kind {
        self.words[node].kind
    }

    pub fn is_ud(&self) -> bool {
        self.is_ud
    }

    pub fn guess(&self, dependent: usize, head: usize) -> Guess {
        self.guesses[dependent][head]
    }

    /// How each word is marked, given the heads of the function words.
    pub fn marks_under(&self, head_of: impl Fn(usize) -> Option<usize>) -> Vec<Marks> {
        let mut all = vec![Marks::default(); self.words.len()];
        for (node, word) in self.words.iter().enumerate().skip(1) {
            let Some(head) = head_of(node).filter(|&head| head != 0) else {
                continue;
            };
            let marks = &mut all[head];
            match word.kind {
                _ if word.is_relative => marks.relative = true,
                Kind::Adposition => marks.adposition = Some(node),
                Kind::Subordinator => marks.subordinator = Some(node),
                Kind::Particle if !word.is_negation => marks.particle = Some(node),
                Kind::Coordinator => marks.coordinator |= 1 < node && node < head,
                Kind::Auxiliary => {
                    marks.auxiliary = true;
                    marks.finite_auxiliary |=
                        matches!(word.verb_form, VerbForm::Finite | VerbForm::Unmarked);
                }
                Kind::Determiner => marks.determiner = true,
                Kind::Punctuation => marks.comma |= word.mark == Mark::Pause && node < head,
                _ => {}
            }
        }
        all
    }
}
