//! A softmax over named classes that share weights: `nmod:poss` also scores as `nmod`, and a bundle
//! of features as each of its members. So a rare class learns from its relatives.

use std::collections::BTreeMap;

use super::linear::Linear;

/// A column with a smaller gradient is skipped, which keeps the weights sparse.
const NEGLIGIBLE_FOR_COLUMN: f32 = 0.04;
/// Many classes may share a column, so each counts from a much smaller error.
const NEGLIGIBLE_FOR_CLASS: f32 = NEGLIGIBLE_FOR_COLUMN / 20.0;

#[derive(Clone, Default)]
pub struct Classifier {
    /// The columns whose scores each class adds up.
    pub classes: Vec<Vec<u32>>,
    pub columns: BTreeMap<String, u32>,
    pub weights: Linear,
}

impl Classifier {
    /// Adds the next class, given the names of its columns.
    pub fn add_class<'a>(&mut self, names: impl IntoIterator<Item = &'a str>) {
        let mut columns = Vec::new();
        for name in names {
            let next = self.columns.len() as u32;
            columns.push(*self.columns.entry(name.to_owned()).or_insert(next));
        }
        self.classes.push(columns);
    }

    fn columns_of(&self, class: usize) -> &[u32] {
        self.classes.get(class).map_or(&[], Vec::as_slice)
    }

    /// The score of each column.
    pub fn totals(&self, features: &[u32]) -> Vec<f32> {
        let mut totals = vec![0.0; self.columns.len()];
        self.weights.add_scores(features, &mut totals);
        totals
    }

    pub fn score(&self, class: usize, totals: &[f32]) -> f32 {
        self.columns_of(class)
            .iter()
            .map(|&column| totals.get(column as usize).copied().unwrap_or(0.0))
            .sum()
    }

    /// The raw scores of the given classes.
    pub fn scores(&self, features: &[u32], classes: impl Iterator<Item = usize>) -> Vec<f32> {
        let totals = self.totals(features);
        classes.map(|class| self.score(class, &totals)).collect()
    }

    /// Steps against the gradient, given as `(class, probability minus truth)`.
    pub fn descend(
        &mut self,
        features: &[u32],
        errors: impl Iterator<Item = (usize, f32)>,
        rate: f32,
    ) {
        let mut gradients: Vec<(u32, f32)> = Vec::new();
        for (class, error) in errors.filter(|(_, error)| error.abs() > NEGLIGIBLE_FOR_CLASS) {
            for &column in self.columns_of(class) {
                match gradients.iter_mut().find(|(known, _)| *known == column) {
                    Some((_, gradient)) => *gradient += error,
                    None => gradients.push((column, error)),
                }
            }
        }
        gradients.retain(|(_, gradient)| gradient.abs() > NEGLIGIBLE_FOR_COLUMN);
        self.weights.descend(features, &gradients, rate);
    }
}
