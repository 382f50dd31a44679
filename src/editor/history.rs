//! The steps that can be undone and redone.

use std::sync::Arc;

use anyhow::{Context, Result};

use super::draft::Draft;
use super::place::Place;
use crate::store::{Corpus, Splice};

/// Older steps can still be undone, but their proposals are made anew, which bounds the memory of a long day.
const STEPS_WITH_DRAFTS: usize = 200;

/// Where the annotator was, and what was on screen.
#[derive(Clone)]
pub struct Spot {
    pub place: Place,
    pub draft: Option<Arc<Draft>>,
}

/// One action.
#[derive(Clone)]
pub struct Step {
    /// Each with the number of its file.
    pub splices: Vec<(usize, Splice)>,
    pub before: Spot,
    pub after: Spot,
}

impl Step {
    fn inverse(&self) -> Self {
        Self {
            splices: self
                .splices
                .iter()
                .rev()
                .map(|(file, splice)| (*file, splice.inverse()))
                .collect(),
            before: self.after.clone(),
            after: self.before.clone(),
        }
    }

    /// An outside change may have moved the sentences of a step, or changed them.
    fn relocate(mut self, corpus: &Corpus) -> Result<Self> {
        let is_single = self.splices.len() == 1;
        for (file, splice) in &mut self.splices {
            let entries = &corpus.files[*file].entries;
            let is_at = |&at: &usize| {
                let run = entries.get(at..at + splice.before.len());
                run.is_some_and(|run| {
                    run.iter()
                        .zip(&splice.before)
                        .all(|(now, then)| now.block == then.block)
                })
            };
            let nearest = || {
                (0..=entries.len())
                    .filter(is_at)
                    .min_by_key(|at| at.abs_diff(splice.at))
            };
            let at = Some(splice.at).filter(is_at).or_else(nearest).context(
                "that step is skipped: its sentence has since been changed outside the editor",
            )?;
            if is_single {
                for spot in [&mut self.before, &mut self.after] {
                    spot.place.sentence = (spot.place.sentence + at).saturating_sub(splice.at);
                }
            }
            splice.at = at;
        }
        Ok(self)
    }
}

#[derive(Default)]
pub struct History {
    done: Vec<Step>,
    undone: Vec<Step>,
}

impl History {
    pub fn record(&mut self, step: Step) {
        self.done.push(step);
        self.undone.clear();
        if let Some(old) = self.done.iter_mut().nth_back(STEPS_WITH_DRAFTS) {
            old.before.draft = None;
            old.after.draft = None;
        }
    }

    /// The step that takes back the last one, for the caller to apply.
    pub fn undo(&mut self, corpus: &Corpus) -> Result<Step> {
        let back = self
            .done
            .pop()
            .context("nothing to undo")?
            .inverse()
            .relocate(corpus)?;
        self.undone.push(back.inverse());
        Ok(back)
    }

    pub fn redo(&mut self, corpus: &Corpus) -> Result<Step> {
        let step = self
            .undone
            .pop()
            .context("nothing to redo")?
            .relocate(corpus)?;
        self.done.push(step.clone());
        Ok(step)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::editor::testing::corpus;

    /// A history in which the first sentence became "new".
    fn after_an_edit() -> History {
        let entries = |words| corpus(&[words]).files.remove(0).entries;
        let spot = |word| Spot {
            place: Place { sentence: 0, word },
            draft: None,
        };
        let splice = Splice {
            at: 0,
            before: entries("old"),
            after: entries("new"),
        };
        let mut history = History::default();
        history.record(Step {
            splices: vec![(0, splice)],
            before: spot(1),
            after: spot(2),
        });
        history
    }

    #[test]
    fn undo_and_redo_go_back_to_where_the_step_was_made() {
        let mut history = after_an_edit();
        assert_eq!(history.undo(&corpus(&["new"])).unwrap().after.place.word, 1);
        assert!(history.undo(&corpus(&["old"])).is_err());
        assert_eq!(history.redo(&corpus(&["old"])).unwrap().after.place.word, 2);
    }

    #[test]
    fn a_step_follows_its_sentence_and_is_skipped_if_that_has_changed() {
        let moved = after_an_edit().undo(&corpus(&["added", "new"])).unwrap();
        assert_eq!((moved.splices[0].1.at, moved.after.place.sentence), (1, 1));
        assert!(after_an_edit().undo(&corpus(&["other"])).is_err());
    }
}
