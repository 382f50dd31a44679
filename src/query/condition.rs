//! A query as it is once it has been read.

use regex::Regex;

use crate::treebank::Column;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Property {
    Nonprojective,
    Invalid,
    Root,
    Leaf,
    Multiword,
    Flagged,
    Checked,
    Unchecked,
    Todo,
}

#[derive(Clone, Debug)]
pub enum Field {
    Column(Column),
    /// One feature of FEATS or MISC.
    Feature(String),
    /// The gloss of the word or of its morphs, or any part of one.
    Gloss,
    Comment,
    SentenceId,
}

#[derive(Clone, Debug)]
pub enum Test {
    Equals(String),
    Matches(Regex),
}

#[derive(Clone, Debug)]
pub enum Condition {
    /// A form or lemma, in lower case.
    Word(String),
    Field(Field, Test),
    Is(Property),
    Head(Box<Condition>),
    Dependent(Box<Condition>),
    Not(Box<Condition>),
    All(Vec<Condition>),
    Any(Vec<Condition>),
}

impl Condition {
    /// Text that every matching sentence holds.
    pub fn clue(&self) -> Option<&str> {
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

    pub fn is_about_sentences(&self) -> bool {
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
