//! Checks and flags. They are people's statements, so they are kept and merged apart from the sentences,
//! and one that has lost its sentence stays in its list.

mod addresses;
mod ledger;
mod lists;
mod matching;

pub use ledger::Ledger;
pub use matching::merge_lists;
