//! A second annotation of the same text, and which of its sentences goes with which of ours.

use std::cell::RefCell;
use std::ops::Range;

use super::rival::Rival;
use crate::score::Pairing;
use crate::store::decisions::{self, Decisions};
use crate::store::{Corpus, Entry, Splice};
use crate::treebank::{Column, Excerpt, Field, Sentence};

pub struct Comparison {
    other: Vec<Sentence>,
    pairing: Pairing,
    pub ignored: Vec<Field>,
    /// Those of earlier sessions. Within a session, a decided word is a pinned one.
    pub decided: Decisions,
    /// Those that this session has written.
    pub written: Decisions,
    /// By sentence.
    counted: RefCell<Vec<Option<Counted>>>,
}

/// The text that a sentence had when its differences were counted, and the words that had any.
type Counted = (Excerpt, Vec<usize>);

/// Sentences of ours, and those of theirs with the same text.
pub struct Counterparts<'a> {
    pub ours: Range<usize>,
    pub theirs: &'a [Sentence],
}

fn forms(sentence: &Sentence) -> String {
    let forms: Vec<&str> = sentence
        .words
        .iter()
        .map(|word| word.form.as_str())
        .collect();
    forms.join(" ")
}

impl Comparison {
    pub fn new(corpus: &Corpus, other: Vec<Sentence>, ignored: Vec<Field>) -> Self {
        let mut comparison = Self {
            other,
            ignored,
            pairing: Pairing::default(),
            decided: Decisions::new(),
            written: Decisions::new(),
            counted: RefCell::default(),
        };
        comparison.pair(corpus);
        comparison
    }

    /// Reads what earlier sessions decided, and returns a message for each list that can't be read.
    pub fn recall_decisions(&mut self, corpus: &Corpus) -> Vec<String> {
        let mut failures = Vec::new();
        for file in &corpus.files {
            match decisions::read(&file.path) {
                Ok(decided) => self.decided.extend(decided),
                Err(error) => failures.push(format!("{error:#}")),
            }
        }
        failures
    }

    pub fn pair(&mut self, corpus: &Corpus) {
        let own: Vec<Sentence> = (0..corpus.len())
            .map(|index| corpus.read(index).unwrap_or_default())
            .collect();
        self.pairing = Pairing::new(&own, &self.other);
        self.counted.replace(vec![None; own.len()]);
    }

    fn undecided_words(&self, corpus: &Corpus, index: usize) -> Vec<usize> {
        match self.twin(index) {
            Some(_) => self
                .disputes(corpus, index)
                .into_iter()
                .filter(|(_, key)| !self.decided.contains(key))
                .map(|(word, _)| word)
                .collect(),
            None => Vec::from_iter(self.counterparts(index).map(|_| 1)),
        }
    }

    /// How many words of unchecked sentences differ and are not settled. A sentence that is cut differently counts once.
    pub fn differences_left(&self, corpus: &Corpus) -> usize {
        let (mut counted, mut left) = (self.counted.borrow_mut(), 0);
        for ((index, entry), known) in corpus.entries().enumerate().zip(counted.iter_mut()) {
            known.take_if(|(block, _)| !std::ptr::eq(&**block, &*entry.block));
            let (_, words) = known
                .get_or_insert_with(|| (entry.block.clone(), self.undecided_words(corpus, index)));
            let is_open = |&&word: &&usize| {
                entry.checked.is_none()
                    && !entry
                        .pins
                        .get(word - 1)
                        .is_some_and(|pins| pins.has(Column::Head))
            };
            left += words.iter().filter(is_open).count();
        }
        left
    }

    /// Pairs anew if the splices changed any words.
    pub fn follow<'a>(&mut self, corpus: &Corpus, mut splices: impl Iterator<Item = &'a Splice>) {
        if splices.any(|splice| {
            !splice
                .before
                .iter()
                .map(Entry::forms)
                .eq(splice.after.iter().map(Entry::forms))
        }) {
            self.pair(corpus);
        }
    }

    pub fn rival(&self, index: usize, own: &Sentence) -> Option<Rival> {
        let twin = self.twin(index).filter(|twin| twin.len() == own.len())?;
        Some(Rival::new(own, twin.clone(), &self.ignored))
    }

    /// The words of a sentence that differ, each with what a decision about it is known by. The lists store that,
    /// so its definition is frozen.
    pub fn disputes(&self, corpus: &Corpus, index: usize) -> Vec<(usize, u64)> {
        let own = corpus.read(index).unwrap_or_default();
        let Some(rival) = self.rival(index, &own) else {
            return Vec::new();
        };
        let before = index
            .checked_sub(1)
            .filter(|_| own.id().is_none() && corpus.locate(index).1 > 0);
        let neighbour = before
            .and_then(|before| corpus.get(before)?.forms())
            .unwrap_or_default();
        let dispute = |word: usize| {
            let mut text = format!(
                "{}\t{neighbour}\t{}\t{word}",
                own.id().unwrap_or_default(),
                own.forms_hash()
            );
            for difference in rival.differences_at(word) {
                let ours = own
                    .row(difference.row)
                    .map(|row| row.cell(&difference.field))
                    .unwrap_or_default();
                text.extend([
                    "\t",
                    difference.field.name(),
                    "\t",
                    &ours,
                    "\t",
                    &rival.value(difference),
                ]);
            }
            (word, xxhash_rust::xxh3::xxh3_64(text.as_bytes()))
        };
        (1..=own.len())
            .filter(|&word| rival.differences_at(word).next().is_some())
            .map(dispute)
            .collect()
    }

    /// The words of a sentence whose difference was decided in an earlier session.
    pub fn decided_words(&self, corpus: &Corpus, index: usize) -> Vec<usize> {
        if self.decided.is_empty() {
            return Vec::new();
        }
        let decided = self
            .disputes(corpus, index)
            .into_iter()
            .filter(|(_, key)| self.decided.contains(key));
        decided.map(|(word, _)| word).collect()
    }

    /// Their sentence with the same words.
    pub fn twin(&self, index: usize) -> Option<&Sentence> {
        self.other.get((*self.pairing.twins.get(index)?)?)
    }

    /// A sentence with its twin, or else the stretch around it that they cut differently.
    pub fn counterparts(&self, index: usize) -> Option<Counterparts<'_>> {
        if let Some(twin) = self.twin(index) {
            return Some(Counterparts {
                ours: index..index + 1,
                theirs: std::slice::from_ref(twin),
            });
        }
        let [ours, theirs] = self
            .pairing
            .recut
            .iter()
            .find(|[ours, _]| ours.contains(&index))?
            .clone();
        Some(Counterparts {
            ours,
            theirs: &self.other[theirs],
        })
    }

    pub fn differs(&self, corpus: &Corpus, index: usize) -> bool {
        match corpus
            .read(index)
            .ok()
            .and_then(|own| self.rival(index, &own))
        {
            Some(rival) => !rival.differences.is_empty(),
            None => self.counterparts(index).is_some(),
        }
    }

    /// What there is to say of a sentence that has no twin.
    pub fn remark(&self, index: usize) -> String {
        let Some(Counterparts { ours, theirs }) = self.counterparts(index) else {
            return "the other file lacks this sentence".into();
        };
        let subject = match ours.len() {
            1 => "this is".into(),
            _ => format!("sentences {}-{} are", ours.start + 1, ours.end),
        };
        let theirs: Vec<String> = theirs.iter().map(forms).collect();
        format!("{subject} cut differently there: {}", theirs.join(" ‖ "))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::editor::testing::corpus;
    use crate::treebank::testing::sentence;

    #[test]
    fn a_sentence_agrees_differs_is_cut_differently_or_is_missing() {
        let ours = corpus(&["Owls/NOUN", "Dogs/NOUN", "It rains", "today", "Alone"]);
        let theirs = ["Dogs/PROPN", "Owls/NOUN", "It rains today"]
            .map(sentence)
            .to_vec();
        let comparison = Comparison::new(&ours, theirs, Vec::new());
        assert_eq!(
            [0, 1, 2, 3, 4].map(|index| comparison.differs(&ours, index)),
            [false, true, true, true, false]
        );
        assert_eq!(comparison.twin(1), Some(&sentence("Dogs/PROPN")));
        assert_eq!(
            comparison.remark(3),
            "sentences 3-4 are cut differently there: It rains today"
        );
        assert_eq!(comparison.remark(4), "the other file lacks this sentence");
    }
}
