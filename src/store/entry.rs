//! One sentence of an open file.

use std::ops::Range;
use std::sync::Arc;

use super::identity::Identity;
use super::stamp::Stamp;
use crate::conll::{Broken, Dialect};
use crate::treebank::{ColumnSet, Excerpt, Sentence, Text};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Shape {
    /// Some heads or labels are missing.
    Partial,
    Tree,
    /// Unreadable, or with heads that form no tree.
    #[default]
    Broken,
}

impl Shape {
    pub fn of(sentence: Result<&Sentence, &Broken>) -> Self {
        match sentence {
            Ok(sentence) if !sentence.is_annotated() => Self::Partial,
            Ok(sentence) if sentence.tree().is_rooted() => Self::Tree,
            _ => Self::Broken,
        }
    }
}

/// What the lists beside a file call a sentence by.
#[derive(Clone, Debug, PartialEq)]
pub struct Key {
    pub forms: u64,
    /// Whether it has so few words that another sentence may well have the same.
    pub is_short: bool,
    /// Empty if it has none.
    pub id: Text,
    /// It takes a full reading, so it is left out until a check needs it.
    pub annotation: Option<u64>,
}

/// A merge that is not finished, because both sides changed the same thing. The entries that carry it stand
/// together, and are our side.
#[derive(Debug)]
pub struct Conflict {
    pub number: u64,
    pub base: Vec<Entry>,
    pub theirs: Vec<Entry>,
    /// If so, our side has no sentences, and theirs stand in its place to be seen.
    pub is_deleted_here: bool,
}

impl PartialEq for Conflict {
    fn eq(&self, other: &Self) -> bool {
        self.number == other.number
    }
}

#[derive(Clone, Debug, Default)]
pub struct Entry {
    pub identity: Identity,
    pub block: Excerpt,
    pub shape: Shape,
    /// `None` if the block can't be read.
    pub key: Option<Key>,
    /// For each word, the columns that the annotator set. Empty if there are none.
    pub pins: Vec<ColumnSet>,
    pub conflict: Option<Arc<Conflict>>,
    /// These two are only for looking up. The file's ledger fills them in.
    pub checked: Option<Arc<Stamp>>,
    pub flags: Vec<Arc<Stamp>>,
}

impl Entry {
    pub fn standing(&self) -> crate::query::Standing {
        crate::query::Standing {
            checked: self.checked.is_some(),
            flagged: !self.flags.is_empty(),
        }
    }
    /// `sentence` is what the block holds, or at least its id, forms and arcs.
    pub fn skimmed(
        identity: Identity,
        block: Excerpt,
        sentence: Result<&Sentence, &Broken>,
    ) -> Self {
        let key = sentence.ok().map(|sentence| Key {
            forms: sentence.forms_hash(),
            is_short: sentence.len() <= 3,
            id: sentence.id().unwrap_or_default().into(),
            annotation: None,
        });
        Self {
            identity,
            block,
            shape: Shape::of(sentence),
            key,
            ..Self::default()
        }
    }

    pub fn new(identity: Identity, block: Excerpt, sentence: Result<&Sentence, &Broken>) -> Self {
        let mut entry = Self::skimmed(identity, block, sentence);
        if let (Some(key), Ok(sentence)) = (&mut entry.key, sentence) {
            key.annotation = Some(sentence.annotation_hash());
        }
        entry
    }

    pub fn read(identity: Identity, block: Excerpt, dialect: &Dialect) -> Self {
        let sentence = dialect.read(&block);
        Self::new(identity, block, sentence.as_ref())
    }

    pub fn forms(&self) -> Option<u64> {
        Some(self.key.as_ref()?.forms)
    }

    pub fn annotation(&self) -> Option<u64> {
        self.key.as_ref()?.annotation
    }

    pub fn id(&self) -> &str {
        self.key.as_ref().map_or("", |key| &key.id)
    }

    /// Whether saving either would write the same.
    pub fn saves_like(&self, other: &Self) -> bool {
        self.block == other.block && self.conflict == other.conflict
    }

    /// Whether it is the same sentence, and unchanged.
    pub fn is_still(&self, other: &Self) -> bool {
        self.identity == other.identity && self.saves_like(other)
    }

    pub fn pins_of(&self, number: usize) -> ColumnSet {
        self.pins.get(number - 1).copied().unwrap_or_default()
    }

    /// Whether it only shows the other side of a sentence that was deleted here.
    pub fn is_placeholder(&self) -> bool {
        self.conflict
            .as_ref()
            .is_some_and(|conflict| conflict.is_deleted_here)
    }

    /// The same sentence, for a file with other line ends, separators or columns.
    pub fn respelled(&self, from: &Dialect, to: &Dialect) -> Self {
        if to.is_spelled_like(from) {
            return self.clone();
        }
        let all = |entries: &[Self]| {
            entries
                .iter()
                .map(|entry| entry.respelled(from, to))
                .collect()
        };
        let conflict = self.conflict.as_ref().map(|conflict| {
            Arc::new(Conflict {
                base: all(&conflict.base),
                theirs: all(&conflict.theirs),
                ..**conflict
            })
        });
        let block = to.respell(&self.block, from).into();
        Self {
            pins: self.pins.clone(),
            conflict,
            ..Self::read(self.identity.clone(), block, to)
        }
    }
}

/// The entries that share a conflict with one, or else that one alone.
pub fn conflict_around(entries: &[Entry], index: usize) -> Range<usize> {
    let conflict = &entries[index].conflict;
    let shares = |other: &&Entry| conflict.is_some() && other.conflict == *conflict;
    let before = entries[..index].iter().rev().take_while(shares).count();
    let after = entries[index + 1..].iter().take_while(shares).count();
    index - before..index + 1 + after
}

pub fn text_of(entries: &[Entry]) -> String {
    entries.iter().map(|entry| &*entry.block).collect()
}

pub fn has_same_blocks(first: &[Entry], second: &[Entry]) -> bool {
    first
        .iter()
        .map(|entry| &entry.block)
        .eq(second.iter().map(|entry| &entry.block))
}
