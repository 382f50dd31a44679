//! Whether two systems differ in labelled attachment by more than chance.

use serde::Serialize;

use super::evaluation::Evaluation;

const SHUFFLES: usize = 10_000;

/// Both p-values are two-sided.
#[derive(Debug, Serialize)]
pub struct Significance {
    pub only_first_right: usize,
    pub only_second_right: usize,
    /// McNemar's exact test, which takes words to be independent.
    pub mcnemar_p: f64,
    /// Stratified shuffling, which swaps whole sentences between the systems, as in the CoNLL-X shared task.
    pub shuffling_p: f64,
}

impl Significance {
    /// Both must be scored against the same gold file.
    pub fn between(first: &Evaluation, second: &Evaluation) -> Self {
        let mut leads = vec![0i64; first.gold.sentences.len()];
        let mut wins = [0, 0];
        for ((sentence, first), (_, second)) in first.verdicts().into_iter().zip(second.verdicts())
        {
            leads[sentence] += i64::from(first) - i64::from(second);
            wins[usize::from(second)] += usize::from(first != second);
        }
        leads.retain(|&lead| lead != 0);
        let (observed, mut random) = (leads.iter().sum::<i64>().abs(), fastrand::Rng::with_seed(1));
        let mut shuffled = || {
            leads
                .iter()
                .map(|&lead| if random.bool() { lead } else { -lead })
                .sum::<i64>()
                .abs()
        };
        let as_large = (0..SHUFFLES).filter(|_| shuffled() >= observed).count();
        let shuffling_p = (as_large + 1) as f64 / (SHUFFLES + 1) as f64;
        Self {
            only_first_right: wins[0],
            only_second_right: wins[1],
            mcnemar_p: sign_test(wins[0], wins[1]),
            shuffling_p,
        }
    }
}

/// The chance of a split at least this uneven from a fair coin.
pub(super) fn sign_test(heads: usize, tails: usize) -> f64 {
    let tosses = (heads + tails) as f64;
    let (mut log_term, mut tail) = (-tosses * 2f64.ln(), 0.0);
    for count in 0..=heads.min(tails) {
        tail += log_term.exp();
        log_term += ((tosses - count as f64) / (count + 1) as f64).ln();
    }
    (2.0 * tail).min(1.0)
}
