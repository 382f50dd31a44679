//! MaltParser's method (Nivre et al. 2007): read the sentence once, and let a classifier choose each step.
//!
//! A `System` says which moves there are, a `FeatureModel` what the classifier sees, and a `Learner` how it chooses.
//! Projective systems reach crossing arcs by pseudo-projective `Lifting`.

mod configuration;
pub mod feature_model;
mod large_margin;
mod learner;
mod lifting;
pub mod memory;
pub mod svm;
mod system;
#[cfg(test)]
mod tests;

pub use feature_model::FeatureModel;
pub use large_margin::LargeMargin;
pub use learner::{Learner, LearnerKind};
pub use lifting::{Encoded, Lifting};
pub use system::System;

use self::configuration::{Action, Configuration, Goal, Move};
use crate::learn::{argmax, softmax};
use crate::parser::decode::{FORBIDDEN, Square, arcs, marginals};
use crate::parser::labeller::Labeller;
use crate::parser::task::{Analysis, Choice, Example, Hint, Task, best_label};

/// How many of the least certain steps are retried the other way, to find other readings.
const DETOURS: usize = 12;

#[derive(Clone)]
pub struct Transition {
    pub system: System,
    pub lifting: Lifting,
    pub features: FeatureModel,
    pub learner: Learner,
    /// The labels that actions carry.
    pub labels: Vec<Encoded>,
}

/// One reading of the sentence.
struct Run {
    heads: Vec<usize>,
    labels: Vec<Option<usize>>,
    /// For each step, the second best action and its probability.
    runners_up: Vec<(Action, f32)>,
}

fn pinned_goal(task: &Task) -> Option<Goal> {
    task.pins
        .iter()
        .any(|pin| pin.head.is_some())
        .then(|| Goal::of_pins(task.pins))
}

impl Transition {
    /// With no `features`, it takes the default of the learner.
    pub fn new(
        system: System,
        lifting: Lifting,
        learner: LearnerKind,
        features: Option<FeatureModel>,
    ) -> Self {
        Self {
            system,
            lifting: if system == System::CovingtonNonprojective {
                Lifting::None
            } else {
                lifting
            },
            features: features.unwrap_or_else(|| learner.default_features()),
            learner: Learner::new(learner),
            labels: Vec::new(),
        }
    }

    pub fn passes(&self) -> usize {
        self.learner.passes()
    }

    pub fn memorises(&self) -> bool {
        !matches!(self.learner, Learner::Linear(_))
    }

    fn goal(&mut self, example: &Example) -> Goal {
        let (heads, labels) = match self.system {
            System::CovingtonNonprojective => (
                example.heads.clone(),
                example
                    .labels
                    .iter()
                    .map(|&label| Encoded::plain(label))
                    .collect(),
            ),
            _ => self.lifting.encode(&example.heads, &example.labels),
        };
        let intern = |label: Encoded| {
            self.labels
                .iter()
                .position(|known| *known == label)
                .unwrap_or_else(|| {
                    self.labels.push(label);
                    self.labels.len() - 1
                })
        };
        Goal::new(
            &heads,
            std::iter::once(0)
                .chain(labels.into_iter().skip(1).map(intern))
                .collect(),
        )
    }

    fn actions(&self, allows: impl Fn(Move) -> bool) -> Vec<Action> {
        let allowed = Move::ALL.map(allows);
        (0..Action::count(self.labels.len()))
            .map(Action::numbered)
            .filter(|action| allowed[action.step as usize])
            .collect()
    }

    pub fn learn(&mut self, example: &Example, pass: usize) {
        let goal = self.goal(example);
        let mut state = Configuration::new(example.tokens.size());
        let explores = self.system == System::ArcEager && !self.memorises();
        let mut random = fastrand::Rng::with_seed((pass * 1000 + goal.heads.len()) as u64);
        while !state.is_final() {
            let features =
                self.features
                    .extract(&example.tokens, &state, self.learner.takes_sets());
            let legal = self.actions(|step| self.system.allows(&state, step));
            let mut right = vec![self.system.oracle(&state, &goal)];
            if explores {
                let costs = Move::ALL.map(|step| system::arc_eager_cost(&state, &goal, step));
                let cost = |action: &Action| {
                    costs[action.step as usize] + usize::from(goal.is_mislabelled(&state, *action))
                };
                let least = legal.iter().map(cost).min();
                right = legal
                    .iter()
                    .copied()
                    .filter(|action| Some(cost(action)) == least)
                    .collect();
            }
            let (own, best_right) = self.learner.learn(&features, &legal, &right, pass);
            // Following its own mistakes teaches the parser to recover from them (Goldberg and Nivre 2012).
            self.system.apply(
                &mut state,
                if explores && pass > 0 && random.f32() < 0.9 {
                    own
                } else {
                    best_right
                },
            );
        }
    }

    /// The moves that the system allows and that lose the fewest pins.
    fn open_actions(
        &self,
        state: &Configuration,
        pins: Option<&Goal>,
        must_attach: bool,
    ) -> Vec<Action> {
        let is_legal =
            |step: Move| self.system.allows(state, step) && !(must_attach && step == Move::Shift);
        let costs = Move::ALL.map(|step| {
            pins.filter(|_| is_legal(step))
                .map_or(0, |pins| self.system.pins_lost(state, pins, step))
        });
        let least = Move::ALL
            .into_iter()
            .filter(|&step| is_legal(step))
            .map(|step| costs[step as usize])
            .min();
        self.actions(|step| is_legal(step) && Some(costs[step as usize]) == least)
    }

    /// Parses greedily, but takes `detour.1` at step `detour.0`.
    fn run(&self, task: &Task, pins: Option<&Goal>, detour: Option<(usize, Action)>) -> Run {
        let mut state = Configuration::new(task.tokens.size());
        let (mut runners_up, mut unshifted) = (Vec::new(), None);
        while !state.is_final() {
            if task.single_root && state.has_spare_root() && unshifted != state.top() {
                unshifted = state.unshift();
            }
            let actions = self.open_actions(
                &state,
                pins,
                unshifted == Some(state.next()) && state.top().is_some(),
            );
            if actions.is_empty() {
                break;
            }
            let features = self
                .features
                .extract(task.tokens, &state, self.learner.takes_sets());
            let mut scores = if actions.len() > 1 {
                self.learner.scores(&features, &actions)
            } else {
                vec![0.0]
            };
            softmax(&mut scores);
            let best = argmax(&scores);
            scores[best] = 0.0;
            let action = detour
                .filter(|detour| detour.0 == runners_up.len())
                .map_or(actions[best], |detour| detour.1);
            runners_up.push((actions[argmax(&scores)], scores[argmax(&scores)]));
            self.system.apply(&mut state, action);
        }
        let (mut heads, labels) = state.into_tree();
        let labels: Vec<_> = labels
            .into_iter()
            .map(|label| self.labels.get(label?).copied())
            .collect();
        self.lifting.restore(&mut heads, &labels);
        Run {
            heads,
            labels: labels
                .into_iter()
                .map(|label| label.map(|label| label.own))
                .collect(),
            runners_up,
        }
    }

    /// The head and label that one run gives each node, where it gives any. They need not form a tree.
    pub fn greedy_arcs(&self, task: &Task) -> Vec<Option<Hint>> {
        let run = self.run(task, pinned_goal(task).as_ref(), None);
        let arcs = run.heads.into_iter().zip(run.labels);
        arcs.map(|(head, label)| label.is_some().then_some(Hint { head, label }))
            .collect()
    }

    pub fn analyse(&self, task: &Task, labeller: &Labeller) -> Analysis {
        let size = task.tokens.size();
        let pinned = pinned_goal(task);
        let best = self.run(task, pinned.as_ref(), None);
        let mut doubtful: Vec<_> = best
            .runners_up
            .iter()
            .copied()
            .enumerate()
            .filter(|step| task.thorough && step.1.1 > 0.01)
            .collect();
        doubtful.sort_by(|a, b| b.1.1.total_cmp(&a.1.1));
        // The prior's small vote decides where the run gave no usable head, as it does before any training.
        let (mut shares, mut votes) = (Square::filled(size, 0.0), Square::filled(size, 0.0));
        arcs(size).for_each(|(word, head)| {
            votes[word][head] = 0.01 * task.tokens.prior.guess(word, head).score
        });
        for word in (1..size).filter(|&word| best.labels[word].is_some()) {
            (
                shares[word][best.heads[word]],
                votes[word][best.heads[word]],
            ) = (1.0, 1.0);
        }
        for (step, (action, probability)) in doubtful.into_iter().take(DETOURS) {
            let other = self.run(task, pinned.as_ref(), Some((step, action)));
            for word in (1..size).filter(|&word| other.heads[word] != best.heads[word]) {
                shares[word][other.heads[word]] += probability / (1.0 - probability);
            }
        }
        let heads = task.best_tree(votes);
        for word in 1..size {
            shares[word][heads[word]] = shares[word][heads[word]].max(0.3);
            let total: f32 = shares[word].iter().sum();
            shares[word].iter_mut().for_each(|share| *share /= total);
        }
        if task.thorough {
            temper_with_prior(task, &mut shares);
        }
        let mut choices = labeller.choices(task, &heads, &shares);
        let mut label = |word: usize| {
            let likeliest = best_label(&choices[word], heads[word]).unwrap_or(0);
            let is_usable = |&label: &usize| {
                label < labeller.labels.len()
                    && (!task.tokens.prior.is_ud()
                        || (labeller.labels.name(label) == "root") == (heads[word] == 0))
            };
            let label = best.labels[word]
                .filter(|_| best.heads[word] == heads[word])
                .filter(is_usable)
                .unwrap_or(likeliest);
            if word > 0
                && !choices[word]
                    .iter()
                    .any(|choice| (choice.head, choice.label) == (heads[word], label))
            {
                choices[word].push(Choice {
                    head: heads[word],
                    label,
                    probability: 0.01,
                });
            }
            label
        };
        Analysis {
            labels: (0..size).map(&mut label).collect(),
            heads,
            choices,
        }
    }
}

/// The detours find only a few of the other heads, and miss the errors that the classifier is sure of. The
/// prior's marginals, given the pins, make up a part of each word's probability.
fn temper_with_prior(task: &Task, shares: &mut Square) {
    const SHARE_OF_PRIOR: f32 = 0.15;
    let mut scores = Square::filled(shares.size(), FORBIDDEN);
    for (word, head) in arcs(shares.size()) {
        scores[word][head] =
            task.tokens.prior.guess(word, head).score + task.bias(word, head, FORBIDDEN);
    }
    let by_prior = marginals(&scores, task.single_root);
    for (word, head) in arcs(shares.size()) {
        shares[word][head] += SHARE_OF_PRIOR * (by_prior[word][head] - shares[word][head]);
    }
}
