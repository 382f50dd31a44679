//! The features of unlabelled arcs and sibling pairs, after McDonald et al. (2005, table 1).
//!
//! Each template has a head side and a dependent side. Both are hashed once for each word, so the feature of an arc
//! is just their exclusive or. Its variants by direction and distance differ only in the low bits, and so lie beside
//! it in memory.

use serde::{Deserialize, Serialize};

use super::Atom::{self, *};
use super::{Tokens, conjoin, distance_bin, mix};
use crate::parser::decode::Part;

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum, Serialize, Deserialize)]
pub enum Morphology {
    /// No morphological features
    None,
    /// Every feature of the head with every feature of the dependent, as in MSTParser
    Cross,
    /// Whether head and dependent agree, after Hohensee and Bender
    Agreement,
}

type Side = &'static [(Atom, isize)];

/// Templates that also come without direction, which helps where word order is free.
const UNDIRECTED: usize = 10;

#[rustfmt::skip]
const TEMPLATES: [(Side, Side); 40] = [
    (&[(Tag, 0)], &[(Tag, 0)]),
    (&[(Refined, 0)], &[(Refined, 0)]),
    (&[(Refined, 0)], &[(Tag, 0)]),
    (&[(Class, 0)], &[(Refined, 0)]),
    (&[(Role, 0)], &[(Role, 0)]),
    (&[(Lemma, 0)], &[(Lemma, 0)]),
    (&[(Lemma, 0)], &[(Tag, 0), (Case, 0)]),
    (&[(Class, 0)], &[(Lemma, 0)]),
    (&[(Class, 0)], &[(Marker, 0), (Class, 0)]),
    (&[(Lemma, 0)], &[(Marker, 0), (Class, 0)]),
    (&[], &[(Class, 0)]),
    (&[], &[(Refined, 0)]),
    (&[], &[(Lemma, 0)]),
    (&[(Refined, 0)], &[]),
    (&[(Lemma, 0)], &[]),
    (&[(Class, 0)], &[(Class, 0)]),
    (&[(Role, 0)], &[(Refined, 0)]),
    (&[(FineTag, 0)], &[(Tag, 0)]),
    (&[(Tag, 0)], &[(FineTag, 0)]),
    (&[(Form, 0)], &[(Class, 0)]),
    (&[(Tag, 0)], &[(Form, 0)]),
    (&[(Suffix, 0), (Tag, 0)], &[(Class, 0)]),
    (&[(Class, 0)], &[(Suffix, 0), (Tag, 0)]),
    (&[(Marker, 0), (Class, 0)], &[(Marker, 0), (Class, 0)]),
    (&[(Tag, 0), (Tag, 1)], &[(Tag, -1), (Tag, 0)]),
    (&[(Tag, -1), (Tag, 0)], &[(Tag, -1), (Tag, 0)]),
    (&[(Tag, 0), (Tag, 1)], &[(Tag, 0), (Tag, 1)]),
    (&[(Tag, -1), (Tag, 0)], &[(Tag, 0), (Tag, 1)]),
    (&[(Class, 0), (Class, 1)], &[(Class, 0)]),
    (&[(Class, -1), (Class, 0)], &[(Class, 0)]),
    (&[(Class, 0)], &[(Class, 0), (Class, 1)]),
    (&[(Class, 0)], &[(Class, -1), (Class, 0)]),
    (&[(Class, 0), (Refined, 1)], &[(Class, 0)]),
    (&[(Refined, -1), (Class, 0)], &[(Class, 0)]),
    (&[(Class, 0)], &[(Class, 0), (Refined, 1)]),
    (&[(Class, 0)], &[(Refined, -1), (Class, 0)]),
    (&[(Class, 0)], &[(Class, 0), (Class, 1), (Class, 2)]),
    (&[(Class, 0)], &[(Class, -2), (Class, -1), (Class, 0)]),
    (&[], &[(Class, -1), (Refined, 0), (Class, 1)]),
    (&[(Class, -1), (Tag, 0), (Class, 1)], &[]),
];

struct Node {
    as_head: [u32; TEMPLATES.len()],
    as_dependent: [u32; TEMPLATES.len()],
    /// Which of the sentence's distinct classes this is.
    class: usize,
}

pub struct ArcFeatures<'a> {
    tokens: &'a Tokens,
    morphology: Morphology,
    nodes: Vec<Node>,
    /// The sentence's distinct classes, and then verbs and punctuation of any class.
    counted: Vec<u32>,
    /// For each node, how many of each counted kind come before it.
    counts_before: Vec<u16>,
}

impl<'a> ArcFeatures<'a> {
    pub fn new(tokens: &'a Tokens, morphology: Morphology) -> Self {
        let mut counted = Vec::new();
        let mut node = |node: usize| {
            let side = |seed: usize, side: Side| {
                side.iter()
                    .fold(mix(7, seed as u32), |so_far, &(atom, offset)| {
                        mix(so_far, tokens.near(node, offset, atom))
                    })
            };
            let class = mix(tokens.nodes[node][Class], 11);
            if !counted.contains(&class) {
                counted.push(class);
            }
            Node {
                as_head: std::array::from_fn(|index| side(2 * index, TEMPLATES[index].0)),
                as_dependent: std::array::from_fn(|index| side(2 * index + 1, TEMPLATES[index].1)),
                class: counted
                    .iter()
                    .position(|&other| other == class)
                    .unwrap_or(0),
            }
        };
        let nodes: Vec<Node> = (0..tokens.size()).map(&mut node).collect();
        let kinds = counted.len() + 2;
        let mut counts_before = vec![0u16; kinds];
        for (node, token) in nodes.iter().zip(&tokens.nodes) {
            counts_before.extend_from_within(counts_before.len() - kinds..);
            let start = counts_before.len() - kinds;
            counts_before[start + node.class] += 1;
            counts_before[start + kinds - 2] += u16::from(token.is_verbal);
            counts_before[start + kinds - 1] += u16::from(token.is_punctuation);
        }
        Self {
            tokens,
            morphology,
            nodes,
            counted,
            counts_before,
        }
    }

    /// The few features that describe an arc in the terms of the prior. Each stands for very many arcs, so they are
    /// what a handful of sentences can teach.
    #[inline]
    pub fn broad(&self, dependent: usize, head: usize) -> [u32; 5] {
        let guess = self.tokens.prior.guess(dependent, head);
        let (leftward, bin) = (u32::from(dependent < head), distance_bin(dependent, head));
        let label = mix(21, guess.label as u32);
        let kind = self.nodes[dependent].as_dependent[10];
        [
            label ^ leftward,
            label ^ (2 + 2 * bin + leftward),
            mix(label, self.nodes[head].as_head[15] ^ kind) ^ leftward,
            mix(kind, 22) ^ (guess.score.clamp(-7.0, 8.0) + 7.0) as u32,
            mix(self.tokens.nodes[dependent][Refined], 23)
                ^ (2 * u32::from(guess.is_anchor) + leftward),
        ]
    }

    /// The few features that are enough to tell a hopeless arc.
    #[inline]
    pub fn coarse(&self, dependent: usize, head: usize) -> [u32; 6] {
        let (above, below) = (&self.nodes[head], &self.nodes[dependent]);
        let reach = if head == 0 {
            15
        } else {
            3 + u32::from(dependent < head) + 2 * distance_bin(dependent, head)
        };
        let pair = |template: usize| above.as_head[template] ^ below.as_dependent[template];
        let kinds = self.counted.len() + 2;
        let before = |node: usize, kind: usize| self.counts_before[node * kinds + kind];
        let between = |kind: usize| {
            u32::from(before(head.max(dependent), kind) - before(head.min(dependent) + 1, kind))
                .min(3)
        };
        let obstacles =
            16 * u32::from(dependent < head) + 4 * between(kinds - 2) + between(above.class);
        [
            pair(0) ^ reach,
            pair(3) ^ reach,
            pair(4) ^ reach,
            pair(28) ^ reach,
            pair(31) ^ reach,
            pair(15) ^ obstacles,
        ]
    }

    /// Adds the broad and the detailed features to a list.
    pub fn all(&self, dependent: usize, head: usize, found: &mut Vec<u32>) {
        found.extend(self.broad(dependent, head));
        self.detailed(dependent, head, found);
    }

    pub fn detailed(&self, dependent: usize, head: usize, found: &mut Vec<u32>) {
        let (above, below) = (&self.nodes[head], &self.nodes[dependent]);
        let direction = 1 + u32::from(dependent < head);
        let reach = if head == 0 {
            15
        } else {
            direction + 2 + 2 * distance_bin(dependent, head)
        };
        let pairs = |variant: u32| {
            above
                .as_head
                .iter()
                .zip(&below.as_dependent)
                .map(move |(a, b)| a ^ b ^ variant)
        };
        found.extend(pairs(direction));
        found.extend(pairs(reach));
        found.extend(pairs(0).take(UNDIRECTED));
        let mut visit = |feature| found.push(feature);
        let tags = mix(above.as_head[0] ^ below.as_dependent[0], direction);
        let classes = mix(above.as_head[15] ^ below.as_dependent[15], direction);
        let kinds = self.counted.len() + 2;
        let before = |node: usize| &self.counts_before[node * kinds..][..kinds];
        let (left, right) = (before(head.min(dependent) + 1), before(head.max(dependent)));
        let between = |kind: usize| u32::from(right[kind] - left[kind]).min(3);
        for (_, class) in self
            .counted
            .iter()
            .enumerate()
            .filter(|class| between(class.0) > 0)
        {
            visit(classes ^ class);
        }
        let (verbs, marks) = (between(kinds - 2), between(kinds - 1));
        visit(mix(tags, 31) ^ (4 * verbs + marks));
        visit(mix(classes, 32) ^ verbs);
        visit(mix(classes, 32) ^ (4 + marks));
        visit(mix(classes, 32) ^ (8 + between(above.class)));
        visit(mix(classes, 32) ^ (12 + between(below.class)));
        visit(
            mix(below.as_dependent[3] ^ above.as_head[3], direction)
                ^ (4 * between(above.class) + marks),
        );
        if head != 0 {
            let after =
                |kind: usize| u32::from(before(self.nodes.len())[kind] > before(head + 1)[kind]);
            let is_first = u32::from(before(head)[above.class] == 0);
            visit(mix(classes, 33) ^ (2 * is_first + after(above.class)));
        } else {
            let total = before(self.nodes.len())[kinds - 2];
            let (earlier, later) = (
                before(dependent)[kinds - 2],
                total - before(dependent + 1)[kinds - 2],
            );
            visit(mix(below.as_dependent[4], 34) ^ u32::from(4 * earlier.min(3) + later.min(3)));
        }
        self.morphological(
            dependent,
            head,
            above.as_head[0] ^ below.as_dependent[0],
            visit,
        );
    }

    #[inline]
    fn morphological(&self, dependent: usize, head: usize, tags: u32, mut visit: impl FnMut(u32)) {
        let (above, below) = (&self.tokens.nodes[head], &self.tokens.nodes[dependent]);
        let direction = u32::from(dependent < head);
        match self.morphology {
            Morphology::None => {}
            Morphology::Cross => {
                for (theirs, own) in above
                    .morphology
                    .iter()
                    .flat_map(|a| below.morphology.iter().map(move |b| (a.1, b.1)))
                {
                    let pair = mix(theirs, own);
                    for feature in [pair, mix(pair, above[Lemma]), mix(below[Lemma], pair)] {
                        visit(feature);
                        visit(feature ^ (2 + direction + 2 * distance_bin(dependent, head)));
                    }
                }
            }
            Morphology::Agreement => {
                let tags = mix(tags, 41);
                let mut verdicts = 0;
                for (name, item, agrees) in self.tokens.agreement(dependent, head) {
                    match agrees {
                        Some(agrees) => visit(tags ^ name ^ (4 + u32::from(agrees))),
                        None => visit(tags ^ item ^ direction),
                    }
                    verdicts += agrees.map_or(0, |agrees| if agrees { 1 } else { 16 });
                }
                visit(tags ^ ((verdicts % 16).min(3) + 4 * (verdicts / 16).min(1) + 8 * direction));
                for &(_, item) in above
                    .morphology
                    .iter()
                    .filter(|theirs| below.morphology.iter().all(|own| own.0 != theirs.0))
                {
                    visit(tags ^ item ^ (2 + direction));
                }
            }
        }
    }

    /// Visits the features of a second-order part, beyond those of its arc.
    #[inline]
    pub fn part(&self, (dependent, head, part): (usize, usize, Part), mut visit: impl FnMut(u32)) {
        let (above, below) = (&self.nodes[head], &self.nodes[dependent]);
        let direction = u32::from(dependent < head);
        let pair = |template: usize| above.as_head[template] ^ below.as_dependent[template];
        match part {
            Part::First | Part::Last => {
                let place = 50 + direction + 2 * u32::from(part == Part::Last);
                for template in [0, 3, 4, 13, 14, 15, 28] {
                    visit(mix(pair(template), 51) ^ (place & 3));
                }
                if part == Part::Last {
                    let beyond =
                        self.tokens
                            .near(dependent, if dependent < head { -1 } else { 1 }, Class);
                    visit(conjoin(pair(15), &[place, beyond]));
                }
            }
            Part::Sibling(sibling) => {
                let inner = &self.nodes[sibling];
                // The sibling takes the head's side of a template.
                let twin = |template: usize| {
                    mix(inner.as_head[template] ^ below.as_dependent[template], 52) ^ direction
                };
                for template in [0, 1, 2, 3, 4] {
                    visit(twin(template));
                }
                visit(twin(15) ^ (2 + 2 * distance_bin(sibling, dependent)));
                visit(mix(twin(0), above.as_head[0]));
                visit(mix(twin(4), above.as_head[15]));
                visit(mix(twin(15), above.as_head[4]));
                visit(mix(twin(1), above.as_head[15]));
            }
        }
    }
}
