//! Weights addressed directly by the hash of a feature, for the millions of lookups that arcs need.

use serde::{Deserialize, Serialize};

use super::adagrad;

const BITS: std::ops::RangeInclusive<u32> = 16..=23;

/// Each feature has two weights side by side, so that one memory access serves two models.
#[derive(Clone, Deserialize)]
#[serde(try_from = "Sparse")]
pub struct Table {
    weights: Vec<[f32; 2]>,
    history: Vec<[f32; 2]>,
}

impl Table {
    /// Leaves room for the annotation to grow well past the words seen so far.
    pub fn for_words(words: usize) -> Self {
        Self::with_bits(
            (words * 32)
                .next_power_of_two()
                .ilog2()
                .clamp(20, *BITS.end()),
        )
    }

    /// For features that involve no words, of which there are few.
    pub fn small() -> Self {
        Self::with_bits(17)
    }

    fn with_bits(bits: u32) -> Self {
        Self {
            weights: vec![[0.0; 2]; 1 << bits],
            history: vec![[0.0; 2]; 1 << bits],
        }
    }

    #[inline]
    fn slot(&self, feature: u32) -> usize {
        feature as usize & (self.weights.len() - 1)
    }

    #[inline]
    pub fn get(&self, feature: u32) -> [f32; 2] {
        self.weights[self.slot(feature)]
    }

    /// Several running sums, so that no addition waits for the one before.
    pub fn sum(&self, features: &[u32]) -> [f32; 2] {
        let add = |sum: [f32; 2], &feature: &u32| {
            [0, 1].map(|model| sum[model] + self.get(feature)[model])
        };
        let (fours, rest) = features.as_chunks::<4>();
        let [mut a, mut b, mut c, mut d] = [
            rest.iter().fold([0.0; 2], add),
            [0.0; 2],
            [0.0; 2],
            [0.0; 2],
        ];
        for four in fours {
            (a, b, c, d) = (
                add(a, &four[0]),
                add(b, &four[1]),
                add(c, &four[2]),
                add(d, &four[3]),
            );
        }
        [0, 1].map(|model| (a[model] + b[model]) + (c[model] + d[model]))
    }

    #[inline]
    pub fn get_mut(&mut self, feature: u32) -> &mut [f32; 2] {
        let slot = self.slot(feature);
        &mut self.weights[slot]
    }

    fn descend(&mut self, features: &[u32], gradients: [f32; 2], rate: f32) {
        let mask = self.weights.len() - 1;
        let (all_weights, all_history) = (&mut self.weights[..=mask], &mut self.history[..=mask]);
        for slot in features.iter().map(|&feature| feature as usize & mask) {
            let (mut weights, mut history) = (all_weights[slot], all_history[slot]);
            (0..2).for_each(|model| {
                adagrad(
                    &mut weights[model],
                    &mut history[model],
                    gradients[model],
                    rate,
                )
            });
            (all_weights[slot], all_history[slot]) = (weights, history);
        }
    }
}

/// Changes to a table, gathered while it is only being read.
#[derive(Default)]
pub struct Steps {
    features: Vec<u32>,
    /// For each run of features: where it ends, its gradients and its rate.
    runs: Vec<(usize, [f32; 2], f32)>,
}

impl Steps {
    #[inline]
    pub fn add(
        &mut self,
        gradients: [f32; 2],
        rate: f32,
        list_features: impl FnOnce(&mut Vec<u32>),
    ) {
        list_features(&mut self.features);
        self.runs.push((self.features.len(), gradients, rate));
    }

    pub fn apply(&self, table: &mut Table) {
        let mut start = 0;
        for &(end, gradients, rate) in &self.runs {
            table.descend(
                &self.features[std::mem::replace(&mut start, end)..end],
                gradients,
                rate,
            );
        }
    }
}

/// The stored form: the slots in use, each with its distance from the one before.
#[derive(Serialize, Deserialize)]
struct Sparse {
    bits: u32,
    slots: Vec<(u32, [f32; 2], [f32; 2])>,
}

impl Serialize for Table {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Sparse::from(self).serialize(serializer)
    }
}

impl From<&Table> for Sparse {
    fn from(table: &Table) -> Self {
        let mut previous = 0;
        let used = (0..table.weights.len()).filter(|&slot| table.weights[slot] != [0.0; 2]);
        let stored = |slot| {
            (
                (slot - std::mem::replace(&mut previous, slot)) as u32,
                table.weights[slot],
                table.history[slot],
            )
        };
        Self {
            bits: table.weights.len().ilog2(),
            slots: used.map(stored).collect(),
        }
    }
}

impl TryFrom<Sparse> for Table {
    type Error = &'static str;

    fn try_from(sparse: Sparse) -> Result<Self, Self::Error> {
        let mut table = BITS
            .contains(&sparse.bits)
            .then(|| Self::with_bits(sparse.bits))
            .ok_or("a table of impossible size")?;
        let mut slot = 0;
        for (gap, weights, history) in sparse.slots {
            slot += gap as usize;
            *table
                .weights
                .get_mut(slot)
                .ok_or("a weight outside its table")? = weights;
            table.history[slot] = history;
        }
        Ok(table)
    }
}
