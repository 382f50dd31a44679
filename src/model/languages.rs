//! Whether two bodies of text are in one language, and what treebanks of several languages have in common.
//!
//! More text of the same language brings new words at about the rate of the words seen only once (Good 1953). In
//! another language, even a related one, far fewer are known.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::learn::hash;
use crate::treebank::{Sentence, Text, feats, ud};

/// The share of the expected known words below which a text is foreign. Another genre comes to 0.8 or more.
const LEAST_FAMILIARITY: f32 = 0.6;
/// With fewer words, a treebank is not counted as a language of its own.
const LEAST_WORDS: u32 = 300;

/// How often each word occurs, by the hash of its form in lower case. Punctuation and numbers are left out.
#[derive(Default)]
pub struct WordCounts(pub FxHashMap<u32, u32>);

impl WordCounts {
    pub fn of<'a>(sentences: impl IntoIterator<Item = &'a Sentence>) -> Self {
        let mut counts = Self::default();
        for word in sentences.into_iter().flat_map(|sentence| &sentence.words) {
            if word.form.contains(char::is_alphabetic) {
                *counts.0.entry(hash(&word.form.to_lowercase())).or_default() += 1;
            }
        }
        counts
    }

    fn words(&self) -> u32 {
        self.0
            .values()
            .fold(0, |sum, &count| sum.saturating_add(count))
    }

    /// Whether so few of the words of `text` are known here that chance and genre don't explain it.
    pub fn finds_foreign(&self, text: &Self) -> bool {
        let once = self.0.values().filter(|&&count| count == 1).count();
        let expected = 1.0 - once as f32 / self.words().max(1) as f32;
        let known: u32 = text
            .0
            .iter()
            .filter(|(form, _)| self.0.contains_key(form))
            .map(|(_, count)| count)
            .sum();
        // Words repeat, so only the different ones count as independent evidence.
        let chance = 1.0 / (text.0.len().max(1) as f32).sqrt();
        known as f32 / text.words().max(1) as f32 + chance < LEAST_FAMILIARITY * expected
    }
}

pub fn count_languages(treebanks: &[Vec<Sentence>]) -> usize {
    let mut languages: Vec<WordCounts> = Vec::new();
    for counts in treebanks
        .iter()
        .map(WordCounts::of)
        .filter(|counts| counts.words() >= LEAST_WORDS)
    {
        if languages
            .iter()
            .all(|known| known.finds_foreign(&counts) && counts.finds_foreign(known))
        {
            languages.push(counts);
        }
    }
    languages.len().max(1)
}

/// About so many words of a treebank, from all through it.
pub fn even_sample(trees: Vec<Sentence>, words: usize) -> Vec<Sentence> {
    let total: usize = trees.iter().map(Sentence::len).sum();
    let wanted = trees.len() * words.min(total) / total.max(1);
    let count = trees.len();
    let is_taken = |index: usize| (index + 1) * wanted / count > index * wanted / count;
    trees
        .into_iter()
        .enumerate()
        .filter(|&(index, _)| is_taken(index))
        .map(|(_, tree)| tree)
        .collect()
}

pub fn without_subtypes(tree: &Sentence) -> Sentence {
    let mut plain = tree.clone();
    for word in &mut plain.words {
        word.deprel = ud::relation_of(&word.deprel).into();
    }
    plain
}

/// The treebanks as one, without what only one of them has: subtypes, fine tags and features of its own.
pub fn common_ground(treebanks: &[Vec<Sentence>]) -> Vec<Sentence> {
    let mut users: FxHashMap<&str, usize> = FxHashMap::default();
    for trees in treebanks {
        let words = trees.iter().flat_map(|tree| &tree.words);
        let items: FxHashSet<&str> = words.flat_map(|word| feats::items(&word.feats)).collect();
        items
            .into_iter()
            .for_each(|item| *users.entry(item).or_default() += 1);
    }
    let mut trees: Vec<Sentence> = treebanks.iter().flatten().map(without_subtypes).collect();
    for word in trees.iter_mut().flat_map(|tree| &mut tree.words) {
        word.xpos = Text::default();
        word.feats = feats::join(feats::items(&word.feats).filter(|item| users[item] > 1));
    }
    trees
}
