//! The one path by which anything is changed, and the way back along it.

use std::sync::Arc;

use anyhow::{Context, Result, anyhow, bail};

use super::draft::Continuation;
use super::{Draft, Editor, Place};
use crate::store::lists::List;
use crate::store::{Entry, Shape, Splice};
use crate::treebank::{ColumnSet, Sentence};

/// Older steps can still be undone, but their proposals are made anew, which bounds the memory of a long day.
const STEPS_WITH_DRAFTS: usize = 200;

#[derive(Clone)]
struct Spot {
    place: Place,
    draft: Option<Arc<Draft>>,
}

/// One action: splices with the number of their file, and where the annotator was on either side of it.
struct Step {
    splices: Vec<(usize, Splice)>,
    spots: [Spot; 2],
}

impl Step {
    fn inverse(self) -> Self {
        let [before, after] = self.spots;
        Self {
            splices: self
                .splices
                .iter()
                .rev()
                .map(|(file, splice)| (*file, splice.inverse()))
                .collect(),
            spots: [after, before],
        }
    }
}

#[derive(Default)]
pub(super) struct History {
    done: Vec<Step>,
    undone: Vec<Step>,
}

impl Editor {
    fn spot(&self) -> Spot {
        Spot {
            place: self.cursor,
            draft: Some(self.draft.clone()),
        }
    }

    /// The entry for a changed sentence. A check or a flag stays with it, and a check lapses if the tree is unfinished.
    pub(super) fn entry_for(
        &self,
        index: usize,
        sentence: &Sentence,
        pins: Vec<ColumnSet>,
    ) -> Result<Entry> {
        let block = self
            .shelf
            .file_of(index)
            .dialect
            .write_exactly(sentence)
            .map_err(|message| anyhow!(message))?;
        let old = self.shelf.get(index).cloned().unwrap_or_default();
        let mut entry = Entry {
            block: block.into(),
            shape: Shape::of(Ok(sentence)),
            pins,
            ..old
        };
        entry.checked.take_if(|_| entry.shape != Shape::Tree);
        for list in List::BOTH {
            if let Some(stamp) = list
                .of_mut(&mut entry)
                .as_mut()
                .filter(|stamp| !list.fits(stamp, sentence))
            {
                *stamp = list.stamp(sentence, &self.annotator, &stamp.note);
            }
        }
        Ok(entry)
    }

    /// Replaces `count` entries of one file, starting at a sentence.
    pub(super) fn splice(&self, index: usize, count: usize, after: Vec<Entry>) -> (usize, Splice) {
        let (file, at) = self.shelf.locate(index);
        (
            file,
            Splice {
                at,
                before: self.shelf.files[file].entries[at..at + count].to_vec(),
                after,
            },
        )
    }

    fn apply(&mut self, splices: &[(usize, Splice)]) {
        for same_file in splices.chunk_by(|a, b| a.0 == b.0) {
            self.shelf.files[same_file[0].0].apply(
                &same_file
                    .iter()
                    .map(|splice| splice.1.clone())
                    .collect::<Vec<_>>(),
            );
        }
        let is_outdated = |splice: &Splice| {
            splice.before.iter().any(|old| {
                self.teaches(old)
                    && !splice
                        .after
                        .iter()
                        .any(|new| self.teaches(new) && new.block == old.block)
            })
        };
        if splices.iter().any(|splice| is_outdated(&splice.1))
            && let Some(learner) = &mut self.learner
        {
            learner.is_stale = true;
        }
        if let Some(comparison) = &mut self.comparison {
            comparison.follow(&self.shelf, splices);
        }
        self.cursor.sentence = self.cursor.sentence.min(self.shelf.len().saturating_sub(1));
    }

    /// Makes a change as one step of undo. `then` moves the cursor and makes the new draft.
    pub(super) fn act(&mut self, splices: Vec<(usize, Splice)>, then: impl FnOnce(&mut Self)) {
        let before = self.spot();
        self.apply(&splices);
        then(self);
        let step = Step {
            splices,
            spots: [before, self.spot()],
        };
        let history = &mut self.history;
        history.done.push(step);
        history.undone.clear();
        if let Some(old) = history.done.iter_mut().nth_back(STEPS_WITH_DRAFTS) {
            old.spots.iter_mut().for_each(|spot| spot.draft = None);
        }
    }

    /// Replaces the current sentence, and proposes again around it.
    pub(super) fn commit(
        &mut self,
        sentence: &Sentence,
        pins: Vec<ColumnSet>,
        continuation: Option<Continuation>,
    ) -> Result<()> {
        let entry = self.entry_for(self.cursor.sentence, sentence, pins)?;
        self.act(
            vec![self.splice(self.cursor.sentence, 1, vec![entry])],
            |editor| editor.redraft(continuation),
        );
        Ok(())
    }

    /// An outside change may have moved the sentences of a step, or changed them.
    fn relocate(&self, step: &mut Step) -> Result<()> {
        let is_single = step.splices.len() == 1;
        for (file, splice) in &mut step.splices {
            let entries = &self.shelf.files[*file].entries;
            let is_at = |&at: &usize| {
                let run = entries.get(at..at + splice.before.len());
                run.is_some_and(|run| {
                    run.iter()
                        .zip(&splice.before)
                        .all(|pair| pair.0.block == pair.1.block)
                })
            };
            let nearest = || {
                (0..=entries.len())
                    .filter(is_at)
                    .min_by_key(|at| at.abs_diff(splice.at))
            };
            let Some(at) = Some(splice.at).filter(is_at).or_else(nearest) else {
                bail!(
                    "that step is skipped: its sentence has since been changed outside the editor"
                );
            };
            for spot in step.spots.iter_mut().filter(|_| is_single) {
                spot.place.sentence = (spot.place.sentence + at).saturating_sub(splice.at);
            }
            splice.at = at;
        }
        Ok(())
    }

    fn replay(&mut self, mut step: Step) -> Result<Step> {
        self.relocate(&mut step)?;
        self.apply(&step.splices);
        let Spot { place, draft } = step.spots[1].clone();
        self.cursor = Place {
            sentence: place.sentence.min(self.shelf.len().saturating_sub(1)),
            ..place
        };
        match draft.filter(|draft| self.entry().is_some_and(|entry| entry.block == draft.block)) {
            Some(draft) => self.draft = draft,
            None => self.redraft(None),
        }
        Ok(step)
    }

    pub fn undo(&mut self) -> Result<()> {
        let step = self.history.done.pop().context("nothing to undo")?;
        let step = self.replay(step.inverse())?.inverse();
        self.history.undone.push(step);
        self.retrain_if_due();
        Ok(())
    }

    pub fn redo(&mut self) -> Result<()> {
        let step = self.history.undone.pop().context("nothing to redo")?;
        let step = self.replay(step)?;
        if let Some(learner) = &mut self.learner {
            learner.is_stale |= step
                .splices
                .iter()
                .flat_map(|splice| &splice.1.after)
                .any(|entry| entry.checked.is_some());
        }
        self.history.done.push(step);
        Ok(())
    }
}
