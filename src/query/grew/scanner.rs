//! The words and signs of Grew's language.

use unicode_normalization::UnicodeNormalization;

use crate::query::mistake::{Parsed, mistake};
use crate::treebank::Text;

#[derive(Clone)]
pub struct Scanner<'a> {
    text: &'a str,
    /// Always at the start of something that is neither space nor comment.
    pub at: usize,
    /// Whether a line ended just before.
    pub is_on_new_line: bool,
}

fn is_in_name(letter: char) -> bool {
    letter.is_alphanumeric()
        || letter == '_'
        || unicode_normalization::char::is_combining_mark(letter)
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str) -> Self {
        let mut scanner = Self {
            text,
            at: 0,
            is_on_new_line: false,
        };
        scanner.advance(0);
        scanner
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn advance(&mut self, bytes: usize) -> &'a str {
        let (taken, after) = self.rest().split_at(bytes);
        let mut rest = after.trim_start();
        while rest.starts_with('%') {
            rest = rest
                .split_once('\n')
                .map_or("", |(_, next)| next)
                .trim_start();
        }
        self.is_on_new_line = after[..after.len() - rest.len()].contains('\n');
        self.at = self.text.len() - rest.len();
        taken
    }

    pub fn sees(&self, sign: &str) -> bool {
        self.rest().starts_with(sign)
    }

    pub fn eat(&mut self, sign: &str) -> bool {
        let is_there = self.sees(sign);
        if is_there {
            self.advance(sign.len());
        }
        is_there
    }

    /// The value that goes with the first of these signs to come next.
    pub fn eat_one<T: Copy>(&mut self, signs: &[(&str, T)]) -> Option<T> {
        signs
            .iter()
            .find(|(sign, _)| self.eat(sign))
            .map(|&(_, value)| value)
    }

    pub fn expected<T>(&self, what: &str) -> Parsed<T> {
        match self.rest().split_whitespace().next() {
            Some(found) => mistake(
                self.at,
                format!(
                    "expected {what}, not {}",
                    &found[..found.floor_char_boundary(20)]
                ),
            ),
            None => mistake(self.at, format!("expected {what} at the end")),
        }
    }

    pub fn expect(&mut self, sign: &str) -> Parsed<()> {
        if self.eat(sign) {
            Ok(())
        } else {
            self.expected(sign)
        }
    }

    /// Letters and digits, with any of `inner` between them.
    fn run_length(&self, inner: &str) -> usize {
        let rest = self.rest();
        let goes_on = |at: usize, letter: char| {
            is_in_name(letter)
                || (at > 0 && inner.contains(letter) && rest[at + 1..].starts_with(is_in_name))
        };
        rest.char_indices()
            .find(|&(at, letter)| !goes_on(at, letter))
            .map_or(rest.len(), |(at, _)| at)
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        self.run_length("") == word.len() && self.eat(word)
    }

    /// Of a node, an edge, a feature or a rule. That of a node may end in `$`.
    pub fn name(&mut self, what: &str) -> Parsed<&'a str> {
        match self.run_length("-'") {
            0 => self.expected(what),
            length => {
                Ok(self.advance(length + usize::from(self.rest()[length..].starts_with('$'))))
            }
        }
    }

    /// What stands between two of `quote`, with its backslashes.
    pub fn between(&mut self, quote: char) -> Parsed<&'a str> {
        let mut is_escaped = true;
        for (at, letter) in self.rest().char_indices() {
            if letter == quote && !is_escaped {
                return Ok(&self.advance(at + 1)[1..at]);
            }
            is_escaped = letter == '\\' && !is_escaped;
        }
        mistake(self.at, format!("this {quote} is never closed"))
    }

    /// A name, a number, a label or a quoted string, in normal form C.
    pub fn value(&mut self) -> Parsed<Text> {
        if self.sees("\"") {
            let parts: Vec<String> = self
                .between('"')?
                .split("\\\\")
                .map(|part| part.replace("\\\"", "\""))
                .collect();
            return Ok(parts.join("\\").nfc().collect());
        }
        let is_negative = self
            .rest()
            .strip_prefix('-')
            .is_some_and(|rest| rest.starts_with(|first: char| first.is_ascii_digit()));
        let sign = if is_negative { self.advance(1) } else { "" };
        let is_number = self
            .rest()
            .starts_with(|first: char| first.is_ascii_digit());
        match self.run_length(if is_number { "-." } else { "-':@$/" }) {
            0 => self.expected("a value"),
            length => Ok(sign.chars().chain(self.advance(length).nfc()).collect()),
        }
    }

    /// Whether a name and a dot come next, as in `N.lemma`.
    pub fn sees_dotted_name(&self) -> bool {
        let mut ahead = self.clone();
        !self
            .rest()
            .starts_with(|first: char| first.is_ascii_digit())
            && ahead.name("").is_ok()
            && ahead.sees(".")
    }

    /// Reads `{ item; item }`. The end of a line parts two items too.
    pub fn braced(&mut self, mut item: impl FnMut(&mut Self) -> Parsed<()>) -> Parsed<()> {
        self.expect("{")?;
        loop {
            while self.eat(";") {}
            if self.eat("}") {
                return Ok(());
            } else if self.rest().is_empty() {
                return self.expected("}");
            }
            item(self)?;
            if !self.sees(";") && !self.sees("}") && !self.is_on_new_line {
                return self.expected("; or }");
            }
        }
    }

    /// Reads one item or more, with `separator` between.
    pub fn list<T>(
        &mut self,
        separator: &str,
        mut item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(separator) {
            items.push(item(self)?);
        }
        Ok(items)
    }
}
