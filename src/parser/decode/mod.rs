//! Algorithms over the scores of a sentence's arcs. Node 0 is the root, and heads are indexed by node.

mod chu_liu_edmonds;
mod eisner;
mod forest;
mod hill_climbing;
mod matrix_tree;
mod projectivise;
mod square;
#[cfg(test)]
mod tests;

pub use chu_liu_edmonds::best_tree;
pub use eisner::{best_projective_tree, projective_marginals};
pub use forest::{Forest, Part};
pub use hill_climbing::climb;
pub use matrix_tree::marginals;
pub use projectivise::lift_heads;
pub use square::{FORBIDDEN, Square, arcs};
