//! Three-way merge. `identify` says which sentence is which, `units` gathers those that belong together,
//! and `cells` merges the ones that both sides changed. What both changed differently is never settled
//! here: it stays as a `Conflict`.

mod cells;
mod comments;
mod identify;
mod layout;
mod reshaping;
mod resolve;
mod revert;
#[cfg(test)]
mod tests;
mod units;

pub use identify::{Departed, identify};
pub use layout::lost_edit;
pub use resolve::{Side, merge, sides, with_blank_line};
pub use revert::{Reversal, revert};
