//! The choices that define a parser before it has learned anything.

use super::engines::transition::{FeatureModel, LearnerKind, Lifting, System, Transition};
use super::features::Morphology;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum EngineKind {
    Crf,
    Transition,
    Mst,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Recipe {
    pub engine: EngineKind,
    /// Whether a transition parser votes in the crf engine. `None` if nobody said.
    pub vote: Option<bool>,
    pub system: System,
    pub learner: LearnerKind,
    /// `None` gives the default of the learner.
    pub features: Option<FeatureModel>,
    pub pseudo_projective: Lifting,
    /// For the mst engine: 1 scores arcs alone, and 2 also pairs of siblings.
    pub order: u8,
    /// Whether the mst engine builds only projective trees.
    pub projective: bool,
    pub morphology: Morphology,
    pub seed: u64,
    /// The name or folder of a pretrained encoder.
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

impl Recipe {
    /// An untrained transition parser, as the engine or as the voter.
    pub fn transition(&self) -> Transition {
        Transition::new(
            self.system,
            self.pseudo_projective,
            self.learner,
            self.features.clone(),
        )
    }
}
