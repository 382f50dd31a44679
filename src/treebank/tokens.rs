//! A sentence as nothing but its cut: the written tokens, and the words that each stands for.

use std::ops::Range;

use super::outcome::{Edited, Remarks};
use super::row::Row;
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

    /// Makes the old words one, and splits that. So the first new word takes the place of the highest old one.
    pub fn recut(&mut self, Recut { words, tokens }: &Recut) -> Edited {
        let first = words.start;
        let old = self.word(first).clone();
        let after = self.len() + 1 - words.end;
        let mut remarks = Remarks::default();
        loop {
            for number in [first, first + 1] {
                while number + after <= self.len() && self.multiword_of(number).is_some() {
                    remarks.add(self.dissolve_multiword(number)?.without_explanations());
                }
            }
            if first + after == self.len() {
                break;
            }
            remarks.add(self.join_words(first)?.without_explanations());
        }
        let whole = self.word_mut(first);
        whole.form = Token::spell(tokens).trim_end().into();
        let first_form = tokens
            .first()
            .map(|token| token.words.first().unwrap_or(&token.form));
        whole.lemma = if first_form == Some(&old.form) {
            old.lemma
        } else {
            Text::default()
        };

        if tokens.len() > 1 {
            let forms: Vec<&str> = tokens.iter().map(|token| &*token.form).collect();
            remarks.add(self.split_word(first, &forms)?);
        }
        for (offset, token) in tokens
            .iter()
            .enumerate()
            .rev()
            .filter(|(_, token)| !token.words.is_empty())
        {
            let forms: Vec<&str> = token.words.iter().map(Text::as_str).collect();
            remarks.add(self.expand_word(first + offset, &forms)?);
        }
        Ok(remarks)
    }
}
