//! Which words of a sentence meet the condition of a short query.

use std::cell::OnceCell;

use super::condition::{Condition, Field, Property, Test};
use crate::treebank::{Column, Scheme, Sentence, Tree, Word, feats, glosses, validate};

/// What is known of a sentence from outside it.
#[derive(Clone, Copy, Default, PartialEq)]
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

/// For each word.
pub fn evaluate(
    condition: &Condition,
    sentence: &Sentence,
    standing: Standing,
    scheme: &Scheme,
) -> Vec<bool> {
    Subject {
        sentence,
        standing,
        scheme,
        tree: OnceCell::new(),
        invalid: OnceCell::new(),
    }
    .evaluate(condition)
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
