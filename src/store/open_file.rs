//! One file being annotated: what is on disk, what is in the editor, and the moves between the two.

use std::fs::{self, File, TryLockError};
use std::io::{self};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, anyhow};

use super::atomic::Staged;
use super::entry::{Entry, Shape, Splice};
use super::folders;
use super::journal::{Journal, recover};
use super::lists::List;
use super::merge::{align, merge};
use super::snapshot::{Disk, Snapshot};
use crate::conll::{self, Charset, Dialect, Document, Envelope, ReadOptions};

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

pub struct OpenFile {
    /// As the user named it.
    pub path: PathBuf,
    pub access: Access,
    pub entries: Vec<Entry>,
    pub dialect: Arc<Dialect>,
    /// What the user should be told, oldest first.
    pub notices: Vec<String>,
    options: ReadOptions,
    saved: Snapshot,
    /// The charset of the next save.
    charset: Charset,
    /// Whether the disk lacks sentences that `saved` has, because the file was deleted or cut short.
    disk_is_short: bool,
    has_edits: bool,
    journal: Option<Journal>,
    /// Held for as long as the file is open, and released by the system however we end.
    _lock: Option<File>,
}

impl OpenFile {
    fn new(path: &Path, access: Access, options: &ReadOptions, saved: Snapshot) -> Self {
        let (entries, dialect, charset) = (
            saved.entries.clone(),
            Arc::new(saved.envelope.dialect.clone()),
            saved.envelope.charset,
        );
        let (path, options, notices) = (path.to_owned(), options.clone(), saved.notes.clone());
        Self {
            path,
            access,
            entries,
            dialect,
            notices,
            options,
            saved,
            charset,
            disk_is_short: false,
            has_edits: false,
            journal: None,
            _lock: None,
        }
    }

    pub fn in_memory(name: &Path, document: Document, access: Access) -> Self {
        Self::new(
            name,
            access,
            &ReadOptions::default(),
            Snapshot::new(document, Default::default(), Disk::Unwatched),
        )
    }

    /// Gives `None` for what can't be edited in place: plain text, which saving would replace, and pipes.
    /// `state` is the folder of journals and locks.
    pub fn open(
        path: &Path,
        options: &ReadOptions,
        access: Access,
        state: Option<&Path>,
    ) -> anyhow::Result<Option<Self>> {
        let mut file = Self::new(path, access, options, Snapshot::load(path, options)?);
        if access == Access::Edit {
            if file.saved.from_plain_text || file.saved.disk == Disk::Unwatched {
                return Ok(None);
            }
            file.claim(state)?;
        }
        Ok(Some(file))
    }

    /// Takes the lock and restores the journal.
    fn claim(&mut self, state: Option<&Path>) -> anyhow::Result<()> {
        let key = folders::key(&folders::real_path(&self.path));
        let open_lock = |folder: &Path| {
            fs::create_dir_all(folder)
                .and_then(|()| File::create(folder.join(format!("{key}.lock"))))
                .ok()
        };
        let Some((folder, lock)) = state.and_then(|folder| Some((folder, open_lock(folder)?)))
        else {
            self.notices.push(
                "the state folder can't be written, so a crash would lose unsaved edits; set XDG_STATE_HOME".into(),
            );
            return Ok(());
        };
        if matches!(lock.try_lock(), Err(TryLockError::WouldBlock)) {
            self.access = Access::ReadOnly;
            self.notices
                .push("another espalier has this file open, so it is read-only here".into());
            return Ok(());
        }
        if self
            .path
            .metadata()
            .is_ok_and(|file| file.permissions().readonly())
        {
            self.notices
                .push("this file is write-protected; `:w OTHER` saves your edits as a copy".into());
        }
        let journal = Journal::new(folder.join(format!("{key}.journal")));
        match fs::read(&journal.path) {
            Ok(bytes) => {
                let name = || journal.path.display().to_string();
                let recovered =
                    recover(&bytes, &self.saved.entries, &self.dialect).with_context(name)?;
                self.entries = recovered.entries;
                if recovered.is_damaged {
                    let copy = journal.keep_aside().with_context(name)?;
                    self.notices.push(format!(
                        "the journal is damaged, so the last unsaved edits may be missing; it is kept as {}",
                        copy.display()
                    ));
                }
            }
            Err(error) if error.kind() == io::ErrorKind::NotFound => {}
            Err(error) => return Err(error).with_context(|| journal.path.display().to_string()),
        }
        (self.journal, self._lock) = (Some(journal), Some(lock));
        self.rejournal();
        if self.has_edits {
            self.notices.push(
                "restored the unsaved edits of the last session; Ctrl-S saves them, :q! drops them"
                    .into(),
            );
        }
        Ok(())
    }

    fn compare_with_saved(&mut self) {
        let saved = &self.saved.entries;
        self.has_edits = self.entries.len() != saved.len()
            || self
                .entries
                .iter()
                .zip(saved)
                .any(|pair| !pair.0.saves_like(pair.1));
    }

    fn warn_if_failed(&mut self, journalling: Option<io::Result<()>>) {
        if let Some(Err(error)) = journalling {
            self.notices.push(format!(
                "the journal can't be written ({error}), so a crash would lose edits; save soon"
            ));
        }
    }

    fn rejournal(&mut self) {
        self.compare_with_saved();
        let outcome = self.journal.as_mut().map(|journal| match self.has_edits {
            true => journal.restart(&self.saved.entries, &self.entries),
            false => {
                journal.remove();
                Ok(())
            }
        });
        self.warn_if_failed(outcome);
    }

    pub fn is_unsaved(&self) -> bool {
        self.has_edits || self.disk_is_short || self.charset != self.saved.envelope.charset
    }

    pub fn apply(&mut self, splices: &[Splice]) {
        splices
            .iter()
            .for_each(|splice| _ = splice.apply(&mut self.entries));
        self.compare_with_saved();
        let outcome = self
            .journal
            .as_mut()
            .map(|journal| journal.append(splices, &self.saved.entries, &self.entries));
        self.warn_if_failed(outcome);
        if let Some(error) = splices
            .iter()
            .flat_map(|splice| &splice.after)
            .find_map(|entry| self.check_encoding(entry).err())
        {
            self.notices
                .push(format!("{error}; saving will offer UTF-8"));
        }
    }

    fn check_encoding(&self, entry: &Entry) -> Result<(), SaveError> {
        self.charset
            .encode(&entry.block)
            .map(drop)
            .map_err(|character| SaveError::Unencodable {
                charset: self.charset.name(),
                character,
            })
    }

    pub fn switch_to_utf8(&mut self) {
        self.charset = Charset::Utf8;
    }

    /// The line on which an entry starts, counted from 1.
    pub fn line_of(&self, index: usize) -> usize {
        self.saved.envelope.first_line()
            + self.entries[..index]
                .iter()
                .map(|entry| conll::line_count(&entry.block))
                .sum::<usize>()
    }

    /// Merges in whatever has changed on disk, and says whether anything had. Unless `trust_ending`, sentences that
    /// are missing from the end are kept, since the file may have been caught half-written.
    pub fn refresh(&mut self, trust_ending: bool) -> anyhow::Result<bool> {
        if self.saved.disk == Disk::Unwatched {
            return Ok(false);
        }
        match Disk::look(&self.path).with_context(|| self.path.display().to_string())? {
            now if now == self.saved.disk && !(trust_ending && self.disk_is_short) => {
                return Ok(false);
            }
            Disk::Missing => {
                self.notices.push(format!(
                    "{} is gone from the disk; its sentences are still here",
                    self.path.display()
                ));
                (self.saved.disk, self.disk_is_short) =
                    (Disk::Missing, self.access == Access::Edit);
                return Ok(false);
            }
            _ => {}
        }
        let mut disk = Snapshot::load(&self.path, &self.options)?;
        if disk.from_plain_text && self.access == Access::Edit {
            return Err(anyhow!(
                "{} was replaced by something that is not a treebank",
                self.path.display()
            ));
        }
        let is_stub = disk
            .entries
            .iter()
            .all(|entry| entry.shape == Shape::Broken)
            && disk.entries.len() < 2;
        if is_stub {
            disk.envelope = self.saved.envelope.clone();
        }
        self.adopt_dialect(&disk.envelope.dialect);
        self.disk_is_short =
            self.access == Access::Edit && !trust_ending && self.restore_ending(&mut disk);
        self.entries = merge(
            &self.saved.entries,
            &self.entries,
            &disk.entries,
            &self.dialect,
        );
        if self.charset == self.saved.envelope.charset {
            self.charset = disk.envelope.charset;
        }
        self.saved = disk;
        self.rejournal();
        self.notices.push(match self.entries.iter().any(|entry| entry.conflict.is_some()) {
            true => SaveError::Conflict.to_string(),
            false if self.disk_is_short => {
                "the file on disk now ends early, so its last sentences are kept here; :reload drops them".into()
            }
            false => format!("{} changed on disk, and the changes are merged in", self.path.display()),
        });
        Ok(true)
    }

    /// Rewrites our blocks if the file now has other line ends, separators or columns.
    fn adopt_dialect(&mut self, dialect: &Dialect) {
        if !self.dialect.is_spelled_like(dialect) {
            for entry in self.entries.iter_mut().chain(&mut self.saved.entries) {
                if let Ok(sentence) = self.dialect.read(&entry.block) {
                    entry.block = dialect.write(&sentence).into();
                }
            }
        }
        self.dialect = Arc::new(dialect.clone());
    }

    /// Completes a file that stops before its last sentence or in the middle of one, and says whether it did.
    fn restore_ending(&self, disk: &mut Snapshot) -> bool {
        let saved = &self.saved.entries;
        let is_torn = |last: &mut Entry| {
            saved.iter().all(|whole| whole.block != last.block)
                && saved.iter().any(|whole| {
                    whole.block.starts_with(&*last.block)
                        && whole.block.trim_end().len() > last.block.len()
                })
        };
        disk.entries.pop_if(is_torn);
        let places = align(saved, &disk.entries, &self.dialect);
        let missing = &saved[places
            .iter()
            .rposition(Option::is_some)
            .map_or(0, |last| last + 1)..];
        let ends_with_ours =
            disk.entries.is_empty() || places.contains(&Some(disk.entries.len() - 1));
        if ends_with_ours {
            disk.entries.extend_from_slice(missing);
        }
        ends_with_ours && !missing.is_empty()
    }

    /// Writes the file and its lists. All are complete on disk before any is put in place, and the journal outlives
    /// the last rename, so a failure at any point leaves them in step or mendable.
    pub fn write_to(&self, path: &Path, with_data: bool) -> Result<(), SaveError> {
        if self.charset != Charset::Utf8 {
            self.entries
                .iter()
                .try_for_each(|entry| self.check_encoding(entry))?;
        }
        let write = || {
            let (real, mut staged) = (folders::real_path(path), Vec::new());
            if with_data {
                let gzipped = if path == self.path {
                    self.saved.envelope.gzipped
                } else {
                    path.extension().is_some_and(|end| end == "gz")
                };
                let envelope = Envelope {
                    charset: self.charset,
                    gzipped,
                    ..self.saved.envelope.clone()
                };
                let mut data = Staged::new(&real)?;
                envelope.write(self.entries.iter().map(|entry| &entry.block), &mut data)?;
                staged.push(data.synced()?);
            }
            for list in List::BOTH {
                let own = self
                    .entries
                    .iter()
                    .filter_map(|entry| list.of(entry).as_deref());
                let stamps = own.chain(&self.saved.strays[list as usize]);
                let (text, old) = (list.text(stamps.clone()), fs::read(list.path(&real)).ok());
                if old
                    .as_ref()
                    .map_or(stamps.count() > 0, |old| old != text.as_bytes())
                {
                    staged.push(Staged::holding(&list.path(&real), text.as_bytes())?);
                }
            }
            staged
                .into_iter()
                .rev()
                .try_for_each(|staged| staged.commit().map(drop))
                .map_err(anyhow::Error::from)
        };
        write()
            .with_context(|| format!("can't save {}", path.display()))
            .map_err(SaveError::Failed)
    }

    /// Call `refresh` just before, so that no outside change is overwritten.
    pub fn save(&mut self) -> Result<(), SaveError> {
        if self.entries.iter().any(|entry| entry.conflict.is_some()) {
            return Err(SaveError::Conflict);
        }
        if self.access == Access::Edit && self.is_unsaved() {
            let same_blocks = self.entries.iter().map(|entry| &entry.block).eq(self
                .saved
                .entries
                .iter()
                .map(|entry| &entry.block));
            self.write_to(
                &self.path,
                !same_blocks || self.disk_is_short || self.charset != self.saved.envelope.charset,
            )?;
            self.saved.disk = Disk::look(&self.path).unwrap_or(Disk::Missing);
        }
        (
            self.saved.entries,
            self.saved.envelope.charset,
            self.disk_is_short,
        ) = (self.entries.clone(), self.charset, false);
        self.rejournal();
        Ok(())
    }

    /// Forgets the journal if the user gave the edits up, or if it holds none.
    pub fn close(&mut self, discard: bool) {
        if let Some(journal) = self.journal.as_mut().filter(|_| discard || !self.has_edits) {
            journal.remove();
        }
    }
}
