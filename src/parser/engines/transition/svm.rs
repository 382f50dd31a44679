//! A multiclass support vector machine with the kernel (0.2 x·y)², as in Nivre et al. (2006).
//!
//! The dual problem of Crammer and Singer (2001) is solved one instance at a time, by sequential minimal optimisation
//! as in LaRank (Bordes et al. 2007). The cost grows with the square of the data, which is therefore split by the tag
//! of the next word. Rare tags share one machine until they have enough instances of their own.

use std::collections::BTreeMap;

use super::configuration::Action;
use super::feature_model::Instance;
use crate::learn::conjoin;

const GAMMA: f32 = 0.2;
const PENALTY: f32 = 0.5;
const ENOUGH_INSTANCES: u32 = 200;
/// Turns margins into rough log odds.
const SHARPNESS: f32 = 3.0;

#[derive(Clone, Default)]
pub struct Machine {
    /// For each support vector, its coefficient for each action.
    pub coefficients: Vec<Vec<(usize, f32)>>,
    /// The support vectors that have each feature.
    pub postings: BTreeMap<u32, Vec<u32>>,
    /// Finds a support vector again when its instance comes back.
    pub places: BTreeMap<u32, usize>,
    pub steps: u32,
}

fn kernel(shared_features: usize) -> f32 {
    (GAMMA * shared_features as f32).powi(2)
}

impl Machine {
    fn scores(&self, features: &[u32], actions: &[Action]) -> Vec<f32> {
        let mut shared = vec![0u32; self.coefficients.len()];
        for &vector in features
            .iter()
            .filter_map(|feature| self.postings.get(feature))
            .flatten()
        {
            if let Some(count) = shared.get_mut(vector as usize) {
                *count += 1;
            }
        }
        let mut totals = vec![
            0.0;
            actions
                .iter()
                .map(|action| action.number() + 1)
                .max()
                .unwrap_or(0)
        ];
        for (coefficients, shared) in self.coefficients.iter().zip(shared) {
            for &(action, coefficient) in coefficients {
                if let Some(total) = totals.get_mut(action) {
                    *total += coefficient * kernel(shared as usize);
                }
            }
        }
        actions
            .iter()
            .map(|action| totals[action.number()])
            .collect()
    }

    fn learn(&mut self, features: &[u32], legal: &[Action], right: Action) {
        self.steps = self.steps.saturating_add(1);
        let key = conjoin(right.number() as u32, features);
        let place = self
            .places
            .get(&key)
            .copied()
            .filter(|&place| place < self.coefficients.len());
        let stored = place.map_or(&[][..], |place| &self.coefficients[place]);
        let mut own: Vec<f32> = legal
            .iter()
            .map(|action| {
                stored
                    .iter()
                    .find(|c| c.0 == action.number())
                    .map_or(0.0, |c| c.1)
            })
            .collect();
        let mut gradients: Vec<f32> = self
            .scores(features, legal)
            .iter()
            .zip(legal)
            .map(|(score, &a)| f32::from(a == right) - score)
            .collect();
        let (self_kernel, ceiling) = (kernel(features.len()), |at: usize| {
            PENALTY * f32::from(legal[at] == right)
        });
        for _ in 0..8 {
            let by_gradient = |a: &usize, b: &usize| gradients[*a].total_cmp(&gradients[*b]);
            let up = (0..legal.len())
                .filter(|&at| own[at] < ceiling(at))
                .max_by(by_gradient);
            let Some((up, down)) = up.zip((0..legal.len()).min_by(by_gradient)) else {
                break;
            };
            if gradients[up] - gradients[down] < 0.05 {
                break;
            }
            let step = ((gradients[up] - gradients[down]) / (2.0 * self_kernel))
                .min(ceiling(up) - own[up]);
            for (at, change) in [(up, step), (down, -step)] {
                own[at] += change;
                gradients[at] -= change * self_kernel;
            }
        }
        let own: Vec<_> = legal
            .iter()
            .map(|action| action.number())
            .zip(own)
            .filter(|entry| entry.1 != 0.0)
            .collect();
        match place {
            Some(place) => self.coefficients[place] = own,
            None if own.is_empty() => {}
            None => {
                features.iter().for_each(|&feature| {
                    self.postings
                        .entry(feature)
                        .or_default()
                        .push(self.coefficients.len() as u32)
                });
                self.places.insert(key, self.coefficients.len());
                self.coefficients.push(own);
            }
        }
    }
}

#[derive(Clone, Default)]
pub struct Svm {
    pub by_tag: BTreeMap<u32, Machine>,
    pub pooled: Machine,
}

impl Svm {
    pub fn scores(&self, instance: &Instance, actions: &[Action]) -> Vec<f32> {
        let own = self
            .by_tag
            .get(&instance.next_tag)
            .filter(|machine| machine.steps >= ENOUGH_INSTANCES);
        own.unwrap_or(&self.pooled)
            .scores(&instance.features, actions)
            .into_iter()
            .map(|score| SHARPNESS * score)
            .collect()
    }

    pub fn learn(&mut self, instance: &Instance, legal: &[Action], right: Action) {
        let machine = self.by_tag.entry(instance.next_tag).or_default();
        if machine.steps < ENOUGH_INSTANCES {
            self.pooled.learn(&instance.features, legal, right);
        }
        machine.learn(&instance.features, legal, right);
    }
}
