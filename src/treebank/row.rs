//! How the rows of a sentence are named.

use std::fmt;

/// A word (`empty` is 0), the root, or the empty node `word.empty`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct NodeId {
    pub word: usize,
    pub empty: usize,
}

impl NodeId {
    pub const ROOT: Self = Self::word(0);

    pub const fn word(word: usize) -> Self {
        Self { word, empty: 0 }
    }

    pub fn parse(text: &str) -> Option<Self> {
        let (word, empty) = text.split_once('.').unwrap_or((text, "0"));
        Some(Self {
            word: word.parse().ok()?,
            empty: empty.parse().ok()?,
        })
    }

    pub fn row(self) -> Row {
        if self.empty == 0 {
            Row::Word(self.word)
        } else {
            Row::Empty(self)
        }
    }
}

impl fmt::Display for NodeId {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self.empty {
            0 => write!(formatter, "{}", self.word),
            empty => write!(formatter, "{}.{empty}", self.word),
        }
    }
}

/// A row, as the first column of a file gives it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Row {
    Word(usize),
    Multiword(usize, usize),
    Empty(NodeId),
}

impl fmt::Display for Row {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Word(number) => number.fmt(formatter),
            Self::Multiword(first, last) => write!(formatter, "{first}-{last}"),
            Self::Empty(id) => id.fmt(formatter),
        }
    }
}

impl Row {
    /// The word that this row is, starts with or follows.
    pub fn word(self) -> usize {
        match self {
            Self::Word(number) | Self::Multiword(number, _) => number,
            Self::Empty(id) => id.word.max(1),
        }
    }
}
