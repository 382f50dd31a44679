//! The second stage, which sees a whole tree.
//!
//! It labels arcs for every engine. For the default engine it also revises them: each word's few likely heads compete
//! again, together with their labels, in one softmax that starts from the first stage's marginals. It learns from
//! what the first stage believed before seeing each answer, so its probabilities are those of unseen text.

mod siblings;

use serde::{Deserialize, Serialize};

use super::decode::{Square, arcs};
use super::engine::{Analysis, Choice, Example, LEANING, Pin, Task};
use super::features::{Context, Detail, Tokens, mix};
use super::labels::Labels;
use super::learn::{Classifier, adagrad, argmax, softmax};
use super::prior::Relation;
use crate::treebank::ud;

const SIGNALS: usize = 3;
const EXCLUDED: f32 = -1e4;
const FIRST_TRUST: [f32; SIGNALS] = [0.6, 0.15, 0.1];
/// The most heads of a word that compete again, and the least marginal that one needs.
const QUICK_CANDIDATES: (usize, f32) = (4, 0.02);
const THOROUGH_CANDIDATES: (usize, f32) = (8, 0.001);
/// For a UD relation that the treebank has not used yet.
const UNSEEN_PENALTY: f32 = 1.0;
/// For a relation that the guidelines would not give such a word.
const UNFIT_PENALTY: f32 = 2.5;
const PRIOR_BONUS: f32 = 2.5;
const LABEL_VOTE: f32 = 0.4;
/// A first guess this sure is not worth a second look, unless other readings are wanted.
const SETTLED: f32 = 0.9;
/// How far the choice of a head moves from the first stage's towards this stage's own.
const SAY_ON_HEADS: f32 = 0.4;
const SKETCH_RATE: f32 = 0.3;
const FULL_RATE: f32 = 0.1;
const TRUST_RATE: f32 = 0.03;

#[derive(Clone)]
struct Candidate {
    head: usize,
    /// The log marginals of the mix and of each of its two models.
    signals: [f32; SIGNALS],
}

/// The first stage's tree, and the likely heads of each node.
#[derive(Clone)]
pub struct Evidence {
    heads: Vec<usize>,
    candidates: Vec<Vec<Candidate>>,
}

impl Evidence {
    /// `share` is the weight of the first model.
    pub fn new(task: &Task, marginals: &[Square; 2], share: f32) -> Self {
        let size = task.tokens.size();
        let mut mixed = Square::filled(size, 0.0);
        for (word, head) in arcs(size) {
            mixed[word][head] =
                share * marginals[0][word][head] + (1.0 - share) * marginals[1][word][head];
        }
        let heads = task.best_tree(mixed.clone());
        let (most, least) = if task.thorough {
            THOROUGH_CANDIDATES
        } else {
            QUICK_CANDIDATES
        };
        let candidates = |word: usize| {
            let mut likely: Vec<usize> = (0..size)
                .filter(|&head| mixed[word][head] > least && task.allows(word, head))
                .collect();
            likely.sort_by(|&a, &b| mixed[word][b].total_cmp(&mixed[word][a]));
            likely.truncate(most);
            if word > 0 && !likely.contains(&heads[word]) {
                likely.push(heads[word]);
            }
            let signals = |head: usize| {
                [&mixed, &marginals[0], &marginals[1]].map(|table| (table[word][head] + 0.002).ln())
            };
            likely
                .into_iter()
                .map(|head| Candidate {
                    head,
                    signals: signals(head),
                })
                .collect()
        };
        Self {
            candidates: (0..size).map(candidates).collect(),
            heads,
        }
    }
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Labeller {
    pub labels: Labels,
    sketch: Classifier,
    full: Classifier,
    /// Scores a label by that of the sibling before it, for `label_siblings`.
    sequence: Classifier,
    /// The weight of each signal, and its AdaGrad history.
    trust: [(f32, f32); SIGNALS],
}

/// What the labels are worth before any feature is seen.
struct Allowed {
    on_root: Vec<f32>,
    on_word: Vec<f32>,
    /// The bit of each label's universal relation, as in `Prior::fitting_relations`.
    relations: Vec<u64>,
}

impl Default for Labeller {
    fn default() -> Self {
        let (sketch, full, sequence) = Default::default();
        let mut labeller = Self {
            labels: Labels::default(),
            sketch,
            full,
            sequence,
            trust: FIRST_TRUST.map(|weight| (weight, 0.0)),
        };
        labeller.add_classes();
        labeller
    }
}

impl Labeller {
    pub fn count(&mut self, label: &str) {
        self.labels.count(label);
        self.add_classes();
    }

    /// The column shared by all labels scores the head alone.
    fn add_classes(&mut self) {
        for classifier in [&mut self.sketch, &mut self.full, &mut self.sequence] {
            for name in
                (classifier.class_count()..self.labels.len()).map(|label| self.labels.name(label))
            {
                let relation = Some(ud::relation_of(name)).filter(|&relation| relation != name);
                classifier.add_class(["\t", name].into_iter().chain(relation));
            }
        }
    }

    fn allowed(&self, tokens: &Tokens) -> Allowed {
        let labels = 0..self.labels.len();
        let relations: Vec<u64> = labels
            .clone()
            .map(|label| self.labels.relation_bit(label))
            .collect();
        let is_open =
            tokens.prior.is_ud() || !labels.clone().any(|label| self.labels.is_seen(label));
        let worth = |label: usize, on_root: bool| match self.labels.is_seen(label) {
            _ if is_open && (relations[label] == 1 << Relation::Root as u64) != on_root => EXCLUDED,
            true => 0.0,
            false if is_open => -UNSEEN_PENALTY,
            false => EXCLUDED,
        };
        let [on_root, on_word] = [true, false]
            .map(|on_root| labels.clone().map(|label| worth(label, on_root)).collect());
        Allowed {
            on_root,
            on_word,
            relations,
        }
    }

    fn scores(
        &self,
        context: &Context,
        allowed: &Allowed,
        (word, head): (usize, usize),
        detail: Detail,
    ) -> (Vec<u32>, Vec<f32>) {
        let (features, guess) = context.features(word, head, detail);
        let classifier = if detail == Detail::Full {
            &self.full
        } else {
            &self.sketch
        };
        let mut scores = classifier.scores(&features, 0..self.labels.len());
        let (prior, worth) = (
            &context.tokens.prior,
            if head == 0 {
                &allowed.on_root
            } else {
                &allowed.on_word
            },
        );
        let fitting = prior.fitting_relations(word, head);
        for ((score, worth), relation) in scores.iter_mut().zip(worth).zip(&allowed.relations) {
            *score += worth
                - if relation & fitting == 0 {
                    UNFIT_PENALTY
                } else {
                    0.0
                };
        }
        if guess != Relation::Dep || !prior.is_ud() {
            scores[guess as usize] += PRIOR_BONUS
                + if self.labels.is_seen(guess as usize) {
                    0.0
                } else {
                    UNSEEN_PENALTY
                };
        }
        (features, scores)
    }

    /// A tree with a first guess at each label, and for each node that guess if it is beyond doubt.
    fn sketched<'a>(
        &self,
        tokens: &'a Tokens,
        heads: &'a [usize],
        allowed: &Allowed,
        pins: &[Pin],
    ) -> (Context<'a>, Vec<Option<Choice>>) {
        let (mut context, mut settled) = (Context::new(tokens, heads), vec![None; heads.len()]);
        for (word, &head) in heads.iter().enumerate().skip(1) {
            let label = pins.get(word).and_then(|pin| pin.label).unwrap_or_else(|| {
                let mut scores = self
                    .scores(&context, allowed, (word, head), Detail::Sketch)
                    .1;
                softmax(&mut scores);
                let label = argmax(&scores);
                settled[word] = Some(Choice {
                    head,
                    label,
                    probability: scores[label],
                })
                .filter(|guess| guess.probability > SETTLED);
                label
            });
            context.labels[word] = mix(label as u32, 1);
        }
        (context, settled)
    }

    /// The probability of every label for each of the given `(word, head)` arcs, seen within a tree.
    pub fn probabilities(
        &self,
        task: &Task,
        heads: &[usize],
        arcs: impl IntoIterator<Item = (usize, usize)>,
    ) -> Vec<Vec<f32>> {
        let allowed = self.allowed(task.tokens);
        let context = self.sketched(task.tokens, heads, &allowed, task.pins).0;
        let probabilities = |arc: (usize, usize)| {
            let mut scores = self.scores(&context, &allowed, arc, Detail::Full).1;
            if let Some(voice) = task.voice {
                voice.mix_labels(arc.0, arc.1, &mut scores, |label| self.labels.name(label));
            }

            softmax(&mut scores);
            scores
        };
        arcs.into_iter().map(probabilities).collect()
    }

    /// The features of each candidate, and the scores of all their labels in one list.
    fn contest(
        &self,
        context: &Context,
        allowed: &Allowed,
        word: usize,
        candidates: &[Candidate],
    ) -> (Vec<Vec<u32>>, Vec<f32>) {
        let (mut all_features, mut all_scores) = (
            Vec::new(),
            Vec::with_capacity(candidates.len() * self.labels.len()),
        );
        for candidate in candidates {
            let (features, scores) =
                self.scores(context, allowed, (word, candidate.head), Detail::Full);
            let support: f32 = candidate
                .signals
                .iter()
                .zip(&self.trust)
                .map(|(signal, trust)| signal * trust.0)
                .sum();
            all_scores.extend(scores.iter().map(|score| score + support));
            all_features.push(features);
        }
        (all_features, all_scores)
    }

    pub fn revise(&self, task: &Task, evidence: &Evidence) -> Analysis {
        let (size, width, allowed) = (
            task.tokens.size(),
            self.labels.len(),
            self.allowed(task.tokens),
        );
        let (context, settled) = self.sketched(task.tokens, &evidence.heads, &allowed, task.pins);
        let mut worth = Square::filled(size, -1.0);
        let (mut choices, least) = (
            vec![Vec::new(); size],
            if task.thorough { 0.002 } else { 0.02 },
        );
        for (word, candidates) in evidence.candidates.iter().enumerate().skip(1) {
            if let Some(guess) = settled[word]
                .filter(|_| !task.thorough && task.voice.is_none() && candidates.len() == 1)
            {
                (worth[word][guess.head], choices[word]) = (guess.probability, vec![guess]);
                continue;
            }
            let mut scores = self.contest(&context, &allowed, word, candidates).1;
            for (candidate, scores) in candidates.iter().zip(scores.chunks_mut(width)) {
                if let Some(voice) = task.voice {
                    voice.mix_labels(word, candidate.head, scores, |label| {
                        self.labels.name(label)
                    });
                }
                let mut alone = scores.to_vec();
                let say = SAY_ON_HEADS * task.voice.map_or(1.0, |voice| voice.rest());
                let excess = (1.0 - say) * (softmax(&mut alone) - candidate.signals[0]);
                scores.iter_mut().for_each(|score| *score -= excess);
                if let Some((_, label)) =
                    task.pins[word].vote.filter(|vote| vote.0 == candidate.head)
                {
                    scores[label] += LABEL_VOTE;
                }
                match task.pins[word] {
                    Pin {
                        label: Some(pinned),
                        ..
                    } => scores[pinned] = scores[pinned].max(-30.0) + 30.0,
                    Pin {
                        leaning: Some((head, Some(likely))),
                        ..
                    } if head == candidate.head => scores[likely] += LEANING,
                    _ => {}
                }
            }
            softmax(&mut scores);
            for (&Candidate { head, .. }, scores) in candidates.iter().zip(scores.chunks(width)) {
                let best = argmax(scores);
                worth[word][head] = scores[best];
                let likely = scores
                    .iter()
                    .enumerate()
                    .filter(|&(label, &probability)| label == best || probability > least);
                choices[word].extend(likely.map(|(label, &probability)| Choice {
                    head,
                    label,
                    probability,
                }));
            }
        }
        let heads = task.best_tree(worth);
        let label = |word: usize| {
            let under_head = choices[word]
                .iter()
                .filter(|choice| choice.head == heads[word]);
            under_head
                .max_by(|a, b| a.probability.total_cmp(&b.probability))
                .map_or(Relation::Dep as usize, |choice| choice.label)
        };
        Analysis {
            labels: (0..size).map(label).collect(),
            heads,
            choices,
        }
    }

    /// One step. With evidence it learns to revise heads, and without it only to label them.
    pub fn learn(&mut self, example: &Example, evidence: Option<&Evidence>, in_true_tree: bool) {
        let (tokens, width) = (&example.tokens, self.labels.len());
        let allowed = self.allowed(tokens);
        let heads = evidence
            .filter(|_| !in_true_tree)
            .map_or(&example.heads, |evidence| &evidence.heads);
        let context = self.sketched(tokens, heads, &allowed, &[]).0;
        let truth = Context::new(tokens, &example.heads);
        let errors = |probabilities: &[f32], right: Option<usize>| {
            probabilities
                .iter()
                .enumerate()
                .map(|(label, p)| (label, p - f32::from(Some(label) == right)))
                .collect::<Vec<_>>()
        };
        for word in 1..tokens.size() {
            let (head, label) = (example.heads[word], example.labels[word]);
            let (features, mut scores) =
                self.scores(&truth, &allowed, (word, head), Detail::Sketch);
            softmax(&mut scores);
            self.sketch.descend(
                &features,
                errors(&scores, Some(label)).into_iter(),
                SKETCH_RATE,
            );

            let only = [Candidate {
                head,
                signals: [0.0; SIGNALS],
            }];
            // Adding a true head that the first stage missed would teach that the least likely candidate wins.
            let listed = evidence.map(|evidence| &evidence.candidates[word][..]);
            let candidates = listed
                .filter(|listed| listed.iter().any(|candidate| candidate.head == head))
                .unwrap_or(&only);
            let (features, mut scores) = self.contest(&context, &allowed, word, candidates);
            softmax(&mut scores);
            let mut signal_gradients = [0.0; SIGNALS];
            for ((candidate, features), scores) in
                candidates.iter().zip(&features).zip(scores.chunks(width))
            {
                let errors = errors(scores, Some(label).filter(|_| candidate.head == head));
                let error: f32 = errors.iter().map(|error| error.1).sum();
                signal_gradients
                    .iter_mut()
                    .zip(candidate.signals)
                    .for_each(|(gradient, signal)| *gradient += error * signal);
                self.full.descend(features, errors.into_iter(), FULL_RATE);
            }
            for ((weight, history), gradient) in self.trust.iter_mut().zip(signal_gradients) {
                adagrad(weight, history, gradient, TRUST_RATE);
            }
        }
    }

    /// Spreads the probability of each likely head over its labels.
    pub fn choices(&self, task: &Task, heads: &[usize], marginals: &Square) -> Vec<Vec<Choice>> {
        let is_likely = |&(word, head): &(usize, usize)| {
            heads[word] == head || (task.thorough && marginals[word][head] > 0.005)
        };
        let likely: Vec<_> = arcs(heads.len()).filter(is_likely).collect();
        let mut choices = vec![Vec::new(); heads.len()];
        for (&(word, head), labels) in
            likely
                .iter()
                .zip(self.probabilities(task, heads, likely.iter().copied()))
        {
            let best = argmax(&labels);
            let choice = |(label, share): (usize, &f32)| Choice {
                head,
                label,
                probability: share * marginals[word][head],
            };
            choices[word].extend(
                labels
                    .iter()
                    .enumerate()
                    .filter(|label| *label.1 > 0.01 || label.0 == best)
                    .map(choice),
            );
        }
        choices
    }
}
