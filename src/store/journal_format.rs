//! A journal on disk. These types are frozen, whatever becomes of the live ones.
//!
//! After the header come records: a length, a CRC-32 and a postcard body. The first body lists a hash of
//! every block of the file as it was, and each later one is the splices of one action.

use std::io;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{entry, stamp};
use crate::treebank::{Column, ColumnSet};
use crate::versions::{Stored, Unreadable};

const JOURNAL: Stored = Stored {
    kind: "journal",
    version: 1,
};

/// The column that each bit of a word's pins stands for, from the lowest.
const PINNED_COLUMNS: [Column; 11] = {
    use Column::*;
    [
        Form, Lemma, Upos, Xpos, Feats, Head, Deprel, Deps, Misc, Phead, Pdeprel,
    ]
};

#[derive(Serialize, Deserialize)]
struct Splice {
    at: usize,
    before: Vec<Entry>,
    after: Vec<Entry>,
}

#[derive(Serialize, Deserialize)]
struct Entry {
    block: String,
    shape: Shape,
    checked: Option<Stamp>,
    flag: Option<Stamp>,
    pins: Vec<u16>,
    conflict: Option<Conflict>,
}

#[derive(Serialize, Deserialize)]
enum Shape {
    Partial,
    Tree,
    Broken,
}

#[derive(Serialize, Deserialize)]
struct Stamp {
    hash: u64,
    id: String,
    who: String,
    when: String,
    note: String,
}

#[derive(Serialize, Deserialize)]
enum Conflict {
    Differs(String),
    DeletedThere,
    DeletedHere,
}

fn bits_of(pins: ColumnSet) -> u16 {
    let bits = PINNED_COLUMNS.iter().enumerate();
    bits.map(|(bit, &column)| u16::from(pins.has(column)) << bit)
        .sum()
}

fn pins_of(bits: u16) -> ColumnSet {
    let set = PINNED_COLUMNS
        .iter()
        .enumerate()
        .filter(|(bit, _)| bits >> bit & 1 == 1);
    set.fold(ColumnSet::NONE, |pins, (_, &column)| pins.with(column))
}

impl Stamp {
    fn of(live: &Arc<stamp::Stamp>) -> Self {
        let stamp::Stamp {
            hash,
            id,
            who,
            when,
            note,
        } = (**live).clone();
        Self {
            hash,
            id,
            who,
            when,
            note,
        }
    }

    fn restore(self) -> Arc<stamp::Stamp> {
        let Self {
            hash,
            id,
            who,
            when,
            note,
        } = self;
        Arc::new(stamp::Stamp {
            hash,
            id,
            who,
            when,
            note,
        })
    }
}

impl Entry {
    fn of(live: &entry::Entry) -> Self {
        Self {
            block: live.block.to_string(),
            shape: match live.shape {
                entry::Shape::Partial => Shape::Partial,
                entry::Shape::Tree => Shape::Tree,
                entry::Shape::Broken => Shape::Broken,
            },
            checked: live.checked.as_ref().map(Stamp::of),
            flag: live.flag.as_ref().map(Stamp::of),
            pins: live.pins.iter().copied().map(bits_of).collect(),
            conflict: live.conflict.as_ref().map(|conflict| match conflict {
                entry::Conflict::Differs(block) => Conflict::Differs(block.to_string()),
                entry::Conflict::DeletedThere => Conflict::DeletedThere,
                entry::Conflict::DeletedHere => Conflict::DeletedHere,
            }),
        }
    }

    fn restore(self) -> entry::Entry {
        entry::Entry {
            block: self.block.into(),
            shape: match self.shape {
                Shape::Partial => entry::Shape::Partial,
                Shape::Tree => entry::Shape::Tree,
                Shape::Broken => entry::Shape::Broken,
            },
            checked: self.checked.map(Stamp::restore),
            flag: self.flag.map(Stamp::restore),
            pins: self.pins.into_iter().map(pins_of).collect(),
            conflict: self.conflict.map(|conflict| match conflict {
                Conflict::Differs(block) => entry::Conflict::Differs(block.into()),
                Conflict::DeletedThere => entry::Conflict::DeletedThere,
                Conflict::DeletedHere => entry::Conflict::DeletedHere,
            }),
        }
    }
}

fn framed(body: &[u8]) -> Vec<u8> {
    [
        &(body.len() as u32).to_le_bytes()[..],
        &crc32fast::hash(body).to_le_bytes(),
        body,
    ]
    .concat()
}

/// A whole journal with these bodies.
pub fn journal_of(bodies: &[&[u8]]) -> Vec<u8> {
    let records = bodies.iter().flat_map(|body| framed(body));
    JOURNAL.header().bytes().chain(records).collect()
}

/// The header and the first record.
pub fn opening(hashes: &[u64]) -> io::Result<Vec<u8>> {
    Ok(journal_of(&[
        &postcard::to_stdvec(hashes).map_err(io::Error::other)?
    ]))
}

/// The record of one action.
pub fn record(splices: &[entry::Splice]) -> io::Result<Vec<u8>> {
    let stored = |splice: &entry::Splice| Splice {
        at: splice.at,
        before: splice.before.iter().map(Entry::of).collect(),
        after: splice.after.iter().map(Entry::of).collect(),
    };
    let splices: Vec<Splice> = splices.iter().map(stored).collect();
    Ok(framed(
        &postcard::to_stdvec(&splices).map_err(io::Error::other)?,
    ))
}

pub struct Contents {
    pub hashes: Vec<u64>,
    pub splices: Vec<entry::Splice>,
    /// Whether every byte could be read. If not, these are the edits before the damage.
    pub is_whole: bool,
}

/// Takes the next record off the bytes, if it is sound.
fn next_record<Body: serde::de::DeserializeOwned>(bytes: &mut &[u8]) -> Option<Body> {
    let (length, rest) = bytes.split_first_chunk()?;
    let (checksum, rest) = rest.split_first_chunk()?;
    let (body, rest) = rest.split_at_checked(u32::from_le_bytes(*length) as usize)?;
    if crc32fast::hash(body) != u32::from_le_bytes(*checksum) {
        return None;
    }
    let body = postcard::from_bytes(body).ok()?;
    *bytes = rest;
    Some(body)
}

pub fn read(bytes: &[u8]) -> Result<Contents, Unreadable> {
    let (_, mut rest) = JOURNAL.open(bytes)?;
    let hashes = next_record(&mut rest).ok_or(Unreadable::Damaged)?;
    let mut splices = Vec::new();
    while let Some(action) = next_record::<Vec<Splice>>(&mut rest) {
        splices.extend(action.into_iter().map(|splice| entry::Splice {
            at: splice.at,
            before: splice.before.into_iter().map(Entry::restore).collect(),
            after: splice.after.into_iter().map(Entry::restore).collect(),
        }));
    }
    Ok(Contents {
        hashes,
        splices,
        is_whole: rest.is_empty(),
    })
}
