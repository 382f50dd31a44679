//! A sparse matrix of weights, by feature and column. Most features only ever matter to a few columns, so it takes
//! any number of columns at little cost.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::adagrad;

#[derive(Clone, Copy, Default, Serialize, Deserialize)]
struct Entry {
    column: u32,
    weight: f32,
    history: f32,
}

#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(into = "Stored", try_from = "Stored")]
pub struct Linear {
    /// The start and length of each feature's entries. A row has room up to the next power of two.
    rows: FxHashMap<u32, (u32, u32)>,
    entries: Vec<Entry>,
}

impl Linear {
    /// Adds each feature's weights to `scores`, by column.
    pub fn add_scores(&self, features: &[u32], scores: &mut [f32]) {
        for &(start, length) in features.iter().filter_map(|feature| self.rows.get(feature)) {
            for entry in &self.entries[start as usize..][..length as usize] {
                if let Some(score) = scores.get_mut(entry.column as usize) {
                    *score += entry.weight;
                }
            }
        }
    }

    /// One AdaGrad step on the given `(column, gradient)` pairs.
    pub fn descend(&mut self, features: &[u32], gradients: &[(u32, f32)], rate: f32) {
        if gradients.is_empty() {
            return;
        }
        for &feature in features {
            let (start, length) = self.rows.entry(feature).or_default();
            for &(column, gradient) in gradients {
                let row = *start as usize..(*start + *length) as usize;
                let place =
                    self.entries[row.clone()].iter().position(|entry| entry.column == column).unwrap_or_else(|| {
                        if row.is_empty() || row.len().is_power_of_two() {
                            *start = self.entries.len() as u32;
                            self.entries.extend_from_within(row.clone());
                            self.entries.resize(*start as usize + (2 * row.len()).max(1), Entry::default());
                        }
                        self.entries[*start as usize + row.len()].column = column;
                        *length += 1;
                        row.len()
                    });
                let entry = &mut self.entries[*start as usize + place];
                adagrad(&mut entry.weight, &mut entry.history, gradient, rate);
            }
        }
    }
}

#[derive(Serialize, Deserialize)]
struct Stored {
    /// Features in order, with the lengths of their rows.
    rows: Vec<(u32, u32)>,
    entries: Vec<Entry>,
}

impl From<Linear> for Stored {
    fn from(linear: Linear) -> Self {
        let mut rows: Vec<_> = linear.rows.into_iter().collect();
        rows.sort_unstable();
        let entries =
            rows.iter().flat_map(|&(_, (start, length))| &linear.entries[start as usize..][..length as usize]);
        Self {
            entries: entries.copied().collect(),
            rows: rows.iter().map(|&(feature, row)| (feature, row.1)).collect(),
        }
    }
}

impl TryFrom<Stored> for Linear {
    type Error = &'static str;

    fn try_from(stored: Stored) -> Result<Self, Self::Error> {
        let (mut linear, mut rest) = (Self::default(), &stored.entries[..]);
        linear.rows.reserve(stored.rows.len());
        for (feature, length) in stored.rows {
            let row = rest.split_off(..length as usize).ok_or("a row of weights is cut short")?;
            let start = linear.entries.len();
            linear.rows.insert(feature, (start as u32, length));
            linear.entries.extend(row);
            linear.entries.resize(start + row.len().next_power_of_two(), Entry::default());
        }
        Ok(linear)
    }
}
