//! The enhanced graph in DEPS. A value that can't be read is left as it is.

use std::fmt;

use rustc_hash::{FxHashMap, FxHashSet};

use super::row::{NodeId, Row};
use super::sentence::Sentence;
use super::word::{Text, Word};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Edge {
    pub head: NodeId,
    pub label: Text,
}

impl fmt::Display for Edge {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{}:{}", self.head, self.label)
    }
}

impl Word {
    pub fn edges(&self) -> Option<Vec<Edge>> {
        let edge = |item: &str| {
            let (head, label) = item.split_once(':')?;
            Some(Edge {
                head: NodeId::parse(head)?,
                label: label.into(),
            })
        };
        if self.deps.is_empty() {
            Some(Vec::new())
        } else {
            self.deps.split('|').map(edge).collect()
        }
    }

    /// Changes the edges, and writes them in UD's order if they did change.
    pub fn change_edges(&mut self, change: impl FnOnce(&mut Vec<Edge>)) {
        let Some(before) = self.edges() else { return };
        let mut edges = before.clone();
        change(&mut edges);
        if edges != before {
            edges.sort();
            edges.dedup();
            self.deps = edges
                .iter()
                .map(Edge::to_string)
                .collect::<Vec<_>>()
                .join("|")
                .into();
        }
    }

    fn basic_edge(&self) -> Option<Edge> {
        Some(Edge {
            head: NodeId::word(self.head?),
            label: self.deprel.clone(),
        })
        .filter(|_| self.has_arc())
    }

    /// Sets the basic arc. An edge that repeats the old arc follows it, and keeps an extension such as the `in`
    /// of `obl:in` as long as the label stays.
    pub fn set_arc(&mut self, head: Option<usize>, label: &str) {
        let old = self.basic_edge();
        (self.head, self.deprel) = (head, label.into());
        let (Some(old), new) = (old, self.basic_edge()) else {
            return;
        };
        self.change_edges(|edges| {
            let extends = |edge: &Edge| {
                edge.head == old.head
                    && edge
                        .label
                        .strip_prefix(&*old.label)
                        .is_some_and(|rest| rest.starts_with(':'))
            };
            let repeated = edges
                .iter()
                .position(|edge| *edge == old)
                .or_else(|| edges.iter().position(extends));
            match (repeated, new) {
                (Some(at), Some(new)) if new.label == old.label => edges[at].head = new.head,
                (Some(at), Some(new)) => edges[at] = new,
                (Some(at), None) => drop(edges.remove(at)),
                (None, _) => {}
            }
        });
    }
}

impl Sentence {
    pub fn has_enhanced_graph(&self) -> bool {
        !self.empty_nodes.is_empty() || self.words.iter().any(|word| !word.deps.is_empty())
    }

    /// Words and empty nodes, in order.
    pub fn nodes(&self) -> impl Iterator<Item = (NodeId, &Word)> {
        self.rows().into_iter().filter_map(|(row, word)| match row {
            Row::Word(number) => Some((NodeId::word(number), word)),
            Row::Empty(id) => Some((id, word)),
            Row::Multiword(..) => None,
        })
    }

    /// The nodes that no path of edges connects to the root.
    pub fn unreachable_nodes(&self) -> Vec<NodeId> {
        let mut dependents: FxHashMap<NodeId, Vec<NodeId>> = FxHashMap::default();
        for (id, word) in self.nodes() {
            for edge in word.edges().unwrap_or_default() {
                dependents.entry(edge.head).or_default().push(id);
            }
        }
        let (mut reached, mut pending) = (FxHashSet::default(), vec![NodeId::ROOT]);
        while let Some(node) = pending.pop() {
            pending.extend(
                dependents
                    .remove(&node)
                    .into_iter()
                    .flatten()
                    .filter(|&id| reached.insert(id)),
            );
        }
        self.nodes()
            .map(|node| node.0)
            .filter(|id| !reached.contains(id))
            .collect()
    }

    /// Where the root of the tree stands in for an elided word that has no head, that word is the graph's root.
    fn root_at_elided_word(&mut self) {
        let is_headless = |id: &NodeId| {
            id.empty > 0 && self.row(id.row()).is_some_and(|node| node.deps.is_empty())
        };
        let edges = self
            .dependents(0)
            .flat_map(|(_, root)| root.edges().unwrap_or_default());
        let heads: Vec<NodeId> = edges.map(|edge| edge.head).collect();
        if let Some(elided) = heads
            .iter()
            .copied()
            .find(is_headless)
            .filter(|_| !heads.contains(&NodeId::ROOT))
            && let Some(node) = self.row_mut(elided.row())
        {
            node.deps = "0:root".into();
        }
    }

    /// Connects the graph with copies of basic arcs, highest word first, since one copy may reconnect many nodes.
    pub fn connect_enhanced_graph(&mut self) {
        self.root_at_elided_word();
        let has_empty_nodes = !self.empty_nodes.is_empty();
        let tree = self.tree();
        let root = self.dependents(0).next().map(|root| NodeId::word(root.0));
        let mut tried = FxHashSet::default();
        loop {
            let candidates = self
                .unreachable_nodes()
                .into_iter()
                .filter(|id| !tried.contains(id));
            let Some(id) = candidates.min_by_key(|id| (id.empty > 0, tree.depth(id.word))) else {
                return;
            };
            tried.insert(id);
            let Some(word) = self.row_mut(id.row()) else {
                continue;
            };
            let edge = match id.empty {
                // A graph that restores elided words has no orphans.
                0 if has_empty_nodes && word.relation() == "orphan" => {
                    word.basic_edge().map(|edge| Edge {
                        label: "dep".into(),
                        ..edge
                    })
                }
                0 => word.basic_edge(),
                _ => root
                    .filter(|_| tree.is_rooted() || word.deps.is_empty())
                    .map(|head| Edge {
                        head,
                        label: "dep".into(),
                    }),
            };
            // A word under a part that awaits its head is reconnected when that head is chosen.
            if id.empty > 0 || word.deps.is_empty() || tree.dominates(0, id.word) {
                word.change_edges(|edges| edges.extend(edge));
            }
        }
    }
}
