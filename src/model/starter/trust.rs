//! How much weight the starter and the encoder's heads deserve, judged on words that nobody had learned from.

use crate::learn::softmax;
use crate::model::advice::{Blend, Subject};

/// The weights go in steps of one in so many, and the treebank's own learner keeps at least one step.
const STEPS: usize = 10;
/// Added to each probability, so that a few hopeless words don't decide the weight.
const PROBABILITY_FLOOR: f32 = 0.1;
/// What it costs in log likelihood to move a weight by 1. Two or three sentences outweigh it.
const INERTIA: f32 = 4.0;
/// What the whole weight costs in the same terms, from so many words on.
const CAUTION: f32 = 8.0;
const WORDS_FOR_CAUTION: f32 = 60.0;
/// The treebank's own learner keeps improving, so each new sentence makes the earlier ones count for less.
const KEPT: f32 = 0.9;

/// One choice about one word.
pub struct Trial {
    pub subject: Subject,
    /// For each option, its log probability by the treebank's own learner, the heads and the starter.
    pub options: Vec<[f32; 3]>,
    pub truth: usize,
}

/// Every pair of weights for the heads and for the starter.
fn grid() -> impl Iterator<Item = [f32; 2]> {
    (0..STEPS).flat_map(|heads| {
        (0..STEPS - heads)
            .map(move |starter| [heads, starter].map(|steps| steps as f32 / STEPS as f32))
    })
}

impl Trial {
    fn merit(&self, [heads, starter]: [f32; 2], scores: &mut Vec<f32>) -> f32 {
        let mixed = |[by_own, by_heads, by_starter]: &[f32; 3]| {
            (1.0 - heads - starter) * by_own + heads * by_heads + starter * by_starter
        };
        scores.clear();
        scores.extend(self.options.iter().map(mixed));
        softmax(scores);
        (scores[self.truth] + PROBABILITY_FLOOR).ln()
    }
}

#[derive(Clone)]
pub struct Trust {
    pub heads: Blend,
    pub starter: Blend,
    has_heads: bool,
    /// By subject, and then for each pair of the grid.
    merits: [Vec<f32>; 4],
}

impl Trust {
    pub fn new(heads: Blend, starter: Blend, has_heads: bool) -> Self {
        let merits = Subject::ALL.map(|subject| {
            let start = [heads, starter].map(|blend| subject.weight(blend));
            let distance =
                |pair: [f32; 2]| (pair[0] - start[0]).powi(2) + (pair[1] - start[1]).powi(2);
            grid().map(|pair| -INERTIA * distance(pair)).collect()
        });
        Self {
            heads,
            starter,
            has_heads,
            merits,
        }
    }

    /// Before the first tree. The prior already parses well, and the starter's tagger knows other words.
    pub fn at_first(has_heads: bool) -> Self {
        let blend = |tags, feats, arcs, labels| Blend {
            tags,
            feats,
            arcs,
            labels,
        };
        if has_heads {
            Self::new(blend(0.8, 0.3, 0.7, 0.8), blend(0.1, 0.0, 0.1, 0.1), true)
        } else {
            Self::new(Blend::default(), blend(0.7, 0.1, 0.5, 0.5), false)
        }
    }

    /// Luck on a few dozen words must not win a large weight, once there are enough for real help to show.
    pub fn grow_cautious(&mut self, words: usize) {
        let caution = CAUTION * (words as f32 / WORDS_FOR_CAUTION).min(1.0);
        for merits in &mut self.merits {
            for (merit, [heads, starter]) in merits.iter_mut().zip(grid()) {
                *merit -= caution * (heads + starter).powi(2);
            }
        }
    }

    pub fn forget_a_little(&mut self) {
        self.merits
            .iter_mut()
            .flatten()
            .for_each(|merit| *merit *= KEPT);
    }

    pub fn weigh(&mut self, trials: &[Trial]) {
        let mut scores = Vec::new();
        for trial in trials {
            for (merit, pair) in self.merits[trial.subject as usize].iter_mut().zip(grid()) {
                *merit += trial.merit(pair, &mut scores);
            }
        }
        for (subject, merits) in Subject::ALL.into_iter().zip(&self.merits) {
            let possible = grid()
                .zip(merits)
                .filter(|([heads, _], _)| self.has_heads || *heads == 0.0);
            if let Some(([heads, starter], _)) =
                possible.max_by(|(_, first), (_, second)| first.total_cmp(second))
            {
                *subject.weight_in(&mut self.heads) = heads;
                *subject.weight_in(&mut self.starter) = starter;
            }
        }
    }
}
