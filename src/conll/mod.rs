//! Bytes to sentences and back, losslessly.
//!
//! A file is decoded and cut into blocks, one for each sentence, and the blocks stay the truth: a sentence is read
//! from its block when needed, and an edit rewrites only the cells that changed. Joining the blocks and encoding them
//! gives the file's bytes again.

mod blocks;
mod cells;
mod convert;
mod detect;
mod dialect;
mod document;
mod encoding;
mod intake;
mod lint;
mod plain_text;
mod read;
mod stream;
#[cfg(test)]
mod tests;
mod write;

pub use blocks::without_markers;
pub use cells::{line_count, lines};
pub use convert::Converter;
pub use dialect::{Dialect, Format};
pub use document::{Document, Envelope, InputFormat, ReadOptions};
pub use encoding::Charset;
pub use intake::MAX_FILE_BYTES;
pub use lint::lint;
pub use read::Broken;
pub use stream::Stream;

/// Why a whole file is refused.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(transparent)]
    Io(#[from] std::io::Error),
    #[error("line {line}: {cause}")]
    AtLine { line: usize, cause: String },
    #[error("{0}")]
    Refused(String),
}

impl Error {
    /// The message with the file's name, as `file:line: cause`.
    pub fn in_file(self, path: &std::path::Path) -> anyhow::Error {
        match self {
            Self::AtLine { line, cause } => anyhow::anyhow!("{}:{line}: {cause}", path.display()),
            other => anyhow::Error::new(other).context(path.display().to_string()),
        }
    }
}
