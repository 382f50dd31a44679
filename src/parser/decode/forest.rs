//! The arcs that survive pruning, and the second-order parts that they can form.

use std::ops::Range;

use super::square::Square;

/// A scored piece of a tree. Every arc is in exactly one `First` or `Sibling` part.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Part {
    /// The nearest dependent on its side of the head.
    First,
    /// The farthest dependent on its side.
    Last,
    /// The next dependent outward from this sibling.
    Sibling(usize),
}

pub(super) struct Arc {
    pub head: usize,
    pub dependent: usize,
    /// The arcs of the same head that end under this one.
    pub inner: Range<usize>,
    /// The index of its `First` part. `Last` follows, and then one `Sibling` for each inner arc.
    pub parts: usize,
}

pub struct Forest {
    /// Sorted by head, then by dependent.
    pub(super) arcs: Vec<Arc>,
    /// `[head][node]` is the index of the head's first arc that ends at or after the node.
    pub(super) first_from: Square<u32>,
    part_count: usize,
}

impl Forest {
    /// Arcs between neighbours and from the root to word 1 are always kept, so that a projective tree exists.
    pub fn new(size: usize, keep: impl Fn(usize, usize) -> bool) -> Self {
        let mut forest = Self {
            arcs: Vec::new(),
            first_from: Square::filled(size + 1, 0),
            part_count: 0,
        };
        for head in 0..size {
            let start = forest.arcs.len();
            for dependent in 0..=size {
                forest.first_from[head][dependent] = forest.arcs.len() as u32;
                if (1..size).contains(&dependent)
                    && dependent != head
                    && (head.abs_diff(dependent) == 1 || keep(dependent, head))
                {
                    forest.arcs.push(Arc {
                        head,
                        dependent,
                        inner: 0..0,
                        parts: 0,
                    });
                }
            }
            let middle = forest.first_from[head][head] as usize;
            for (index, arc) in forest.arcs.iter_mut().enumerate().skip(start) {
                arc.inner = if index < middle {
                    index + 1..middle
                } else {
                    middle..index
                };
                arc.parts = forest.part_count;
                forest.part_count += 2 + arc.inner.len();
            }
        }
        forest
    }

    pub(super) fn size(&self) -> usize {
        self.first_from.size() - 1
    }

    /// The arcs of `head` that end between it and `end`, inclusive.
    pub(super) fn reaching(&self, head: usize, end: usize) -> Range<usize> {
        self.first_from[head][head.min(end)] as usize
            ..self.first_from[head][head.max(end) + 1] as usize
    }

    pub(super) fn arc(&self, head: usize, dependent: usize) -> Option<&Arc> {
        self.arcs
            .get(self.first_from[head][dependent] as usize)
            .filter(|arc| (arc.head, arc.dependent) == (head, dependent))
    }

    /// A value for every `(dependent, head, part)`, given its index, in the order of the indices.
    #[inline]
    pub fn map_parts<T>(&self, mut value: impl FnMut(usize, (usize, usize, Part)) -> T) -> Vec<T> {
        let mut values = Vec::with_capacity(self.part_count);
        for arc in &self.arcs {
            let mut add = |part| values.push(value(values.len(), (arc.dependent, arc.head, part)));
            add(Part::First);
            add(Part::Last);
            self.arcs[arc.inner.clone()]
                .iter()
                .for_each(|inner| add(Part::Sibling(inner.dependent)));
        }
        values
    }

    pub fn index(&self, (dependent, head, part): (usize, usize, Part)) -> Option<usize> {
        let arc = self.arc(head, dependent)?;
        match part {
            Part::First => Some(arc.parts),
            Part::Last => Some(arc.parts + 1),
            Part::Sibling(sibling) => {
                Some(arc.parts + 2 + self.first_from[head][sibling] as usize - arc.inner.start)
            }
        }
    }
}

impl Part {
    /// The parts of a whole tree, as `(dependent, head, part)`.
    pub fn of_tree(heads: &[usize]) -> Vec<(usize, usize, Part)> {
        let mut parts = Vec::new();
        let rightward: Vec<_> = (1..heads.len())
            .filter(|&word| heads[word] < word)
            .collect();
        let leftward: Vec<_> = (1..heads.len())
            .rev()
            .filter(|&word| heads[word] > word)
            .collect();
        for side in [rightward, leftward] {
            let mut outermost = vec![None; heads.len()];
            for word in side {
                parts.push((
                    word,
                    heads[word],
                    outermost[heads[word]]
                        .replace(word)
                        .map_or(Self::First, Self::Sibling),
                ));
            }
            parts.extend(
                outermost
                    .into_iter()
                    .flatten()
                    .map(|word| (word, heads[word], Self::Last)),
            );
        }
        parts
    }
}
