//! Corrections of single words. Each pins what it sets, and the parser solves the rest again.

use anyhow::{Context, Result, bail, ensure};
use unicode_normalization::UnicodeNormalization;

use crate::editor::continuation::Continuation;
use crate::editor::draft::{Origin, Pass};
use crate::editor::state::Editor;
use crate::parser::{Arc, Reading};
use crate::tagger::Analysis;
use crate::treebank::validate::rules::Shape;
use crate::treebank::{Column, ColumnSet, Row, Sentence, Text, Word, feats};

impl Editor {
    /// The pins of the current sentence, with more for one word.
    pub(super) fn pins_with(&self, number: usize, columns: ColumnSet) -> Vec<ColumnSet> {
        let mut pins = self.pins();
        pins[number - 1] = pins[number - 1].and(columns);
        pins
    }

    pub(super) fn continuation(&self) -> Continuation {
        Continuation {
            word: Some(self.cursor.word),
            is_reparsed: self.draft().is_reparsed,
            ..Continuation::default()
        }
    }

    /// The label that the parser gives a word under its head. Without a parser it is the old one, if that can stay.
    fn predict_label(&self, sentence: &Sentence, number: usize, old: &Word) -> Text {
        let is_root = sentence.word(number).head == Some(0);
        let predicted = self.learner.as_ref().and_then(|learner| {
            learner
                .model_for(sentence, true)
                .ranked_labels(sentence, number)
                .into_iter()
                .next()
        });
        match predicted {
            Some((label, _)) => label,
            None if is_root == (old.head == Some(0)) => old.deprel.clone(),
            None if is_root => self.inventory.root_label(),
            None => Text::default(),
        }
    }

    /// Gives the word under the cursor a head. With no label given, the label is predicted.
    pub fn attach(&mut self, head: usize, label: Option<&str>) -> Result<()> {
        self.attach_in(self.editable()?, head, label)
    }

    fn attach_in(&mut self, mut stored: Sentence, head: usize, label: Option<&str>) -> Result<()> {
        let number = self.cursor.word;
        ensure!(head != number, "a word can't be its own head");
        ensure!(
            head <= stored.len(),
            "this sentence has only {} words",
            stored.len()
        );
        let several_roots = self.scheme.several_roots || stored.dependents(0).count() > 1;
        let (mut shown, mut continuation) = (self.draft().shown.clone(), self.continuation());
        let old_label = shown.word(number).deprel.clone();
        let turned = shown.attach(number, head, label.unwrap_or(&old_label), several_roots);
        continuation.expected = turned
            .iter()
            .filter_map(|&word| Arc::of(&shown, word))
            .collect();

        let moved = stored.attach(number, head, label.unwrap_or(&old_label), several_roots);
        let mut pins = self.pins_with(number, ColumnSet::ARC);
        let label = label
            .map(Text::from)
            .or_else(|| self.label_in_new_proposal(&stored, &pins, &continuation));
        let label = label
            .unwrap_or_else(|| self.predict_label(&shown, number, self.draft().shown.word(number)));
        stored.set_arc(number, Some(head), &label);
        // A word that turned round keeps the label of its new place, but a former root needs a new one.
        for word in moved.into_iter().filter(|_| head == 0) {
            let label = self.predict_label(&shown, word, self.draft().shown.word(word));
            stored.set_arc(word, Some(number), &label);
        }
        self.settle_stray_part(&mut stored, &mut pins, number);
        self.commit(&stored, pins, continuation)
    }

    /// In UD, the label `goeswith` also decides the word's analysis, and a feature of its head.
    fn settle_stray_part(&mut self, stored: &mut Sentence, pins: &mut [ColumnSet], number: usize) {
        let part = stored.word(number);
        let is_stray = self.scheme.is_ud && part.relation() == "goeswith";
        let Some(head) = part
            .head
            .filter(|head| is_stray && (1..=stored.len()).contains(head))
        else {
            return;
        };
        // A feature in the file would put an end to the proposal of the others.
        let (first, shown) = (stored.word_mut(head), self.draft().shown.word(head));
        (first.upos, first.feats) = (shown.upos.clone(), shown.feats.clone());
        let remarks = stored.settle_stray_part(number, self.inventory.has_features());
        pins[number - 1] = pins[number - 1].and(ColumnSet::TAGGING);
        self.tell(remarks);
    }

    /// In a proposal the rest of the tree may change with the new head, and the label should fit the result.
    fn label_in_new_proposal(
        &self,
        stored: &Sentence,
        pins: &[ColumnSet],
        continuation: &Continuation,
    ) -> Option<Text> {
        let entry = crate::store::Entry {
            pins: pins.to_vec(),
            ..self.entry().filter(|_| self.draft().is_proposal())?.clone()
        };
        let mut unlabelled = stored.clone();
        unlabelled.word_mut(self.cursor.word).deprel.clear();
        let proposal = self
            .drafter()
            .proposal(&unlabelled, &entry, Some(continuation))?;
        Some(proposal.sentence.word(self.cursor.word).deprel.clone())
    }

    /// Takes one of the other readings, counted from 1.
    pub fn take_reading(&mut self, rank: usize) -> Result<()> {
        if self.draft().has_git_markers() {
            return self.take_version(rank);
        }
        if self.draft().pass == Pass::Words {
            return self.take_analysis(rank);
        }
        let mut stored = self.editable()?;
        let reading = self
            .draft()
            .word(self.cursor.word)
            .readings
            .get(rank - 1)
            .cloned();
        let reading = reading.with_context(|| {
            format!("this word has no reading {rank}; a attaches it, e labels it")
        })?;
        if let Some((displaced, arc)) = self.way_for(&reading) {
            stored.set_arc(displaced, Some(arc.head), &arc.label);
            self.notices.push(format!(
                "\"{}\" is now {}",
                stored.word(displaced).form,
                arc.label
            ));
        }
        self.attach_in(stored, reading.head, Some(&reading.label))
    }

    /// The word of the file's own tree whose role a reading takes, with its new arc: the one that is given up if
    /// that fits, or else its likeliest other. A proposed word makes way by itself.
    fn way_for(&self, reading: &Reading) -> Option<(usize, Reading)> {
        let (draft, number) = (self.draft(), self.cursor.word);
        let rulebook = self
            .learner
            .as_ref()
            .filter(|_| !draft.shown.tree().has_cycle())?
            .model()
            .rulebook(&draft.shown);
        let mut shape = Shape::of(&draft.shown, |label| rulebook.facts_of(label));
        let label = rulebook.facts_of(&reading.label);
        let displaced = rulebook.displaced_by(&mut shape, number, reading.head, label)?;
        if draft.word(displaced).origin != Origin::File || shape.is_above(number, reading.head) {
            return None;
        }
        shape.set_arc(number, Some(reading.head), label);
        let word = draft.shown.word(number);
        let given_up = (word.head == Some(reading.head)).then(|| Reading {
            label: word.deprel.clone(),
            ..reading.clone()
        });
        let fits = |arc: &Reading| {
            let label = rulebook.facts_of(&arc.label);
            arc.head != 0
                && !shape.is_above(displaced, arc.head)
                && rulebook
                    .displaced_by(&mut shape, displaced, arc.head, label)
                    .is_none()
                && rulebook.allows(&mut shape, displaced, arc.head, label, |_| true)
        };
        let arc = given_up
            .into_iter()
            .chain(draft.word(displaced).readings.iter().cloned())
            .find(fits)?;
        Some((displaced, arc))
    }

    /// Pins the word as it is shown, proposed tags included.
    pub fn confirm(&mut self) -> Result<()> {
        let mut stored = self.editable()?;
        let (number, shown) = (
            self.cursor.word,
            self.draft().shown.word(self.cursor.word).clone(),
        );
        if self.draft().pass == Pass::Words {
            return self.set_analysis(&Analysis::of(&shown));
        }
        let head = shown
            .head
            .filter(|&head| head <= stored.len() && head != number)
            .context("this word has no head yet; a attaches it")?;
        for column in [Column::Lemma, Column::Upos, Column::Xpos, Column::Feats] {
            stored.word_mut(number).set(column, &shown.get(column));
        }
        if !stored.word(number).same_arc(&shown) {
            stored.attach(number, head, &shown.deprel, self.scheme.several_roots);
        }
        let mut pins = self.pins_with(number, ColumnSet::ARC.and(ColumnSet::TAGGING));
        pins[number - 1] = pins[number - 1].less(ColumnSet::OPEN_CUT);
        self.commit(&stored, pins, self.continuation())
    }

    /// Takes back the arc or the analysis of a word, so that one is proposed again.
    pub fn unpin(&mut self) -> Result<()> {
        match self.draft().pass {
            Pass::Words => self.unpin_analysis(),
            Pass::Tree => self.unpin_arc(),
        }
    }

    fn unpin_arc(&mut self) -> Result<()> {
        let mut stored = self.editable()?;
        stored.set_arc(self.cursor.word, None, "");
        let mut pins = self.pins_with(self.cursor.word, ColumnSet::NONE);
        pins[self.cursor.word - 1] = ColumnSet::NONE;
        self.commit(
            &stored,
            pins,
            Continuation {
                word: None,
                ..self.continuation()
            },
        )
    }

    /// The value as it belongs in a file.
    pub(super) fn tidy(&self, column: Column, value: &str) -> Result<Text> {
        let value: Text = value.trim().nfc().collect();
        ensure!(
            !value.contains(char::is_control),
            "a value can't hold tabs or control characters"
        );
        Ok(match column {
            Column::Form if value.is_empty() => bail!("a word needs a form"),
            Column::Form => value,
            _ if value == "_" => Text::default(),
            Column::Feats if self.scheme.is_ud => feats::sorted(&value),
            _ => value,
        })
    }

    /// Sets any column of any row of the current sentence.
    pub fn set_column(&mut self, row: Row, column: Column, value: &str) -> Result<()> {
        let mut stored = self.editable()?;
        let value = self.tidy(column, value)?;
        let shown_head = self
            .draft()
            .shown
            .word(row.word())
            .head
            .filter(|&head| head <= stored.len() && head != row.word());
        match (row, column, shown_head) {
            (Row::Word(_), Column::Head, _) if value.is_empty() => return self.unpin_arc(),
            (Row::Word(_), Column::Head, _) => {
                return self.attach(
                    value
                        .parse()
                        .context("a head is the number of a word, or 0")?,
                    None,
                );
            }
            (Row::Word(number), Column::Deprel, Some(head)) if !value.is_empty() => {
                // In UD, calling a word `root` can only mean that it is the root.
                let head = if self.scheme.is_ud && value == "root" {
                    0
                } else {
                    head
                };
                if stored.word(number).head != Some(head) {
                    return self.attach(head, Some(&value));
                }
            }
            _ => {}
        }
        let remarks = stored.set_value(row, column, &value);
        let is_analysis = ColumnSet::TAGGING.has(column) && matches!(row, Row::Word(_));
        let pinned = if column == Column::Deprel {
            ColumnSet::ARC
        } else {
            ColumnSet::NONE.with(column)
        };
        let mut pins = self.pins_with(
            row.word(),
            if matches!(row, Row::Word(_)) {
                pinned
            } else {
                ColumnSet::NONE
            },
        );
        if let (Row::Word(number), Column::Deprel) = (row, column) {
            self.settle_stray_part(&mut stored, &mut pins, number);
        }
        // A new tag can change any arc, so the words before it get no benefit of the doubt.
        let word = Some(self.cursor.word).filter(|_| column == Column::Deprel);
        self.commit(
            &stored,
            pins,
            Continuation {
                word,
                analysed: Some(row.word()).filter(|_| is_analysis),
                ..self.continuation()
            },
        )?;
        self.inventory.admit(column, &value);
        self.tell(remarks);
        Ok(())
    }

    /// Parses again around the pins, with the newest model. Nothing reaches the file until it is accepted.
    pub fn reparse(&mut self) -> Result<()> {
        let is_reparsed = self.editable()?.is_annotated();
        ensure!(self.has_parser(), "there is no parser in this mode");
        self.act(Vec::new(), |editor| {
            editor.redraft(Some(Continuation {
                is_reparsed,
                ..Continuation::default()
            }))
        });
        let changed = self
            .draft()
            .words
            .iter()
            .filter(|word| word.changed)
            .count();
        self.notices.push(match changed {
            0 => "parsed again: nothing changed".into(),
            _ => format!("parsed again: {changed} changed. Enter accepts, u goes back"),
        });
        Ok(())
    }
}
