//! How the tagger and the parser are trained together: all at once, or one tree at a time.

use super::learners::Model;
use crate::learn::{Progress, Schedule, Stopped};
use crate::parser::is_teachable;
use crate::treebank::Sentence;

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
        let tagger = &mut self.tagger;
        self.parser.train(trees, schedule, move || {
            let first_guesses = tagger.train(trees, schedule)?;
            Ok(move |index: usize| tagger.with_mistakes(trees[index], &first_guesses[index]))
        })
    }

    /// Learns a new tree at once, and goes over some earlier ones so that the newest doesn't crowd them out.
    pub fn learn(&mut self, tree: &Sentence, earlier: &[Sentence]) {
        if !is_teachable(tree) {
            return;
        }
        self.count(tree);
        let mut trees = vec![tree];
        trees.extend(
            earlier
                .iter()
                .filter(|tree| is_teachable(tree) && self.parser.knows_labels_of(tree)),
        );
        let encoded: Vec<_> = trees
            .iter()
            .filter_map(|&tree| Some((tree, self.vectors(tree)?)))
            .collect();
        let Self {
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
                    tagger.learn(tree);
                }
            });
            parser.learn(&trees);
        });
    }
}
