//! An engine, its voter and the labeller as one parser, and how they make a proposal together.

use super::engine::Engine;
use super::features::Tokens;
use super::labeller::Labeller;
use super::prior::WordOrder;
use super::proposal::{Reading, Request, ranked};
use super::recipe::{EngineKind, Recipe};
use super::task::{ArcOpinion, Choice, Hint, Pin, Task};
use super::voter::Voter;
use crate::treebank::{Sentence, Text, Tree};

/// Trees with several roots are taken for slips until more than one in this many has them.
const SEVERAL_ROOTS_ONE_IN: u64 = 20;
/// Once it has a few trees to go by, a parser is surer than it is right, and more so when a vote agrees
/// with it. With these exponents, 95% of the words shown as 90% sure are right in the benchmark.
const SHARPNESS_WITH_VOTE: f32 = 0.66;
const SHARPNESS: f32 = 0.78;

/// What the treebank is like, as far as counting tells.
#[derive(Clone, Default)]
pub struct Habits {
    pub order: WordOrder,
    pub trees: u64,
    pub trees_with_several_roots: u64,
}

impl Habits {
    pub(super) fn single_root(&self) -> bool {
        self.trees_with_several_roots <= self.trees / SEVERAL_ROOTS_ONE_IN
    }
}

#[derive(Clone)]
pub struct TreeParser {
    pub habits: Habits,
    pub engine: Engine,
    pub voter: Option<Voter>,
    pub labeller: Labeller,
}

impl TreeParser {
    /// A parser that knows only the prior.
    pub fn new(recipe: &Recipe) -> Self {
        let has_vote = recipe.engine == EngineKind::Crf && recipe.vote == Some(true);
        Self {
            habits: Habits::default(),
            engine: Engine::new(recipe, 0),
            voter: has_vote.then(|| Voter(recipe.transition())),
            labeller: Labeller::default(),
        }
    }

    /// A copy to train on this many words. One that has learned nothing yet gets tables of the right size.
    pub fn sized_for(&self, recipe: &Recipe, words: usize) -> Self {
        Self {
            habits: self.habits.clone(),
            engine: if self.trees() == 0 {
                Engine::new(recipe, words)
            } else {
                self.engine.clone()
            },
            voter: self.voter.clone(),
            labeller: self.labeller.clone(),
        }
    }

    /// The number of trees learned from.
    pub fn trees(&self) -> usize {
        self.habits.trees as usize
    }

    fn tokens(&self, sentence: &Sentence) -> Tokens {
        Tokens::new(sentence, self.habits.order, self.labeller.labels.are_ud())
    }

    /// Heads that point outside the sentence or round a cycle can't be kept.
    fn pins(&self, sentence: &Sentence) -> Vec<Pin> {
        let tree = sentence.tree();
        let mut pins = vec![Pin::default(); sentence.len() + 1];
        for (number, word) in sentence.numbered() {
            pins[number].head = tree.head(number).filter(|_| !tree.is_on_cycle(number));
            pins[number].label = self.labeller.labels.find(&word.deprel);
        }
        pins
    }

    /// In UD the label `root` fixes the head too.
    fn implied_root(&self, sentence: &Sentence) -> Option<usize> {
        let (number, _) = sentence
            .numbered()
            .find(|(_, word)| word.deprel == "root" && word.head.is_none())?;
        let is_only_root = sentence.dependents(0).next().is_none();
        (is_only_root && self.labeller.labels.are_ud()).then_some(number)
    }

    /// Gives every word an arc, around those that it has. Returns each word's readings, likeliest first.
    pub fn complete(
        &self,
        sentence: &mut Sentence,
        request: &Request,
        opinion: Option<&dyn ArcOpinion>,
    ) -> Vec<Vec<Reading>> {
        let labels = &self.labeller.labels;
        let mut pins = self.pins(sentence);
        for arc in &request.leanings {
            pins[arc.word].leaning = Some(Hint {
                head: arc.head,
                label: labels.find(&arc.label),
            });
        }
        if let Some(root) = self.implied_root(sentence) {
            pins[root].head = Some(0);
        }
        let single_root = self.habits.single_root() && sentence.dependents(0).count() <= 1;
        let tokens = self.tokens(sentence);
        if let Some(voter) = self
            .voter
            .as_ref()
            .filter(|_| self.trees() >= Voter::LEAST_TREES)
        {
            voter.vote(&tokens, &mut pins, single_root, labels.len());
        }
        let task = Task {
            tokens: &tokens,
            pins: &pins,
            single_root,
            thorough: request.thorough,
            opinion,
        };
        let analysis = self.engine.analyse(&task, &self.labeller, self.trees());
        debug_assert!(Tree::of_nodes(&analysis.heads).is_rooted());

        let had_gaps = !sentence.is_annotated();
        for number in 1..=sentence.len() {
            let word = sentence.word_mut(number);
            let label = match word.deprel.as_str() {
                "" => Text::from(labels.name(analysis.labels[number])),
                given => given.into(),
            };
            word.set_arc(Some(analysis.heads[number]), &label);
        }
        if had_gaps && sentence.has_enhanced_graph() {
            sentence.connect_enhanced_graph();
        }
        let sharpness = if request.thorough {
            self.sharpness()
        } else {
            1.0
        };
        analysis.choices[1..]
            .iter()
            .map(|choices| self.readings(choices, sharpness))
            .collect()
    }

    fn readings(&self, choices: &[Choice], sharpness: f32) -> Vec<Reading> {
        let reading = |choice: &Choice| Reading {
            head: choice.head,
            label: self.labeller.labels.name(choice.label).into(),
            probability: choice.probability,
        };
        ranked(choices.iter().map(reading).collect(), sharpness)
    }

    fn sharpness(&self) -> f32 {
        match self.voter {
            _ if self.trees() < Voter::LEAST_TREES => 1.0,
            Some(_) => SHARPNESS_WITH_VOTE,
            None => SHARPNESS,
        }
    }

    /// The labels for a word under the head that it has, likeliest first.
    pub fn ranked_labels(
        &self,
        sentence: &Sentence,
        number: usize,
        opinion: Option<&dyn ArcOpinion>,
    ) -> Vec<(Text, f32)> {
        let mut pins = self.pins(sentence);
        pins[number].label = None;
        let heads: Vec<usize> = pins.iter().map(|pin| pin.head.unwrap_or(0)).collect();
        let tokens = self.tokens(sentence);
        let task = Task {
            opinion,
            ..Task::quick(&tokens, &pins, false)
        };
        let probabilities = self
            .labeller
            .probabilities(&task, &heads, &[(number, heads[number])])
            .concat();
        let labels = &self.labeller.labels;
        let offers_unseen = labels.are_ud();
        let mut ranked = Vec::new();
        for (label, probability) in probabilities.into_iter().enumerate() {
            if offers_unseen || labels.is_seen(label) {
                ranked.push((Text::from(labels.name(label)), probability));
            }
        }
        ranked.sort_by(|(_, first), (_, second)| second.total_cmp(first));
        ranked
    }
}
