//! The probability of each arc over all trees, projective or not, in O(n³) (Koo et al. 2007).
//!
//! By the Matrix-Tree theorem, the total weight of all trees is the determinant of the graph's Laplacian. The
//! marginals are derivatives of its logarithm, and so are read off the inverse.

use super::square::{Square, arcs};
use crate::learn::{exp, largest};

/// No weight falls below this share of a word's best, which keeps the Laplacian invertible.
const FLOOR: f32 = -22.0;

#[expect(
    clippy::manual_clamp,
    reason = "clamp would pass on a NaN from a damaged model"
)]
pub fn marginals(scores: &Square, single_root: bool) -> Square {
    let size = scores.size();
    let mut weights = Square::filled(size, 0.0);
    // Word `w` has row and column `w - 1`. This is the transpose of the paper's matrix.
    let mut laplacian = Square::filled(size - 1, 0.0);
    for dependent in 1..size {
        let best = largest(&scores[dependent][..dependent])
            .max(largest(&scores[dependent][dependent + 1..]));
        for (weight, score) in weights[dependent].iter_mut().zip(&scores[dependent]) {
            *weight = f64::from(exp((score - best).max(FLOOR)));
        }
        weights[dependent][dependent] = 0.0;
        let (row, weights) = (&mut laplacian[dependent - 1], &weights[dependent]);
        row.iter_mut()
            .zip(&weights[1..])
            .for_each(|(cell, weight)| *cell = -weight);
        row[dependent - 1] = weights[usize::from(single_root)..].iter().sum();
        if single_root {
            row[0] = weights[0];
        }
    }
    invert(&mut laplacian);
    let slope = |head: usize, dependent: usize| {
        if single_root && head == 1 {
            0.0
        } else {
            laplacian[head - 1][dependent - 1]
        }
    };
    let mut marginals = Square::filled(size, 0.0);
    for (dependent, head) in arcs(size) {
        let slope = match head {
            0 if single_root => laplacian[0][dependent - 1],
            0 => slope(dependent, dependent),
            _ => slope(dependent, dependent) - slope(head, dependent),
        };
        marginals[dependent][head] = ((weights[dependent][head] * slope) as f32)
            .max(0.0)
            .min(1.0);
    }
    marginals
}

/// Gauss-Jordan elimination in place, with partial pivoting.
fn invert(matrix: &mut Square<f64>) {
    let size = matrix.size();
    let (mut swaps, mut pivot_row) = (Vec::with_capacity(size), vec![0.0; size]);
    for column in 0..size {
        let pivot = (column..size)
            .max_by(|&a, &b| matrix[a][column].abs().total_cmp(&matrix[b][column].abs()))
            .unwrap_or(column);
        swaps.push(pivot);
        pivot_row.copy_from_slice(&matrix[pivot]);
        matrix
            .cells
            .copy_within(column * size..(column + 1) * size, pivot * size);
        let scale = 1.0 / std::mem::replace(&mut pivot_row[column], 1.0);
        pivot_row.iter_mut().for_each(|cell| *cell *= scale);
        for row in (0..size).filter(|&row| row != column) {
            let factor = std::mem::take(&mut matrix[row][column]);
            matrix[row]
                .iter_mut()
                .zip(&pivot_row)
                .for_each(|(cell, pivot)| *cell -= factor * pivot);
        }
        matrix[column].copy_from_slice(&pivot_row);
    }
    for (column, &pivot) in swaps
        .iter()
        .enumerate()
        .rev()
        .filter(|swap| swap.0 != *swap.1)
    {
        (0..size).for_each(|row| matrix[row].swap(column, pivot));
    }
}
