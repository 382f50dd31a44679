//! The contest among a word's likely heads and their labels, and how the labeller learns from it.

use super::evidence::{Candidate, Evidence, SIGNALS};
use super::scoring::{Baseline, Labeller, Scored, errors, runner_up};
use crate::learn::{adagrad, argmax, softmax};
use crate::parser::decode::Square;
use crate::parser::features::{Context, Detail};
use crate::parser::prior::{Kind, Relation};
use crate::parser::task::{Analysis, Choice, Example, Hint, LEANING, Task, best_label};

/// The vote counts for less on a label than on a head, since the labeller sees more than the voter.
const LABEL_VOTE: f32 = 0.4;
/// A pinned label is lifted to within this of zero and then by as much again, so that it always wins.
const PINNED: f32 = 30.0;
/// How far the choice of a head moves from the first stage's towards this stage's own.
const SHARE_ON_HEADS: f32 = 0.4;
/// Divided by about the number of trees, it is added to the score of the prior's label.
const CAUTION: f32 = 13.0;
/// The least probability of a reading that is listed, when they are wanted and when they are not.
const LEAST_IF_THOROUGH: f32 = 0.002;
const LEAST_IF_QUICK: f32 = 0.02;
/// Below any probability, for the heads that were no candidates.
const NO_CANDIDATE: f32 = -1.0;
/// The fewer the features of a kind, the faster each may learn. Trust takes a step at every word.
const SKETCH_RATE: f32 = 0.3;
const FULL_RATE: f32 = 0.1;
const TRUST_RATE: f32 = 0.03;

struct Contest {
    /// By candidate.
    features: Vec<Vec<u32>>,
    /// Every label of the first candidate, then of the second, and so on.
    scores: Vec<f32>,
}

/// The label of a hint for this head.
fn hinted_label(hint: Option<Hint>, head: usize) -> Option<usize> {
    hint.filter(|hint| hint.head == head)?.label
}

fn as_punctuation(candidate: &Candidate) -> Choice {
    let label = if candidate.head == 0 {
        Relation::Root
    } else {
        Relation::Punct
    };
    Choice {
        head: candidate.head,
        label: label as usize,
        probability: candidate.log_marginal().exp().min(1.0),
    }
}

impl Labeller {
    fn contest(
        &self,
        context: &Context,
        baseline: &Baseline,
        word: usize,
        candidates: &[Candidate],
    ) -> Contest {
        let mut contest = Contest {
            features: Vec::with_capacity(candidates.len()),
            scores: Vec::with_capacity(candidates.len() * self.labels.len()),
        };
        for candidate in candidates {
            let Scored { features, scores } =
                self.score(context, baseline, (word, candidate.head), Detail::Full);
            let signals = candidate.signals.iter().zip(&self.trust);
            let support: f32 = signals.map(|(signal, trust)| signal * trust.weight).sum();
            contest
                .scores
                .extend(scores.iter().map(|score| score + support));
            contest.features.push(features);
        }
        contest
    }

    /// Brings the other opinion, the first stage, the vote and the annotator into one candidate's scores.
    fn adjust(&self, task: &Task, word: usize, candidate: &Candidate, scores: &mut [f32]) {
        if let Some(opinion) = task.opinion {
            opinion.mix_labels(word, candidate.head, scores, &mut self.labels.names());
        }
        let own_log_weight = softmax(&mut scores.to_vec());
        let share = SHARE_ON_HEADS * task.parser_share();
        let excess = (1.0 - share) * (own_log_weight - candidate.log_marginal());
        for score in scores.iter_mut() {
            *score -= excess;
        }
        let pin = task.pins[word];
        if let Some(voted) = hinted_label(pin.vote, candidate.head) {
            scores[voted] += LABEL_VOTE;
        }
        if let Some(pinned) = pin.label {
            scores[pinned] = scores[pinned].max(-PINNED) + PINNED;
        } else if let Some(passed) = hinted_label(pin.leaning, candidate.head) {
            scores[passed] += LEANING;
        }
    }

    /// The likely readings of a word, with at least one for each candidate.
    fn readings(
        &self,
        task: &Task,
        word: usize,
        candidates: &[Candidate],
        mut scores: Vec<f32>,
    ) -> Vec<Choice> {
        let width = self.labels.len();
        for (candidate, scores) in candidates.iter().zip(scores.chunks_mut(width)) {
            self.adjust(task, word, candidate, scores);
        }
        softmax(&mut scores);
        let least = if task.pins[word].leaning.is_some() {
            LEAST_IF_THOROUGH / (2.0 * LEANING).exp()
        } else if task.thorough {
            LEAST_IF_THOROUGH
        } else {
            LEAST_IF_QUICK
        };
        let mut readings = Vec::new();
        for (candidate, probabilities) in candidates.iter().zip(scores.chunks(width)) {
            let best = argmax(probabilities);
            let second = runner_up(probabilities, best);
            for (label, &probability) in probabilities.iter().enumerate() {
                if label == best || label == second || probability > least {
                    readings.push(Choice {
                        head: candidate.head,
                        label,
                        probability,
                    });
                }
            }
        }
        readings
    }

    pub fn revise(&self, task: &Task, evidence: &Evidence, trees: usize) -> Analysis {
        let size = task.tokens.size();
        let mut baseline = self.baseline(task.tokens);
        // As with the heads, what a handful of trees taught is partly chance.
        baseline.caution = CAUTION * f32::from(trees > 0 && task.tokens.prior.has_todays_rules())
            / (5.0 + trees as f32);
        let sketch = self.sketch(
            task.tokens,
            &evidence.heads,
            &self.templates,
            &baseline,
            task.pins,
        );
        let may_skip_settled = !task.thorough && task.opinion.is_none();
        let mut choices = vec![Vec::new(); size];
        // A head is worth the probability of its best label, so the tree has the most right arcs.
        let mut worth = Square::filled(size, NO_CANDIDATE);
        for (word, candidates) in evidence.candidates.iter().enumerate().skip(1) {
            choices[word] = match sketch.settled[word] {
                // Punctuation gets its head afterwards, and the first stage's opinion is enough for that.
                _ if may_skip_settled
                    && task.attaches_punctuation_last
                    && task.tokens.prior.kind(word) == Kind::Punctuation =>
                {
                    candidates.iter().map(as_punctuation).collect()
                }
                Some([best, second]) if may_skip_settled && candidates.len() == 1 => {
                    if best.label == second.label {
                        vec![best]
                    } else {
                        vec![best, second]
                    }
                }
                _ => {
                    let contest = self.contest(&sketch.context, &baseline, word, candidates);
                    self.readings(task, word, candidates, contest.scores)
                }
            };
            for choice in &choices[word] {
                worth[word][choice.head] = worth[word][choice.head].max(choice.probability);
            }
        }
        let heads = task.best_tree(worth);
        let label =
            |word: usize| best_label(&choices[word], heads[word]).unwrap_or(Relation::Dep as usize);
        Analysis {
            labels: (0..size).map(label).collect(),
            heads,
            choices,
        }
    }

    /// One step. With evidence it learns to revise heads, and without it only to label them.
    /// Arcs are seen within the true tree if `in_true_tree`, and otherwise within the first stage's.
    pub fn learn(&mut self, example: &Example, evidence: Option<&Evidence>, in_true_tree: bool) {
        let tokens = &example.tokens;
        let templates = self.templates;
        let baseline = self.baseline(tokens);
        let heads = match evidence {
            Some(evidence) if !in_true_tree => &evidence.heads,
            _ => &example.heads,
        };
        let context = self
            .sketch(tokens, heads, &templates, &baseline, &[])
            .context;
        let true_tree = Context::new(tokens, &example.heads, &templates);
        for word in 1..tokens.size() {
            let (head, label) = (example.heads[word], example.labels[word]);
            let Scored {
                features,
                mut scores,
            } = self.score(&true_tree, &baseline, (word, head), Detail::Sketch);
            softmax(&mut scores);
            self.sketch
                .descend(&features, errors(&scores, Some(label)), SKETCH_RATE);

            // Adding a true head that the first stage missed would teach that the least likely one wins.
            let listed = evidence.map_or(&[][..], |evidence| &evidence.candidates[word]);
            let alone = [Candidate {
                head,
                signals: [0.0; SIGNALS],
            }];
            let candidates = if listed.iter().any(|candidate| candidate.head == head) {
                listed
            } else {
                &alone
            };
            let contest = self.contest(&context, &baseline, word, candidates);
            self.learn_contest(contest, candidates, head, label);
        }
    }

    fn learn_contest(
        &mut self,
        mut contest: Contest,
        candidates: &[Candidate],
        head: usize,
        label: usize,
    ) {
        softmax(&mut contest.scores);
        let mut signal_gradients = [0.0; SIGNALS];
        for (index, probabilities) in contest.scores.chunks(self.labels.len()).enumerate() {
            let candidate = &candidates[index];
            let right = (candidate.head == head).then_some(label);
            let head_error: f32 = errors(probabilities, right).map(|(_, error)| error).sum();
            for (gradient, signal) in signal_gradients.iter_mut().zip(candidate.signals) {
                *gradient += head_error * signal;
            }
            self.full.descend(
                &contest.features[index],
                errors(probabilities, right),
                FULL_RATE,
            );
        }
        for (trust, gradient) in self.trust.iter_mut().zip(signal_gradients) {
            adagrad(&mut trust.weight, &mut trust.history, gradient, TRUST_RATE);
        }
    }
}
