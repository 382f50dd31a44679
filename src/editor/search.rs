//! Finding words, seeing how they were annotated elsewhere, and changing all matches at once.

use std::collections::BTreeMap;

use anyhow::{Context, Result, bail, ensure};
use rayon::prelude::*;

use super::{Editor, Place};
use crate::query::{Query, Standing};
use crate::store::{Access, Shelf};
use crate::treebank::{Column, ColumnSet, Row, Scheme, Sentence, Text, feats};

/// Sentences are searched this many at a time, so that a near match is found without reading the rest.
const BATCH: usize = 512;

#[derive(Clone, Copy, PartialEq)]
pub enum Likeness {
    /// The same form.
    Word,
    /// The same tag under the same tag, on the same side, with the same function words.
    Construction,
}

/// A way of annotating, and where it is used.
type Precedent = (String, Vec<Place>);

/// One word's part in a change to all matches.
#[derive(Clone)]
pub struct Replacement {
    pub place: Place,
    pub column: Column,
    pub form: Text,
    pub old: Text,
    pub new: Text,
}

fn matches_in(shelf: &Shelf, scheme: &Scheme, query: &Query, index: usize) -> Vec<Place> {
    let Some(entry) = shelf
        .get(index)
        .filter(|entry| query.may_match(&entry.block))
    else {
        return Vec::new();
    };
    let standing = Standing {
        checked: entry.checked.is_some(),
        flagged: entry.flag.is_some(),
    };
    let words = match shelf.read(index) {
        Ok(sentence) => query.matches(&sentence, standing, scheme),
        Err(broken) => Vec::from_iter(query.matches_unreadable().then_some(broken.line + 1)),
    };
    words
        .into_iter()
        .map(|word| Place {
            sentence: index,
            word,
        })
        .collect()
}

fn construction(sentence: &Sentence, number: usize) -> String {
    let word = sentence.word(number);
    let markers = sentence
        .dependents(number)
        .filter(|child| ["case", "mark", "cop"].contains(&child.1.relation()));
    let markers: String = markers
        .map(|child| format!("{} ", child.1.form.to_lowercase()))
        .collect();
    match sentence.head_word(number) {
        Some(head) => format!(
            "{markers}{} {} {}",
            word.upos,
            if word.head > Some(number) {
                "before"
            } else {
                "after"
            },
            head.upos
        ),
        None => format!("{markers}{} as root", word.upos),
    }
}

impl Editor {
    /// Every match, in order.
    pub fn matches(&self, query: &Query) -> Vec<Place> {
        let (shelf, scheme) = (&self.shelf, &self.scheme);
        (0..shelf.len())
            .into_par_iter()
            .flat_map_iter(|index| matches_in(shelf, scheme, query, index))
            .collect()
    }

    /// Goes to the next match, going round the treebank.
    pub fn find(&mut self, query: &Query, forward: bool) -> Result<()> {
        let (shelf, scheme) = (&self.shelf, &self.scheme);
        let in_order = |index: usize| {
            let mut places = matches_in(shelf, scheme, query, index);
            places.truncate(if query.is_about_sentences() {
                1
            } else {
                usize::MAX
            });
            if !forward {
                places.reverse();
            }
            places
        };
        let here = in_order(self.cursor.sentence);
        let further = here
            .iter()
            .find(|place| {
                if forward {
                    **place > self.cursor
                } else {
                    **place < self.cursor
                }
            })
            .copied();
        let elsewhere = || {
            let others: Vec<usize> = self.others(forward).collect();
            others.chunks(BATCH).find_map(|batch| {
                batch
                    .par_iter()
                    .find_map_first(|&index| in_order(index).first().copied())
            })
        };
        let place = further
            .or_else(elsewhere)
            .or(here.first().copied())
            .context("nothing matches")?;
        self.go_to(place);
        Ok(())
    }

    /// What is being looked for, and each way it is annotated in other sentences, commonest first.
    pub fn precedents(&self, likeness: Likeness) -> Result<(String, Vec<Precedent>)> {
        ensure!(self.draft.broken.is_none(), "this sentence can't be read");
        let own = self.draft.shown.word(self.cursor.word);
        let key = |sentence: &Sentence, number: usize| match likeness {
            Likeness::Word => sentence.word(number).form.to_lowercase().to_string(),
            Likeness::Construction => construction(sentence, number),
        };
        let (wanted, shelf, here) = (
            key(&self.draft.shown, self.cursor.word),
            &self.shelf,
            self.cursor.sentence,
        );
        let word_query = (likeness == Likeness::Word).then(|| Query::word(&wanted));
        let in_sentence = |index: usize| {
            let may_hold = shelf.get(index).is_some_and(|entry| {
                word_query
                    .as_ref()
                    .is_none_or(|query| query.may_match(&entry.block))
            });
            let sentence = may_hold
                .then(|| shelf.read(index).ok())
                .flatten()
                .unwrap_or_default();
            let is_like = |(number, word): &(usize, &crate::treebank::Word)| {
                word.has_arc()
                    && (likeness == Likeness::Word || word.upos == own.upos)
                    && key(&sentence, *number) == wanted
            };
            let describe = |(number, word): (usize, &crate::treebank::Word)| {
                let head = sentence
                    .head_word(number)
                    .map_or(String::new(), |head| format!(" of {}", head.upos));
                (
                    format!("{} {}{head}", word.upos, word.deprel),
                    Place {
                        sentence: index,
                        word: number,
                    },
                )
            };
            sentence
                .numbered()
                .filter(is_like)
                .map(describe)
                .collect::<Vec<_>>()
        };
        let found: Vec<_> = (0..shelf.len())
            .into_par_iter()
            .filter(|&index| index != here)
            .flat_map_iter(in_sentence)
            .collect();
        let mut groups: BTreeMap<String, Vec<Place>> = BTreeMap::new();
        found
            .into_iter()
            .for_each(|(analysis, place)| groups.entry(analysis).or_default().push(place));
        ensure!(
            !groups.is_empty(),
            "\"{wanted}\" is not annotated anywhere else"
        );
        let mut groups: Vec<_> = groups.into_iter().collect();
        groups.sort_by_key(|group| std::cmp::Reverse(group.1.len()));
        Ok((wanted, groups))
    }

    /// What `COLUMN=VALUE` or `Feature=Value` would change among the matches.
    pub fn plan_replacements(&self, query: &Query, assignment: &str) -> Result<Vec<Replacement>> {
        let (name, value) = assignment
            .split_once('=')
            .context("write it as deprel=obl, upos=ADV or Number=Sing")?;
        let (name, value) = (name.trim(), value.trim());
        let column = match Column::named(name) {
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
            .matches(query)
            .chunk_by(|a, b| a.sentence == b.sentence)
        {
            let Ok(sentence) = self.shelf.read(places[0].sentence) else {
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
                self.shelf.file_of(index).access != Access::ReadOnly,
                "{} is open read-only",
                self.shelf.file_of(index).path.display()
            );
            let mut sentence = self.shelf.read_verbatim(index).unwrap_or_default();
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
                .shelf
                .get(index)
                .map(|entry| entry.pins.clone())
                .unwrap_or_default();
            splices.push(self.splice(index, 1, vec![self.entry_for(index, &sentence, pins)?]));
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
