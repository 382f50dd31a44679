//! A text as a row of letters, as a reader would count them, with what the rules say of the gap before each.

use rustc_hash::FxHashMap;
use unicode_general_category::get_general_category;
use unicode_segmentation::UnicodeSegmentation;

use crate::import::rules;
use crate::learn::{hash, mix};

pub struct Letter {
    /// In bytes.
    pub start: usize,
    /// Of its lower case.
    pub hash: u32,
    /// Such as capital, digit, hiragana or opening bracket.
    pub kind: u32,
    pub is_unspaced: bool,
    pub follows_space: bool,
    pub starts_token_by_rule: bool,
    /// Whether the gap before it is inside something that is never cut.
    pub is_bound: bool,
}

/// Scripts have blocks of their own, mostly of this many characters.
const BLOCK: u32 = 128;

fn kind_of(letter: char) -> u32 {
    let script = match letter {
        '\u{3040}'..='\u{309f}' => 1,
        '\u{30a0}'..='\u{30ff}' => 2,
        '\u{3400}'..='\u{9fff}' | '\u{20000}'.. => 3,
        '\u{ac00}'..='\u{d7a3}' => 4,
        _ if letter.is_alphabetic() && letter > '\u{0530}' => u32::from(letter) / BLOCK,
        _ => 0,
    };
    mix(hash(get_general_category(letter).abbreviation()), script)
}

fn hash_of(letter: &str) -> u32 {
    let first = letter.chars().flat_map(char::to_lowercase);
    first.fold(0, |so_far, character| mix(so_far, character.into()))
}

pub fn letters(text: &str) -> Vec<Letter> {
    let mut by_rule = rules::token_starts(text).into_iter().peekable();
    let wholes = rules::wholes(text);
    let mut wholes = wholes.iter().peekable();
    let mut letters: Vec<Letter> = Vec::with_capacity(text.len());
    let mut chunk_start = 0;
    for chunk in text.split(' ') {
        for (offset, letter) in chunk.grapheme_indices(true) {
            let start = chunk_start + offset;
            let first = letter.chars().next().unwrap_or(' ');
            while by_rule.next_if(|&place| place < start).is_some() {}
            while wholes.next_if(|whole| whole.end <= start).is_some() {}
            let is_in_address = wholes.peek().is_some_and(|whole| {
                whole.start < start && text[(*whole).clone()].contains(char::is_alphabetic)
            });
            letters.push(Letter {
                start,
                hash: hash_of(letter),
                kind: kind_of(first),
                is_unspaced: rules::is_unspaced(first) && first.is_alphabetic(),
                follows_space: offset == 0 && start > 0,
                starts_token_by_rule: by_rule.peek() == Some(&start),
                is_bound: is_in_address
                    || (offset > 0 && rules::is_one_syllable(&text[..start], letter)),
            });
        }
        chunk_start += chunk.len() + 1;
    }
    letters
}

/// The hash of some letters, whatever the spaces among them.
pub fn spelling(letters: &[Letter]) -> u32 {
    letters
        .iter()
        .fold(0, |so_far, letter| mix(so_far, letter.hash))
}

/// The same, of a token.
pub fn spelling_of(form: &str) -> u32 {
    form.split(' ')
        .flat_map(|chunk| chunk.graphemes(true))
        .fold(0, |so_far, letter| mix(so_far, hash_of(letter)))
}

/// How often the letters of a script without spaces occur in unannotated text, alone and in pairs.
#[derive(Clone, Default)]
pub struct Pairs(FxHashMap<u32, u32>);

impl Pairs {
    pub fn observe(&mut self, text: &str) {
        if !text.contains(rules::is_unspaced) {
            return;
        }
        let mut previous = None;
        for letter in text.graphemes(true) {
            let own = letter
                .starts_with(rules::is_unspaced)
                .then(|| hash_of(letter));
            for key in own
                .into_iter()
                .chain(previous.zip(own).map(|(previous, own)| mix(previous, own)))
            {
                *self.0.entry(key).or_default() += 1;
            }
            previous = own;
        }
    }

    /// From 0 to 1: of the other uses of these two letters, the share that are together.
    pub fn bond(&self, first: &Letter, second: &Letter) -> f32 {
        let others = |key| self.0.get(&key).map_or(0.0, |&count| count as f32 - 1.0);
        if first.is_unspaced && second.is_unspaced && !second.follows_space {
            others(mix(first.hash, second.hash))
                / (others(first.hash).min(others(second.hash)) + 1.0)
        } else {
            0.0
        }
    }
}
