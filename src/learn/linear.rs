//! A sparse matrix of weights, by feature and column. Most features only ever matter to a few columns, so it takes
//! any number of columns at little cost. The rows of frequent features fill up, and are then laid out densely, so that
//! adding one is a vector operation.

use rustc_hash::FxHashMap;

use super::math::adagrad;

/// A row turns dense at this length, unless that would take over `MOST_SLACK` times the room.
const DENSE_LENGTH: usize = 8;
const MOST_SLACK: usize = 12;
/// Dense rows come in blocks of this many columns, whose sums fit the registers.
const BLOCK: usize = 24;
/// Rows are looked up this many at a time, which is about the features of one decision.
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

/// What one feature says for one column.
#[derive(Clone, Copy, Default)]
pub struct Weight {
    pub column: u16,
    pub value: f32,
    /// AdaGrad's sum of squared gradients.
    pub history: f32,
}

#[derive(Clone, Default)]
pub struct Linear {
    rows: FxHashMap<u32, Row>,
    sparse: Vec<Weight>,
    dense_values: Vec<f32>,
    dense_history: Vec<f32>,
}

impl Linear {
    /// Columns from this one on have no weights.
    pub const COLUMNS: u32 = (u16::MAX as usize - BLOCK) as u32;

    /// Adds each feature's weights to `scores`, by column.
    pub fn add_scores(&self, features: &[u32], scores: &mut [f32]) {
        // Finding rows apart from reading them lets the cache misses overlap.
        for features in features.chunks(BATCH) {
            let mut dense = [Row::default(); BATCH];
            let mut sparse = [Row::default(); BATCH];
            let mut dense_count = 0;
            let mut sparse_count = 0;
            for feature in features {
                // Writing to both lists and keeping one avoids a branch that can't be predicted.
                let row = self.rows.get(feature).copied().unwrap_or_default();
                dense[dense_count] = row;
                sparse[sparse_count] = row;
                dense_count += usize::from(row.is_dense);
                sparse_count += usize::from(!row.is_dense & (row.length > 0));
            }
            self.add_dense_rows(&dense[..dense_count], scores);
            self.add_sparse_rows(&sparse[..sparse_count], scores);
        }
    }

    #[inline]
    fn add_dense_rows(&self, rows: &[Row], scores: &mut [f32]) {
        for (block, scores) in scores.chunks_mut(BLOCK).enumerate() {
            let mut sums = [0.0; BLOCK];
            for row in rows {
                let (blocks, _) = self.dense_values[row.range()].as_chunks::<BLOCK>();
                for (sum, value) in sums
                    .iter_mut()
                    .zip(blocks.get(block).unwrap_or(&[0.0; BLOCK]))
                {
                    *sum += value;
                }
            }
            for (score, sum) in scores.iter_mut().zip(sums) {
                *score += sum;
            }
        }
    }

    #[inline]
    fn add_sparse_rows(&self, rows: &[Row], scores: &mut [f32]) {
        for row in rows {
            for weight in &self.sparse[row.range()] {
                if let Some(score) = scores.get_mut(usize::from(weight.column)) {
                    *score += weight.value;
                }
            }
        }
    }

    fn list_weights(&self, row: Row, list: &mut Vec<Weight>) {
        if !row.is_dense {
            list.extend(&self.sparse[row.range()]);
            return;
        }
        for (at, column) in row.range().zip(0..) {
            let (value, history) = (self.dense_values[at], self.dense_history[at]);
            if value != 0.0 || history != 0.0 {
                list.push(Weight {
                    column,
                    value,
                    history,
                });
            }
        }
    }

    /// Visits every feature with its weights. Both come in order, so equal matrices are listed alike.
    pub fn visit_rows(&self, mut visit: impl FnMut(u32, &[Weight])) {
        let mut rows: Vec<(u32, Row)> = self
            .rows
            .iter()
            .map(|(&feature, &row)| (feature, row))
            .collect();
        rows.sort_unstable_by_key(|&(feature, _)| feature);
        let mut weights = Vec::new();
        for (feature, row) in rows {
            weights.clear();
            self.list_weights(row, &mut weights);
            weights.sort_unstable_by_key(|weight| weight.column);
            visit(feature, &weights);
        }
    }

    pub fn with_room_for(features: usize) -> Self {
        let mut linear = Self::default();
        linear.rows.reserve(features);
        linear
    }

    /// Replaces a feature's weights, whose columns must be below `COLUMNS`.
    pub fn set_row(&mut self, feature: u32, weights: &[Weight]) {
        let columns = weights
            .iter()
            .map(|weight| usize::from(weight.column) + 1)
            .max();
        let width = columns.unwrap_or(0).next_multiple_of(BLOCK);
        let row = if weights.len() < DENSE_LENGTH || width > MOST_SLACK * weights.len() {
            self.append_sparse(weights)
        } else {
            self.append_dense(weights, width)
        };
        self.rows.insert(feature, row);
    }

    fn append_sparse(&mut self, weights: &[Weight]) -> Row {
        let start = self.sparse.len();
        self.sparse.extend(weights);
        self.sparse
            .resize(start + weights.len().next_power_of_two(), Weight::default());
        Row {
            start: start as u32,
            length: weights.len() as u16,
            is_dense: false,
        }
    }

    fn append_dense(&mut self, weights: &[Weight], width: usize) -> Row {
        let start = self.dense_values.len();
        self.dense_values.resize(start + width, 0.0);
        self.dense_history.resize(start + width, 0.0);
        for weight in weights {
            let at = start + usize::from(weight.column);
            self.dense_values[at] = weight.value;
            self.dense_history[at] = weight.history;
        }
        Row {
            start: start as u32,
            length: width as u16,
            is_dense: true,
        }
    }

    /// The value and the history of a column, if the row has them.
    #[inline]
    fn find_mut(&mut self, row: Row, column: u16) -> Option<(&mut f32, &mut f32)> {
        if row.is_dense {
            let at = row.start as usize + usize::from(column);
            return (column < row.length)
                .then(|| (&mut self.dense_values[at], &mut self.dense_history[at]));
        }
        let weight = self.sparse[row.range()]
            .iter_mut()
            .find(|weight| weight.column == column)?;
        Some((&mut weight.value, &mut weight.history))
    }

    /// One AdaGrad step on the given `(column, gradient)` pairs.
    pub fn descend(&mut self, features: &[u32], gradients: &[(u32, f32)], rate: f32) {
        if gradients.is_empty() {
            return;
        }
        let mut added = Vec::new();
        for &feature in features {
            let row = self.rows.get(&feature).copied().unwrap_or_default();
            for &(column, gradient) in gradients
                .iter()
                .filter(|(column, _)| *column < Self::COLUMNS)
            {
                let column = column as u16;
                if let Some((value, history)) = self.find_mut(row, column) {
                    adagrad(value, history, gradient, rate);
                } else {
                    let mut weight = Weight {
                        column,
                        ..Weight::default()
                    };
                    adagrad(&mut weight.value, &mut weight.history, gradient, rate);
                    added.push(weight);
                }
            }
            if !added.is_empty() {
                self.grow_row(feature, row, &mut added);
                added.clear();
            }
        }
    }

    /// A row that outgrows its room moves to the end.
    fn grow_row(&mut self, feature: u32, mut row: Row, added: &mut Vec<Weight>) {
        let length = usize::from(row.length);
        if !row.is_dense && length > 0 && length + added.len() <= length.next_power_of_two() {
            self.sparse[row.range().end..][..added.len()].copy_from_slice(added);
            row.length += added.len() as u16;
            self.rows.insert(feature, row);
        } else {
            self.list_weights(row, added);
            self.set_row(feature, added);
        }
    }
}
