//! The features of an arc seen within a whole tree: its children, siblings and grandparent, and their labels.

use super::Atom::*;
use super::{Tokens, conjoin, distance_bin, extend, mix};
use crate::parser::prior::{Marks, Relation};

#[derive(Clone, Copy, PartialEq)]
pub enum Detail {
    /// Few features and no labels of other words: enough for a first guess at every label.
    Sketch,
    Full,
}

/// A tree around the arcs being judged. They need not be its own.
pub struct Context<'a> {
    pub tokens: &'a Tokens,
    pub heads: &'a [usize],
    /// A hash of each node's label, or 0 while there is none.
    pub labels: Vec<u32>,
    children: Vec<Vec<usize>>,
    marks: Vec<Marks>,
}

impl<'a> Context<'a> {
    pub fn new(tokens: &'a Tokens, heads: &'a [usize]) -> Self {
        let mut children = vec![Vec::new(); heads.len()];
        (1..heads.len()).for_each(|word| children[heads[word]].push(word));
        let marks = tokens.prior.marks_under(|word| Some(heads[word]));
        Self {
            tokens,
            heads,
            labels: vec![0; heads.len()],
            children,
            marks,
        }
    }

    /// The features, and the label that the prior would give.
    pub fn features(&self, dependent: usize, head: usize, detail: Detail) -> (Vec<u32>, Relation) {
        let tokens = self.tokens;
        let (word, above) = (&tokens.nodes[dependent], &tokens.nodes[head]);
        let side = if head == 0 {
            2
        } else {
            u32::from(dependent < head)
        };
        let reach = mix(side, distance_bin(dependent, head));
        let (tags, classes) = (
            mix(word[Tag], above[Tag]),
            conjoin(side, &[word[Class], above[Class]]),
        );
        let relation = tokens.prior.guess_with(dependent, head, &self.marks).label;
        let guess = relation as u32;
        let (marks, head_marks) = (self.marks[dependent].summary(), self.marks[head].summary());
        let marker = self.marks[dependent]
            .marker()
            .map_or(0, |marker| tokens.nodes[marker][Lemma]);
        let children = || {
            self.children[dependent]
                .iter()
                .copied()
                .filter(move |&child| child != head)
        };
        let siblings = || {
            self.children[head]
                .iter()
                .copied()
                .filter(move |&sibling| sibling != dependent)
        };
        let mut features = Vec::with_capacity(96);
        #[rustfmt::skip]
        extend(&mut features, 100, &[
            &[word[Tag]], &[word[Refined]], &[word[Lemma], word[Tag]], &[guess], &[guess, side, word[Class]],
            &[tags, side], &[classes], &[classes, reach], &[word[Refined], above[Tag], side],
            &[classes, marks], &[classes, marker], &[word[Case], above[Class], marks], &[word[FineTag], side],
            &[above[Refined], word[Class], side],
        ]);
        features.extend(
            children().map(|child| mix(120, mix(tokens.nodes[child][Refined], word[Class]))),
        );
        if detail == Detail::Sketch {
            return (features, relation);
        }
        let near = |node: usize, offset: isize| tokens.near(node, offset, Class);
        let (low, high) = (head.min(dependent), head.max(dependent));
        let is_between = |node: &usize| low < *node && *node < high;
        let inner = siblings()
            .filter(is_between)
            .min_by_key(|sibling| sibling.abs_diff(dependent));
        let is_outer =
            |sibling: &usize| !is_between(sibling) && (*sibling < head) == (dependent < head);
        let outer = siblings()
            .filter(is_outer)
            .min_by_key(|sibling| sibling.abs_diff(dependent));
        let [inner, outer] =
            [inner, outer].map(|sibling| sibling.map_or(1, |sibling| self.labels[sibling]));
        let grandparent = if head == 0 {
            0
        } else {
            mix(
                tokens.nodes[self.heads[head]][Class],
                u32::from(head < self.heads[head]),
            )
        };
        let crossings = (1..self.heads.len())
            .filter(|&other| {
                other != dependent
                    && head != 0
                    && ![low, high].contains(&self.heads[other])
                    && other != head
            })
            .filter(|other| is_between(other) != is_between(&self.heads[*other]))
            .count()
            .min(2) as u32;
        let edge = |pick: fn(&[usize]) -> Option<&usize>, beyond: fn(usize, usize) -> bool| {
            let further = |&node: &usize| {
                pick(&self.children[node])
                    .copied()
                    .filter(|&child| beyond(child, node))
            };
            std::iter::successors(Some(dependent), further)
                .last()
                .unwrap_or(dependent)
        };
        let (first, last) = (
            edge(<[_]>::first, |a, b| a < b),
            edge(<[_]>::last, |a, b| a > b),
        );
        let head_marker = self.marks[head]
            .marker()
            .map_or(0, |marker| tokens.nodes[marker][Lemma]);
        let alike =
            u32::from(word[Refined] == above[Refined]) + 2 * u32::from(marker == head_marker);
        #[rustfmt::skip]
        extend(&mut features, 130, &[
            &[side], &[word[Form]], &[word[Suffix], word[Tag]], &[word[Prefix], word[Tag]], &[word[Feats]],
            &[above[Lemma], word[Class], side], &[above[Lemma], word[Case], marker], &[above[Lemma], word[Lemma]],
            &[above[Suffix], above[Tag], word[Class]], &[word[Lemma], above[Class], side],
            &[word[Refined], above[Refined]], &[above[FineTag], word[Class], side],
            &[classes, near(dependent, -1)], &[classes, near(dependent, 1)], &[classes, near(head, -1)], &[classes, near(head, 1)],
            &[word[Class], tokens.near(dependent, -1, Refined)], &[word[Class], tokens.near(dependent, 1, Refined)],
            &[classes, inner], &[classes, outer], &[word[Class], side, inner, outer],
            &[classes, self.labels[head]], &[word[Refined], side, self.labels[head]], &[classes, grandparent],
            &[classes, marker, self.labels[head]], &[classes, marks, head_marks], &[tags, marks, alike],
            &[crossings], &[crossings, word[Class]], &[u32::from(self.heads[head] == dependent), classes],
            &[classes, tokens.near(first, 0, Refined)], &[classes, tokens.near(first, -1, Refined)],
            &[classes, tokens.near(last, 1, Refined)], &[word[Class], side, distance_bin(first, last + 1)],
            &[classes, distance_bin(head, if dependent < head { last } else { first })],
        ]);
        features.extend(
            children().map(|child| conjoin(200, &[self.labels[child], word[Class], above[Class]])),
        );
        for sibling in siblings()
            .filter(|&sibling| !tokens.nodes[sibling].is_punctuation)
            .take(12)
        {
            features.push(conjoin(201, &[self.labels[sibling], word[Class]]));
            features.push(conjoin(
                202,
                &[
                    self.labels[sibling],
                    classes,
                    u32::from(sibling < dependent),
                ],
            ));
            if self.children[sibling].is_empty() {
                features.push(conjoin(
                    203,
                    &[tokens.nodes[sibling][Refined], word[Class], side],
                ));
            }
        }
        for (name, item, agrees) in tokens.agreement(dependent, head) {
            features.push(conjoin(204, &[item, word[Class]]));
            features.extend(
                agrees.map(|agrees| {
                    conjoin(205, &[name, u32::from(agrees), word[Class], above[Class]])
                }),
            );
        }
        features.extend(
            above
                .morphology
                .iter()
                .map(|item| conjoin(206, &[item.1, word[Class]])),
        );
        (features, relation)
    }
}
