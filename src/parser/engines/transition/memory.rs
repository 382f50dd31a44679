//! Memory-based learning, with the settings of Nivre et al. (2007, section 3.3): keep every instance, and let those
//! at the k nearest distances vote, each by the inverse of its distance.
//!
//! Two values of a feature are near when they go with the same actions (the modified value difference metric, MVDM).
//! Values too rare to tell are just equal or not. Features are weighted by gain ratio. A query reads all instances.

use std::collections::BTreeMap;
use std::sync::OnceLock;

use super::configuration::Action;
use super::feature_model::Instance;

const NEAREST_DISTANCES: usize = 5;
const MVDM_THRESHOLD: f32 = 3.0;

/// How often each action was taken.
#[derive(Clone, Default)]
pub struct Tally(pub Vec<(u32, f32)>);

impl Tally {
    fn add(&mut self, action: u32) {
        match self.0.iter_mut().find(|entry| entry.0 == action) {
            Some(entry) => entry.1 += 1.0,
            None => self.0.push((action, 1.0)),
        }
    }

    fn total(&self) -> f32 {
        self.0.iter().map(|entry| entry.1).sum()
    }

    fn entropy(&self) -> f32 {
        entropy(self.0.iter().map(|entry| entry.1), self.total())
    }
}

fn entropy(counts: impl Iterator<Item = f32>, total: f32) -> f32 {
    counts
        .map(|count| -count / total * (count / total).ln())
        .sum()
}

#[derive(Clone, Default)]
pub struct Feature {
    pub numbers: BTreeMap<u32, u32>,
    pub tallies: Vec<Tally>,
    /// The number of its value in each instance.
    pub column: Vec<u32>,
}

impl Feature {
    fn gain_ratio(&self, all: &Tally) -> f32 {
        let remaining: f32 = self
            .tallies
            .iter()
            .map(|tally| tally.total() / all.total() * tally.entropy())
            .sum();
        (all.entropy() - remaining)
            / entropy(self.tallies.iter().map(Tally::total), all.total()).max(1e-3)
    }

    /// The distance from `value` to each stored value, between 0 and 1. `shares` is scratch space, by action.
    fn distances(&self, value: u32, shares: &mut [f32]) -> Vec<f32> {
        let mut distances = vec![1.0; self.tallies.len()];
        let Some((number, own)) = self
            .numbers
            .get(&value)
            .and_then(|&n| Some((n as usize, self.tallies.get(n as usize)?)))
        else {
            return distances;
        };
        if own.total() >= MVDM_THRESHOLD {
            shares.fill(0.0);
            for &(action, count) in &own.0 {
                shares
                    .get_mut(action as usize)
                    .into_iter()
                    .for_each(|share| *share = count / own.total());
            }
            for (distance, other) in distances.iter_mut().zip(&self.tallies) {
                let total = other.total();
                if total >= MVDM_THRESHOLD {
                    let common = other.0.iter().map(|&(action, count)| {
                        shares
                            .get(action as usize)
                            .map_or(0.0, |own| own.min(count / total))
                    });
                    *distance = 1.0 - common.sum::<f32>();
                }
            }
        }
        distances[number] = 0.0;
        distances
    }
}

#[derive(Clone, Default)]
pub struct Memory {
    pub features: Vec<Feature>,
    pub actions: Vec<u32>,
    pub all: Tally,
    /// The gain ratio of each feature, worked out when first needed.
    pub weights: OnceLock<Vec<f32>>,
}

impl Memory {
    pub fn store(&mut self, instance: &Instance, action: Action) {
        let action = action.number() as u32;
        self.features
            .resize_with(instance.features.len(), Feature::default);
        for (feature, &value) in self.features.iter_mut().zip(&instance.features) {
            let number = *feature
                .numbers
                .entry(value)
                .or_insert(feature.tallies.len() as u32);
            if number as usize == feature.tallies.len() {
                feature.tallies.push(Tally::default());
            }
            feature
                .tallies
                .get_mut(number as usize)
                .into_iter()
                .for_each(|tally| tally.add(action));
            feature.column.push(number);
        }
        self.actions.push(action);
        self.all.add(action);
        self.weights.take();
    }

    pub fn scores(&self, instance: &Instance, actions: &[Action]) -> Vec<f32> {
        let weights = self.weights.get_or_init(|| {
            self.features
                .iter()
                .map(|feature| feature.gain_ratio(&self.all))
                .collect()
        });
        let mut by_action = vec![
            0.0;
            self.all
                .0
                .iter()
                .map(|entry| entry.0 as usize + 1)
                .max()
                .unwrap_or(0)
                .min(1 << 16)
        ];
        let mut distances = vec![0.0; self.actions.len()];
        for ((feature, &value), weight) in self.features.iter().zip(&instance.features).zip(weights)
        {
            let table = feature.distances(value, &mut by_action);
            for (distance, &number) in distances.iter_mut().zip(&feature.column) {
                *distance += weight * table.get(number as usize).unwrap_or(&1.0);
            }
        }
        let place = |number: u32| {
            actions
                .iter()
                .position(|action| action.number() == number as usize)
        };
        let mut nearest = [f32::MAX; NEAREST_DISTANCES];
        for (&distance, &action) in distances.iter().zip(&self.actions) {
            if distance < nearest[NEAREST_DISTANCES - 1]
                && !nearest.contains(&distance)
                && place(action).is_some()
            {
                nearest[NEAREST_DISTANCES - 1] = distance;
                nearest.sort_by(f32::total_cmp);
            }
        }
        let mut votes = vec![1e-4; actions.len()];
        for (distance, &action) in distances
            .iter()
            .zip(&self.actions)
            .filter(|near| *near.0 <= nearest[NEAREST_DISTANCES - 1])
        {
            place(action)
                .into_iter()
                .for_each(|at| votes[at] += 1.0 / (distance + 1e-3));
        }
        votes.into_iter().map(f32::ln).collect()
    }
}
