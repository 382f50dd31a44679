//! Counts of matchings by the values of their keys.

use std::cmp::Reverse;
use std::collections::BTreeMap;

#[derive(Default)]
pub struct Tally(BTreeMap<Vec<String>, usize>);

fn commonest_first<T>(counts: BTreeMap<T, usize>) -> Vec<(T, usize)> {
    let mut ranked: Vec<_> = counts.into_iter().collect();
    ranked.sort_by_key(|&(_, count)| Reverse(count));
    ranked
}

impl Tally {
    pub fn add(&mut self, values: Vec<String>) {
        *self.0.entry(values).or_default() += 1;
    }

    pub fn count(&self, values: &[String]) -> usize {
        self.0.get(values).copied().unwrap_or(0)
    }

    /// Each combination of values that occurs, commonest first.
    pub fn cells(&self) -> Vec<(Vec<String>, usize)> {
        commonest_first(self.0.clone())
    }

    /// The values of one key, commonest first.
    pub fn totals(&self, key: usize) -> Vec<(&String, usize)> {
        let mut totals = BTreeMap::new();
        self.0
            .iter()
            .for_each(|(values, count)| *totals.entry(&values[key]).or_default() += count);
        commonest_first(totals)
    }
}
