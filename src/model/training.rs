//! How the three learners are trained together: all at once, or one tree at a time.

use super::languages::without_subtypes;
use super::learners::Model;
use crate::learn::{Progress, Schedule, Stopped, side_by_side};
use crate::parser::is_teachable;
use crate::tagger::Tagger;
use crate::treebank::Sentence;

/// The encoder's heads take longest over a tree, so they go over fewer of the earlier ones.
const TREES_FOR_HEADS: usize = 2;

impl Model {
    fn count(&mut self, tree: &Sentence) {
        self.parser.count(tree);
        self.tagger.count(tree);
    }

    pub(super) fn train_without_encoder(
        &mut self,
        trees: &[&Sentence],
        progress: &Progress,
    ) -> Result<(), Stopped> {
        for tree in trees {
            progress.check()?;
            self.count(tree);
        }
        let schedule = Schedule {
            examples: trees.len(),
            seed: self.recipe.seed,
            progress,
        };
        let Self {
            segmenter,
            learns_cuts,
            tagger:
                Tagger {
                    first_pass,
                    vocabulary,
                    ..
                },
            parser,
            ..
        } = self;
        let tag = move || {
            let first_guesses = first_pass.train(trees, vocabulary, schedule)?;
            Ok(move |index: usize| {
                first_pass.with_mistakes(trees[index], &first_guesses[index], vocabulary)
            })
        };
        let cut = || segmenter.train(if *learns_cuts { trees } else { &[] }, schedule);
        side_by_side(|| parser.train(trees, schedule, tag), cut).map(drop)
    }

    /// Learns a new tree at once, and goes over some earlier ones so that the newest doesn't crowd them out.
    pub fn learn(&mut self, tree: &Sentence, earlier: &[Sentence]) {
        if !is_teachable(tree) {
            return;
        }
        self.reconsider_starter(tree);
        self.count(tree);
        let mut trees = vec![tree];
        trees.extend(
            earlier
                .iter()
                .filter(|tree| is_teachable(tree) && self.parser.knows_labels_of(tree)),
        );
        let for_heads = |tree: &Sentence| {
            if self.borrowed.is_some() {
                without_subtypes(tree)
            } else {
                tree.clone()
            }
        };
        let encoded: Vec<_> = trees
            .iter()
            .take(TREES_FOR_HEADS)
            .filter_map(|&tree| Some((self.vectors(tree)?, for_heads(tree))))
            .collect();
        let Self {
            segmenter,
            learns_cuts,
            tagger,
            parser,
            heads,
            ..
        } = self;
        // The annotator is waiting for the next proposal.
        rayon::scope(|scope| {
            if let Some(heads) = heads {
                scope.spawn(|_| heads.learn_online(&encoded));
            }
            scope.spawn(|_| {
                for tree in &trees {
                    tagger.first_pass.learn(tree, &tagger.vocabulary);
                }
                if *learns_cuts {
                    segmenter.learn(&trees);
                }
            });
            parser.learn(&trees);
        });
    }
}
