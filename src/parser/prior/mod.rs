//! What the UD guidelines say about a sentence before any tree has been seen.
//!
//! A shallow pass anchors function words and modifiers, which tells how each content word is marked.
//! Rules then give every possible arc a label and a score. The score is added to the learned ones, and
//! the rest is offered to the learners as features, so a treebank can overrule any of it.
//!
//! The scores were set by judgement and tuned on the benchmark, not fitted. They are rough log odds:
//!
//! | Score | The arc is |
//! |---|---|
//! | 2 to 3 | what the guidelines expect of these two words |
//! | about 1 | one of the usual choices |
//! | -0.5 to -1 | possible, but a second choice |
//! | -2 | unusual in this language |
//! | -4 | against the guidelines |

mod anchors;
mod clauses;
mod clues;
mod fitting;
mod grammar;
mod guesses;
mod nominals;
mod pair;
mod relation;
mod rules;
mod word_order;

pub use clues::Marks;
pub use grammar::{Kind, Mark};
pub use guesses::Prior;
pub use relation::Relation;
pub use word_order::{Tally, WordOrder};
