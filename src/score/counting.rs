//! The counting that the measures share.

use std::collections::BTreeMap;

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
pub fn is_punctuation(form: &str) -> bool {
    form.chars().all(|character| {
        unicode_general_category::get_general_category(character)
            .abbreviation()
            .starts_with('P')
    })
}
