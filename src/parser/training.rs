//! How the parts of a parser are trained together: all at once, or one tree at a time.

use rayon::prelude::*;

use super::engine::Engine;
use super::labeller::{Evidence, Labeller, Labels};
use super::punctuation::Punctuator;
use super::task::Example;
use super::tree_parser::{Habits, TreeParser, tokens};
use super::voter::Voter;
use crate::learn::{Schedule, Stopped, side_by_side};
use crate::treebank::validate::rules::{LabelFacts, Shape};
use crate::treebank::{MAX_LEARNED_WORDS, Sentence};

/// Examples are learned in batches, for speed, as long as that leaves this many steps in a pass.
const LEAST_STEPS: usize = 100;
const LARGEST_BATCH: usize = 4;
const LABELLER_PASSES: usize = 2;
/// One tree in so many comes once with the tagger's mistakes, to teach coping with them.
const MISTAGGED_ONE_IN: usize = 3;
const MISTAGGED_PASS: usize = 1;

pub fn is_teachable(sentence: &Sentence) -> bool {
    (1..=MAX_LEARNED_WORDS).contains(&sentence.len()) && sentence.is_complete_tree()
}

fn example(tree: &Sentence, habits: &Habits, labels: &Labels) -> Example {
    let mut example = Example {
        tokens: tokens(tree, habits, labels),
        heads: vec![0],
        labels: vec![0],
        single_root: habits.single_root(labels) && tree.dependents(0).count() == 1,
    };
    for word in &tree.words {
        example.heads.push(word.head.unwrap_or(0));
        example.labels.push(labels.find(&word.deprel).unwrap_or(0));
    }
    example
}

/// The trees of one full training. Examples are large, so each is made when it is needed.
struct Course<'a> {
    trees: &'a [&'a Sentence],
    schedule: Schedule<'a>,
    habits: &'a Habits,
    labels: Labels,
}

impl Course<'_> {
    fn example(&self, tree: &Sentence) -> Example {
        example(tree, self.habits, &self.labels)
    }

    fn batch_size(&self) -> usize {
        (self.trees.len() / LEAST_STEPS).clamp(1, LARGEST_BATCH)
    }

    /// Returns what the engine believed of each tree before it saw the answer.
    fn first_pass(&self, engine: &mut Engine) -> Result<Vec<Option<Evidence>>, Stopped> {
        let mut evidence = vec![None; self.trees.len()];
        self.schedule
            .in_batches(0..1, self.batch_size(), |indices, pass| {
                let examples: Vec<_> = indices
                    .par_iter()
                    .map(|&index| self.example(self.trees[index]))
                    .collect();
                for (&index, belief) in indices.iter().zip(engine.learn(&examples, pass)) {
                    evidence[index] = belief;
                }
            })?;
        Ok(evidence)
    }

    fn later_passes(
        &self,
        engine: &mut Engine,
        mistagged: impl Fn(usize) -> Sentence + Sync,
    ) -> Result<(), Stopped> {
        let takes_mistakes = !engine.memorises();
        let example = |index: usize, pass: usize| {
            if takes_mistakes && pass == MISTAGGED_PASS && index.is_multiple_of(MISTAGGED_ONE_IN) {
                self.example(&mistagged(index))
            } else {
                self.example(self.trees[index])
            }
        };
        self.schedule
            .in_batches(1..engine.passes(), self.batch_size(), |indices, pass| {
                let examples: Vec<_> = indices
                    .par_iter()
                    .map(|&index| example(index, pass))
                    .collect();
                engine.learn(&examples, pass);
            })
    }

    fn teach_labeller(
        &self,
        labeller: &mut Labeller,
        mut punctuator: Option<&mut Punctuator>,
        evidence: &[Option<Evidence>],
        with_sequences: bool,
    ) -> Result<(), Stopped> {
        self.schedule.run(0..LABELLER_PASSES, |index, pass| {
            let example = self.example(self.trees[index]);
            if with_sequences && pass == 0 {
                labeller.learn_sequences(&example);
            }
            labeller.learn(&example, evidence[index].as_ref(), true);
            if let Some(punctuator) = &mut punctuator {
                punctuator.learn(
                    &example.tokens,
                    &Shape::of(self.trees[index], LabelFacts::of),
                );
            }
        })
    }

    fn teach_voter(&self, voter: Option<&mut Voter>) -> Result<(), Stopped> {
        let Some(voter) = voter else { return Ok(()) };
        self.schedule.run(0..Voter::PASSES, |index, pass| {
            voter.learn(&self.example(self.trees[index]), pass)
        })
    }
}

impl TreeParser {
    /// Takes note of a tree's labels and shape. Once for each tree, before learning from it.
    pub fn count(&mut self, tree: &Sentence) {
        let habits = &mut self.habits;
        let has_several_roots = tree.dependents(0).count() > 1;
        habits.order.observe_tree(tree);
        habits.trees = habits.trees.saturating_add(1);
        habits.trees_with_several_roots = habits
            .trees_with_several_roots
            .saturating_add(has_several_roots.into());
        for word in &tree.words {
            self.labeller.count(&word.deprel);
        }
        habits.customs.count(tree, &self.labeller.labels);
        if !habits.misses.are_plenty() {
            let prior = tokens(tree, habits, &self.labeller.labels).prior;
            habits.misses.count(tree, &prior);
        }
    }

    /// Whether it has counted every label of a tree.
    pub fn knows_labels_of(&self, tree: &Sentence) -> bool {
        tree.words
            .iter()
            .all(|word| self.labeller.labels.find(&word.deprel).is_some())
    }

    /// Learns counted trees. `train_tagger` runs beside the first pass, and gives a way to get each tree,
    /// by its index, with the mistakes that the tagger made on first sight.
    pub fn train<Mistagged: Fn(usize) -> Sentence + Send + Sync>(
        &mut self,
        trees: &[&Sentence],
        schedule: Schedule,
        train_tagger: impl FnOnce() -> Result<Mistagged, Stopped> + Send,
    ) -> Result<(), Stopped> {
        let Self {
            habits,
            punctuator,
            engine,
            labeller,
            voter,
        } = self;
        let course = Course {
            trees,
            schedule,
            habits,
            labels: labeller.labels.clone(),
        };
        let with_sequences = engine.labels_siblings();
        let both_stages = || {
            let (evidence, mistagged) = side_by_side(|| course.first_pass(engine), train_tagger)?;
            side_by_side(
                || course.later_passes(engine, mistagged),
                || course.teach_labeller(labeller, punctuator.as_mut(), &evidence, with_sequences),
            )
        };
        side_by_side(both_stages, || course.teach_voter(voter.as_mut()))?;
        Ok(())
    }

    /// One step on each of a few counted trees, of which the first is new.
    pub fn learn(&mut self, trees: &[&Sentence]) {
        let Self {
            habits,
            punctuator,
            engine,
            labeller,
            voter,
        } = self;
        let examples: Vec<_> = trees
            .iter()
            .map(|tree| example(tree, habits, &labeller.labels))
            .collect();
        let both_stages = || {
            for (pass, example) in examples.iter().enumerate() {
                let evidence = engine
                    .learn(std::slice::from_ref(example), pass)
                    .pop()
                    .flatten();
                if engine.labels_siblings() && pass == 0 {
                    labeller.learn_sequences(example);
                }
                labeller.learn(example, evidence.as_ref(), false);
            }
        };
        let the_rest = || {
            if let Some(punctuator) = punctuator {
                for (tree, example) in trees.iter().zip(&examples) {
                    punctuator.learn(&example.tokens, &Shape::of(tree, LabelFacts::of));
                }
            }
            let Some(voter) = voter else { return };
            for (pass, example) in examples.iter().enumerate() {
                voter.learn(example, pass);
            }
        };
        rayon::join(both_stages, the_rest);
    }
}
