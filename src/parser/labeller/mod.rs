//! The second stage, which sees a whole tree.
//!
//! It labels arcs for every engine. For the default engine it also revises them: each word's few likely
//! heads compete again, together with their labels, in one softmax that starts from the first stage's
//! marginals. It learns from what the first stage believed before seeing each answer, so its
//! probabilities are those of unseen text.

mod evidence;
mod labels;
mod revising;
mod scoring;
mod siblings;

pub use evidence::Evidence;
pub use labels::{Label, Labels};
pub use scoring::{Labeller, Trust};
