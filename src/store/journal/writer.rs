//! The journal of an open file.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::mpsc::{SyncSender, sync_channel};

use rustc_hash::{FxHashMap, FxHashSet};

use super::v2;
use crate::conll::Dialect;
use crate::store::atomic::Staged;
use crate::store::entry::Entry;
use crate::store::splice::Splice;
use crate::store::statements::Ledger;

/// So many sentences on either side of an edit are recorded with it. The rest of the file is only hashed.
const CONTEXT: usize = 8;

struct Open {
    file: File,
    /// Has the file synced without waiting.
    sync: SyncSender<()>,
}

pub struct Journal {
    pub path: PathBuf,
    /// `None` until it is needed, and after a failure.
    open: Option<Open>,
    /// The sentences whose blocks it holds.
    recorded: FxHashSet<u64>,
}

impl Journal {
    pub fn new(path: PathBuf) -> Self {
        Self {
            path,
            open: None,
            recorded: FxHashSet::default(),
        }
    }

    /// If not, it must be restarted before anything is appended.
    pub fn is_open(&self) -> bool {
        self.open.is_some()
    }

    fn record(&mut self, splices: &[Splice], entries: &[Entry]) -> io::Result<Vec<u8>> {
        self.recorded.extend(
            splices
                .iter()
                .flat_map(Splice::identities)
                .map(|identity| identity.number),
        );
        let mut context = Vec::new();
        for splice in splices {
            let around = entries
                .iter()
                .take(splice.at + splice.after.len() + CONTEXT)
                .skip(splice.at.saturating_sub(CONTEXT));
            let unrecorded = around.filter(|entry| self.recorded.insert(entry.identity.number));
            context.extend(unrecorded.map(|entry| entry.block.to_string()));
        }
        v2::action(splices, context)
    }

    /// Records one action. `entries` are as it left them.
    pub fn append(&mut self, splices: &[Splice], entries: &[Entry]) -> io::Result<()> {
        let mut open = self.open.take().ok_or(io::ErrorKind::NotFound)?;
        open.file.write_all(&self.record(splices, entries)?)?;
        _ = open.sync.try_send(());
        self.open = Some(open);
        Ok(())
    }

    /// Replaces the journal by one that leads from `saved` to `entries` in a single step.
    pub fn restart(
        &mut self,
        saved: &[Entry],
        entries: &[Entry],
        ledger: &Ledger,
        dialect: &Dialect,
    ) -> io::Result<()> {
        self.open = None;
        self.recorded.clear();
        let mut splices = splices_between(saved, entries);
        let (said, unsaid) = ledger.changes();
        // Recovery needs the words around a statement as much as those around an edit.
        let subjects: FxHashSet<u64> = said
            .iter()
            .flat_map(|statement| &statement.about)
            .map(|subject| subject.identity.number)
            .collect();
        for (index, entry) in entries
            .iter()
            .enumerate()
            .filter(|(_, entry)| subjects.contains(&entry.identity.number))
        {
            splices.push(Splice::new(entries, index..index + 1, vec![entry.clone()]));
        }
        splices.push(Splice {
            said,
            unsaid,
            ..Splice::default()
        });
        let bytes = [
            v2::opening(saved, dialect)?,
            self.record(&splices, entries)?,
        ]
        .concat();
        let file = Staged::holding(&self.path, &bytes)?.commit()?;

        // The write alone survives a crash of ours. Syncing guards against a power cut, and no key need wait for it.
        let copy = file.try_clone()?;
        let (sync, requests) = sync_channel(1);
        std::thread::spawn(move || requests.iter().for_each(|()| _ = copy.sync_data()));
        self.open = Some(Open { file, sync });
        Ok(())
    }

    /// Copies the journal to a name that nothing overwrites, and returns that.
    pub fn keep_aside(&self) -> io::Result<PathBuf> {
        let name = |number: u32| self.path.with_extension(format!("damaged-{number}"));
        let copy = (1..)
            .map(name)
            .find(|copy| !copy.exists())
            .unwrap_or_default();
        fs::copy(&self.path, &copy)?;
        Ok(copy)
    }

    pub fn remove(&mut self) {
        self.open = None;
        _ = fs::remove_file(&self.path);
    }
}

fn splices_between(saved: &[Entry], entries: &[Entry]) -> Vec<Splice> {
    let places: FxHashMap<u64, usize> = saved
        .iter()
        .enumerate()
        .map(|(index, entry)| (entry.identity.number, index))
        .collect();
    let unchanged = entries.iter().enumerate().filter_map(|(index, entry)| {
        let &old = places.get(&entry.identity.number)?;
        (saved[old].is_still(entry) && entry.pins.is_empty()).then_some((old, index))
    });
    let mut splices = Vec::new();
    let (mut old, mut new) = (0, 0);
    for (kept_old, kept_new) in unchanged.chain([(saved.len(), entries.len())]) {
        if kept_old < old {
            continue;
        }
        if (old, new) != (kept_old, kept_new) {
            let (before, after) = (
                saved[old..kept_old].to_vec(),
                entries[new..kept_new].to_vec(),
            );
            splices.push(Splice {
                at: new,
                before,
                after,
                ..Splice::default()
            });
        }
        (old, new) = (kept_old + 1, kept_new + 1);
    }
    splices
}
