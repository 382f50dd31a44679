//! What every parsing method is given and must give back.

use serde::{Deserialize, Serialize};

use super::crf::Crf;
use super::decode::{FORBIDDEN, Square, best_tree};
use super::encoder::ArcVoice;
use super::features::Tokens;
use super::labeller::{Evidence, Labeller};
use super::mst::Mst;
use super::recipe::{EngineKind, Recipe};
use super::transition::Transition;

/// What a head or a label gains when the annotator has let it pass.
pub const LEANING: f32 = 2.5;
const HEAD_VOTE: f32 = 0.7;

/// A tree to learn from. Heads and labels are indexed by node.
pub struct Example {
    pub tokens: Tokens,
    pub heads: Vec<usize>,
    pub labels: Vec<usize>,
    pub single_root: bool,
}

/// What is already settled about a word.
#[derive(Clone, Copy, Default)]
pub struct Pin {
    pub head: Option<usize>,
    pub label: Option<usize>,
    /// A head and label that are probably right, but may yield.
    pub leaning: Option<(usize, Option<usize>)>,
    /// The head and label that the transition parser votes for.
    pub vote: Option<(usize, usize)>,
}

impl Pin {
    /// Whether the annotator has set this head, or let it pass.
    pub fn names(&self, head: usize) -> bool {
        self.head == Some(head) || self.leaning.is_some_and(|leaning| leaning.0 == head)
    }
}

pub struct Task<'a> {
    pub tokens: &'a Tokens,
    /// By node. The pinned heads form no cycle.
    pub pins: &'a [Pin],
    pub single_root: bool,
    /// Whether other readings are wanted, which costs more than the best tree alone.
    pub thorough: bool,
    pub voice: Option<&'a ArcVoice<'a>>,
}

impl Task<'_> {
    pub fn allows(&self, dependent: usize, head: usize) -> bool {
        self.pins[dependent]
            .head
            .is_none_or(|pinned| pinned == head)
    }

    /// What the annotator's choices and the vote add to the score of an arc. A pin costs other heads `penalty`.
    pub fn bias(&self, dependent: usize, head: usize, penalty: f32) -> f32 {
        let is_voted_for = self.pins[dependent].vote.is_some_and(|vote| vote.0 == head);
        let chosen = match self.pins[dependent] {
            Pin {
                head: Some(pinned), ..
            } if pinned != head => penalty,
            Pin {
                leaning: Some((likely, _)),
                ..
            } if likely == head => LEANING,
            _ => 0.0,
        };
        chosen + if is_voted_for { HEAD_VOTE } else { 0.0 }
    }

    /// The best tree that keeps the pins.
    pub fn best_tree(&self, mut scores: Square) -> Vec<usize> {
        for (dependent, head) in
            super::decode::arcs(scores.size()).filter(|arc| !self.allows(arc.0, arc.1))
        {
            scores[dependent][head] = FORBIDDEN;
        }
        best_tree(&scores, self.single_root)
    }
}

#[derive(Clone, Copy)]
pub struct Choice {
    pub head: usize,
    pub label: usize,
    pub probability: f32,
}

/// A tree that keeps the pins, and the likely arcs of every node.
pub struct Analysis {
    pub heads: Vec<usize>,
    pub labels: Vec<usize>,
    pub choices: Vec<Vec<Choice>>,
}

#[derive(Clone, Serialize, Deserialize)]
pub enum Engine {
    Crf(Crf),
    Transition(Transition),
    Mst(Mst),
}

impl Engine {
    /// `words` is the expected amount of training data.
    pub fn new(recipe: &Recipe, words: usize) -> Self {
        match recipe.engine {
            EngineKind::Crf => Self::Crf(Crf::new(recipe, words)),
            EngineKind::Transition => Self::Transition(Transition::new(recipe)),
            EngineKind::Mst => Self::Mst(Mst::new(recipe, words)),
        }
    }

    pub fn passes(&self) -> usize {
        match self {
            Self::Crf(_) => 3,
            Self::Transition(transition) => transition.passes(),
            Self::Mst(_) => 6,
        }
    }

    /// One step for each example. In pass 0 they are new, and the engine may report what it believed beforehand.
    pub fn learn(&mut self, examples: &[Example], pass: usize) -> Vec<Option<Evidence>> {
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
    pub fn memorises(&self) -> bool {
        matches!(self, Self::Transition(transition) if transition.memorises())
    }

    pub fn analyse(&self, task: &Task, labeller: &Labeller, trees: usize) -> Analysis {
        match self {
            Self::Crf(crf) => labeller.revise(task, &crf.evidence(task, trees)),
            Self::Transition(transition) => transition.analyse(task, labeller),
            Self::Mst(mst) => mst.analyse(task, labeller),
        }
    }
}
