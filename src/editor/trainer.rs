//! The background thread: one running job, which can be stopped, and at most one waiting, which a newer one replaces.

use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::job::{Finding, Job};
use crate::learn::{Progress, background_pool};
use crate::treebank::Sentence;

/// Tells the owner of the editor that `poll` has something to take in.
pub type Waker = Arc<dyn Fn() + Send + Sync>;

/// A finding, and how many of the accepted sentences it knows.
type Report = (Finding, usize);

#[derive(Default)]
struct Shared {
    running: Option<Arc<Progress>>,
    /// With the number of sentences that had been accepted when it was made.
    waiting: Option<(Job, usize)>,
    /// Every sentence accepted so far, so that a new model can catch up on those that it missed.
    accepted: Vec<Arc<Sentence>>,
}

pub struct Trainer {
    shared: Arc<Mutex<Shared>>,
    findings: (Sender<Report>, Receiver<Report>),
    waker: Option<Waker>,
}

fn lock(shared: &Mutex<Shared>) -> MutexGuard<'_, Shared> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Teaches a model the sentences accepted after the first `known`, and returns how many it now knows.
fn catch_up(finding: &mut Finding, known: usize, shared: &Mutex<Shared>) -> usize {
    let missed = lock(shared).accepted[known..].to_vec();
    for sentence in &missed {
        match finding {
            Finding::Model(model) => model.learn(sentence, &[]),
            Finding::Panel(panel) => panel.learn(sentence),
            Finding::Doubts(_) | Finding::Uncertain(_) => {}
        }
    }
    known + missed.len()
}

impl Trainer {
    pub fn new(waker: Option<Waker>) -> Self {
        Self {
            shared: Arc::default(),
            findings: channel(),
            waker,
        }
    }

    pub fn is_busy(&self) -> bool {
        lock(&self.shared).running.is_some()
    }

    pub fn note_accepted(&self, sentence: &Sentence) {
        lock(&self.shared).accepted.push(Arc::new(sentence.clone()));
    }

    pub fn submit(&self, job: Job) {
        let mut state = lock(&self.shared);
        state.waiting = Some((job, state.accepted.len()));
        if state.running.is_some() {
            return;
        }
        state.running = Some(Arc::default());
        drop(state);
        let (shared, sender, waker) = (
            self.shared.clone(),
            self.findings.0.clone(),
            self.waker.clone(),
        );
        let is_background = waker.is_some();
        let work = move || {
            work(&shared, &sender, is_background, &|| {
                waker.iter().for_each(|wake| wake())
            })
        };
        match self.waker.as_ref().and_then(|_| background_pool(0)) {
            Some(pool) => pool.spawn(work),
            None => work(),
        }
    }

    pub fn stop(&self) {
        let mut state = lock(&self.shared);
        state.waiting = None;
        state.running.iter().for_each(|progress| progress.stop());
    }

    pub fn next_finding(&self) -> Option<Finding> {
        let (mut finding, known) = self.findings.1.try_recv().ok()?;
        catch_up(&mut finding, known, &self.shared);
        Some(finding)
    }
}

impl Drop for Trainer {
    fn drop(&mut self) {
        self.stop();
    }
}

fn work(shared: &Mutex<Shared>, sender: &Sender<Report>, is_background: bool, wake: &dyn Fn()) {
    loop {
        let progress = Arc::new(Progress::default());
        let mut state = lock(shared);
        let waiting = state.waiting.take();
        state.running = waiting.as_ref().map(|_| progress.clone());
        drop(state);
        let Some((job, known)) = waiting else {
            return wake();
        };
        _ = job.run(&progress, &|mut finding| {
            let known = catch_up(&mut finding, known, shared);
            // In the editor's hands, no model may make a key wait for the encoder.
            match &mut finding {
                Finding::Model(model) => model.never_waits = is_background,
                Finding::Panel(panel) => panel
                    .judges
                    .iter_mut()
                    .for_each(|judge| judge.never_waits = is_background),
                Finding::Doubts(_) | Finding::Uncertain(_) => {}
            }
            _ = sender.send((finding, known));
            wake();
        });
    }
}
