//! Writing a file and its lists.

use std::fs;
use std::path::Path;

use anyhow::Context;

use super::state::{Access, OpenFile, SaveError};
use crate::conll::{Charset, Envelope};
use crate::store::atomic::Staged;
use crate::store::folders;
use crate::store::snapshot::Disk;
use crate::store::stamp::{List, Statement};

impl OpenFile {
    fn stage_text(&self, path: &Path) -> anyhow::Result<Staged> {
        let gzipped = match path == self.path {
            true => self.saved.envelope.gzipped,
            false => path.extension().is_some_and(|end| end == "gz"),
        };
        let envelope = Envelope {
            charset: self.charset,
            gzipped,
            ..self.saved.envelope.clone()
        };
        let mut staged = Staged::new(path)?;
        envelope.write(self.entries.iter().map(|entry| &entry.block), &mut staged)?;
        Ok(staged.synced()?)
    }

    /// All are complete on disk before any is put in place, and the journal outlives the last rename, so a
    /// failure at any point leaves them in step or mendable.
    fn write_all(
        &self,
        path: &Path,
        statements: &[Statement],
        with_text: bool,
    ) -> anyhow::Result<()> {
        let mut staged = Vec::from_iter(with_text.then(|| self.stage_text(path)).transpose()?);
        for list in List::BOTH {
            let path = list.path(&folders::real_path(path));
            let mut stamps = statements
                .iter()
                .map(|statement| &*statement.stamp)
                .filter(|stamp| stamp.list == list);
            let text = list.text(stamps.clone());
            let is_needed = match fs::read(&path) {
                Ok(old) => old != text.as_bytes(),
                Err(_) => stamps.next().is_some(),
            };
            if is_needed {
                staged.push(Staged::shared_list(&path, text.as_bytes())?);
            }
        }
        for staged in staged.into_iter().rev() {
            staged.commit()?;
        }
        Ok(())
    }

    fn write_to(
        &self,
        path: &Path,
        statements: &[Statement],
        with_text: bool,
    ) -> Result<(), SaveError> {
        if self.charset != Charset::Utf8 {
            self.entries
                .iter()
                .try_for_each(|entry| self.check_encoding(entry))?;
        }
        let written = self.write_all(path, statements, with_text);
        written
            .with_context(|| format!("can't save {}", path.display()))
            .map_err(SaveError::Failed)
    }

    /// Writes the file and its lists under another name. Of a conflict, the copy has our side.
    pub fn save_copy(&self, path: &Path) -> Result<(), SaveError> {
        self.write_to(path, &self.ledger.addressed_to(&self.entries), true)
    }

    /// Call `refresh` just before, so that no outside change is overwritten.
    pub fn save(&mut self) -> Result<(), SaveError> {
        if self.has_conflicts() {
            return Err(SaveError::Conflict);
        }
        self.compare_with_saved();
        if self.is_unsaved() {
            let statements = self.ledger.addressed_to(&self.entries);
            if self.access == Access::Edit {
                self.write_to(&self.path, &statements, self.has_unsaved_text())?;
                self.saved.disk = Disk::look(&self.path).unwrap_or(Disk::Missing);
            }
            self.ledger.note_saved(statements, &self.entries);
            self.mark_statements();
        }
        if self.charset != self.saved.envelope.charset {
            self.options.charset = Some(self.charset);
        }
        self.departed
            .note_deleted(&self.saved.entries, &self.entries, &self.dialect);
        self.saved.entries = self.entries.clone();
        self.saved.envelope.charset = self.charset;
        self.saved.is_short = false;
        self.rejournal();
        Ok(())
    }
}
