//! What every parsing method is given and must give back.

use super::decode::{FORBIDDEN, Square, arcs, best_tree};
use super::features::Tokens;

/// What a head or a label gains when the annotator has let it pass: odds of about twelve to one.
pub const LEANING: f32 = 2.5;
/// What a head gains from the transition parser's vote, which doubles its odds.
const HEAD_VOTE: f32 = 0.7;

/// A tree to learn from. Heads and labels are indexed by node.
pub struct Example {
    pub tokens: Tokens,
    pub heads: Vec<usize>,
    pub labels: Vec<usize>,
    pub single_root: bool,
}

/// An arc that is favoured, but may yield.
#[derive(Clone, Copy)]
pub struct Hint {
    pub head: usize,
    /// `None` for a label that the parser doesn't know.
    pub label: Option<usize>,
}

/// What is already settled about a word.
#[derive(Clone, Copy, Default)]
pub struct Pin {
    pub head: Option<usize>,
    pub label: Option<usize>,
    /// Also of a label that the parser doesn't know.
    pub has_label: bool,
    /// What the annotator has let pass.
    pub leaning: Option<Hint>,
    /// What the transition parser votes for.
    pub vote: Option<Hint>,
}

fn is_for(hint: Option<Hint>, head: usize) -> bool {
    hint.is_some_and(|hint| hint.head == head)
}

impl Pin {
    /// Whether the annotator has set this head, or let it pass.
    pub fn names(&self, head: usize) -> bool {
        self.head == Some(head) || is_for(self.leaning, head)
    }
}

/// How another model has a part in the parser's choices about one sentence.
pub trait ArcOpinion {
    /// The share of the weight on heads that is left to the parser's own scores.
    fn parser_share(&self) -> f32;
    /// Whether it finds an arc worth scoring, whatever the sieve says.
    fn favours(&self, dependent: usize, head: usize) -> bool;
    /// The score to use for an arc, given the parser's own.
    fn mix_arc(&self, dependent: usize, head: usize, own: f32) -> f32;
    /// Changes how the labels of an arc share its weight, and not that weight. `names` is by label.
    fn mix_labels(
        &self,
        dependent: usize,
        head: usize,
        scores: &mut [f32],
        names: &mut dyn Iterator<Item = &str>,
    );
}

pub struct Task<'a> {
    pub tokens: &'a Tokens,
    /// By node. The pinned heads form no cycle.
    pub pins: &'a [Pin],
    pub single_root: bool,
    /// Whether other readings are wanted, which costs more than the best tree alone.
    pub thorough: bool,
    pub attaches_punctuation_last: bool,
    pub opinion: Option<&'a dyn ArcOpinion>,
}

impl<'a> Task<'a> {
    /// Asks for the best tree alone, by the parser's own scores.
    pub fn quick(tokens: &'a Tokens, pins: &'a [Pin], single_root: bool) -> Self {
        Self {
            tokens,
            pins,
            single_root,
            thorough: false,
            attaches_punctuation_last: false,
            opinion: None,
        }
    }

    pub fn parser_share(&self) -> f32 {
        self.opinion.map_or(1.0, ArcOpinion::parser_share)
    }

    pub fn allows(&self, dependent: usize, head: usize) -> bool {
        self.pins[dependent]
            .head
            .is_none_or(|pinned| pinned == head)
    }

    /// What the annotator's choices and the vote add to the score of an arc. A pin costs other heads `penalty`.
    pub fn bias(&self, dependent: usize, head: usize, penalty: f32) -> f32 {
        let pin = &self.pins[dependent];
        let chosen = if !self.allows(dependent, head) {
            penalty
        } else if is_for(pin.leaning, head) {
            LEANING
        } else {
            0.0
        };
        chosen
            + if is_for(pin.vote, head) {
                HEAD_VOTE
            } else {
                0.0
            }
    }

    /// The best tree that keeps the pins.
    pub fn best_tree(&self, mut scores: Square) -> Vec<usize> {
        for (dependent, head) in arcs(scores.size()) {
            if !self.allows(dependent, head) {
                scores[dependent][head] = FORBIDDEN;
            }
        }
        best_tree(&scores, self.single_root)
    }
}

#[derive(Clone, Copy)]
pub struct Choice {
    pub head: usize,
    pub label: usize,
    pub probability: f32,
}

/// The likeliest label among the choices with this head.
pub fn best_label(choices: &[Choice], head: usize) -> Option<usize> {
    let under_head = choices.iter().filter(|choice| choice.head == head);
    let best =
        under_head.max_by(|first, second| first.probability.total_cmp(&second.probability))?;
    Some(best.label)
}

/// A tree that keeps the pins, and the likely arcs of every node.
pub struct Analysis {
    pub heads: Vec<usize>,
    pub labels: Vec<usize>,
    pub choices: Vec<Vec<Choice>>,
}
