//! Journal format 1, which is only read. These types are frozen.
//!
//! The first record lists a hash of every block of the file as it was, and each later one is the splices of
//! one action. It knows sentences only by their places, and has checks and flags inside the entries.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use serde::Deserialize;

use super::contents::{Contents, Fingerprint};
use super::records::{next_record, pins_of};
use crate::conll::Dialect;
use crate::store::identity::{Identity, fresh_number};
use crate::store::merge::identify;
use crate::store::stamp::{List, Statement, Subject, Whereabouts};
use crate::store::{entry, splice, stamp};

#[derive(Deserialize)]
struct Splice {
    at: usize,
    before: Vec<Entry>,
    after: Vec<Entry>,
}

#[derive(Deserialize)]
struct Entry {
    block: String,
    _shape: Shape,
    checked: Option<Stamp>,
    flag: Option<Stamp>,
    pins: Vec<u16>,
    conflict: Option<Conflict>,
}

#[derive(Deserialize)]
enum Shape {
    Partial,
    Tree,
    Broken,
}

#[derive(Clone, Deserialize)]
struct Stamp {
    hash: u64,
    id: String,
    who: String,
    when: String,
    note: String,
}

#[derive(Deserialize)]
enum Conflict {
    Differs(String),
    DeletedThere,
    DeletedHere,
}

impl Entry {
    fn restore(&self, identity: Identity, dialect: &Dialect) -> entry::Entry {
        let pins = self.pins.iter().copied().map(pins_of).collect();
        entry::Entry {
            pins,
            ..entry::Entry::read(identity, self.block.clone().into(), dialect)
        }
    }

    /// The base was not stored. An empty block in its place differs from both sides, as the real one did.
    fn add_conflict(&self, restored: &mut entry::Entry, dialect: &Dialect) {
        let Some(conflict) = &self.conflict else {
            return;
        };
        let version = |block: &str| {
            entry::Entry::read(restored.identity.clone(), block.to_owned().into(), dialect)
        };
        let theirs = match conflict {
            Conflict::Differs(block) => vec![version(block)],
            Conflict::DeletedThere => Vec::new(),
            Conflict::DeletedHere => vec![version(&self.block)],
        };
        let is_deleted_here = matches!(conflict, Conflict::DeletedHere);
        let base = vec![version("")];
        restored.conflict = Some(Arc::new(entry::Conflict {
            number: fresh_number(),
            base,
            theirs,
            is_deleted_here,
        }));
    }
}

struct Converter<'a> {
    dialect: &'a Dialect,
    /// Of the sentences as the splices so far have left them.
    identities: Vec<Identity>,
    statements: FxHashMap<(stamp::Stamp, u64), Statement>,
}

impl Converter<'_> {
    fn statements(&mut self, stored: &[Entry], restored: &[entry::Entry]) -> Vec<Statement> {
        let mut statements = Vec::new();
        for (stored, entry) in stored.iter().zip(restored) {
            for (list, stamp) in [
                (List::Checked, &stored.checked),
                (List::Flags, &stored.flag),
            ] {
                let Some(Stamp {
                    hash,
                    id,
                    who,
                    when,
                    note,
                }) = stamp.clone()
                else {
                    continue;
                };
                let stamp = stamp::Stamp {
                    list,
                    hash,
                    whereabouts: Whereabouts::Unique,
                    id,
                    who,
                    when,
                    note,
                };
                let new = Statement {
                    number: fresh_number(),
                    stamp: Arc::new(stamp.clone()),
                    about: Some(Subject::of(entry)),
                };
                statements.push(
                    self.statements
                        .entry((stamp, entry.identity.number))
                        .or_insert(new)
                        .clone(),
                );
            }
        }
        statements
    }

    fn convert(&mut self, stored: &Splice) -> Option<splice::Splice> {
        let run = stored.at..stored.at.checked_add(stored.before.len())?;
        let identified = stored.before.iter().zip(self.identities.get(run.clone())?);
        let before: Vec<_> = identified
            .map(|(entry, identity)| entry.restore(identity.clone(), self.dialect))
            .collect();
        let mut after: Vec<_> = stored
            .after
            .iter()
            .map(|entry| entry.restore(Identity::fresh(), self.dialect))
            .collect();
        match (&before[..], &mut after[..]) {
            ([old], [new]) => new.identity = old.identity.clone(),
            _ => identify(&before, &mut after, self.dialect),
        }
        for (stored, restored) in stored.after.iter().zip(&mut after) {
            stored.add_conflict(restored, self.dialect);
        }
        self.identities
            .splice(run, after.iter().map(|entry| entry.identity.clone()));

        let (old, new) = (
            self.statements(&stored.before, &before),
            self.statements(&stored.after, &after),
        );
        let only_in = |these: &[Statement], those: &[Statement]| -> Vec<Statement> {
            let is_alone = |one: &&Statement| those.iter().all(|other| other.number != one.number);
            these.iter().filter(is_alone).cloned().collect()
        };
        let (said, unsaid) = (only_in(&new, &old), only_in(&old, &new));
        Some(splice::Splice {
            at: stored.at,
            before,
            after,
            said,
            unsaid,
            ..splice::Splice::default()
        })
    }
}

/// The format has no dialect of its own, so it takes the file's.
pub fn read(mut bytes: &[u8], dialect: &Dialect) -> Option<Contents> {
    let hashes: Vec<u64> = next_record(&mut bytes)?;
    let fingerprint = |block| Fingerprint {
        identity: Identity::fresh(),
        block,
        forms: None,
        id: 0,
    };
    let saved: Vec<Fingerprint> = hashes.into_iter().map(fingerprint).collect();
    let stored: Vec<Splice> = std::iter::from_fn(|| next_record::<Vec<Splice>>(&mut bytes))
        .flatten()
        .collect();

    let mut dialect = dialect.clone();
    if let Some(entry) = stored
        .iter()
        .flat_map(|splice| splice.before.first().or(splice.after.first()))
        .next()
    {
        dialect.line_end = ["\r\n", "\n", "\r"]
            .into_iter()
            .find(|end| entry.block.contains(end))
            .unwrap_or(dialect.line_end);
    }
    let identities = saved
        .iter()
        .map(|sentence| sentence.identity.clone())
        .collect();
    let mut converter = Converter {
        dialect: &dialect,
        identities,
        statements: FxHashMap::default(),
    };
    let splices: Vec<_> = stored
        .iter()
        .map_while(|splice| converter.convert(splice))
        .collect();
    let is_whole = bytes.is_empty() && splices.len() == stored.len();
    Some(Contents {
        dialect,
        saved,
        context: Vec::new(),
        splices,
        is_whole,
    })
}
