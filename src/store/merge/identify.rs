//! Gives the sentences of a new version of a file the identities that they had in the old one.

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::conll::{Dialect, without_markers};
use crate::store::entry::Entry;
use crate::store::identity::Identity;
use crate::treebank::Text;
use crate::treebank::pairing::{Outline, pair};

pub fn outlines(entries: &[Entry], dialect: &Dialect) -> Vec<Outline> {
    entries
        .par_iter()
        .map(|entry| dialect.outline(&entry.block))
        .collect()
}

/// The upper and the lower side of git's markers. With none, both are the sentence.
pub fn sides_of(entry: &Entry, dialect: &Dialect) -> [Outline; 2] {
    [false, true].map(|is_lower| dialect.outline(&without_markers(&entry.block, is_lower)))
}

fn is_in_place(old: &Entry, new: &Entry) -> bool {
    old.block == new.block
        || (old.key.is_some() && old.forms() == new.forms() && old.id() == new.id())
}

/// A sentence that is not found among the old ones keeps the identity that it has.
pub fn identify(old: &[Entry], new: &mut [Entry], dialect: &Dialect) {
    if old.len() == new.len()
        && old
            .iter()
            .zip(&*new)
            .all(|(old, new)| is_in_place(old, new))
    {
        for (old, new) in old.iter().zip(new) {
            new.identity = old.identity.clone();
        }
        return;
    }
    for group in pair(&outlines(old, dialect), &outlines(new, dialect)) {
        if let ([from], [to], true) = (&group.old[..], &group.new[..], group.is_sure) {
            new[*to].identity = old[*from].identity.clone();
            continue;
        }
        for to in group.new {
            new[to].identity = Identity::child_of(
                group.old.iter().map(|&from| &old[from].identity),
                group.is_sure,
            );
        }
    }
}

/// Comparing more pairs of sentences than this would keep the user waiting.
const MOST_COMPARISONS: usize = 1_000_000;

/// The sentences that have left a file. They may come back, as after `git stash pop`.
#[derive(Default)]
pub struct Departed {
    by_key: FxHashMap<(u64, Text), Vec<Identity>>,
    /// Undo can bring these back, so it must know if some of their words are back already.
    deleted_here: Vec<(Identity, Outline)>,
}

fn numbers_in_lines(entries: &[Entry]) -> FxHashSet<u64> {
    entries
        .iter()
        .flat_map(|entry| entry.identity.line())
        .map(|ancestor| ancestor.number)
        .collect()
}

fn numbers_surely_in(entries: &[Entry]) -> FxHashSet<u64> {
    let lines = entries.iter().flat_map(|entry| entry.identity.line());
    lines
        .filter(|ancestor| ancestor.is_sure)
        .map(|ancestor| ancestor.number)
        .collect()
}

/// Those of `old` that have no relative in `new`.
fn without_relatives<'a>(old: &'a [Entry], new: &[Entry]) -> Vec<&'a Entry> {
    if old
        .iter()
        .map(|entry| &entry.identity)
        .eq(new.iter().map(|entry| &entry.identity))
    {
        return Vec::new();
    }
    let left = numbers_in_lines(new);
    let own: FxHashSet<u64> = new.iter().map(|entry| entry.identity.number).collect();
    let is_undone = |entry: &Entry| {
        entry
            .identity
            .ancestors()
            .iter()
            .any(|ancestor| own.contains(&ancestor.number))
    };
    old.iter()
        .filter(|entry| !left.contains(&entry.identity.number) && !is_undone(entry))
        .collect()
}

impl Departed {
    /// Notes those of `old` of which nothing is left in `new`.
    pub fn note(&mut self, old: &[Entry], new: &[Entry]) {
        for entry in without_relatives(old, new) {
            let Some(key) = &entry.key else { continue };
            let identities = self.by_key.entry((key.forms, key.id.clone())).or_default();
            if !identities.contains(&entry.identity) {
                identities.push(entry.identity.clone());
            }
        }
    }

    /// The same, where `new` is what was saved here.
    pub fn note_deleted(&mut self, old: &[Entry], new: &[Entry], dialect: &Dialect) {
        self.note(old, new);
        let deleted = without_relatives(old, new).into_iter();
        self.deleted_here
            .extend(deleted.map(|entry| (entry.identity.clone(), dialect.outline(&entry.block))));
    }

    /// Marks those of `new` that may hold words of a sentence which the saved file lacks, as when git has
    /// put it between markers, or somebody has joined it to another.
    pub fn suspect(&self, saved: &[Entry], ours: &[Entry], new: &mut [Entry], dialect: &Dialect) {
        let in_saved = numbers_surely_in(saved);
        let saved_themselves: FxHashSet<u64> =
            saved.iter().map(|entry| entry.identity.number).collect();
        let has_unsaved_words = |entry: &&Entry| {
            let ancestors = || {
                entry
                    .identity
                    .ancestors()
                    .iter()
                    .map(|ancestor| ancestor.number)
            };
            // The other half of a split may be saved without this one.
            let comes_from_saved = ancestors().any(|number| saved_themselves.contains(&number))
                && ancestors().all(|number| in_saved.contains(&number));
            !in_saved.contains(&entry.identity.number) && !comes_from_saved
        };
        let unsaved = ours
            .iter()
            .filter(has_unsaved_words)
            .map(|entry| (entry.identity.clone(), dialect.outline(&entry.block)));
        let mut sought: Vec<(Identity, Outline)> =
            unsaved.chain(self.deleted_here.iter().cloned()).collect();
        // Pairing reads only the upper side of git's markers.
        if new.iter().any(|entry| entry.key.is_none()) {
            sought.extend(
                without_relatives(saved, new)
                    .into_iter()
                    .map(|entry| (entry.identity.clone(), dialect.outline(&entry.block))),
            );
        }
        if sought.is_empty() {
            return;
        }
        let present = numbers_surely_in(new);
        sought.retain(|(identity, _)| !present.contains(&identity.number));
        let known: FxHashSet<(u64, Option<u64>)> = saved
            .iter()
            .map(|entry| (entry.identity.number, entry.forms()))
            .collect();
        let changed = new.iter_mut().filter(|entry| {
            entry.key.is_none() || !known.contains(&(entry.identity.number, entry.forms()))
        });
        for entry in changed.take(MOST_COMPARISONS / sought.len().max(1)) {
            let sides = sides_of(entry, dialect);
            let mut echoed = sought
                .iter()
                .filter(|(_, outline)| sides.iter().any(|side| side.overlaps(outline)))
                .peekable();
            if echoed.peek().is_some() {
                let child = Identity::child_of([&entry.identity], true);
                entry.identity = echoed.fold(child, |child, (identity, _)| {
                    child.also_from(identity, false)
                });
            }
        }
    }

    /// Gives back their identities to those of `new` that are not in `old` and were there once.
    pub fn recognise(&self, old: &[Entry], new: &mut [Entry], dialect: &Dialect) {
        if self.by_key.is_empty() {
            return;
        }
        let present = numbers_in_lines(new);
        let known: FxHashSet<u64> = old.iter().map(|entry| entry.identity.number).collect();
        let mut arrivals: FxHashMap<(u64, Text), Vec<&mut Entry>> = FxHashMap::default();
        for entry in new {
            let is_new = !entry
                .identity
                .line()
                .any(|ancestor| known.contains(&ancestor.number));
            if let Some(key) = entry.key.as_ref().filter(|_| is_new) {
                arrivals
                    .entry((key.forms, key.id.clone()))
                    .or_default()
                    .push(entry);
            }
        }
        for (key, mut entries) in arrivals {
            let identities = self.by_key.get(&key).into_iter().flatten();
            let identities: Vec<&Identity> = identities
                .filter(|identity| !present.contains(&identity.number))
                .collect();
            match (&mut entries[..], &identities[..]) {
                ([entry], [identity])
                    if !entry.id().is_empty() || dialect.outline(&entry.block).is_distinctive() =>
                {
                    entry.identity = (*identity).clone();
                }
                (entries, _) => entries.iter_mut().for_each(|entry| {
                    entry.identity = Identity::child_of(identities.iter().copied(), false)
                }),
            }
        }
    }
}
