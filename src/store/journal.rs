//! The edits made since the last save, written before the screen shows them.
//!
//! After a header line come records: a length, a CRC-32 and a postcard body. The first body lists a hash of every
//! block of the file as it was, and each later one is the splices of one action. That is enough to replay the edits,
//! and to merge them if the file has changed in the meantime.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::mpsc::{SyncSender, sync_channel};

use anyhow::bail;
use rustc_hash::FxHashMap;
use serde::Serialize;
use similar::{Algorithm, DiffTag};

use super::atomic::Staged;
use super::merge::{block_hash, diff, merge};
use super::{Entry, Splice};
use crate::conll::Dialect;

const NAME: &str = "espalier-journal ";
const HEADER: &str = "espalier-journal 1\n";

pub struct Journal {
    pub path: PathBuf,
    /// The open file, and a way to have it synced without waiting. `None` until it is needed, and after a failure.
    open: Option<(File, SyncSender<()>)>,
}

fn framed(body: &[u8]) -> Vec<u8> {
    [
        &(body.len() as u32).to_le_bytes()[..],
        &crc32fast::hash(body).to_le_bytes(),
        body,
    ]
    .concat()
}

fn encoded(body: &impl Serialize) -> io::Result<Vec<u8>> {
    postcard::to_stdvec(body).map_err(io::Error::other)
}

pub fn journal_of(bodies: &[&[u8]]) -> Vec<u8> {
    HEADER
        .bytes()
        .chain(bodies.iter().flat_map(|body| framed(body)))
        .collect()
}

/// The sound records. A crash can tear only the last, and whatever follows damage is not to be trusted.
fn records(mut bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    std::iter::from_fn(move || {
        let (length, rest) = bytes.split_first_chunk()?;
        let (checksum, rest) = rest.split_first_chunk()?;
        let (body, rest) = rest.split_at_checked(u32::from_le_bytes(*length) as usize)?;
        bytes = rest;
        (crc32fast::hash(body) == u32::from_le_bytes(*checksum)).then_some(body)
    })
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
        file.write_all(&framed(&encoded(&splices)?))?;
        _ = sync.try_send(());
        self.open = Some((file, sync));
        Ok(())
    }

    /// Replaces the journal by one that leads from `saved` to `entries` in a single step.
    pub fn restart(&mut self, saved: &[Entry], entries: &[Entry]) -> io::Result<()> {
        self.open = None;
        let hashes: Vec<u64> = saved.iter().map(block_hash).collect();
        let bytes = journal_of(&[
            &encoded(&hashes)?,
            &encoded(&splices_between(saved, &hashes, entries))?,
        ]);
        let file = Staged::holding(&self.path, &bytes)?.commit()?;
        // The write alone survives a crash of ours. Syncing guards against a power cut, and no key need wait for it.
        let (copy, (sync, requests)) = (file.try_clone()?, sync_channel(1));
        std::thread::spawn(move || requests.iter().for_each(|()| _ = copy.sync_data()));
        self.open = Some((file, sync));
        Ok(())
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

/// The entries with a journal's edits restored, given the file as it now is on disk.
pub fn recover(bytes: &[u8], on_disk: &[Entry], dialect: &Dialect) -> anyhow::Result<Vec<Entry>> {
    let Some(body) = bytes.strip_prefix(HEADER.as_bytes()) else {
        match bytes.starts_with(NAME.as_bytes()) && bytes.contains(&b'\n') {
            true => bail!(
                "it holds unsaved edits from a newer espalier; open the file with that version, or delete the journal"
            ),
            false => return Ok(on_disk.to_vec()),
        }
    };
    let mut records = records(body);
    let Some(Ok(hashes)) = records.next().map(postcard::from_bytes::<Vec<u64>>) else {
        return Ok(on_disk.to_vec());
    };
    let splices: Vec<Splice> = records
        .map_while(|record| postcard::from_bytes::<Vec<Splice>>(record).ok())
        .flatten()
        .collect();
    let replay = |mut entries: Vec<Entry>| {
        _ = splices.iter().all(|splice| splice.apply(&mut entries));
        entries
    };
    if hashes.iter().copied().eq(on_disk.iter().map(block_hash)) {
        return Ok(replay(on_disk.to_vec()));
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
    Ok(merge(&base, &replay(base.clone()), on_disk, dialect))
}
