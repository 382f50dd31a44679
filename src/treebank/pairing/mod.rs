//! Which sentence of one version of a file is which of another. Reloading, merging, recovery and
//! comparing all ask here.
//!
//! Real files repeat sentences, and repeat or lack ids. So it goes from strong evidence to weak:
//!
//! 1. `anchors`: sentences with a unique id, or with words that occur only once.
//! 2. `gaps`: between two anchors, the order of the words, which also finds splits and joins.
//! 3. What is still left may have moved, and is paired wherever it stands.
//!
//! Where more than one story fits, the group says that it is not sure, and callers must not guess.

mod anchors;
mod gaps;
mod links;
mod outline;
mod subsequence;
#[cfg(test)]
mod tests;
mod words;

use std::collections::VecDeque;

pub use outline::{Group, Outline, surplus};
use rustc_hash::FxHashMap;
pub use words::pair_words;

use self::outline::Versions;

/// The groups in the order of the old version. A sentence in no group was deleted or added.
pub fn pair(old: &[Outline], new: &[Outline]) -> Vec<Group> {
    let mut versions = Versions {
        old,
        new,
        ids_hold: true,
    };
    versions.ids_hold = anchors::ids_hold(&versions);
    let anchors = anchors::find(&versions);
    let mut found = Found {
        groups: Vec::new(),
        old_is_free: vec![true; old.len()],
        new_is_free: vec![true; new.len()],
    };
    found.add(
        anchors
            .iter()
            .map(|&(from, to)| Group::single(from, to, true))
            .collect(),
    );

    let mut starts = (0, 0);
    for (from, to) in anchors::in_order(&anchors)
        .into_iter()
        .chain([(old.len(), new.len())])
    {
        let (old_gap, new_gap) = found.free(starts.0..from, starts.1..to);
        found.add(gaps::pair(&versions, &old_gap, &new_gap));
        starts = (from + 1, to + 1);
    }

    found.pair_moved_by_letters(&versions);
    found.pair_moved_and_changed(&versions);
    found.pair_moved_by_id(&versions);
    found.groups.sort_by_key(|group| group.old[0]);
    found.groups
}

struct Found {
    groups: Vec<Group>,
    old_is_free: Vec<bool>,
    new_is_free: Vec<bool>,
}

impl Found {
    fn add(&mut self, groups: Vec<Group>) {
        for group in groups {
            group
                .old
                .iter()
                .for_each(|&from| self.old_is_free[from] = false);
            group
                .new
                .iter()
                .for_each(|&to| self.new_is_free[to] = false);
            self.groups.push(group);
        }
    }

    fn free(
        &self,
        old: std::ops::Range<usize>,
        new: std::ops::Range<usize>,
    ) -> (Vec<usize>, Vec<usize>) {
        (
            old.filter(|&from| self.old_is_free[from]).collect(),
            new.filter(|&to| self.new_is_free[to]).collect(),
        )
    }

    fn all_free(&self) -> (Vec<usize>, Vec<usize>) {
        self.free(0..self.old_is_free.len(), 0..self.new_is_free.len())
    }

    /// An id alone may have been given to another sentence, so the words must bear it out.
    fn pair_moved_by_id(&mut self, versions: &Versions) {
        let mut groups = Vec::new();
        for (from, to) in anchors::by_id(versions) {
            if self.old_is_free[from] && self.new_is_free[to] {
                groups.push(Group::single(
                    from,
                    to,
                    versions.old[from].is_mostly(&versions.new[to]),
                ));
            }
        }
        self.add(groups);
    }

    /// These are short or repeated, so each may as well be another sentence with the same words.
    fn pair_moved_by_letters(&mut self, versions: &Versions) {
        let (old, new) = self.all_free();
        let mut waiting: FxHashMap<&str, VecDeque<usize>> = FxHashMap::default();
        for to in new {
            waiting
                .entry(&versions.new[to].letters)
                .or_default()
                .push_back(to);
        }
        let mut groups = Vec::new();
        for from in old {
            if let Some(to) = waiting
                .get_mut(&*versions.old[from].letters)
                .and_then(VecDeque::pop_front)
            {
                groups.push(Group::single(from, to, false));
            }
        }
        self.add(groups);
    }

    /// Sentences that were cut anew and also moved.
    fn pair_moved_and_changed(&mut self, versions: &Versions) {
        let (old, new) = self.all_free();
        let groups = gaps::find_recut(versions, &old, &new);
        self.add(
            groups
                .into_iter()
                .map(|group| Group {
                    is_sure: false,
                    ..group
                })
                .collect(),
        );
    }
}
