//! Sentences, words and trees: their shape, the edits that keep them consistent, and the rules they should obey.

pub mod arguments;
mod attach;
mod attributes;
mod boundaries;
mod comments;
#[cfg(test)]
mod edit_tests;
mod empty_nodes;
pub mod enhanced;
mod excerpt;
pub mod feats;
pub mod glosses;
pub mod language;
mod mending;
mod multiwords;
mod nodes;
mod outcome;
pub mod pairing;
mod provisional;
#[cfg(test)]
mod random_edit_tests;
mod rearranging;
mod restructure;
mod row;
mod scheme;
mod sentence;
mod spans;
mod surface;
#[cfg(test)]
pub mod testing;
#[cfg(test)]
mod tests;
mod tokens;
mod tree;
pub mod ud;
pub mod ud_features;
pub mod validate;
mod word;

pub use attributes::is_known_attribute;
pub use excerpt::{Excerpt, Source};
pub use outcome::{Edited, Remarks};
pub use provisional::Provisional;
pub use rearranging::Placed;
pub use row::{NodeId, Row};
pub use scheme::{Inventory, Scheme};
pub use sentence::{Comment, EmptyNode, MAX_LEARNED_WORDS, Multiword, Sentence};
pub use tokens::{Recut, Token};
pub use tree::Tree;
pub use word::{Column, ColumnSet, Field, Text, Word};
