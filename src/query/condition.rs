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
