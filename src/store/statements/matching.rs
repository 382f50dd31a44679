//! Which line of one version of a list is which of another.

use std::collections::VecDeque;
use std::hash::Hash;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::store::stamp::Stamp;

pub struct Matching {
    /// For each new line, the old one that it is.
    pub origins: Vec<Option<usize>>,
    is_taken: Vec<bool>,
}

impl Matching {
    pub fn new(old: usize, new: usize) -> Self {
        Self {
            origins: vec![None; new],
            is_taken: vec![false; old],
        }
    }

    /// Matches, in order, the free lines that have equal keys.
    pub fn by<Key: Hash + Eq>(
        &mut self,
        old_key: impl Fn(usize) -> Option<Key>,
        new_key: impl Fn(usize) -> Option<Key>,
    ) {
        let mut waiting: FxHashMap<Key, VecDeque<usize>> = FxHashMap::default();
        for old in (0..self.is_taken.len()).filter(|&old| !self.is_taken[old]) {
            if let Some(key) = old_key(old) {
                waiting.entry(key).or_default().push_back(old);
            }
        }
        for (new, origin) in self
            .origins
            .iter_mut()
            .enumerate()
            .filter(|(_, origin)| origin.is_none())
        {
            *origin = new_key(new).and_then(|key| waiting.get_mut(&key)?.pop_front());
            if let Some(old) = *origin {
                self.is_taken[old] = true;
            }
        }
    }
}

fn origins(old: &[Stamp], new: &[Stamp]) -> Vec<Option<usize>> {
    let mut matching = Matching::new(old.len(), new.len());
    matching.by(|at| Some(&old[at]), |at| Some(&new[at]));
    matching.by(
        |at| Some(old[at].signature()),
        |at| Some(new[at].signature()),
    );
    matching.origins
}

/// A line stays unless a side removed it, and has the address that a side gave it since.
pub fn merge_lists<'a>(base: &[Stamp], ours: &'a [Stamp], theirs: &'a [Stamp]) -> Vec<&'a Stamp> {
    let mut their_version = vec![None; base.len()];
    let mut added_there = Vec::new();
    for (stamp, origin) in theirs.iter().zip(origins(base, theirs)) {
        match origin {
            Some(origin) => their_version[origin] = Some(stamp),
            None => added_there.push(stamp),
        }
    }
    let mut merged = Vec::new();
    for (stamp, origin) in ours.iter().zip(origins(base, ours)) {
        match origin.map(|origin| (&base[origin], their_version[origin])) {
            Some((_, None)) => {}
            Some((old, Some(their_stamp))) if old == stamp => merged.push(their_stamp),
            _ => merged.push(stamp),
        }
    }
    let known: FxHashSet<&Stamp> = ours.iter().collect();
    merged.extend(
        added_there
            .into_iter()
            .filter(|stamp| !known.contains(stamp)),
    );
    merged
}
