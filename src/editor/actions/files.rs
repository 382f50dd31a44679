//! Saving, and taking in what has changed on disk.

use std::path::Path;

use anyhow::{Result, ensure};

use crate::editor::place::State;
use crate::editor::state::Editor;
use crate::store::merge::align;
use crate::store::{Access, OpenFile, SaveError, folders};

impl Editor {
    /// Merges outside changes into every file, and keeps the cursor on its sentence.
    pub fn refresh(&mut self, trust_ending: bool) -> Result<()> {
        let (file, place) = self.corpus.locate(self.cursor.sentence);
        let before = self.corpus.files[file].entries.clone();
        let outcomes: Vec<Result<bool>> = self
            .corpus
            .files
            .iter_mut()
            .map(|file| file.refresh(trust_ending))
            .collect();
        if outcomes.iter().any(|outcome| matches!(outcome, Ok(true))) {
            let now = &self.corpus.files[file];
            let places = align(&before, &now.entries, &now.dialect);
            let place = places
                .iter()
                .skip(place)
                .flatten()
                .next()
                .copied()
                .unwrap_or(now.entries.len().saturating_sub(1));
            self.cursor.sentence =
                (self.corpus.start_of(file) + place).min(self.corpus.len().saturating_sub(1));
            self.comparison
                .iter_mut()
                .for_each(|comparison| comparison.pair(&self.corpus));
            if self.entry().is_none_or(|entry| {
                entry.block != self.draft().block || State::of(entry) == State::Conflict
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
        self.notices.push("saved".into());
        Ok(())
    }

    /// Writes the current file and its lists under another name. The edits stay unsaved in the file itself.
    pub fn save_copy(&mut self, path: &Path, overwrite: bool) -> Result<()> {
        if self
            .corpus
            .files
            .iter()
            .any(|file| folders::real_path(&file.path) == folders::real_path(path))
        {
            return self.save();
        }
        ensure!(
            overwrite || !path.exists(),
            "{} exists; :w! overwrites it",
            path.display()
        );
        self.corpus
            .file_of(self.cursor.sentence)
            .write_to(path, true)?;
        self.notices
            .push(format!("saved a copy as {}", path.display()));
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
        self.corpus
            .files
            .iter_mut()
            .for_each(|file| file.close(discard));
    }
}
