//! What the first stage hands to the labeller.

use crate::parser::decode::{Square, arcs};
use crate::parser::task::Task;

pub const SIGNALS: usize = 3;
/// Added to a marginal before its logarithm is taken, so that the first stage can rule nothing out.
const MARGINAL_FLOOR: f32 = 0.002;

/// Which heads of a word compete again.
struct Field {
    most_heads: usize,
    least_marginal: f32,
}

/// Enough to find the best tree.
const QUICK: Field = Field {
    most_heads: 4,
    least_marginal: 0.02,
};
/// Enough to fill the list of other readings.
const THOROUGH: Field = Field {
    most_heads: 8,
    least_marginal: 0.001,
};

#[derive(Clone)]
pub struct Candidate {
    pub head: usize,
    /// The log marginals of the mix and of each of its two models.
    pub signals: [f32; SIGNALS],
}

impl Candidate {
    pub fn log_marginal(&self) -> f32 {
        self.signals[0]
    }
}

/// The first stage's tree, and the likely heads of each node.
#[derive(Clone)]
pub struct Evidence {
    pub(super) heads: Vec<usize>,
    pub(super) candidates: Vec<Vec<Candidate>>,
}

impl Evidence {
    /// `share` is the weight of the first model.
    pub fn new(task: &Task, [first, second]: &[Square; 2], share: f32) -> Self {
        let size = task.tokens.size();
        let mut mixed = Square::filled(size, 0.0);
        for (word, head) in arcs(size) {
            mixed[word][head] = share * first[word][head] + (1.0 - share) * second[word][head];
        }
        let heads = task.best_tree(mixed.clone());
        let mut candidates = vec![Vec::new()];
        for (word, &best) in heads.iter().enumerate().skip(1) {
            let candidate = |head: usize| Candidate {
                head,
                signals: [&mixed, first, second]
                    .map(|table| (table[word][head] + MARGINAL_FLOOR).ln()),
            };
            let likely = likely_heads(task, word, &mixed[word], best);
            candidates.push(likely.into_iter().map(candidate).collect());
        }
        Self { heads, candidates }
    }
}

/// Likeliest first. The head that the word has in the best tree is always among them.
fn likely_heads(task: &Task, word: usize, marginals: &[f32], best: usize) -> Vec<usize> {
    let field = if task.thorough { THOROUGH } else { QUICK };

    let is_likely =
        |&head: &usize| marginals[head] > field.least_marginal && task.allows(word, head);
    let mut likely: Vec<usize> = (0..marginals.len()).filter(is_likely).collect();
    likely.sort_by(|&first, &second| marginals[second].total_cmp(&marginals[first]));
    likely.truncate(field.most_heads);
    if !likely.contains(&best) {
        likely.push(best);
    }
    likely
}
