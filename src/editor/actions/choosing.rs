//! Choosing between two readings: a second annotator's, or that of an outside change that conflicts with ours.

use anyhow::{Context, Result, bail, ensure};

use crate::editor::comparison::Counterparts;
use crate::editor::draft::Origin;
use crate::editor::place::{Place, State, round_from};
use crate::editor::rival::{Difference, Rival};
use crate::editor::state::Editor;
use crate::store::merge::{Side, sides};
use crate::store::{Entry, Identity, Shape, conflict_around, text_of};
use crate::treebank::{Column, ColumnSet, Field, Row, Sentence};

impl Editor {
    pub fn is_comparing(&self) -> bool {
        self.comparison.is_some()
    }

    fn conflict_remark(&self) -> Option<String> {
        let (file, place) = self.corpus.locate(self.cursor.sentence);
        let file = &self.corpus.files[file];
        let run = &file.entries[conflict_around(&file.entries, place)];
        let conflict = run[0].conflict.as_ref()?;
        if conflict.is_deleted_here {
            return Some("you deleted this sentence, and it was changed outside".into());
        }
        if conflict.theirs.is_empty() {
            return Some("you changed this sentence, and outside it was deleted".into());
        }
        if self
            .draft()
            .rival
            .as_ref()
            .is_some_and(|rival| !rival.differences.is_empty())
        {
            return None;
        }
        let outcomes = sides(run, conflict, &file.dialect);
        let (ours, theirs) = (outcomes.of(Side::Ours), outcomes.of(Side::Theirs));
        if ours.len() > 1 || theirs.len() > 1 {
            let spelled = |entry: &Entry| {
                file.dialect
                    .read(&entry.block)
                    .unwrap_or_default()
                    .spelled()
            };
            let theirs: Vec<String> = theirs.iter().map(spelled).collect();
            return Some(format!(
                "{} of your sentences are in this conflict. Outside they are: {}",
                run.len(),
                theirs.join(" ‖ ")
            ));
        }
        let (ours, theirs) = (text_of(ours), text_of(theirs));
        let changed: Vec<&str> = theirs
            .lines()
            .filter(|line| !ours.lines().any(|own| own == *line))
            .collect();
        Some(format!(
            "outside, it became: {}",
            changed.join(" ‖ ").replace('\t', " ")
        ))
    }

    /// What there is to say of the other side when it can't be shown word by word.
    pub fn rival_remark(&self) -> Option<String> {
        if self.entry()?.conflict.is_some() {
            return self.conflict_remark();
        }
        let comparison = self
            .comparison
            .as_ref()
            .filter(|_| self.draft().rival.is_none())?;
        Some(comparison.remark(self.cursor.sentence))
    }

    /// `None` unless a second annotation is being compared.
    pub fn differences_left(&self) -> Option<usize> {
        Some(self.comparison.as_ref()?.differences_left(&self.corpus))
    }

    /// The words that differ, or the first lines of git's conflicts.
    fn open_differences(&self) -> Vec<usize> {
        if self.draft().has_git_markers() {
            return self
                .draft()
                .git_conflicts()
                .iter()
                .map(|lines| lines.start + 1)
                .collect();
        }
        let decided = self
            .comparison
            .as_ref()
            .map(|comparison| comparison.decided_words(&self.corpus, self.cursor.sentence));
        let decided = decided.unwrap_or_default();
        (1..=self.draft().shown.len())
            .filter(|word| !decided.contains(word))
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
                    self.go_to_word(word);
                    return Ok(());
                }
            }
        }
        self.go_to(start);
        bail!("no difference is left")
    }

    /// What only one side changed is kept either way.
    fn settle(&mut self, side: Side) -> Result<()> {
        let (number, place) = self.corpus.locate(self.cursor.sentence);
        let file = &self.corpus.files[number];
        let run = conflict_around(&file.entries, place);
        let conflict = file.entries[place]
            .conflict
            .as_ref()
            .context("this sentence is in no conflict")?;
        let entries = sides(&file.entries[run.clone()], conflict, &file.dialect)
            .of(side)
            .to_vec();
        let start = self.corpus.start_of(number) + run.start;
        let sentence = self
            .cursor
            .sentence
            .min(start + entries.len().saturating_sub(1));
        self.replace(
            self.splice(start, run.len(), entries),
            Place {
                sentence,
                ..self.cursor
            },
        );
        self.notices.push(format!(
            "settled; conflicts left: {}",
            self.count(State::Conflict)
        ));
        Ok(())
    }

    /// Takes every cell in which the rival differs at the cursor, also those that it leaves empty.
    fn take_word(&mut self, mut stored: Sentence, rival: &Rival) -> Result<()> {
        let number = self.cursor.word;
        let is_in_both = |difference: &Difference| {
            stored
                .row(difference.row)
                .and(rival.sentence.row(difference.row))
                .is_some()
        };
        ensure!(
            rival.differences_at(number).all(is_in_both),
            "only one of you has this multiword token or empty node; }} takes their whole sentence"
        );
        let shown = &self.draft().shown;
        let is_arc = |difference: &&Difference| matches!(difference.field, Field::Known(column) if ColumnSet::ARC.has(column));
        let side = |column| {
            let differs = rival
                .differences_at(number)
                .any(|difference| difference.field == Field::Known(column));
            if differs {
                rival.sentence.word(number)
            } else {
                shown.word(number)
            }
        };
        let label = &side(Column::Deprel).deprel;
        match side(Column::Head).head {
            Some(head) if head <= stored.len() => {
                _ = stored.attach(number, head, label, self.scheme.several_roots)
            }
            Some(_) => bail!("their head of this word is outside the sentence"),
            None => stored.set_arc(number, None, label),
        }
        let mut pinned = ColumnSet::ARC;
        for difference in rival
            .differences_at(number)
            .filter(|difference| !is_arc(difference))
        {
            match difference.field {
                Field::Known(column) => {
                    stored.set_value(difference.row, column, &rival.value(difference));
                    pinned = if difference.row == Row::Word(number) {
                        pinned.with(column)
                    } else {
                        pinned
                    };
                }
                Field::Extra(_) => stored
                    .row_mut(difference.row)
                    .context("that row is gone")?
                    .set_cell(&difference.field, &rival.value(difference)),
            }
        }
        self.commit(&stored, self.pins_with(number, pinned), self.continuation())
    }

    /// Keeps the first or the second version of just the git conflict under the cursor, and goes to the next.
    pub fn take_version(&mut self, rank: usize) -> Result<()> {
        self.require_editable()?;
        ensure!(rank <= 2, "1 keeps the upper version here, and 2 the lower");
        let conflicts = self.draft().git_conflicts();
        let here = conflicts
            .into_iter()
            .find(|lines| lines.contains(&(self.cursor.word - 1)));
        let here = here.context("this line is in no conflict; d goes to the next")?;
        self.replace_text(crate::conll::settled(&self.draft().block, here, rank == 2))?;
        if let Some(next) = self.draft().git_conflicts().first() {
            self.go_to_word(next.start + 1);
        }
        Ok(())
    }

    /// Settles a conflict for the whole sentence, or a difference for the word under the cursor.
    pub fn choose_side(&mut self, take_theirs: bool) -> Result<()> {
        if self.require_editable()?.conflict.is_some() {
            return self.settle(if take_theirs {
                Side::Theirs
            } else {
                Side::Ours
            });
        }
        if self.draft().has_git_markers() {
            return self.replace_text(crate::conll::without_markers(
                &self.draft().block,
                take_theirs,
            ));
        }
        let (stored, number) = (self.editable()?, self.cursor.word);
        let Some(rival) = self.draft().rival.clone() else {
            return if take_theirs {
                self.take_sentence()
            } else {
                bail!("nothing to choose for this word; Enter accepts your sentence")
            };
        };
        if take_theirs {
            self.take_word(stored, &rival)?;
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
        ensure!(
            self.corpus.locate(ours.start).0 == self.corpus.locate(ours.end - 1).0,
            "this stretch spans two files"
        );
        let parents = ours
            .clone()
            .map(|index| Ok(&self.settled(index)?.identity))
            .collect::<Result<Vec<_>>>()?;
        let mut entries = Vec::new();
        for mut sentence in theirs.iter().cloned() {
            if self.draft().rival.is_some() {
                sentence = sentence.spelled_like(&own);
                for (word, own) in sentence.words.iter_mut().zip(&own.words) {
                    comparison
                        .ignored
                        .iter()
                        .for_each(|field| word.set_cell(field, &own.cell(field)));
                }
            }
            self.corpus
                .file_of(index)
                .dialect
                .drop_unheld(&mut sentence);
            let mut entry = self.entry_for(ours.start, &sentence, Vec::new())?;
            if ours.len() > 1 || theirs.len() > 1 {
                entry.identity = Identity::child_of(parents.iter().copied(), true);
            }
            entries.push(entry);
        }
        self.replace(
            self.splice(ours.start, ours.len(), entries),
            Place {
                sentence: ours.start,
                word: 1,
            },
        );
        Ok(())
    }
}
