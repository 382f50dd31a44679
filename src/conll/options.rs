//! What the user knows better than our guesses.

use super::dialect::Format;
use super::encoding::Charset;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum InputFormat {
    Table(Format),
    /// Running text, to be split into sentences and words.
    Text,
    /// One sentence a line, with spaces between the words.
    Tokenised,
}

impl InputFormat {
    pub(super) fn table(self) -> Option<Format> {
        match self {
            Self::Table(format) => Some(format),
            Self::Text | Self::Tokenised => None,
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    pub charset: Option<Charset>,
    pub format: Option<InputFormat>,
    pub columns: Option<String>,
    /// Whether sentences that are cut from running text are marked as provisional, to be cut again by a model.
    pub marks_cuts: bool,
}
