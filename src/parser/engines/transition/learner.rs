//! The choice among the three classifiers of transitions.

use super::configuration::Action;
use super::feature_model::{FeatureModel, Instance};
use super::large_margin::LargeMargin;
use super::memory::Memory;
use super::svm::Svm;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum LearnerKind {
    /// An online large-margin linear learner
    Linear,
    /// A support vector machine with a quadratic kernel
    Svm,
    /// Memory-based learning
    Mbl,
}

impl LearnerKind {
    /// A kernel forms conjunctions by itself, and nearest neighbours are misled by many weak features.
    pub fn default_features(self) -> FeatureModel {
        match self {
            Self::Mbl => FeatureModel::core(),
            Self::Svm => FeatureModel::lexical(),
            Self::Linear => FeatureModel::with_conjunctions(),
        }
    }
}

#[derive(Clone)]
pub enum Learner {
    Linear(LargeMargin),
    Svm(Svm),
    Memory(Memory),
}

impl Learner {
    pub fn new(kind: LearnerKind) -> Self {
        match kind {
            LearnerKind::Linear => Self::Linear(LargeMargin::default()),
            LearnerKind::Svm => Self::Svm(Svm::default()),
            LearnerKind::Mbl => Self::Memory(Memory::default()),
        }
    }

    pub fn passes(&self) -> usize {
        match self {
            Self::Linear(_) => 8,
            Self::Svm(_) => 4,
            Self::Memory(_) => 1,
        }
    }

    /// Whether an instance may have any number of features.
    pub fn takes_sets(&self) -> bool {
        !matches!(self, Self::Memory(_))
    }

    /// Scores on the scale of log odds.
    pub fn scores(&self, instance: &Instance, actions: &[Action]) -> Vec<f32> {
        match self {
            Self::Linear(linear) => linear.scores(instance, actions),
            Self::Svm(svm) => svm.scores(instance, actions),
            Self::Memory(memory) => memory.scores(instance, actions),
        }
    }

    /// Learns that one of `right` should win. Returns the action that it would take, and the best of the right ones.
    pub fn learn(
        &mut self,
        instance: &Instance,
        legal: &[Action],
        right: &[Action],
        pass: usize,
    ) -> (Action, Action) {
        match self {
            _ if legal.len() < 2 => {}
            Self::Linear(linear) => return linear.learn(instance, legal, right),
            Self::Svm(svm) => svm.learn(instance, legal, right[0]),
            Self::Memory(memory) if pass == 0 => memory.store(instance, right[0]),
            Self::Memory(_) => {}
        }
        (right[0], right[0])
    }
}
