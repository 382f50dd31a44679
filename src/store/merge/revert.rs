//! Takes back a change, and nothing that has come from outside since. That is a merge too: the base is what
//! the change left, one side is what is there now, and the other is what the change found.

use std::borrow::Cow;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::identify::{outlines, sides_of};
use super::resolve::{Side, our_side, with_blank_line};
use super::units::{Unit, units};
use crate::conll::Dialect;
use crate::store::entry::{Entry, conflict_around};
use crate::store::splice::Splice;

pub struct Reversal {
    pub splices: Vec<Splice>,
    /// How many sentences stay as they are, in whole or in part, because of outside changes.
    pub overtaken: usize,
}

struct Reverter<'a> {
    entries: Cow<'a, [Entry]>,
    dialect: &'a Dialect,
    /// Where the words of each sentence are now. It is made when first needed.
    heirs: Option<FxHashMap<u64, Range<usize>>>,
    overtaken: usize,
}

impl Reverter<'_> {
    fn heirs_of(&mut self, number: u64) -> Option<Range<usize>> {
        let heirs = self.heirs.get_or_insert_with(|| {
            let mut heirs: FxHashMap<u64, Range<usize>> = FxHashMap::default();
            for (index, entry) in self.entries.iter().enumerate() {
                let disputed = entry
                    .conflict
                    .iter()
                    .flat_map(|conflict| conflict.base.iter().chain(&conflict.theirs));
                for ancestor in disputed
                    .chain([entry])
                    .flat_map(|entry| entry.identity.line())
                {
                    heirs.entry(ancestor.number).or_insert(index..index).end = index + 1;
                }
            }
            heirs
        });
        let run = heirs.get(&number)?.clone();
        Some(
            conflict_around(&self.entries, run.start).start
                ..conflict_around(&self.entries, run.end - 1).end,
        )
    }

    fn heirs_of_all(&mut self, splice: &Splice) -> Option<Range<usize>> {
        let mut numbers: Vec<u64> = splice
            .identities()
            .map(|identity| identity.number)
            .collect();
        // What was split or joined here and then deleted can be back in its old shape.
        if splice.after.is_empty() {
            let disputed = self
                .entries
                .iter()
                .flat_map(|entry| &entry.conflict)
                .flat_map(|conflict| &conflict.base);
            let present = self
                .entries
                .iter()
                .chain(disputed)
                .map(|entry| entry.identity.number);
            numbers.extend(present.filter(|&number| {
                splice
                    .identities()
                    .any(|identity| identity.may_come_from(number))
            }));
        }
        let runs = numbers
            .into_iter()
            .filter_map(|number| self.heirs_of(number));
        runs.reduce(|first, second| first.start.min(second.start)..first.end.max(second.end))
    }

    /// Where deleted sentences belong, by the nearest of their neighbours that is still there.
    fn gap_of(&mut self, splice: &Splice) -> usize {
        for distance in 0..splice.preceding.len().max(splice.following.len()) {
            if let Some(run) = splice
                .preceding
                .get(distance)
                .and_then(|&number| self.heirs_of(number))
            {
                return run.end;
            }
            if let Some(run) = splice
                .following
                .get(distance)
                .and_then(|&number| self.heirs_of(number))
            {
                return run.start;
            }
        }
        match splice.at.min(self.entries.len()) {
            0 => 0,
            at => conflict_around(&self.entries, at - 1).end,
        }
    }

    /// What is there now, less the change. Where the two disagree, what is there stays.
    fn merged(&mut self, splice: &Splice, now: &[Entry]) -> Vec<Entry> {
        let (left, found) = (our_side(&splice.after), our_side(&splice.before));
        let mut merged = Vec::new();
        for unit in units(
            Unit {
                base: &left,
                ours: now,
                theirs: &found,
            },
            self.dialect,
        ) {
            let outcomes = unit.outcomes(self.dialect);
            self.overtaken += usize::from(!outcomes.is_agreed());
            merged.extend_from_slice(outcomes.of(Side::Ours));
        }
        merged
    }

    /// Puts deleted sentences back among our side of a conflict.
    fn reinserted(splice: &Splice, mut now: Vec<Entry>) -> Vec<Entry> {
        let precedes = |entry: &Entry| {
            splice
                .preceding
                .iter()
                .any(|&number| entry.identity.may_come_from(number))
        };
        let at = now.iter().rposition(precedes).map_or(0, |last| last + 1);
        now.splice(at..at, splice.before.iter().cloned());
        now
    }

    /// Whether git offers these deleted sentences as a side of a conflict, which is then the way to get them back.
    fn is_between_markers(&self, deleted: &[Entry]) -> bool {
        let unreadable = self.entries.iter().filter(|entry| entry.key.is_none());
        let mut sides = unreadable.flat_map(|entry| sides_of(entry, self.dialect));
        let deleted = outlines(deleted, self.dialect);
        sides.any(|side| deleted.iter().any(|outline| outline.overlaps(&side)))
    }

    /// The run to replace, and with what.
    fn undo(&mut self, splice: &Splice) -> Option<(Range<usize>, Vec<Entry>)> {
        let run = splice.at..splice.at + splice.after.len();
        let is_untouched = |now: &[Entry]| {
            now.iter()
                .zip(&splice.after)
                .all(|(now, then)| now.is_still(then))
        };
        if !run.is_empty() && self.entries.get(run.clone()).is_some_and(is_untouched) {
            return Some((run, splice.before.clone()));
        }
        if splice.after.is_empty() && self.is_between_markers(&splice.before) {
            return None;
        }
        let Some(run) = self.heirs_of_all(splice) else {
            let gap = splice.after.is_empty().then(|| self.gap_of(splice))?;
            let mut restored = splice.before.clone();
            if let Some(last) = restored.last_mut().filter(|_| gap < self.entries.len()) {
                with_blank_line(last, self.dialect);
            }
            return Some((gap..gap, restored));
        };
        let current = self.entries[run.clone()].to_vec();
        if current.len() == splice.after.len() && is_untouched(&current) {
            return Some((run, splice.before.clone()));
        }
        // A settled conflict can only be opened again as it was.
        let conflict_of =
            |entries: &[Entry]| entries.first().and_then(|entry| entry.conflict.clone());
        let is_one_conflict = current
            .iter()
            .all(|entry| entry.conflict == current[0].conflict);
        if conflict_of(&splice.before) != conflict_of(&splice.after) || !is_one_conflict {
            return None;
        }
        let now = our_side(&current);
        let is_back = |entry: &Entry| {
            splice.identities().any(|identity| {
                entry.identity.may_come_from(identity.number)
                    || identity.may_come_from(entry.identity.number)
            })
        };
        let reverted = match splice.after.is_empty() {
            true if now.iter().any(is_back) => return None,
            true => Self::reinserted(splice, now),
            false => self.merged(splice, &now),
        };
        Some(match conflict_of(&current) {
            Some(conflict) => (
                run,
                Unit {
                    base: &conflict.base,
                    ours: &reverted,
                    theirs: &conflict.theirs,
                }
                .resolve(self.dialect),
            ),
            None => (run, reverted),
        })
    }
}

/// The splices that take back these, in the order in which to apply them.
pub fn revert(splices: &[Splice], entries: &[Entry], dialect: &Dialect) -> Reversal {
    let mut reverter = Reverter {
        entries: entries.into(),
        dialect,
        heirs: None,
        overtaken: 0,
    };
    let mut reversed = Vec::new();
    for (remaining, splice) in splices.iter().enumerate().rev() {
        let undone = reverter.undo(splice);
        reverter.overtaken += usize::from(undone.is_none() && splice.changes_sentences());
        let (run, restored) = undone.unwrap_or_default();
        let back = Splice {
            said: splice.unsaid.clone(),
            unsaid: splice.said.clone(),
            ..Splice::new(&reverter.entries, run, restored)
        };
        if remaining > 0 {
            back.apply(reverter.entries.to_mut());
            let keeps_places = back
                .before
                .iter()
                .map(|entry| &entry.identity)
                .eq(back.after.iter().map(|entry| &entry.identity));
            reverter.heirs.take_if(|_| !keeps_places);
        }
        reversed.push(back);
    }
    Reversal {
        splices: reversed,
        overtaken: reverter.overtaken,
    }
}
