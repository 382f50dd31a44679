//! What all formats of the journal share. After the header come records: a length, a CRC-32 and a postcard body.

use serde::de::DeserializeOwned;

use crate::treebank::{Column, ColumnSet};
use crate::versions::Stored;

pub const JOURNAL: Stored = Stored {
    kind: "journal",
    version: 2,
};

/// The column that each bit of a word's pins stands for, from the lowest.
const PINNED_COLUMNS: [Column; 11] = {
    use Column::*;
    [
        Form, Lemma, Upos, Xpos, Feats, Head, Deprel, Deps, Misc, Phead, Pdeprel,
    ]
};

/// What the bits after those stand for.
const PINNED_FLAGS: [ColumnSet; 2] = [ColumnSet::SOME_FEATS, ColumnSet::OPEN_CUT];

fn meanings() -> impl Iterator<Item = (usize, ColumnSet)> {
    PINNED_COLUMNS
        .into_iter()
        .map(|column| ColumnSet::NONE.with(column))
        .chain(PINNED_FLAGS)
        .enumerate()
}

pub fn bits_of(pins: ColumnSet) -> u16 {
    meanings()
        .map(|(bit, meaning)| u16::from(pins.has_all(meaning)) << bit)
        .sum()
}

pub fn pins_of(bits: u16) -> ColumnSet {
    meanings()
        .filter(|(bit, _)| bits >> bit & 1 == 1)
        .fold(ColumnSet::NONE, |pins, (_, meaning)| pins.and(meaning))
}

pub fn framed(body: &[u8]) -> Vec<u8> {
    [
        &(body.len() as u32).to_le_bytes()[..],
        &crc32fast::hash(body).to_le_bytes(),
        body,
    ]
    .concat()
}

/// A whole journal with these bodies.
#[cfg(feature = "internals")]
pub fn journal_of(version: u32, bodies: &[&[u8]]) -> Vec<u8> {
    let records = bodies.iter().flat_map(|body| framed(body));
    Stored { version, ..JOURNAL }
        .header()
        .bytes()
        .chain(records)
        .collect()
}

/// Takes the next record off the bytes, if it is sound.
pub fn next_record<Body: DeserializeOwned>(bytes: &mut &[u8]) -> Option<Body> {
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
