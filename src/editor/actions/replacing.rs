//! Changing all the matches of a query at once.

use anyhow::{Context, Result, bail, ensure};

use crate::editor::place::Place;
use crate::editor::state::Editor;
use crate::query::Query;
use crate::store::Access;
use crate::treebank::{Column, ColumnSet, Row, Text, feats};

/// One word's part in a change to all matches.
#[derive(Clone)]
pub struct Replacement {
    pub place: Place,
    pub column: Column,
    pub form: Text,
    pub old: Text,
    pub new: Text,
}

impl Editor {
    /// `form` and `FORM` are the column, but UD also has a feature `Form`, and a treebank may have more such.
    fn is_feature(&self, name: &str) -> bool {
        let is_in_use = || {
            self.inventory
                .values(Column::Feats)
                .iter()
                .any(|(item, _)| feats::name(item) == name)
        };
        feats::is_named_like_one(name) && (name == "Form" || is_in_use())
    }

    /// What `COLUMN=VALUE` or `Feature=Value` would change among the matches.
    pub fn plan_replacements(&self, query: &Query, assignment: &str) -> Result<Vec<Replacement>> {
        let (name, value) = assignment
            .split_once('=')
            .context("write it as deprel=obl, upos=ADV or Number=Sing")?;
        let (name, value) = (name.trim(), value.trim());
        let column = match Column::named(name).filter(|_| !self.is_feature(name)) {
            Some(Column::Head) => {
                bail!("heads are set one at a time, so that every tree stays a tree")
            }
            None if !name.starts_with(char::is_uppercase) => {
                bail!("\"{name}\" is neither a column nor a feature")
            }
            column => column,
        };
        let mut replacements = Vec::new();
        for places in self
            .searcher()
            .matches(query)
            .chunk_by(|a, b| a.sentence == b.sentence)
        {
            let Ok(sentence) = self.corpus.read(places[0].sentence) else {
                continue;
            };
            for &place in places {
                let word = sentence.word(place.word);
                let (column, new) = match column {
                    Some(column) => (column, value.into()),
                    None if matches!(value, "" | "_") => {
                        (Column::Feats, feats::without(&word.feats, name))
                    }
                    None => (
                        Column::Feats,
                        feats::with(&word.feats, &format!("{name}={value}")),
                    ),
                };
                replacements.push(Replacement {
                    place,
                    column,
                    form: word.form.clone(),
                    old: word.get(column),
                    new: self.tidy(column, &new)?,
                });
            }
        }
        replacements.retain(|replacement| replacement.old != replacement.new);
        ensure!(!replacements.is_empty(), "that would change nothing");
        Ok(replacements)
    }

    /// Makes all the replacements as one step of undo.
    pub fn replace_all(&mut self, replacements: &[Replacement]) -> Result<()> {
        let mut splices = Vec::new();
        for same in replacements.chunk_by(|a, b| a.place.sentence == b.place.sentence) {
            let index = same[0].place.sentence;
            ensure!(
                self.corpus.file_of(index).access != Access::ReadOnly,
                "{} is open read-only",
                self.corpus.file_of(index).path.display()
            );
            let mut sentence = self.corpus.read_verbatim(index).unwrap_or_default();
            for Replacement {
                place,
                column,
                form,
                old,
                new,
            } in same
            {
                let is_as_planned = sentence
                    .words
                    .get(place.word - 1)
                    .is_some_and(|word| word.form == *form && word.get(*column) == *old);
                ensure!(
                    is_as_planned,
                    "the file has changed since the preview; try again"
                );
                sentence.set_value(Row::Word(place.word), *column, new);
            }
            let pins: Vec<ColumnSet> = self
                .corpus
                .get(index)
                .map(|entry| entry.pins.clone())
                .unwrap_or_default();
            splices.push(self.rewrite(index, self.entry_for(index, &sentence, pins)?));
        }
        self.act(splices, |editor| editor.redraft(None));
        self.retrain_if_due();
        self.notices.push(format!(
            "words changed: {}; u undoes them all",
            replacements.len()
        ));
        Ok(())
    }
}
