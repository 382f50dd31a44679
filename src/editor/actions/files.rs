//! Saving, and taking in what has changed on disk.

use std::path::Path;

use anyhow::{Result, ensure};

use crate::editor::place::{Place, State};
use crate::editor::state::Editor;
use crate::store::decisions::{self, Decisions};
use crate::store::merge::with_blank_line;
use crate::store::{Access, Entry, OpenFile, SaveError, Splice, folders};
use crate::treebank::Column;

const CURSOR_REACH: usize = 50;

impl Editor {
    /// Merges outside changes into every file, and keeps the cursor on its sentence.
    pub fn refresh(&mut self, trust_ending: bool) -> Result<()> {
        // If the sentence under the cursor is gone, the next that is left takes its place.
        let upcoming = self
            .corpus
            .entries()
            .skip(self.cursor.sentence)
            .take(CURSOR_REACH);
        let upcoming: Vec<_> = upcoming.map(|entry| entry.identity.clone()).collect();
        let outcomes: Vec<Result<bool>> = self
            .corpus
            .files
            .iter_mut()
            .map(|file| file.refresh(trust_ending))
            .collect();
        if outcomes.iter().any(|outcome| matches!(outcome, Ok(true))) {
            let found = upcoming
                .iter()
                .find_map(|identity| self.corpus.find(identity));
            self.put_cursor(Place {
                sentence: found.unwrap_or(self.cursor.sentence),
                ..self.cursor
            });
            self.comparison
                .iter_mut()
                .for_each(|comparison| comparison.pair(&self.corpus));
            if self.entry().is_none_or(|entry| {
                entry.block != self.draft().block
                    || State::of(entry) == State::Conflict
                    || self.draft().rival.is_some()
            }) {
                self.redraft(None);
            }
            self.outdate_model();
            self.retrain_if_due();
        }
        outcomes
            .into_iter()
            .try_for_each(|outcome| outcome.map(drop))
    }

    pub fn save(&mut self) -> Result<()> {
        ensure!(
            self.corpus
                .files
                .iter()
                .any(|file| file.access != Access::ReadOnly),
            "this file is open read-only"
        );
        self.refresh(false).map_err(SaveError::Failed)?;
        let outcomes: Vec<_> = self
            .corpus
            .files
            .iter_mut()
            .filter(|file| file.access != Access::ReadOnly)
            .map(OpenFile::save)
            .collect();
        outcomes.into_iter().collect::<Result<(), _>>()?;
        self.save_decisions()?;
        self.notices.push("saved".into());
        Ok(())
    }

    /// Keeping one's own side changes nothing in the file, and must still be known after reopening.
    fn save_decisions(&mut self) -> Result<()> {
        let Some(comparison) = &mut self.comparison else {
            return Ok(());
        };
        let mut made = vec![Decisions::new(); self.corpus.files.len()];
        for (index, entry) in self
            .corpus
            .entries()
            .enumerate()
            .filter(|(_, entry)| !entry.pins.is_empty())
        {
            let disputes = comparison.disputes(&self.corpus, index).into_iter();
            let decided = disputes.filter(|&(word, _)| entry.pins_of(word).has(Column::Head));
            made[self.corpus.locate(index).0].extend(decided.map(|(_, key)| key));
        }
        for (file, made) in self
            .corpus
            .files
            .iter()
            .zip(&made)
            .filter(|(file, _)| file.access == Access::Edit)
        {
            decisions::update(&file.path, made, &comparison.written)?;
        }
        comparison.written = made
            .into_iter()
            .flatten()
            .filter(|key| !comparison.decided.contains(key))
            .collect();
        Ok(())
    }

    /// Writes the current file and its lists under another name, and says whether that has every unsaved edit.
    /// The edits stay unsaved in the file itself.
    pub fn save_copy(&mut self, path: &Path, overwrite: bool) -> Result<bool> {
        let current = self.corpus.file_of(self.cursor.sentence);
        let is_target =
            |file: &OpenFile| folders::real_path(&file.path) == folders::real_path(path);
        if is_target(current) {
            return self.save().map(|()| true);
        }
        ensure!(
            !self.corpus.files.iter().any(is_target),
            "{} is open here too; choose another name",
            path.display()
        );
        ensure!(
            overwrite || !path.exists(),
            "{} exists; :w! overwrites it",
            path.display()
        );
        current.save_copy(path)?;

        let others = self
            .corpus
            .files
            .iter()
            .filter(|file| file.path != current.path && file.is_unsaved());
        let lacking: Vec<String> = others.map(|file| file.path.display().to_string()).collect();
        let (name, copy) = (current.path.display(), path.display());
        self.notices.push(match &lacking[..] {
            _ if self.corpus.files.len() == 1 => format!("saved a copy as {copy}"),
            [] => format!("saved a copy of {name} only, as {copy}"),
            _ => format!(
                "saved a copy of {name} only, as {copy}. It lacks your edits to {}",
                lacking.join(", ")
            ),
        });
        Ok(lacking.is_empty())
    }

    /// Puts back the sentences that the last outside change took off the end of a file.
    pub fn restore_ending(&mut self) -> Result<()> {
        let mut splices = Vec::new();
        for (number, file) in self.corpus.files.iter_mut().enumerate() {
            let ending = std::mem::take(&mut file.cut_off);
            if ending.is_empty() || file.access == Access::ReadOnly {
                continue;
            }
            let last = file.entries.len().saturating_sub(1)..file.entries.len();
            let mut entries: Vec<Entry> = file.entries[last.clone()].to_vec();
            entries
                .iter_mut()
                .for_each(|entry| with_blank_line(entry, &file.dialect));
            entries.extend(ending);
            splices.push((number, Splice::new(&file.entries, last, entries)));
        }
        ensure!(
            !splices.is_empty(),
            "no outside change has just shortened the file"
        );
        self.act(splices, |editor| editor.redraft(None));
        self.notices
            .push("the sentences are back at the end".into());
        Ok(())
    }

    /// The next save writes UTF-8.
    pub fn switch_to_utf8(&mut self) {
        self.corpus
            .files
            .iter_mut()
            .filter(|file| file.is_unsaved())
            .for_each(OpenFile::switch_to_utf8);
    }

    /// Unsaved edits stay in the journal unless the user chose to `discard` them.
    pub fn close(&mut self, discard: bool) {
        if !discard {
            // They are also saved with the file, where a failure is shown.
            _ = self.save_decisions();
        }
        self.corpus
            .files
            .iter_mut()
            .for_each(|file| file.close(discard));
    }
}
