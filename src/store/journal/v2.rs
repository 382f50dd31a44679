//! Journal format 2. These types are frozen, whatever becomes of the live ones.
//!
//! The first record is an `Opening`, and each later one an `Action`. The numbers of sentences, conflicts
//! and statements only mean something within one journal.

use std::io;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::contents::{self, Contents};
use super::records::{JOURNAL, bits_of, framed, next_record, pins_of};
use crate::conll::{Dialect, Format, Separator, Slot};
use crate::store::identity::{Ancestor, fresh_number};
use crate::store::stamp::{List, Subject, Whereabouts};
use crate::store::{entry, identity, splice, stamp};

const FORMATS: [Format; 6] = [
    Format::Conllu,
    Format::Named,
    Format::Conllx,
    Format::Conll2009,
    Format::MaltTab,
    Format::Conll2008,
];
const LINE_ENDS: [&str; 4] = ["\n", "\r\n", "\r", "\r\r\n"];

#[derive(Serialize, Deserialize)]
struct Opening {
    layout: Layout,
    saved: Vec<Fingerprint>,
}

#[derive(Serialize, Deserialize)]
struct Layout {
    /// An index of `FORMATS`.
    format: usize,
    columns: Vec<String>,
    width: u16,
    separator: Gap,
    quoted: bool,
    line_end: String,
}

#[derive(Serialize, Deserialize)]
enum Gap {
    Byte(u8),
    Spaces(u8),
}

#[derive(Serialize, Deserialize)]
struct Fingerprint {
    identity: Identity,
    block: u64,
    forms: Option<u64>,
    id: u64,
}

#[derive(Serialize, Deserialize)]
struct Identity {
    number: u64,
    /// Each with whether it is sure.
    ancestors: Vec<(u64, bool)>,
}

#[derive(Serialize, Deserialize)]
struct Action {
    context: Vec<String>,
    splices: Vec<Splice>,
}

#[derive(Serialize, Deserialize)]
struct Splice {
    at: usize,
    before: Vec<Entry>,
    after: Vec<Entry>,
    said: Vec<Statement>,
    unsaid: Vec<Statement>,
}

#[derive(Serialize, Deserialize)]
struct Entry {
    version: Version,
    conflict: Option<Conflict>,
}

#[derive(Serialize, Deserialize)]
struct Version {
    identity: Identity,
    block: String,
    pins: Vec<u16>,
}

#[derive(Serialize, Deserialize)]
struct Conflict {
    number: u64,
    base: Vec<Version>,
    theirs: Vec<Version>,
    is_deleted_here: bool,
}

#[derive(Serialize, Deserialize)]
struct Statement {
    number: u64,
    is_flag: bool,
    hash: u64,
    /// As in a list, with its `@`.
    whereabouts: String,
    id: String,
    who: String,
    when: String,
    note: String,
    /// With the hash of its words.
    about: Option<(Identity, Option<u64>)>,
}

impl Layout {
    fn of(dialect: &Dialect) -> Self {
        Self {
            format: FORMATS
                .iter()
                .position(|&format| format == dialect.format)
                .unwrap_or(0),
            columns: dialect
                .slots
                .iter()
                .map(|slot| slot.name().into())
                .collect(),
            width: dialect.width.try_into().unwrap_or(u16::MAX),
            separator: match dialect.separator {
                Separator::Byte(byte) => Gap::Byte(byte),
                Separator::Spaces(least) => Gap::Spaces(least as u8),
            },
            quoted: dialect.quoted,
            line_end: dialect.line_end.into(),
        }
    }

    /// What it leaves out is as in `today`.
    fn restore(self, today: &Dialect) -> Option<Dialect> {
        let mut dialect = today.clone();
        dialect.format = *FORMATS.get(self.format)?;
        dialect.slots = Slot::list(self.columns.iter().map(String::as_str));
        dialect.width = self.width.into();
        dialect.separator = match self.separator {
            Gap::Byte(byte) if byte.is_ascii() => Separator::Byte(byte),
            Gap::Spaces(least @ 1..) => Separator::Spaces(least.into()),
            _ => return None,
        };
        dialect.quoted = self.quoted;
        dialect.line_end = LINE_ENDS.into_iter().find(|end| *end == self.line_end)?;
        Some(dialect)
    }
}

impl Identity {
    fn of(live: &identity::Identity) -> Self {
        let ancestors = live
            .ancestors()
            .iter()
            .map(|ancestor| (ancestor.number, ancestor.is_sure));
        Self {
            number: live.number,
            ancestors: ancestors.collect(),
        }
    }
}

impl Version {
    fn of(live: &entry::Entry) -> Self {
        Self {
            identity: Identity::of(&live.identity),
            block: live.block.to_string(),
            pins: live.pins.iter().copied().map(bits_of).collect(),
        }
    }
}

impl Entry {
    fn of(live: &entry::Entry) -> Self {
        let conflict = live.conflict.as_ref().map(|conflict| Conflict {
            number: conflict.number,
            base: conflict.base.iter().map(Version::of).collect(),
            theirs: conflict.theirs.iter().map(Version::of).collect(),
            is_deleted_here: conflict.is_deleted_here,
        });
        Self {
            version: Version::of(live),
            conflict,
        }
    }
}

impl Statement {
    fn of(live: &stamp::Statement) -> Self {
        let stamp::Stamp {
            list,
            hash,
            whereabouts,
            id,
            who,
            when,
            note,
        } = (*live.stamp).clone();
        Self {
            number: live.number,
            is_flag: list == List::Flags,
            hash,
            whereabouts: whereabouts.suffix(),
            id,
            who,
            when,
            note,
            about: live
                .about
                .as_ref()
                .map(|subject| (Identity::of(&subject.identity), subject.forms)),
        }
    }
}

fn record(body: &impl Serialize) -> io::Result<Vec<u8>> {
    Ok(framed(
        &postcard::to_stdvec(body).map_err(io::Error::other)?,
    ))
}

/// The header and the first record.
pub fn opening(saved: &[entry::Entry], dialect: &Dialect) -> io::Result<Vec<u8>> {
    let stored = |contents::Fingerprint {
                      identity,
                      block,
                      forms,
                      id,
                  }| Fingerprint {
        identity: Identity::of(&identity),
        block,
        forms,
        id,
    };
    let saved = saved
        .iter()
        .map(contents::Fingerprint::of)
        .map(stored)
        .collect();
    Ok([
        JOURNAL.header().into_bytes(),
        record(&Opening {
            layout: Layout::of(dialect),
            saved,
        })?,
    ]
    .concat())
}

pub fn action(splices: &[splice::Splice], context: Vec<String>) -> io::Result<Vec<u8>> {
    let stored = |splice: &splice::Splice| Splice {
        at: splice.at,
        before: splice.before.iter().map(Entry::of).collect(),
        after: splice.after.iter().map(Entry::of).collect(),
        said: splice.said.iter().map(Statement::of).collect(),
        unsaid: splice.unsaid.iter().map(Statement::of).collect(),
    };
    record(&Action {
        context,
        splices: splices.iter().map(stored).collect(),
    })
}

struct Restorer<'a> {
    dialect: &'a Dialect,
    /// From the journal's numbers to this process's.
    numbers: FxHashMap<u64, u64>,
}

impl Restorer<'_> {
    fn number(&mut self, stored: u64) -> u64 {
        *self.numbers.entry(stored).or_insert_with(fresh_number)
    }

    fn identity(&mut self, stored: Identity) -> identity::Identity {
        let number = self.number(stored.number);
        let ancestor = |(number, is_sure)| Ancestor {
            number: self.number(number),
            is_sure,
        };
        identity::Identity::new(number, stored.ancestors.into_iter().map(ancestor).collect())
    }

    fn version(&mut self, stored: Version) -> entry::Entry {
        let entry = entry::Entry::read(
            self.identity(stored.identity),
            stored.block.into(),
            self.dialect,
        );
        entry::Entry {
            pins: stored.pins.into_iter().map(pins_of).collect(),
            ..entry
        }
    }

    fn entry(&mut self, stored: Entry) -> entry::Entry {
        let conflict = stored.conflict.map(|conflict| entry::Conflict {
            number: self.number(conflict.number),
            base: conflict
                .base
                .into_iter()
                .map(|version| self.version(version))
                .collect(),
            theirs: conflict
                .theirs
                .into_iter()
                .map(|version| self.version(version))
                .collect(),
            is_deleted_here: conflict.is_deleted_here,
        });
        entry::Entry {
            conflict: conflict.map(Arc::new),
            ..self.version(stored.version)
        }
    }

    fn statement(&mut self, stored: Statement) -> stamp::Statement {
        let Statement {
            number,
            is_flag,
            hash,
            whereabouts,
            id,
            who,
            when,
            note,
            about,
        } = stored;
        let list = if is_flag { List::Flags } else { List::Checked };
        let whereabouts = whereabouts
            .strip_prefix('@')
            .and_then(Whereabouts::parse)
            .unwrap_or_default();
        stamp::Statement {
            number: self.number(number),
            stamp: Arc::new(stamp::Stamp {
                list,
                hash,
                whereabouts,
                id,
                who,
                when,
                note,
            }),
            about: about.map(|(identity, forms)| Subject {
                identity: self.identity(identity),
                forms,
            }),
        }
    }

    fn splice(&mut self, stored: Splice) -> splice::Splice {
        splice::Splice {
            at: stored.at,
            before: stored
                .before
                .into_iter()
                .map(|entry| self.entry(entry))
                .collect(),
            after: stored
                .after
                .into_iter()
                .map(|entry| self.entry(entry))
                .collect(),
            said: stored
                .said
                .into_iter()
                .map(|statement| self.statement(statement))
                .collect(),
            unsaid: stored
                .unsaid
                .into_iter()
                .map(|statement| self.statement(statement))
                .collect(),
            ..splice::Splice::default()
        }
    }
}

pub fn read(mut bytes: &[u8], today: &Dialect) -> Option<Contents> {
    let opening: Opening = next_record(&mut bytes)?;
    let dialect = opening.layout.restore(today)?;
    let mut restorer = Restorer {
        dialect: &dialect,
        numbers: FxHashMap::default(),
    };
    let mut saved = Vec::with_capacity(opening.saved.len());
    for Fingerprint {
        identity,
        block,
        forms,
        id,
    } in opening.saved
    {
        saved.push(contents::Fingerprint {
            identity: restorer.identity(identity),
            block,
            forms,
            id,
        });
    }
    let mut context = Vec::new();
    let mut splices = Vec::new();
    while let Some(action) = next_record::<Action>(&mut bytes) {
        context.extend(action.context);
        splices.extend(
            action
                .splices
                .into_iter()
                .map(|splice| restorer.splice(splice)),
        );
    }
    Some(Contents {
        dialect,
        saved,
        context,
        splices,
        is_whole: bytes.is_empty(),
    })
}
