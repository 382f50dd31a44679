//! Learns from trees and proposes them. It knows no files of text and no screen.
//!
//! A `Model` is a tagger, an engine that weighs heads, and a labeller that every engine shares.

macro_rules! knob {
    ($name:literal, $default:expr) => {{
        static VALUE: std::sync::LazyLock<f32> =
            std::sync::LazyLock::new(|| std::env::var($name).ok().and_then(|v| v.parse().ok()).unwrap_or($default));
        *VALUE
    }};
}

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

pub use encoder::{DEFAULT_NAME as DEFAULT_ENCODER, Encoder};
pub use learn::{Progress, Stopped};
pub use model::{MAX_WORDS, Model};
pub use proposal::{Proposal, Reading, Request};
pub use recipe::{EngineKind, Recipe};
pub use second_opinion::{Doubt, Panel};
pub use transition::FeatureModel;
