//! The model file: a header line, a CRC-32 of the rest, and a body in postcard.
//!
//! The types in this folder say what is on disk, and are frozen. The live types may change as they
//! like, as long as the conversions here follow them.

mod error;
mod of_customs;
mod of_glossary;
mod of_heads;
mod of_parser;
mod of_precedents;
mod of_recipe;
mod of_segmenter;
mod of_tagger;
mod of_transition;
mod tallies;
#[cfg(test)]
mod tests;
mod v1;
mod v2;
mod weights;

use std::io::Read;

pub use error::ModelError;

use super::learners::Model;
use crate::versions::{LONGEST_HEADER, Stored};

const MODEL: Stored = Stored {
    kind: "model",
    version: 2,
};
const MAX_BYTES: u64 = 2 << 30;

/// A whole file with this body.
pub fn sealed(version: u32, body: &[u8]) -> Vec<u8> {
    let header = Stored { version, ..MODEL }.header();
    [
        header.as_bytes(),
        &crc32fast::hash(body).to_le_bytes(),
        body,
    ]
    .concat()
}

impl Model {
    pub fn to_bytes(&self) -> Vec<u8> {
        sealed(MODEL.version, &v2::write(self))
    }

    pub fn read(mut reader: impl Read) -> Result<Self, ModelError> {
        // The header comes first, so that a large file of another kind is not read at all.
        let mut bytes = Vec::new();
        reader
            .by_ref()
            .take(LONGEST_HEADER as u64)
            .read_to_end(&mut bytes)?;
        MODEL.open(&bytes)?;
        reader.take(MAX_BYTES).read_to_end(&mut bytes)?;
        let (version, rest) = MODEL.open(&bytes)?;
        let (checksum, body) = rest.split_first_chunk().ok_or(ModelError::Damaged)?;
        if u32::from_le_bytes(*checksum) != crc32fast::hash(body) {
            return Err(ModelError::Damaged);
        }
        match version {
            1 => v1::read(body),
            _ => v2::read(body),
        }
    }
}
