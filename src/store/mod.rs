//! Everything that touches the disk on an annotator's behalf: saving, the journal, the lists beside a file, watching,
//! merging, settings and the cached model.

pub mod atomic;
pub mod cache;
mod entry;
pub mod folders;
mod journal;
pub mod lists;
pub mod merge;
mod open_file;
mod settings;
mod shelf;
mod snapshot;
#[cfg(test)]
mod tests;
mod watch;

pub use entry::{Conflict, Entry, Shape, Splice};
#[cfg(feature = "internals")]
pub use journal::{journal_of, recover};
pub use lists::Stamp;
pub use open_file::{Access, OpenFile, SaveError};
pub use settings::{LearnFrom, Order, Settings, View, parse_toml};
pub use shelf::Shelf;
pub use snapshot::read_document;
pub use watch::watch;
