//! Pairs the sentences between two anchors, by the order of their words.

use rustc_hash::FxHashMap;

use super::links::{by_words, flatten};
use super::outline::{Group, Outline, Versions, letters};

/// In a long gap, this many equal sentences at either end still take part, in case they are not the same.
const MARGIN: usize = 30;
/// The most sentences on one side of a stretch that was cut anew and moved.
const LONGEST_RECUT: usize = 40;
/// A longer gap is not searched for such stretches, since that takes quadratic time.
const LONGEST_SEARCHED: usize = 500;

pub fn pair(versions: &Versions, old: &[usize], new: &[usize]) -> Vec<Group> {
    if old.is_empty() || new.is_empty() {
        return Vec::new();
    }
    if letters(versions.old, old).eq(letters(versions.new, new)) {
        return cut_alike(versions, old, new);
    }
    let is_same =
        |&(&from, &to): &(&usize, &usize)| versions.old[from].letters == versions.new[to].letters;
    let shorter = old.len().min(new.len());
    let same_start = old.iter().zip(new).take_while(is_same).count();
    let same_end = old
        .iter()
        .rev()
        .zip(new.iter().rev())
        .take_while(is_same)
        .count();
    // Where the two runs overlap, the change could be anywhere in the overlap.
    let start = same_start.min(shorter - same_end).saturating_sub(MARGIN);
    let end = same_end.min(shorter - same_start).saturating_sub(MARGIN);
    let (old_middle, new_middle) = (&old[start..old.len() - end], &new[start..new.len() - end]);

    let mut groups = cut_alike(versions, &old[..start], &new[..start]);
    groups.extend(cut_alike(
        versions,
        &old[old.len() - end..],
        &new[new.len() - end..],
    ));
    let recut = surely_recut(versions, old_middle, new_middle);
    let old_rest: Vec<usize> = old_middle
        .iter()
        .copied()
        .filter(|from| recut.iter().all(|group| !group.old.contains(from)))
        .collect();
    let new_rest: Vec<usize> = new_middle
        .iter()
        .copied()
        .filter(|to| recut.iter().all(|group| !group.new.contains(to)))
        .collect();
    groups.extend(recut);
    groups.extend(
        by_words(versions, &old_rest, &new_rest)
            .unwrap_or_else(|| by_place(versions, &old_rest, &new_rest)),
    );
    groups
}

/// Stretches with the same letters in other words, which the order of the words would miss.
fn surely_recut(versions: &Versions, old: &[usize], new: &[usize]) -> Vec<Group> {
    if old.len().max(new.len()) > LONGEST_SEARCHED {
        return Vec::new();
    }
    let text = |outlines: &[Outline], indices: &[usize]| -> String {
        indices
            .iter()
            .map(|&index| outlines[index].letters.as_str())
            .collect()
    };
    let whole = [text(versions.old, old), text(versions.new, new)];
    let mut groups = find_recut(versions, old, new);
    groups.retain(|group| {
        let (old_words, new_words) = (
            flatten(versions.old, &group.old).0,
            flatten(versions.new, &group.new).0,
        );
        let own = text(versions.old, &group.old);
        old_words != new_words && whole.iter().all(|whole| whole.matches(&own).count() == 1)
    });
    groups
}

/// Extends the shorter side, sentence by sentence, until both end at the same letter.
fn same_text(versions: &Versions, old: &[usize], new: &[usize]) -> Option<Group> {
    let mut group = Group::single(*old.first()?, *new.first()?, true);
    let mut old_rest = versions.old[old[0]].letters.as_bytes();
    let mut new_rest = versions.new[new[0]].letters.as_bytes();
    loop {
        let shared = old_rest.len().min(new_rest.len());
        if old_rest[..shared] != new_rest[..shared] {
            return None;
        }
        (old_rest, new_rest) = (&old_rest[shared..], &new_rest[shared..]);
        if !new_rest.is_empty() {
            let next = *old.get(group.old.len())?;
            group.old.push(next);
            old_rest = versions.old[next].letters.as_bytes();
        } else if !old_rest.is_empty() {
            let next = *new.get(group.new.len())?;
            group.new.push(next);
            new_rest = versions.new[next].letters.as_bytes();
        } else {
            return Some(group);
        }
    }
}

/// Two runs with the same text, cut wherever both have a boundary.
fn cut_alike(versions: &Versions, mut old: &[usize], mut new: &[usize]) -> Vec<Group> {
    let mut groups = Vec::new();
    while let Some(group) = same_text(versions, old, new) {
        (old, new) = (&old[group.old.len()..], &new[group.new.len()..]);
        groups.push(group);
    }
    groups
}

/// Runs of neighbours with the same text, wherever they stand.
pub fn find_recut(versions: &Versions, old: &[usize], new: &[usize]) -> Vec<Group> {
    fn neighbours<'a>(indices: &'a [usize], is_taken: &[bool]) -> &'a [usize] {
        let follows = |&offset: &usize| indices[offset] == indices[0] + offset && !is_taken[offset];
        &indices[..(0..indices.len().min(LONGEST_RECUT))
            .take_while(follows)
            .count()]
    }
    let mut by_initial: FxHashMap<Option<char>, Vec<usize>> = FxHashMap::default();
    for (at, &to) in new.iter().enumerate() {
        by_initial
            .entry(versions.new[to].letters.chars().next())
            .or_default()
            .push(at);
    }
    let mut old_is_taken = vec![false; old.len()];
    let mut new_is_taken = vec![false; new.len()];
    let mut groups = Vec::new();
    for old_at in 0..old.len() {
        let run = neighbours(&old[old_at..], &old_is_taken[old_at..]);
        let first = &versions.old[old[old_at]].letters;
        for &new_at in by_initial.get(&first.chars().next()).into_iter().flatten() {
            let other = &versions.new[new[new_at]].letters;
            if !first.starts_with(other) && !other.starts_with(first) {
                continue;
            }
            if let Some(group) = same_text(
                versions,
                run,
                neighbours(&new[new_at..], &new_is_taken[new_at..]),
            ) {
                old_is_taken[old_at..][..group.old.len()].fill(true);
                new_is_taken[new_at..][..group.new.len()].fill(true);
                groups.push(group);
                break;
            }
        }
    }
    groups
}

/// For a gap too long to align, as when a script has changed the forms throughout.
fn by_place(versions: &Versions, old: &[usize], new: &[usize]) -> Vec<Group> {
    if old.len() != new.len() {
        return Vec::new();
    }
    let is_like = |(&from, &to): (&usize, &usize)| versions.old[from].is_mostly(&versions.new[to]);
    let is_sure = old.iter().zip(new).all(is_like);
    let alike = old.iter().zip(new).filter(|&pair| is_like(pair));
    alike
        .map(|(&from, &to)| Group::single(from, to, is_sure))
        .collect()
}
