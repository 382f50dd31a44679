//! A sparse matrix of weights, by feature and column. Most features only ever matter to a few columns, so it takes
//! any number of columns at little cost. The rows of frequent features fill up, and are then laid out densely, so that
//! adding one is a vector operation.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::adagrad;

/// A row turns dense at this length, unless that would take over `MOST_SLACK` times the room.
const DENSE_LENGTH: usize = 8;
const MOST_SLACK: usize = 12;
/// Dense rows come in blocks of this many columns, whose sums fit the registers.
const BLOCK: usize = 24;
const BATCH: usize = 96;

/// A sparse row has room up to the next power of two. In a dense one, a weight's place is its column.
#[derive(Clone, Copy, Default)]
struct Row {
    start: u32,
    length: u16,
    is_dense: bool,
}

impl Row {
    fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.start as usize + usize::from(self.length)
    }
}

/// A column, its weight and its AdaGrad history.
type Entry = (u16, f32, f32);

#[derive(Clone, Default, Deserialize)]
#[serde(try_from = "Stored")]
pub struct Linear {
    rows: FxHashMap<u32, Row>,
    sparse: Vec<Entry>,
    dense_weights: Vec<f32>,
    dense_history: Vec<f32>,
}

impl Linear {
    /// Columns from this one on have no weights.
    const COLUMNS: u32 = (u16::MAX as usize - BLOCK) as u32;

    /// Adds each feature's weights to `scores`, by column.
    pub fn add_scores(&self, features: &[u32], scores: &mut [f32]) {
        // Finding rows apart from reading them lets the cache misses overlap, and sorting them by kind saves branches.
        for features in features.chunks(BATCH) {
            let (mut dense, mut sparse) =
                (([Row::default(); BATCH], 0), ([Row::default(); BATCH], 0));
            for feature in features {
                let row = self.rows.get(feature).copied().unwrap_or_default();
                (dense.0[dense.1], sparse.0[sparse.1]) = (row, row);
                dense.1 += usize::from(row.is_dense);
                sparse.1 += usize::from(!row.is_dense & (row.length > 0));
            }
            for (block, scores) in scores.chunks_mut(BLOCK).enumerate() {
                let mut sums = [0.0; BLOCK];
                for row in &dense.0[..dense.1] {
                    let weights = self.dense_weights[row.range()]
                        .as_chunks::<BLOCK>()
                        .0
                        .get(block);
                    sums.iter_mut()
                        .zip(weights.unwrap_or(&[0.0; BLOCK]))
                        .for_each(|(sum, weight)| *sum += weight);
                }
                scores
                    .iter_mut()
                    .zip(sums)
                    .for_each(|(score, sum)| *score += sum);
            }
            for &(column, weight, _) in sparse.0[..sparse.1]
                .iter()
                .flat_map(|row| &self.sparse[row.range()])
            {
                if let Some(score) = scores.get_mut(usize::from(column)) {
                    *score += weight;
                }
            }
        }
    }

    fn list_entries(&self, row: Row, list: &mut Vec<Entry>) {
        if !row.is_dense {
            return list.extend(&self.sparse[row.range()]);
        }
        let all = row
            .range()
            .zip(0..)
            .map(|(at, column)| (column, self.dense_weights[at], self.dense_history[at]));
        list.extend(all.filter(|entry| entry.2 != 0.0));
    }

    fn append_row(&mut self, entries: &[Entry]) -> Row {
        let width = entries
            .iter()
            .map(|entry| usize::from(entry.0) + 1)
            .max()
            .unwrap_or(0)
            .next_multiple_of(BLOCK);
        if entries.len() < DENSE_LENGTH || width > MOST_SLACK * entries.len() {
            let start = self.sparse.len();
            self.sparse.extend(entries);
            self.sparse
                .resize(start + entries.len().next_power_of_two(), Entry::default());
            return Row {
                start: start as u32,
                length: entries.len() as u16,
                is_dense: false,
            };
        }
        let start = self.dense_weights.len();
        self.dense_weights.resize(start + width, 0.0);
        self.dense_history.resize(start + width, 0.0);
        for &(column, weight, history) in entries {
            (
                self.dense_weights[start + usize::from(column)],
                self.dense_history[start + usize::from(column)],
            ) = (weight, history);
        }
        Row {
            start: start as u32,
            length: width as u16,
            is_dense: true,
        }
    }

    /// One AdaGrad step on the given `(column, gradient)` pairs.
    pub fn descend(&mut self, features: &[u32], gradients: &[(u32, f32)], rate: f32) {
        let mut added = Vec::new();
        for &feature in features.iter().filter(|_| !gradients.is_empty()) {
            let mut row = self.rows.get(&feature).copied().unwrap_or_default();
            for &(column, gradient) in gradients
                .iter()
                .filter(|gradient| gradient.0 < Self::COLUMNS)
            {
                if row.is_dense && column < row.length.into() {
                    let at = (row.start + column) as usize;
                    adagrad(
                        &mut self.dense_weights[at],
                        &mut self.dense_history[at],
                        gradient,
                        rate,
                    );
                    continue;
                }
                let mut new = (column as u16, 0.0, 0.0);
                let known = if row.is_dense {
                    None
                } else {
                    self.sparse[row.range()]
                        .iter_mut()
                        .find(|entry| entry.0 == new.0)
                };
                let is_new = known.is_none();
                let entry = known.unwrap_or(&mut new);
                adagrad(&mut entry.1, &mut entry.2, gradient, rate);
                added.extend(is_new.then_some(new));
            }
            if added.is_empty() {
                continue;
            }
            let length = usize::from(row.length);
            if !row.is_dense && length > 0 && length + added.len() <= length.next_power_of_two() {
                self.sparse[row.range().end..][..added.len()].copy_from_slice(&added);
                row.length += added.len() as u16;
            } else {
                self.list_entries(row, &mut added);
                row = self.append_row(&added);
            }
            self.rows.insert(feature, row);
            added.clear();
        }
    }
}

#[derive(Serialize, Deserialize)]
struct Stored {
    /// Features in order, with the lengths of their rows.
    rows: Vec<([u8; 4], u16)>,
    entries: Vec<Entry>,
}

impl Serialize for Linear {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Stored::from(self).serialize(serializer)
    }
}

impl From<&Linear> for Stored {
    fn from(linear: &Linear) -> Self {
        let mut rows: Vec<_> = linear
            .rows
            .iter()
            .map(|(&feature, &row)| (feature, row))
            .collect();
        rows.sort_unstable_by_key(|row| row.0);
        let mut stored = Self {
            rows: Vec::with_capacity(rows.len()),
            entries: Vec::new(),
        };
        for (feature, row) in rows {
            let start = stored.entries.len();
            linear.list_entries(row, &mut stored.entries);
            stored.entries[start..].sort_unstable_by_key(|entry| entry.0);
            stored
                .rows
                .push((feature.to_le_bytes(), (stored.entries.len() - start) as u16));
        }
        stored
    }
}

impl TryFrom<Stored> for Linear {
    type Error = &'static str;

    fn try_from(stored: Stored) -> Result<Self, Self::Error> {
        if stored
            .entries
            .iter()
            .any(|entry| u32::from(entry.0) >= Self::COLUMNS)
        {
            return Err("a weight outside its matrix");
        }
        let (mut linear, mut rest) = (Self::default(), &stored.entries[..]);
        linear.rows.reserve(stored.rows.len());
        for (feature, length) in stored.rows {
            let row = linear.append_row(
                rest.split_off(..length.into())
                    .ok_or("a row of weights is cut short")?,
            );
            linear.rows.insert(u32::from_le_bytes(feature), row);
        }
        Ok(linear)
    }
}
