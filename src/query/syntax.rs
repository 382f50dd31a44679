//! Reads a query by recursive descent.
//!
//! ```text
//! query := all ("or" all)*          all := term ("and"? term)*
//! term  := "!" term | "(" query ")" | ("head" | "dep") ("(" query ")" | "." term)
//!        | "is:" property | field ("=" | "!=" | "~" | "!~") value | value
//! ```

use regex::Regex;

use super::condition::{Condition, Field, Property, Test};
use super::foreign;
use super::mistake::{QueryError, mistake};
use crate::treebank::{Column, feats};

const MAX_DEPTH: usize = 40;
const PROPERTIES: [(&str, Property); 9] = [
    ("nonprojective", Property::Nonprojective),
    ("invalid", Property::Invalid),
    ("root", Property::Root),
    ("leaf", Property::Leaf),
    ("multiword", Property::Multiword),
    ("flagged", Property::Flagged),
    ("checked", Property::Checked),
    ("unchecked", Property::Unchecked),
    ("todo", Property::Todo),
];

struct Reader<'a> {
    text: &'a str,
    at: usize,
}

type Parsed<T = Condition> = Result<T, QueryError>;

pub(super) fn parse(text: &str) -> Parsed {
    let mut reader = Reader { text, at: 0 };
    let condition = reader.any(0)?;
    if reader.rest().is_empty() {
        Ok(condition)
    } else {
        mistake(reader.at, "this bracket closes nothing")
    }
}

fn simplest(mut parts: Vec<Condition>, group: fn(Vec<Condition>) -> Condition) -> Condition {
    if parts.len() == 1 {
        parts.remove(0)
    } else {
        group(parts)
    }
}

impl<'a> Reader<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn skip_spaces(&mut self) {
        self.at = self.text.len() - self.rest().trim_start().len();
    }

    fn eat(&mut self, prefix: &str) -> bool {
        let is_there = self.rest().starts_with(prefix);
        self.at += if is_there { prefix.len() } else { 0 };
        is_there
    }

    fn any(&mut self, depth: usize) -> Parsed {
        let (mut alternatives, mut terms) = (Vec::new(), Vec::new());
        loop {
            self.skip_spaces();
            if !terms.is_empty() && (self.rest().is_empty() || self.rest().starts_with(')')) {
                alternatives.push(simplest(terms, Condition::All));
                return Ok(simplest(alternatives, Condition::Any));
            } else if !terms.is_empty() && ["or ", "OR ", "| "].iter().any(|word| self.eat(word)) {
                alternatives.push(simplest(std::mem::take(&mut terms), Condition::All));
            } else if terms.is_empty() || !["and ", "AND ", "& "].iter().any(|word| self.eat(word))
            {
                let (start, term) = (self.at, self.term(depth)?);
                let is_word = |term: &Condition| matches!(term, Condition::Word(_));
                if is_word(&term) && terms.iter().any(is_word) {
                    return mistake(
                        start,
                        "a query is about one word; join two with or, or tie them with head. or dep.",
                    );
                }
                terms.push(term);
            }
        }
    }

    fn term(&mut self, depth: usize) -> Parsed {
        let start = self.at;
        if depth > MAX_DEPTH {
            return mistake(start, "the query is nested too deeply");
        }
        if self.rest().trim_end() != "!" && self.eat("!") {
            return Ok(Condition::Not(self.term(depth + 1)?.into()));
        }
        if self.eat("(") {
            let inner = self.any(depth + 1)?;
            return if self.eat(")") {
                Ok(inner)
            } else {
                mistake(start, "this bracket is never closed")
            };
        }
        for (name, relative) in [
            ("head", Condition::Head as fn(_) -> _),
            ("dep", Condition::Dependent),
        ] {
            if self.eat(&format!("{name}."))
                || (self.rest().starts_with(&format!("{name}(")) && self.eat(name))
            {
                return Ok(relative(self.term(depth + 1)?.into()));
            }
        }
        if self.eat("is:") {
            let name = self.value()?.replace('-', "");
            let known = PROPERTIES
                .iter()
                .find(|property| property.0 == name)
                .map(|property| Condition::Is(property.1));
            return known.map_or_else(
                || {
                    mistake(
                        start + 3,
                        format!("the properties are {}", PROPERTIES.map(|p| p.0).join(", ")),
                    )
                },
                Ok,
            );
        }
        let name = self
            .rest()
            .split(|c: char| !(c.is_alphanumeric() || "_[]".contains(c)))
            .next()
            .unwrap_or("");
        match ["!=", "!~", "=", "~"]
            .into_iter()
            .find(|operator| self.rest()[name.len()..].trim_start().starts_with(operator))
        {
            Some(operator) if !name.is_empty() => self.comparison(name, operator),
            _ => self.word(),
        }
    }

    fn is_at_quote(&self) -> bool {
        self.rest().starts_with(['"', '\''])
    }

    fn word(&mut self) -> Parsed {
        let (start, is_quoted) = (self.at, self.is_at_quote());
        let word = self.value()?;
        match foreign::in_word(&word, self.rest()).filter(|_| !is_quoted) {
            Some((offset, message)) => mistake(start + offset, message),
            None => Ok(Condition::Word(word.to_lowercase())),
        }
    }

    fn comparison(&mut self, name: &str, operator: &str) -> Parsed {
        let field = match Column::named(name) {
            Some(column) => Field::Column(column),
            None if name == "gloss" => Field::Gloss,
            None if name == "comment" => Field::Comment,
            None if name == "sent_id" => Field::SentenceId,
            None if name.starts_with(char::is_uppercase) => Field::Feature(name.into()),
            None => {
                return mistake(
                    self.at,
                    "expected form, lemma, upos, xpos, feats, head, deprel, deps, misc, gloss, comment, sent_id, or a feature such as Case",
                );
            }
        };
        self.at += name.len();
        self.skip_spaces();
        self.at += operator.len();
        // People write `==` for `=`, but a form may also be an equals sign.
        if operator == "="
            && self
                .rest()
                .strip_prefix('=')
                .is_some_and(|value| value.trim_start().starts_with(char::is_alphanumeric))
        {
            self.at += 1;
        }
        self.skip_spaces();
        let (start, is_quoted) = (self.at, self.is_at_quote());
        let value = self.value()?;
        if let Some(message) =
            foreign::in_value(name, &field, &value, is_quoted).filter(|_| operator.ends_with('='))
        {
            return mistake(start, message);
        }
        let test = match operator.ends_with('~') {
            false => Test::Equals(value),
            true => Test::Matches(Regex::new(&value).or_else(|error| {
                mistake(
                    start,
                    format!(
                        "in this regular expression: {}",
                        error
                            .to_string()
                            .lines()
                            .last()
                            .unwrap_or("")
                            .trim_start_matches("error: ")
                    ),
                )
            })?),
        };
        // `Form` is a column, and also one of UD's features.
        let condition = match field {
            Field::Column(_) if feats::is_named_like_one(name) => {
                let as_feature = Condition::Field(Field::Feature(name.into()), test.clone());
                Condition::Any(vec![as_feature, Condition::Field(field, test)])
            }
            _ => Condition::Field(field, test),
        };
        Ok(if operator.starts_with('!') {
            Condition::Not(condition.into())
        } else {
            condition
        })
    }

    /// A value ends at a space or at a bracket that it did not open, unless it is in quotes.
    fn value(&mut self) -> Parsed<String> {
        let (start, rest) = (self.at, self.rest());
        if let Some(quote) = rest
            .chars()
            .next()
            .filter(|&first| first == '"' || (first == '\'' && rest[1..].contains('\'')))
        {
            let Some(length) = rest[1..].find(quote) else {
                return mistake(start, "this quote is never closed");
            };
            self.at += length + 2;
            return Ok(rest[1..=length].into());
        }
        let mut open = 0;
        let ends = |character: char| {
            open += i32::from(character == '(') - i32::from(character == ')');
            open < 0 || character.is_whitespace()
        };
        let length = rest.find(ends).unwrap_or(rest.len());
        self.at += length;
        if length == 0 {
            mistake(start, "a word or a condition is missing here")
        } else {
            Ok(rest[..length].into())
        }
    }
}
