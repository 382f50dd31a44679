//! Measures trees: against a gold standard, against another annotator, and on their own.

mod agreement;
mod alignment;
mod breakdown;
mod evaluation;
mod pairing;
mod significance;
mod stats;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

pub use agreement::Agreement;
pub use evaluation::{Evaluation, Score, Standard};
pub use pairing::Pairing;
pub use significance::Significance;
pub use stats::Stats;

/// 0 when there is nothing to count.
pub fn percent(part: usize, whole: usize) -> f64 {
    if whole == 0 {
        0.0
    } else {
        100.0 * part as f64 / whole as f64
    }
}

/// The distinct items with their counts, commonest first.
pub fn tally<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<(T, usize)> {
    let mut counts = BTreeMap::new();
    items
        .into_iter()
        .for_each(|item| *counts.entry(item).or_insert(0) += 1);
    let mut counts: Vec<_> = counts.into_iter().collect();
    counts.sort_by_key(|count| std::cmp::Reverse(count.1));
    counts
}

/// The CoNLL-X rule for a word that is not scored.
fn is_punctuation(form: &str) -> bool {
    form.chars().all(|character| {
        unicode_general_category::get_general_category(character)
            .abbreviation()
            .starts_with('P')
    })
}
