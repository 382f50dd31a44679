//! From a changed sentence to the splice that puts it in its file.

use anyhow::{Result, anyhow, bail};

use crate::editor::continuation::Continuation;
use crate::editor::place::Place;
use crate::editor::state::Editor;
use crate::store::{Entry, List, Shape, Splice};
use crate::treebank::{ColumnSet, Sentence};

impl Editor {
    /// The entry for a changed sentence. Once somebody has worked on it, it is no longer provisional.
    pub(in crate::editor) fn entry_for(
        &self,
        index: usize,
        sentence: &Sentence,
        pins: Vec<ColumnSet>,
    ) -> Result<Entry> {
        let mut sentence = sentence.clone();
        sentence.set_provisional(None);
        // In a file, the lemma of the word `_` can't be told from none.
        sentence
            .words
            .iter_mut()
            .filter(|word| word.lemma == "_")
            .for_each(|word| word.lemma.clear());
        self.entry_as_it_is(index, &sentence, pins)
    }

    pub(in crate::editor) fn entry_as_it_is(
        &self,
        index: usize,
        sentence: &Sentence,
        pins: Vec<ColumnSet>,
    ) -> Result<Entry> {
        let block = self
            .corpus
            .file_of(index)
            .dialect
            .write_exactly(sentence)
            .map_err(|message| anyhow!(message))?;
        let old = self.corpus.get(index).cloned().unwrap_or_default();
        if old.is_placeholder() {
            bail!("settle the conflict first: < deletes this sentence, > keeps it");
        }
        Ok(Entry {
            pins,
            conflict: old.conflict,
            ..Entry::new(old.identity, block.into(), Ok(sentence))
        })
    }

    /// Replaces `count` entries of one file, starting at a sentence.
    pub(in crate::editor) fn splice(
        &self,
        index: usize,
        count: usize,
        after: Vec<Entry>,
    ) -> (usize, Splice) {
        let (file, at) = self.corpus.locate(index);
        (
            file,
            Splice::new(&self.corpus.files[file].entries, at..at + count, after),
        )
    }

    /// Replaces a sentence by an edited one. The annotator's own check follows the edit while the tree is
    /// complete. Anybody else's no longer holds.
    pub(in crate::editor) fn rewrite(&self, index: usize, entry: Entry) -> (usize, Splice) {
        let (file, mut splice) = self.splice(index, 1, vec![entry]);
        let (old, new) = (&splice.before[0], &splice.after[0]);
        if old.annotation() != new.annotation() {
            let own = self.corpus.files[file]
                .ledger
                .checks_of(old)
                .filter(|check| check.stamp.who == self.annotator);
            splice.unsaid = own
                .filter(|check| old.annotation() == Some(check.stamp.hash))
                .cloned()
                .collect();
            if !splice.unsaid.is_empty() && new.shape == Shape::Tree {
                splice.said = vec![List::Checked.statement(new, &self.annotator, "")];
            }
        }
        (file, splice)
    }

    /// Replaces the current sentence, and proposes again around it.
    pub(in crate::editor) fn commit(
        &mut self,
        sentence: &Sentence,
        pins: Vec<ColumnSet>,
        continuation: Continuation,
    ) -> Result<()> {
        let entry = self.entry_for(self.cursor.sentence, sentence, pins)?;
        let splice = self.rewrite(self.cursor.sentence, entry);
        self.act(vec![splice], |editor| editor.redraft(Some(continuation)));
        Ok(())
    }

    /// Makes a change to the words, and goes to `place`.
    pub(in crate::editor) fn replace(&mut self, splice: (usize, Splice), place: Place) {
        self.act(vec![splice], |editor| {
            editor.put_cursor(place);
            editor.redraft(None);
        });
    }
}
