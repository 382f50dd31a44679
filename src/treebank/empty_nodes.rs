//! Edits to the enhanced graph and its empty nodes.

use super::enhanced::Edge;
use super::nodes::Node;
use super::outcome::{Edited, Refusal, Remarks, require};
use super::row::NodeId;
use super::sentence::Sentence;
use super::word::Word;

const NEEDS_TREE: &str = "the enhanced graph builds on the tree: accept the sentence first";

/// What holds a new empty node in the graph until it is given a head.
fn stopgap(after: usize) -> Edge {
    Edge {
        head: NodeId::word(after.max(1)),
        label: "dep".into(),
    }
}

impl Sentence {
    /// Adds an empty node after a word and its other empty nodes. `after` may be 0.
    pub fn insert_empty_node(&mut self, after: usize, form: &str) -> Edited {
        require(self.is_annotated(), NEEDS_TREE)?;
        let mut columns = Word::new(if form.is_empty() { "_" } else { form });
        columns.change_edges(|edges| edges.push(stopgap(after)));
        let mut nodes = self.to_nodes();
        let at = Self::place(&nodes, NodeId::word(after + 1));
        nodes.insert(
            at,
            Node {
                is_empty: true,
                columns,
                ..Node::default()
            },
        );
        Ok(self.rebuild(nodes))
    }

    pub fn delete_empty_node(&mut self, id: NodeId) -> Edited {
        let mut nodes = self.to_nodes();
        let at = Self::place(&nodes, id);
        require(
            nodes.get(at).is_some_and(|node| node.is_empty),
            "there is no such empty node",
        )?;
        nodes.remove(at);
        Ok(self.rebuild(nodes))
    }

    /// Changes the enhanced arcs of a node. A lone arc would be no graph, so the first brings the basic tree with it.
    pub fn change_edges(&mut self, id: NodeId, change: impl FnOnce(&mut Vec<Edge>)) -> Edited {
        require(self.is_annotated(), NEEDS_TREE)?;
        if !self.has_enhanced_graph() {
            self.connect_enhanced_graph();
        }
        self.row_mut(id.row())
            .ok_or(Refusal("there is no such node"))?
            .change_edges(change);
        Ok(Remarks::default())
    }

    pub fn add_edge(&mut self, id: NodeId, edge: Edge) -> Edited {
        self.change_edges(id, |edges| {
            if id.empty > 0 && edges[..] == [stopgap(id.word)] {
                edges.clear();
            }
            edges.push(edge);
        })
    }
}
