//! Everything that touches the disk on an annotator's behalf: saving, the journal, the lists beside a file, watching,
//! merging, settings and the cached model.

pub mod atomic;
pub mod cache;
mod corpus;
mod entry;
pub mod folders;
mod journal;
mod journal_format;
pub mod lists;
pub mod merge;
mod open_file;
mod settings;
mod snapshot;
mod stamp;
#[cfg(test)]
mod tests;
mod watch;

pub use corpus::Corpus;
pub use entry::{Conflict, Entry, Shape, Splice};
pub use open_file::{Access, OpenFile, SaveError};
pub use settings::{LearnFrom, Order, Settings, View, parse_toml, require_version};
pub use snapshot::read_document;
pub use watch::watch;
#[cfg(feature = "internals")]
pub use {journal::recover, journal_format::journal_of};
