//! What has been accepted in this session, for the running score and the dashboard.

use std::time::{Duration, Instant};

use super::draft::Draft;
use crate::score::percent;

/// A longer pause between two sentences is a break, and does not count against the pace.
const LONGEST_PAUSE: Duration = Duration::from_secs(300);
/// The running score is taken over this many sentences.
const WINDOW: usize = 10;

pub struct Record {
    pub sentences: usize,
    pub words: usize,
    /// For each proposal that was accepted: the words that it had right at first, and all its words.
    scores: Vec<(usize, usize)>,
    worked: Duration,
    last: Instant,
}

impl Default for Record {
    fn default() -> Self {
        Self {
            sentences: 0,
            words: 0,
            scores: Vec::new(),
            worked: Duration::ZERO,
            last: Instant::now(),
        }
    }
}

impl Record {
    pub(super) fn note(&mut self, accepted: &Draft) {
        self.sentences += 1;
        self.words += accepted.shown.len();
        self.worked += std::mem::replace(&mut self.last, Instant::now())
            .elapsed()
            .min(LONGEST_PAUSE);
        if let Some(first) = &accepted.first_proposal {
            let right = first
                .words
                .iter()
                .zip(&accepted.shown.words)
                .filter(|pair| pair.0.same_arc(pair.1))
                .count();
            self.scores.push((right, first.len()));
        }
    }

    pub fn words_per_hour(&self) -> Option<f64> {
        (self.words > 0).then(|| self.words as f64 * 3600.0 / self.worked.as_secs_f64().max(1.0))
    }

    /// The LAS of first proposals after each accepted one, over the last few.
    pub fn curve(&self) -> Vec<f64> {
        let at = |end: usize| {
            let window = &self.scores[end.saturating_sub(WINDOW)..end];
            percent(
                window.iter().map(|score| score.0).sum(),
                window.iter().map(|score| score.1).sum(),
            )
        };
        (1..=self.scores.len()).map(at).collect()
    }
}
