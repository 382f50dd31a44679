//! A sentence as nothing but its cut: the written tokens, and the words that each stands for.

use std::ops::Range;

use super::nodes::Node;
use super::row::{NodeId, Row};
use super::sentence::{Multiword, Sentence};
use super::word::{Text, Word};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Token {
    pub form: Text,
    /// Empty unless it is a multiword token.
    pub words: Vec<Text>,
    pub space_after: bool,
}

impl Token {
    pub fn new(form: &str, space_after: bool) -> Self {
        Self {
            form: form.into(),
            words: Vec::new(),
            space_after,
        }
    }

    pub fn word_count(&self) -> usize {
        self.words.len().max(1)
    }

    /// The text of some tokens, with any space after the last.
    pub fn spell(tokens: &[Self]) -> String {
        tokens
            .iter()
            .flat_map(|token| [&*token.form, if token.space_after { " " } else { "" }])
            .collect()
    }

    fn columns(&self) -> Word {
        let mut columns = Word::new(&self.form);
        columns.set_space_after(self.space_after);
        columns
    }

    fn to_words(&self) -> Vec<Word> {
        match self.words.is_empty() {
            true => vec![self.columns()],
            false => self.words.iter().map(|form| Word::new(form)).collect(),
        }
    }
}

/// Other tokens for the same letters.
#[derive(Clone, Debug, PartialEq)]
pub struct Recut {
    /// The numbers of the words that give way. They make up whole tokens.
    pub words: Range<usize>,
    pub tokens: Vec<Token>,
}

impl Sentence {
    pub fn of_tokens(tokens: &[Token]) -> Self {
        let mut sentence = Self::default();
        for token in tokens {
            let first = sentence.len() + 1;
            sentence.words.extend(token.to_words());
            if !token.words.is_empty() {
                sentence.multiwords.push(Multiword {
                    first,
                    last: sentence.len(),
                    columns: token.columns(),
                });
            }
        }
        sentence
    }

    /// Each token with the numbers of its words.
    pub fn cut(&self) -> Vec<(Range<usize>, Token)> {
        let token = |(row, columns): (Row, &Word)| {
            let mut token = Token::new(&columns.form, columns.space_after());
            let Row::Multiword(first, last) = row else {
                return (row.word()..row.word() + 1, token);
            };
            token.words = (first..=last)
                .map(|number| self.word(number).form.clone())
                .collect();
            (first..last + 1, token)
        };
        self.tokens().map(token).collect()
    }

    /// The first new word takes the place in the tree, and the dependents, of the highest old one.
    pub fn recut(&mut self, Recut { words, tokens }: &Recut) {
        let tree = self.tree();
        let highest = words
            .clone()
            .min_by_key(|&number| (self.word(number).head.is_none(), tree.depth(number)));
        let old = self.word(highest.unwrap_or(words.start)).clone();
        let mut nodes = self.to_nodes();
        let mut added = Vec::new();
        for token in tokens {
            let multiword = (!token.words.is_empty()).then_some(self.multiwords.len());
            self.multiwords.extend(multiword.map(|_| Multiword {
                first: 0,
                last: 0,
                columns: token.columns(),
            }));
            added.extend(token.to_words().into_iter().map(|columns| Node {
                was: Vec::new(),
                is_empty: false,
                multiword,
                columns,
            }));
        }
        if let Some(first) = added.first_mut() {
            let Word { form, .. } = &first.columns;
            let lemma = if old.form == *form {
                old.lemma.clone()
            } else {
                Text::default()
            };
            let mut columns = Word {
                form: form.clone(),
                lemma,
                ..old
            };
            columns.set_space_after(first.columns.space_after());
            first.columns = columns;
            first.was = words.clone().map(NodeId::word).collect();
        }
        let at = Self::place(&nodes, NodeId::word(words.start));
        nodes.retain(|node| node.is_empty || !words.contains(&node.was[0].word));
        nodes.splice(at..at, added);
        self.rebuild(nodes);
    }
}
