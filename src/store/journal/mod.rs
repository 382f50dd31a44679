//! The edits made since the last save, written before the screen shows them. They can be replayed, and
//! merged if the file has changed in the meantime.

mod contents;
mod records;
mod recovery;
mod v1;
mod v2;
mod writer;

#[cfg(feature = "internals")]
pub use records::journal_of;
pub use recovery::{Recovered, recover};
pub use writer::Journal;
