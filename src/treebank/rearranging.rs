//! Any change to the rows at once, as rewriting rules make it.

use super::attributes;
use super::nodes::Node;
use super::outcome::{Edited, Remarks, require};
use super::row::NodeId;
use super::sentence::Sentence;
use super::word::Word;

/// A word or an empty node. Its arcs still have the old numbers.
pub struct Placed {
    /// `None` for a new one.
    pub was: Option<NodeId>,
    pub is_empty: bool,
    pub columns: Word,
}

impl Sentence {
    /// What belongs to the edges of a word that is gone goes to its neighbours.
    fn hand_on_edges(&self, rows: &mut [Placed]) {
        let is_plain = |number: usize| self.multiword_of(number).is_none();
        for (number, gone) in self.numbered().filter(|&(number, _)| is_plain(number)) {
            let row_of = |number: usize| {
                rows.iter()
                    .position(|row| row.was == Some(NodeId::word(number)))
            };
            if row_of(number).is_some() {
                continue;
            }
            let previous = (1..number)
                .rev()
                .find_map(|other| row_of(other).map(|row| (other, row)));
            let next =
                (number + 1..=self.len()).find_map(|other| row_of(other).map(|row| (other, row)));
            if let Some((_, row)) = previous.filter(|&(other, _)| is_plain(other)) {
                attributes::leave_to_previous(gone, &mut rows[row].columns);
            }
            if let Some((_, row)) = next.filter(|&(other, _)| is_plain(other)) {
                attributes::leave_to_next(gone, &mut rows[row].columns);
            }
        }
    }

    pub fn rearrange(&mut self, mut rows: Vec<Placed>) -> Edited {
        require(
            rows.iter().any(|row| !row.is_empty),
            "no word would be left",
        )?;
        require(
            rows.iter()
                .all(|row| row.is_empty || !row.columns.form.trim().is_empty()),
            "a word needs a form",
        )?;
        let same_kinds = rows
            .iter()
            .map(|row| row.was.filter(|id| (id.empty > 0) == row.is_empty));
        if same_kinds.eq(self.nodes().map(|(id, _)| Some(id))) {
            for Placed { was, columns, .. } in rows {
                if let Some(word) = was.and_then(|id| self.row_mut(id.row())) {
                    *word = columns;
                }
            }
            return Ok(Remarks::default());
        }
        self.hand_on_edges(&mut rows);
        let token_of = |row: &Placed| {
            row.was
                .filter(|id| id.empty == 0 && !row.is_empty)
                .and_then(|id| self.multiword_index(id.word))
        };
        let mut nodes: Vec<Node> = Vec::new();
        for row in rows {
            nodes.push(Node {
                multiword: token_of(&row),
                was: Vec::from_iter(row.was),
                part_of: None,
                is_empty: row.is_empty,
                columns: row.columns,
            });
        }
        for token in 0..self.multiwords.len() {
            let is_member = |node: &Node| node.multiword == Some(token);
            let Some((first, last)) = nodes
                .iter()
                .position(is_member)
                .zip(nodes.iter().rposition(is_member))
            else {
                continue;
            };
            for node in nodes[first..=last].iter_mut().filter(|node| !node.is_empty) {
                require(
                    node.was.is_empty() || is_member(node),
                    "a word would be moved into a multiword token, or out of one",
                )?;
                node.multiword = Some(token);
            }
        }
        Ok(self.rebuild(nodes))
    }
}
