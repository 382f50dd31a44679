//! Which word of one version of a text is which of another.

use xxhash_rust::xxh3::xxh3_64;

use super::subsequence;
use crate::treebank::word::{Column, Field, Word};

/// Whether other forms at the same place are the same words, spelled anew.
fn are_respelled(old: &[&Word], new: &[&Word]) -> bool {
    let is_like = |(old, new): (&&Word, &&Word)| {
        old.form.to_lowercase() == new.form.to_lowercase()
            || (!old.lemma.is_empty() && old.lemma == new.lemma)
    };
    let keeps_annotation = |old: &Word, new: &Word| {
        old.differences(new)
            .iter()
            .all(|field| matches!(field, Field::Known(Column::Form | Column::Lemma)))
    };
    match (old, new) {
        ([old], [new]) if keeps_annotation(old, new) => true,
        _ => old.len() == new.len() && old.iter().zip(new).all(is_like),
    }
}

/// For each old word, its place among the new ones. A word that was deleted, split or joined has none,
/// and neither has one that could be either of two.
pub fn pair_words(old: &[&Word], new: &[&Word]) -> Vec<Option<usize>> {
    let hashes = |words: &[&Word]| {
        words
            .iter()
            .map(|word| xxh3_64(word.form.as_bytes()))
            .collect::<Vec<_>>()
    };
    let (old_forms, new_forms) = (hashes(old), hashes(new));
    if old_forms == new_forms {
        return (0..old.len()).map(Some).collect();
    }
    let matches = subsequence::matches(&old_forms, &new_forms).unwrap_or_default();
    let forced = matches
        .iter()
        .filter(|found| found.is_forced)
        .map(|found| (found.old, found.new));
    let mut places = vec![None; old.len()];
    let mut old_start = 0;
    let mut new_start = 0;
    for (from, to) in forced.chain([(old.len(), new.len())]) {
        if are_respelled(&old[old_start..from], &new[new_start..to]) {
            for (place, new_place) in places[old_start..from].iter_mut().zip(new_start..) {
                *place = Some(new_place);
            }
        }
        if let Some(place) = places.get_mut(from) {
            *place = Some(to);
        }
        (old_start, new_start) = (from + 1, to + 1);
    }
    places
}
