//! Another reading of the words on screen: a second annotator's, or that of a conflicting change.

use crate::store::merge::{Side, sides};
use crate::store::{OpenFile, conflict_around};
use crate::treebank::{Field, Row, Sentence, Word};

#[derive(Clone, Debug)]
pub struct Difference {
    pub row: Row,
    pub field: Field,
}

#[derive(Clone, Debug)]
pub struct Rival {
    pub sentence: Sentence,
    pub differences: Vec<Difference>,
}

impl Rival {
    /// A multiword token or an empty node that only one has differs in all that it holds.
    pub fn new(own: &Sentence, sentence: Sentence, ignored: &[Field]) -> Self {
        let only_theirs = sentence
            .rows()
            .into_iter()
            .filter(|&(row, _)| own.row(row).is_none());
        let absent = Word::default();
        let mut differences = Vec::new();
        for (row, _) in own.rows().into_iter().chain(only_theirs) {
            let fields = own
                .row(row)
                .unwrap_or(&absent)
                .differences(sentence.row(row).unwrap_or(&absent));
            differences.extend(
                fields
                    .into_iter()
                    .filter(|field| !ignored.contains(field))
                    .map(|field| Difference { row, field }),
            );
        }
        Self {
            sentence,
            differences,
        }
    }

    /// Only the cells that are in dispute count as differences, since the rest is merged either way.
    pub fn in_conflict(file: &OpenFile, place: usize, own: &Sentence) -> Option<Self> {
        let run = conflict_around(&file.entries, place);
        let outcomes = sides(
            &file.entries[run.clone()],
            file.entries[place].conflict.as_ref()?,
            &file.dialect,
        );
        let read = |side| {
            let entries = Some(outcomes.of(side)).filter(|entries| entries.len() == run.len())?;
            file.dialect
                .read(&entries[place - run.start].block)
                .ok()
                .filter(|sentence| sentence.len() == own.len())
        };
        Some(Self::new(&read(Side::Ours)?, read(Side::Theirs)?, &[]))
    }

    /// Those of a word, and of the rows that go with it.
    pub fn differences_at(&self, word: usize) -> impl Iterator<Item = &Difference> {
        self.differences
            .iter()
            .filter(move |difference| difference.row.word() == word)
    }

    pub fn value(&self, difference: &Difference) -> crate::treebank::Text {
        self.sentence
            .row(difference.row)
            .map(|word| word.cell(&difference.field))
            .unwrap_or_default()
    }
}
