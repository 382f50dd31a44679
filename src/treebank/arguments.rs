//! The semantic roles of CoNLL 2008 and 2009. The n-th column of arguments belongs to the n-th predicate, so the
//! columns must move when predicates come or go.

use compact_str::format_compact;

use super::excerpt::Source;
use super::outcome::Remarks;
use super::sentence::Sentence;
use super::word::{Text, Word};

const COLUMN: &str = "APRED";

/// The name of the column for the predicate with this index.
pub fn column_name(index: usize) -> Text {
    format_compact!("{COLUMN}{}", index + 1)
}

pub fn column_index(name: &str) -> Option<usize> {
    let number: usize = name.strip_prefix(COLUMN)?.parse().ok()?;
    number.checked_sub(1)
}

impl Word {
    pub(super) fn is_predicate(&self) -> bool {
        self.extra.contains_key("PRED") || self.extra.contains_key("FILLPRED")
    }
}

impl Sentence {
    /// The numbers of the words that are predicates.
    pub fn predicates(&self) -> Vec<usize> {
        let predicates = self.numbered().filter(|(_, word)| word.is_predicate());
        predicates.map(|(number, _)| number).collect()
    }

    /// `new_index` gives `None` for the column of a predicate that is gone. The rows are then spelled anew, as their
    /// number of cells changes.
    pub(super) fn move_arguments(
        &mut self,
        new_index: impl Fn(usize) -> Option<usize>,
        remarks: &mut Remarks,
    ) {
        for word in &mut self.words {
            for (name, role) in std::mem::take(&mut word.extra) {
                match column_index(&name).map(&new_index) {
                    None => _ = word.extra.insert(name, role),
                    Some(Some(index)) => _ = word.extra.insert(column_name(index), role),
                    Some(None) => remarks.drop(format!("the role {role} of {}", word.form)),
                }
            }
            word.source = Source::default();
        }
    }

    pub(super) fn has_arguments(&self) -> bool {
        let mut names = self.words.iter().flat_map(|word| word.extra.keys());
        names.any(|name| column_index(name).is_some())
    }
}
