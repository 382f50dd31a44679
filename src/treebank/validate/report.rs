//! What the rules find.

use crate::treebank::row::Row;

#[derive(Clone, Debug, PartialEq)]
pub struct Problem {
    /// `None` if it concerns the whole sentence.
    pub row: Option<Row>,
    pub level: u8,
    pub code: &'static str,
    pub message: String,
}

/// The code of a column that still awaits annotation: an error in a finished file, but not in the editor.
pub const UNANNOTATED: &str = "unannotated";

#[derive(Default)]
pub struct Report(pub Vec<Problem>);

impl Report {
    pub fn add(
        &mut self,
        row: impl Into<Option<Row>>,
        level: u8,
        code: &'static str,
        message: impl Into<String>,
    ) {
        self.0.push(Problem {
            row: row.into(),
            level,
            code,
            message: message.into(),
        });
    }
}

impl Problem {
    /// Whether it is mended in the lemma, the tag or the features.
    pub fn is_about_analysis(&self) -> bool {
        self.code.starts_with("feature-")
            || [
                "unknown-tag",
                "language-feature",
                "auxiliary",
                "word-with-space",
            ]
            .contains(&self.code)
    }

    /// The word at which to show it.
    pub fn word(&self) -> usize {
        self.row.map_or(1, Row::word)
    }
}
