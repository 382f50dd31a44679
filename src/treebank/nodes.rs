//! An edit to the rows lays the sentence out as a list of nodes that remember their old numbers, changes that
//! list, and rebuilds the sentence. So renumbering happens in one place.

use compact_str::ToCompactString;
use rustc_hash::FxHashMap;

use super::outcome::Remarks;
use super::row::NodeId;
use super::sentence::{EmptyNode, Multiword, Sentence};
use super::word::Word;
use super::{feats, spans};

#[derive(Default)]
pub(super) struct Node {
    /// The old numbers that now mean this node.
    pub was: Vec<NodeId>,
    /// The word that it was cut from.
    pub part_of: Option<NodeId>,
    pub is_empty: bool,
    /// The index of its multiword token.
    pub multiword: Option<usize>,
    pub columns: Word,
}

impl Word {
    /// `new_id` gives `None` for a node that is gone.
    pub(super) fn renumber_arcs(&mut self, new_id: impl Fn(NodeId) -> Option<NodeId>) {
        let new_number = |old: usize| new_id(NodeId::word(old)).map(|new| new.word);
        self.head = self.head.and_then(new_number);
        if let Ok(head) = self.phead.parse() {
            self.phead = new_number(head)
                .map(|head| head.to_compact_string())
                .unwrap_or_default();
        }
        self.change_edges(|edges| {
            edges.retain_mut(|edge| new_id(edge.head).map(|new| edge.head = new).is_some())
        });
    }
}

fn ids_in_order(nodes: &[Node]) -> Vec<NodeId> {
    let mut ids = Vec::with_capacity(nodes.len());
    let mut id = NodeId::ROOT;
    for node in nodes {
        id = match node.is_empty {
            true => NodeId {
                empty: id.empty + 1,
                ..id
            },
            false => NodeId::word(id.word + 1),
        };
        ids.push(id);
    }
    ids
}

/// For each predicate among the nodes, its index among those of the old sentence.
fn heirs_of_predicates(old: &Sentence, nodes: &[Node]) -> Vec<Option<usize>> {
    let old_predicates = old.predicates();
    let origin = |node: &Node| {
        old_predicates.iter().position(|&number| {
            node.was.contains(&NodeId::word(number))
                && old.word(number).extra.get("PRED") == node.columns.extra.get("PRED")
        })
    };
    let predicates = nodes.iter().filter(|node| node.columns.is_predicate());
    predicates.map(origin).collect()
}

impl Sentence {
    pub(super) fn multiword_index(&self, number: usize) -> Option<usize> {
        self.multiwords
            .iter()
            .position(|token| (token.first..=token.last).contains(&number))
    }

    pub(super) fn to_nodes(&self) -> Vec<Node> {
        let node = |(id, word): (NodeId, &Word)| Node {
            was: vec![id],
            part_of: None,
            is_empty: id.empty > 0,
            multiword: self.multiword_index(id.word).filter(|_| id.empty == 0),
            columns: word.clone(),
        };
        self.nodes().map(node).collect()
    }

    /// Rebuilds the rows from nodes that stand for the whole sentence.
    pub(super) fn rebuild(&mut self, mut nodes: Vec<Node>) -> Remarks {
        let (old_ids, old): (Vec<NodeId>, Vec<&Word>) = self.nodes().unzip();
        let sources_of = |node: &Node| -> Vec<usize> {
            node.was
                .iter()
                .chain(&node.part_of)
                .filter_map(|id| old_ids.binary_search(id).ok())
                .collect()
        };
        let sources: Vec<Vec<usize>> = nodes.iter().map(sources_of).collect();
        let mut new: Vec<&mut Word> = nodes.iter_mut().map(|node| &mut node.columns).collect();
        let mut remarks = Remarks::default();
        spans::follow(&old, &mut new, &sources, &mut remarks);
        remarks.add(self.renumber(nodes));
        remarks
    }

    /// Makes these the rows. Arcs to nodes that are gone are dropped, and their words await a new head.
    pub(super) fn renumber(&mut self, nodes: Vec<Node>) -> Remarks {
        let had_graph = self.words.iter().any(|word| !word.deps.is_empty());
        let old_len = self.len();
        let ids = ids_in_order(&nodes);
        let mut new_ids = FxHashMap::from_iter([(NodeId::ROOT, NodeId::ROOT)]);
        for (node, &id) in nodes.iter().zip(&ids) {
            new_ids.extend(node.was.iter().map(|&old| (old, id)));
        }

        let old_predicates = self.predicates();
        let had_arguments = self.has_arguments();
        let heirs = heirs_of_predicates(self, &nodes);

        let mut remarks = Remarks::default();
        let mut ranges = vec![None; self.multiwords.len()];
        self.words.clear();
        self.empty_nodes.clear();
        for (node, id) in nodes.into_iter().zip(ids) {
            let mut columns = node.columns;
            let had_head = columns.head.is_some_and(|head| head <= old_len);
            columns.renumber_arcs(|old| new_ids.get(&old).copied().filter(|&new| new != id));
            columns.renumber_attributes(|old| new_ids.get(&old).copied(), &mut remarks);
            if had_head && columns.head.is_none() {
                columns.deprel.clear();
            }
            if let Some(token) = node.multiword {
                let (_, last) = ranges[token].get_or_insert((id.word, id.word));
                *last = id.word;
            }
            match node.is_empty {
                true => self.empty_nodes.push(EmptyNode {
                    after: id.word,
                    columns,
                }),
                false => self.words.push(columns),
            }
        }
        for (token, range) in std::mem::take(&mut self.multiwords).into_iter().zip(ranges) {
            match range {
                Some((first, last)) if first < last => self.multiwords.push(Multiword {
                    first,
                    last,
                    ..token
                }),
                Some((only, _)) => self.word_mut(only).become_token(&token.columns),
                None => {}
            }
        }
        self.multiwords.sort_by_key(|token| token.first);
        let new_index = |old: usize| heirs.iter().position(|&heir| heir == Some(old));
        if had_arguments && (0..old_predicates.len()).any(|old| new_index(old) != Some(old)) {
            self.move_arguments(new_index, &mut remarks);
        }
        if had_graph || self.has_enhanced_graph() {
            self.connect_enhanced_graph();
        }
        remarks
    }

    pub(super) fn place(nodes: &[Node], id: NodeId) -> usize {
        nodes
            .iter()
            .position(|node| node.was.contains(&id))
            .unwrap_or(nodes.len())
    }
}

impl Word {
    /// The last word that is left of a multiword token is written as the token was, so that the text stays.
    fn become_token(&mut self, token: &Self) {
        self.form = token.form.clone();
        self.take_token_attributes();
        self.add_attributes(&token.misc);
        for item in feats::items(&token.feats) {
            self.feats = feats::with_in_order(&self.feats, item);
        }
    }
}
