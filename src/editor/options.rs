//! What an editor is opened with, beside its files.

use std::path::PathBuf;

use super::trainer::Waker;
use crate::model::Model;
use crate::store::Settings;
use crate::treebank::{Field, Sentence};

#[derive(Default)]
pub struct Options {
    pub settings: Settings,
    /// The model that all training starts from. Without one there are no proposals.
    pub start: Option<Model>,
    /// Trees from other files to learn from.
    pub extra: Vec<Sentence>,
    /// A second annotation of the same text.
    pub compare: Option<Vec<Sentence>>,
    /// The columns in which it may differ unremarked.
    pub ignored: Vec<Field>,
    pub cache: Option<PathBuf>,
    /// Called when background work has finished. Without it, training runs at once and in the foreground.
    pub waker: Option<Waker>,
}
