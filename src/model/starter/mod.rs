//! A model of other languages as one more opinion, whose weight is learned from the treebank's own trees.

mod advisers;
mod trust;

use std::sync::{Arc, OnceLock};

pub use advisers::{ListedAnalyses, ListedReadings};
pub use trust::{Trial, Trust};

use crate::parser::{Recipe, TreeParser};
use crate::tagger::Tagger;

/// It never learns again. Its encoder's heads, if it had any, become the treebank's own.
pub struct Starter {
    pub recipe: Recipe,
    pub tagger: Tagger,
    pub parser: TreeParser,
    pub languages: usize,
    /// As a model file has it, since it is stored again after every training.
    pub stored: OnceLock<Vec<u8>>,
}

#[derive(Clone)]
pub struct Borrowed {
    pub starter: Arc<Starter>,
    pub trust: Trust,
}
