//! The default engine: two conditional random fields over the same arc features.
//!
//! A sieve with a few features first rejects the hopeless arcs. One field is first-order and allows crossing arcs.
//! Its marginals prune the chart of the other, which is projective and also scores siblings. The two are mixed in a
//! proportion learned from how each did on unseen sentences.

use rayon::prelude::*;

use crate::learn::{Dropout, Steps, Table, largest, mix, softmax};
use crate::parser::decode::{self, FORBIDDEN, Forest, Part, Square, lift_heads};
use crate::parser::features::{ArcFeatures, ArcView, Morphology};
use crate::parser::labeller::Evidence;
use crate::parser::misses::Misses;
use crate::parser::task::{Example, Pin, Task};

/// The place of each field in the pairs of weights, scores and marginals.
const PROJECTIVE: usize = 0;
const CROSSING: usize = 1;
/// The most heads of one word that enter the chart, and the least marginal that one needs.
const BEAM: usize = 12;
const LEAST_IN_CHART: f32 = 0.005;
/// What an arc that the sieve rejects scores. It can still be used where pins leave no other way.
const SIFTED_OUT: f32 = -25.0;
/// Pins may cross each other, so the projective field must be able to break one, at this price.
const BROKEN_PIN: f32 = -14.0;
/// What that field pays for a pin that crosses other arcs, which it sees as lifted.
const LIFTED_PIN: f32 = -5.0;
/// The prior is surer than it is right. The sieve, with its few features, leans on it more.
const PRIOR_WEIGHT: f32 = 0.45;
const PRIOR_WEIGHT_IN_SIEVE: f32 = 0.6;
/// The share of a word's probability that an arc needs to pass the sieve.
const QUICK_SIEVE: f32 = 0.004;
const THOROUGH_SIEVE: f32 = 0.0002;
/// Smaller gradients are skipped.
const NEGLIGIBLE: f32 = 0.01;
/// The fewer the features of a kind, the faster each may learn.
const BROAD_RATE: f32 = 0.2;
const SIEVE_RATE: f32 = 0.2;
const SIBLING_RATE: f32 = 0.08;
const DETAILED_RATE: f32 = 0.05;
/// A tree that has been seen before is made harder: its own arcs score this much less, and lose this share of their features.
const MARGIN: f32 = 2.5;
/// The margin spreads the scores, and they lose this share again. Models of format 1 had no margin.
const SOFTENING: f32 = 0.2;
const DROPOUT: f32 = 0.3;
/// What a handful of trees taught is partly chance, so the prior gets more weight than it had in training. This is
/// added with no trees, and half of it after so many.
const EARLY_PRIOR_WEIGHT: f32 = 0.58;
const EARLY_TREES: f32 = 12.0;
/// Most arcs are projective, so that field starts ahead, as if after 200 words.
const FIRST_CREDIT: [f32; 2] = [130.0, 70.0];
/// Credit fades by this at each word, so that the last thousand or so count.
const CREDIT_KEPT: f32 = 0.999;

#[derive(Clone)]
pub struct Crf {
    pub view: ArcView,
    pub weights: Table,
    pub sieve: Table,
    /// The credit that each model has earned for right heads, as in expectation maximisation.
    pub credit: [f32; 2],
}

/// How the scores of one inference are made up.
struct Weighing<'a> {
    of_prior: f32,
    of_learned: f32,
    /// In training, the true heads for each field. They are kept however unlikely they are.
    truth: Option<[&'a [usize]; 2]>,
    margin: f32,
    dropout: Dropout,
}

impl Weighing<'_> {
    fn is_true(&self, field: usize, dependent: usize, head: usize) -> bool {
        self.truth
            .is_some_and(|truth| truth[field][dependent] == head)
    }
}

struct Inference {
    sieve: Square,
    forest: Forest,
    parts: Vec<f32>,
    marginals: [Square; 2],
}

/// What one example has to teach.
#[derive(Default)]
struct Lesson {
    evidence: Option<Evidence>,
    credit: Vec<[f32; 2]>,
    sieve: Steps,
    weights: Steps,
}

impl Crf {
    pub const PASSES: usize = 3;

    /// `words` is the expected amount of training data.
    pub fn new(morphology: Morphology, words: usize) -> Self {
        Self {
            view: ArcView::new(morphology),
            weights: Table::for_words(words),
            sieve: Table::small(),
            credit: FIRST_CREDIT,
        }
    }

    fn projective_share(&self) -> f32 {
        self.credit[PROJECTIVE] / (self.credit[PROJECTIVE] + self.credit[CROSSING])
    }

    /// Each word's distribution over heads by the coarse features.
    fn sieve(&self, task: &Task, features: &ArcFeatures) -> Square {
        let size = task.tokens.size();
        let mut shares = Square::filled(size, 0.0);
        for dependent in 1..size {
            for (head, share) in shares[dependent].iter_mut().enumerate() {
                if head == dependent {
                    *share = FORBIDDEN;
                    continue;
                }
                let mut learned = 0.0;
                features.coarse(dependent, head, |feature| {
                    learned += self.sieve.get(feature)[0]
                });
                *share = learned
                    + PRIOR_WEIGHT_IN_SIEVE * task.tokens.prior.guess(dependent, head).score;
            }

            softmax(&mut shares[dependent]);
        }
        shares
    }

    /// The scores of both models. Only the arcs that `is_live` get their features looked up.
    fn score_arcs(
        &self,
        task: &Task,
        features: &ArcFeatures,
        weighing: &Weighing,
        is_live: impl Fn(usize, usize) -> bool,
    ) -> [Square; 2] {
        let size = task.tokens.size();
        let mut scores = [(); 2].map(|()| Square::filled(size, FORBIDDEN));
        let mut found = Vec::with_capacity(256);
        for (dependent, head) in decode::arcs(size) {
            let mut totals = [SIFTED_OUT; 2];
            if is_live(dependent, head) {
                found.clear();
                features.all(dependent, head, &mut found);
                weighing.dropout.thin(&mut found, 0);
                totals = self.weights.sum(&found);
                for (field, total) in totals.iter_mut().enumerate() {
                    *total *= weighing.of_learned * weighing.dropout.amends();
                    *total -= weighing.margin * f32::from(weighing.is_true(field, dependent, head));
                }
            }
            totals = totals.map(|learned| {
                learned + weighing.of_prior * task.tokens.prior.guess(dependent, head).score
            });
            if let Some(opinion) = task.opinion {
                totals = totals.map(|own| opinion.mix_arc(dependent, head, own));
            }
            scores[PROJECTIVE][dependent][head] =
                totals[PROJECTIVE] + task.bias(dependent, head, BROKEN_PIN);
            scores[CROSSING][dependent][head] =
                totals[CROSSING] + task.bias(dependent, head, FORBIDDEN);
        }
        scores
    }

    fn infer(&self, task: &Task, features: &ArcFeatures, weighing: &Weighing) -> Inference {
        let size = task.tokens.size();
        let sieve = self.sieve(task, features);
        let is_kept = |dependent: usize, head: usize| {
            weighing.is_true(PROJECTIVE, dependent, head)
                || weighing.is_true(CROSSING, dependent, head)
                || task.pins[dependent].names(head)
        };
        let hopeless = if task.thorough {
            THOROUGH_SIEVE
        } else {
            QUICK_SIEVE
        };
        let mut scores = self.score_arcs(task, features, weighing, |dependent, head| {
            sieve[dependent][head] > hopeless
                || task
                    .opinion
                    .is_some_and(|opinion| opinion.favours(dependent, head))
                || is_kept(dependent, head)
        });
        let crossing = decode::marginals(&scores[CROSSING], task.single_root);
        let floors: Vec<f32> = (0..size)
            .map(|dependent| pruning_floor(&crossing[dependent]))
            .collect();

        let lifts = lifted_pins(task, &crossing);
        for lift in &lifts {
            let row = &mut scores[PROJECTIVE][lift.word];
            row[lift.lifted] = row[lift.pinned] + LIFTED_PIN;
        }

        let is_likely = |dependent: usize, head: usize| {
            crossing[dependent][head] > floors[dependent]
                || is_kept(dependent, head)
                || lifts
                    .iter()
                    .any(|lift| (lift.word, lift.lifted) == (dependent, head))
        };
        let forest = Forest::new(size, is_likely);
        let best: Vec<f32> = (0..size)
            .map(|word| largest(&scores[PROJECTIVE][word]))
            .collect();
        let own_share = task.parser_share() * weighing.of_learned;
        let part_scores = forest.map_parts(|_, (dependent, head, part)| {
            let mut total = 0.0;
            // The chart also holds unlikely arcs between neighbours, only so that it is never empty.
            if is_likely(dependent, head)
                && !matches!(part, Part::Sibling(inner) if !is_likely(inner, head))
            {
                features.part((dependent, head, part), |feature| {
                    total += self.weights.get(feature)[PROJECTIVE]
                });
            }
            own_share * total
                + if part == Part::Last {
                    0.0
                } else {
                    scores[PROJECTIVE][dependent][head] - best[dependent]
                }
        });
        let Some(parts) = decode::projective_marginals(&forest, &part_scores, task.single_root)
        else {
            return Inference {
                sieve,
                forest,
                parts: Vec::new(),
                marginals: [crossing.clone(), crossing],
            };
        };
        let mut projective = Square::filled(size, 0.0);
        forest.map_parts(|index, (dependent, head, part)| {
            projective[dependent][head] += if part == Part::Last {
                0.0
            } else {
                parts[index]
            };
        });
        for lift in &lifts {
            let row = &mut projective[lift.word];
            row[lift.pinned] += std::mem::take(&mut row[lift.lifted]);
        }
        Inference {
            sieve,
            forest,
            parts,
            marginals: [projective, crossing],
        }
    }

    /// `trees` is the number learned from.
    pub fn evidence(&self, task: &Task, trees: usize, misses: Misses) -> Evidence {
        let trust = misses.trust(&task.tokens.prior);
        let earliness = 1.0 - trust * trees as f32 / (EARLY_TREES + trees as f32);
        let scale = if task.tokens.prior.is_of_format_1() {
            1.0
        } else {
            1.0 - SOFTENING * trust
        };
        let weighing = Weighing {
            of_prior: scale * (PRIOR_WEIGHT + EARLY_PRIOR_WEIGHT * earliness),
            of_learned: scale * trust,
            truth: None,
            margin: 0.0,
            dropout: Dropout::default(),
        };
        let features = ArcFeatures::new(task.tokens, &self.view);
        let inference = self.infer(task, &features, &weighing);
        Evidence::new(task, &inference.marginals, self.projective_share())
    }

    /// One step for each example. All are judged by the weights as they were, so that this can run side by side.
    /// In pass 0 the examples are new, and it reports what it believed before seeing the answers.
    pub fn learn(&mut self, examples: &[Example], pass: usize) -> Vec<Option<Evidence>> {
        let lessons: Vec<Lesson> = examples
            .par_iter()
            .map(|example| self.study(example, pass))
            .collect();
        let apply = |lesson: Lesson| {
            for earned in lesson.credit {
                self.credit = [0, 1].map(|model| CREDIT_KEPT * self.credit[model] + earned[model]);
            }
            lesson.sieve.apply(&mut self.sieve);
            lesson.weights.apply(&mut self.weights);
            lesson.evidence
        };
        lessons.into_iter().map(apply).collect()
    }

    fn study(&self, example: &Example, pass: usize) -> Lesson {
        let is_new = pass == 0;
        let size = example.tokens.size();
        let pins = vec![Pin::default(); size];
        let task = Task::quick(&example.tokens, &pins, example.single_root);
        let features = ArcFeatures::new(&example.tokens, &self.view);
        let lifted = lift_heads(&example.heads);
        let dropout = Dropout {
            seed: example
                .heads
                .iter()
                .fold(pass as u32, |seed, &head| mix(seed, head as u32)),
            share: if is_new { 0.0 } else { DROPOUT },
        };
        let weighing = Weighing {
            of_prior: PRIOR_WEIGHT,
            of_learned: 1.0,
            truth: Some([&lifted, &example.heads]),
            margin: if is_new { 0.0 } else { MARGIN },
            dropout,
        };
        let Inference {
            sieve,
            forest,
            mut parts,
            marginals,
        } = self.infer(&task, &features, &weighing);
        let share = self.projective_share();
        let mut lesson = Lesson {
            evidence: is_new.then(|| Evidence::new(&task, &marginals, share)),
            ..Lesson::default()
        };
        for (word, &head) in example.heads.iter().enumerate().skip(1).filter(|_| is_new) {
            let earned = [
                share * marginals[PROJECTIVE][word][head],
                (1.0 - share) * marginals[CROSSING][word][head],
            ];
            lesson
                .credit
                .push(earned.map(|own| own / (earned[0] + earned[1] + 1e-6)));
        }

        for (dependent, head) in decode::arcs(size) {
            let truth = [lifted[dependent] == head, example.heads[dependent] == head];
            let gradient = sieve[dependent][head] - f32::from(truth[CROSSING]);
            if gradient.abs() > 2.0 * NEGLIGIBLE {
                lesson.sieve.add([gradient, 0.0], SIEVE_RATE, |found| {
                    features.coarse(dependent, head, |feature| found.push(feature))
                });
            }
            let gradients = [PROJECTIVE, CROSSING]
                .map(|model| marginals[model][dependent][head] - f32::from(truth[model]));
            if gradients[0].abs().max(gradients[1].abs()) > NEGLIGIBLE {
                lesson.weights.add(gradients, BROAD_RATE, |found| {
                    features.broad(dependent, head, found)
                });
                lesson.weights.add(gradients, DETAILED_RATE, |found| {
                    let start = found.len();
                    features.detailed(dependent, head, found);
                    dropout.thin(found, start);
                });
            }
        }
        for index in Part::of_tree(&lifted)
            .into_iter()
            .filter_map(|part| forest.index(part))
        {
            if let Some(marginal) = parts.get_mut(index) {
                *marginal -= 1.0;
            }
        }
        forest.map_parts(|index, part| {
            if let Some(&gradient) = parts
                .get(index)
                .filter(|gradient| gradient.abs() > NEGLIGIBLE)
            {
                lesson.weights.add([gradient, 0.0], SIBLING_RATE, |found| {
                    features.part(part, |feature| found.push(feature))
                });
            }
        });
        lesson
    }
}

/// A pinned arc that seems to cross others, and the head that it would have in a projective tree.
struct Lift {
    word: usize,
    pinned: usize,
    lifted: usize,
}

/// The projective field learned from lifted trees. Without the lift, it would bend the whole tree to uncross a pin.
fn lifted_pins(task: &Task, crossing: &Square) -> Vec<Lift> {
    if task.pins.iter().all(|pin| pin.head.is_none()) {
        return Vec::new();
    }
    let heads = task.best_tree(crossing.clone());
    let mut lifts = Vec::new();
    for (word, lifted) in lift_heads(&heads).into_iter().enumerate() {
        let pinned = heads[word];
        if lifted != pinned && task.pins[word].head == Some(pinned) {
            lifts.push(Lift {
                word,
                pinned,
                lifted,
            });
        }
    }
    lifts
}

/// The marginal that an arc must exceed to enter the chart.
fn pruning_floor(marginals: &[f32]) -> f32 {
    let mut alive: Vec<f32> = marginals
        .iter()
        .copied()
        .filter(|&marginal| marginal > LEAST_IN_CHART)
        .collect();
    if alive.len() > BEAM {
        *alive.select_nth_unstable_by(BEAM, |a, b| b.total_cmp(a)).1
    } else {
        LEAST_IN_CHART
    }
}
