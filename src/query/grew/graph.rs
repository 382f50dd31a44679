//! A sentence as Grew sees it: an anchor, the words and the empty nodes, with basic and enhanced edges.

use std::borrow::Cow;

use super::features::{Feature, Home};
use super::label::Label;
use crate::treebank::{Column, NodeId, Sentence, Text, Word};

pub const ANCHOR: usize = 0;
pub const EMPTY_WORDFORM: &str = "__EMPTY__";

#[derive(Clone)]
pub struct Node<'a> {
    /// Its arcs are those of the sentence, and not of the graph.
    pub word: Cow<'a, Word>,
    /// `None` for a node that a rule added.
    pub was: Option<NodeId>,
    pub is_empty: bool,
    /// `None` for one that is deleted, or has no place yet.
    pub position: Option<usize>,
    pub is_deleted: bool,
}

#[derive(Clone, PartialEq)]
pub struct Edge {
    pub head: usize,
    pub dependent: usize,
    pub label: Label,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    Tree,
    Forest,
    Cyclic,
    Projective,
}

#[derive(Clone)]
pub struct Graph<'a> {
    pub sentence: &'a Sentence,
    /// A node keeps its index, whatever rules do.
    pub nodes: Vec<Node<'a>>,
    pub edges: Vec<Edge>,
}

impl<'a> Graph<'a> {
    pub fn new(sentence: &'a Sentence) -> Self {
        let node = |(position, (id, word)): (usize, (NodeId, Cow<'a, Word>))| Node {
            word,
            was: Some(id),
            is_empty: id.empty > 0,
            position: Some(position),
            is_deleted: false,
        };
        let anchor = (NodeId::ROOT, Cow::Owned(Word::new("__0__")));
        let rest = sentence.nodes().map(|(id, word)| (id, Cow::Borrowed(word)));
        let nodes: Vec<Node> = std::iter::once(anchor)
            .chain(rest)
            .enumerate()
            .map(node)
            .collect();
        let index_of = |id: NodeId| nodes.binary_search_by_key(&Some(id), |node| node.was).ok();
        let mut edges = Vec::with_capacity(nodes.len());
        for (dependent, node) in nodes.iter().enumerate() {
            let basic = node
                .word
                .head
                .filter(|_| !node.is_empty)
                .map(|head| (NodeId::word(head), node.word.deprel.clone(), false));
            let enhanced = node
                .word
                .edges()
                .into_iter()
                .flatten()
                .map(|edge| (edge.head, edge.label, true));
            for (head, text, is_enhanced) in basic.into_iter().chain(enhanced) {
                edges.extend(index_of(head).map(|head| Edge {
                    head,
                    dependent,
                    label: Label { text, is_enhanced },
                }));
            }
        }
        Self {
            sentence,
            nodes,
            edges,
        }
    }

    /// The nodes that have a place, in order.
    pub fn in_order(&self) -> Vec<usize> {
        let mut order: Vec<usize> = (0..self.nodes.len())
            .filter(|&node| self.nodes[node].position.is_some())
            .collect();
        order.sort_by_key(|&node| self.nodes[node].position);
        order
    }

    pub fn feature(&self, index: usize, feature: &Feature) -> Option<Text> {
        let node = &self.nodes[index];
        let form = || Some(node.word.form.clone());
        match feature.home {
            Home::Id => Some(index.to_string().into()),
            Home::Column(Column::Form) if node.was.is_some() && node.word.form.is_empty() => {
                Some("_".into())
            }
            Home::Textform | Home::Wordform if index == ANCHOR => None,
            Home::Wordform if node.is_empty => Some(EMPTY_WORDFORM.into()),
            Home::Wordform => feature.of(&node.word).or_else(form),
            Home::Textform => match node.was.map(|id| (id, self.sentence.multiword_of(id.word))) {
                _ if node.is_empty => Some("_".into()),
                Some((id, Some(token))) => Some(if token.first == id.word {
                    token.columns.form.clone()
                } else {
                    "_".into()
                }),
                _ => form(),
            },
            _ => feature.of(&node.word),
        }
    }

    /// The second node's position minus the first's.
    pub fn delta(&self, from: usize, to: usize) -> Option<isize> {
        Some(self.nodes[to].position? as isize - self.nodes[from].position? as isize)
    }

    /// The positions of an edge's left end and right end.
    pub fn span(&self, edge: &Edge) -> Option<(usize, usize)> {
        let (head, dependent) = (
            self.nodes[edge.head].position?,
            self.nodes[edge.dependent].position?,
        );
        Some((head.min(dependent), head.max(dependent)))
    }

    pub fn basic_edges(&self) -> impl Iterator<Item = &Edge> + Clone {
        self.edges.iter().filter(|edge| !edge.label.is_enhanced)
    }

    /// For each node, its heads by basic edges.
    pub fn heads(&self) -> Vec<Vec<usize>> {
        let mut heads = vec![Vec::new(); self.nodes.len()];
        self.basic_edges()
            .for_each(|edge| heads[edge.dependent].push(edge.head));
        heads
    }

    pub fn has_shape(&self, shape: Shape) -> bool {
        let heads = self.heads();
        let is_cyclic = || (0..heads.len()).any(|node| is_above(&heads, node, node));
        let words = || (1..heads.len()).filter(|&node| !self.nodes[node].is_deleted);
        match shape {
            Shape::Cyclic => is_cyclic(),
            Shape::Forest => words().all(|node| heads[node].len() <= 1) && !is_cyclic(),
            Shape::Tree => words().all(|node| heads[node].len() == 1) && !is_cyclic(),
            Shape::Projective => {
                let spans: Vec<_> = self
                    .basic_edges()
                    .filter_map(|edge| self.span(edge))
                    .collect();
                !spans.iter().any(|&(start, end)| {
                    spans.iter().any(|&(other_start, other_end)| {
                        start < other_start && other_start < end && end < other_end
                    })
                })
            }
        }
    }
}

/// Whether a path of one edge or more leads down from `top` to `node`.
pub fn is_above(heads: &[Vec<usize>], top: usize, node: usize) -> bool {
    let (mut pending, mut is_seen) = (heads[node].clone(), vec![false; heads.len()]);
    while let Some(head) = pending.pop() {
        if head == top {
            return true;
        } else if !std::mem::replace(&mut is_seen[head], true) {
            pending.extend(&heads[head]);
        }
    }
    false
}
