//! How the parts of a model are trained together: all at once, or one tree at a time.

use rayon::prelude::*;

use super::{Habits, MAX_WORDS, Model};
use crate::parser::engine::Example;
use crate::parser::features::Tokens;
use crate::parser::labels::Labels;
use crate::parser::learn::{Progress, Schedule, Stopped};
use crate::parser::{EngineKind, voter};
use crate::treebank::Sentence;

/// Examples are learned in batches, for speed, as long as that leaves this many steps in a pass.
const LEAST_STEPS: usize = 100;
const LARGEST_BATCH: usize = 4;
const TAGGER_PASSES: usize = 3;
const LABELLER_PASSES: usize = 2;
const MISTAGGED_ONE_IN: usize = 3;

impl Habits {
    fn example(&self, sentence: &Sentence, labels: &Labels) -> Example {
        let by_node = |of: &dyn Fn(&crate::treebank::Word) -> Option<usize>| {
            std::iter::once(0)
                .chain(sentence.words.iter().map(|word| of(word).unwrap_or(0)))
                .collect()
        };
        Example {
            tokens: Tokens::new(sentence, self.order, labels.are_ud()),
            heads: by_node(&|word| word.head),
            labels: by_node(&|word| labels.find(&word.deprel)),
            single_root: self.single_root() && sentence.dependents(0).count() == 1,
        }
    }
}

fn both(
    first: impl FnOnce() -> Result<(), Stopped> + Send,
    second: impl FnOnce() -> Result<(), Stopped> + Send,
) -> Result<(), Stopped> {
    let (first, second) = rayon::join(first, second);
    first.and(second)
}

fn is_teachable(sentence: &Sentence) -> bool {
    (1..=MAX_WORDS).contains(&sentence.len()) && sentence.is_complete_tree()
}

impl Model {
    fn count(&mut self, sentence: &Sentence) {
        self.observe(sentence);
        self.habits.trees = self.habits.trees.saturating_add(1);
        let several = u64::from(sentence.dependents(0).count() > 1);
        self.habits.trees_with_several_roots =
            self.habits.trees_with_several_roots.saturating_add(several);
        sentence
            .words
            .iter()
            .for_each(|word| self.labeller.count(&word.deprel));
        self.tagger.count(sentence);
    }

    /// Trains on the complete trees among `sentences`. The parts that run side by side share nothing that changes,
    /// so the result is the same on any number of threads.
    pub fn train(&mut self, sentences: &[Sentence], progress: &Progress) -> Result<(), Stopped> {
        let sentences: Vec<&Sentence> = sentences
            .iter()
            .filter(|sentence| is_teachable(sentence))
            .collect();
        if let Some(encoder) = self.encoder.as_ref().filter(|_| !self.is_hurried) {
            self.heads = self.train_heads(encoder, &sentences, progress)?;
        }
        self.train_without_encoder(&sentences, progress)
    }

    pub(in crate::parser) fn train_without_encoder(
        &mut self,
        sentences: &[&Sentence],
        progress: &Progress,
    ) -> Result<(), Stopped> {
        for sentence in sentences {
            progress.check()?;
            self.count(sentence);
        }
        let Self {
            recipe,
            habits,
            tagger,
            engine,
            labeller,
            voter,
            ..
        } = self;
        let schedule = Schedule {
            examples: sentences.len(),
            seed: recipe.seed,
            progress,
        };
        let labels = labeller.labels.clone();
        let example = |sentence: &Sentence| habits.example(sentence, &labels);
        let batch = (sentences.len() / LEAST_STEPS).clamp(1, LARGEST_BATCH);
        let mut evidence = vec![None; sentences.len()];
        let mut guessed_tags = vec![Vec::new(); sentences.len()];
        let train_voter = || {
            voter.as_mut().map_or(Ok(()), |voter| {
                schedule.run(0..voter::PASSES, |index, pass| {
                    voter.learn(&example(sentences[index]), pass)
                })
            })
        };
        let train_the_rest = || {
            both(
                || {
                    schedule.in_batches(0..1, batch, |indices, pass| {
                        let examples: Vec<_> = indices
                            .par_iter()
                            .map(|&index| example(sentences[index]))
                            .collect();
                        indices
                            .iter()
                            .zip(engine.learn(&examples, pass))
                            .for_each(|(&index, own)| evidence[index] = own);
                    })
                },
                || {
                    schedule.run(0..TAGGER_PASSES, |index, pass| {
                        let guesses = tagger.learn(sentences[index]);
                        if pass == 0 {
                            guessed_tags[index] = guesses;
                        }
                    })
                },
            )?;
            // Some sentences come once with the mistakes that the tagger made on first sight, to teach coping with them.
            let takes_mistakes = !engine.memorises();
            let noisy_example = |index: usize, pass: usize| match takes_mistakes
                && pass == 1
                && index.is_multiple_of(MISTAGGED_ONE_IN)
            {
                true => example(&tagger.with_mistakes(sentences[index], &guessed_tags[index])),
                false => example(sentences[index]),
            };
            both(
                || {
                    schedule.in_batches(1..engine.passes(), batch, |indices, pass| {
                        let examples: Vec<_> = indices
                            .par_iter()
                            .map(|&index| noisy_example(index, pass))
                            .collect();
                        engine.learn(&examples, pass);
                    })
                },
                || {
                    schedule.run(0..LABELLER_PASSES, |index, pass| {
                        let example = example(sentences[index]);
                        if recipe.engine == EngineKind::Mst && pass == 0 {
                            labeller.learn_sequences(&example);
                        }
                        labeller.learn(&example, evidence[index].as_ref(), true);
                    })
                },
            )
        };
        both(train_the_rest, train_voter)
    }

    /// Learns a new tree at once, and goes over some earlier ones so that the newest doesn't crowd them out.
    pub fn learn(&mut self, sentence: &Sentence, replay: &[Sentence]) {
        if !is_teachable(sentence) {
            return;
        }
        self.count(sentence);
        let is_known = |sentence: &&Sentence| {
            sentence
                .words
                .iter()
                .all(|word| self.labeller.labels.find(&word.deprel).is_some())
        };
        let earlier: Vec<_> = replay
            .iter()
            .filter(|sentence| is_teachable(sentence))
            .filter(is_known)
            .collect();
        let lessons: Vec<&Sentence> = std::iter::once(sentence).chain(earlier).collect();
        let examples: Vec<_> = lessons
            .iter()
            .map(|lesson| self.habits.example(lesson, &self.labeller.labels))
            .collect();
        let encoded: Vec<_> = lessons
            .iter()
            .filter_map(|&lesson| Some((lesson, self.vectors(lesson)?)))
            .collect();
        let Self {
            recipe,
            tagger,
            engine,
            labeller,
            voter,
            heads,
            ..
        } = self;
        // The annotator is waiting for the next proposal.
        rayon::scope(|scope| {
            scope.spawn(|_| {
                heads
                    .iter_mut()
                    .for_each(|heads| heads.learn_online(&encoded))
            });
            scope.spawn(|_| {
                for (pass, (lesson, example)) in lessons.iter().zip(&examples).enumerate() {
                    tagger.learn(lesson);
                    voter
                        .iter_mut()
                        .for_each(|voter| voter.learn(example, pass));
                }
            });
            for (pass, example) in examples.iter().enumerate() {
                let evidence = engine
                    .learn(std::slice::from_ref(example), pass)
                    .pop()
                    .flatten();
                if recipe.engine == EngineKind::Mst && pass == 0 {
                    labeller.learn_sequences(example);
                }
                labeller.learn(example, evidence.as_ref(), false);
            }
        });
    }
}
