//! From a line of a list to its sentence, and back.

use std::cell::OnceCell;
use std::cmp::{Ordering, Reverse};

use rustc_hash::{FxHashMap, FxHashSet};

use super::lists::{NO_ID, id_cell};
use crate::store::entry::Entry;
use crate::store::stamp::{List, Stamp, Surroundings, Whereabouts};

/// The sentences of a file, by their words.
pub struct Directory<'a> {
    entries: &'a [Entry],
    by_forms: FxHashMap<u32, Vec<usize>>,
    id_counts: OnceCell<FxHashMap<&'a str, usize>>,
}

/// How well a sentence fits a stamp. The stronger evidence comes first.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Fit {
    /// Of the sentence before, the one after, and the id.
    near: usize,
    has_checked_annotation: bool,
    far: usize,
}

/// Beyond this many repeats, only those near the old rank are tried, or a file of "Yes ." would take minutes.
const FURTHEST_SHIFT: usize = 200;
const NO_NEIGHBOUR: u16 = 0;

/// A sentence such as "Thank you." is not known by its words, even while the file has only one.
pub fn is_short(entry: &Entry) -> bool {
    entry.key.as_ref().is_some_and(|key| key.is_short)
}

impl<'a> Directory<'a> {
    pub fn new(entries: &'a [Entry]) -> Self {
        let mut by_forms: FxHashMap<u32, Vec<usize>> = FxHashMap::default();
        for (index, entry) in entries.iter().enumerate() {
            if let Some(forms) = entry.forms() {
                by_forms.entry(forms as u32).or_default().push(index);
            }
        }
        Self {
            entries,
            by_forms,
            id_counts: OnceCell::new(),
        }
    }

    pub fn with_forms(&self, forms: u64) -> &[usize] {
        self.by_forms
            .get(&(forms as u32))
            .map_or(&[], Vec::as_slice)
    }

    fn has_unique_id(&self, index: usize) -> bool {
        let ids = self.id_counts.get_or_init(|| {
            let mut counts: FxHashMap<&str, usize> = FxHashMap::default();
            for entry in self.entries {
                *counts.entry(entry.id()).or_default() += 1;
            }
            counts
        });
        ids[self.entries[index].id()] == 1
    }

    fn neighbours(&self, index: usize) -> [u16; 4] {
        [-2, -1, 1, 2].map(|step| {
            let neighbour = index
                .checked_add_signed(step)
                .and_then(|at| self.entries.get(at));
            neighbour
                .and_then(Entry::forms)
                .map_or(NO_NEIGHBOUR, |forms| forms as u16)
        })
    }

    /// The stamp as it names this sentence now.
    pub fn address(&self, stamp: &Stamp, index: usize) -> Stamp {
        let entry = &self.entries[index];
        let Some(forms) = entry.forms() else {
            return stamp.clone();
        };
        let whereabouts = match self.with_forms(forms) {
            // The same words may be added later. A check would do no harm on their very tree, but a flag would.
            [_] if stamp.list == List::Checked => Whereabouts::Unique,
            [_] if !entry.id().is_empty() && !is_short(entry) => Whereabouts::Unique,
            repeats => Whereabouts::Among(Surroundings {
                forms: forms as u32,
                neighbours: self.neighbours(index),
                rank: repeats.partition_point(|&other| other <= index),
                count: repeats.len(),
            }),
        };
        let hash = if stamp.list == List::Flags {
            forms
        } else {
            stamp.hash
        };
        Stamp {
            hash,
            whereabouts,
            id: id_cell(entry),
            ..stamp.clone()
        }
    }

    fn fit(&self, stamp: &Stamp, then: &Surroundings, index: usize) -> Fit {
        let now = self.neighbours(index);
        let is_same = |side: usize| usize::from(now[side] == then.neighbours[side]);
        let entry = &self.entries[index];
        Fit {
            near: is_same(1)
                + is_same(2)
                + usize::from(stamp.id != NO_ID && stamp.id == entry.id()),
            has_checked_annotation: stamp.list == List::Checked
                && entry.annotation() == Some(stamp.hash),
            far: is_same(0) + is_same(3),
        }
    }

    fn among_repeats(&self, stamp: &Stamp, then: &Surroundings) -> Option<usize> {
        let repeats = self.with_forms(then.forms.into());
        let is_near = |&(_, rank): &(&usize, usize)| rank.abs_diff(then.rank) <= FURTHEST_SHIFT;
        let has_same_count = repeats.len() == then.count;
        let mut fits = Vec::new();
        for (&index, rank) in repeats.iter().zip(1..).filter(is_near) {
            fits.push((
                self.fit(stamp, then, index),
                has_same_count && rank == then.rank,
                index,
            ));
        }
        fits.sort_by_key(|&(fit, has_rank, _)| Reverse((fit, has_rank)));
        let &(best, has_rank, index) = fits.first()?;
        let is_clear = has_rank || fits.get(1).is_none_or(|&(second, ..)| second < best);
        // If repeats have come or gone, another may have slid into the place of the one that was meant.
        let had_twin_beside = then.neighbours[1..3].contains(&(then.forms as u16));
        let now = self.neighbours(index);
        let has_an_old_neighbour = (0..now.len())
            .any(|side| now[side] == then.neighbours[side] && now[side] != NO_NEIGHBOUR);
        let entry = &self.entries[index];
        let may_be_a_stranger = stamp.list == List::Flags && is_short(entry);
        let is_enough = match repeats.len().cmp(&then.count) {
            _ if stamp.id != NO_ID && stamp.id == entry.id() => {
                best.near >= 2 || self.has_unique_id(index)
            }
            order if may_be_a_stranger && stamp.id != id_cell(entry) => {
                order.is_eq() && now == then.neighbours
            }
            _ if had_twin_beside && !has_rank => {
                now == then.neighbours && repeats.len() >= then.count
            }
            Ordering::Less => best.near >= 2,
            Ordering::Greater if may_be_a_stranger => best.near >= 2,
            _ if may_be_a_stranger => has_an_old_neighbour || now == then.neighbours,
            _ => best != Fit::default() || repeats.len() == 1,
        };
        (is_clear && is_enough).then_some(index)
    }

    /// For each stamp, the sentence that it names, if that is clear.
    pub fn find(&self, stamps: &[Stamp]) -> Vec<Option<usize>> {
        let mut by_hash: FxHashMap<(List, u64), Vec<usize>> = FxHashMap::default();
        for list in List::BOTH
            .into_iter()
            .filter(|&list| stamps.iter().any(|stamp| stamp.list == list))
        {
            for (index, entry) in self.entries.iter().enumerate() {
                if let Some(hash) = list.hash_of(entry) {
                    by_hash.entry((list, hash)).or_default().push(index);
                }
            }
        }
        let ids: FxHashSet<&str> = self.entries.iter().map(Entry::id).collect();
        let mut taken = FxHashSet::default();
        let mut found = Vec::with_capacity(stamps.len());
        for stamp in stamps {
            let alike = by_hash
                .get(&(stamp.list, stamp.hash))
                .map_or(&[][..], Vec::as_slice);
            found.push(match &stamp.whereabouts {
                Whereabouts::Gone => None,
                Whereabouts::Among(then) => self.among_repeats(stamp, then),
                Whereabouts::Unique => {
                    self.by_id_or_order(stamp, alike, ids.contains(&*stamp.id), &mut taken)
                }
            });
        }
        found
    }

    /// Format 1 has nothing else to tell repeated sentences apart by.
    fn by_id_or_order<'s>(
        &self,
        stamp: &'s Stamp,
        alike: &[usize],
        is_id_in_use: bool,
        taken: &mut FxHashSet<(List, &'s str, usize)>,
    ) -> Option<usize> {
        let has_id = |index: &&usize| id_cell(&self.entries[**index]) == stamp.id;
        let is_free = |index: &&usize| !taken.contains(&(stamp.list, &stamp.who, **index));
        let mut with_id = alike.iter().filter(has_id);
        let index = match with_id.clone().find(is_free).or(with_id.next()) {
            Some(index) => index,
            // The sentences were renumbered, unless the id is still on one that has changed since.
            None if is_id_in_use && alike.len() > 1 => None?,
            None => alike.iter().find(is_free)?,
        };
        taken.insert((stamp.list, &stamp.who, *index));
        Some(*index)
    }
}
