//! The one kind of change that is ever made to an open file.

use super::entry::Entry;
use super::identity::Identity;
use super::stamp::Statement;

/// So many sentences on either side are remembered, in case the nearest are deleted outside.
const NEIGHBOURS: usize = 8;

/// Replaces a run of entries, and makes or withdraws checks and flags.
#[derive(Clone, Debug, Default)]
pub struct Splice {
    pub at: usize,
    pub before: Vec<Entry>,
    pub after: Vec<Entry>,
    pub said: Vec<Statement>,
    pub unsaid: Vec<Statement>,
    /// Where nothing is left of the run, these say where it stood. The nearest come first.
    pub preceding: Vec<u64>,
    pub following: Vec<u64>,
}

impl Splice {
    pub fn new(entries: &[Entry], run: std::ops::Range<usize>, after: Vec<Entry>) -> Self {
        let count = if after.is_empty() { NEIGHBOURS } else { 0 };
        let number = |entry: &Entry| entry.identity.number;
        Self {
            at: run.start,
            preceding: entries[..run.start]
                .iter()
                .rev()
                .take(count)
                .map(number)
                .collect(),
            following: entries[run.end..].iter().take(count).map(number).collect(),
            before: entries[run].to_vec(),
            after,
            ..Self::default()
        }
    }

    /// Does nothing, and says so, if the run lies outside the entries.
    pub fn apply(&self, entries: &mut Vec<Entry>) -> bool {
        match self.at.checked_add(self.before.len()) {
            Some(end) if end <= entries.len() => {
                entries.splice(self.at..end, self.after.iter().cloned());
                true
            }
            _ => false,
        }
    }

    pub fn changes_sentences(&self) -> bool {
        let is_same = |(old, new): (&Entry, &Entry)| old.saves_like(new);
        self.before.len() != self.after.len() || !self.before.iter().zip(&self.after).all(is_same)
    }

    pub fn identities(&self) -> impl Iterator<Item = &Identity> {
        self.before
            .iter()
            .chain(&self.after)
            .map(|entry| &entry.identity)
    }
}
