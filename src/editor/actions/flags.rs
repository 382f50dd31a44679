//! Flags. Everybody has their own, and changes no other.

use anyhow::Result;

use crate::editor::state::Editor;
use crate::store::{List, Statement};

impl Editor {
    fn own_flags(&self) -> Vec<Statement> {
        let ledger = &self.corpus.file_of(self.cursor.sentence).ledger;
        let flags = self
            .entry()
            .into_iter()
            .flat_map(|entry| ledger.flags_of(entry));
        flags
            .filter(|flag| flag.stamp.who == self.annotator)
            .cloned()
            .collect()
    }

    /// What the annotator has flagged this sentence with. After a join, that may be several notes.
    pub fn own_note(&self) -> Option<String> {
        let notes: Vec<String> = self
            .own_flags()
            .iter()
            .map(|flag| flag.stamp.note.clone())
            .collect();
        (!notes.is_empty()).then(|| notes.join("; "))
    }

    /// Flags the sentence with a note, or with `None` takes the flag off.
    pub fn set_flag(&mut self, note: Option<&str>) -> Result<()> {
        self.editable()?;
        let entry = self.require_editable()?;
        let (file, mut splice) = self.splice(self.cursor.sentence, 1, vec![entry.clone()]);
        splice.unsaid = self.own_flags();
        splice
            .said
            .extend(note.map(|note| List::Flags.statement(entry, &self.annotator, note)));
        self.act(vec![(file, splice)], |_| {});
        Ok(())
    }
}
