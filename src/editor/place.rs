//! Where in the treebank something is, and how far the work on a sentence has come.

use crate::store::{Entry, Shape};

#[derive(Clone, Copy, Debug, PartialEq, PartialOrd, Eq, Ord)]
pub struct Place {
    /// Counted from 0.
    pub sentence: usize,
    /// Counted from 1. In a sentence that can't be read, it counts lines.
    pub word: usize,
}

/// The other sentences, going round from one of `count`.
pub fn round_from(from: usize, count: usize, forward: bool) -> impl Iterator<Item = usize> {
    (1..count).map(move |step| (from + if forward { step } else { count - step }) % count)
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum State {
    Todo,
    Unchecked,
    Checked,
    Broken,
    Conflict,
}

impl State {
    pub fn name(self) -> &'static str {
        match self {
            Self::Todo => "to do",
            Self::Unchecked => "unchecked",
            Self::Checked => "checked",
            Self::Broken => "broken",
            Self::Conflict => "conflict",
        }
    }

    pub fn of(entry: &Entry) -> Self {
        match entry.shape {
            _ if entry.conflict.is_some() => Self::Conflict,
            Shape::Tree if entry.checked.is_some() => Self::Checked,
            Shape::Tree => Self::Unchecked,
            Shape::Partial => Self::Todo,
            Shape::Broken => Self::Broken,
        }
    }
}
