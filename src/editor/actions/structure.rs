//! Edits to the words themselves, to sentence boundaries, to comments and to flags.

use anyhow::{Result, ensure};

use crate::conll::lines;
use crate::editor::drafting::Continuation;
use crate::editor::place::Place;
use crate::editor::state::Editor;
use crate::store::lists::List;
use crate::store::{Access, Entry, Shape};
use crate::treebank::{Comment, Refusal, Sentence};

impl Editor {
    fn restructured(&self, mut sentence: Sentence) -> Result<Entry> {
        self.corpus
            .file_of(self.cursor.sentence)
            .dialect
            .drop_unheld(&mut sentence);
        self.entry_for(self.cursor.sentence, &sentence, Vec::new())
    }

    /// Applies an edit that may renumber the words, and leaves the cursor on `word`.
    pub fn restructure(
        &mut self,
        word: usize,
        edit: impl FnOnce(&mut Sentence) -> Result<(), Refusal>,
    ) -> Result<()> {
        let mut sentence = self.editable()?;
        edit(&mut sentence)?;
        self.replace(
            1,
            vec![self.restructured(sentence)?],
            Place {
                word,
                ..self.cursor
            },
        );
        Ok(())
    }

    /// The word under the cursor starts a new sentence.
    pub fn split_sentence(&mut self) -> Result<()> {
        let mut first = self.editable()?;
        let is_free = |id: &String| {
            !self
                .corpus
                .entries()
                .any(|entry| entry.block.contains(id.as_str()))
        };
        let id = (2..)
            .map(|part| format!("{}-{part}", first.id().unwrap_or("")))
            .find(is_free)
            .unwrap_or_default();
        let second = first.split_off(self.cursor.word, &id)?;
        let entries = [first, second].into_iter().map(|part| {
            Ok(Entry {
                checked: None,
                ..self.restructured(part)?
            })
        });
        self.replace(
            1,
            entries.collect::<Result<_>>()?,
            Place {
                word: 1,
                ..self.cursor
            },
        );
        self.notices
            .push("split in two: this is the first part".into());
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
        let second_entry = self.corpus.get(next).cloned().unwrap_or_default();
        ensure!(
            second_entry.conflict.is_none(),
            "settle the conflict in the next sentence first"
        );
        let seam = sentence.len() + 1;
        sentence.append(second, self.scheme.several_roots);
        let notes: Vec<_> = self
            .entry()
            .into_iter()
            .chain([&second_entry])
            .filter_map(|entry| Some(entry.flag.as_ref()?.note.as_str()))
            .collect();
        let flag = (!notes.is_empty())
            .then(|| List::Flags.stamp(&sentence, &self.annotator, &notes.join("; ")));
        self.replace(
            2,
            vec![Entry {
                checked: None,
                flag,
                ..self.restructured(sentence)?
            }],
            Place {
                word: seam,
                ..self.cursor
            },
        );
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
                splices.push(self.splice(
                    index,
                    1,
                    vec![self.entry_for(index, &sentence, Vec::new())?],
                ));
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

    pub fn delete_sentence(&mut self) -> Result<()> {
        self.require_editable()?;
        let next = self.cursor.sentence + 1;
        // The start of a document or paragraph passes to the next sentence, unless that starts its own.
        let heir = self
            .corpus
            .read_verbatim(next)
            .ok()
            .filter(|_| self.corpus.locate(next).1 > 0)
            .and_then(|mut heir| {
                let is_boundary = |comment: &Comment, kind: &str| {
                    comment
                        .line
                        .trim_start_matches(['#', ' '])
                        .starts_with(kind)
                };
                let is_inherited = |comment: &&Comment| {
                    ["newdoc", "newpar"].iter().any(|kind| {
                        is_boundary(comment, kind)
                            && !heir
                                .comments
                                .iter()
                                .any(|own| is_boundary(own, kind) || is_boundary(own, "newdoc"))
                    })
                };
                let inherited: Vec<_> = self
                    .draft()
                    .stored
                    .comments
                    .iter()
                    .filter(is_inherited)
                    .map(|comment| Comment::new(&*comment.line))
                    .collect();
                heir.comments.splice(..0, inherited.clone());
                (!inherited.is_empty()).then_some(heir)
            });
        let pins = self
            .corpus
            .get(next)
            .map(|entry| entry.pins.clone())
            .unwrap_or_default();
        let entries = Vec::from_iter(
            heir.map(|heir| self.entry_for(next, &heir, pins))
                .transpose()?,
        );
        self.replace(
            1 + entries.len(),
            entries,
            Place {
                word: 1,
                ..self.cursor
            },
        );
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
            self.require_editable()?.pins.clone(),
            Continuation {
                word: None,
                ..self.continuation()
            },
        )
    }

    /// Flags the sentence with a note, or with `None` takes the flag off.
    pub fn set_flag(&mut self, note: Option<&str>) -> Result<()> {
        let sentence = self.editable()?;
        let flag = note.map(|note| List::Flags.stamp(&sentence, &self.annotator, note));
        let entry = Entry {
            flag,
            ..self.require_editable()?.clone()
        };
        self.act(
            vec![self.splice(self.cursor.sentence, 1, vec![entry])],
            |_| {},
        );
        Ok(())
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
        let dialect = self.corpus.file_of(self.cursor.sentence).dialect.clone();
        let entry = |block: crate::treebank::Excerpt| Entry {
            shape: Shape::of(dialect.read(&block).as_ref()),
            block,
            ..Entry::default()
        };
        self.replace(
            1,
            dialect
                .blocks(&block.into())
                .into_iter()
                .filter(|block| !block.trim().is_empty())
                .map(entry)
                .collect(),
            self.cursor,
        );
        Ok(())
    }
}
