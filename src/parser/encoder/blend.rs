//! Trains the heads, and learns how much say they deserve. For a while some sentences are held back from both the
//! heads and a copy of the ordinary model, and the blend is the one that does best on those. So an encoder that does
//! not know the language ends up with no say.

use ndarray::{Axis, concatenate};

use super::heads::{Blend, Heads};
use super::{Encoder, TagVoice, Vectors};
use crate::parser::learn::Schedule;
use crate::parser::{Model, Progress, Request, Stopped};
use crate::treebank::Sentence;

/// The most words whose vectors are held in memory for training.
const MOST_WORDS: usize = 60_000;
const WORDS_PER_STEP: usize = 40;
const HELD_BACK_ONE_IN: usize = 5;
/// With fewer, the heads get a say on tags alone, since the prior parses better than they can yet.
const LEAST_HELD_BACK: usize = 4;
const MOST_HELD_BACK: usize = 120;
/// What a say costs in log likelihood, so that luck on a few dozen held-back words can't win a large one.
const CAUTION: f32 = 12.0;
const ONLINE_RATE: f32 = 3e-4;
/// Small treebanks get more passes, up to about this many words in all.
const WORDS_STUDIED: usize = 130_000;
const RATE: f32 = 2e-3;

impl Model {
    pub(in crate::parser) fn train_heads(
        &self,
        encoder: &Encoder,
        sentences: &[&Sentence],
        progress: &Progress,
    ) -> Result<Option<Heads>, Stopped> {
        let stride = sentences
            .iter()
            .map(|sentence| sentence.len())
            .sum::<usize>()
            .div_ceil(MOST_WORDS)
            .max(1);
        let sentences: Vec<&Sentence> = sentences.iter().copied().step_by(stride).collect();
        encoder.prepare(&sentences, progress)?;
        let mut lessons: Vec<(&Sentence, Vectors)> = sentences
            .into_iter()
            .filter_map(|sentence| Some((sentence, encoder.ready(sentence)?)))
            .collect();
        let sample: Vec<_> = lessons
            .iter()
            .take(300)
            .map(|lesson| lesson.1.view())
            .collect();
        let Ok(sample) = concatenate(Axis(0), &sample) else {
            return Ok(self.heads.clone());
        };
        let seed = self.recipe().seed;
        let mut heads = self
            .heads
            .clone()
            .filter(|heads| heads.takes(&sample))
            .unwrap_or_else(|| Heads::new(&sample, seed));
        lessons.retain(|lesson| heads.takes(&lesson.1));
        lessons.iter().for_each(|lesson| heads.admit(lesson.0));
        let mut random = fastrand::Rng::with_seed(seed);
        random.shuffle(&mut lessons);
        let (held_back, kept) =
            lessons.split_at((lessons.len() / HELD_BACK_ONE_IN).min(MOST_HELD_BACK));

        let words: usize = lessons.iter().map(|lesson| lesson.0.len()).sum();
        let passes = (WORDS_STUDIED / words.max(1)).clamp(6, 40);
        let mut train =
            |heads: &mut Heads, lessons: &[(&Sentence, Vectors)], range: std::ops::Range<usize>| {
                let mut gathered = 0;
                Schedule {
                    examples: lessons.len(),
                    seed,
                    progress,
                }
                .run(range, |index, pass| {
                    heads.study(lessons[index].0, &lessons[index].1, &mut random);
                    gathered += lessons[index].0.len();
                    if gathered >= WORDS_PER_STEP.min(words / 4) {
                        heads.step(RATE * (1.0 - pass as f32 / passes as f32));
                        gathered = 0;
                    }
                })
            };
        let mut probe = self.clone();
        probe.dismiss_voter();
        let (first_half, probing) = rayon::join(
            || train(&mut heads, kept, 0..passes / 2),
            || {
                probe.train_without_encoder(
                    &kept.iter().map(|lesson| lesson.0).collect::<Vec<_>>(),
                    progress,
                )
            },
        );
        first_half.and(probing)?;
        probe.heads = Some(heads.clone());
        let (second_half, blend) = rayon::join(
            || train(&mut heads, &lessons, passes / 2..passes),
            || probe.best_blend(held_back),
        );
        heads.blend = blend;
        second_half.map(|()| Some(heads))
    }

    fn best_blend(&mut self, held_back: &[(&Sentence, Vectors)]) -> Blend {
        let tagging = |model: &Self, (sentence, vectors): &(&Sentence, Vectors)| {
            let voice = model
                .heads
                .as_ref()
                .map(|heads| TagVoice::new(heads, vectors));
            model
                .tagger
                .probabilities_of_own_tags(sentence, voice.as_ref())
        };
        let parsing = |model: &Self, (sentence, vectors): &(&Sentence, Vectors)| {
            let proposal =
                model.propose_with(&sentence.without_arcs(), &Request::default(), Some(vectors));
            proposal
                .iter()
                .flat_map(|proposal| {
                    (1..=sentence.len()).map(|word| proposal.probability(sentence, word))
                })
                .collect()
        };
        type Measure<'a> = &'a dyn Fn(&Model, &(&Sentence, Vectors)) -> Vec<f32>;
        type Weight = fn(&mut Blend) -> &mut f32;
        let searches: [(Weight, Measure); 3] = [
            (|blend| &mut blend.tags, &tagging),
            (|blend| &mut blend.arcs, &parsing),
            (|blend| &mut blend.labels, &parsing),
        ];
        let mut blend = Blend::default();
        for (weight, measure) in searches
            .into_iter()
            .take(if held_back.len() < LEAST_HELD_BACK {
                1
            } else {
                3
            })
        {
            let mut best = (f32::MIN, 0.0);
            for candidate in [0.0, 0.15, 0.3, 0.45, 0.6, 0.75, 0.9] {
                *weight(&mut blend) = candidate;
                self.heads.iter_mut().for_each(|heads| heads.blend = blend);
                // The floor keeps a few hopeless words from deciding it.
                let merit: f32 = held_back
                    .iter()
                    .flat_map(|lesson| measure(self, lesson))
                    .map(|probability| (probability + 0.1).ln())
                    .sum();
                let merit = merit - CAUTION * candidate * candidate;
                best = if merit > best.0 {
                    (merit, candidate)
                } else {
                    best
                };
            }
            *weight(&mut blend) = best.1;
        }
        blend
    }
}

impl Heads {
    /// One small step on a few trees.
    pub fn learn_online(&mut self, lessons: &[(&Sentence, Vectors)]) {
        for (sentence, vectors) in lessons {
            self.admit(sentence);
            self.study(
                sentence,
                vectors,
                &mut fastrand::Rng::with_seed(sentence.forms_hash()),
            );
        }
        if !lessons.is_empty() {
            self.step(ONLINE_RATE);
        }
    }
}
