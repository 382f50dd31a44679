//! Learns from trees and proposes them. It knows no files of text and no screen.
//!
//! A `Model` is a tagger, an engine that weighs heads, and a labeller that every engine shares.

mod background;
mod crf;
mod decode;
mod encoder;
mod engine;
mod features;
mod file;
mod labeller;
mod labels;
mod learn;
mod lemmas;
mod model;
mod mst;
mod prior;
mod proposal;
mod recipe;
mod second_opinion;
mod tagger;
#[cfg(test)]
mod tests;
mod transition;
mod voter;

pub use background::background_pool;
pub use encoder::{DEFAULT_NAME as DEFAULT_ENCODER, Encoder};
#[cfg(feature = "internals")]
pub use file::sealed;
pub use learn::{Progress, Stopped};
pub use model::{MAX_WORDS, Model};
pub use proposal::{Proposal, Reading, Request};
pub use recipe::{EngineKind, Recipe};
pub use second_opinion::{Doubt, Panel};
pub use transition::FeatureModel;
