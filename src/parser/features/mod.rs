//! What the learners see of a sentence. A feature is a 32-bit hash, and comes from a numbered template.
//!
//! Stored models hold weights by these hashes. So to change a feature, add a template with a new number.

pub mod arcs;
mod census;
pub mod labels;
mod pairs;
mod tokens;

pub use arcs::{ArcFeatures, ArcView, Morphology};
pub use labels::{Context, Detail};
pub use tokens::{Atom, Tokens, distance_bin};
