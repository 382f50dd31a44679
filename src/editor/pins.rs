//! Pins through a change to the words.

use crate::store::Entry;
use crate::treebank::pairing::pair_words;
use crate::treebank::{ColumnSet, Sentence, Word};

/// One for each word. A provisional sentence has none yet, but all its cuts are open.
pub fn of(entry: &Entry, sentence: &Sentence) -> Vec<ColumnSet> {
    let mut pins = entry.pins.clone();
    pins.resize(
        sentence.len(),
        if sentence.provisional().is_some() {
            ColumnSet::OPEN_CUT
        } else {
            ColumnSet::NONE
        },
    );
    pins
}

/// The words that stay keep their pins. A new one has none, and its cut is the annotator's own.
pub fn carried(pins: &[ColumnSet], old: &Sentence, new: &Sentence) -> Vec<ColumnSet> {
    let (old_words, new_words): (Vec<&Word>, Vec<&Word>) =
        (old.words.iter().collect(), new.words.iter().collect());
    let mut carried = vec![ColumnSet::NONE; new.len()];
    for ((place, &pins), word) in pair_words(&old_words, &new_words)
        .into_iter()
        .zip(pins)
        .zip(&old.words)
    {
        if let Some(place) = place.filter(|&place| new.words[place].form == word.form) {
            carried[place] = pins;
        }
    }
    carried
}
