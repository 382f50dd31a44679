//! One full training: a new model, judges for the trees that came with the file, and the orders of work.

use std::path::PathBuf;
use std::sync::Arc;

use rayon::prelude::*;
use xxhash_rust::xxh3::Xxh3;

use super::place::State;
use crate::conll::Dialect;
use crate::learn::{Progress, Stopped};
use crate::model::{Model, Panel};
use crate::parser::Request;
use crate::store::{Corpus, Identity, cache};
use crate::treebank::{ColumnSet, Excerpt, Scheme, Sentence};

/// The most words that a model in the editor learns from, which bounds memory.
const MOST_WORDS: usize = 100_000;
/// A first model from this many words is ready in about a second.
const QUICK_WORDS: usize = 12_000;
/// How many unfinished sentences are ranked by confidence.
const MOST_RANKED: usize = 2000;

/// A sentence not yet read.
#[derive(Clone)]
pub struct Item {
    identity: Identity,
    dialect: Arc<Dialect>,
    block: Excerpt,
}

#[derive(Clone, Default)]
pub struct Material {
    pub checked: Vec<Item>,
    pub unchecked: Vec<Item>,
    pub todo: Vec<Item>,
    pub learns_unchecked: bool,
    pub scheme: Scheme,
}

fn read(item: &Item) -> Option<Sentence> {
    item.dialect
        .read(&item.block)
        .ok()
        .map(|sentence| Sentence {
            comments: Vec::new(),
            ..sentence
        })
}

/// An even sample that stays within `budget` words, and takes them from it.
fn sample<T>(
    items: &[T],
    budget: &mut usize,
    words: impl Fn(&T) -> usize,
    read: impl Fn(&T) -> Option<Sentence>,
) -> Vec<Sentence> {
    let probed = items.iter().step_by(items.len() / 200 + 1);
    let total = probed.clone().map(words).sum::<usize>() * items.len() / probed.count().max(1);
    let mut taken = Vec::new();
    for sentence in items
        .iter()
        .step_by(total.div_ceil((*budget).max(1)).max(1))
        .filter_map(read)
    {
        if *budget == 0 {
            break;
        }
        *budget = budget.saturating_sub(sentence.len());
        taken.push(sentence);
    }
    taken
}

impl Material {
    /// The unfinished sentences are taken only if they are to be `ranked`.
    pub fn of(corpus: &Corpus, scheme: &Scheme, learns_unchecked: bool, ranked: bool) -> Self {
        let mut material = Self {
            learns_unchecked,
            scheme: scheme.clone(),
            ..Self::default()
        };
        for (dialect, entry) in corpus.with_dialects() {
            let list = match State::of(entry) {
                State::Checked => &mut material.checked,
                State::Unchecked => &mut material.unchecked,
                State::Todo if ranked => &mut material.todo,
                _ => continue,
            };
            list.push(Item {
                identity: entry.identity.clone(),
                dialect: dialect.clone(),
                block: entry.block.clone(),
            });
        }
        material
    }
    /// Checked trees first, since they are the most reliable.
    pub fn trees(&self, extra: &[Sentence], mut budget: usize) -> Vec<Sentence> {
        let rows = |item: &Item| {
            item.block
                .lines()
                .filter(|line| !line.is_empty() && !line.starts_with('#'))
                .count()
        };
        let mut trees = sample(&self.checked, &mut budget, rows, read);
        trees.extend(sample(
            if self.learns_unchecked {
                &self.unchecked
            } else {
                &[]
            },
            &mut budget,
            rows,
            read,
        ));
        trees.extend(sample(extra, &mut budget, Sentence::len, |sentence| {
            Some(sentence.clone())
        }));
        trees
    }

    /// Changes whenever the trees to learn from do.
    pub fn fingerprint(&self) -> u64 {
        let mut hasher = Xxh3::new();
        self.checked
            .iter()
            .chain(self.unchecked.iter().filter(|_| self.learns_unchecked))
            .for_each(|item| hasher.update(item.block.as_bytes()));
        hasher.digest()
    }
}

pub struct Ranked {
    pub sentence: Identity,
    pub word: usize,
}

pub enum Finding {
    Model(Box<Model>),
    Panel(Panel),
    /// Unchecked trees, likeliest error first.
    Doubts(Vec<Ranked>),
    /// Unfinished sentences, least confident first.
    Uncertain(Vec<Ranked>),
}

pub struct Job {
    pub start: Arc<Model>,
    pub extra: Arc<Vec<Sentence>>,
    pub material: Material,
    /// The model that is already up to date, if only the judges and the orders are needed.
    pub current: Option<Model>,
    /// Whether the editor's model is so poor that a cached or a quick one should come first.
    pub is_urgent: bool,
    pub cache: Option<PathBuf>,
}

fn ranking(mut scored: Vec<(f32, Ranked)>) -> Vec<Ranked> {
    scored.sort_by(|a, b| a.0.total_cmp(&b.0));
    scored.into_iter().map(|entry| entry.1).collect()
}

impl Job {
    fn train(&self, trees: &[Sentence], progress: &Progress) -> Result<Model, Stopped> {
        let mut model = self.start.sized_for(trees);
        model.train(trees, progress).map(|()| model)
    }

    /// The cached model, unless its file is larger than `most_bytes`. If it is up to date, it is not trained again.
    pub fn restore(&mut self, most_bytes: u64) -> Option<Model> {
        let path = self
            .cache
            .as_deref()
            .filter(|path| path.metadata().is_ok_and(|file| file.len() <= most_bytes))?;
        let (mut model, fingerprint) = cache::load(path)?;
        model.take_surroundings_of(&self.start);
        self.current = (fingerprint == self.material.fingerprint()).then(|| model.clone());
        Some(model)
    }

    /// Something of use within seconds, where the whole job takes a minute.
    fn bridge(&mut self, progress: &Progress, report: &dyn Fn(Finding)) -> Result<(), Stopped> {
        let few = self.material.trees(&self.extra, QUICK_WORDS);
        report(Finding::Model(
            self.restore(u64::MAX)
                .map_or_else(|| self.train(&few, progress), Ok)?
                .into(),
        ));
        if !self.material.unchecked.is_empty() {
            report(Finding::Panel(Panel::train(&self.start, &few, progress)?));
        }
        Ok(())
    }

    pub fn run(mut self, progress: &Progress, report: &dyn Fn(Finding)) -> Result<(), Stopped> {
        let trees = self.material.trees(&self.extra, MOST_WORDS);
        if self.is_urgent && trees.iter().map(Sentence::len).sum::<usize>() > 2 * QUICK_WORDS {
            self.bridge(progress, report)?;
        }
        let is_current = self.current.is_some();
        let model = self
            .current
            .take()
            .map_or_else(|| self.train(&trees, progress), Ok)?;
        if let Some(path) = self
            .cache
            .as_ref()
            .filter(|_| !is_current && !trees.is_empty())
        {
            cache::save(path, &model, self.material.fingerprint());
        }
        // Models are large, so each is used first and then handed over, and never copied.
        let uncertain = self.least_confident(&model, progress)?;
        if is_current {
            drop(model);
        } else {
            report(Finding::Model(model.into()));
        }
        if !uncertain.is_empty() {
            report(Finding::Uncertain(uncertain));
        }
        if !self.material.unchecked.is_empty() {
            let panel = Panel::train(&self.start, &trees, progress)?;
            drop(trees);
            let doubts = self.likeliest_errors(&panel, progress)?;
            report(Finding::Panel(panel));
            report(Finding::Doubts(doubts));
        }
        Ok(())
    }

    fn least_confident(&self, model: &Model, progress: &Progress) -> Result<Vec<Ranked>, Stopped> {
        let rank = |item: &Item| {
            let sentence = read(item)?;
            let wanted = sentence
                .words
                .iter()
                .map(|word| {
                    if word.upos.is_empty() {
                        ColumnSet::TAGGING
                    } else {
                        ColumnSet::NONE
                    }
                })
                .collect();
            let proposal = model.propose(
                &sentence,
                &Request {
                    wanted,
                    ..Request::default()
                },
            )?;
            let sureness: f32 = (1..=sentence.len())
                .map(|word| proposal.probability(&proposal.sentence, word))
                .sum();
            Some((
                sureness / sentence.len() as f32,
                Ranked {
                    sentence: item.identity.clone(),
                    word: 1,
                },
            ))
        };
        let items = self.material.todo.par_iter().take(MOST_RANKED);
        items
            .filter_map(|item| progress.check().map(|()| rank(item)).transpose())
            .collect::<Result<_, _>>()
            .map(ranking)
    }

    fn likeliest_errors(&self, panel: &Panel, progress: &Progress) -> Result<Vec<Ranked>, Stopped> {
        let rank = |item: &Item| {
            let sentence = read(item)?;
            let worst = panel
                .doubts(&sentence, &self.material.scheme)
                .into_iter()
                .max_by(|a, b| a.suspicion.total_cmp(&b.suspicion))?;
            Some((
                -worst.suspicion,
                Ranked {
                    sentence: item.identity.clone(),
                    word: worst.word,
                },
            ))
        };
        let items = self.material.unchecked.par_iter();
        items
            .filter_map(|item| progress.check().map(|()| rank(item)).transpose())
            .collect::<Result<_, _>>()
            .map(ranking)
    }
}
