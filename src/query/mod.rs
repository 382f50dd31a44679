//! The query language of `/`, `find` and the sentence list. A query is a condition on one word.

mod condition;
mod foreign;
mod syntax;
#[cfg(test)]
mod tests;

use std::cell::OnceCell;

use regex::Regex;
pub use syntax::QueryError;

use self::condition::{Condition, Field, Property, Test};
use crate::treebank::{Column, Scheme, Sentence, Tree, Word, feats, glosses, validate};

#[derive(Clone, Debug)]
pub struct Query {
    condition: Condition,
    /// Text that every matching sentence holds.
    clue: Option<Regex>,
}

/// What is known of a sentence from outside it.
#[derive(Clone, Copy, Default)]
pub struct Standing {
    pub checked: bool,
    pub flagged: bool,
}

struct Subject<'a> {
    sentence: &'a Sentence,
    standing: Standing,
    scheme: &'a Scheme,
    tree: OnceCell<Tree>,
    invalid: OnceCell<Vec<usize>>,
}

impl Query {
    pub fn parse(text: &str) -> Result<Self, QueryError> {
        syntax::parse(text).map(Self::new)
    }

    /// Matches a form or lemma, whatever characters it has.
    pub fn word(text: &str) -> Self {
        Self::new(Condition::Word(text.to_lowercase()))
    }

    fn new(condition: Condition) -> Self {
        // Quotes may be doubled in the file, and a dotted capital I has no simple lower case.
        let clue = condition
            .clue()
            .filter(|clue| !clue.contains(['"', '\u{307}']));
        Self {
            clue: clue.and_then(|clue| Regex::new(&format!("(?i){}", regex::escape(clue))).ok()),
            condition,
        }
    }

    /// Whether the text of a sentence is worth reading. This is many times quicker than `matches`.
    pub fn may_match(&self, block: &str) -> bool {
        self.clue.as_ref().is_none_or(|clue| clue.is_match(block))
    }

    /// The numbers of the matching words.
    pub fn matches(&self, sentence: &Sentence, standing: Standing, scheme: &Scheme) -> Vec<usize> {
        let subject = Subject {
            sentence,
            standing,
            scheme,
            tree: OnceCell::new(),
            invalid: OnceCell::new(),
        };
        subject
            .evaluate(&self.condition)
            .into_iter()
            .zip(1..)
            .filter_map(|(holds, number)| holds.then_some(number))
            .collect()
    }

    /// Whether it asks for invalid sentences, as one that can't be read is.
    pub fn matches_unreadable(&self) -> bool {
        matches!(self.condition, Condition::Is(Property::Invalid))
    }

    /// Whether it says nothing about single words, so that one match a sentence is enough.
    pub fn is_about_sentences(&self) -> bool {
        self.condition.is_about_sentences()
    }
}

impl Condition {
    fn clue(&self) -> Option<&str> {
        match self {
            Self::Word(text) | Self::Field(_, Test::Equals(text)) => {
                Some(text.as_str()).filter(|&text| text != "_")
            }
            Self::Head(inner) | Self::Dependent(inner) => inner.clue(),
            Self::All(parts) => parts
                .iter()
                .filter_map(Self::clue)
                .max_by_key(|clue| clue.len()),
            Self::Any(parts) if parts.len() == 1 => parts[0].clue(),
            _ => None,
        }
    }

    fn is_about_sentences(&self) -> bool {
        match self {
            Self::Is(property) => {
                matches!(
                    property,
                    Property::Flagged | Property::Checked | Property::Unchecked | Property::Todo
                )
            }
            Self::Field(field, _) => matches!(field, Field::Comment | Field::SentenceId),
            Self::Not(inner) => inner.is_about_sentences(),
            Self::All(parts) | Self::Any(parts) => parts.iter().all(Self::is_about_sentences),
            Self::Word(_) | Self::Head(_) | Self::Dependent(_) => false,
        }
    }
}

impl Test {
    fn passes(&self, value: &str) -> bool {
        match self {
            Self::Equals(wanted) => value == wanted || (value.is_empty() && wanted == "_"),
            Self::Matches(pattern) => pattern.is_match(value),
        }
    }
}

fn equal_ignoring_case(text: &str, lower: &str) -> bool {
    if text.is_ascii() {
        text.eq_ignore_ascii_case(lower)
    } else {
        text.to_lowercase() == lower
    }
}

impl Subject<'_> {
    fn tree(&self) -> &Tree {
        self.tree.get_or_init(|| self.sentence.tree())
    }

    /// Judges all words at once, so that nested conditions cost no more than flat ones.
    fn evaluate(&self, condition: &Condition) -> Vec<bool> {
        let each = |test: &dyn Fn(usize, &Word) -> bool| {
            self.sentence
                .numbered()
                .map(|(number, word)| test(number, word))
                .collect()
        };
        let head = |number: usize| self.tree().head(number).filter(|&head| head > 0);
        match condition {
            Condition::Word(lower) => each(&|_, word| {
                equal_ignoring_case(&word.form, lower) || equal_ignoring_case(&word.lemma, lower)
            }),
            Condition::Field(field, test) => each(&|_, word| self.field_passes(word, field, test)),
            Condition::Is(property) => each(&|number, _| self.has(number, *property)),
            Condition::Not(inner) => self
                .evaluate(inner)
                .into_iter()
                .map(|holds| !holds)
                .collect(),
            Condition::Head(inner) => {
                let inner = self.evaluate(inner);
                each(&|number, _| head(number).is_some_and(|head| inner[head - 1]))
            }
            Condition::Dependent(inner) => {
                let mut heads = vec![false; self.sentence.len()];
                self.evaluate(inner)
                    .into_iter()
                    .zip(1..)
                    .filter(|word| word.0)
                    .filter_map(|word| head(word.1))
                    .for_each(|head| heads[head - 1] = true);
                heads
            }
            Condition::All(parts) | Condition::Any(parts) => {
                let is_all = matches!(condition, Condition::All(_));
                let combine = |so_far: Vec<bool>, part| {
                    so_far
                        .iter()
                        .zip(self.evaluate(part))
                        .map(|(&a, b)| if is_all { a && b } else { a || b })
                        .collect()
                };
                parts
                    .iter()
                    .fold(vec![is_all; self.sentence.len()], combine)
            }
        }
    }

    fn field_passes(&self, word: &Word, field: &Field, test: &Test) -> bool {
        match field {
            Field::Column(Column::Deprel) => {
                let mut supertypes = word
                    .deprel
                    .match_indices([':', '@'])
                    .map(|(at, _)| &word.deprel[..at]);
                test.passes(&word.deprel)
                    || (matches!(test, Test::Equals(_))
                        && supertypes.any(|label| test.passes(label)))
            }
            Field::Column(column @ (Column::Feats | Column::Misc | Column::Deps)) => {
                let list = word.get(*column);
                test.passes(&list) || feats::items(&list).any(|item| test.passes(item))
            }
            Field::Column(column) => test.passes(&word.get(*column)),
            Field::Feature(name) => {
                let value = feats::value(&word.feats, name)
                    .or(feats::value(&word.misc, name))
                    .unwrap_or("");
                test.passes(value) || value.split(',').any(|one| test.passes(one))
            }
            Field::Gloss => {
                let glosses = ["Gloss", "MGloss"]
                    .into_iter()
                    .filter_map(|name| word.attribute(name));
                let mut parts = glosses.flat_map(|gloss| {
                    gloss
                        .split(['-', '=', '.'])
                        .chain(glosses::pieces(gloss))
                        .chain([gloss])
                });
                test.passes(word.gloss()) || parts.any(|part| !part.is_empty() && test.passes(part))
            }
            Field::Comment => self
                .sentence
                .comments
                .iter()
                .any(|comment| test.passes(comment.line.trim_start_matches(['#', ' ']))),
            Field::SentenceId => test.passes(self.sentence.id().unwrap_or("")),
        }
    }

    fn has(&self, number: usize, property: Property) -> bool {
        match property {
            Property::Nonprojective => self.tree().is_nonprojective(number),
            Property::Invalid => {
                let words = || {
                    validate::mistakes(self.sentence, self.scheme)
                        .iter()
                        .map(|problem| problem.word())
                        .collect()
                };
                self.invalid.get_or_init(words).contains(&number)
            }
            Property::Root => self.tree().head(number) == Some(0),
            Property::Leaf => self.tree().subtree_size(number) == 1,
            Property::Multiword => self.sentence.multiword_of(number).is_some(),
            Property::Flagged => self.standing.flagged || self.sentence.import_flag().is_some(),
            Property::Checked => self.standing.checked,
            Property::Unchecked => !self.standing.checked,
            Property::Todo => !self.sentence.is_annotated(),
        }
    }
}
