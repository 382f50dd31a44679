//! Weights addressed directly by the hash of a feature, for the millions of lookups that arcs need.

use serde::{Deserialize, Serialize};

use super::adagrad;

const BITS: std::ops::RangeInclusive<u32> = 16..=23;

/// Each feature has two weights side by side, so that one memory access serves two models.
#[derive(Clone, Serialize, Deserialize)]
#[serde(into = "Sparse", try_from = "Sparse")]
pub struct Table {
    weights: Vec<[f32; 2]>,
    history: Vec<[f32; 2]>,
}

impl Table {
    /// Leaves room for the annotation to grow well past the words seen so far.
    pub fn for_words(words: usize) -> Self {
        Self::with_bits((words * 96).next_power_of_two().ilog2().clamp(20, *BITS.end()))
    }

    /// For features that involve no words, of which there are few.
    pub fn small() -> Self {
        Self::with_bits(17)
    }

    fn with_bits(bits: u32) -> Self {
        Self { weights: vec![[0.0; 2]; 1 << bits], history: vec![[0.0; 2]; 1 << bits] }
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
        let (fours, rest) = features.as_chunks::<4>();
        let mut lanes = [[0.0; 2]; 4];
        for features in fours.iter().map(|four| &four[..]).chain([rest]) {
            for (lane, &feature) in lanes.iter_mut().zip(features) {
                let weights = self.get(feature);
                *lane = [lane[0] + weights[0], lane[1] + weights[1]];
            }
        }
        [0, 1].map(|model| lanes.iter().map(|lane| lane[model]).sum())
    }

    #[inline]
    pub fn get_mut(&mut self, feature: u32) -> &mut [f32; 2] {
        let slot = self.slot(feature);
        &mut self.weights[slot]
    }

    #[inline]
    pub fn descend(&mut self, feature: u32, gradients: [f32; 2], rate: f32) {
        let slot = self.slot(feature);
        let (weights, history) = (&mut self.weights[slot], &mut self.history[slot]);
        for model in 0..2 {
            adagrad(&mut weights[model], &mut history[model], gradients[model], rate);
        }
    }
}

/// The stored form: the slots in use, each with its distance from the one before.
#[derive(Serialize, Deserialize)]
struct Sparse {
    bits: u32,
    slots: Vec<(u32, [f32; 2], [f32; 2])>,
}

impl From<Table> for Sparse {
    fn from(table: Table) -> Self {
        let mut previous = 0;
        let used = (0..table.weights.len()).filter(|&slot| table.weights[slot] != [0.0; 2]);
        let stored =
            |slot| ((slot - std::mem::replace(&mut previous, slot)) as u32, table.weights[slot], table.history[slot]);
        Self { bits: table.weights.len().ilog2(), slots: used.map(stored).collect() }
    }
}

impl TryFrom<Sparse> for Table {
    type Error = &'static str;

    fn try_from(sparse: Sparse) -> Result<Self, Self::Error> {
        let mut table =
            BITS.contains(&sparse.bits).then(|| Self::with_bits(sparse.bits)).ok_or("a table of impossible size")?;
        let mut slot = 0;
        for (gap, weights, history) in sparse.slots {
            slot += gap as usize;
            *table.weights.get_mut(slot).ok_or("a weight outside its table")? = weights;
            table.history[slot] = history;
        }
        Ok(table)
    }
}
