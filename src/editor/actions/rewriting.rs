//! Changes to many sentences at once: planned, reviewed, and then made as one step of undo.

use anyhow::{Result, bail, ensure};
use rayon::prelude::*;

use crate::editor::place::Place;
use crate::editor::state::Editor;
use crate::query::{Failure, Rules};
use crate::store::Access;
use crate::treebank::{Excerpt, Sentence};

/// What is to become of a sentence.
#[derive(Clone)]
pub struct Revision {
    /// At the first word that changes.
    pub place: Place,
    /// The sentence that it was planned for.
    pub before: Excerpt,
    pub after: Sentence,
    /// What made it, and what could not be kept.
    pub summary: String,
}

impl Editor {
    pub(super) fn revision(
        &self,
        index: usize,
        before: &Sentence,
        after: Sentence,
        summary: String,
    ) -> Option<Revision> {
        let same = before
            .words
            .iter()
            .zip(&after.words)
            .take_while(|(old, new)| old.differences(new).is_empty())
            .count();
        let place = Place {
            sentence: index,
            word: if same < before.len() { same + 1 } else { 1 },
        };
        (after != *before).then_some(Revision {
            place,
            before: self.corpus.get(index)?.block.clone(),
            after,
            summary,
        })
    }

    /// What the rules would change. The sentences on which they fail are left out, and mentioned.
    pub fn plan_rules(&mut self, rules: &Rules) -> Result<Vec<Revision>> {
        let (corpus, mut revisions, mut failures) = (&self.corpus, Vec::new(), Vec::new());
        let rewrite = |index: usize| {
            let Ok(before) = corpus.read_verbatim(index) else {
                return Ok(None);
            };
            match rules.rewrite(&before) {
                Err(failure @ Failure::Endless(_)) => bail!("in sentence {}, {failure}", index + 1),
                outcome => Ok(outcome.transpose().map(|outcome| (index, before, outcome))),
            }
        };
        let outcomes: Vec<_> = (0..corpus.len())
            .into_par_iter()
            .map(rewrite)
            .collect::<Result<_>>()?;
        for (index, before, outcome) in outcomes.into_iter().flatten() {
            match outcome {
                Ok(new) => {
                    let mut parts: Vec<String> = new
                        .applied
                        .iter()
                        .map(|&rule| rules.rules[rule].name.clone())
                        .collect();
                    parts.dedup();
                    parts.extend(new.remarks.messages());
                    revisions.extend(self.revision(index, &before, new.sentence, parts.join(", ")));
                }
                Err(failure) => failures.push(format!("in sentence {}, {failure}", index + 1)),
            }
        }
        self.notices.extend(
            failures
                .first()
                .map(|first| format!("sentences left as they are: {}; {first}", failures.len())),
        );
        ensure!(!revisions.is_empty(), "that would change nothing");
        Ok(revisions)
    }

    /// Nobody has looked at all of each sentence, so its check lapses.
    pub fn revise(&mut self, revisions: &[Revision]) -> Result<()> {
        ensure!(!revisions.is_empty(), "every change was skipped");
        let (mut splices, mut lapsed) = (Vec::new(), 0);
        for Revision {
            place: Place {
                sentence: index, ..
            },
            before,
            after,
            ..
        } in revisions
        {
            let file = self.corpus.file_of(*index);
            ensure!(
                file.access != Access::ReadOnly,
                "{} is open read-only",
                file.path.display()
            );
            let Some(old) = self.corpus.get(*index).filter(|old| old.block == *before) else {
                bail!("the file has changed since the preview; try again")
            };
            let keeps_words = self
                .corpus
                .read(*index)
                .is_ok_and(|old| old.forms_hash() == after.forms_hash());
            let entry = self.entry_for(
                *index,
                after,
                if keeps_words {
                    old.pins.clone()
                } else {
                    Vec::new()
                },
            )?;
            lapsed += usize::from(old.checked.is_some() && old.annotation() != entry.annotation());
            let (file, mut splice) = self.rewrite(*index, entry);
            splice.said.clear();
            splices.push((file, splice));
        }
        self.act(splices, |editor| editor.redraft(None));
        self.retrain_if_due();
        let unchecked = if lapsed > 0 {
            format!(", and {lapsed} unchecked again")
        } else {
            String::new()
        };
        self.notices.push(format!(
            "sentences changed: {}{unchecked}; u undoes them all",
            revisions.len()
        ));
        Ok(())
    }
}
