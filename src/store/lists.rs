//! The two lists beside a file: `FILE.checked` and `FILE.flags`.
//!
//! Each line is a hash, the sentence's id, who, when and, for a flag, the note. Lines stand alone and may come in any
//! order, so a union of two versions is a correct merge.

use std::collections::VecDeque;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, bail};
use rustc_hash::{FxHashMap, FxHashSet};

use super::entry::Entry;
use super::stamp::Stamp;
use crate::treebank::Sentence;
use crate::versions::{Stored, Unreadable};

#[derive(Clone, Copy)]
pub enum List {
    Checked,
    Flags,
}

fn one_cell(text: &str) -> String {
    text.replace(['\t', '\n', '\r'], " ")
}

impl List {
    pub const BOTH: [Self; 2] = [Self::Checked, Self::Flags];

    fn name(self) -> &'static str {
        ["checked", "flags"][self as usize]
    }

    fn stored(self) -> Stored {
        Stored {
            kind: self.name(),
            version: 1,
        }
    }

    /// The list that a file is, by its first line.
    pub fn recognise(path: &Path) -> Option<Self> {
        let mut bytes = [0; 18];
        _ = io::Read::read(&mut std::fs::File::open(path).ok()?, &mut bytes).ok()?;
        Self::BOTH
            .into_iter()
            .find(|list| bytes.starts_with(format!("espalier-{} ", list.name()).as_bytes()))
    }

    pub fn path(self, file: &Path) -> PathBuf {
        let mut path = file.as_os_str().to_owned();
        path.push(format!(".{}", self.name()));
        path.into()
    }

    /// A check holds for one annotation, and a flag for as long as the words stay.
    pub fn hash(self, sentence: &Sentence) -> u64 {
        match self {
            Self::Checked => sentence.annotation_hash(),
            Self::Flags => sentence.forms_hash(),
        }
    }

    /// Whether a stamp still names this sentence as it is.
    pub fn fits(self, stamp: &Stamp, sentence: &Sentence) -> bool {
        stamp.hash == self.hash(sentence) && stamp.id == id_cell(sentence)
    }

    pub fn of(self, entry: &Entry) -> &Option<Arc<Stamp>> {
        [&entry.checked, &entry.flag][self as usize]
    }

    pub fn of_mut(self, entry: &mut Entry) -> &mut Option<Arc<Stamp>> {
        match self {
            Self::Checked => &mut entry.checked,
            Self::Flags => &mut entry.flag,
        }
    }

    pub fn stamp(self, sentence: &Sentence, who: &str, note: &str) -> Arc<Stamp> {
        let when = format!("{:.0}", jiff::Timestamp::now());
        Arc::new(Stamp {
            hash: self.hash(sentence),
            id: id_cell(sentence),
            who: one_cell(who),
            when,
            note: one_cell(note),
        })
    }

    pub fn read(self, file: &Path) -> anyhow::Result<Vec<Stamp>> {
        let path = self.path(file);
        match std::fs::read(&path) {
            Ok(bytes) => self
                .parse(&String::from_utf8_lossy(&bytes))
                .with_context(|| path.display().to_string()),
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(Vec::new()),
            Err(error) => Err(error).with_context(|| path.display().to_string()),
        }
    }

    /// Git's conflict markers are skipped, which takes both sides.
    pub fn parse(self, text: &str) -> anyhow::Result<Vec<Stamp>> {
        let mut stamps = Vec::new();
        for (index, line) in crate::conll::lines(text).map(|line| line.body).enumerate() {
            let cells: Vec<&str> = line.split('\t').collect();
            match (
                self.stored().version_in(line.as_bytes()),
                &cells[..],
                u64::from_str_radix(cells[0], 16),
            ) {
                (Ok(_), ..) => {}
                (Err(Unreadable::Newer(version)), ..) => {
                    bail!(
                        "line {}: this list has format {version}, from a newer espalier; update espalier",
                        index + 1
                    )
                }
                (Err(Unreadable::Damaged), ..) => {
                    bail!(
                        "line {}: the header is damaged; it should read {}",
                        index + 1,
                        self.stored().header().trim()
                    )
                }
                (_, [_, id, who, when, note @ ..], Ok(hash)) => {
                    stamps.push(Stamp {
                        hash,
                        id: (*id).into(),
                        who: (*who).into(),
                        when: (*when).into(),
                        note: note.join(" "),
                    });
                }
                _ if line.trim().is_empty() || line.starts_with(['<', '=', '>', '|']) => {}
                _ => bail!(
                    "line {}: expected a hash, an id, a name and a time between tabs; mend or delete the line",
                    index + 1
                ),
            }
        }
        Ok(stamps)
    }

    pub fn text<'a>(self, stamps: impl Iterator<Item = &'a Stamp>) -> String {
        let line = |Stamp {
                        hash,
                        id,
                        who,
                        when,
                        note,
                    }: &Stamp| {
            format!(
                "{hash:016x}\t{id}\t{who}\t{when}{}{note}\n",
                if note.is_empty() { "" } else { "\t" }
            )
        };
        std::iter::once(self.stored().header())
            .chain(stamps.map(line))
            .collect()
    }

    /// Gives each stamp to one sentence with its hash, preferring one with its id too. Returns the stamps left over,
    /// which are kept because their sentences may come back, as after a change of branch.
    pub fn assign(
        self,
        stamps: Vec<Stamp>,
        keys: &[(u64, String)],
        entries: &mut [Entry],
    ) -> Vec<Stamp> {
        let mut stamps: Vec<Option<Stamp>> = stamps.into_iter().map(Some).collect();
        let exact: FxHashSet<(u64, &str)> =
            keys.iter().map(|key| (key.0, key.1.as_str())).collect();
        for by_id in [true, false] {
            let key =
                |hash: u64, id: &str| (hash, if by_id { id.to_owned() } else { String::new() });
            let mut waiting: FxHashMap<_, VecDeque<usize>> = FxHashMap::default();
            for (index, stamp) in stamps.iter().enumerate() {
                // A second stamp on one sentence, as two annotators leave, must not pass to a twin of it.
                if let Some(stamp) = stamp
                    .as_ref()
                    .filter(|stamp| by_id || !exact.contains(&(stamp.hash, &stamp.id)))
                {
                    waiting
                        .entry(key(stamp.hash, &stamp.id))
                        .or_default()
                        .push_back(index);
                }
            }
            for (entry, (hash, id)) in entries
                .iter_mut()
                .zip(keys)
                .filter(|pair| self.of(pair.0).is_none())
            {
                let index = waiting
                    .get_mut(&key(*hash, id))
                    .and_then(VecDeque::pop_front);
                *self.of_mut(entry) = index.and_then(|index| stamps[index].take()).map(Arc::new);
            }
        }
        stamps.into_iter().flatten().collect()
    }
}

pub fn id_cell(sentence: &Sentence) -> String {
    one_cell(sentence.id().unwrap_or("_"))
}
