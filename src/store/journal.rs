//! The edits made since the last save, written before the screen shows them.
//! They can be replayed, and merged if the file has changed in the meantime.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::mpsc::{SyncSender, sync_channel};

use anyhow::bail;
use rustc_hash::FxHashMap;

use similar::{Algorithm, DiffTag};

use super::atomic::Staged;
use super::entry::{Entry, Splice};
use super::journal_format::{self, Contents};
use super::merge::{block_hash, diff, merge};
use crate::conll::Dialect;

use crate::versions::Unreadable;

pub struct Journal {
    pub path: PathBuf,
    /// The open file, and a way to have it synced without waiting. `None` until it is needed, and after a failure.
    open: Option<(File, SyncSender<()>)>,
}

impl Journal {
    pub fn new(path: PathBuf) -> Self {
        Self { path, open: None }
    }

    /// Records one action. `entries` are as it left them.
    pub fn append(
        &mut self,
        splices: &[Splice],
        saved: &[Entry],
        entries: &[Entry],
    ) -> io::Result<()> {
        let Some((mut file, sync)) = self.open.take() else {
            return self.restart(saved, entries);
        };
        file.write_all(&journal_format::record(splices)?)?;
        _ = sync.try_send(());
        self.open = Some((file, sync));
        Ok(())
    }

    /// Replaces the journal by one that leads from `saved` to `entries` in a single step.
    pub fn restart(&mut self, saved: &[Entry], entries: &[Entry]) -> io::Result<()> {
        self.open = None;
        let hashes: Vec<u64> = saved.iter().map(block_hash).collect();
        let mut bytes = journal_format::opening(&hashes)?;
        bytes.extend(journal_format::record(&splices_between(
            saved, &hashes, entries,
        ))?);
        let file = Staged::holding(&self.path, &bytes)?.commit()?;
        // The write alone survives a crash of ours. Syncing guards against a power cut, and no key need wait for it.
        let (copy, (sync, requests)) = (file.try_clone()?, sync_channel(1));
        std::thread::spawn(move || requests.iter().for_each(|()| _ = copy.sync_data()));
        self.open = Some((file, sync));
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

fn splices_between(saved: &[Entry], hashes: &[u64], entries: &[Entry]) -> Vec<Splice> {
    let mut splices = Vec::new();
    let (mut old, mut new) = (0, 0);
    let same_blocks = diff(
        Algorithm::Myers,
        hashes,
        &entries.iter().map(block_hash).collect::<Vec<_>>(),
    );
    let pairs = same_blocks
        .iter()
        .filter(|op| op.tag() == DiffTag::Equal)
        .flat_map(|op| op.old_range().zip(op.new_range()));
    for (kept_old, kept_new) in pairs
        .filter(|pair| saved[pair.0] == entries[pair.1])
        .chain([(saved.len(), entries.len())])
    {
        if (old, new) != (kept_old, kept_new) {
            splices.push(Splice {
                at: new,
                before: saved[old..kept_old].to_vec(),
                after: entries[new..kept_new].to_vec(),
            });
        }
        (old, new) = (kept_old + 1, kept_new + 1);
    }
    splices
}

pub struct Recovered {
    pub entries: Vec<Entry>,
    /// Whether some of the journal could not be read.
    pub is_damaged: bool,
}

/// The entries with a journal's edits restored, given the file as it now is on disk.
pub fn recover(bytes: &[u8], on_disk: &[Entry], dialect: &Dialect) -> anyhow::Result<Recovered> {
    match journal_format::read(bytes) {
        Ok(contents) => Ok(Recovered {
            is_damaged: !contents.is_whole,
            entries: restore(contents, on_disk, dialect),
        }),
        Err(Unreadable::Newer(_)) => {
            bail!(
                "it holds unsaved edits from a newer espalier; open the file with that version, or delete the journal"
            )
        }
        Err(Unreadable::Foreign | Unreadable::Damaged) => Ok(Recovered {
            entries: on_disk.to_vec(),
            is_damaged: true,
        }),
    }
}

fn restore(
    Contents {
        hashes, splices, ..
    }: Contents,
    on_disk: &[Entry],
    dialect: &Dialect,
) -> Vec<Entry> {
    let replay = |mut entries: Vec<Entry>| {
        _ = splices.iter().all(|splice| splice.apply(&mut entries));
        entries
    };
    if hashes.iter().copied().eq(on_disk.iter().map(block_hash)) {
        return replay(on_disk.to_vec());
    }
    // A block found neither here nor there was changed only outside, so any stand-in for it gives the right merge.
    let edited = splices.iter().rev().flat_map(|splice| &splice.before);
    let known: FxHashMap<u64, &Entry> = on_disk
        .iter()
        .chain(edited)
        .map(|entry| (block_hash(entry), entry))
        .collect();
    let stand_in = |hash: &u64| Entry {
        block: format!("\0{hash}").into(),
        ..Entry::default()
    };
    let base: Vec<Entry> = hashes
        .iter()
        .map(|hash| {
            known
                .get(hash)
                .map_or_else(|| stand_in(hash), |&entry| entry.clone())
        })
        .collect();
    merge(&base, &replay(base.clone()), on_disk, dialect)
}
