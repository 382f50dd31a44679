//! Every form with its analyses, and how far each is at odds with the rest of the treebank.

mod habits;
mod listing;
#[cfg(test)]
mod tests;
mod usage;

pub use listing::{Entry, lexicon};
pub use usage::{Analysis, Usage};
