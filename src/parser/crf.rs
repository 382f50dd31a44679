//! The default engine: two conditional random fields over the same arc features.
//!
//! A sieve with a few features first rejects the hopeless arcs. One field is first-order and allows crossing arcs.
//! Its marginals prune the chart of the other, which is projective and also scores siblings. The two are mixed in a
//! proportion learned from how each did on unseen sentences.

use serde::{Deserialize, Serialize};

use super::decode::{self, FORBIDDEN, Forest, Part, Square};
use super::encoder::ArcVoice;
use super::engine::{Example, Pin, Task};
use super::features::{ArcFeatures, Morphology};
use super::labeller::Evidence;
use super::learn::{Table, softmax};
use super::recipe::Recipe;
use super::transition::lift_heads;

const PROJECTIVE: usize = 0;
const CROSSING: usize = 1;
/// The most heads of one word that enter the chart.
const BEAM: usize = 12;
/// What an arc that the sieve rejects scores. It can still be used where pins leave no other way.
const SIFTED_OUT: f32 = -25.0;

#[derive(Clone, Serialize, Deserialize)]
pub struct Crf {
    weights: Table,
    sieve: Table,
    morphology: Morphology,
    /// The credit that each model has earned for right heads, as in expectation maximisation.
    credit: [f32; 2],
}

struct Inference {
    sieve: Square,
    forest: Forest,
    parts: Vec<f32>,
    marginals: [Square; 2],
}

impl Crf {
    pub fn new(recipe: &Recipe, words: usize) -> Self {
        Self {
            weights: Table::for_words(words),
            sieve: Table::small(),
            morphology: recipe.morphology,
            credit: [130.0, 70.0],
        }
    }

    fn projective_share(&self) -> f32 {
        let share = self.credit[PROJECTIVE] / (self.credit[PROJECTIVE] + self.credit[CROSSING]);
        if knob!("SHARE", 0.0) > 0.0 { knob!("SHARE", 0.0) } else { share }
    }

    /// Each word's distribution over heads by the coarse features, as log probabilities.
    fn sieve(&self, task: &Task, features: &ArcFeatures) -> Square {
        let size = task.tokens.size();
        let mut scores = Square::filled(size, FORBIDDEN);
        for (dependent, head) in decode::arcs(size) {
            let mut total = knob!("CPRIOR", 0.6) * task.tokens.prior.guess(dependent, head).score;
            features.coarse(dependent, head, |feature| total += self.sieve.get(feature)[0]);
            scores[dependent][head] = total;
        }
        for dependent in 1..size {
            let total = softmax(&mut scores[dependent].to_vec());
            scores[dependent].iter_mut().for_each(|score| *score -= total);
        }
        scores
    }

    /// The scores of both models. Only the arcs that `is_live` get their features looked up.
    fn score_arcs(&self, task: &Task, features: &ArcFeatures, is_live: impl Fn(usize, usize) -> bool) -> [Square; 2] {
        let size = task.tokens.size();
        let mut scores = [(); 2].map(|()| Square::filled(size, FORBIDDEN));
        let mut found = Vec::with_capacity(256);
        for (dependent, head) in decode::arcs(size) {
            let mut totals = [knob!("PRIOR", 0.45) * task.tokens.prior.guess(dependent, head).score; 2];
            if is_live(dependent, head) {
                found.clear();
                features.broad(dependent, head, |feature| found.push(feature));
                features.detailed(dependent, head, |feature| found.push(feature));
                let sums = self.weights.sum(&found);
                totals = [totals[0] + sums[0], totals[1] + sums[1]];
            } else {
                totals = totals.map(|prior| prior + SIFTED_OUT);
            }
            if let Some(voice) = task.voice {
                totals = totals.map(|own| voice.mix_arc(dependent, head, own));
            }
            // Pins may cross each other, so the projective model must be able to break one, at a price.
            scores[PROJECTIVE][dependent][head] = totals[PROJECTIVE] + task.bias(dependent, head, knob!("PINP", -14.0));
            scores[CROSSING][dependent][head] = totals[CROSSING] + task.bias(dependent, head, FORBIDDEN);
        }
        scores
    }

    /// The heads in `truth`, one tree for each model, are kept however unlikely they are.
    fn infer(&self, task: &Task, features: &ArcFeatures, truth: Option<[&[usize]; 2]>) -> Inference {
        let size = task.tokens.size();
        let sieve = self.sieve(task, features);
        let is_kept = |dependent: usize, head: usize| {
            truth.is_some_and(|truth| truth.iter().any(|heads| heads[dependent] == head))
                || task.pins[dependent].names(head)
        };
        let hopeless = if task.thorough { knob!("TSIEVE", -9.0) } else { knob!("SIEVE", -5.5) };
        let scores = self.score_arcs(task, features, |dependent, head| {
            sieve[dependent][head] > hopeless
                || task.voice.is_some_and(|voice| voice.favours(dependent, head))
                || is_kept(dependent, head)
        });
        let crossing = decode::marginals(&scores[CROSSING], task.single_root);
        let floors: Vec<f32> = (0..size).map(|dependent| pruning_floor(&crossing[dependent])).collect();

        let forest = Forest::new(size, |dependent, head| {
            crossing[dependent][head] > floors[dependent] || is_kept(dependent, head)
        });
        let best: Vec<f32> =
            (0..size).map(|word| scores[PROJECTIVE][word].iter().copied().fold(f32::MIN, f32::max)).collect();
        let say = task.voice.map_or(1.0, ArcVoice::rest);
        let score_part = |(dependent, head, part): (usize, usize, Part)| {
            let mut total =
                if part == Part::Last { 0.0 } else { scores[PROJECTIVE][dependent][head] - best[dependent] };
            features.part((dependent, head, part), |feature| total += say * self.weights.get(feature)[PROJECTIVE]);
            total
        };
        let part_scores: Vec<f32> = forest.parts().map(score_part).collect();
        let Some(parts) = decode::projective_marginals(&forest, &part_scores, task.single_root) else {
            return Inference { sieve, forest, parts: Vec::new(), marginals: [crossing.clone(), crossing] };
        };
        let mut projective = Square::filled(size, 0.0);
        for ((dependent, head, _), marginal) in forest.parts().zip(&parts).filter(|part| part.0.2 != Part::Last) {
            projective[dependent][head] += marginal;
        }
        Inference { sieve, forest, parts, marginals: [projective, crossing] }
    }

    pub fn evidence(&self, task: &Task) -> Evidence {
        let inference = self.infer(task, &ArcFeatures::new(task.tokens, self.morphology), None);
        Evidence::new(task, &inference.marginals, self.projective_share())
    }

    pub fn learn(&mut self, example: &Example, pass: usize) -> Option<Evidence> {
        let size = example.tokens.size();
        let pins = vec![Pin::default(); size];
        let task = Task {
            tokens: &example.tokens,
            pins: &pins,
            single_root: example.single_root,
            thorough: false,
            voice: None,
        };
        let features = ArcFeatures::new(&example.tokens, self.morphology);
        let lifted = lift_heads(&example.heads);
        let Inference { sieve, forest, mut parts, marginals } =
            self.infer(&task, &features, Some([&lifted, &example.heads]));
        let share = self.projective_share();
        let evidence = (pass == 0).then(|| Evidence::new(&task, &marginals, share));
        for (word, &head) in example.heads.iter().enumerate().skip(1).filter(|_| pass == 0) {
            let earned = [share * marginals[PROJECTIVE][word][head], (1.0 - share) * marginals[CROSSING][word][head]];
            let total = earned[0] + earned[1] + 1e-6;
            self.credit = [0, 1].map(|model| 0.999 * self.credit[model] + earned[model] / total);
        }
        let (rate, broad_rate, negligible) = (knob!("RATE", 0.05), knob!("BRATE", 0.3), knob!("NEG", 0.01));
        for (dependent, head) in decode::arcs(size) {
            let truth = [lifted[dependent] == head, example.heads[dependent] == head];
            if truth[CROSSING] || sieve[dependent][head] > -4.0 {
                let gradient = sieve[dependent][head].exp() - f32::from(truth[CROSSING]);
                features.coarse(dependent, head, |feature| {
                    self.sieve.descend(feature, [gradient, 0.0], knob!("CRATE", 0.2))
                });
            }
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
    let hopeless = knob!("PRUNE", 0.001);
    let mut alive: Vec<f32> = marginals.iter().copied().filter(|&marginal| marginal > hopeless).collect();
    if alive.len() > BEAM { *alive.select_nth_unstable_by(BEAM, |a, b| b.total_cmp(a)).1 } else { hopeless }
}
