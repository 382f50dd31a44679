//! The templates that join something of the head with something of the dependent, after McDonald et al.
//! (2005, table 1).
//!
//! Both sides are hashed once for each word, so the feature of an arc is just their exclusive or.

use super::tokens::Atom::{self, *};
use super::tokens::Tokens;
use crate::learn::mix;

/// An atom of the word at an offset from the head or the dependent.
#[derive(Clone, Copy)]
struct Fact {
    atom: Atom,
    offset: isize,
}

const fn at(offset: isize, atom: Atom) -> Fact {
    Fact { atom, offset }
}

const fn own(atom: Atom) -> Fact {
    at(0, atom)
}

const fn before(atom: Atom) -> Fact {
    at(-1, atom)
}

const fn after(atom: Atom) -> Fact {
    at(1, atom)
}

#[derive(Clone, Copy)]
pub struct Pair {
    /// Its place in `PAIRS`, which also salts its hashes.
    pub index: usize,
    head: &'static [Fact],
    dependent: &'static [Fact],
    /// Whether it also comes without direction, which helps where word order is free.
    pub is_also_undirected: bool,
}

const fn pair(index: usize, head: &'static [Fact], dependent: &'static [Fact]) -> Pair {
    Pair {
        index,
        head,
        dependent,
        is_also_undirected: false,
    }
}

impl Pair {
    const fn also_undirected(self) -> Self {
        Self {
            is_also_undirected: true,
            ..self
        }
    }

    /// Its number among the templates of arcs. The lower numbers are those of `arcs.rs`.
    pub fn number(&self) -> u32 {
        100 + self.index as u32
    }
}

// Other features build on these.
pub const TAGS: Pair = pair(0, &[own(Tag)], &[own(Tag)]).also_undirected();
pub const REFINED_TAGS: Pair = pair(1, &[own(Refined)], &[own(Refined)]).also_undirected();
pub const REFINED_OVER_TAG: Pair = pair(2, &[own(Refined)], &[own(Tag)]).also_undirected();
pub const CLASS_OVER_REFINED: Pair = pair(3, &[own(Class)], &[own(Refined)]).also_undirected();
pub const ROLES: Pair = pair(4, &[own(Role)], &[own(Role)]).also_undirected();
pub const DEPENDENT_CLASS: Pair = pair(10, &[], &[own(Class)]);
pub const HEAD_REFINED: Pair = pair(13, &[own(Refined)], &[]);
pub const HEAD_LEMMA: Pair = pair(14, &[own(Lemma)], &[]);
pub const CLASSES: Pair = pair(15, &[own(Class)], &[own(Class)]);
pub const CLASSES_AND_AFTER_HEAD: Pair = pair(28, &[own(Class), after(Class)], &[own(Class)]);
pub const CLASSES_AND_BEFORE_DEPENDENT: Pair =
    pair(31, &[own(Class)], &[before(Class), own(Class)]);

/// Each gives the head's side, and then the dependent's.
#[rustfmt::skip]
pub const PAIRS: [Pair; 40] = [
    // The two words.
    TAGS,
    REFINED_TAGS,
    REFINED_OVER_TAG,
    CLASS_OVER_REFINED,
    ROLES,
    pair(5, &[own(Lemma)], &[own(Lemma)]).also_undirected(),
    pair(6, &[own(Lemma)], &[own(Tag), own(Case)]).also_undirected(),
    pair(7, &[own(Class)], &[own(Lemma)]).also_undirected(),
    pair(8, &[own(Class)], &[own(Marker), own(Class)]).also_undirected(),
    pair(9, &[own(Lemma)], &[own(Marker), own(Class)]).also_undirected(),
    // One word alone, which learns the direction and length of its arcs.
    DEPENDENT_CLASS,
    pair(11, &[], &[own(Refined)]),
    pair(12, &[], &[own(Lemma)]),
    HEAD_REFINED,
    HEAD_LEMMA,
    // The two words, seen more coarsely or more finely.
    CLASSES,
    pair(16, &[own(Role)], &[own(Refined)]),
    pair(17, &[own(FineTag)], &[own(Tag)]),
    pair(18, &[own(Tag)], &[own(FineTag)]),
    pair(19, &[own(Form)], &[own(Class)]),
    pair(20, &[own(Tag)], &[own(Form)]),
    pair(21, &[own(Suffix), own(Tag)], &[own(Class)]),
    pair(22, &[own(Class)], &[own(Suffix), own(Tag)]),
    pair(23, &[own(Marker), own(Class)], &[own(Marker), own(Class)]),
    // A neighbour of each.
    pair(24, &[own(Tag), after(Tag)], &[before(Tag), own(Tag)]),
    pair(25, &[before(Tag), own(Tag)], &[before(Tag), own(Tag)]),
    pair(26, &[own(Tag), after(Tag)], &[own(Tag), after(Tag)]),
    pair(27, &[before(Tag), own(Tag)], &[own(Tag), after(Tag)]),
    // One neighbour.
    CLASSES_AND_AFTER_HEAD,
    pair(29, &[before(Class), own(Class)], &[own(Class)]),
    pair(30, &[own(Class)], &[own(Class), after(Class)]),
    CLASSES_AND_BEFORE_DEPENDENT,
    pair(32, &[own(Class), after(Refined)], &[own(Class)]),
    pair(33, &[before(Refined), own(Class)], &[own(Class)]),
    pair(34, &[own(Class)], &[own(Class), after(Refined)]),
    pair(35, &[own(Class)], &[before(Refined), own(Class)]),
    // Two neighbours of one word.
    pair(36, &[own(Class)], &[own(Class), after(Class), at(2, Class)]),
    pair(37, &[own(Class)], &[at(-2, Class), before(Class), own(Class)]),
    pair(38, &[], &[before(Class), own(Refined), after(Class)]),
    pair(39, &[before(Class), own(Tag), after(Class)], &[]),
];

/// One word's half of every pair, in either role.
pub struct Sides {
    as_head: [u32; PAIRS.len()],
    as_dependent: [u32; PAIRS.len()],
}

impl Sides {
    pub fn new(tokens: &Tokens, node: usize) -> Self {
        const SALT: u32 = 7;
        let side = |number: usize, facts: &[Fact]| {
            let mut hash = mix(SALT, number as u32);
            for fact in facts {
                hash = mix(hash, tokens.near(node, fact.offset, fact.atom));
            }
            hash
        };
        Self {
            as_head: std::array::from_fn(|index| side(2 * index, PAIRS[index].head)),
            as_dependent: std::array::from_fn(|index| side(2 * index + 1, PAIRS[index].dependent)),
        }
    }

    #[inline]
    pub fn head_side(&self, pair: Pair) -> u32 {
        self.as_head[pair.index]
    }

    #[inline]
    pub fn dependent_side(&self, pair: Pair) -> u32 {
        self.as_dependent[pair.index]
    }

    /// The feature of this word as the head of another.
    #[inline]
    pub fn over(&self, dependent: &Self, pair: Pair) -> u32 {
        self.head_side(pair) ^ dependent.dependent_side(pair)
    }

    /// The feature of every pair, by its index.
    #[inline]
    pub fn all_over(&self, dependent: &Self) -> [u32; PAIRS.len()] {
        std::array::from_fn(|index| self.as_head[index] ^ dependent.as_dependent[index])
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_pair_stands_at_its_index() {
        assert!(
            super::PAIRS
                .iter()
                .enumerate()
                .all(|(index, pair)| pair.index == index)
        );
    }
}
