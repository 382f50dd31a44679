//! The order of training, and how it is watched and stopped from outside.

use std::ops::Range;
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
        if self.stop.load(Relaxed) {
            Err(Stopped)
        } else {
            Ok(())
        }
    }

    pub fn plan(&self, steps: usize) {
        self.planned.fetch_add(steps, Relaxed);
    }

    pub fn advance(&self, steps: usize) -> Result<(), Stopped> {
        self.done.fetch_add(steps, Relaxed);
        self.check()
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
    /// Calls `step` with the indices of a few examples, and the pass.
    pub fn in_batches(
        self,
        passes: Range<usize>,
        size: usize,
        mut step: impl FnMut(&[usize], usize),
    ) -> Result<(), Stopped> {
        self.progress.plan(passes.len() * self.examples);
        for pass in passes {
            let mut order: Vec<usize> = (0..self.examples).collect();
            fastrand::Rng::with_seed(self.seed.wrapping_mul(1000).wrapping_add(pass as u64))
                .shuffle(&mut order);
            for batch in order.chunks(size) {
                self.progress.advance(batch.len())?;
                step(batch, pass);
            }
        }
        Ok(())
    }

    /// Calls `step` with an example's index and the pass.
    pub fn run(
        self,
        passes: Range<usize>,
        mut step: impl FnMut(usize, usize),
    ) -> Result<(), Stopped> {
        self.in_batches(passes, 1, |batch, pass| step(batch[0], pass))
    }
}

/// Runs two trainings at once. They share nothing that changes, so the number of threads makes no difference.
pub fn side_by_side<First: Send, Second: Send>(
    first: impl FnOnce() -> Result<First, Stopped> + Send,
    second: impl FnOnce() -> Result<Second, Stopped> + Send,
) -> Result<(First, Second), Stopped> {
    let (first, second) = rayon::join(first, second);
    Ok((first?, second?))
}
