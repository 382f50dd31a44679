//! Taking in what has changed on disk.

use std::sync::Arc;

use anyhow::{Context, Result, bail, ensure};

use super::state::{Access, OpenFile, SaveError};
use crate::conll::Dialect;
use crate::store::entry::{Entry, Shape};
use crate::store::merge::{identify, lost_edit, merge};
use crate::store::snapshot::{Disk, Snapshot};

impl OpenFile {
    /// Merges in whatever has changed on disk, and says whether anything had. Unless `trust_ending`, a file
    /// that stops in the middle of a sentence is taken to be half-written, and keeps its ending here.
    pub fn refresh(&mut self, trust_ending: bool) -> Result<bool> {
        if self.saved.disk == Disk::Unwatched {
            return Ok(false);
        }
        let name = self.path.display().to_string();
        match Disk::look(&self.path).with_context(|| name.clone())? {
            now if now == self.saved.disk && !(trust_ending && self.saved.is_short) => {
                return Ok(false);
            }
            Disk::Missing => {
                self.notices.push(format!(
                    "{name} is gone from the disk; its sentences are still here"
                ));
                self.saved.disk = Disk::Missing;
                self.saved.is_short = self.access == Access::Edit;
                return Ok(false);
            }
            _ => {}
        }
        let mut disk = Snapshot::load(&self.path, &self.options)?;
        ensure!(
            !disk.is_imported || self.access != Access::Edit,
            "{name} was replaced by something that is not a treebank"
        );
        let is_stub = disk.entries.len() < 2
            && disk
                .entries
                .iter()
                .all(|entry| entry.shape == Shape::Broken || !entry.block.ends_with(['\n', '\r']));
        if is_stub {
            disk.envelope = self.saved.envelope.clone();
        }
        self.adopt_dialect(&disk.envelope.dialect)?;
        let is_torn =
            self.access == Access::Edit && !trust_ending && self.mend_tear(&mut disk.entries);
        let flags_aside = self.ledger.flags_aside(&self.entries).len();
        self.take_in(disk);
        self.saved.is_short = is_torn;
        self.rejournal();

        self.notices.push(match self.cut_off.len() {
            _ if self.has_conflicts() => SaveError::Conflict.to_string(),
            _ if is_torn => "the file on disk now ends early, so its last sentences are kept here; :reload drops them".into(),
            0 => format!("{name} changed on disk, and the changes are merged in"),
            count => format!("{name} changed on disk, and the changes are merged in. Sentences gone from its end: {count}; :restore-ending brings them back"),
        });
        if self.ledger.flags_aside(&self.entries).len() > flags_aside {
            self.notices
                .push("a flag has lost its sentence; :lost-flags shows it".into());
        }
        Ok(true)
    }

    /// The snapshot is in our dialect.
    pub(super) fn take_in(&mut self, mut disk: Snapshot) {
        identify(&self.saved.entries, &mut disk.entries, &self.dialect);
        self.departed
            .recognise(&self.saved.entries, &mut disk.entries, &self.dialect);
        self.departed.suspect(
            &self.saved.entries,
            &self.entries,
            &mut disk.entries,
            &self.dialect,
        );
        self.departed.note(&self.saved.entries, &disk.entries);
        let merged = merge(
            &self.saved.entries,
            &self.entries,
            &disk.entries,
            &self.dialect,
        );
        self.cut_off = ending_beyond(&self.entries, &merged).to_vec();
        self.entries = merged;
        self.ledger.take_in(disk.stamps, &disk.entries);
        self.mark_statements();
        if self.charset == self.saved.envelope.charset {
            self.charset = disk.envelope.charset;
        }
        self.saved.envelope = disk.envelope;
        self.saved.entries = disk.entries;
        self.saved.disk = disk.disk;
    }

    /// Rewrites our blocks if the file now has other line ends, separators or columns.
    fn adopt_dialect(&mut self, dialect: &Dialect) -> Result<()> {
        let [saved, now] = [&self.saved.entries, &self.entries]
            .map(|entries| entries.iter().map(|entry| &*entry.block));
        if let Some((column, row)) =
            lost_edit((saved, &self.dialect), (now, &self.dialect), dialect)
        {
            bail!(
                "{} no longer has the column {column} on disk, where you have \"{row}\"",
                self.path.display()
            );
        }
        if !dialect.is_spelled_like(&self.dialect) {
            for entry in self.entries.iter_mut().chain(&mut self.saved.entries) {
                *entry = entry.respelled(&self.dialect, dialect);
            }
        }
        self.dialect = Arc::new(dialect.clone());
        Ok(())
    }

    /// Completes a file that is empty or stops inside a sentence, and says whether it did.
    fn mend_tear(&self, on_disk: &mut Vec<Entry>) -> bool {
        let saved = &self.saved.entries;
        let Some(last) = on_disk.last() else {
            on_disk.clone_from(saved);
            return !saved.is_empty();
        };
        // The start of a sentence can't be told from a whole one until it has a row, so it may cling to the last.
        let is_start_of = |from: usize| {
            let whole: String = saved[from..]
                .iter()
                .take(2)
                .map(|entry| &*entry.block)
                .collect();
            let ends_cleanly = last.block.trim_end() == saved[from].block.trim_end();
            whole.starts_with(&*last.block) && !ends_cleanly
        };
        let nearest = (0..saved.len())
            .filter(|&from| is_start_of(from))
            .min_by_key(|from| from.abs_diff(on_disk.len() - 1));
        let Some(from) = nearest else { return false };
        on_disk.pop();
        on_disk.extend_from_slice(&saved[from..]);
        true
    }
}

/// The entries at the end of `old` that come after all that `new` has.
fn ending_beyond<'a>(old: &'a [Entry], new: &[Entry]) -> &'a [Entry] {
    let is_last = |entry: &Entry| {
        new.last()
            .is_some_and(|last| last.identity.is_related_to(&entry.identity))
    };
    let ending = &old[old
        .iter()
        .rposition(is_last)
        .map_or(old.len(), |last| last + 1)..];
    let has_moved = ending.first().is_some_and(|first| {
        new.iter()
            .any(|entry| entry.identity.is_related_to(&first.identity))
    });
    if has_moved { &[] } else { ending }
}
