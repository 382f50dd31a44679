//! The sentences that can be told apart wherever they stand.

use std::hash::Hash;

use rustc_hash::{FxHashMap, FxHashSet};

use super::outline::{Outline, Versions};

/// A place in the old version, and one in the new.
pub type Anchor = (usize, usize);

/// The sentences whose key occurs exactly once in each version, in the old order.
fn unique_pairs<'a, Key: Hash + Eq>(
    versions: &Versions<'a>,
    key: impl Fn(&'a Outline) -> Option<Key>,
) -> Vec<Anchor> {
    let places = |outlines: &'a [Outline]| {
        let mut places: FxHashMap<Key, Option<usize>> = FxHashMap::default();
        for (index, outline) in outlines.iter().enumerate() {
            if let Some(key) = key(outline) {
                places
                    .entry(key)
                    .and_modify(|place| *place = None)
                    .or_insert(Some(index));
            }
        }
        places
    };
    let new = places(versions.new);
    let mut pairs: Vec<Anchor> = places(versions.old)
        .iter()
        .filter_map(|(key, from)| from.zip(*new.get(key)?))
        .collect();
    pairs.sort_unstable();
    pairs
}

pub fn by_id(versions: &Versions) -> Vec<Anchor> {
    unique_pairs(versions, |outline| outline.id.filter(|_| versions.ids_hold))
}

fn by_letters(versions: &Versions) -> Vec<Anchor> {
    unique_pairs(versions, |outline| Some(&outline.letters))
}

/// If so, an id that happens to be unique may still have been another sentence's.
fn repeats_many_ids(outlines: &[Outline]) -> bool {
    let ids: Vec<u64> = outlines.iter().filter_map(|outline| outline.id).collect();
    let repeats = ids.len() - ids.iter().collect::<FxHashSet<_>>().len();
    10 * repeats > ids.len()
}

/// Scripts renumber. That shows when most sentences have new ids, or one's id has passed to another.
pub fn ids_hold(versions: &Versions) -> bool {
    if repeats_many_ids(versions.old) || repeats_many_ids(versions.new) {
        return false;
    }
    let same_words = by_letters(versions);
    let renamed: Vec<&Anchor> = same_words
        .iter()
        .filter(|&&(from, to)| versions.ids_agree(from, to) == Some(false))
        .collect();
    if renamed.is_empty() {
        return true;
    }
    let (old_in_use, new_in_use): (FxHashSet<usize>, FxHashSet<usize>) =
        by_id(versions).into_iter().unzip();
    let has_passed_on = renamed
        .iter()
        .any(|(from, to)| old_in_use.contains(from) || new_in_use.contains(to));
    !has_passed_on && 2 * renamed.len() <= same_words.len()
}

/// Whether a sentence's letters also stand in the unpaired ones beside it, which were perhaps cut from it.
fn echoes(outlines: &[Outline], is_paired: &[bool], index: usize) -> bool {
    let start = is_paired[..index]
        .iter()
        .rposition(|&paired| paired)
        .map_or(0, |paired| paired + 1);
    let after = is_paired[index + 1..]
        .iter()
        .take_while(|&&paired| !paired)
        .count();
    [&outlines[start..index], &outlines[index + 1..][..after]]
        .iter()
        .any(|run| {
            let text: String = run.iter().map(|outline| outline.letters.as_str()).collect();
            text.contains(&outlines[index].letters)
        })
}

/// In the old order.
pub fn find(versions: &Versions) -> Vec<Anchor> {
    let Versions { old, new, .. } = *versions;
    // With other letters, it may be a part of a sentence that kept the id.
    let is_whole = |&(from, to): &Anchor| old[from].letters == new[to].letters;
    let mut anchors: Vec<Anchor> = by_id(versions).into_iter().filter(is_whole).collect();
    let mut old_is_paired = vec![false; old.len()];
    let mut new_is_paired = vec![false; new.len()];
    for &(from, to) in &anchors {
        (old_is_paired[from], new_is_paired[to]) = (true, true);
    }
    let mut by_words = Vec::new();
    for (from, to) in by_letters(versions) {
        let is_free = !old_is_paired[from] && !new_is_paired[to];
        if is_free && old[from].is_distinctive() && versions.ids_agree(from, to) != Some(false) {
            (old_is_paired[from], new_is_paired[to]) = (true, true);
            by_words.push((from, to));
        }
    }
    by_words.retain(|&(from, to)| {
        !echoes(old, &old_is_paired, from) && !echoes(new, &new_is_paired, to)
    });
    anchors.extend(by_words);
    anchors.sort_unstable();
    anchors
}

/// The most anchors that are in the same order in both versions. The others have moved.
pub fn in_order(anchors: &[Anchor]) -> Vec<Anchor> {
    // For each length, the anchor that ends such a run earliest in the new version.
    let mut ends: Vec<usize> = Vec::new();
    let mut predecessors = Vec::with_capacity(anchors.len());
    for (index, &(_, to)) in anchors.iter().enumerate() {
        let length = ends.partition_point(|&end| anchors[end].1 < to);
        predecessors.push(length.checked_sub(1).map(|shorter| ends[shorter]));
        match ends.get_mut(length) {
            Some(end) => *end = index,
            None => ends.push(index),
        }
    }
    let backwards = std::iter::successors(ends.last().copied(), |&index| predecessors[index]);
    let mut run: Vec<Anchor> = backwards.map(|index| anchors[index]).collect();
    run.reverse();
    run
}
