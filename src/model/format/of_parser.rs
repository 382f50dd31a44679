//! The parser's habits, engine and labeller on disk. Formats 1 and 2 differ only in their weights.

use serde::{Deserialize, Serialize};

use super::error::{ModelError, Restored};
use super::of_recipe::Morphology;
use super::of_transition::Transition;
use super::weights::{
    Classifier, RoundedMatrix, RoundedTable, StoredMatrix, StoredTable, TABLE_STEP,
};
use crate::learn::TemplateSet;
use crate::parser::engines::crf::Crf;
use crate::parser::engines::mst::Mst;
use crate::parser::features::ArcView;
use crate::parser::labeller::{self, Label, Labels, Trust};
use crate::parser::{self, Tally, WordOrder};

#[derive(Serialize, Deserialize)]
pub struct Habits {
    /// The evidence against and for postpositions, final verbs, late adjectives and cases.
    order: [(f32, f32); 4],
    trees: u64,
    trees_with_several_roots: u64,
}

impl Habits {
    pub fn of(live: &parser::Habits) -> Self {
        let WordOrder {
            postpositions,
            final_verbs,
            late_adjectives,
            cases,
            ..
        } = live.order;
        let tallies = [postpositions, final_verbs, late_adjectives, cases];
        Self {
            order: tallies.map(|tally| (tally.against, tally.supporting)),
            trees: live.trees,
            trees_with_several_roots: live.trees_with_several_roots,
        }
    }

    pub fn restore(self) -> parser::Habits {
        let [postpositions, final_verbs, late_adjectives, cases] =
            self.order.map(|(against, supporting)| Tally {
                against,
                supporting,
            });
        parser::Habits {
            order: WordOrder {
                postpositions,
                final_verbs,
                late_adjectives,
                cases,
                has_first_rules: true,
                ..WordOrder::default()
            },
            trees: self.trees,
            trees_with_several_roots: self.trees_with_several_roots,
            customs: Default::default(),
            misses: parser::Misses::PLENTY,
        }
    }
}

#[derive(Serialize, Deserialize)]
pub enum Engine<Matrix, Table> {
    Crf {
        weights: Table,
        sieve: Table,
        morphology: Morphology,
        credit: [f32; 2],
    },
    Transition(Transition<Matrix>),
    Mst {
        weights: Table,
        steps: u32,
        has_siblings: bool,
        projective: bool,
        morphology: Morphology,
    },
}

impl Engine<RoundedMatrix, RoundedTable> {
    pub fn of(live: &parser::Engine) -> Self {
        match live {
            parser::Engine::Crf(crf) => Self::Crf {
                weights: RoundedTable::of(&crf.weights, [TABLE_STEP; 2]),
                sieve: RoundedTable::of(&crf.sieve, [TABLE_STEP; 2]),
                morphology: crf.view.morphology.into(),
                credit: crf.credit,
            },
            parser::Engine::Transition(transition) => Self::Transition(Transition::of(transition)),
            parser::Engine::Mst(mst) => {
                // Margins are on a smaller scale than log odds, and the second weight is a sum over all steps.
                let step = TABLE_STEP / 4.0;
                Self::Mst {
                    weights: RoundedTable::of(&mst.weights, [step, step * mst.steps.max(1) as f32]),
                    steps: mst.steps,
                    has_siblings: mst.has_siblings,
                    projective: mst.projective,
                    morphology: mst.view.morphology.into(),
                }
            }
        }
    }
}

impl<Matrix: StoredMatrix, Table: StoredTable> Engine<Matrix, Table> {
    /// `templates` are those of arcs.
    pub fn restore(self, templates: TemplateSet) -> Restored<parser::Engine> {
        let view = |morphology: Morphology| ArcView {
            templates,
            morphology: morphology.into(),
        };
        Ok(match self {
            Self::Crf {
                weights,
                sieve,
                morphology,
                credit,
            } => parser::Engine::Crf(Crf {
                view: view(morphology),
                weights: weights.restore()?,
                sieve: sieve.restore()?,
                credit,
            }),
            Self::Transition(transition) => parser::Engine::Transition(transition.restore()?),
            Self::Mst {
                weights,
                steps,
                has_siblings,
                projective,
                morphology,
            } => parser::Engine::Mst(Mst {
                view: view(morphology),
                weights: weights.restore()?,
                steps,
                has_siblings,
                projective,
            }),
        })
    }
}

#[derive(Serialize, Deserialize)]
pub struct Labeller<Matrix> {
    /// Each with the number of its uses.
    labels: Vec<(String, u64)>,
    sketch: Classifier<Matrix>,
    full: Classifier<Matrix>,
    sequence: Classifier<Matrix>,
    /// Each a weight and its history.
    trust: [(f32, f32); 3],
}

impl Labeller<RoundedMatrix> {
    pub fn of(live: &labeller::Labeller) -> Self {
        Self {
            labels: live
                .labels
                .all()
                .iter()
                .map(|label| (label.name.to_string(), label.uses))
                .collect(),
            sketch: Classifier::of(&live.sketch),
            full: Classifier::of(&live.full),
            sequence: Classifier::of(&live.sequence),
            trust: live.trust.map(|trust| (trust.weight, trust.history)),
        }
    }
}

impl<Matrix: StoredMatrix> Labeller<Matrix> {
    pub fn restore(self, templates: TemplateSet) -> Restored<labeller::Labeller> {
        let labels = self.labels.into_iter().map(|(name, uses)| Label {
            name: name.into(),
            uses,
        });
        Ok(labeller::Labeller {
            templates,
            labels: Labels::of(labels.collect()).ok_or(ModelError::Damaged)?,
            sketch: self.sketch.restore()?,
            full: self.full.restore()?,
            sequence: self.sequence.restore()?,
            trust: self
                .trust
                .map(|(weight, history)| Trust { weight, history }),
        })
    }
}
