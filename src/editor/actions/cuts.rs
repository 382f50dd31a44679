//! Other cuts of the words on screen.

use anyhow::Result;

use crate::editor::state::Editor;
use crate::segmenter::{Alternative, Cut, Segmenter, runs_on_into};
use crate::treebank::MAX_LEARNED_WORDS;

impl Editor {
    /// Those that start with the token under the cursor, likeliest first.
    pub fn cuts(&self) -> Result<Vec<Alternative>> {
        let stored = self.editable()?;
        if stored.len() > 4 * MAX_LEARNED_WORDS {
            return Ok(Vec::new());
        }
        let by_rules = Segmenter::default();
        let segmenter = self
            .learner
            .as_ref()
            .map_or(&by_rules, |learner| &learner.model().segmenter);
        let next = self
            .drafter()
            .next
            .and_then(|_| self.corpus.read(self.cursor.sentence + 1).ok())
            .filter(runs_on_into);
        Ok(segmenter
            .alternatives(&stored, next.as_ref())
            .swap_remove(self.cursor.word - 1))
    }

    pub fn take_cut(&mut self, cut: &Cut) -> Result<()> {
        match cut {
            Cut::Tokens(recut) => {
                self.restructure(recut.words.start, |sentence| sentence.recut(recut))
            }
            Cut::StartAt(word) => {
                self.go_to_word(*word);
                self.split_sentence()
            }
            Cut::GoOn => self.join_sentences(),
        }
    }
}
