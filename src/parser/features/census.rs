//! Counts the kinds of word in any stretch of a sentence, in constant time.

use std::ops::Range;

use super::tokens::{Atom, Tokens};

/// A kind of word is a number: one of these two, or that of a class.
pub const VERBS: usize = 0;
pub const PUNCTUATION: usize = 1;
const FIRST_CLASS: usize = 2;

/// More words than this count as this many, so that a count fits two bits.
const MOST: u16 = 3;

pub struct Census {
    /// The sentence's distinct classes, in the order of their first use.
    classes: Vec<u32>,
    /// The kind that stands for each node's class.
    kinds: Vec<usize>,
    /// For each node, and for the end, how many of each kind come before it.
    before: Vec<u16>,
}

/// The words of one stretch.
pub struct Stretch<'a> {
    before_start: &'a [u16],
    before_end: &'a [u16],
}

impl Stretch<'_> {
    #[inline]
    pub fn count(&self, kind: usize) -> u32 {
        (self.before_end[kind] - self.before_start[kind])
            .min(MOST)
            .into()
    }
}

impl Census {
    pub fn new(tokens: &Tokens) -> Self {
        let mut classes = Vec::new();
        let mut kinds = Vec::with_capacity(tokens.size());
        for token in &tokens.nodes {
            let known = classes
                .iter()
                .position(|&class| class == token[Atom::Class]);
            kinds.push(FIRST_CLASS + known.unwrap_or(classes.len()));
            if known.is_none() {
                classes.push(token[Atom::Class]);
            }
        }
        let mut so_far = vec![0; FIRST_CLASS + classes.len()];
        let mut before = so_far.clone();
        for (token, &kind) in tokens.nodes.iter().zip(&kinds) {
            so_far[kind] += 1;
            so_far[VERBS] += u16::from(token.is_verbal);
            so_far[PUNCTUATION] += u16::from(token.is_punctuation);
            before.extend(&so_far);
        }
        Self {
            classes,
            kinds,
            before,
        }
    }

    #[inline]
    pub fn kind_of(&self, node: usize) -> usize {
        self.kinds[node]
    }

    /// Each class, with the kind that stands for it.
    pub fn classes(&self) -> impl Iterator<Item = (u32, usize)> {
        self.classes.iter().copied().zip(FIRST_CLASS..)
    }

    #[inline]
    fn stretch(&self, nodes: Range<usize>) -> Stretch<'_> {
        let width = FIRST_CLASS + self.classes.len();
        Stretch {
            before_start: &self.before[nodes.start * width..][..width],
            before_end: &self.before[nodes.end * width..][..width],
        }
    }

    #[inline]
    pub fn between(&self, one: usize, other: usize) -> Stretch<'_> {
        self.stretch(one.min(other) + 1..one.max(other))
    }

    pub fn before(&self, node: usize) -> Stretch<'_> {
        self.stretch(0..node)
    }

    pub fn after(&self, node: usize) -> Stretch<'_> {
        self.stretch(node + 1..self.kinds.len())
    }
}
