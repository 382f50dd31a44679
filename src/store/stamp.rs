//! A check or a flag: what somebody said of a sentence, and when.

use std::sync::Arc;

use super::identity::Identity;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum List {
    Checked,
    Flags,
}

/// Which of several sentences with the same words is meant.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Whereabouts {
    /// The hash and the id are enough.
    #[default]
    Unique,
    Among(Surroundings),
    /// None of them: the one that was meant is gone.
    Gone,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Surroundings {
    /// A part of the hash of the words.
    pub forms: u32,
    /// The same, shorter, of the two sentences before and the two after, in the order of the file.
    pub neighbours: [u16; 4],
    /// It is number `rank` of `count` such sentences.
    pub rank: usize,
    pub count: usize,
}

/// One line of a list.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Stamp {
    pub list: List,
    /// A check holds for one annotation, and has its hash. A flag has the hash of the words.
    pub hash: u64,
    pub whereabouts: Whereabouts,
    pub id: String,
    pub who: String,
    pub when: String,
    pub note: String,
}

/// What stays of a stamp when its sentence gets other words, neighbours or another id.
#[derive(PartialEq, Eq, Hash)]
pub struct Signature<'a> {
    checked: Option<u64>,
    who: &'a str,
    when: &'a str,
    note: &'a str,
}

impl Stamp {
    pub fn signature(&self) -> Signature<'_> {
        Signature {
            checked: (self.list == List::Checked).then_some(self.hash),
            who: &self.who,
            when: &self.when,
            note: &self.note,
        }
    }
}

/// The sentence that a statement is about.
#[derive(Clone, Debug)]
pub struct Subject {
    pub identity: Identity,
    pub forms: Option<u64>,
}

/// A stamp while its file is open.
#[derive(Clone, Debug)]
pub struct Statement {
    /// It stays the same when the stamp is rewritten.
    pub number: u64,
    pub stamp: Arc<Stamp>,
    /// `None` if the stamp fitted no sentence.
    pub about: Option<Subject>,
}
