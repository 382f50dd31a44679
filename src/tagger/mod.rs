//! Words to lemmas, tags and features.
//!
//! Classifiers make a `first_pass` from left to right. The `lattice` then weighs whole analyses of all the words
//! together, by those classifiers, by the `precedents` of forms and lemmas, and by the `company` that each keeps.

mod analysis;
mod candidates;
mod company;
mod compounds;
mod features;
mod first_pass;
mod gloss_hints;
#[cfg(test)]
mod gloss_tests;
pub mod glossary;
mod lattice;
mod layer;
mod learner;
mod lemmas;
pub mod lexicon;
pub mod old_lemmas;
mod opinion;
pub mod precedents;
mod scoring;
mod script;
mod shorthand;
#[cfg(test)]
mod tests;
mod vocabulary;

pub use analysis::{Analysis, Value, Wish, WordRequest};
pub use company::Company;
pub use features::all_templates;
pub use first_pass::FirstPass;
pub use lattice::Lattice;
pub use layer::Layer;
pub use learner::Tagger;
pub use opinion::TagOpinion;
pub use shorthand::Shorthand;
pub use vocabulary::Vocabulary;
