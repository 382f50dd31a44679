//! The recipe and the feature language on disk, alike in formats 1 and 2.

use serde::{Deserialize, Serialize};

use crate::parser::engines::transition::{self, feature_model};
use crate::parser::{self, features};

/// Declares an enum whose variants are stored by their place, with conversions to and from the live one.
macro_rules! stored_enum {
    ($name:ident for $live:ty: $($variant:ident),+) => {
        #[derive(Serialize, Deserialize)]
        pub enum $name {
            $($variant),+
        }

        impl From<$live> for $name {
            fn from(live: $live) -> Self {
                match live {
                    $(<$live>::$variant => Self::$variant),+
                }
            }
        }

        impl From<$name> for $live {
            fn from(stored: $name) -> Self {
                match stored {
                    $($name::$variant => Self::$variant),+
                }
            }
        }
    };
}

stored_enum!(EngineKind for parser::EngineKind: Crf, Transition, Mst);
stored_enum!(Morphology for features::Morphology: None, Cross, Agreement);
stored_enum!(LearnerKind for transition::LearnerKind: Linear, Svm, Mbl);
stored_enum!(Lifting for transition::Lifting: None, Head, Path, HeadPath);
stored_enum!(System for transition::System:
    ArcEager, ArcStandard, CovingtonProjective, CovingtonNonprojective);
stored_enum!(Atom for features::Atom:
    Form, Lemma, Suffix, Prefix, Tag, FineTag, Refined, Class, Feats, Case, Marker, Role);
stored_enum!(Step for feature_model::Step:
    Head, LeftmostDependent, RightmostDependent, LeftSibling, RightSibling, Previous, Next);

#[derive(Serialize, Deserialize)]
enum Start {
    Stack(usize),
    Input(usize),
    Skipped(usize),
}

#[derive(Serialize, Deserialize)]
enum Attribute {
    Atom(Atom),
    Suffix(usize),
    Feats,
    Label,
    Distance,
    Guess,
}

#[derive(Serialize, Deserialize)]
struct Term {
    attribute: Attribute,
    start: Start,
    steps: Vec<Step>,
}

impl Term {
    fn of(live: &feature_model::Term) -> Self {
        use feature_model::{Attribute as LiveAttribute, Start as LiveStart};
        Self {
            attribute: match live.attribute {
                LiveAttribute::Atom(atom) => Attribute::Atom(atom.into()),
                LiveAttribute::Suffix(length) => Attribute::Suffix(length),
                LiveAttribute::Feats => Attribute::Feats,
                LiveAttribute::Label => Attribute::Label,
                LiveAttribute::Distance => Attribute::Distance,
                LiveAttribute::Guess => Attribute::Guess,
            },
            start: match live.start {
                LiveStart::Stack(depth) => Start::Stack(depth),
                LiveStart::Input(depth) => Start::Input(depth),
                LiveStart::Skipped(depth) => Start::Skipped(depth),
            },
            steps: live.steps.iter().map(|&step| step.into()).collect(),
        }
    }

    fn restore(self) -> feature_model::Term {
        use feature_model::{Attribute as LiveAttribute, Start as LiveStart};
        feature_model::Term {
            attribute: match self.attribute {
                Attribute::Atom(atom) => LiveAttribute::Atom(atom.into()),
                Attribute::Suffix(length) => LiveAttribute::Suffix(length),
                Attribute::Feats => LiveAttribute::Feats,
                Attribute::Label => LiveAttribute::Label,
                Attribute::Distance => LiveAttribute::Distance,
                Attribute::Guess => LiveAttribute::Guess,
            },
            start: match self.start {
                Start::Stack(depth) => LiveStart::Stack(depth),
                Start::Input(depth) => LiveStart::Input(depth),
                Start::Skipped(depth) => LiveStart::Skipped(depth),
            },
            steps: self.steps.into_iter().map(Into::into).collect(),
        }
    }
}

#[derive(Serialize, Deserialize)]
pub struct FeatureModel(Vec<Vec<Term>>);

impl FeatureModel {
    pub fn of(live: &transition::FeatureModel) -> Self {
        Self(
            live.0
                .iter()
                .map(|terms| terms.iter().map(Term::of).collect())
                .collect(),
        )
    }

    pub fn restore(self) -> transition::FeatureModel {
        let restore = |terms: Vec<Term>| terms.into_iter().map(Term::restore).collect();
        transition::FeatureModel(self.0.into_iter().map(restore).collect())
    }
}

#[derive(Serialize, Deserialize)]
pub struct Recipe {
    engine: EngineKind,
    vote: Option<bool>,
    system: System,
    learner: LearnerKind,
    features: Option<FeatureModel>,
    pseudo_projective: Lifting,
    order: u8,
    projective: bool,
    morphology: Morphology,
    seed: u64,
    encoder: Option<String>,
}

impl Recipe {
    pub fn of(live: &parser::Recipe) -> Self {
        Self {
            engine: live.engine.into(),
            vote: live.vote,
            system: live.system.into(),
            learner: live.learner.into(),
            features: live.features.as_ref().map(FeatureModel::of),
            pseudo_projective: live.pseudo_projective.into(),
            order: live.order,
            projective: live.projective,
            morphology: live.morphology.into(),
            seed: live.seed,
            encoder: live.encoder.clone(),
        }
    }

    pub fn restore(self) -> parser::Recipe {
        parser::Recipe {
            engine: self.engine.into(),
            vote: self.vote,
            system: self.system.into(),
            learner: self.learner.into(),
            features: self.features.map(FeatureModel::restore),
            pseudo_projective: self.pseudo_projective.into(),
            order: self.order,
            projective: self.projective,
            morphology: self.morphology.into(),
            seed: self.seed,
            encoder: self.encoder,
        }
    }
}
