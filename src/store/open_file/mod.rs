//! One file being annotated: what is on disk, what is in the editor, and the moves between the two.

mod opening;
mod reloading;
mod saving;
mod state;

pub use state::{Access, OpenFile, SaveError};
