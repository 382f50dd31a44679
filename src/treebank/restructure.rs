//! Edits that add, remove or regroup rows.

use compact_str::{ToCompactString, format_compact};

use super::enhanced::Edge;
use super::excerpt::Source;
use super::nodes::Node;
use super::row::NodeId;
use super::sentence::{Comment, EmptyNode, Multiword, Sentence};
use super::word::Word;

/// Why an edit makes no sense here.
#[derive(Debug, PartialEq, thiserror::Error)]
#[error("{0}")]
pub struct Refusal(pub &'static str);

fn require(condition: bool, otherwise: &'static str) -> Result<(), Refusal> {
    if condition {
        Ok(())
    } else {
        Err(Refusal(otherwise))
    }
}

impl Sentence {
    /// Inserts an unannotated word after the word `after`, which may be 0.
    pub fn insert_word(&mut self, after: usize, form: &str) -> Result<(), Refusal> {
        require(!form.trim().is_empty(), "a word needs a form")?;
        let mut nodes = self.to_nodes();
        let multiword = self
            .multiwords
            .iter()
            .position(|token| (token.first..token.last).contains(&after));
        let at = Self::place(&nodes, NodeId::word(after + 1));
        nodes.insert(
            at,
            Node {
                was: Vec::new(),
                is_empty: false,
                multiword,
                columns: Word::new(form.trim()),
            },
        );
        self.rebuild(nodes);
        Ok(())
    }

    /// Its dependents go to its head. In place of a root, the largest dependent takes over.
    pub fn delete_word(&mut self, number: usize) -> Result<(), Refusal> {
        require(
            self.len() > 1,
            "this is the sentence's only word: delete the sentence instead",
        )?;
        let (tree, gone) = (self.tree(), self.word(number).clone());
        let dependents: Vec<_> = self
            .dependents(number)
            .map(|word| word.0)
            .filter(|&word| word != number)
            .collect();
        let largest = dependents
            .iter()
            .copied()
            .rev()
            .max_by_key(|&word| tree.subtree_size(word));
        let heir = largest.filter(|_| gone.head == Some(0));
        for dependent in dependents {
            let label = self.word(dependent).deprel.clone();
            match heir {
                Some(heir) if heir == dependent => {
                    self.word_mut(dependent).set_arc(Some(0), &gone.deprel)
                }
                _ => self.word_mut(dependent).set_arc(heir.or(gone.head), &label),
            }
        }
        // The neighbours stay apart if a space stood on either side of the word.
        let before = self
            .tokens()
            .take_while(|token| token.0.word() < number)
            .last()
            .map(|token| token.0);
        if gone.space_after()
            && self.multiword_of(number).is_none()
            && let Some(before) = before.and_then(|row| self.row_mut(row))
        {
            before.set_space_after(true);
        }
        let mut nodes = self.to_nodes();
        nodes.remove(Self::place(&nodes, NodeId::word(number)));
        self.rebuild(nodes);
        Ok(())
    }

    /// Replaces a word by its parts. The first keeps the annotation, and the others await theirs.
    pub fn split_word(&mut self, number: usize, parts: &[&str]) -> Result<(), Refusal> {
        require(parts.len() > 1, "put a space where the word should be cut")?;
        let mut nodes = self.to_nodes();
        let at = Self::place(&nodes, NodeId::word(number));
        let (whole, multiword) = (nodes[at].columns.clone(), nodes[at].multiword);
        let added = |form: &&str| Node {
            was: Vec::new(),
            is_empty: false,
            multiword,
            columns: Word::new(form),
        };
        nodes.splice(at + 1..at + 1, parts[1..].iter().map(added));
        nodes[at].columns.form = parts[0].into();
        if whole.lemma.to_lowercase() == whole.form.to_lowercase() {
            nodes[at].columns.lemma.clear();
        }
        let mut rest = whole.form.as_str();
        for (index, part) in parts.iter().enumerate().filter(|_| multiword.is_none()) {
            rest = rest.trim_start().strip_prefix(part).unwrap_or("");
            let space = if index + 1 == parts.len() {
                whole.space_after()
            } else {
                rest.starts_with(' ')
            };
            nodes[at + index].columns.set_space_after(space);
        }
        self.rebuild(nodes);
        Ok(())
    }

    /// Joins a word with the next. The one that stands higher in the tree gives the annotation.
    pub fn join_words(&mut self, number: usize) -> Result<(), Refusal> {
        require(number < self.len(), "no word follows this one")?;
        let (left, right) = (self.word(number), self.word(number + 1));
        let same_token = self.multiword_of(number) == self.multiword_of(number + 1);
        require(
            same_token,
            "these words are in different tokens: dissolve the multiword token first",
        )?;
        let tree = self.tree();
        let right_leads = tree.dominates(number + 1, number) || right.head == Some(0);
        let (mut joined, other) = if right_leads {
            (right.clone(), left)
        } else {
            (left.clone(), right)
        };
        joined.form = format_compact!("{}{}", left.form, right.form);
        if !left.lemma.is_empty() && !right.lemma.is_empty() {
            joined.lemma = format_compact!("{}{}", left.lemma, right.lemma);
        }
        for item in super::feats::items(&other.misc) {
            if !super::feats::items(&joined.misc)
                .any(|own| super::feats::name(own) == super::feats::name(item))
            {
                joined.misc = super::feats::with(&joined.misc, item);
            }
        }
        joined.set_space_after(right.space_after());
        let mut nodes = self.to_nodes();
        nodes.remove(Self::place(&nodes, NodeId::word(number + 1)));
        let at = Self::place(&nodes, NodeId::word(number));
        nodes[at].was.push(NodeId::word(number + 1));
        nodes[at].columns = joined;
        self.rebuild(nodes);
        Ok(())
    }

    /// Turns a word into a multiword token over the given words.
    pub fn expand_word(&mut self, number: usize, parts: &[&str]) -> Result<(), Refusal> {
        let form = self.word(number).form.clone();
        require(
            self.multiword_of(number).is_none(),
            "this word is already part of a multiword token",
        )?;
        require(
            !form.contains(char::is_whitespace),
            "a multiword token can't hold a space",
        )?;
        self.split_word(number, parts)?;
        self.group_words(number, number + parts.len() - 1, &form)
    }

    /// Makes a multiword token over words that are already there.
    pub fn group_words(&mut self, first: usize, last: usize, form: &str) -> Result<(), Refusal> {
        require(
            first < last && last <= self.len(),
            "no word follows this one",
        )?;
        require(
            !form.is_empty() && !form.contains(char::is_whitespace),
            "a multiword token needs a form with no space",
        )?;
        let free = (first..=last).all(|number| self.multiword_of(number).is_none());
        require(free, "a word here is already part of a multiword token")?;
        let mut columns = Word::new(form);
        columns.set_space_after(self.word(last).space_after());
        (first..=last).for_each(|number| self.word_mut(number).set_space_after(true));
        let at = self.multiwords.partition_point(|token| token.first < first);
        self.multiwords.insert(
            at,
            Multiword {
                first,
                last,
                columns,
            },
        );
        self.sync_text();
        Ok(())
    }

    /// The words become tokens. If they spell the old token, the text stays as it was.
    pub fn dissolve_multiword(&mut self, number: usize) -> Result<(), Refusal> {
        let at = self
            .multiwords
            .iter()
            .position(|token| (token.first..=token.last).contains(&number));
        let token = self
            .multiwords
            .remove(at.ok_or(Refusal("this word is not part of a multiword token"))?);
        let spelled: String = (token.first..=token.last)
            .map(|number| self.word(number).form.as_str())
            .collect();
        (token.first..token.last).for_each(|word| {
            self.word_mut(word)
                .set_space_after(spelled != token.columns.form)
        });
        self.word_mut(token.last)
            .set_space_after(token.columns.space_after());
        self.sync_text();
        Ok(())
    }

    /// Adds an empty node after a word and its other empty nodes. It starts as a dependent of that word.
    pub fn insert_empty_node(&mut self, after: usize, form: &str) -> Result<(), Refusal> {
        require(
            self.is_annotated(),
            "the enhanced graph builds on the tree: accept the sentence first",
        )?;
        let mut columns = Word::new(if form.is_empty() { "_" } else { form });
        columns.change_edges(|edges| {
            edges.push(Edge {
                head: NodeId::word(after),
                label: "dep".into(),
            })
        });
        let mut nodes = self.to_nodes();
        let at = Self::place(&nodes, NodeId::word(after + 1));
        nodes.insert(
            at,
            Node {
                was: Vec::new(),
                is_empty: true,
                multiword: None,
                columns,
            },
        );
        self.rebuild(nodes);
        Ok(())
    }

    pub fn delete_empty_node(&mut self, id: NodeId) -> Result<(), Refusal> {
        let mut nodes = self.to_nodes();
        let at = Self::place(&nodes, id);
        require(
            nodes.get(at).is_some_and(|node| node.is_empty),
            "there is no such empty node",
        )?;
        nodes.remove(at);
        self.rebuild(nodes);
        Ok(())
    }

    /// Changes the enhanced arcs of a node. A lone arc would be no graph, so the first brings the basic tree with it.
    pub fn change_edges(
        &mut self,
        id: NodeId,
        change: impl FnOnce(&mut Vec<Edge>),
    ) -> Result<(), Refusal> {
        require(
            self.is_annotated(),
            "the enhanced graph builds on the tree: accept the sentence first",
        )?;
        if !self.has_enhanced_graph() {
            self.connect_enhanced_graph();
        }
        self.row_mut(id.row())
            .map(|word| word.change_edges(change))
            .ok_or(Refusal("there is no such node"))
    }

    /// Cuts the sentence before `number` and returns the second part. A part left with no root gets one.
    pub fn split_off(&mut self, number: usize, second_id: &str) -> Result<Self, Refusal> {
        require(
            number > 1,
            "put the cursor on the first word of the second sentence",
        )?;
        let inside_token = self
            .multiword_of(number)
            .is_some_and(|token| token.first < number);
        require(!inside_token, "a multiword token can't be cut in two")?;
        let tree = self.tree();
        let root_label = self.dependents(0).next().map(|root| root.1.deprel.clone());
        for part in [1..number, number..self.len() + 1] {
            let cut_off = part
                .clone()
                .filter(|&word| tree.head(word).is_some_and(|head| !part.contains(&head)));
            let top =
                cut_off.max_by_key(|&word| (tree.head(word) == Some(0), tree.subtree_size(word)));
            if let (Some(top), Some(label)) =
                (top.filter(|&top| tree.head(top) != Some(0)), &root_label)
            {
                self.word_mut(top).set_arc(Some(0), label);
            }
        }
        let mut second = Self {
            comments: Vec::new(),
            asides: Source::default(),
            ..self.clone()
        };
        for (key, value) in [("sent_id", second_id), ("text", "")] {
            if self.meta(key).is_some() {
                second.set_meta(key, value);
            }
        }
        let mut nodes = self.to_nodes();
        second.rebuild(nodes.split_off(Self::place(&nodes, NodeId::word(number))));
        self.trail = Source::default();
        self.rebuild(nodes);
        Ok(second)
    }

    /// Appends a sentence. Unless `several_roots`, its root awaits a head.
    pub fn append(&mut self, mut second: Self, several_roots: bool) {
        let offset = self.len();
        let has_root = self.dependents(0).next().is_some();
        let shift = |head: usize| {
            if head == 0 {
                0
            } else {
                head.saturating_add(offset)
            }
        };
        // Empty nodes that opened the second sentence now come after those that closed the first.
        let closing = self
            .empty_nodes
            .iter()
            .filter(|node| node.after == offset)
            .count();
        for word in second
            .words
            .iter_mut()
            .chain(second.empty_nodes.iter_mut().map(|node| &mut node.columns))
        {
            if word.head == Some(0) && has_root && !several_roots {
                word.set_arc(None, "");
            }
            word.head = word.head.map(shift);
            if let Ok(head) = word.phead.parse() {
                word.phead = shift(head).to_compact_string();
            }
            word.change_edges(|edges| {
                for head in edges
                    .iter_mut()
                    .map(|edge| &mut edge.head)
                    .filter(|head| **head != NodeId::ROOT)
                {
                    head.empty =
                        head.empty
                            .saturating_add(if head.word == 0 { closing } else { 0 });
                    head.word = head.word.saturating_add(offset);
                }
            });
        }
        self.words.append(&mut second.words);
        let shifted = |token: Multiword| Multiword {
            first: token.first + offset,
            last: token.last + offset,
            ..token
        };
        self.multiwords
            .extend(second.multiwords.into_iter().map(shifted));
        self.empty_nodes
            .extend(second.empty_nodes.into_iter().map(|node| EmptyNode {
                after: node.after + offset,
                ..node
            }));
        second
            .comments
            .into_iter()
            .for_each(|comment| self.absorb_comment(comment));
        self.trail = second.trail;
        self.rebuild(self.to_nodes());
    }

    /// Keeps a comment of an appended sentence. Its id and its paragraph break no longer mark anything.
    fn absorb_comment(&mut self, comment: Comment) {
        let first_word = comment
            .line
            .trim_start_matches(['#', ' '])
            .split([' ', '='])
            .next()
            .unwrap_or("");
        if !["sent_id", "text", "parallel_id", "newdoc", "newpar"].contains(&first_word) {
            self.comments.push(comment);
        }
    }
}
