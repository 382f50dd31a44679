//! Splitting a sentence, and joining two.

use super::excerpt::Source;
use super::outcome::{Refusal, Remarks, require};
use super::row::NodeId;
use super::sentence::{Comment, EmptyNode, Multiword, Sentence};
use super::spans;

impl Sentence {
    /// The largest piece that a cut takes from its head becomes the root of its part.
    fn give_each_part_a_root(&mut self, cut: usize) {
        let tree = self.tree();
        let Some(label) = self
            .dependents(0)
            .next()
            .map(|(_, root)| root.deprel.clone())
        else {
            return;
        };
        for part in [1..cut, cut..self.len() + 1] {
            let is_cut_off =
                |&word: &usize| tree.head(word).is_some_and(|head| !part.contains(&head));
            let weight = |&word: &usize| (tree.head(word) == Some(0), tree.subtree_size(word));
            let top = part.clone().filter(is_cut_off).max_by_key(weight);
            if let Some(top) = top.filter(|&top| tree.head(top) != Some(0)) {
                self.word_mut(top).set_arc(Some(0), &label);
            }
        }
    }

    /// Cuts the sentence before `number` and returns the second part.
    pub fn split_off(
        &mut self,
        number: usize,
        second_id: &str,
    ) -> Result<(Self, Remarks), Refusal> {
        require(
            number > 1,
            "put the cursor on the first word of the second sentence",
        )?;
        let inside_token = self
            .multiword_of(number)
            .is_some_and(|token| token.first < number);
        require(!inside_token, "a multiword token can't be cut in two")?;
        let mut remarks = Remarks::default();
        let tokens_before = self.tokens().filter(|(row, _)| row.word() < number).count();
        let texts = self.written_tokens().map(|pieces| {
            let (first, second) = pieces.split_at(tokens_before);
            (first.concat(), second.concat())
        });

        self.give_each_part_a_root(number);
        let mut second = Self {
            comments: Vec::new(),
            asides: Source::default(),
            ..self.clone()
        };
        let mut nodes = self.to_nodes();
        let at = Self::place(&nodes, NodeId::word(number));
        spans::cut(
            &mut nodes
                .iter_mut()
                .map(|node| &mut node.columns)
                .collect::<Vec<_>>(),
            at,
            &mut remarks,
        );
        remarks.add(second.renumber(nodes.split_off(at)));
        self.trail = Source::default();
        remarks.add(self.renumber(nodes));

        second.start_paragraph_if_marked();
        if self.id().is_some() {
            second.set_meta("sent_id", second_id);
        }
        if let Some((first_text, second_text)) = texts {
            self.set_meta("text", first_text.trim_end());
            second.set_meta("text", &second_text);
        } else if self.meta("text").is_some() {
            second.set_meta("text", &second.spelled());
            remarks.doubt("# text");
        }
        self.share_comments(&mut second, &mut remarks);
        Ok((second, remarks))
    }

    fn start_paragraph_if_marked(&mut self) {
        let first_token = self.tokens().next().map(|(row, _)| row);
        if let Some(token) = first_token.and_then(|row| self.row_mut(row))
            && token.attribute("NewPar") == Some("Yes")
        {
            token.set_attribute("NewPar", None);
            self.comments.push(Comment::new("# newpar"));
        }
    }

    fn text_with(&self, second: &Self) -> Option<String> {
        let text_of = |sentence: &Self| {
            sentence
                .meta("text")
                .map_or(sentence.spelled(), |text| text.trim_end().into())
        };
        let has_space = self
            .tokens()
            .last()
            .is_none_or(|(_, token)| token.space_after());
        self.meta("text").or(second.meta("text"))?;
        Some([text_of(self), text_of(second)].join(if has_space { " " } else { "" }))
    }

    /// Appends a sentence. Unless `several_roots`, its root awaits a head.
    pub fn append(&mut self, mut second: Self, several_roots: bool) -> Remarks {
        let mut remarks = Remarks::default();
        if let Some(text) = self.text_with(&second) {
            self.set_meta("text", &text);
        }
        self.absorb_comments(&mut second, &mut remarks);
        let strays = second
            .asides
            .0
            .iter()
            .map(|(_, lines)| lines)
            .chain(&self.trail.0);
        for line in strays
            .flat_map(|lines| lines.lines())
            .filter(|line| line.contains(['#', '<']))
        {
            remarks.drop(line.trim());
        }

        if self.has_arguments() || second.has_arguments() {
            let earlier = self.predicates().len();
            self.move_arguments(Some, &mut remarks);
            second.move_arguments(|index| Some(earlier + index), &mut remarks);
        }

        let offset = self.len();
        let needs_head = !several_roots && self.dependents(0).next().is_some();
        // Empty nodes that opened the second sentence now come after those that closed the first.
        let closing = self
            .empty_nodes
            .iter()
            .filter(|node| node.after == offset)
            .count();
        let shifted = |id: NodeId| {
            Some(match id {
                NodeId::ROOT => id,
                NodeId { word: 0, empty } => NodeId {
                    word: offset,
                    empty: empty.saturating_add(closing),
                },
                NodeId { word, empty } => NodeId {
                    word: word.saturating_add(offset),
                    empty,
                },
            })
        };
        let empty_nodes = second.empty_nodes.iter_mut().map(|node| &mut node.columns);
        for word in second.words.iter_mut().chain(empty_nodes) {
            if needs_head {
                if word.head == Some(0) {
                    word.set_arc(None, "");
                }
                word.change_edges(|edges| edges.retain(|edge| edge.head != NodeId::ROOT));
            }
            word.renumber_arcs(shifted);
            word.renumber_attributes(shifted, &mut remarks);
        }
        self.words.append(&mut second.words);
        for token in second.multiwords {
            self.multiwords.push(Multiword {
                first: token.first + offset,
                last: token.last + offset,
                ..token
            });
        }
        for node in second.empty_nodes {
            self.empty_nodes.push(EmptyNode {
                after: node.after + offset,
                ..node
            });
        }
        self.trail = second.trail;
        remarks.add(self.renumber(self.to_nodes()));
        remarks
    }
}
