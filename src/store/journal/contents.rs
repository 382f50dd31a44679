//! What a journal holds, whatever its format.

use xxhash_rust::xxh3::xxh3_64;

use crate::conll::Dialect;
use crate::store::entry::Entry;
use crate::store::identity::Identity;
use crate::store::splice::Splice;

pub fn hash_of(text: &str) -> u64 {
    xxh3_64(text.as_bytes())
}

/// Enough of a saved sentence to know it again.
pub struct Fingerprint {
    pub identity: Identity,
    pub block: u64,
    pub forms: Option<u64>,
    pub id: u64,
}

impl Fingerprint {
    pub fn of(entry: &Entry) -> Self {
        Self {
            identity: entry.identity.clone(),
            block: hash_of(&entry.block),
            forms: entry.forms(),
            id: hash_of(entry.id()),
        }
    }
}

pub struct Contents {
    /// That of the blocks below.
    pub dialect: Dialect,
    /// The file as it was last saved.
    pub saved: Vec<Fingerprint>,
    /// The blocks around the edits, which may have been joined to them outside since.
    pub context: Vec<String>,
    pub splices: Vec<Splice>,
    /// Whether every byte could be read. If not, these are the edits before the damage.
    pub is_whole: bool,
}
