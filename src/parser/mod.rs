//! Tagged words to trees. It knows no files and no screen.
//!
//! From the bottom up: `decode` finds trees among scored arcs, the `prior` guesses from the UD
//! guidelines, `features` describe arcs, a `task` is a sentence with its pins, the `labeller` serves
//! every one of the `engines`, and a `recipe` chooses the `engine` of a `TreeParser`. Its tree is
//! brought within the treebank's `customs` by `repair`, and `punctuation` is attached last.

pub mod customs;
mod decode;
mod engine;
pub mod engines;
pub mod features;
pub mod labeller;
mod misses;
mod prior;
mod proposal;
pub mod punctuation;
mod recipe;
mod repair;
mod task;
mod training;
mod tree_parser;
mod voter;

pub use engine::Engine;
pub use misses::Misses;
pub use prior::{Tally, WordOrder};
pub use proposal::{Arc, Proposal, Reading, Request};
pub use recipe::{EngineKind, Recipe};
pub use task::ArcOpinion;
pub use training::is_teachable;
pub use tree_parser::{Habits, TreeParser};
pub use voter::Voter;
