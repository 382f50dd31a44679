//! Edits that add, remove, split or join words. They leave `# text` to `Sentence::edit`.

use compact_str::format_compact;

use super::nodes::Node;
use super::outcome::{Edited, Remarks, require};
use super::row::{NodeId, Row};
use super::sentence::Sentence;
use super::word::{Column, Word};
use super::{attributes, feats};

/// In UD, the first of several equals governs the rest by one of these.
const AMONG_EQUALS: [&str; 4] = ["goeswith", "fixed", "flat", "conj"];

/// Takes over what the other word says and this one does not.
fn absorb_analysis(joined: &mut Word, other: &Word, remarks: &mut Remarks) {
    let is_same_kind = joined.upos == other.upos || joined.upos.is_empty();
    for column in [Column::Lemma, Column::Upos, Column::Xpos] {
        let (own, value) = (joined.get(column), other.get(column));
        if own.is_empty() {
            joined.set(column, &value);
        } else if !value.is_empty() && value != own && column != Column::Lemma {
            remarks.drop(value);
        }
    }
    for item in feats::items(&other.feats) {
        if is_same_kind && feats::value(&joined.feats, feats::name(item)).is_none() {
            joined.feats = feats::with_in_order(&joined.feats, item);
        } else if !feats::has(&joined.feats, item) {
            remarks.drop(item);
        }
    }
    for (name, value) in &other.extra {
        if joined.extra.entry(name.clone()).or_insert(value.clone()) != value {
            remarks.drop(format!("{name} {value}"));
        }
    }
}

impl Sentence {
    /// Inserts an unannotated word after the word `after`, which may be 0.
    pub fn insert_word(&mut self, after: usize, form: &str) -> Edited {
        require(!form.trim().is_empty(), "a word needs a form")?;
        let mut nodes = self.to_nodes();
        let multiword = self
            .multiword_index(after)
            .filter(|&token| after < self.multiwords[token].last);
        let at = Self::place(&nodes, NodeId::word(after + 1));
        nodes.insert(
            at,
            Node {
                multiword,
                columns: Word::new(form.trim()),
                ..Node::default()
            },
        );
        Ok(self.rebuild(nodes))
    }

    /// The dependent that takes a word's place: the next of its equals, or the largest under a root.
    fn heir_of(&self, number: usize) -> Option<usize> {
        let tree = self.tree();
        let dependents = self
            .dependents(number)
            .filter(|&(dependent, _)| dependent != number);
        let is_equal = |&(dependent, word): &(usize, &Word)| {
            dependent > number && AMONG_EQUALS.contains(&word.relation())
        };
        let largest = dependents
            .clone()
            .rev()
            .max_by_key(|&(dependent, _)| tree.subtree_size(dependent));
        let is_root = self.word(number).head == Some(0);
        dependents
            .clone()
            .find(is_equal)
            .or(largest.filter(|_| is_root))
            .map(|(heir, _)| heir)
    }

    /// Its dependents go to its heir, or else to its head.
    pub fn delete_word(&mut self, number: usize) -> Edited {
        require(
            self.len() > 1,
            "this is the sentence's only word: delete the sentence instead",
        )?;
        let gone = self.word(number).clone();
        let heir = self.heir_of(number);
        for dependent in (1..=self.len()).filter(|&dependent| dependent != number) {
            let word = self.word_mut(dependent);
            if heir == Some(dependent) {
                word.set_arc(gone.head, &gone.deprel);
            } else if word.head == Some(number) {
                word.set_arc(heir.or(gone.head), &word.deprel.clone());
            }
        }
        let tokens: Vec<Row> = self.tokens().map(|(row, _)| row).collect();
        if let Some(at) = tokens.iter().position(|&row| row == Row::Word(number)) {
            if let Some(previous) = at.checked_sub(1).and_then(|at| self.row_mut(tokens[at])) {
                attributes::leave_to_previous(&gone, previous);
            }
            if let Some(next) = tokens.get(at + 1).and_then(|&row| self.row_mut(row)) {
                attributes::leave_to_next(&gone, next);
            }
        }
        let mut nodes = self.to_nodes();
        nodes.remove(Self::place(&nodes, NodeId::word(number)));
        let successor = heir.or(gone.head).filter(|&successor| successor > 0);
        for node in nodes.iter_mut().filter(|node| node.is_empty) {
            node.columns.change_edges(|edges| {
                for edge in edges
                    .iter_mut()
                    .filter(|edge| edge.head == NodeId::word(number))
                {
                    edge.head = NodeId::word(successor.unwrap_or(number));
                }
            });
        }
        Ok(self.rebuild(nodes))
    }

    /// Replaces a word by its parts. The first keeps the annotation, and the others await theirs.
    pub fn split_word(&mut self, number: usize, forms: &[&str]) -> Edited {
        require(forms.len() > 1, "put a space where the word should be cut")?;
        let whole = self.word(number);
        let multiword = self.multiword_index(number);
        let mut parts: Vec<Word> = forms.iter().map(|form| Word::new(form)).collect();
        parts[0] = Word {
            form: forms[0].into(),
            ..whole.clone()
        };
        if whole.lemma.to_lowercase() == whole.form.to_lowercase() {
            parts[0].lemma.clear();
        }
        let mut remarks = Remarks::default();
        attributes::split(whole, &mut parts, &mut remarks);
        let mut rest = whole.form.as_str();
        for part in parts[..forms.len() - 1]
            .iter_mut()
            .filter(|_| multiword.is_none())
        {
            rest = rest.trim_start().strip_prefix(&*part.form).unwrap_or("");
            part.set_space_after(rest.starts_with(char::is_whitespace));
        }

        let id = NodeId::word(number);
        let mut nodes = self.to_nodes();
        let at = Self::place(&nodes, id);
        let node = |columns: Word| Node {
            part_of: Some(id),
            multiword,
            columns,
            ..Node::default()
        };
        nodes.splice(at..=at, parts.into_iter().map(node));
        nodes[at].was.push(id);
        remarks.add(self.rebuild(nodes));
        Ok(remarks)
    }

    /// Joins a word with the next. The one that stands higher in the tree gives the annotation.
    pub fn join_words(&mut self, number: usize) -> Edited {
        require(number < self.len(), "no word follows this one")?;
        require(
            self.multiword_index(number) == self.multiword_index(number + 1),
            "these words are in different tokens: dissolve the multiword token first",
        )?;
        let (left, right) = (self.word(number), self.word(number + 1));
        let right_leads = self.tree().dominates(number + 1, number)
            || right.head == Some(0)
            || (left.head.is_none()
                && right
                    .head
                    .is_some_and(|head| !self.tree().dominates(number, head)));
        let (leader, other) = if right_leads {
            (right, left)
        } else {
            (left, right)
        };
        let mut remarks = Remarks::default();
        let mut joined = Word {
            form: format_compact!("{}{}", left.form, right.form),
            misc: attributes::join([left, right], right_leads, &mut remarks),
            ..leader.clone()
        };
        if !left.lemma.is_empty() && !right.lemma.is_empty() {
            joined.lemma = format_compact!("{}{}", left.lemma, right.lemma);
        }
        let stray_parts = self
            .dependents(number)
            .filter(|(_, word)| word.relation() == "goeswith")
            .count();
        if right.relation() != "goeswith" {
            absorb_analysis(&mut joined, other, &mut remarks);
        } else if stray_parts == 1 {
            joined.feats = feats::without(&joined.feats, "Typo");
        }
        if left.space_after() && self.multiword_of(number).is_none() && self.meta("text").is_some()
        {
            remarks.say("the space between them is gone from the text");
        }

        let mut nodes = self.to_nodes();
        nodes.remove(Self::place(&nodes, NodeId::word(number + 1)));
        let at = Self::place(&nodes, NodeId::word(number));
        nodes[at].was.push(NodeId::word(number + 1));
        nodes[at].columns = joined;
        remarks.add(self.rebuild(nodes));
        Ok(remarks)
    }

    /// Brings a word that is labelled `goeswith`, and its head, into the shape that UD asks for.
    pub fn settle_stray_part(&mut self, number: usize, has_features: bool) -> Remarks {
        let mut remarks = Remarks::default();
        let (length, part) = (self.len(), self.word_mut(number));
        let Some(head) = part
            .head
            .filter(|head| (1..=length).contains(head) && part.relation() == "goeswith")
        else {
            return remarks;
        };
        let lemma = Some(&*part.lemma).filter(|lemma| !lemma.is_empty() && *lemma != part.form);
        lemma
            .into_iter()
            .chain(feats::items(&part.feats))
            .for_each(|value| remarks.drop(value));
        (part.lemma, part.upos, part.feats) = ("".into(), "X".into(), "".into());
        if !part.deps.is_empty() {
            part.deps = format_compact!("{head}:{}", part.deprel);
        }
        if has_features {
            let first = self.word_mut(head);
            first.feats = feats::with_in_order(&first.feats, "Typo=Yes");
        }
        remarks
    }
}
