//! Weights on disk: exact in format 1, and rounded in format 2.
//!
//! A rounded weight is a whole number of small steps, which postcard mostly writes in one byte. Its
//! AdaGrad history only sets the size of later steps, so one byte on a logarithmic scale does for that.
//! Each kind of number has a list of its own, since like numbers side by side compress best.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::error::{ModelError, Restored};
use crate::learn::{self, Linear, Slot, Weight};

/// A decision sums about a hundred weights, so these steps leave errors of about 0.003 in its log odds.
pub const TABLE_STEP: f32 = 1.0 / 1024.0;
const MATRIX_STEP: f32 = 1.0 / 512.0;

pub trait StoredMatrix {
    fn restore(self) -> Restored<Linear>;
}

pub trait StoredTable {
    fn restore(self) -> Restored<learn::Table>;
}

/// `rows` gives each feature with the number of its weights.
fn matrix(
    rows: impl ExactSizeIterator<Item = (u32, u16)>,
    mut weights: impl Iterator<Item = Weight>,
) -> Restored<Linear> {
    let mut linear = Linear::with_room_for(rows.len());
    let mut row: Vec<Weight> = Vec::new();
    for (feature, length) in rows {
        row.clear();
        row.extend(weights.by_ref().take(length.into()));
        let is_inside = row
            .iter()
            .all(|weight| u32::from(weight.column) < Linear::COLUMNS);
        if row.len() < length.into() || !is_inside {
            return Err(ModelError::Damaged);
        }
        linear.set_row(feature, &row);
    }
    Ok(linear)
}

/// `slots` gives each slot's distance from the one before, its weights and its history.
fn table(
    bits: u32,
    slots: impl Iterator<Item = (u32, [f32; 2], [f32; 2])>,
) -> Restored<learn::Table> {
    let mut index = 0;
    let slots = slots.map(|(gap, weights, history)| {
        index += gap as usize;
        Slot {
            index,
            weights,
            history,
        }
    });
    learn::Table::of_slots(bits, slots).ok_or(ModelError::Damaged)
}

#[derive(Deserialize)]
pub struct ExactMatrix {
    /// Each feature in little-endian bytes, with the number of its weights.
    rows: Vec<([u8; 4], u16)>,
    /// A column, a value and a history.
    weights: Vec<(u16, f32, f32)>,
}

impl StoredMatrix for ExactMatrix {
    fn restore(self) -> Restored<Linear> {
        let rows = self
            .rows
            .into_iter()
            .map(|(feature, length)| (u32::from_le_bytes(feature), length));
        matrix(
            rows,
            self.weights
                .into_iter()
                .map(|(column, value, history)| Weight {
                    column,
                    value,
                    history,
                }),
        )
    }
}

#[derive(Deserialize)]
pub struct ExactTable {
    bits: u32,
    /// The distance from the slot before, the weights and the history.
    slots: Vec<(u32, [f32; 2], [f32; 2])>,
}

impl StoredTable for ExactTable {
    fn restore(self) -> Restored<learn::Table> {
        table(self.bits, self.slots.into_iter())
    }
}

fn in_steps(value: f32, step: f32) -> i32 {
    (value / step + 0.5_f32.copysign(value)) as i32
}

/// The bits of a float below its exponent and the first three of its fraction.
const DROPPED_BITS: u32 = 20;
const ONE: u32 = 1.0_f32.to_bits();

/// One plus the history, to within 6%.
fn history_code(history: f32) -> u8 {
    let above_one = (1.0 + history.max(0.0)).to_bits() - ONE;
    let nearest = (above_one + (1 << (DROPPED_BITS - 1))) >> DROPPED_BITS;
    nearest.min(u8::MAX.into()) as u8
}

fn history_of(code: u8) -> f32 {
    f32::from_bits(ONE + (u32::from(code) << DROPPED_BITS)) - 1.0
}

#[derive(Default, Serialize, Deserialize)]
pub struct RoundedMatrix {
    step: f32,
    /// By row: the feature's distance from the one before, and the number of its weights.
    gaps: Vec<u32>,
    lengths: Vec<u16>,
    /// By weight.
    columns: Vec<u16>,
    steps: Vec<i32>,
    history: Vec<u8>,
}

impl RoundedMatrix {
    pub fn of(linear: &Linear) -> Self {
        let mut stored = Self {
            step: MATRIX_STEP,
            ..Self::default()
        };
        let mut previous = 0;
        linear.visit_rows(|feature, row| {
            let mut length = 0;
            for weight in row {
                let steps = in_steps(weight.value, MATRIX_STEP);
                if steps != 0 {
                    stored.columns.push(weight.column);
                    stored.steps.push(steps);
                    stored.history.push(history_code(weight.history));
                    length += 1;
                }
            }
            if length > 0 {
                stored.gaps.push(feature - previous);
                stored.lengths.push(length);
                previous = feature;
            }
        });
        stored
    }
}

impl StoredMatrix for RoundedMatrix {
    fn restore(self) -> Restored<Linear> {
        let mut feature = 0_u32;
        let features = self.gaps.into_iter().map(|gap| {
            feature = feature.wrapping_add(gap);
            feature
        });
        let numbers = self.columns.into_iter().zip(self.steps).zip(self.history);
        let weights = numbers.map(|((column, steps), code)| Weight {
            column,
            value: steps as f32 * self.step,
            history: history_of(code),
        });
        matrix(features.zip(self.lengths), weights)
    }
}

#[derive(Default, Serialize, Deserialize)]
pub struct RoundedTable {
    bits: u32,
    /// For each of a slot's two weights.
    step: [f32; 2],
    /// Each slot's distance from the one before.
    gaps: Vec<u32>,
    steps: Vec<[i32; 2]>,
    history: Vec<[u8; 2]>,
}

impl RoundedTable {
    pub fn of(table: &learn::Table, step: [f32; 2]) -> Self {
        let mut stored = Self {
            bits: table.bits(),
            step,
            ..Self::default()
        };
        let mut previous = 0;
        for slot in table.used_slots() {
            let steps = [0, 1].map(|which| in_steps(slot.weights[which], step[which]));
            if steps != [0, 0] {
                stored.gaps.push((slot.index - previous) as u32);
                stored.steps.push(steps);
                stored.history.push(slot.history.map(history_code));
                previous = slot.index;
            }
        }
        stored
    }
}

impl StoredTable for RoundedTable {
    fn restore(self) -> Restored<learn::Table> {
        let numbers = self.gaps.into_iter().zip(self.steps).zip(self.history);
        let slots = numbers.map(|((gap, steps), codes)| {
            let weights = [0, 1].map(|which| steps[which] as f32 * self.step[which]);
            (gap, weights, codes.map(history_of))
        });
        table(self.bits, slots)
    }
}

#[derive(Serialize, Deserialize)]
pub struct Classifier<Matrix> {
    classes: Vec<Vec<u32>>,
    columns: BTreeMap<String, u32>,
    weights: Matrix,
}

impl Classifier<RoundedMatrix> {
    pub fn of(live: &learn::Classifier) -> Self {
        Self {
            classes: live.classes.clone(),
            columns: live.columns.clone(),
            weights: RoundedMatrix::of(&live.weights),
        }
    }
}

impl<Matrix: StoredMatrix> Classifier<Matrix> {
    pub fn restore(self) -> Restored<learn::Classifier> {
        Ok(learn::Classifier {
            classes: self.classes,
            columns: self.columns,
            weights: self.weights.restore()?,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_history_comes_back_close_and_then_stays() {
        for history in (0..70).map(|power| 1.3_f32.powi(power) - 1.0) {
            let again = history_of(history_code(history));
            assert!(
                ((1.0 + again) / (1.0 + history) - 1.0).abs() < 0.0626,
                "{history}"
            );
            assert_eq!(history_code(again), history_code(history));
        }
    }
}
