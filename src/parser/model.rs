//! The whole model: how its parts are trained together, and how they make a proposal.

use std::sync::Arc;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::encoder::{ArcVoice, Encoder, Heads, TagVoice, Vectors};
use super::engine::{Engine, Example, Pin, Task};
use super::features::Tokens;
use super::labeller::Labeller;
use super::labels::Labels;
use super::learn::{Progress, Schedule, Stopped};
use super::prior::WordOrder;
use super::proposal::{Proposal, Reading, Request};
use super::recipe::{EngineKind, Recipe};
use super::tagger::Tagger;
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

    fn example(&self, sentence: &Sentence, labels: &Labels) -> Example {
        let by_node = |of: &dyn Fn(&crate::treebank::Word) -> Option<usize>| {
            std::iter::once(0).chain(sentence.words.iter().map(|word| of(word).unwrap_or(0))).collect()
        };
        Example {
            tokens: Tokens::new(sentence, self.order, labels.are_ud()),
            heads: by_node(&|word| word.head),
            labels: by_node(&|word| labels.find(&word.deprel)),
            single_root: self.single_root() && sentence.dependents(0).count() == 1,
        }
    }
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Model {
    recipe: Recipe,
    habits: Habits,
    pub(super) tagger: Tagger,
    engine: Engine,
    labeller: Labeller,
    pub(super) heads: Option<Heads>,
    #[serde(skip)]
    pub encoder: Option<Arc<Encoder>>,
    /// Whether it goes without the encoder where that would mean waiting for it.
    #[serde(skip)]
    pub is_hurried: bool,
}

fn is_teachable(sentence: &Sentence) -> bool {
    (1..=MAX_WORDS).contains(&sentence.len()) && sentence.is_complete_tree()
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
            labeller,
            heads: None,
            encoder: None,
            is_hurried: false,
        }
    }

    /// A copy to train on `sentences`. One that has learned nothing yet gets tables of the right size.
    pub fn sized_for(&self, sentences: &[Sentence]) -> Self {
        let words = sentences.iter().map(Sentence::len).sum();
        let engine = if self.habits.trees == 0 { Engine::new(&self.recipe, words) } else { self.engine.clone() };
        Self {
            recipe: self.recipe.clone(),
            habits: self.habits.clone(),
            tagger: self.tagger.clone(),
            engine,
            labeller: self.labeller.clone(),
            heads: self.heads.clone(),
            encoder: self.encoder.clone(),
            is_hurried: self.is_hurried,
        }
    }

    pub fn recipe(&self) -> &Recipe {
        &self.recipe
    }

    /// Whether a model from a file has what the rest of the code counts on.
    pub(super) fn is_sound(&self) -> bool {
        self.labeller.labels.len() >= crate::treebank::ud::RELATIONS.len()
            && self.heads.as_ref().is_none_or(Heads::is_sound)
    }

    /// The number of trees learned from.
    pub fn trees(&self) -> usize {
        self.habits.trees as usize
    }

    /// Learns the basic word order from a sentence that has tags but no tree.
    pub fn observe(&mut self, sentence: &Sentence) {
        self.habits.order.observe(sentence);
    }

    fn count(&mut self, sentence: &Sentence) {
        self.observe(sentence);
        self.habits.trees = self.habits.trees.saturating_add(1);
        let several = u64::from(sentence.dependents(0).count() > 1);
        self.habits.trees_with_several_roots = self.habits.trees_with_several_roots.saturating_add(several);
        sentence.words.iter().for_each(|word| self.labeller.count(&word.deprel));
        self.tagger.count(sentence);
    }

    /// Trains on the complete trees among `sentences`. The parts that run side by side share nothing that changes,
    /// so the result is the same on any number of threads.
    pub fn train(&mut self, sentences: &[Sentence], progress: &Progress) -> Result<(), Stopped> {
        let sentences: Vec<&Sentence> = sentences.iter().filter(|sentence| is_teachable(sentence)).collect();
        if let Some(encoder) = self.encoder.as_ref().filter(|_| !self.is_hurried) {
            self.heads = self.train_heads(encoder, &sentences, progress)?;
        }
        self.train_without_encoder(&sentences, progress)
    }

    pub(super) fn train_without_encoder(
        &mut self,
        sentences: &[&Sentence],
        progress: &Progress,
    ) -> Result<(), Stopped> {
        for sentence in sentences {
            progress.check()?;
            self.count(sentence);
        }
        let Self { recipe, habits, tagger, engine, labeller, .. } = self;
        let schedule = Schedule { examples: sentences.len(), seed: recipe.seed, progress };
        let labels = labeller.labels.clone();
        let example = |sentence: &Sentence| habits.example(sentence, &labels);
        let batch = (sentences.len() / knob!("BDIV", 100.0) as usize).clamp(1, knob!("BATCH", 4.0) as usize);
        let mut evidence = vec![None; sentences.len()];
        let mut guessed_tags = vec![Vec::new(); sentences.len()];
        let (first_pass, tagging) = rayon::join(
            || {
                schedule.in_batches(0..1, batch, |indices, pass| {
                    let examples: Vec<_> = indices.par_iter().map(|&index| example(sentences[index])).collect();
                    indices.iter().zip(engine.learn(&examples, pass)).for_each(|(&index, own)| evidence[index] = own);
                })
            },
            || {
                schedule.run(0..knob!("GPASSES", 3.0) as usize, |index, pass| {
                    let guesses = tagger.learn(sentences[index]);
                    if pass == 0 {
                        guessed_tags[index] = guesses;
                    }
                })
            },
        );
        first_pass.and(tagging)?;
        // Some sentences come once with the mistakes that the tagger made on first sight, to teach coping with them.
        let takes_mistakes = !engine.memorises();
        let noisy_example = |index: usize, pass: usize| match takes_mistakes
            && pass == 1
            && index % knob!("NOISY", 3.0) as usize == 0
        {
            true => example(&tagger.with_mistakes(sentences[index], &guessed_tags[index])),
            false => example(sentences[index]),
        };
        let (heads, labelling) = rayon::join(
            || {
                schedule.in_batches(1..engine.passes(), batch, |indices, pass| {
                    let examples: Vec<_> = indices.par_iter().map(|&index| noisy_example(index, pass)).collect();
                    engine.learn(&examples, pass);
                })
            },
            || {
                schedule.run(0..knob!("LPASSES", 2.0) as usize, |index, pass| {
                    let example = example(sentences[index]);
                    if recipe.engine == EngineKind::Mst && pass == 0 {
                        labeller.learn_sequences(&example);
                    }
                    labeller.learn(&example, evidence[index].as_ref(), true);
                })
            },
        );
        heads.and(labelling)
    }

    /// Learns a new tree at once, and goes over some earlier ones so that the newest doesn't crowd them out.
    pub fn learn(&mut self, sentence: &Sentence, replay: &[Sentence]) {
        if !is_teachable(sentence) {
            return;
        }
        self.count(sentence);
        let is_known =
            |sentence: &&Sentence| sentence.words.iter().all(|word| self.labeller.labels.find(&word.deprel).is_some());
        let earlier: Vec<_> = replay.iter().filter(|sentence| is_teachable(sentence)).filter(is_known).collect();
        let lessons: Vec<&Sentence> = std::iter::once(sentence).chain(earlier).collect();
        self.teach_heads(&lessons);
        for (pass, sentence) in lessons.into_iter().enumerate() {
            let example = self.habits.example(sentence, &self.labeller.labels);
            let evidence = self.engine.learn(std::slice::from_ref(&example), pass).pop().flatten();
            if self.recipe.engine == EngineKind::Mst && pass == 0 {
                self.labeller.learn_sequences(&example);
            }
            if pass <= knob!("LREPLAY", 2.0) as usize {
                self.labeller.learn(&example, evidence.as_ref(), false);
            }
            self.tagger.learn(sentence);
        }
    }

    /// The vectors of a sentence, if there are heads to read them.
    pub(super) fn vectors(&self, sentence: &Sentence) -> Option<Vectors> {
        let (encoder, heads) = self.encoder.as_ref().zip(self.heads.as_ref())?;
        if !self.is_hurried {
            encoder.prepare(&[sentence], &Progress::default()).ok()?;
        }
        encoder.ready(sentence).filter(|vectors| heads.takes(vectors))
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
            leaning: None,
        };
        std::iter::once(Pin::default()).chain(sentence.numbered().map(pin)).collect()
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
        let mut sentence = Some(sentence).filter(|sentence| (1..=MAX_WORDS).contains(&sentence.len()))?.clone();
        let tag_confidence = match request.wanted.iter().any(|&wanted| wanted != ColumnSet::NONE) {
            true => self.tagger.fill(
                &mut sentence,
                &request.wanted,
                encoded.map(|(heads, vectors)| TagVoice::new(heads, vectors)).as_ref(),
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
        if let Some(root) = sentence.words.iter().position(|word| word.deprel == "root" && word.head.is_none())
            && labels.are_ud()
            && sentence.dependents(0).next().is_none()
        {
            pins[root + 1].head = Some(0);
        }
        let voice = encoded.map(|(heads, vectors)| ArcVoice::new(heads, vectors, &sentence));
        let task = Task {
            tokens: &self.tokens(&sentence),
            pins: &pins,
            single_root,
            thorough: request.thorough,
            voice: voice.as_ref(),
        };
        let analysis = self.engine.analyse(&task, &self.labeller);
        debug_assert!(Tree::of_nodes(&analysis.heads).is_rooted());
        let had_gaps = !sentence.is_annotated();
        for (word, (&head, &label)) in
            sentence.words.iter_mut().zip(analysis.heads.iter().zip(&analysis.labels).skip(1))
        {
            let label = if word.deprel.is_empty() { labels.name(label).into() } else { word.deprel.clone() };
            word.set_arc(Some(head), &label);
        }
        if had_gaps && sentence.has_enhanced_graph() {
            sentence.connect_enhanced_graph();
        }
        let readings = analysis.choices.into_iter().skip(1).map(|mut choices| {
            choices.sort_by(|a, b| b.probability.total_cmp(&a.probability));
            choices
                .into_iter()
                .map(|c| Reading { head: c.head, label: labels.name(c.label).into(), probability: c.probability })
                .collect()
        });
        Some(Proposal { readings: readings.collect(), sentence, tag_confidence })
    }

    /// What it makes of a sentence with the arcs hidden.
    pub fn opinion(&self, sentence: &Sentence) -> Option<Proposal> {
        self.propose(&sentence.without_arcs(), &Request { thorough: true, ..Request::default() })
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
        let probabilities = self.labeller.probabilities(&task, &heads, [(number, heads[number])]).concat();
        let labels = &self.labeller.labels;
        let is_offered = |label: &(usize, f32)| labels.is_seen(label.0) || labels.are_ud();
        let mut ranked: Vec<_> = probabilities.into_iter().enumerate().filter(is_offered).collect();
        ranked.sort_by(|a, b| b.1.total_cmp(&a.1));
        ranked.into_iter().map(|(label, probability)| (labels.name(label).into(), probability)).collect()
    }

    pub fn ranked_tags(&self, sentence: &Sentence, number: usize) -> Vec<(Text, f32)> {
        let voice =
            self.heads.as_ref().zip(self.vectors(sentence)).map(|(heads, vectors)| TagVoice::new(heads, &vectors));
        self.tagger.ranked_tags(sentence, number, voice.as_ref())
    }
}
