//! Everything that touches the disk on an annotator's behalf: saving, the journal, checks and flags,
//! watching, merging, settings and the cached model.

pub mod atomic;
pub mod cache;
mod corpus;
pub mod decisions;
mod driver;
mod entry;
pub mod folders;
mod identity;
mod in_place;
mod journal;
pub mod merge;
mod open_file;
mod settings;
mod snapshot;
mod splice;
mod stamp;
mod statements;
#[cfg(test)]
mod tests;
pub mod ud_data;
mod watch;

pub use corpus::Corpus;
pub use driver::{MergedFile, merge_files};
pub use entry::{Entry, Shape, conflict_around, text_of};
pub use identity::Identity;
#[cfg(feature = "internals")]
pub use journal::{journal_of, recover};
pub use open_file::{Access, OpenFile, SaveError};
pub use settings::{LearnFrom, Order, Settings, View, parse_toml, require_version};
pub use snapshot::{entries_of, read_document};
pub use splice::Splice;
pub use stamp::{List, Statement};
pub use statements::merge_lists;
pub use watch::watch;
