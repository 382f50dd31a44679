//! An edit to the rows lays the sentence out as a list of nodes that remember their old numbers, changes that
//! list, and rebuilds the sentence. So renumbering happens in one place.

use compact_str::ToCompactString;
use rustc_hash::FxHashMap;

use super::row::NodeId;
use super::sentence::{EmptyNode, Multiword, Sentence};
use super::word::Word;

pub(super) struct Node {
    /// The old numbers that now mean this node.
    pub was: Vec<NodeId>,
    pub is_empty: bool,
    /// The index of its multiword token.
    pub multiword: Option<usize>,
    pub columns: Word,
}

impl Sentence {
    pub(super) fn to_nodes(&self) -> Vec<Node> {
        let multiword = |id: NodeId| {
            self.multiwords
                .iter()
                .position(|t| (t.first..=t.last).contains(&id.word))
        };
        let node = |(id, word): (NodeId, &Word)| Node {
            was: vec![id],
            is_empty: id.empty > 0,
            multiword: multiword(id).filter(|_| id.empty == 0),
            columns: word.clone(),
        };
        self.nodes().map(node).collect()
    }

    /// Rebuilds the rows. Arcs to nodes that are gone are dropped, and their words await a new head.
    pub(super) fn rebuild(&mut self, nodes: Vec<Node>) {
        let (had_graph, old_len) = (
            self.words.iter().any(|word| !word.deps.is_empty()),
            self.len(),
        );
        let mut new_ids = FxHashMap::from_iter([(NodeId::ROOT, NodeId::ROOT)]);
        let mut id = NodeId::ROOT;
        let mut number = |node: &Node| {
            id = if node.is_empty {
                NodeId {
                    empty: id.empty + 1,
                    ..id
                }
            } else {
                NodeId::word(id.word + 1)
            };
            new_ids.extend(node.was.iter().map(|&old| (old, id)));
            id
        };
        let ids: Vec<NodeId> = nodes.iter().map(&mut number).collect();
        let mut ranges = vec![None; self.multiwords.len()];
        self.words.clear();
        self.empty_nodes.clear();
        for (
            Node {
                mut columns,
                is_empty,
                multiword,
                ..
            },
            id,
        ) in nodes.into_iter().zip(ids)
        {
            let renumber = |old: NodeId| new_ids.get(&old).copied().filter(|&new| new != id);
            let renumber_word = |old: usize| renumber(NodeId::word(old)).map(|new| new.word);
            if let Some(head) = columns.head {
                columns.head = renumber_word(head);
                if columns.head.is_none() && head <= old_len {
                    columns.deprel.clear();
                }
            }
            if let Ok(head) = columns.phead.parse() {
                columns.phead = renumber_word(head)
                    .map(|head| head.to_compact_string())
                    .unwrap_or_default();
            }
            columns.change_edges(|edges| {
                edges.retain_mut(|edge| renumber(edge.head).map(|new| edge.head = new).is_some())
            });
            if let Some(token) = multiword {
                ranges[token].get_or_insert((id.word, id.word)).1 = id.word;
            }
            match is_empty {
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
                Some((only, _)) => self
                    .word_mut(only)
                    .set_space_after(token.columns.space_after()),
                None => {}
            }
        }
        self.multiwords.sort_by_key(|token| token.first);
        if had_graph || self.has_enhanced_graph() {
            self.connect_enhanced_graph();
        }
        self.sync_text();
    }

    pub(super) fn place(nodes: &[Node], id: NodeId) -> usize {
        nodes
            .iter()
            .position(|node| node.was.contains(&id))
            .unwrap_or(nodes.len())
    }
}
