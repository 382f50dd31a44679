//! The two lists beside a file: `FILE.checked` and `FILE.flags`.
//!
//! Each line is a hash, the sentence's id, who, when and, for a flag, the note. Lines stand alone and
//! may come in any order. In format 2, the hash of a repeated sentence goes on with `@` and its whereabouts.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, bail};

use crate::store::entry::Entry;
use crate::store::identity::fresh_number;
use crate::store::stamp::{List, Stamp, Statement, Subject, Surroundings, Whereabouts};
use crate::versions::{LONGEST_HEADER, Stored, Unreadable};

const NEWEST: u32 = 2;
const GONE: &str = "gone";
pub const NO_ID: &str = "_";

fn one_cell(text: &str) -> String {
    text.replace(['\t', '\n', '\r'], " ")
}

pub fn id_cell(entry: &Entry) -> String {
    one_cell(if entry.id().is_empty() {
        NO_ID
    } else {
        entry.id()
    })
}

impl Subject {
    pub fn of(entry: &Entry) -> Self {
        Self {
            identity: entry.identity.clone(),
            forms: entry.forms(),
        }
    }
}

impl Whereabouts {
    pub fn parse(text: &str) -> Option<Self> {
        if text == GONE {
            return Some(Self::Gone);
        }
        let [forms, neighbours, rank, count] =
            text.split([':', '/']).collect::<Vec<_>>().try_into().ok()?;
        let neighbours = neighbours
            .split('.')
            .map(|hash| u16::from_str_radix(hash, 16).ok());
        Some(Self::Among(Surroundings {
            forms: u32::from_str_radix(forms, 16).ok()?,
            neighbours: neighbours.collect::<Option<Vec<_>>>()?.try_into().ok()?,
            rank: rank.parse().ok()?,
            count: count.parse().ok()?,
        }))
    }

    pub fn suffix(self) -> String {
        match self {
            Self::Unique => String::new(),
            Self::Gone => format!("@{GONE}"),
            Self::Among(Surroundings {
                forms,
                neighbours,
                rank,
                count,
            }) => {
                let neighbours = neighbours.map(|hash| format!("{hash:04x}")).join(".");
                format!("@{forms:08x}:{neighbours}:{rank}/{count}")
            }
        }
    }
}

impl List {
    pub const BOTH: [Self; 2] = [Self::Checked, Self::Flags];

    fn stored(self, version: u32) -> Stored {
        let kind = match self {
            Self::Checked => "checked",
            Self::Flags => "flags",
        };
        Stored { kind, version }
    }

    /// The list that a file is, by its first line.
    pub fn recognise(path: &Path) -> Option<Self> {
        let mut start = [0; LONGEST_HEADER];
        _ = io::Read::read(&mut std::fs::File::open(path).ok()?, &mut start).ok()?;
        let is_it = |list: &Self| list.stored(NEWEST).open(&start) != Err(Unreadable::Foreign);
        Self::BOTH.into_iter().find(is_it)
    }

    pub fn path(self, file: &Path) -> PathBuf {
        let mut path = file.as_os_str().to_owned();
        path.push(format!(".{}", self.stored(NEWEST).kind));
        path.into()
    }

    pub(super) fn hash_of(self, entry: &Entry) -> Option<u64> {
        match self {
            Self::Checked => entry.annotation(),
            Self::Flags => entry.forms(),
        }
    }

    /// What somebody says of a sentence just now.
    pub fn statement(self, entry: &Entry, who: &str, note: &str) -> Statement {
        let stamp = Stamp {
            list: self,
            hash: self.hash_of(entry).unwrap_or_default(),
            whereabouts: Whereabouts::Unique,
            id: id_cell(entry),
            who: one_cell(who),
            when: format!("{:.0}", jiff::Timestamp::now()),
            note: one_cell(note),
        };
        Statement {
            number: fresh_number(),
            stamp: Arc::new(stamp),
            about: Some(Subject::of(entry)),
        }
    }

    pub fn read(self, file: &Path) -> anyhow::Result<Vec<Stamp>> {
        let path = self.path(file);
        let stamps = match std::fs::read(&path) {
            Ok(bytes) => self.parse(&String::from_utf8_lossy(&bytes)),
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(Vec::new()),
            Err(error) => Err(error.into()),
        };
        stamps.with_context(|| path.display().to_string())
    }

    fn parse_line(self, line: &str) -> Option<Stamp> {
        let cells: Vec<&str> = line.split('\t').collect();
        let [name, id, who, when, note @ ..] = &cells[..] else {
            return None;
        };
        let (hash, whereabouts) = match name.split_once('@') {
            Some((hash, whereabouts)) => (hash, Whereabouts::parse(whereabouts)?),
            None => (*name, Whereabouts::Unique),
        };
        Some(Stamp {
            list: self,
            hash: u64::from_str_radix(hash, 16).ok()?,
            whereabouts,
            id: (*id).into(),
            who: (*who).into(),
            when: (*when).into(),
            note: note.join(" "),
        })
    }

    /// Git's conflict markers are skipped, which takes both sides.
    pub fn parse(self, text: &str) -> anyhow::Result<Vec<Stamp>> {
        let mut stamps = Vec::new();
        for (line, number) in crate::conll::lines(text).map(|line| line.body).zip(1..) {
            match self.stored(NEWEST).version_in(line.as_bytes()) {
                Ok(_) => {}
                Err(Unreadable::Newer(version)) => {
                    bail!("line {number}: this list has format {version}, from a newer espalier; update espalier")
                }
                Err(Unreadable::Damaged) => {
                    let header = self.stored(NEWEST).header();
                    bail!("line {number}: the header is damaged; it should read {}", header.trim())
                }
                Err(Unreadable::Foreign) if line.trim().is_empty() || line.starts_with(['<', '=', '>', '|']) => {}
                Err(Unreadable::Foreign) => stamps.push(self.parse_line(line).with_context(|| {
                    format!("line {number}: expected a hash, an id, a name and a time between tabs; mend or delete the line")
                })?),
            }
        }
        Ok(stamps)
    }

    /// It has the oldest format that holds the stamps, which colleagues with an older release can read.
    pub fn text<'a>(self, stamps: impl Iterator<Item = &'a Stamp>) -> String {
        let mut version = 1;
        let mut lines = String::new();
        for Stamp {
            hash,
            whereabouts,
            id,
            who,
            when,
            note,
            ..
        } in stamps
        {
            if *whereabouts != Whereabouts::Unique {
                version = 2;
            }
            let gap = if note.is_empty() { "" } else { "\t" };
            lines += &format!(
                "{hash:016x}{}\t{id}\t{who}\t{when}{gap}{note}\n",
                whereabouts.suffix()
            );
        }
        self.stored(version).header() + &lines
    }
}
