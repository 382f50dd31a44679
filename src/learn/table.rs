//! Weights addressed directly by the hash of a feature, for the millions of lookups that arcs need.

use super::math::adagrad;

/// A table has two to the power of this many slots.
const BITS: std::ops::RangeInclusive<u32> = 16..=23;
/// Keeps collisions rare, and leaves room for the annotation to grow well past the words seen so far.
const SLOTS_PER_WORD: usize = 32;
const LEAST_BITS_FOR_WORDS: u32 = 20;
const BITS_WITHOUT_WORDS: u32 = 17;

/// What a table holds at one place.
pub struct Slot {
    pub index: usize,
    pub weights: [f32; 2],
    /// AdaGrad's sums of squared gradients.
    pub history: [f32; 2],
}

/// Each feature has two weights side by side, so that one memory access serves two models.
#[derive(Clone)]
pub struct Table {
    weights: Vec<[f32; 2]>,
    history: Vec<[f32; 2]>,
}

impl Table {
    pub fn for_words(words: usize) -> Self {
        let bits = (words * SLOTS_PER_WORD).next_power_of_two().ilog2();
        Self::empty(bits.clamp(LEAST_BITS_FOR_WORDS, *BITS.end()))
    }

    /// For features that involve no words, of which there are few.
    pub fn small() -> Self {
        Self::empty(BITS_WITHOUT_WORDS)
    }

    fn empty(bits: u32) -> Self {
        Self {
            weights: vec![[0.0; 2]; 1 << bits],
            history: vec![[0.0; 2]; 1 << bits],
        }
    }

    /// Gives `None` if the size is impossible, or a slot lies outside it.
    pub fn of_slots(bits: u32, slots: impl Iterator<Item = Slot>) -> Option<Self> {
        let mut table = BITS.contains(&bits).then(|| Self::empty(bits))?;
        for slot in slots {
            *table.weights.get_mut(slot.index)? = slot.weights;
            table.history[slot.index] = slot.history;
        }
        Some(table)
    }

    pub fn bits(&self) -> u32 {
        self.weights.len().ilog2()
    }

    /// The slots that have a weight, in order.
    pub fn used_slots(&self) -> impl Iterator<Item = Slot> {
        let used = self
            .weights
            .iter()
            .enumerate()
            .filter(|(_, weights)| **weights != [0.0; 2]);
        used.map(|(index, &weights)| Slot {
            index,
            weights,
            history: self.history[index],
        })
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
    runs: Vec<Run>,
}

/// Some features that take the same step.
struct Run {
    /// Where they end in `Steps::features`.
    end: usize,
    gradients: [f32; 2],
    rate: f32,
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
        self.runs.push(Run {
            end: self.features.len(),
            gradients,
            rate,
        });
    }

    pub fn apply(&self, table: &mut Table) {
        let mut start = 0;
        for run in &self.runs {
            table.descend(&self.features[start..run.end], run.gradients, run.rate);
            start = run.end;
        }
    }
}
