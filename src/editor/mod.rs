//! The annotation state: the cursor, pins, undo, the order of work, and the parser that learns in the
//! background. It knows no terminal, so the screen, `simulate` and the tests all drive the same thing.
//!
//! `History`, `Drafter`, `Searcher`, `Comparison` and `Learner` each do one job, and know nothing of
//! the `Editor` in `state.rs` that holds them together. `actions` has what a user can ask of it.

mod actions;
mod comparison;
mod continuation;
mod draft;
mod drafting;
#[cfg(test)]
mod histories;
mod history;
mod hits;
mod job;
mod learner;
mod options;
mod pins;
mod place;
mod record;
mod recutting;
mod rival;
mod search;
mod state;
#[cfg(test)]
mod testing;
mod trainer;
mod word_views;

pub use actions::WordMenu;
pub use actions::{Replacement, Revision};
pub use draft::{Draft, Origin, Pass};
pub use hits::Hits;
pub use options::Options;
pub use place::{Place, State};
pub use search::{Likeness, Precedent};
pub use state::Editor;
pub use trainer::Waker;
