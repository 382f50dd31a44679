//! A transition parser on disk. Formats 1 and 2 differ only in the linear learner's matrix.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::error::Restored;
use super::of_recipe::{FeatureModel, Lifting, System};
use super::weights::{RoundedMatrix, StoredMatrix};
use crate::parser::engines::transition::{self, LargeMargin, memory, svm};

#[derive(Serialize, Deserialize)]
struct Machine {
    coefficients: Vec<Vec<(usize, f32)>>,
    postings: BTreeMap<u32, Vec<u32>>,
    places: BTreeMap<u32, usize>,
    steps: u32,
}

impl Machine {
    fn of(live: &svm::Machine) -> Self {
        let svm::Machine {
            coefficients,
            postings,
            places,
            steps,
        } = live.clone();
        Self {
            coefficients,
            postings,
            places,
            steps,
        }
    }

    fn restore(self) -> svm::Machine {
        let Self {
            coefficients,
            postings,
            places,
            steps,
        } = self;
        svm::Machine {
            coefficients,
            postings,
            places,
            steps,
        }
    }
}

/// Each action with how often it was taken.
type Tally = Vec<(u32, f32)>;

#[derive(Serialize, Deserialize)]
struct MemoryFeature {
    numbers: BTreeMap<u32, u32>,
    tallies: Vec<Tally>,
    column: Vec<u32>,
}

impl MemoryFeature {
    fn of(live: &memory::Feature) -> Self {
        Self {
            numbers: live.numbers.clone(),
            tallies: live.tallies.iter().map(|tally| tally.0.clone()).collect(),
            column: live.column.clone(),
        }
    }

    fn restore(self) -> memory::Feature {
        memory::Feature {
            numbers: self.numbers,
            tallies: self.tallies.into_iter().map(memory::Tally).collect(),
            column: self.column,
        }
    }
}

#[derive(Serialize, Deserialize)]
enum Learner<Matrix> {
    Linear(Matrix),
    Svm {
        by_tag: BTreeMap<u32, Machine>,
        pooled: Machine,
    },
    Memory {
        features: Vec<MemoryFeature>,
        actions: Vec<u32>,
        all: Tally,
    },
}

impl Learner<RoundedMatrix> {
    fn of(live: &transition::Learner) -> Self {
        match live {
            transition::Learner::Linear(linear) => Self::Linear(RoundedMatrix::of(&linear.weights)),
            transition::Learner::Svm(svm) => Self::Svm {
                by_tag: svm
                    .by_tag
                    .iter()
                    .map(|(&tag, machine)| (tag, Machine::of(machine)))
                    .collect(),
                pooled: Machine::of(&svm.pooled),
            },
            transition::Learner::Memory(memory) => Self::Memory {
                features: memory.features.iter().map(MemoryFeature::of).collect(),
                actions: memory.actions.clone(),
                all: memory.all.0.clone(),
            },
        }
    }
}

impl<Matrix: StoredMatrix> Learner<Matrix> {
    fn restore(self) -> Restored<transition::Learner> {
        Ok(match self {
            Self::Linear(weights) => transition::Learner::Linear(LargeMargin {
                weights: weights.restore()?,
            }),
            Self::Svm { by_tag, pooled } => transition::Learner::Svm(svm::Svm {
                by_tag: by_tag
                    .into_iter()
                    .map(|(tag, machine)| (tag, machine.restore()))
                    .collect(),
                pooled: pooled.restore(),
            }),
            Self::Memory {
                features,
                actions,
                all,
            } => transition::Learner::Memory(memory::Memory {
                features: features.into_iter().map(MemoryFeature::restore).collect(),
                actions,
                all: memory::Tally(all),
                weights: Default::default(),
            }),
        })
    }
}

#[derive(Serialize, Deserialize)]
struct Label {
    own: usize,
    is_lifted: bool,
    true_head_label: Option<usize>,
    is_on_path: bool,
}

impl Label {
    fn of(
        &transition::Encoded {
            own,
            is_lifted,
            true_head_label,
            is_on_path,
        }: &transition::Encoded,
    ) -> Self {
        Self {
            own,
            is_lifted,
            true_head_label,
            is_on_path,
        }
    }

    fn restore(self) -> transition::Encoded {
        let Self {
            own,
            is_lifted,
            true_head_label,
            is_on_path,
        } = self;
        transition::Encoded {
            own,
            is_lifted,
            true_head_label,
            is_on_path,
        }
    }
}

#[derive(Serialize, Deserialize)]
pub struct Transition<Matrix> {
    system: System,
    lifting: Lifting,
    /// Its templates, written out.
    features: FeatureModel,
    learner: Learner<Matrix>,
    labels: Vec<Label>,
}

impl Transition<RoundedMatrix> {
    pub fn of(live: &transition::Transition) -> Self {
        Self {
            system: live.system.into(),
            lifting: live.lifting.into(),
            features: FeatureModel::of(&live.features),
            learner: Learner::of(&live.learner),
            labels: live.labels.iter().map(Label::of).collect(),
        }
    }
}

impl<Matrix: StoredMatrix> Transition<Matrix> {
    pub fn restore(self) -> Restored<transition::Transition> {
        Ok(transition::Transition {
            system: self.system.into(),
            lifting: self.lifting.into(),
            features: self.features.restore(),
            learner: self.learner.restore()?,
            labels: self.labels.into_iter().map(Label::restore).collect(),
        })
    }
}
