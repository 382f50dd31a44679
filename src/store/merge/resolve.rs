//! What becomes of each unit of a merge.

use std::sync::Arc;

use super::cells;
use super::units::{Unit, units};
use crate::conll::{Dialect, lines};
use crate::store::entry::{Conflict, Entry, has_same_blocks};
use crate::store::identity::fresh_number;
use crate::treebank::Sentence;

#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Ours,
    Theirs,
}

/// What a unit becomes if one side or the other wins wherever they disagree.
pub struct Outcomes {
    ours: Vec<Entry>,
    /// `None` if it makes no difference.
    theirs: Option<Vec<Entry>>,
}

impl Outcomes {
    fn agreed(entries: Vec<Entry>) -> Self {
        Self {
            ours: entries,
            theirs: None,
        }
    }

    pub fn is_agreed(&self) -> bool {
        self.theirs.is_none()
    }

    pub fn of(&self, side: Side) -> &[Entry] {
        match (&self.theirs, side) {
            (Some(theirs), Side::Theirs) => theirs,
            _ => &self.ours,
        }
    }
}

fn read_all(entries: &[Entry], dialect: &Dialect) -> Option<Vec<Sentence>> {
    entries
        .iter()
        .map(|entry| dialect.read_verbatim(&entry.block).ok())
        .collect()
}

fn says_the_same(first: &[Sentence], second: &[Sentence]) -> bool {
    first == second
        && first
            .iter()
            .map(Sentence::stray_lines)
            .eq(second.iter().map(Sentence::stray_lines))
}

/// Espalier cuts provisional text again by itself. That is nobody's work, and yields to any other change.
fn is_only_recut(base: &[Sentence], side: &[Sentence]) -> bool {
    let text = |sentences: &[Sentence]| {
        sentences
            .iter()
            .map(Sentence::spelled)
            .collect::<String>()
            .replace(' ', "")
    };
    !side.is_empty()
        && base
            .iter()
            .chain(side)
            .all(|sentence| sentence.provisional().is_some())
        && text(base) == text(side)
        && base
            .iter()
            .flat_map(Sentence::comments_of_others)
            .eq(side.iter().flat_map(Sentence::comments_of_others))
}

/// Their sentences, which are known by the identities of ours as well, and have our pins.
fn united(ours: &[Entry], theirs: &[Entry]) -> Vec<Entry> {
    let unite = |(own, their): (&Entry, &Entry)| Entry {
        identity: their.identity.also_from(&own.identity, true),
        pins: own.pins.clone(),
        ..their.clone()
    };
    ours.iter().zip(theirs).map(unite).collect()
}

impl Unit<'_> {
    fn is_in_doubt(&self) -> bool {
        let in_base = |number: u64| {
            self.base
                .iter()
                .any(|entry| entry.identity.number == number)
        };
        let mut ancestors = self
            .ours
            .iter()
            .chain(self.theirs)
            .flat_map(|entry| entry.identity.ancestors());
        let is_stranger = |entry: &Entry| {
            !self
                .base
                .iter()
                .any(|old| old.identity.is_related_to(&entry.identity))
        };
        ancestors.any(|ancestor| !ancestor.is_sure && in_base(ancestor.number))
            || self.ours.iter().chain(self.theirs).any(is_stranger)
    }

    fn by_cells(&self, dialect: &Dialect) -> Option<Outcomes> {
        let [base, ours, theirs] =
            [self.base, self.ours, self.theirs].map(|entries| read_all(entries, dialect));
        let (base, ours, theirs) = (base?, ours?, theirs?);
        if says_the_same(&ours, &theirs) {
            return Some(Outcomes::agreed(united(self.ours, self.theirs)));
        }
        for (side, other) in [(&ours, self.theirs), (&theirs, self.ours)] {
            if says_the_same(&base, side) {
                return Some(Outcomes::agreed(other.to_vec()));
            }
        }
        for (side, other) in [(&ours, self.theirs), (&theirs, self.ours)] {
            if is_only_recut(&base, side) {
                return Some(Outcomes::agreed(other.to_vec()));
            }
        }
        if base.is_empty() || ours.is_empty() || theirs.is_empty() || self.is_in_doubt() {
            return None;
        }
        let merged = cells::merge(&base, &ours, &theirs)?;
        let frames = match (merged.has_our_rows, merged.has_their_rows) {
            (true, true) => united(self.ours, self.theirs),
            (true, false) => self.ours.to_vec(),
            (false, _) => self.theirs.to_vec(),
        };
        let write = |sentences: &[Sentence]| -> Option<Vec<Entry>> {
            let mut entries = Vec::new();
            for (sentence, frame) in sentences.iter().zip(&frames) {
                let block = dialect.write_exactly(sentence).ok()?.into();
                entries.push(Entry {
                    pins: frame.pins.clone(),
                    ..Entry::new(frame.identity.clone(), block, Ok(sentence))
                });
            }
            Some(entries)
        };
        let is_agreed = merged.if_ours_wins == merged.if_theirs_wins;
        let theirs = if is_agreed {
            None
        } else {
            Some(write(&merged.if_theirs_wins)?)
        };
        Some(Outcomes {
            ours: write(&merged.if_ours_wins)?,
            theirs,
        })
    }

    pub fn outcomes(&self, dialect: &Dialect) -> Outcomes {
        if has_same_blocks(self.ours, self.theirs) {
            Outcomes::agreed(united(self.ours, self.theirs))
        } else if has_same_blocks(self.base, self.ours) {
            Outcomes::agreed(self.theirs.to_vec())
        } else if has_same_blocks(self.base, self.theirs) {
            Outcomes::agreed(self.ours.to_vec())
        } else {
            let whole = || Outcomes {
                ours: self.ours.to_vec(),
                theirs: Some(self.theirs.to_vec()),
            };
            self.by_cells(dialect).unwrap_or_else(whole)
        }
    }

    /// The merged entries, or our side with the conflict.
    pub fn resolve(&self, dialect: &Dialect) -> Vec<Entry> {
        let outcomes = self.outcomes(dialect);
        if outcomes.is_agreed() {
            return outcomes.ours;
        }
        let conflict = Arc::new(Conflict {
            number: fresh_number(),
            base: self.base.to_vec(),
            theirs: self.theirs.to_vec(),
            is_deleted_here: self.ours.is_empty(),
        });
        let shown = if self.ours.is_empty() {
            self.theirs
        } else {
            self.ours
        };
        shown
            .iter()
            .map(|entry| Entry {
                conflict: Some(conflict.clone()),
                ..entry.clone()
            })
            .collect()
    }

    /// Our side of an open conflict still starts from the base of that time.
    fn resolve_again(&self, dialect: &Dialect) -> Vec<Entry> {
        let is_unchanged = |(old, new): (&Entry, &Entry)| old.is_still(new);
        if self.base.len() == self.theirs.len()
            && self.base.iter().zip(self.theirs).all(is_unchanged)
        {
            return self.ours.to_vec();
        }
        let mut base = self.base.to_vec();
        for run in self
            .ours
            .chunk_by(|first, second| first.conflict == second.conflict)
        {
            let Some(conflict) = &run[0].conflict else {
                continue;
            };
            let is_replaced = |entry: &Entry| {
                let mut own = conflict.base.iter().chain(&conflict.theirs);
                own.any(|other| entry.identity.may_come_from(other.identity.number))
            };
            let at = base.iter().position(is_replaced).unwrap_or(0);
            base.retain(|entry| !is_replaced(entry));
            base.splice(at..at, conflict.base.iter().cloned());
        }
        Unit {
            base: &base,
            ours: &our_side(self.ours),
            theirs: self.theirs,
        }
        .resolve(dialect)
    }
}

/// The entries as they would be without their conflicts.
pub fn our_side(entries: &[Entry]) -> Vec<Entry> {
    let own = entries.iter().filter(|entry| !entry.is_placeholder());
    own.map(|entry| Entry {
        conflict: None,
        ..entry.clone()
    })
    .collect()
}

/// The two ways to settle the conflict that a run of entries carries.
pub fn sides(run: &[Entry], conflict: &Conflict, dialect: &Dialect) -> Outcomes {
    Unit {
        base: &conflict.base,
        ours: &our_side(run),
        theirs: &conflict.theirs,
    }
    .outcomes(dialect)
}

/// A sentence that ended the file may lack the blank line that it needs once another follows.
pub fn with_blank_line(entry: &mut Entry, dialect: &Dialect) {
    if lines(&entry.block)
        .last()
        .is_some_and(|line| !line.body.trim().is_empty())
    {
        let count = if entry.block.ends_with(['\n', '\r']) {
            1
        } else {
            2
        };
        entry.block = (entry.block.to_string() + &dialect.line_end.repeat(count)).into();
    }
}

/// All three are in one dialect, and a sentence has the same identity in each.
pub fn merge(base: &[Entry], ours: &[Entry], theirs: &[Entry], dialect: &Dialect) -> Vec<Entry> {
    let mut merged = Vec::with_capacity(theirs.len());
    for unit in units(Unit { base, ours, theirs }, dialect) {
        let is_open = unit.ours.iter().any(|entry| entry.conflict.is_some());
        merged.extend(if is_open {
            unit.resolve_again(dialect)
        } else {
            unit.resolve(dialect)
        });
    }
    let ended_a_side = |entry: &Entry| {
        [ours, theirs].iter().any(|side| {
            side.last()
                .is_some_and(|last| last.identity == entry.identity)
        })
    };
    for entry in merged
        .iter_mut()
        .rev()
        .skip(1)
        .filter(|entry| ended_a_side(entry))
    {
        with_blank_line(entry, dialect);
    }
    merged
}
