//! Choosing between two readings: a second annotator's, or that of an outside change that conflicts with ours.

use anyhow::{Context, Result, bail};

use crate::editor::comparison::Counterparts;
use crate::editor::draft::Origin;
use crate::editor::place::{Place, State, round_from};
use crate::editor::state::Editor;
use crate::store::{Conflict, Entry, Shape};
use crate::treebank::{Column, ColumnSet, Row};

impl Editor {
    pub fn is_comparing(&self) -> bool {
        self.comparison.is_some()
    }

    /// What there is to say of the other side when it can't be shown word by word.
    pub fn rival_remark(&self) -> Option<String> {
        match &self.entry()?.conflict {
            Some(Conflict::DeletedThere) => {
                return Some(
                    "you changed this sentence, and outside it was deleted or joined to another"
                        .into(),
                );
            }
            Some(Conflict::DeletedHere) => {
                return Some(
                    "you deleted this sentence or joined it to another, and it was changed outside"
                        .into(),
                );
            }
            Some(Conflict::Differs(_))
                if (1..=self.draft().shown.len()).any(|word| self.draft().differs(word)) =>
            {
                return None;
            }
            Some(Conflict::Differs(block)) => {
                let changed: Vec<_> = block
                    .lines()
                    .filter(|line| !self.draft().block.lines().any(|own| own == *line))
                    .collect();
                return Some(format!(
                    "outside, it became: {}",
                    changed.join(" ‖ ").replace('\t', " ")
                ));
            }
            None => {}
        }
        let comparison = self
            .comparison
            .as_ref()
            .filter(|_| self.draft().rival.is_none())?;
        Some(comparison.remark(self.cursor.sentence))
    }

    fn open_differences(&self) -> Vec<usize> {
        (1..=self.draft().shown.len())
            .filter(|&word| {
                self.draft().differs(word) && self.draft().word(word).origin != Origin::Pinned
            })
            .collect()
    }

    fn may_differ(&self, index: usize) -> bool {
        let Some(entry) = self.corpus.get(index) else {
            return false;
        };
        let differs = self
            .comparison
            .as_ref()
            .is_some_and(|comparison| comparison.differs(&self.corpus, index));
        let has_markers = entry.shape == Shape::Broken && entry.block.contains("<<<<<<<");
        has_markers
            || State::of(entry) == State::Conflict
            || (State::of(entry) != State::Checked && differs)
    }

    /// Goes to the next conflict, or the next difference in a sentence that is not checked.
    pub fn go_to_difference(&mut self, forward: bool) -> Result<()> {
        let (start, here) = (self.cursor, self.open_differences());
        let further = if forward {
            here.iter().find(|&&word| word > start.word)
        } else {
            here.iter().rfind(|&&word| word < start.word)
        };
        if let Some(&word) = further {
            self.go_to_word(word);
            return Ok(());
        }
        for index in round_from(start.sentence, self.corpus.len(), forward).chain([start.sentence])
        {
            if self.may_differ(index) {
                self.go_to(Place {
                    sentence: index,
                    word: 1,
                });
                let words = self.open_differences();
                let whole = (self.draft().rival.is_none()
                    || self.entry().is_some_and(|entry| entry.conflict.is_some()))
                .then_some(&1);
                if let Some(&word) = if forward { words.first() } else { words.last() }.or(whole) {
                    self.go_to_word(
                        self.draft()
                            .broken
                            .as_ref()
                            .map_or(word, |broken| broken.line + 1),
                    );
                    return Ok(());
                }
            }
        }
        self.go_to(start);
        bail!("no difference is left")
    }

    fn settle(&mut self, conflict: Conflict, take_theirs: bool) -> Result<()> {
        let ours = Entry {
            conflict: None,
            ..self.require_editable()?.clone()
        };
        let dialect = &self.corpus.file_of(self.cursor.sentence).dialect;
        let entry = match (conflict, take_theirs) {
            (Conflict::DeletedThere, true) | (Conflict::DeletedHere, false) => None,
            (Conflict::Differs(block), true) => Some(Entry {
                shape: Shape::of(dialect.read(&block).as_ref()),
                block,
                flag: ours.flag,
                ..Entry::default()
            }),
            _ => Some(ours),
        };
        self.replace(1, entry.into_iter().collect(), self.cursor);
        self.notices.push(format!(
            "settled; conflicts left: {}",
            self.count(State::Conflict)
        ));
        Ok(())
    }

    /// Settles a conflict for the whole sentence, or a difference for the word under the cursor.
    pub fn choose_side(&mut self, take_theirs: bool) -> Result<()> {
        if let Some(conflict) = self.require_editable()?.conflict.clone() {
            return self.settle(conflict, take_theirs);
        }
        if self.draft().has_git_markers() {
            return self.replace_text(crate::conll::without_markers(
                &self.draft().block,
                take_theirs,
            ));
        }
        let (mut stored, number) = (self.editable()?, self.cursor.word);
        let Some(theirs) = self
            .draft()
            .rival
            .as_ref()
            .map(|rival| rival.word(number).clone())
        else {
            return if take_theirs {
                self.take_sentence()
            } else {
                bail!("nothing to choose for this word; Enter accepts your sentence")
            };
        };
        if take_theirs {
            let head = theirs
                .head
                .filter(|&head| head <= stored.len())
                .context("the other file gives this word no head")?;
            for column in [Column::Lemma, Column::Upos, Column::Xpos, Column::Feats]
                .into_iter()
                .filter(|&column| !theirs.get(column).is_empty())
            {
                stored.set_value(Row::Word(number), column, &theirs.get(column));
            }
            stored.attach(number, head, &theirs.deprel, self.scheme.several_roots);
            self.commit(
                &stored,
                self.pins_with(number, ColumnSet::ARC),
                self.continuation(),
            )?;
        } else {
            self.confirm()?;
        }
        let open = self.open_differences();
        match open.iter().find(|&&word| word > number).or(open.first()) {
            Some(&word) => self.go_to_word(word),
            None => self
                .notices
                .push("no difference is left here: Enter accepts, d goes on".into()),
        }
        Ok(())
    }

    /// Takes the other annotator's whole sentence, or their way of cutting this stretch of text.
    pub fn take_sentence(&mut self) -> Result<()> {
        let (own, index) = (self.editable()?, self.cursor.sentence);
        let comparison = self
            .comparison
            .as_ref()
            .context("there is no other file; open with --compare OTHER")?;
        let Counterparts { ours, theirs } = comparison
            .counterparts(index)
            .context("the other file lacks this sentence")?;
        anyhow::ensure!(
            self.corpus.locate(ours.start).0 == self.corpus.locate(ours.end - 1).0,
            "this stretch spans two files"
        );
        let mut entries = Vec::new();
        for mut sentence in theirs.iter().cloned() {
            if self.draft().rival.is_some() {
                sentence = sentence.spelled_like(&own);
            }
            self.corpus
                .file_of(index)
                .dialect
                .drop_unheld(&mut sentence);
            entries.push(Entry {
                checked: None,
                ..self.entry_for(ours.start, &sentence, Vec::new())?
            });
        }
        self.go_to(Place {
            sentence: ours.start,
            word: 1,
        });
        self.replace(ours.len(), entries, self.cursor);
        Ok(())
    }
}
