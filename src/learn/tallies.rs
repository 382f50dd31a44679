//! Counts of outcomes in contexts, and probabilities from them that back off to vaguer contexts
//! (Witten and Bell 1991). Contexts and outcomes are hashes.

use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Default)]
struct Total {
    count: u32,
    outcomes: u32,
}

#[derive(Clone, Default)]
pub struct Tallies {
    counts: FxHashMap<(u32, u32), u32>,
    totals: FxHashMap<u32, Total>,
}

/// Some contexts that have been seen, from the vaguest to the most exact.
pub struct Backoff<'a> {
    tallies: &'a Tallies,
    /// Each with its count, and the count that it keeps back for the one before.
    levels: Vec<(u32, f32, f32)>,
}

impl Tallies {
    pub fn add_many(&mut self, context: u32, outcome: u32, times: u32) {
        let count = self.counts.entry((context, outcome)).or_default();
        let total = self.totals.entry(context).or_default();
        total.outcomes += u32::from(*count == 0);
        total.count = total.count.saturating_add(times);
        *count = count.saturating_add(times);
    }

    pub fn add(&mut self, context: u32, outcome: u32) {
        self.add_many(context, outcome, 1);
    }

    pub fn count(&self, context: u32, outcome: u32) -> u32 {
        self.counts.get(&(context, outcome)).copied().unwrap_or(0)
    }

    pub fn total(&self, context: u32) -> u32 {
        self.totals.get(&context).map_or(0, |total| total.count)
    }

    /// The share of an outcome, as if `weight` more uses had given the share `expected`.
    pub fn share(&self, context: u32, outcome: u32, expected: f32, weight: f32) -> f32 {
        (self.count(context, outcome) as f32 + weight * expected)
            / (self.total(context) as f32 + weight)
    }

    /// Each context keeps back `caution` for every kind of outcome that it has had.
    pub fn backoff(&self, contexts: impl IntoIterator<Item = u32>, caution: f32) -> Backoff<'_> {
        let level = |context| {
            let total = self.totals.get(&context)?;
            Some((context, total.count as f32, caution * total.outcomes as f32))
        };
        Backoff {
            tallies: self,
            levels: contexts.into_iter().filter_map(level).collect(),
        }
    }

    /// Every context, outcome and count, in order.
    pub fn rows(&self) -> Vec<(u32, u32, u32)> {
        let mut rows: Vec<_> = self
            .counts
            .iter()
            .map(|(&(context, outcome), &count)| (context, outcome, count))
            .collect();
        rows.sort_unstable();
        rows
    }
}

impl Backoff<'_> {
    /// `unseen` is the probability with nothing to go by.
    pub fn probability(&self, outcome: u32, unseen: f32) -> f32 {
        let mut probability = unseen;
        for &(context, total, kept_back) in &self.levels {
            probability = (self.tallies.count(context, outcome) as f32 + kept_back * probability)
                / (total + kept_back);
        }
        probability
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_exact_context_outweighs_a_vague_one_and_the_probabilities_add_up() {
        let mut tallies = Tallies::default();
        tallies.add_many(1, 10, 6);
        tallies.add_many(1, 11, 2);
        tallies.add_many(2, 11, 2);
        let backoff = tallies.backoff([1, 2, 3], 1.0);
        let probabilities = [10, 11, 12, 13].map(|outcome| backoff.probability(outcome, 0.25));
        assert!(probabilities[1] > probabilities[0] && probabilities[0] > probabilities[2]);
        assert!((probabilities.iter().sum::<f32>() - 1.0).abs() < 1e-6);
    }
}
