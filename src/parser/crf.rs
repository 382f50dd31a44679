//! The default engine: two conditional random fields over the same arc features.
//!
//! One is first-order and allows crossing arcs. Its marginals prune the chart of the other, which is projective and
//! also scores siblings. Their marginals are mixed in a proportion learned from how each did on unseen sentences.

use serde::{Deserialize, Serialize};

use super::decode::{self, FORBIDDEN, Forest, Part, Square};
use super::engine::{Example, Pin, Task};
use super::features::{ArcFeatures, Morphology};
use super::labeller::Evidence;
use super::learn::Table;
use super::recipe::Recipe;
use super::transition::lift_heads;

const PROJECTIVE: usize = 0;
const CROSSING: usize = 1;
/// The most heads of one word that enter the chart.
const BEAM: usize = 12;

#[derive(Clone, Serialize, Deserialize)]
pub struct Crf {
    weights: Table,
    morphology: Morphology,
    /// The credit that each model has earned for right heads, as in expectation maximisation.
    credit: [f32; 2],
}

struct Inference {
    forest: Forest,
    parts: Vec<f32>,
    marginals: [Square; 2],
}

impl Crf {
    pub fn new(recipe: &Recipe, words: usize) -> Self {
        Self { weights: Table::for_words(words), morphology: recipe.morphology, credit: [130.0, 70.0] }
    }

    fn projective_share(&self) -> f32 {
        let share = self.credit[PROJECTIVE] / (self.credit[PROJECTIVE] + self.credit[CROSSING]);
        if knob!("SHARE", 0.0) > 0.0 { knob!("SHARE", 0.0) } else { share }
    }

    /// The arcs of `keep` enter the chart however unlikely they are.
    fn infer(&self, task: &Task, features: &ArcFeatures, keep: Option<&[usize]>) -> Inference {
        let size = task.tokens.size();
        let mut scores = [(); 2].map(|()| Square::filled(size, FORBIDDEN));
        for (dependent, head) in decode::arcs(size) {
            let mut totals = [knob!("PRIOR", 1.0) * task.tokens.prior.guess(dependent, head).score; 2];
            let mut add = |feature| {
                let weights = self.weights.get(feature);
                totals = [totals[0] + weights[0], totals[1] + weights[1]];
            };
            features.broad(dependent, head, &mut add);
            features.detailed(dependent, head, &mut add);
            // Pins may cross each other, so the projective model must be able to break one, at a price.
            scores[PROJECTIVE][dependent][head] = totals[PROJECTIVE] + task.bias(dependent, head, knob!("PINP", -14.0));
            scores[CROSSING][dependent][head] = totals[CROSSING] + task.bias(dependent, head, FORBIDDEN);
        }
        let crossing = decode::marginals(&scores[CROSSING], task.single_root);
        let floors: Vec<f32> = (0..size).map(|dependent| pruning_floor(&crossing[dependent])).collect();
        let is_kept = |dependent: usize, head: usize| keep.is_some_and(|heads| heads[dependent] == head);
        let forest = Forest::new(size, |dependent, head| {
            crossing[dependent][head] > floors[dependent] || is_kept(dependent, head)
        });
        let best: Vec<f32> =
            (0..size).map(|word| scores[PROJECTIVE][word].iter().copied().fold(f32::MIN, f32::max)).collect();
        let score_part = |(dependent, head, part): (usize, usize, Part)| {
            let mut total =
                if part == Part::Last { 0.0 } else { scores[PROJECTIVE][dependent][head] - best[dependent] };
            features.part((dependent, head, part), |feature| total += self.weights.get(feature)[PROJECTIVE]);
            total
        };
        let part_scores: Vec<f32> = forest.parts().map(score_part).collect();
        let Some(parts) = decode::projective_marginals(&forest, &part_scores, task.single_root) else {
            return Inference { forest, parts: Vec::new(), marginals: [crossing.clone(), crossing] };
        };
        let mut projective = Square::filled(size, 0.0);
        for ((dependent, head, _), marginal) in forest.parts().zip(&parts).filter(|part| part.0.2 != Part::Last) {
            projective[dependent][head] += marginal;
        }
        Inference { forest, parts, marginals: [projective, crossing] }
    }

    pub fn evidence(&self, task: &Task) -> Evidence {
        let inference = self.infer(task, &ArcFeatures::new(task.tokens, self.morphology), None);
        Evidence::new(task, &inference.marginals, self.projective_share(), None)
    }

    pub fn learn(&mut self, example: &Example, pass: usize) -> Option<Evidence> {
        let size = example.tokens.size();
        let pins = vec![Pin::default(); size];
        let task = Task { tokens: &example.tokens, pins: &pins, single_root: example.single_root, thorough: false };
        let features = ArcFeatures::new(&example.tokens, self.morphology);
        let lifted = lift_heads(&example.heads);
        let Inference { forest, mut parts, marginals } = self.infer(&task, &features, Some(&lifted));
        let share = self.projective_share();
        let evidence = (pass == 0).then(|| Evidence::new(&task, &marginals, share, Some(&example.heads)));
        for (word, &head) in example.heads.iter().enumerate().skip(1).filter(|_| pass == 0) {
            let earned = [share * marginals[PROJECTIVE][word][head], (1.0 - share) * marginals[CROSSING][word][head]];
            let total = earned[0] + earned[1] + 1e-6;
            self.credit = [0, 1].map(|model| 0.999 * self.credit[model] + earned[model] / total);
        }
        let (rate, broad_rate, negligible) = (knob!("RATE", 0.06), knob!("BRATE", 0.15), knob!("NEG", 0.01));
        for (dependent, head) in decode::arcs(size) {
            let truth = [lifted[dependent] == head, example.heads[dependent] == head];
            let gradients =
                [PROJECTIVE, CROSSING].map(|model| marginals[model][dependent][head] - f32::from(truth[model]));
            if gradients[0].abs().max(gradients[1].abs()) > negligible {
                features.broad(dependent, head, |feature| self.weights.descend(feature, gradients, broad_rate));
                features.detailed(dependent, head, |feature| self.weights.descend(feature, gradients, rate));
            }
        }
        for index in Part::of_tree(&lifted).into_iter().filter_map(|part| forest.index(part)) {
            if let Some(marginal) = parts.get_mut(index) {
                *marginal -= 1.0;
            }
        }
        for (part, gradient) in forest.parts().zip(parts).filter(|part| part.1.abs() > negligible) {
            features.part(part, |feature| self.weights.descend(feature, [gradient, 0.0], knob!("SRATE", 0.08)));
        }
        evidence
    }
}

/// The marginal that an arc must exceed to enter the chart.
fn pruning_floor(marginals: &[f32]) -> f32 {
    let hopeless = knob!("PRUNE", 1e-4);
    let mut alive: Vec<f32> = marginals.iter().copied().filter(|&marginal| marginal > hopeless).collect();
    if alive.len() > BEAM { *alive.select_nth_unstable_by(BEAM, |a, b| b.total_cmp(a)).1 } else { hopeless }
}
