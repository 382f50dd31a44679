//! A full training, in which the encoder's heads also learn how much weight they deserve.
//!
//! For a while some sentences are held back from both the heads and a copy of the other learners, and
//! the blend is the one that does best on those. So an encoder that does not know the language ends up
//! with no weight.

use std::ops::Range;

use ndarray::{Axis, concatenate};
use rayon::prelude::*;

use super::advice::{Blend, Subject};
use super::heads::{FEATS_BESIDE_TAGS, Heads};
use super::languages::without_subtypes;
use super::learners::Model;
use crate::learn::encoder::{Encoder, Vectors};
use crate::learn::{Progress, Schedule, Stopped, side_by_side};
use crate::parser::{Request, is_teachable};
use crate::treebank::{Sentence, Text, Word};

/// The most words whose vectors are held in memory for training.
const MOST_WORDS: usize = 60_000;
/// This many sentences are enough to find the mean and the spread of the vectors.
const SCALING_SENTENCES: usize = 300;
const WORDS_PER_STEP: usize = 40;
const HELD_BACK_ONE_IN: usize = 5;
/// With fewer, the heads get a weight on tags alone, since the prior parses better than they can yet.
const LEAST_HELD_BACK: usize = 4;
const MOST_HELD_BACK: usize = 120;
const WEIGHTS_TRIED: [f32; 7] = [0.0, 0.15, 0.3, 0.45, 0.6, 0.75, 0.9];
/// What a weight costs in log likelihood, so that luck on a few dozen held-back words can't win a large one.
const CAUTION: f32 = 12.0;
/// Added to each probability, so that a few hopeless words don't decide the weight.
const PROBABILITY_FLOOR: f32 = 0.1;
/// Small treebanks get more passes, up to about this many words in all.
const WORDS_STUDIED: usize = 130_000;
/// The same for heads that a starter has trained already.
const WORDS_TO_ADAPT: usize = 60_000;
/// At the first pass. It falls evenly to nothing.
const RATE: f32 = 2e-3;

type Encoded<'a> = (&'a Sentence, Vectors);

/// Under a starter the trees are held back in turn, a part at a time, until this many words have been tried.
const WORDS_TRIED: usize = 700;

struct HeadTraining<'a> {
    heads: Heads,
    passes: usize,

    words_per_step: usize,
    seed: u64,
    random: fastrand::Rng,
    progress: &'a Progress,
}

impl<'a> HeadTraining<'a> {
    fn new(heads: Heads, passes: usize, words: usize, seed: u64, progress: &'a Progress) -> Self {
        let words_per_step = WORDS_PER_STEP.min(words / 4);
        Self {
            heads,
            passes,

            words_per_step,
            seed,
            random: fastrand::Rng::with_seed(seed),
            progress,
        }
    }
    fn run(&mut self, trees: &[Encoded], passes: Range<usize>) -> Result<(), Stopped> {
        let schedule = Schedule {
            examples: trees.len(),
            seed: self.seed,
            progress: self.progress,
        };
        let mut gathered = 0;
        schedule.run(passes, |index, pass| {
            let (tree, vectors) = &trees[index];
            self.heads.study(tree, vectors, &mut self.random);
            gathered += tree.len();
            if gathered >= self.words_per_step {
                self.heads
                    .step(RATE * (1.0 - pass as f32 / self.passes as f32));
                gathered = 0;
            }
        })
    }
}

/// An even sample of the trees, with their vectors.
fn encode<'a>(
    encoder: &Encoder,
    trees: &[&'a Sentence],
    progress: &Progress,
) -> Result<Vec<Encoded<'a>>, Stopped> {
    let words: usize = trees.iter().map(|tree| tree.len()).sum();
    let sample: Vec<&Sentence> = trees
        .iter()
        .copied()
        .step_by(words.div_ceil(MOST_WORDS).max(1))
        .collect();
    encoder.prepare(&sample, progress)?;
    Ok(sample
        .into_iter()
        .filter_map(|tree| Some((tree, encoder.ready(tree)?)))
        .collect())
}

impl Model {
    /// Trains on the complete trees among `sentences`. The result is the same on any number of threads.
    pub fn train(&mut self, sentences: &[Sentence], progress: &Progress) -> Result<(), Stopped> {
        let trees: Vec<&Sentence> = sentences
            .iter()
            .filter(|sentence| is_teachable(sentence))
            .collect();
        if self.borrowed.is_some() {
            self.adapt_starter(&trees, progress)?;
        } else if let Some(encoder) = self.encoder.as_ref().filter(|_| !self.never_waits) {
            self.heads = self.train_heads(encode(encoder, &trees, progress)?, progress)?;
        }
        self.train_without_encoder(&trees, progress)
    }

    /// A copy that is only asked about held-back trees.
    fn probe(&self) -> Self {
        let mut probe = self.clone();
        probe.dismiss_voter();
        probe.learns_cuts = false;
        probe
    }

    /// The starter's heads, trained further on the treebank's own trees.
    fn adapted_heads(
        &self,
        trees: &[&Sentence],
        progress: &Progress,
    ) -> Result<Option<Heads>, Stopped> {
        let Some((mut heads, encoder)) = self.heads.clone().zip(self.encoder.as_ref()) else {
            return Ok(self.heads.clone());
        };
        let plain: Vec<Sentence> = trees.iter().map(|tree| without_subtypes(tree)).collect();
        let mut encoded = encode(encoder, &plain.iter().collect::<Vec<_>>(), progress)?;
        encoded.retain(|(_, vectors)| heads.takes(vectors));
        encoded.iter().for_each(|(tree, _)| heads.admit(tree));
        let words: usize = encoded.iter().map(|(tree, _)| tree.len()).sum();
        let passes = (WORDS_TO_ADAPT / words.max(1)).clamp(4, 24);
        let mut training = HeadTraining::new(heads, passes, words, self.recipe.seed, progress);

        training.run(&encoded, 0..passes)?;
        Ok(Some(training.heads))
    }

    fn adapt_starter(&mut self, trees: &[&Sentence], progress: &Progress) -> Result<(), Stopped> {
        if self.never_waits || trees.is_empty() {
            return Ok(());
        }
        if let Some(encoder) = self.encoder.as_ref().filter(|_| self.heads.is_some()) {
            encode(encoder, trees, progress)?;
        }
        let words: usize = trees.iter().map(|tree| tree.len()).sum();
        let parts = HELD_BACK_ONE_IN
            .min(trees.len())
            .max(trees.len() / MOST_HELD_BACK);
        let try_part = |part: usize| {
            let (mut held_back, mut kept) = (Vec::new(), Vec::new());
            for (index, &tree) in trees.iter().enumerate() {
                if index % parts == part {
                    held_back.push(tree)
                } else {
                    kept.push(tree)
                }
            }
            let mut probe = self.probe();
            probe.heads = self.adapted_heads(&kept, progress)?;
            probe.train_without_encoder(&kept, progress)?;
            Ok(probe.trials(&held_back))
        };
        let tried = (WORDS_TRIED * parts).div_ceil(words).min(parts);
        let (heads, trials) = side_by_side(
            || self.adapted_heads(trees, progress),
            || {
                (0..tried)
                    .into_par_iter()
                    .map(try_part)
                    .collect::<Result<Vec<_>, _>>()
            },
        )?;
        self.heads = heads;
        if let Some(borrowed) = &mut self.borrowed {
            borrowed.trust.grow_cautious(words);
            trials
                .iter()
                .for_each(|trials| borrowed.trust.weigh(trials));
        }
        Ok(())
    }

    fn train_heads(
        &self,
        mut trees: Vec<Encoded>,
        progress: &Progress,
    ) -> Result<Option<Heads>, Stopped> {
        let sample: Vec<_> = trees
            .iter()
            .take(SCALING_SENTENCES)
            .map(|(_, vectors)| vectors.view())
            .collect();
        let Ok(sample) = concatenate(Axis(0), &sample) else {
            return Ok(self.heads.clone());
        };
        let seed = self.recipe.seed;
        let mut heads = match &self.heads {
            Some(heads) if heads.takes(&sample) => heads.clone(),
            _ => Heads {
                centres_sentences: self.languages > 1,
                ..Heads::new(&sample, seed)
            },
        };
        trees.retain(|(_, vectors)| heads.takes(vectors));
        for (tree, _) in &trees {
            heads.admit(tree);
        }
        let mut random = fastrand::Rng::with_seed(seed);
        random.shuffle(&mut trees);
        let (held_back, kept) =
            trees.split_at((trees.len() / HELD_BACK_ONE_IN).min(MOST_HELD_BACK));

        let words: usize = trees.iter().map(|(tree, _)| tree.len()).sum();
        let passes = (WORDS_STUDIED / words.max(1)).clamp(6, 40);
        let mut training = HeadTraining {
            random,
            ..HeadTraining::new(heads, passes, words, seed, progress)
        };
        let mut probe = self.probe();
        let kept_trees: Vec<&Sentence> = kept.iter().map(|(tree, _)| *tree).collect();
        side_by_side(
            || training.run(kept, 0..passes / 2),
            || probe.train_without_encoder(&kept_trees, progress),
        )?;
        probe.heads = Some(training.heads.clone());
        let ((), blend) = side_by_side(
            || training.run(&trees, passes / 2..passes),
            || Ok(probe.best_blend(held_back)),
        )?;
        Ok(Some(Heads {
            blend,
            ..training.heads
        }))
    }

    /// The probability that it gives to each word's own tag, or to its own arc.
    fn probabilities_of_truth(&self, subject: Subject, (tree, vectors): &Encoded) -> Vec<f32> {
        if let Subject::Tags = subject {
            let ranked = self
                .tagger
                .ranked_tags(tree, self.on_tags(Some(vectors), tree).as_deref());
            let of_own = |(word, ranked): (&Word, Vec<(Text, f32)>)| {
                ranked
                    .into_iter()
                    .find(|(tag, _)| *tag == word.upos)
                    .map_or(0.0, |(_, probability)| probability)
            };
            return tree.words.iter().zip(ranked).map(of_own).collect();
        }
        let Some(proposal) =
            self.propose_with(&tree.without_arcs(), &Request::default(), Some(vectors))
        else {
            return Vec::new();
        };
        (1..=tree.len())
            .map(|word| proposal.probability(tree, word))
            .collect()
    }

    /// Finds the weights one after another, each with those before it in place.
    fn best_blend(&mut self, held_back: &[Encoded]) -> Blend {
        let subjects: &[Subject] = if held_back.len() < LEAST_HELD_BACK {
            &[Subject::Tags]
        } else {
            &[Subject::Tags, Subject::Arcs, Subject::Labels]
        };
        let mut best = Blend::default();
        for &subject in subjects {
            let mut best_merit = f32::MIN;
            let mut blend = best;
            for weight in WEIGHTS_TRIED {
                *subject.weight_in(&mut blend) = weight;
                blend.feats = blend.tags * FEATS_BESIDE_TAGS;
                if let Some(heads) = &mut self.heads {
                    heads.blend = blend;
                }
                let probabilities = held_back
                    .iter()
                    .flat_map(|tree| self.probabilities_of_truth(subject, tree));
                let likelihood: f32 = probabilities
                    .map(|probability| (probability + PROBABILITY_FLOOR).ln())
                    .sum();
                let merit = likelihood - CAUTION * weight * weight;
                if merit > best_merit {
                    (best_merit, best) = (merit, blend);
                }
            }
        }
        best
    }
}
