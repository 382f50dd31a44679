//! What turns words into vectors.

use std::sync::Arc;

use anyhow::Result;
use ndarray::Array2;

use crate::treebank::Sentence;

/// One row for each word.
pub type Vectors = Arc<Array2<f32>>;

pub trait Backend: Send + Sync {
    fn encode(&self, sentences: &[&Sentence]) -> Result<Vec<Array2<f32>>>;
}
