//! Changing all the matches of a query at once.

use anyhow::{Context, Result, bail, ensure};

use super::rewriting::Revision;
use crate::editor::hits::Hits;
use crate::editor::place::Place;
use crate::editor::state::Editor;
use crate::treebank::{Column, Row, Text, Word, feats, is_known_attribute};

/// One word's part in a change to all matches.
#[derive(Clone)]
pub struct Replacement {
    pub place: Place,
    pub column: Column,
    pub form: Text,
    pub old: Text,
    pub new: Text,
}

impl Replacement {
    pub fn summary(&self) -> String {
        let [old, new] =
            [&self.old, &self.new].map(|value| if value.is_empty() { "_" } else { value });
        format!("{old} → {new}")
    }
}

/// FEATS or MISC: the one in which the word has the name already.
fn list_of(word: &Word, name: &str, otherwise: Column) -> Column {
    let has_name = |column: &Column| feats::value(&word.get(*column), name).is_some();
    let lists = [otherwise, Column::Feats, Column::Misc];
    lists.into_iter().find(has_name).unwrap_or(otherwise)
}

impl Editor {
    /// The first node of each match, or for a query about sentences, all their words.
    pub fn matched_words(&self, hits: &mut Hits) -> Result<Vec<Place>> {
        hits.refresh(&self.corpus, &self.scheme)?;
        let (listed, mut places) = (hits.places(), Vec::new());
        for same in listed.chunk_by(|first, second| first.sentence == second.sentence) {
            let index = same[0].sentence;
            let Some((entry, sentence)) = self.corpus.get(index).zip(self.corpus.read(index).ok())
            else {
                continue;
            };
            let words = hits
                .query
                .words(&sentence, entry.standing(), &self.scheme)?
                .into_iter()
                .map(|word| Place {
                    sentence: index,
                    word,
                });
            places.extend(words.filter(|place| {
                !hits.is_narrowed() || hits.query.is_about_sentences() || same.contains(place)
            }));
        }
        Ok(places)
    }

    /// `form` and `FORM` are the column, but UD also has a feature `Form`, and a treebank may have more such.
    fn is_feature(&self, name: &str) -> bool {
        let features = self.inventory.values(Column::Feats);
        let is_in_use = features.iter().any(|(item, _)| feats::name(item) == name);
        feats::is_named_like_one(name) && (name == "Form" || is_in_use)
    }

    /// MISC for an attribute that UD or the sentences at hand have there, and FEATS for any other name.
    fn usual_list(&self, name: &str, places: &[Place]) -> Column {
        let has_attribute = |same: &[Place]| {
            let sentence = self.corpus.read(same[0].sentence).unwrap_or_default();
            sentence
                .words
                .iter()
                .any(|word| word.attribute(name).is_some())
        };
        let mut sentences = places.chunk_by(|a, b| a.sentence == b.sentence);
        if !self.is_feature(name) && (is_known_attribute(name) || sentences.any(has_attribute)) {
            Column::Misc
        } else {
            Column::Feats
        }
    }

    /// What `COLUMN=VALUE` or `Feature=Value` would change in some words, which are in order.
    pub fn plan_replacements(
        &self,
        places: &[Place],
        assignment: &str,
    ) -> Result<Vec<Replacement>> {
        let (name, value) = assignment
            .split_once('=')
            .context("write it as deprel=obl, upos=ADV or Number=Sing")?;
        let (name, value) = (name.trim(), value.trim());
        let column = match Column::named(name).filter(|_| !self.is_feature(name)) {
            Some(Column::Head) => {
                bail!("a head is changed by a rule, which X asks for")
            }
            None if !name.starts_with(char::is_uppercase) => {
                bail!("\"{name}\" is neither a column nor a feature")
            }
            column => column,
        };
        let usual_list = self.usual_list(name, places);
        let mut replacements = Vec::new();
        for places in places.chunk_by(|a, b| a.sentence == b.sentence) {
            let Ok(sentence) = self.corpus.read(places[0].sentence) else {
                continue;
            };
            for &place in places {
                let word = sentence.word(place.word);
                let is_whole_cell = column.is_some();
                let column = column.unwrap_or_else(|| list_of(word, name, usual_list));
                let new = match value {
                    _ if is_whole_cell => value.into(),
                    "" | "_" => feats::without(&word.get(column), name),
                    _ => feats::with(&word.get(column), &format!("{name}={value}")),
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

    /// One for each sentence that they are in.
    pub fn revisions_of(&self, replacements: &[Replacement]) -> Result<Vec<Revision>> {
        let mut revisions = Vec::new();
        for same in replacements.chunk_by(|a, b| a.place.sentence == b.place.sentence) {
            let index = same[0].place.sentence;
            let before = self.corpus.read_verbatim(index).unwrap_or_default();
            let mut sentence = before.clone();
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
            revisions.extend(self.revision(index, &before, sentence, same[0].summary()));
        }
        Ok(revisions)
    }
}
