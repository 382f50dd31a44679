//! The annotator's work on lemmas, tags and features. In the list of analyses it types one letter at a time, and
//! looks at the numbered items after each. It never tries a key to see what it would bring.

use anyhow::{Result, ensure};
use crossterm::event::KeyCode;

use super::annotator::{Annotator, MOST_CORRECTIONS_PER_WORD, NUMBERED};
use crate::tagger::{Analysis, Value};
use crate::treebank::{Column, Sentence, Word, feats, ud_features};
use crate::tui::actions::words::analysis_of;
use crate::tui::app::Mode;

fn has_bundle(analysis: &Analysis, right: &Word) -> bool {
    analysis.tag == right.upos && feats::sorted(&analysis.feats) == feats::sorted(&right.feats)
}

pub fn is_right(word: &Word, right: &Word) -> bool {
    word.lemma == right.lemma && has_bundle(&Analysis::of(word), right)
}

/// The first that is wholly right, or else the first that only needs another lemma.
fn best_of(listed: &[Analysis], right: &Word) -> Option<usize> {
    let whole = listed
        .iter()
        .position(|analysis| analysis.lemma == right.lemma && has_bundle(analysis, right));
    whole.or(listed
        .iter()
        .position(|analysis| has_bundle(analysis, right)))
}

/// The first thing that an analysis has wrong.
fn first_fault(analysis: &Analysis, right: &Word) -> Option<Value> {
    if analysis.tag != right.upos {
        return Some(Value::Tag(right.upos.clone()));
    }
    let missing = feats::items(&right.feats).find(|item| !feats::has(&analysis.feats, item));
    let surplus = feats::items(&analysis.feats).find(|item| !feats::has(&right.feats, item));
    missing
        .map(|item| Value::Feature(item.into()))
        .or(surplus.map(|item| Value::Without(feats::name(item).into())))
}

impl Annotator<'_> {
    fn listed(&self) -> Vec<Analysis> {
        let Mode::Menu(menu) = &self.app.mode else {
            return Vec::new();
        };
        menu.items
            .iter()
            .take(NUMBERED)
            .filter_map(|item| analysis_of(&item.value))
            .collect()
    }

    /// All that it might take to name a value, and whether it may stop as soon as the value shows.
    fn spelling(&self, value: &Value) -> (String, bool) {
        match value {
            Value::Tag(tag) => (tag.to_lowercase().into(), true),
            Value::Without(name) => (format!("-{}", name.to_lowercase()), false),
            Value::Feature(item) => {
                // An annotator knows UD's features, and which others this treebank has used so far.
                let is_known = self
                    .app
                    .editor
                    .offers(Column::Feats)
                    .iter()
                    .any(|(known, _)| known == item);
                let name = feats::name(item)
                    .split(['[', ']'])
                    .rfind(|part| !part.is_empty())
                    .unwrap_or("");
                let short = ud_features::short(item);
                match item.split_once('=') {
                    Some(_) if is_known => (
                        format!("{}/{name}", short.split('[').next().unwrap_or("")).to_lowercase(),
                        true,
                    ),
                    _ => (item.to_string(), false),
                }
            }
        }
    }

    /// Says whether the right tag and features came up.
    fn type_analysis(&mut self, number: usize, right: &Word) -> bool {
        self.press(KeyCode::Char('w'));
        let mut seen = Analysis::of(self.shown(number));
        let mut named: Vec<Value> = Vec::new();
        while let Some(fault) = first_fault(&seen, right) {
            // A few letters can come to mean another value as more is typed. Then it is named again, in full.
            let (spelling, may_stop) = match named.iter().filter(|&named| *named == fault).count() {
                0 => self.spelling(&fault),
                1 => (self.spelling(&fault).0, false),
                _ => break,
            };
            // A digit at the very start would take an item.
            if !named.is_empty() || spelling.starts_with(|first: char| first.is_ascii_digit()) {
                self.press(KeyCode::Char(' '));
            }
            for letter in spelling.chars() {
                self.press(KeyCode::Char(letter));
                let listed = self.listed();
                if let Some(index) = best_of(&listed, right) {
                    self.take_item(index, true);
                    return true;
                }
                let shows = |analysis: &Analysis| fault.is_in(&analysis.tag, &analysis.feats);
                if may_stop && listed.first().is_some_and(shows) {
                    break;
                }
            }
            named.push(fault);
            let Some(first) = self.listed().into_iter().next() else {
                break;
            };
            seen = first;
        }
        self.press(KeyCode::Esc);
        false
    }

    /// For values that the shorthand can't spell.
    fn type_columns(&mut self, number: usize, right: &Word) {
        for column in [Column::Upos, Column::Feats] {
            if self.shown(number).get(column) != right.get(column) {
                self.type_text(&format!("i{}", column.name().to_lowercase()));
                self.press(KeyCode::Enter);
                self.answer(&right.get(column));
                self.say_yes_if_asked();
            }
        }
    }

    fn fix_analysis(&mut self, number: usize, right: &Word) {
        let others = &self.app.editor.draft().word(number).analyses;
        let needs_bundle = !has_bundle(&Analysis::of(self.shown(number)), right);
        match best_of(others, right)
            .filter(|&index| needs_bundle || others[index].lemma == right.lemma)
        {
            Some(index) => self.take_item(index, false),
            None if needs_bundle && !self.type_analysis(number, right) => {
                self.type_columns(number, right)
            }
            None => {}
        }
        self.say_yes_if_asked();
        if self.shown(number).lemma != right.lemma {
            self.press(KeyCode::Char('b'));
            self.answer(&right.lemma);
        }
    }

    pub fn mend_morphology(&mut self, gold: &Sentence) -> Result<()> {
        let most = self.effort.corrections + MOST_CORRECTIONS_PER_WORD * gold.len();
        while let Some(number) =
            (1..=gold.len()).find(|&number| !is_right(self.shown(number), gold.word(number)))
        {
            ensure!(
                self.effort.corrections < most,
                "the editor can't be brought to the analysis of word {number}"
            );
            self.correct_at(number);
            self.fix_analysis(number, gold.word(number));
            ensure!(
                self.app.editor.draft().shown.len() == gold.len(),
                "the analysis of word {number} changed the words"
            );
        }
        Ok(())
    }
}
