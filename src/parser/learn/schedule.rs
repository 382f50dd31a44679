//! The order of training, and how it is watched and stopped from outside.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

#[derive(Debug, thiserror::Error)]
#[error("stopped")]
pub struct Stopped;

#[derive(Default)]
pub struct Progress {
    stop: AtomicBool,
    done: AtomicUsize,
    planned: AtomicUsize,
}

impl Progress {
    pub fn stop(&self) {
        self.stop.store(true, Relaxed);
    }

    pub fn check(&self) -> Result<(), Stopped> {
        if self.stop.load(Relaxed) { Err(Stopped) } else { Ok(()) }
    }

    /// The steps done, and the steps planned so far.
    pub fn steps(&self) -> (usize, usize) {
        (self.done.load(Relaxed), self.planned.load(Relaxed))
    }
}

/// Passes over the examples, each in an order that depends only on the seed and the pass.
#[derive(Clone, Copy)]
pub struct Schedule<'a> {
    pub examples: usize,
    pub seed: u64,
    pub progress: &'a Progress,
}

impl Schedule<'_> {
    /// Calls `step` with an example's index and the pass.
    pub fn run(self, passes: std::ops::Range<usize>, mut step: impl FnMut(usize, usize)) -> Result<(), Stopped> {
        self.progress.planned.fetch_add(passes.len() * self.examples, Relaxed);
        for pass in passes {
            let mut order: Vec<usize> = (0..self.examples).collect();
            fastrand::Rng::with_seed(self.seed.wrapping_mul(1000).wrapping_add(pass as u64)).shuffle(&mut order);
            for index in order {
                self.progress.check()?;
                step(index, pass);
                self.progress.done.fetch_add(1, Relaxed);
            }
        }
        Ok(())
    }
}
