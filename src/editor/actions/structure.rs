//! Edits to the words themselves, to sentence boundaries and to comments.

use anyhow::{Context, Result, ensure};

use crate::conll::{lines, without_markers};
use crate::editor::continuation::Continuation;
use crate::editor::place::Place;
use crate::editor::state::Editor;
use crate::editor::{pins, recutting};
use crate::store::{Access, Entry, Identity};
use crate::treebank::{ColumnSet, Comment, Edited, Provisional, Sentence};

impl Editor {
    fn restructured(&self, mut sentence: Sentence, pins: Vec<ColumnSet>) -> Result<Entry> {
        self.corpus
            .file_of(self.cursor.sentence)
            .dialect
            .drop_unheld(&mut sentence);
        self.entry_for(self.cursor.sentence, &sentence, pins)
    }

    /// The sentences of a conflict can be edited, but stay as many as they are until it is settled.
    pub(super) fn settled(&self, index: usize) -> Result<&Entry> {
        self.require_editable()?;
        let entry = self
            .corpus
            .get(index)
            .context("there is no such sentence")?;
        ensure!(
            entry.conflict.is_none(),
            "settle the conflict in sentence {} first: < keeps yours, > takes theirs",
            index + 1
        );
        Ok(entry)
    }

    /// Applies an edit that may renumber the words, and leaves the cursor on `word`.
    pub fn restructure(
        &mut self,
        word: usize,
        edit: impl FnOnce(&mut Sentence) -> Edited,
    ) -> Result<()> {
        let old = self.editable()?;
        let mut sentence = old.clone();
        let remarks = sentence.edit(edit)?;
        let mut pins = pins::carried(&self.pins(), &old, &sentence);
        let word = recutting::repeat_correction(&old, &mut sentence, &mut pins, word);
        self.replace(
            self.rewrite(self.cursor.sentence, self.restructured(sentence, pins)?),
            Place {
                word,
                ..self.cursor
            },
        );
        self.tell(remarks);
        Ok(())
    }

    /// Whether the words from the cursor on are still as espalier cut them.
    fn rest_is_provisional(&self, pins: &[ColumnSet]) -> bool {
        pins[self.cursor.word - 1..]
            .iter()
            .all(|&pins| pins == ColumnSet::OPEN_CUT)
    }

    /// The word under the cursor starts a new sentence.
    pub fn split_sentence(&mut self) -> Result<()> {
        let mut first = self.editable()?;
        let whole = &self.settled(self.cursor.sentence)?.identity;
        let is_free = |id: &String| !self.corpus.entries().any(|entry| entry.id() == id);
        let id = (2..)
            .map(|part| format!("{}-{part}", first.id().unwrap_or("")))
            .find(is_free)
            .unwrap_or_default();
        let mut pins = self.pins();
        let was_provisional = first.provisional().or(self
            .rest_is_provisional(&pins)
            .then_some(Provisional::Sentences));
        let (mut second, remarks) = first.split_off(self.cursor.word, &id)?;
        let second_pins = pins.split_off(first.len());
        pins[first.len() - 1] = pins[first.len() - 1].less(ColumnSet::OPEN_CUT);
        // Nobody has worked on the rest, and its end may be as wrong as its start was.
        second.set_provisional(was_provisional);
        let mut entries = vec![
            self.restructured(first, pins)?,
            match was_provisional {
                Some(_) => self.entry_as_it_is(self.cursor.sentence, &second, Vec::new())?,
                None => self.restructured(second, second_pins)?,
            },
        ];
        entries
            .iter_mut()
            .for_each(|entry| entry.identity = Identity::child_of([whole], true));
        self.replace(
            self.splice(self.cursor.sentence, 1, entries),
            Place {
                word: 1,
                ..self.cursor
            },
        );
        self.notices
            .push("split in two: this is the first part".into());
        self.tell(remarks);
        Ok(())
    }

    pub fn join_sentences(&mut self) -> Result<()> {
        let (mut sentence, next) = (self.editable()?, self.cursor.sentence + 1);
        ensure!(
            next < self.corpus.len() && self.corpus.locate(next).1 > 0,
            "no sentence follows this one in its file"
        );
        let second = self.corpus.read_verbatim(next).map_err(|broken| {
            anyhow::anyhow!("the next sentence can't be read: {}", broken.cause)
        })?;
        let parts = [
            &self.settled(self.cursor.sentence)?.identity,
            &self.settled(next)?.identity,
        ];
        let seam = sentence.len() + 1;
        let mut pins = self.pins();
        pins.extend(
            self.corpus
                .get(next)
                .map(|entry| pins::of(entry, &second))
                .unwrap_or_default(),
        );
        pins[seam - 1] = pins[seam - 1].less(ColumnSet::OPEN_CUT);
        let remarks = sentence.append(second, self.scheme.several_roots);
        let joined = Entry {
            identity: Identity::child_of(parts, true),
            ..self.restructured(sentence, pins)?
        };
        self.replace(
            self.splice(self.cursor.sentence, 2, vec![joined]),
            Place {
                word: seam,
                ..self.cursor
            },
        );
        self.tell(remarks);
        Ok(())
    }

    /// UD wants an enhanced graph in every sentence or in none, so the first one calls for all the others.
    pub fn enhance_all(&mut self) -> Result<()> {
        self.require_editable()?;
        let mut splices = Vec::new();
        for index in (0..self.corpus.len())
            .filter(|&index| self.corpus.file_of(index).access != Access::ReadOnly)
        {
            let lacks_graph =
                |sentence: &Sentence| sentence.is_complete_tree() && !sentence.has_enhanced_graph();
            if let Some(mut sentence) = self.corpus.read_verbatim(index).ok().filter(lacks_graph) {
                sentence.connect_enhanced_graph();
                splices.push(self.rewrite(index, self.entry_for(index, &sentence, Vec::new())?));
            }
        }
        ensure!(
            !splices.is_empty(),
            "every finished sentence has an enhanced graph"
        );
        self.notices.push(format!(
            "sentences given DEPS: {}; u undoes them all",
            splices.len()
        ));
        self.act(splices, |editor| editor.redraft(None));
        Ok(())
    }

    /// The next sentence, if the start of a document or paragraph passes to it from the current one.
    fn heir_of_boundaries(&self) -> Option<Sentence> {
        let next = self.cursor.sentence + 1;
        let mut heir = self
            .corpus
            .read_verbatim(next)
            .ok()
            .filter(|_| self.corpus.locate(next).1 > 0)?;
        heir.inherit_boundaries(&self.draft().stored)
            .then_some(heir)
    }

    pub fn delete_sentence(&mut self) -> Result<()> {
        let index = self.cursor.sentence;
        self.settled(index)?;
        let mut splices = Vec::new();
        if let Some((heir, next)) = self.heir_of_boundaries().zip(self.corpus.get(index + 1)) {
            splices.push(self.rewrite(
                index + 1,
                self.entry_as_it_is(index + 1, &heir, next.pins.clone())?,
            ));
        }
        splices.push(self.splice(index, 1, Vec::new()));
        self.act(splices, |editor| {
            editor.put_cursor(Place {
                sentence: index,
                word: 1,
            });
            editor.redraft(None);
        });
        self.notices
            .push("sentence deleted; u brings it back".into());
        Ok(())
    }

    /// Replaces a comment, adds one if `index` is past the last, or removes one if the text is empty.
    pub fn set_comment(&mut self, index: usize, text: &str) -> Result<()> {
        let mut sentence = self.editable()?;
        ensure!(
            !text.contains(char::is_control),
            "a comment can't hold tabs or control characters"
        );
        let line = if text.starts_with('#') {
            text.trim_end().to_owned()
        } else {
            format!("# {}", text.trim())
        };
        match (
            sentence.comments.get_mut(index),
            text.trim_matches(['#', ' ']).is_empty(),
        ) {
            (Some(_), true) => _ = sentence.comments.remove(index),
            (Some(comment), false) => comment.line = line,
            (None, true) => return Ok(()),
            (None, false) => sentence.comments.push(Comment::new(line)),
        }
        self.commit(
            &sentence,
            self.pins(),
            Continuation {
                word: None,
                ..self.continuation()
            },
        )
    }

    /// Replaces the line under the cursor in a sentence that can't be read. An empty text deletes the line.
    pub fn mend_line(&mut self, text: &str) -> Result<()> {
        let mut block = self.require_editable()?.block.to_string();
        if let Some((range, replacement)) = lines(&self.draft().block)
            .nth(self.cursor.word - 1)
            .map(|line| (line.range(), [line.marks, text, line.end].concat()))
        {
            block.replace_range(range, if text.is_empty() { "" } else { &replacement });
        }
        self.replace_text(block)
    }

    /// Replaces the current sentence by however many the text holds.
    pub(super) fn replace_text(&mut self, block: String) -> Result<()> {
        let old = self.settled(self.cursor.sentence)?;
        let dialect = &self.corpus.file_of(self.cursor.sentence).dialect;
        let blocks = dialect
            .blocks(&block.into())
            .into_iter()
            .filter(|block| !block.trim().is_empty());
        let mut entries: Vec<Entry> = blocks
            // Of several sentences, nothing says which is which of those that went into the block.
            .map(|block| Entry::read(Identity::child_of([&old.identity], false), block, dialect))
            .collect();
        // Between git's markers, the identity is that of the upper side.
        let upper_side = dialect.blocks(&without_markers(&old.block, false).into());
        if let [only] = &mut entries[..] {
            let is_the_same = match &upper_side[..] {
                [upper] if *upper != old.block => dialect
                    .outline(upper)
                    .is_mostly(&dialect.outline(&only.block)),
                blocks => blocks.len() == 1,
            };
            if is_the_same {
                only.identity = old.identity.clone();
            }
        }
        self.replace(self.splice(self.cursor.sentence, 1, entries), self.cursor);
        Ok(())
    }
}
