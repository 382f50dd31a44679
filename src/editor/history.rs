//! The steps that can be undone and redone.

use std::sync::Arc;

use anyhow::{Context, Result, bail};

use super::draft::Draft;
use super::place::Place;
use crate::conll::Dialect;
use crate::store::merge::{Reversal, revert};
use crate::store::{Corpus, Identity, Splice};

/// Older steps can still be undone, but their proposals are made anew, which bounds the memory of a long day.
const STEPS_WITH_DRAFTS: usize = 200;

/// Where the annotator was, and what was on screen.
#[derive(Clone)]
pub struct Spot {
    pub sentence: Identity,
    /// For when that sentence is gone.
    pub place: Place,
    pub draft: Option<Arc<Draft>>,
}

/// An action's part in one file.
#[derive(Clone)]
pub struct Change {
    pub file: usize,
    /// The file may have another by the time that it is undone.
    pub dialect: Arc<Dialect>,
    pub splices: Vec<Splice>,
}

impl Change {
    /// A step has one change for each file.
    pub fn add_to(self, changes: &mut Vec<Self>) {
        match changes.iter_mut().find(|change| change.file == self.file) {
            Some(change) => change.splices.extend(self.splices),
            None => changes.push(self),
        }
    }
}

/// One action.
#[derive(Clone)]
pub struct Step {
    pub changes: Vec<Change>,
    pub before: Spot,
    pub after: Spot,
    /// How many sentences it left alone because of outside changes, if it takes back another step.
    pub overtaken: usize,
}

impl Step {
    pub fn splices(&self) -> impl Iterator<Item = &Splice> {
        self.changes.iter().flat_map(|change| &change.splices)
    }

    /// The step that takes this one back, from the files as they are now.
    fn reversed(self, corpus: &Corpus) -> Result<Self> {
        let mut back = Self {
            changes: Vec::new(),
            before: self.after,
            after: self.before,
            overtaken: 0,
        };
        for Change {
            file,
            dialect,
            mut splices,
        } in self.changes
        {
            let now = &corpus.files[file];
            for entry in splices
                .iter_mut()
                .flat_map(|splice| splice.before.iter_mut().chain(&mut splice.after))
            {
                *entry = entry.respelled(&dialect, &now.dialect);
            }
            let Reversal { splices, overtaken } = revert(&splices, &now.entries, &now.dialect);
            back.overtaken += overtaken;
            back.changes.push(Change {
                file,
                dialect: now.dialect.clone(),
                splices,
            });
        }
        let does_something = |splice: &Splice| {
            splice.changes_sentences() || splice.said.len() + splice.unsaid.len() > 0
        };
        if back.overtaken > 0 && !back.splices().any(does_something) {
            bail!("that step is skipped: its sentence has since been changed outside the editor");
        }
        Ok(back)
    }
}

#[derive(Default)]
pub struct History {
    done: Vec<Step>,
    /// The steps that undid others. To redo is to take one of these back.
    undone: Vec<Step>,
}

impl History {
    pub fn record(&mut self, step: Step) {
        self.done.push(step);
        if let Some(old) = self.done.iter_mut().nth_back(STEPS_WITH_DRAFTS) {
            old.before.draft = None;
            old.after.draft = None;
        }
    }

    /// Adds what has followed from the last step, so that undoing it restores all that it found.
    pub fn amend(&mut self, later: Vec<Change>) {
        let Some(step) = self.done.last_mut() else {
            return;
        };
        later
            .into_iter()
            .for_each(|change| change.add_to(&mut step.changes));
    }

    pub fn forget_undone(&mut self) {
        self.undone.clear();
    }

    pub fn can_redo(&self) -> bool {
        !self.undone.is_empty()
    }

    /// The step that takes back the last one, for the caller to apply.
    pub fn undo(&mut self, corpus: &Corpus) -> Result<Step> {
        let back = self
            .done
            .pop()
            .context("nothing to undo")?
            .reversed(corpus)?;
        self.undone.push(back.clone());
        Ok(back)
    }

    pub fn redo(&mut self, corpus: &Corpus) -> Result<Step> {
        let again = self
            .undone
            .pop()
            .context("nothing to redo")?
            .reversed(corpus)?;
        self.done.push(again.clone());
        Ok(again)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::editor::testing::corpus;
    use crate::store::Entry;

    /// Gives the first sentence other words, and returns the change.
    fn rewrite(corpus: &mut Corpus, words: &str) -> Change {
        let file = &mut corpus.files[0];
        let new = self::corpus(&[words]).files[0].entries[0].clone();
        let entry = Entry {
            identity: file.entries[0].identity.clone(),
            ..new
        };
        let splices = vec![Splice::new(&file.entries, 0..1, vec![entry])];
        file.apply(&splices);
        Change {
            file: 0,
            dialect: file.dialect.clone(),
            splices,
        }
    }

    fn after_an_edit() -> (History, Corpus) {
        let mut corpus = corpus(&["Owls/X hoot/X"]);
        let changes = vec![rewrite(&mut corpus, "Owls/NOUN hoot/X")];
        let spot = |word| Spot {
            sentence: Identity::default(),
            place: Place { sentence: 0, word },
            draft: None,
        };
        let mut history = History::default();
        history.record(Step {
            changes,
            before: spot(1),
            after: spot(2),
            overtaken: 0,
        });
        (history, corpus)
    }

    fn tags_after(step: &Step, corpus: &mut Corpus) -> Vec<String> {
        corpus.files[0].apply(&step.changes[0].splices);
        corpus
            .read(0)
            .unwrap()
            .words
            .iter()
            .map(|word| word.upos.to_string())
            .collect()
    }

    #[test]
    fn undo_and_redo_keep_what_came_from_outside_and_go_back_to_where_the_step_was_made() {
        let (mut history, mut corpus) = after_an_edit();
        rewrite(&mut corpus, "Owls/NOUN hoot/VERB");
        let back = history.undo(&corpus).unwrap();
        assert_eq!(
            (back.after.place.word, tags_after(&back, &mut corpus)),
            (1, vec!["X".into(), "VERB".into()])
        );
        assert!(history.undo(&corpus).is_err());
        let again = history.redo(&corpus).unwrap();
        assert_eq!(
            (again.after.place.word, tags_after(&again, &mut corpus)),
            (2, vec!["NOUN".into(), "VERB".into()])
        );
    }

    #[test]
    fn a_step_is_skipped_if_its_cell_has_changed_outside() {
        let (mut history, mut corpus) = after_an_edit();
        rewrite(&mut corpus, "Owls/PROPN hoot/X");
        assert!(history.undo(&corpus).is_err());
    }
}
