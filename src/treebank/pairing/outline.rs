//! What pairing needs to know of a sentence, and what it answers.

use xxhash_rust::xxh3::xxh3_64;

use crate::treebank::sentence::Sentence;

/// A sentence with fewer words, such as "Thank you.", may well be said twice.
const DISTINCTIVE_WORDS: usize = 3;

/// Punctuation has its place in the order of the words, but tells no sentences apart. Its hashes are odd.
pub(super) fn is_telling(word: u64) -> bool {
    word.is_multiple_of(2)
}

#[derive(Clone, Default)]
pub struct Outline {
    pub id: Option<u64>,
    /// The text without its spaces, which stays the same however it is cut into words.
    pub letters: String,
    /// The hashes of the words.
    pub(super) words: Vec<u64>,
}

impl Outline {
    pub fn of(sentence: &Sentence) -> Self {
        let tokens = sentence.tokens().map(|(_, token)| token.form.as_str());
        Self::new(
            sentence.id(),
            tokens,
            sentence.words.iter().map(|word| word.form.as_str()),
        )
    }

    pub fn new<'a>(
        id: Option<&str>,
        tokens: impl Iterator<Item = &'a str>,
        words: impl Iterator<Item = &'a str>,
    ) -> Self {
        let hash = |text: &str| xxh3_64(text.as_bytes());
        let is_letter = |character: &char| !character.is_whitespace() && *character != '_';
        let word_hash =
            |word: &str| hash(word) << 1 | u64::from(!word.contains(char::is_alphanumeric));
        Self {
            id: id.map(hash),
            letters: tokens.flat_map(str::chars).filter(is_letter).collect(),
            words: words.map(word_hash).collect(),
        }
    }

    pub(super) fn telling_words(&self) -> impl Iterator<Item = &u64> {
        self.words.iter().filter(|&&word| is_telling(word))
    }

    /// Whether they share a word. Punctuation only counts where one has nothing else.
    pub fn echoes(&self, other: &Self) -> bool {
        let is_bare =
            self.telling_words().next().is_none() || other.telling_words().next().is_none();
        self.words
            .iter()
            .any(|&word| (is_bare || is_telling(word)) && other.words.contains(&word))
    }

    pub fn is_distinctive(&self) -> bool {
        self.telling_words().count() >= DISTINCTIVE_WORDS
    }

    /// Whether at least half of the words of one are in the other.
    pub fn overlaps(&self, other: &Self) -> bool {
        let is_half_in = |part: &Self, whole: &Self| {
            let shared = part
                .words
                .iter()
                .filter(|word| whole.words.contains(word))
                .count();
            shared > 0 && 2 * shared >= part.words.len()
        };
        is_half_in(self, other) || is_half_in(other, self)
    }

    /// Whether more than half of the words of each are in the other.
    pub fn is_mostly(&self, other: &Self) -> bool {
        let shared = self
            .telling_words()
            .filter(|word| other.words.contains(word))
            .count();
        self.letters == other.letters
            || 2 * shared
                > self
                    .telling_words()
                    .count()
                    .max(other.telling_words().count())
    }
}

/// The words that the first sentences have more often than the second.
pub fn surplus(first: &[Outline], second: &[Outline]) -> Outline {
    let mut words: Vec<u64> = first
        .iter()
        .flat_map(|outline| outline.words.iter().copied())
        .collect();
    for word in second.iter().flat_map(|outline| &outline.words) {
        if let Some(at) = words.iter().position(|own| own == word) {
            words.swap_remove(at);
        }
    }
    Outline {
        words,
        ..Outline::default()
    }
}

/// Old sentences and what became of them. Neither list is empty, and both are in order.
#[derive(Clone, Debug, PartialEq)]
pub struct Group {
    pub old: Vec<usize>,
    pub new: Vec<usize>,
    pub is_sure: bool,
}

impl Group {
    pub(super) fn single(from: usize, to: usize, is_sure: bool) -> Self {
        Self {
            old: vec![from],
            new: vec![to],
            is_sure,
        }
    }

    pub fn has_same_letters(&self, old: &[Outline], new: &[Outline]) -> bool {
        letters(old, &self.old).eq(letters(new, &self.new))
    }
}

pub(super) fn letters(outlines: &[Outline], indices: &[usize]) -> impl Iterator<Item = u8> {
    indices
        .iter()
        .flat_map(|&index| outlines[index].letters.bytes())
}

pub(super) struct Versions<'a> {
    pub old: &'a [Outline],
    pub new: &'a [Outline],
    /// Whether an id names the same sentence in both.
    pub ids_hold: bool,
}

impl Versions<'_> {
    /// Whether two sentences have the same id, if both have one that counts.
    pub fn ids_agree(&self, from: usize, to: usize) -> Option<bool> {
        self.ids_hold
            .then_some(self.old[from].id? == self.new[to].id?)
    }
}
