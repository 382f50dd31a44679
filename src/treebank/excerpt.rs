//! Pieces of a file's text, shared instead of copied.

use std::ops::{Deref, Range};
use std::sync::Arc;

/// A slice of a shared text. Cloning it costs the same whatever its length.
#[derive(Clone, Default)]

pub struct Excerpt {
    whole: Arc<String>,
    range: Range<usize>,
}

impl Excerpt {
    pub fn slice(&self, range: Range<usize>) -> Self {
        Self {
            whole: self.whole.clone(),
            range: self.range.start + range.start..self.range.start + range.end,
        }
    }
}

impl Deref for Excerpt {
    type Target = str;

    fn deref(&self) -> &str {
        &self.whole[self.range.clone()]
    }
}

impl From<String> for Excerpt {
    fn from(text: String) -> Self {
        Self {
            range: 0..text.len(),
            whole: Arc::new(text),
        }
    }
}

impl PartialEq for Excerpt {
    fn eq(&self, other: &Self) -> bool {
        (Arc::ptr_eq(&self.whole, &other.whole) && self.range == other.range) || **self == **other
    }
}

impl std::fmt::Debug for Excerpt {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.deref().fmt(formatter)
    }
}

/// How something was spelled in its file. It lets the writer keep that spelling, and is no part of the annotation,
/// so any two sources are equal.
#[derive(Clone, Debug, Default)]
pub struct Source<T = Option<Excerpt>>(pub T);

impl<T> PartialEq for Source<T> {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}
