//! What an open file holds, and how it is edited.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::conll::{self, Charset, Dialect, Envelope, ReadOptions};
use crate::store::entry::Entry;
use crate::store::journal::Journal;
use crate::store::merge::Departed;
use crate::store::snapshot::{Disk, Snapshot};
use crate::store::splice::Splice;
use crate::store::stamp::List;
use crate::store::statements::Ledger;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Access {
    Edit,
    ReadOnly,
    /// Editable, and tied to nothing on disk.
    InMemory,
}

#[derive(Debug, thiserror::Error)]
pub enum SaveError {
    #[error("{charset} has no \"{character}\"")]
    Unencodable {
        charset: &'static str,
        character: char,
    },
    #[error("an outside change conflicts with yours: d goes there, < keeps yours, > takes theirs")]
    Conflict,
    #[error("{0:#}. Your edits are still here; `:w OTHER` saves them elsewhere")]
    Failed(anyhow::Error),
}

/// The file as last read or written.
pub(super) struct Saved {
    pub envelope: Envelope,
    pub entries: Vec<Entry>,
    pub disk: Disk,
    /// Whether the disk lacks some of the entries, because the file was deleted or torn.
    pub is_short: bool,
}

pub struct OpenFile {
    /// As the user named it.
    pub path: PathBuf,
    pub access: Access,
    pub entries: Vec<Entry>,
    pub ledger: Ledger,
    pub dialect: Arc<Dialect>,
    /// What the user should be told, oldest first.
    pub notices: Vec<String>,
    /// The sentences that an outside change took off the end, in case it was an accident.
    pub cut_off: Vec<Entry>,
    pub(super) options: ReadOptions,
    pub(super) saved: Saved,
    pub(super) departed: Departed,
    /// The charset of the next save.
    pub(super) charset: Charset,
    pub(super) journal: Option<Journal>,
    /// Held for as long as the file is open, and released by the system however we end.
    pub(super) lock: Option<File>,
    has_new_sentences: bool,
}

impl OpenFile {
    /// It has no sentences until the snapshot is taken in.
    pub(super) fn empty(
        path: &Path,
        access: Access,
        options: &ReadOptions,
        snapshot: &Snapshot,
    ) -> Self {
        let envelope = snapshot.envelope.clone();
        Self {
            path: path.to_owned(),
            access,
            entries: Vec::new(),
            ledger: Ledger::default(),
            dialect: Arc::new(envelope.dialect.clone()),
            notices: snapshot.notes.clone(),
            cut_off: Vec::new(),
            options: options.clone(),
            departed: Departed::default(),
            charset: envelope.charset,
            saved: Saved {
                envelope,
                entries: Vec::new(),
                disk: snapshot.disk,
                is_short: false,
            },
            journal: None,
            lock: None,
            has_new_sentences: false,
        }
    }

    pub(super) fn compare_with_saved(&mut self) {
        let saved = &self.saved.entries;
        self.has_new_sentences = self.entries.len() != saved.len()
            || self
                .entries
                .iter()
                .zip(saved)
                .any(|(now, then)| !now.saves_like(then));
    }

    /// Whether the annotator has done anything that is not saved.
    pub fn has_edits(&self) -> bool {
        self.has_new_sentences || self.ledger.has_changes()
    }

    pub(super) fn has_unsaved_text(&self) -> bool {
        self.has_new_sentences || self.saved.is_short || self.charset != self.saved.envelope.charset
    }

    pub fn is_unsaved(&self) -> bool {
        self.has_unsaved_text() || self.ledger.has_changes()
    }

    pub fn has_conflicts(&self) -> bool {
        self.entries.iter().any(|entry| entry.conflict.is_some())
    }

    fn warn_if_failed(&mut self, journalling: io::Result<()>) {
        if let Err(error) = journalling {
            self.notices.push(format!(
                "the journal can't be written ({error}), so a crash would lose edits; save soon"
            ));
        }
    }

    pub(super) fn mark_statements(&mut self) {
        self.ledger.mark_checks(&mut self.entries, &self.dialect);
        self.ledger.mark_flags(&mut self.entries);
    }

    fn follow_flags(&mut self) {
        if self.ledger.has_had_flags {
            self.ledger.mark_flags(&mut self.entries);
        }
    }

    /// Starts the journal anew, once `saved` has changed.
    pub(super) fn rejournal(&mut self) {
        self.compare_with_saved();
        let has_edits = self.has_edits();
        let Some(journal) = &mut self.journal else {
            return;
        };
        if has_edits {
            let outcome = journal.restart(
                &self.saved.entries,
                &self.entries,
                &self.ledger,
                &self.dialect,
            );
            self.warn_if_failed(outcome);
        } else {
            journal.remove();
        }
    }

    pub fn apply(&mut self, splices: &[Splice]) {
        let mut splices = splices.to_vec();
        for splice in &mut splices {
            for statement in &mut splice.unsaid {
                *statement = self.ledger.latest(statement);
                self.ledger.unsay(statement);
            }
            splice
                .said
                .iter()
                .for_each(|statement| self.ledger.say(statement));
            self.ledger.mark_checks(&mut splice.after, &self.dialect);
            splice.apply(&mut self.entries);
        }
        // Undo can withdraw the check of a sentence that it no longer changes.
        if splices.iter().any(|splice| splice.after.is_empty()) {
            self.ledger.mark_checks(&mut self.entries, &self.dialect);
        }
        if splices
            .iter()
            .flat_map(|splice| &splice.said)
            .any(|statement| statement.stamp.list == List::Flags)
        {
            self.ledger.locate_new_flags(&self.entries);
            for statement in splices.iter_mut().flat_map(|splice| &mut splice.said) {
                *statement = self.ledger.latest(statement);
            }
        }
        self.follow_flags();
        self.compare_with_saved();
        if let Some(journal) = &mut self.journal {
            let outcome = match journal.is_open() {
                true => journal.append(&splices, &self.entries),
                false => journal.restart(
                    &self.saved.entries,
                    &self.entries,
                    &self.ledger,
                    &self.dialect,
                ),
            };
            self.warn_if_failed(outcome);
        }
        let mut written = splices.iter().flat_map(|splice| &splice.after);
        if let Some(error) = written.find_map(|entry| self.check_encoding(entry).err()) {
            self.notices
                .push(format!("{error}; saving will offer UTF-8"));
        }
    }

    /// Makes a change that is not the annotator's work. By itself it is no reason to save, and needs no journal.
    pub fn apply_quietly(&mut self, splices: &[Splice]) {
        if self.has_edits() {
            return self.apply(splices);
        }
        splices
            .iter()
            .for_each(|splice| _ = splice.apply(&mut self.entries));
        self.follow_flags();
        self.journal.iter_mut().for_each(Journal::remove);
    }

    pub(super) fn check_encoding(&self, entry: &Entry) -> Result<(), SaveError> {
        let unencodable = |character| SaveError::Unencodable {
            charset: self.charset.name(),
            character,
        };
        self.charset
            .encode(&entry.block)
            .map(drop)
            .map_err(unencodable)
    }

    /// Unless it has edits, a file that is gone or torn on disk is not written back.
    pub fn leave_short(&mut self) {
        self.saved.is_short &= self.has_edits();
    }

    pub fn switch_to_utf8(&mut self) {
        self.charset = Charset::Utf8;
    }

    /// The line on which an entry starts, counted from 1.
    pub fn line_of(&self, index: usize) -> usize {
        let before: usize = self.entries[..index]
            .iter()
            .map(|entry| conll::line_count(&entry.block))
            .sum();
        self.saved.envelope.first_line() + before
    }

    /// Forgets the journal if the user gave the edits up, or if it holds none.
    pub fn close(&mut self, discard: bool) {
        let is_spent = discard || !self.has_edits();
        if let Some(journal) = self.journal.as_mut().filter(|_| is_spent) {
            journal.remove();
        }
    }
}
