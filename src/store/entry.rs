//! One sentence of an open file, and the one kind of change that is ever made to a file.

use std::sync::Arc;

use super::stamp::Stamp;
use crate::conll::Broken;
use crate::treebank::{ColumnSet, Excerpt, Sentence};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Shape {
    /// Some heads or labels are missing.
    Partial,
    Tree,
    /// Unreadable, or with heads that form no tree.
    #[default]
    Broken,
}

impl Shape {
    pub fn of(sentence: Result<&Sentence, &Broken>) -> Self {
        match sentence {
            Ok(sentence) if !sentence.is_annotated() => Self::Partial,
            Ok(sentence) if sentence.tree().is_rooted() => Self::Tree,
            _ => Self::Broken,
        }
    }
}

/// An outside change that contradicts an edit made here.
#[derive(Clone, Debug, PartialEq)]
pub enum Conflict {
    /// The block as it is if the other side wins.
    Differs(Excerpt),
    DeletedThere,
    DeletedHere,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Entry {
    pub block: Excerpt,
    pub shape: Shape,
    pub checked: Option<Arc<Stamp>>,
    pub flag: Option<Arc<Stamp>>,
    /// For each word, the columns that the annotator set. Empty if there are none.
    pub pins: Vec<ColumnSet>,
    pub conflict: Option<Conflict>,
}

impl Entry {
    /// Whether saving either would write the same.
    pub fn saves_like(&self, other: &Self) -> bool {
        self.block == other.block
            && self.checked == other.checked
            && self.flag == other.flag
            && self.conflict == other.conflict
    }

    pub fn pins_of(&self, number: usize) -> ColumnSet {
        self.pins.get(number - 1).copied().unwrap_or_default()
    }
}

/// Replaces a run of entries.
#[derive(Clone, Debug)]
pub struct Splice {
    pub at: usize,
    pub before: Vec<Entry>,
    pub after: Vec<Entry>,
}

impl Splice {
    pub fn inverse(&self) -> Self {
        Self {
            at: self.at,
            before: self.after.clone(),
            after: self.before.clone(),
        }
    }

    /// Does nothing, and says so, if the run lies outside the entries.
    pub fn apply(&self, entries: &mut Vec<Entry>) -> bool {
        let end = self
            .at
            .checked_add(self.before.len())
            .filter(|&end| end <= entries.len());
        end.map(|end| drop(entries.splice(self.at..end, self.after.iter().cloned())))
            .is_some()
    }
}
