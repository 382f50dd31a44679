//! The editor's parser: the model in use, its judges, and when they are trained anew.

use std::path::PathBuf;
use std::sync::Arc;

use super::job::{Finding, Job, Material, Ranked};
use super::trainer::{Trainer, Waker};
use crate::learn::Progress;
use crate::model::{Model, Panel};
use crate::parser::Proposal;
use crate::store::Order;
use crate::treebank::Sentence;

/// What is learned before the first frame, so that even the first proposal fits the treebank.
const WARM_UP_WORDS: usize = 600;
/// A larger cached model is read in the background.
const QUICK_CACHE_BYTES: u64 = 24 << 20;
const ENCODED_AHEAD: usize = 8;

pub struct Learner {
    /// Whether a tree that the model learned from has changed since.
    pub is_stale: bool,
    model: Model,
    panel: Option<Panel>,
    /// Whether the file's own trees are among those that the model has learned from.
    knows_unchecked: bool,
    doubts: Vec<Ranked>,
    uncertain: Vec<Ranked>,
    start: Arc<Model>,
    extra: Arc<Vec<Sentence>>,
    cache: Option<PathBuf>,
    trainer: Trainer,
    retrain_every: usize,
    accepted_since_training: usize,
}

#[derive(Default)]
pub struct News {
    pub has_ranking: bool,
    pub is_first_ranking: bool,
    pub failure: Option<String>,
}

impl Learner {
    pub fn new(
        start: Model,
        extra: Vec<Sentence>,
        retrain_every: usize,
        cache: Option<PathBuf>,
        waker: Option<Waker>,
    ) -> Self {
        let mut model = start.sized_for(&[]);
        model.never_waits = waker.is_some();
        Self {
            is_stale: false,
            model,
            panel: None,
            knows_unchecked: false,
            doubts: Vec::new(),
            uncertain: Vec::new(),
            start: Arc::new(start),
            extra: Arc::new(extra),
            cache,
            trainer: Trainer::new(waker),
            retrain_every,
            accepted_since_training: 0,
        }
    }

    fn job(&self, material: Material) -> Job {
        Job {
            start: self.start.clone(),
            extra: self.extra.clone(),
            material,
            current: None,
            is_urgent: false,
            cache: self.cache.clone(),
        }
    }

    /// Gets a usable model at once, from the cache or from a few trees, and leaves the rest to the background.
    /// That is only worth a wait if some sentence `awaits_proposal`.
    pub fn warm_up(&mut self, material: Material, awaits_proposal: bool) {
        self.knows_unchecked = material.learns_unchecked;
        let mut job = self.job(material);
        let few = job.material.trees(&self.extra, WARM_UP_WORDS);
        if !few.is_empty() {
            match job.restore(QUICK_CACHE_BYTES) {
                Some(mut model) => {
                    model.never_waits = self.model.never_waits;
                    self.model = model;
                }
                None => {
                    self.model.dismiss_voter();
                    _ = self.model.train(
                        if awaits_proposal { &few } else { &[] },
                        &Progress::default(),
                    );
                    job.is_urgent = true;
                }
            }
        }
        if !few.is_empty() || !job.material.todo.is_empty() || !job.material.unchecked.is_empty() {
            self.trainer.submit(job);
            self.poll();
        }
    }

    /// Has the encoder, if there is one, work on the sentences that come next.
    pub fn look_ahead(&self, upcoming: impl Iterator<Item = Sentence>) {
        if let Some(encoder) = self
            .model
            .encoder
            .as_ref()
            .filter(|_| self.model.never_waits)
        {
            encoder.prepare_ahead(upcoming.take(ENCODED_AHEAD).collect());
        }
    }

    pub fn model(&self) -> &Model {
        &self.model
    }

    pub fn is_busy(&self) -> bool {
        self.trainer.is_busy()
    }

    pub fn is_due(&self) -> bool {
        self.is_stale
            || (self.retrain_every > 0 && self.accepted_since_training >= self.retrain_every)
    }

    pub fn retrain(&mut self, material: Material) {
        (self.is_stale, self.accepted_since_training) = (false, 0);
        self.trainer.submit(self.job(material));
        self.poll();
    }

    pub fn stop(&mut self) {
        self.trainer.stop();
    }

    pub fn learn(&mut self, sentence: &Sentence, replay: &[Sentence]) {
        let Self { model, panel, .. } = self;
        rayon::join(
            || model.learn(sentence, replay),
            || panel.iter_mut().for_each(|panel| panel.learn(sentence)),
        );
        self.trainer.note_accepted(sentence);
        self.accepted_since_training += 1;
    }

    pub fn poll(&mut self) -> News {
        let mut news = News {
            failure: self
                .model
                .encoder
                .as_ref()
                .and_then(|encoder| encoder.take_failure()),
            ..News::default()
        };
        while let Some(finding) = self.trainer.next_finding() {
            news.has_ranking |= !matches!(finding, Finding::Model(_));
            match finding {
                Finding::Model(model) => self.model = *model,
                Finding::Panel(panel) => self.panel = Some(panel),
                Finding::Doubts(ranking) => {
                    news.is_first_ranking |= std::mem::replace(&mut self.doubts, ranking).is_empty()
                }
                Finding::Uncertain(ranking) => {
                    news.is_first_ranking |=
                        std::mem::replace(&mut self.uncertain, ranking).is_empty()
                }
            }
        }
        news
    }

    /// The model to ask about a sentence. If it `may_be_known`, that is a judge that has not learned from it.
    pub fn model_for(&self, sentence: &Sentence, may_be_known: bool) -> &Model {
        self.panel
            .as_ref()
            .filter(|_| may_be_known && self.knows_unchecked)
            .map_or(&self.model, |panel| panel.judge(sentence))
    }

    /// What a model that has not seen the tree makes of its words. Without judges there may be no such model yet.
    pub fn second_opinion(&self, sentence: &Sentence) -> Option<Proposal> {
        let awaits_judges = self.knows_unchecked && self.panel.is_none() && self.is_busy();
        if awaits_judges {
            None
        } else {
            self.model_for(sentence, true).opinion(sentence)
        }
    }

    pub fn ranking(&self, order: Order) -> &[Ranked] {
        match order {
            Order::File => &[],
            Order::Uncertain => &self.uncertain,
            Order::Review => &self.doubts,
        }
    }
}
