//! The lines that glossed text has under its words.

use super::text::{harmless, width};
use crate::treebank::{Sentence, Word};

/// The default has none.
#[derive(Clone, Copy, Default)]
pub struct Interlinear {
    has_translit: bool,
    has_glosses: bool,
}

impl Interlinear {
    /// Those that some word has.
    pub fn new(sentence: &Sentence) -> Self {
        Self {
            has_translit: sentence
                .words
                .iter()
                .any(|word| !word.translit().is_empty()),
            has_glosses: sentence.is_glossed(),
        }
    }

    pub fn len(self) -> usize {
        usize::from(self.has_translit) + usize::from(self.has_glosses)
    }

    /// From the top down.
    pub fn of(self, word: &Word) -> impl Iterator<Item = &str> {
        self.has_translit
            .then(|| word.translit())
            .into_iter()
            .chain(self.has_glosses.then(|| word.gloss()))
    }

    pub fn widest(self, word: &Word) -> usize {
        self.of(word)
            .map(|text| width(&harmless(text)))
            .max()
            .unwrap_or(0)
    }

    /// The width of each as a column, up to `most`.
    pub fn columns(self, sentence: &Sentence, most: usize) -> Vec<usize> {
        let mut widths = vec![0; self.len()];
        for word in &sentence.words {
            for (widest, text) in widths.iter_mut().zip(self.of(word)) {
                *widest = width(&harmless(text)).min(most).max(*widest);
            }
        }
        widths
    }
}

/// In the quotation marks that linguists give it.
pub fn quoted_translation(sentence: &Sentence) -> Option<String> {
    sentence
        .translation()
        .map(|translation| format!("‘{translation}’"))
}
