//! A mistake in a query or a rule, with its place.

use crate::treebank::Text;

#[derive(Debug, thiserror::Error)]
#[error("{message}")]
pub struct QueryError {
    /// The byte at which the mistake starts.
    pub at: usize,
    pub message: String,
}

pub type Parsed<T> = Result<T, QueryError>;

pub fn mistake<T>(at: usize, message: impl Into<String>) -> Parsed<T> {
    Err(QueryError {
        at,
        message: message.into(),
    })
}

impl QueryError {
    /// The number of its line in `text`, that line, and the part of the line before it.
    pub fn place(&self, text: &str) -> (usize, Text, Text) {
        let before = &text[..text.floor_char_boundary(self.at)];
        let start = before.rfind('\n').map_or(0, |end| end + 1);
        let spaced = |part: &str| part.replace('\t', " ").into();
        (
            1 + before.matches('\n').count(),
            spaced(text[start..].lines().next().unwrap_or("")),
            spaced(&before[start..]),
        )
    }
}
