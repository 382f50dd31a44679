//! The choices that define a model before it has learned anything.

use clap::builder::BoolishValueParser;
use clap::{ArgAction, Args, ValueEnum};
use serde::{Deserialize, Serialize};

use super::features::Morphology;
use super::transition::{FeatureModel, LearnerKind, Lifting, System};

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum, Serialize, Deserialize)]
pub enum EngineKind {
    /// Two conditional random fields and a reviser: the most accurate
    Crf,
    /// MaltParser's method
    Transition,
    /// MSTParser's method
    Mst,
}

#[derive(Clone, Debug, PartialEq, Args, Serialize, Deserialize)]
#[command(next_help_heading = "Parser")]
pub struct Recipe {
    /// The parsing method
    #[arg(long, value_enum, default_value_t = Self::default().engine)]
    pub engine: EngineKind,
    /// Let a transition parser vote: more accurate, and slower (crf engine) [default: yes when annotating]
    #[arg(long, value_name = "yes|no", num_args = 0..=1, require_equals = true, default_missing_value = "yes", hide_possible_values = true, value_parser = BoolishValueParser::new())]
    pub vote: Option<bool>,
    /// The transition system (transition engine)
    #[arg(long, value_enum, default_value_t = Self::default().system, hide_short_help = true)]
    pub system: System,
    /// What chooses the next transition (transition engine)
    #[arg(long, value_enum, default_value_t = Self::default().learner, hide_short_help = true)]
    pub learner: LearnerKind,
    /// `None` gives the default of the learner.
    #[arg(skip)]
    pub features: Option<FeatureModel>,
    /// How lifted arcs are recorded in labels (transition engine)
    #[arg(long, value_enum, default_value_t = Self::default().pseudo_projective, hide_short_help = true)]
    pub pseudo_projective: Lifting,
    /// 1 scores arcs alone, 2 also pairs of siblings (mst engine)
    #[arg(long, default_value_t = Self::default().order, value_parser = clap::value_parser!(u8).range(1..=2), hide_short_help = true)]
    pub order: u8,
    /// Build only projective trees (mst engine)
    #[arg(long, action = ArgAction::SetTrue, hide_short_help = true)]
    pub projective: bool,
    /// How FEATS inform arcs (mst and crf engines)
    #[arg(long, value_enum, default_value_t = Self::default().morphology, hide_short_help = true)]
    pub morphology: Morphology,
    /// The same seed and data give the same model
    #[arg(long, default_value_t = Self::default().seed, hide_short_help = true)]
    pub seed: u64,
    /// The name or folder of a pretrained encoder.
    #[arg(skip)]
    pub encoder: Option<String>,
}

impl Default for Recipe {
    fn default() -> Self {
        Self {
            engine: EngineKind::Crf,
            vote: None,
            system: System::ArcEager,
            learner: LearnerKind::Linear,
            features: None,
            pseudo_projective: Lifting::Head,
            order: 2,
            projective: false,
            morphology: Morphology::Agreement,
            seed: 1,
            encoder: None,
        }
    }
}
