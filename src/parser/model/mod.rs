//! The whole model, and how its parts make a proposal together.

mod training;

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::encoder::{ArcVoice, Encoder, Heads, TagVoice, Vectors};
use super::engine::{Choice, Engine, Pin, Task};
use super::features::Tokens;
use super::labeller::Labeller;
use super::learn::Progress;
use super::prior::WordOrder;
use super::proposal::{Proposal, Reading, Request, ranked};
use super::recipe::{EngineKind, Recipe};
use super::tagger::Tagger;
use super::voter::{self, Voter};
use crate::treebank::{ColumnSet, Sentence, Text, Tree};

/// Longer sentences are neither parsed nor learned from, since the cost grows with the cube of the length.
pub const MAX_WORDS: usize = 500;

/// What the treebank is like, as far as counting tells.
#[derive(Clone, Default, Serialize, Deserialize)]
struct Habits {
    order: WordOrder,
    trees: u64,
    trees_with_several_roots: u64,
}

impl Habits {
    fn single_root(&self) -> bool {
        self.trees_with_several_roots <= self.trees / 20
    }
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Model {
    recipe: Recipe,
    habits: Habits,
    pub(super) tagger: Tagger,
    engine: Engine,
    voter: Option<Voter>,
    labeller: Labeller,
    pub(super) heads: Option<Heads>,
    #[serde(skip)]
    pub encoder: Option<Arc<Encoder>>,
    /// Whether it goes without the encoder where that would mean waiting for it.
    #[serde(skip)]
    pub is_hurried: bool,
}

impl Model {
    /// A model that knows only the prior.
    pub fn new(recipe: &Recipe) -> Self {
        let (habits, tagger, labeller) = Default::default();
        Self {
            recipe: recipe.clone(),
            habits,
            tagger,
            engine: Engine::new(recipe, 0),
            voter: (recipe.engine == EngineKind::Crf && recipe.vote == Some(true))
                .then(|| Voter::new(recipe)),
            labeller,
            heads: None,
            encoder: None,
            is_hurried: false,
        }
    }

    /// A copy to train on `sentences`. One that has learned nothing yet gets tables of the right size.
    pub fn sized_for(&self, sentences: &[Sentence]) -> Self {
        let words = sentences.iter().map(Sentence::len).sum();
        let engine = if self.habits.trees == 0 {
            Engine::new(&self.recipe, words)
        } else {
            self.engine.clone()
        };
        Self {
            recipe: self.recipe.clone(),
            habits: self.habits.clone(),
            tagger: self.tagger.clone(),
            voter: self.voter.clone(),
            engine,
            labeller: self.labeller.clone(),
            heads: self.heads.clone(),
            encoder: self.encoder.clone(),
            is_hurried: self.is_hurried,
        }
    }

    /// Goes without the vote from now on, which halves the time of training.
    pub fn dismiss_voter(&mut self) {
        self.voter = None;
    }

    pub fn recipe(&self) -> &Recipe {
        &self.recipe
    }

    /// Whether a model from a file has what the rest of the code counts on.
    pub(super) fn is_sound(&self) -> bool {
        self.labeller.labels.are_sound() && self.heads.as_ref().is_none_or(Heads::is_sound)
    }

    /// The number of trees learned from.
    pub fn trees(&self) -> usize {
        self.habits.trees as usize
    }

    /// Learns the basic word order from a sentence that has tags but no tree.
    pub fn observe(&mut self, sentence: &Sentence) {
        self.habits.order.observe(sentence);
    }

    /// The vectors of a sentence, if there are heads to read them.
    pub(super) fn vectors(&self, sentence: &Sentence) -> Option<Vectors> {
        let (encoder, heads) = self.encoder.as_ref().zip(self.heads.as_ref())?;
        if !self.is_hurried {
            encoder.prepare(&[sentence], &Progress::default()).ok()?;
        }
        encoder
            .ready(sentence)
            .filter(|vectors| heads.takes(vectors))
    }

    fn tokens(&self, sentence: &Sentence) -> Tokens {
        Tokens::new(sentence, self.habits.order, self.labeller.labels.are_ud())
    }

    /// Heads that point outside the sentence or round a cycle can't be kept.
    fn pins(&self, sentence: &Sentence) -> Vec<Pin> {
        let (tree, labels) = (sentence.tree(), &self.labeller.labels);
        let pin = |(number, word): (usize, &crate::treebank::Word)| Pin {
            head: tree.head(number).filter(|_| !tree.is_on_cycle(number)),
            label: labels.find(&word.deprel),
            ..Pin::default()
        };
        std::iter::once(Pin::default())
            .chain(sentence.numbered().map(pin))
            .collect()
    }

    /// Fills in what the sentence lacks, around what it has. Gives `None` if it is too long.
    pub fn propose(&self, sentence: &Sentence, request: &Request) -> Option<Proposal> {
        self.propose_with(sentence, request, self.vectors(sentence).as_ref())
    }

    pub(super) fn propose_with(
        &self,
        sentence: &Sentence,
        request: &Request,
        vectors: Option<&Vectors>,
    ) -> Option<Proposal> {
        let encoded = self.heads.as_ref().zip(vectors);
        let mut sentence = Some(sentence)
            .filter(|sentence| (1..=MAX_WORDS).contains(&sentence.len()))?
            .clone();
        let tag_confidence = match request
            .wanted
            .iter()
            .any(|&wanted| wanted != ColumnSet::NONE)
        {
            true => self.tagger.fill(
                &mut sentence,
                &request.wanted,
                encoded
                    .map(|(heads, vectors)| TagVoice::new(heads, vectors))
                    .as_ref(),
            ),
            false => vec![1.0; sentence.len()],
        };
        let labels = &self.labeller.labels;
        let mut pins = self.pins(&sentence);
        for (word, head, label) in &request.leanings {
            pins[*word].leaning = Some((*head, labels.find(label)));
        }
        let single_root = self.habits.single_root() && sentence.dependents(0).count() <= 1;
        // In UD the label `root` fixes the head too.
        if let Some(root) = sentence
            .words
            .iter()
            .position(|word| word.deprel == "root" && word.head.is_none())
            && labels.are_ud()
            && sentence.dependents(0).next().is_none()
        {
            pins[root + 1].head = Some(0);
        }
        let tokens = self.tokens(&sentence);
        if let Some(voter) = self
            .voter
            .as_ref()
            .filter(|_| self.trees() >= voter::LEAST_TREES)
        {
            voter.vote(&tokens, &mut pins, single_root, labels.len());
        }
        let voice = encoded.map(|(heads, vectors)| ArcVoice::new(heads, vectors, &sentence));
        let task = Task {
            tokens: &tokens,
            pins: &pins,
            single_root,
            thorough: request.thorough,
            voice: voice.as_ref(),
        };
        let analysis = self.engine.analyse(&task, &self.labeller, self.trees());
        debug_assert!(Tree::of_nodes(&analysis.heads).is_rooted());
        let had_gaps = !sentence.is_annotated();
        for (word, (&head, &label)) in sentence
            .words
            .iter_mut()
            .zip(analysis.heads.iter().zip(&analysis.labels).skip(1))
        {
            let label = if word.deprel.is_empty() {
                labels.name(label).into()
            } else {
                word.deprel.clone()
            };
            word.set_arc(Some(head), &label);
        }
        if had_gaps && sentence.has_enhanced_graph() {
            sentence.connect_enhanced_graph();
        }
        let sharpness = if request.thorough {
            self.sharpness()
        } else {
            1.0
        };
        let reading = |Choice {
                           head,
                           label,
                           probability,
                       }| Reading {
            head,
            label: labels.name(label).into(),
            probability,
        };
        let readings = analysis
            .choices
            .into_iter()
            .skip(1)
            .map(|choices| ranked(choices.into_iter().map(reading).collect(), sharpness));
        Some(Proposal {
            readings: readings.collect(),
            sentence,
            tag_confidence,
        })
    }

    /// Once it has a few trees to go by, a model is surer than it is right, and more so when a vote agrees with it.
    fn sharpness(&self) -> f32 {
        match self.voter {
            _ if self.trees() < voter::LEAST_TREES => 1.0,
            Some(_) => 0.66,
            None => 0.78,
        }
    }

    /// What it makes of a sentence with the arcs hidden.
    pub fn opinion(&self, sentence: &Sentence) -> Option<Proposal> {
        self.propose(
            &sentence.without_arcs(),
            &Request {
                thorough: true,
                ..Request::default()
            },
        )
    }

    /// The labels for a word under the head that it has, likeliest first.
    pub fn ranked_labels(&self, sentence: &Sentence, number: usize) -> Vec<(Text, f32)> {
        if sentence.len() > MAX_WORDS {
            return Vec::new();
        }
        let mut pins = self.pins(sentence);
        pins[number].label = None;
        let heads: Vec<usize> = pins.iter().map(|pin| pin.head.unwrap_or(0)).collect();
        let voice = self
            .heads
            .as_ref()
            .zip(self.vectors(sentence))
            .map(|(heads, vectors)| ArcVoice::new(heads, &vectors, sentence));
        let task = Task {
            tokens: &self.tokens(sentence),
            pins: &pins,
            single_root: false,
            thorough: false,
            voice: voice.as_ref(),
        };
        let probabilities = self
            .labeller
            .probabilities(&task, &heads, [(number, heads[number])])
            .concat();
        let labels = &self.labeller.labels;
        let is_offered = |label: &(usize, f32)| labels.is_seen(label.0) || labels.are_ud();
        let mut ranked: Vec<_> = probabilities
            .into_iter()
            .enumerate()
            .filter(is_offered)
            .collect();
        ranked.sort_by(|a, b| b.1.total_cmp(&a.1));
        ranked
            .into_iter()
            .map(|(label, probability)| (labels.name(label).into(), probability))
            .collect()
    }

    pub fn ranked_tags(&self, sentence: &Sentence, number: usize) -> Vec<(Text, f32)> {
        let voice = self
            .heads
            .as_ref()
            .zip(self.vectors(sentence))
            .map(|(heads, vectors)| TagVoice::new(heads, &vectors));
        self.tagger.ranked_tags(sentence, number, voice.as_ref())
    }
}
