//! The encoder's heads on disk, alike in formats 1 and 2.

use std::collections::BTreeMap;

use ndarray::Array2;
use serde::{Deserialize, Serialize};

use super::error::{ModelError, Restored};
use crate::learn::Dense;
use crate::model::advice::Blend;
use crate::model::heads;

/// Each array starts with this byte.
const ARRAY_MARK: u8 = 1;

#[derive(Serialize, Deserialize)]
struct Vector {
    mark: u8,
    length: usize,
    values: Vec<f32>,
}

impl Vector {
    fn of(values: Vec<f32>) -> Self {
        Self {
            mark: ARRAY_MARK,
            length: values.len(),
            values,
        }
    }
}

#[derive(Serialize, Deserialize)]
struct Matrix {
    mark: u8,
    shape: (usize, usize),
    /// Row by row.
    values: Vec<f32>,
}

impl Matrix {
    fn of(live: &Dense) -> Self {
        Self {
            mark: ARRAY_MARK,
            shape: live.weights.dim(),
            values: live.weights.iter().copied().collect(),
        }
    }

    fn restore(self) -> Restored<Dense> {
        Array2::from_shape_vec(self.shape, self.values)
            .map(Dense::new)
            .map_err(|_| ModelError::Damaged)
    }
}

#[derive(Serialize, Deserialize)]
pub struct Heads {
    /// On tags, arcs and labels.
    blend: [f32; 3],
    mean: Vector,
    spread: Vector,
    columns: [BTreeMap<String, usize>; 3],
    tagger: Matrix,
    views: Matrix,
    pairing: Matrix,
    reaches: Matrix,
    labeller: Matrix,
}

impl Heads {
    pub fn of(live: &heads::Heads) -> Self {
        Self {
            blend: [live.blend.tags, live.blend.arcs, live.blend.labels],
            mean: Vector::of(live.mean.to_vec()),
            spread: Vector::of(live.spread.to_vec()),
            columns: live.columns.clone(),
            tagger: Matrix::of(&live.tagger),
            views: Matrix::of(&live.views),
            pairing: Matrix::of(&live.pairing),
            reaches: Matrix::of(&live.reaches),
            labeller: Matrix::of(&live.labeller),
        }
    }

    pub fn restore(self) -> Restored<heads::Heads> {
        let [tags, arcs, labels] = self.blend;
        let heads = heads::Heads {
            blend: Blend {
                tags,
                feats: tags * heads::FEATS_BESIDE_TAGS,
                arcs,
                labels,
            },
            centres_sentences: false,
            mean: self.mean.values.into(),
            spread: self.spread.values.into(),
            columns: self.columns,
            tagger: self.tagger.restore()?,
            views: self.views.restore()?,
            pairing: self.pairing.restore()?,
            reaches: self.reaches.restore()?,
            labeller: self.labeller.restore()?,
        };
        if heads.is_sound() {
            Ok(heads)
        } else {
            Err(ModelError::Damaged)
        }
    }
}
