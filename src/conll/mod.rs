//! Bytes to sentences and back, losslessly.
//!
//! A file is decoded and cut into blocks, one for each sentence, and the blocks stay the truth: a sentence is read
//! from its block when needed, and an edit rewrites only the cells that changed. Joining the blocks and encoding them
//! gives the file's bytes again.

mod blocks;
mod cells;
mod columns;
mod content;
mod convert;
mod detect;
mod dialect;
mod document;
mod encoding;
mod error;
mod intake;
#[cfg(test)]
mod layout_tests;
mod lint;
mod markers;
mod options;
mod read;
mod respell;
pub mod signatures;
mod stream;
mod table;
#[cfg(test)]
mod tests;
mod wrappers;
mod write;

pub use cells::{Separator, line_count, lines};
pub use content::{Content, stem};
pub use convert::Converter;
pub use dialect::{Dialect, Format, Slot};
pub use document::{Document, Envelope};
pub use encoding::{Charset, read_text};
pub use error::Error;
pub use intake::MAX_FILE_BYTES;
pub use lint::lint;
pub use markers::{conflicts, settled, with_markers, without_markers};
pub use options::{Glossed, InputFormat, ReadOptions, Role, Tier};
pub use read::Broken;
pub use stream::Stream;
