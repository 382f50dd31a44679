//! The choice among the engines.

use super::engines::crf::Crf;
use super::engines::mst::Mst;
use super::engines::transition::Transition;
use super::labeller::{Evidence, Labeller};
use super::misses::Misses;
use super::recipe::{EngineKind, Recipe};
use super::task::{Analysis, Example, Task};

#[derive(Clone)]
pub enum Engine {
    Crf(Crf),
    Transition(Transition),
    Mst(Mst),
}

impl Engine {
    /// `words` is the expected amount of training data.
    pub fn new(recipe: &Recipe, words: usize) -> Self {
        match recipe.engine {
            EngineKind::Crf => Self::Crf(Crf::new(recipe.morphology, words)),
            EngineKind::Transition => Self::Transition(recipe.transition()),
            EngineKind::Mst => Self::Mst(Mst::new(
                recipe.morphology,
                recipe.order,
                recipe.projective,
                words,
            )),
        }
    }

    pub(super) fn passes(&self) -> usize {
        match self {
            Self::Crf(_) => Crf::PASSES,
            Self::Transition(transition) => transition.passes(),
            Self::Mst(_) => Mst::PASSES,
        }
    }

    /// One step for each example. In pass 0 they are new, and the engine may report what it believed beforehand.
    pub(super) fn learn(&mut self, examples: &[Example], pass: usize) -> Vec<Option<Evidence>> {
        match self {
            Self::Crf(crf) => return crf.learn(examples, pass),
            Self::Transition(transition) => examples
                .iter()
                .for_each(|example| transition.learn(example, pass)),
            Self::Mst(mst) => examples.iter().for_each(|example| mst.learn(example)),
        }
        vec![None; examples.len()]
    }

    /// Whether it keeps the examples themselves, and so should be shown each only as it truly is.
    pub(super) fn memorises(&self) -> bool {
        matches!(self, Self::Transition(transition) if transition.memorises())
    }

    pub(super) fn labels_siblings(&self) -> bool {
        matches!(self, Self::Mst(_))
    }

    pub(super) fn analyse(
        &self,
        task: &Task,
        labeller: &Labeller,
        trees: usize,
        misses: Misses,
    ) -> Analysis {
        match self {
            Self::Crf(crf) => labeller.revise(task, &crf.evidence(task, trees, misses), trees),
            Self::Transition(transition) => transition.analyse(task, labeller),
            Self::Mst(mst) => mst.analyse(task, labeller),
        }
    }
}
