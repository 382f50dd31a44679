//! Finds which sentence of one version of a file became which of another.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use rustc_hash::FxHashMap;
use similar::{Algorithm, DiffOp, DiffTag, capture_diff_slices_deadline};
use xxhash_rust::xxh3::xxh3_64;

use crate::conll::Dialect;
use crate::store::entry::Entry;
use crate::treebank::Sentence;

pub fn block_hash(entry: &Entry) -> u64 {
    xxh3_64(entry.block.as_bytes())
}

/// Past its deadline the difference is still correct, only no longer the smallest.
pub fn diff(algorithm: Algorithm, old: &[u64], new: &[u64]) -> Vec<DiffOp> {
    capture_diff_slices_deadline(
        algorithm,
        old,
        new,
        Some(Instant::now() + Duration::from_secs(2)),
    )
}

fn shares_half(old: &Sentence, new: &Sentence) -> bool {
    let shared = old
        .words
        .iter()
        .filter(|word| new.words.iter().any(|other| other.form == word.form))
        .count();
    2 * shared >= old.len().min(new.len())
}

/// For each old entry, its place among the new ones.
pub fn align(old: &[Entry], new: &[Entry], dialect: &Dialect) -> Vec<Option<usize>> {
    let hashes = [old, new].map(|entries| entries.iter().map(block_hash).collect::<Vec<_>>());
    let (mut places, mut is_taken) = (vec![None; old.len()], vec![false; new.len()]);
    // Where nothing moved, pairing by place can't mistake one of several identical sentences for another.
    let is_in_place = |index: usize| {
        hashes[0][index] == hashes[1][index] || {
            let read = |entry: &Entry| {
                dialect
                    .read(&entry.block)
                    .ok()
                    .map(|sentence| (sentence.forms_hash(), sentence.id().map(str::to_owned)))
            };
            read(&old[index]).is_some_and(|key| Some(key) == read(&new[index]))
        }
    };
    if old.len() == new.len() && (0..old.len()).all(is_in_place) {
        return (0..old.len()).map(Some).collect();
    }
    let (same, changed): (Vec<_>, Vec<_>) = diff(Algorithm::Patience, &hashes[0], &hashes[1])
        .into_iter()
        .partition(|op| op.tag() == DiffTag::Equal);
    for (from, to) in same
        .iter()
        .flat_map(|op| op.old_range().zip(op.new_range()))
    {
        (places[from], is_taken[to]) = (Some(to), true);
    }
    let keys = |entry: &Entry| {
        let sentence = dialect.read(&entry.block).ok();
        let (id, forms) = (
            sentence
                .as_ref()
                .and_then(Sentence::id)
                .map(|id| xxh3_64(id.as_bytes())),
            sentence.as_ref().map(Sentence::forms_hash),
        );
        // Words come before the id alone, since scripts renumber.
        [
            Some(block_hash(entry)),
            id.zip(forms).map(|both| both.0 ^ both.1),
            forms,
            id,
        ]
    };
    let old_keys: Vec<_> = changed
        .iter()
        .flat_map(DiffOp::old_range)
        .map(|from| (from, keys(&old[from])))
        .collect();
    let new_keys: Vec<_> = changed
        .iter()
        .flat_map(DiffOp::new_range)
        .map(|to| (to, keys(&new[to])))
        .collect();
    for kind in 0..4 {
        let mut free: FxHashMap<u64, VecDeque<usize>> = FxHashMap::default();
        for (to, key) in new_keys
            .iter()
            .filter(|new| !is_taken[new.0])
            .filter_map(|(to, keys)| Some((*to, keys[kind]?)))
        {
            free.entry(key).or_default().push_back(to);
        }
        for (from, keys) in &old_keys {
            if places[*from].is_none() {
                places[*from] = keys[kind]
                    .and_then(|key| free.get_mut(&key)?.pop_front())
                    .inspect(|&to| is_taken[to] = true);
            }
        }
    }
    // What is left pairs up by place, if it is alike or can't be read.
    for op in changed {
        let unplaced: Vec<usize> = op
            .old_range()
            .filter(|&from| places[from].is_none())
            .collect();
        for (from, to) in unplaced
            .into_iter()
            .zip(op.new_range().filter(|&to| !is_taken[to]))
        {
            let both = dialect
                .read(&old[from].block)
                .ok()
                .zip(dialect.read(&new[to].block).ok());
            places[from] =
                Some(to).filter(|_| both.is_none_or(|(old, new)| shares_half(&old, &new)));
        }
    }
    places
}
