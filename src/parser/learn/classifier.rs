//! A softmax over named classes that share weights: `nmod:poss` also scores as `nmod`, and a bundle of features
//! as each of its members. So a rare class learns from its relatives.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::Linear;

/// Smaller gradients are skipped, which keeps the weights sparse.
const NEGLIGIBLE: f32 = 0.04;

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Classifier {
    /// The columns whose scores each class adds up.
    classes: Vec<Vec<u32>>,
    columns: BTreeMap<String, u32>,
    weights: Linear,
}

impl Classifier {
    pub fn class_count(&self) -> usize {
        self.classes.len()
    }

    /// Adds the next class, given the names of its columns.
    pub fn add_class<'a>(&mut self, columns: impl IntoIterator<Item = &'a str>) {
        let intern = |name: &str| {
            let next = self.columns.len() as u32;
            *self.columns.entry(name.to_owned()).or_insert(next)
        };
        let columns = columns.into_iter().map(intern).collect();
        self.classes.push(columns);
    }

    /// The raw scores of the given classes.
    pub fn scores(&self, features: &[u32], classes: impl Iterator<Item = usize>) -> Vec<f32> {
        let mut totals = vec![0.0; self.columns.len()];
        self.weights.add_scores(features, &mut totals);
        let total = |&column: &u32| totals.get(column as usize).copied().unwrap_or(0.0);
        classes
            .map(|class| {
                self.classes
                    .get(class)
                    .map_or(0.0, |columns| columns.iter().map(total).sum())
            })
            .collect()
    }

    /// Steps against the gradient, given as `(class, probability minus truth)`.
    pub fn descend(
        &mut self,
        features: &[u32],
        errors: impl Iterator<Item = (usize, f32)>,
        rate: f32,
    ) {
        let mut gradients: Vec<(u32, f32)> = Vec::new();
        for (class, error) in errors.filter(|error| error.1.abs() > NEGLIGIBLE / 20.0) {
            for &column in self.classes.get(class).into_iter().flatten() {
                match gradients.iter_mut().find(|gradient| gradient.0 == column) {
                    Some(gradient) => gradient.1 += error,
                    None => gradients.push((column, error)),
                }
            }
        }
        gradients.retain(|gradient| gradient.1.abs() > NEGLIGIBLE);
        self.weights.descend(features, &gradients, rate);
    }
}
