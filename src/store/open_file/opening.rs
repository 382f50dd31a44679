//! Opening a file: the lock, and what the last session left unsaved.

use std::fs::{self, File, TryLockError};
use std::io;
use std::path::Path;

use anyhow::Context;

use super::state::{Access, OpenFile};
use crate::conll::{Document, ReadOptions};
use crate::store::journal::{Journal, Recovered, recover};
use crate::store::snapshot::{Disk, Snapshot};
use crate::store::{folders, in_place};

impl OpenFile {
    fn start_from(&mut self, snapshot: Snapshot) {
        self.ledger.take_in(snapshot.stamps, &snapshot.entries);
        self.entries = snapshot.entries.clone();
        self.saved.entries = snapshot.entries;
        self.mark_statements();
    }

    pub fn in_memory(name: &Path, document: Document, access: Access) -> Self {
        let snapshot = Snapshot::new(document, Vec::new(), Disk::Unwatched);
        let mut file = Self::empty(name, access, &ReadOptions::default(), &snapshot);
        file.start_from(snapshot);
        file
    }

    /// Gives `None` for what can't be edited in place: plain text, which saving would replace, and pipes.
    /// `state` is the folder of journals and locks.
    pub fn open(
        path: &Path,
        options: &ReadOptions,
        access: Access,
        state: Option<&Path>,
    ) -> anyhow::Result<Option<Self>> {
        let snapshot = Snapshot::load(path, options)?;
        let mut file = Self::empty(path, access, options, &snapshot);
        let mut recovered = None;
        if access == Access::Edit {
            if snapshot.is_imported || snapshot.disk == Disk::Unwatched {
                return Ok(None);
            }
            file.claim(state);
            recovered = file.read_journal(&snapshot)?;
        }
        match recovered {
            Some(recovered) => file.resume(recovered, snapshot),
            None => file.start_from(snapshot),
        }
        file.rejournal();
        if file.has_edits() {
            file.notices.push(
                "restored the unsaved edits of the last session; Ctrl-S saves them, :q! drops them"
                    .into(),
            );
        }
        Ok(Some(file))
    }

    /// Takes the lock, and with it the journal.
    fn claim(&mut self, state: Option<&Path>) {
        let key = folders::key(&folders::real_path(&self.path));
        let open_lock = |folder: &Path| {
            fs::create_dir_all(folder)
                .and_then(|()| File::create(folder.join(format!("{key}.lock"))))
                .ok()
        };
        let Some((folder, lock)) = state.and_then(|folder| Some((folder, open_lock(folder)?)))
        else {
            self.notices.push("the state folder can't be written, so a crash would lose unsaved edits; set XDG_STATE_HOME".into());
            return;
        };
        if matches!(lock.try_lock(), Err(TryLockError::WouldBlock)) {
            self.access = Access::ReadOnly;
            self.notices
                .push("another espalier has this file open, so it is read-only here".into());
            return;
        }
        if self
            .path
            .metadata()
            .is_ok_and(|file| file.permissions().readonly())
        {
            self.notices
                .push("this file is write-protected; `:w OTHER` saves your edits as a copy".into());
        }
        if let Some(backup) = in_place::left_backup(&folders::real_path(&self.path)) {
            let backup = backup.display();
            self.notices.push(format!("a save was cut short, and this file may be damaged; as it was before, it is in {backup}"));
        }
        self.journal = Some(Journal::new(folder.join(format!("{key}.journal"))));
        self.lock = Some(lock);
    }

    fn read_journal(&mut self, snapshot: &Snapshot) -> anyhow::Result<Option<Recovered>> {
        let Some(journal) = &self.journal else {
            return Ok(None);
        };
        let name = || journal.path.display().to_string();
        let bytes = match fs::read(&journal.path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
            bytes => bytes.with_context(name)?,
        };
        let recovered = recover(&bytes, &snapshot.entries, &self.dialect).with_context(name)?;
        if recovered
            .as_ref()
            .is_none_or(|recovered| recovered.is_damaged)
        {
            let copy = journal.keep_aside().with_context(name)?;
            let copy = copy.display();
            self.notices.push(format!("the journal is damaged, so the last unsaved edits may be missing; it is kept as {copy}"));
        }
        Ok(recovered)
    }

    fn resume(&mut self, recovered: Recovered, snapshot: Snapshot) {
        self.saved.entries = recovered.saved;
        self.entries = recovered.entries;
        self.ledger = recovered.ledger;
        self.take_in(snapshot);
    }
}
