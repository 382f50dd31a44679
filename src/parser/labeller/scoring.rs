//! The scores of the labels of an arc: a quick sketch of every word's, and then each in full.

use super::evidence::SIGNALS;
use super::labels::Labels;
use crate::learn::{Classifier, TemplateSet, argmax, softmax};
use crate::parser::decode::{Square, arcs};
use crate::parser::features::{Context, Detail, Tokens, labels};
use crate::parser::prior::{Kind, Relation};
use crate::parser::task::{Choice, Pin, Task};
use crate::treebank::ud;

/// Far below any learned score, and yet finite.
const EXCLUDED: f32 = -1e4;
/// For a UD relation that the treebank has not used yet. It is small, since early on most are unused.
const UNSEEN_PENALTY: f32 = 1.0;
/// For a relation that the guidelines would not give such a word.
const UNFIT_PENALTY: f32 = 2.5;
/// Makes the prior's label win until the treebank has shown another a few times.
const PRIOR_BONUS: f32 = 2.5;
/// A first guess this sure is not worth a second look, unless other readings are wanted.
const SETTLED: f32 = 0.9;
/// Before any training, the mix of the first stage counts for most, and each of its models for little.
const FIRST_TRUST: [f32; SIGNALS] = [0.6, 0.15, 0.1];
/// Less likely heads and labels would show as "<1%", and are not listed.
const LEAST_LISTED_HEAD: f32 = 0.005;
const LEAST_LISTED_LABEL: f32 = 0.01;
/// A label that is excluded comes out below this.
const LEAST_POSSIBLE: f32 = 1e-12;
/// The column that all labels share, and that so scores the head alone. No label can have this name.
const ANY_LABEL: &str = "\t";

/// The learned weight of one signal from the first stage.
#[derive(Clone, Copy)]
pub struct Trust {
    pub weight: f32,
    /// AdaGrad's sum of squared gradients.
    pub history: f32,
}

#[derive(Clone)]
pub struct Labeller {
    pub templates: TemplateSet,
    pub labels: Labels,
    pub sketch: Classifier,
    pub full: Classifier,
    /// Scores a label by that of the sibling before it, for `label_siblings`.
    pub sequence: Classifier,
    pub trust: [Trust; SIGNALS],
}

/// What each label scores before any feature is seen.
pub(super) struct Baseline {
    on_root: Vec<f32>,
    on_word: Vec<f32>,
    /// The bit of each label's universal relation, as in `Prior::fitting_relations`.
    relations: Vec<u64>,
    /// What the prior's label gains beyond what it had in training.
    pub caution: f32,
}

pub(super) struct Scored {
    pub features: Vec<u32>,
    /// By label.
    pub scores: Vec<f32>,
}

/// A tree with a first guess at each label.
pub(super) struct Sketch<'a> {
    pub context: Context<'a>,
    /// For each node, that guess if it is beyond doubt, and the next best in case a rule bars it.
    pub settled: Vec<Option<[Choice; 2]>>,
}

impl Default for Labeller {
    fn default() -> Self {
        let mut labeller = Self {
            templates: labels::all_templates(),
            labels: Labels::default(),
            sketch: Classifier::default(),
            full: Classifier::default(),
            sequence: Classifier::default(),
            trust: FIRST_TRUST.map(|weight| Trust {
                weight,
                history: 0.0,
            }),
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

    pub fn declare(&mut self, listed: &[String], is_foreign: bool) {
        self.labels.declare(listed, is_foreign);
        self.add_classes();
    }

    fn add_classes(&mut self) {
        for classifier in [&mut self.sketch, &mut self.full, &mut self.sequence] {
            for name in self.labels.names().skip(classifier.classes.len()) {
                let relation = Some(ud::relation_of(name)).filter(|&relation| relation != name);
                classifier.add_class([ANY_LABEL, name].into_iter().chain(relation));
            }
        }
    }

    pub(super) fn baseline(&self, tokens: &Tokens) -> Baseline {
        let labels = || 0..self.labels.len();
        // Another scheme gets only its own labels, as soon as it has any.
        let has_none = !labels().any(|label| self.labels.is_seen(label));
        let offers_unseen =
            (tokens.prior.is_ud() && tokens.is_ud_itself) || has_none || self.labels.has_list();
        let roots_as_ud = tokens.prior.is_ud() || has_none;
        let root = Relation::Root as usize;
        let has_root_label =
            self.labels.is_allowed(root) && (offers_unseen || self.labels.is_seen(root));
        let relations: Vec<u64> = labels()
            .map(|label| self.labels.relation_bit(label))
            .collect();
        let score = |label: usize, on_root: bool| {
            let is_root_label = relations[label] == 1 << Relation::Root as u64;
            if !self.labels.is_allowed(label)
                || (roots_as_ud && has_root_label && is_root_label != on_root)
            {
                EXCLUDED
            } else if self.labels.is_seen(label) {
                0.0
            } else if offers_unseen {
                -UNSEEN_PENALTY
            } else {
                EXCLUDED
            }
        };
        Baseline {
            on_root: labels().map(|label| score(label, true)).collect(),
            on_word: labels().map(|label| score(label, false)).collect(),
            relations,
            caution: 0.0,
        }
    }

    pub(super) fn score(
        &self,
        context: &Context,
        baseline: &Baseline,
        (word, head): (usize, usize),
        detail: Detail,
    ) -> Scored {
        let (features, guess) = context.features(word, head, detail);
        let classifier = match detail {
            Detail::Sketch => &self.sketch,
            Detail::Full => &self.full,
        };
        let mut scores = classifier.scores(&features, 0..self.labels.len());
        let prior = &context.tokens.prior;
        let fitting = prior.fitting_relations(word, head);
        let bases = if head == 0 {
            &baseline.on_root
        } else {
            &baseline.on_word
        };
        for ((score, base), relation) in scores.iter_mut().zip(bases).zip(&baseline.relations) {
            let penalty = if relation & fitting == 0 {
                UNFIT_PENALTY
            } else {
                0.0
            };
            *score += base - penalty;
        }
        // From the rules, `dep` means that they have no idea.
        if guess != Relation::Dep || !prior.is_ud() {
            let refund = if self.labels.is_seen(guess as usize) {
                0.0
            } else {
                UNSEEN_PENALTY
            };
            scores[guess as usize] += PRIOR_BONUS + refund + baseline.caution;
        }
        Scored { features, scores }
    }

    /// The context borrows `templates` and not the labeller, which may learn while it is in use.
    pub(super) fn sketch<'a>(
        &self,
        tokens: &'a Tokens,
        heads: &'a [usize],
        templates: &'a TemplateSet,
        baseline: &Baseline,
        pins: &[Pin],
    ) -> Sketch<'a> {
        let mut context = Context::new(tokens, heads, templates);
        let mut settled = vec![None; heads.len()];
        for (word, &head) in heads.iter().enumerate().skip(1) {
            if let Some(pinned) = pins.get(word).and_then(|pin| pin.label) {
                context.set_label(word, pinned);
                continue;
            }
            let is_mark = tokens.prior.is_ud()
                && tokens.prior.has_todays_rules()
                && tokens.prior.kind(word) == Kind::Punctuation;
            if is_mark && head != 0 {
                context.set_label(word, Relation::Punct as usize);
                continue;
            }
            let mut probabilities = self
                .score(&context, baseline, (word, head), Detail::Sketch)
                .scores;
            softmax(&mut probabilities);
            let label = argmax(&probabilities);
            context.set_label(word, label);
            if probabilities[label] > SETTLED {
                let choice = |label: usize| Choice {
                    head,
                    label,
                    probability: probabilities[label],
                };
                settled[word] = Some([label, runner_up(&probabilities, label)].map(choice));
            }
        }
        Sketch { context, settled }
    }

    /// The probability of every label for each of the given `(word, head)` arcs, seen within a tree.
    pub fn probabilities(
        &self,
        task: &Task,
        heads: &[usize],
        arcs: &[(usize, usize)],
    ) -> Vec<Vec<f32>> {
        let baseline = self.baseline(task.tokens);
        let context = self
            .sketch(task.tokens, heads, &self.templates, &baseline, task.pins)
            .context;
        let mut all = Vec::with_capacity(arcs.len());
        for &(word, head) in arcs {
            let mut scores = self
                .score(&context, &baseline, (word, head), Detail::Full)
                .scores;
            if let Some(opinion) = task.opinion {
                opinion.mix_labels(word, head, &mut scores, &mut self.labels.names());
            }
            softmax(&mut scores);
            all.push(scores);
        }
        all
    }

    /// Spreads the probability of each likely head over its labels.
    pub fn choices(&self, task: &Task, heads: &[usize], marginals: &Square) -> Vec<Vec<Choice>> {
        let is_likely = |&(word, head): &(usize, usize)| {
            heads[word] == head || (task.thorough && marginals[word][head] > LEAST_LISTED_HEAD)
        };
        let likely: Vec<_> = arcs(heads.len()).filter(is_likely).collect();
        let mut choices = vec![Vec::new(); heads.len()];
        for (&(word, head), shares) in likely.iter().zip(self.probabilities(task, heads, &likely)) {
            let best = argmax(&shares);
            let second = runner_up(&shares, best);
            for (label, share) in shares.into_iter().enumerate() {
                if share > LEAST_LISTED_LABEL || label == best || label == second {
                    choices[word].push(Choice {
                        head,
                        label,
                        probability: share * marginals[word][head],
                    });
                }
            }
        }
        choices
    }
}

/// The likeliest label but `best`, or `best` again if no other is possible.
pub(super) fn runner_up(probabilities: &[f32], best: usize) -> usize {
    let others = probabilities
        .iter()
        .enumerate()
        .filter(|&(label, &probability)| label != best && probability > LEAST_POSSIBLE);
    others
        .max_by(|(_, first), (_, second)| first.total_cmp(second))
        .map_or(best, |(label, _)| label)
}

/// The gradient of a softmax's loss, by label: the probability minus the truth.
pub(super) fn errors(
    probabilities: &[f32],
    right: Option<usize>,
) -> impl Iterator<Item = (usize, f32)> {
    let labelled = probabilities.iter().enumerate();
    labelled.map(move |(label, probability)| (label, probability - f32::from(Some(label) == right)))
}
