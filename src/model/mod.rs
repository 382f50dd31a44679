//! The learners as one thing to train, ask and store, and second opinions on given trees.

mod advice;
mod blending;
mod borrowing;
mod completion;
#[cfg(test)]
mod encoder_tests;
mod format;
mod heads;
mod keeping;
pub mod languages;
mod learners;
#[cfg(test)]
mod rule_tests;
mod second_opinion;
mod starter;
#[cfg(test)]
mod starter_tests;
#[cfg(test)]
mod tests;
mod training;

pub use completion::Completer;
#[cfg(feature = "internals")]
pub use format::sealed;
pub use learners::Model;
pub use second_opinion::{Doubt, Panel};
