//! A sentence: comments, words, multiword tokens and empty nodes.

use xxhash_rust::xxh3::xxh3_64;

use super::excerpt::{Excerpt, Source};
use super::row::{NodeId, Row};
use super::tree::Tree;
use super::word::{Column, Word};

/// Longer sentences are neither parsed nor learned from, since the cost grows with the cube of the length.
pub const MAX_LEARNED_WORDS: usize = 500;

/// A comment line, with its `#`.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Comment {
    pub line: String,
    pub source: Source,
}

impl Comment {
    pub fn new(line: impl Into<String>) -> Self {
        Self {
            line: line.into(),
            source: Source::default(),
        }
    }

    /// The two sides of `# key = value`.
    pub fn pair(&self) -> Option<(&str, &str)> {
        let (key, value) = self.line.strip_prefix('#')?.split_once('=')?;
        Some((key.trim(), value.trim_start()))
    }
}

/// One written token that stands for the words `first..=last`.
#[derive(Clone, Debug, PartialEq)]
pub struct Multiword {
    pub first: usize,
    pub last: usize,
    pub columns: Word,
}

/// An unspoken node of the enhanced graph, placed after the word `after`.
#[derive(Clone, Debug, PartialEq)]
pub struct EmptyNode {
    pub after: usize,
    pub columns: Word,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Sentence {
    pub comments: Vec<Comment>,
    pub words: Vec<Word>,
    /// In order, and never overlapping.
    pub multiwords: Vec<Multiword>,
    /// In order.
    pub empty_nodes: Vec<EmptyNode>,
    /// Stray lines among the rows, each with the number of comments and rows before it.
    pub asides: Source<Vec<(usize, Excerpt)>>,
    /// What follows the last row: normally one blank line.
    pub trail: Source,
}

impl Sentence {
    pub fn len(&self) -> usize {
        self.words.len()
    }

    /// Words are numbered from 1, since 0 is the root.
    pub fn word(&self, number: usize) -> &Word {
        &self.words[number - 1]
    }

    pub fn word_mut(&mut self, number: usize) -> &mut Word {
        &mut self.words[number - 1]
    }

    pub fn numbered(&self) -> impl DoubleEndedIterator<Item = (usize, &Word)> + Clone {
        self.words
            .iter()
            .enumerate()
            .map(|(index, word)| (index + 1, word))
    }

    pub fn dependents(
        &self,
        head: usize,
    ) -> impl DoubleEndedIterator<Item = (usize, &Word)> + Clone {
        self.numbered()
            .filter(move |(_, word)| word.head == Some(head))
    }

    /// The word that governs this one, unless that is the root, missing or out of range.
    pub fn head_word(&self, number: usize) -> Option<&Word> {
        self.words.get(self.word(number).head?.checked_sub(1)?)
    }

    pub fn tree(&self) -> Tree {
        Tree::new(self.words.iter().map(|word| word.head))
    }

    /// Whether every word has a head and a label, sound or not.
    pub fn is_annotated(&self) -> bool {
        self.words.iter().all(Word::has_arc)
    }

    /// Whether every word has a label and reaches the root.
    pub fn is_complete_tree(&self) -> bool {
        self.is_annotated() && self.tree().is_rooted()
    }

    /// The same words, with no heads, labels or enhanced graph.
    pub fn without_arcs(&self) -> Self {
        let bare = |word: &Word| Word {
            head: None,
            deprel: "".into(),
            deps: "".into(),
            ..word.clone()
        };
        Self {
            words: self.words.iter().map(bare).collect(),
            empty_nodes: Vec::new(),
            ..self.clone()
        }
    }

    /// This annotation of the same words, with the comments and the spelling that `other` has in its file.
    pub fn spelled_like(mut self, other: &Self) -> Self {
        self.words
            .iter_mut()
            .zip(&other.words)
            .for_each(|(word, other)| word.source = other.source.clone());
        Self {
            comments: other.comments.clone(),
            asides: other.asides.clone(),
            trail: other.trail.clone(),
            ..self
        }
    }

    pub fn multiword_of(&self, number: usize) -> Option<&Multiword> {
        self.multiwords
            .iter()
            .find(|token| (token.first..=token.last).contains(&number))
    }

    /// Every row, in the order of a file.
    pub fn rows(&self) -> Vec<(Row, &Word)> {
        let mut rows =
            Vec::with_capacity(self.len() + self.multiwords.len() + self.empty_nodes.len());
        let (mut multiwords, mut empty_nodes) = (
            self.multiwords.iter().peekable(),
            self.empty_nodes.iter().peekable(),
        );
        for number in 0..=self.len() {
            if let Some(token) = multiwords.next_if(|token| token.first == number) {
                rows.push((Row::Multiword(token.first, token.last), &token.columns));
            }
            if number > 0 {
                rows.push((Row::Word(number), self.word(number)));
            }
            let mut empty = 0;
            while let Some(node) = empty_nodes.next_if(|node| node.after == number) {
                empty += 1;
                rows.push((
                    Row::Empty(NodeId {
                        word: number,
                        empty,
                    }),
                    &node.columns,
                ));
            }
        }
        rows
    }

    pub fn row(&self, row: Row) -> Option<&Word> {
        match row {
            Row::Word(number) => self.words.get(number.checked_sub(1)?),
            _ => Some(self.rows().into_iter().find(|(other, _)| *other == row)?.1),
        }
    }

    /// Whether both have the same words, multiword tokens and empty nodes by number.
    pub fn has_rows_of(&self, other: &Self) -> bool {
        let numbers = |sentence: &Self| {
            sentence
                .rows()
                .into_iter()
                .map(|(row, _)| row)
                .collect::<Vec<_>>()
        };
        numbers(self) == numbers(other)
    }

    /// The lines that are no part of the annotation and yet not blank, such as comments among the words.
    pub fn stray_lines(&self) -> Vec<&str> {
        let pieces = self
            .asides
            .0
            .iter()
            .map(|(_, aside)| aside)
            .chain(&self.trail.0);
        let lines = pieces.flat_map(|piece| piece.split(['\n', '\r']));
        lines
            .map(str::trim)
            .filter(|line| line.contains('#'))
            .collect()
    }

    pub fn row_mut(&mut self, row: Row) -> Option<&mut Word> {
        match row {
            Row::Word(number) => self.words.get_mut(number.checked_sub(1)?),
            Row::Multiword(first, _) => self
                .multiwords
                .iter_mut()
                .find(|t| t.first == first)
                .map(|t| &mut t.columns),
            Row::Empty(id) => {
                let mut here = self
                    .empty_nodes
                    .iter_mut()
                    .filter(|node| node.after == id.word);
                here.nth(id.empty.checked_sub(1)?)
                    .map(|node| &mut node.columns)
            }
        }
    }

    /// The value of the comment `# key = value`.
    pub fn meta(&self, key: &str) -> Option<&str> {
        self.comments
            .iter()
            .filter_map(Comment::pair)
            .find(|pair| pair.0 == key)
            .map(|pair| pair.1)
    }

    pub fn set_meta(&mut self, key: &str, value: &str) {
        let line = format!("# {key} = {value}");
        match self
            .comments
            .iter_mut()
            .find(|comment| comment.pair().is_some_and(|pair| pair.0 == key))
        {
            Some(comment) => comment.line = line,
            None => self.comments.push(Comment::new(line)),
        }
    }

    pub fn id(&self) -> Option<&str> {
        self.meta("sent_id").map(str::trim)
    }

    /// Identifies the annotation. Checked lists store it, so its definition is frozen.
    pub fn annotation_hash(&self) -> u64 {
        let mut bytes = Vec::with_capacity(96 * self.len());
        for (_, word) in self.rows() {
            let Word {
                form,
                lemma,
                upos,
                xpos,
                feats,
                deprel,
                deps,
                ..
            } = word;
            for cell in [
                form,
                lemma,
                upos,
                xpos,
                feats,
                &word.get(Column::Head),
                deprel,
                deps,
            ] {
                bytes.extend_from_slice(cell.as_bytes());
                bytes.push(b'\t');
            }
            bytes.push(b'\n');
        }
        xxh3_64(&bytes)
    }

    /// Identifies the words, whatever their annotation. Flag lists store it, so its definition is frozen.
    pub fn forms_hash(&self) -> u64 {
        let mut bytes = Vec::with_capacity(12 * self.len());
        for word in &self.words {
            bytes.extend(word.form.as_bytes());
            bytes.push(b'\t');
        }
        xxh3_64(&bytes)
    }
}
