//! The pass over words, and the choice of a word's lemma, tag and features.

use anyhow::{Context, Result, anyhow, ensure};
use rustc_hash::FxHashSet;

use crate::editor::continuation::Continuation;
use crate::editor::draft::Pass;
use crate::editor::state::Editor;
use crate::model::Model;
use crate::tagger::{Analysis, Lattice, Shorthand, Value, Wish};
use crate::treebank::{Column, ColumnSet, MAX_LEARNED_WORDS, Text, Word, feats};

/// So many analyses that keep what the word already has come before those that don't.
const LISTED: usize = 30;

/// What it takes to list one word's analyses as the annotator types.
pub struct WordMenu {
    lattice: Lattice,
    shorthand: Shorthand,
    /// Stands in where there is no learner.
    blank: Option<Model>,
}

fn name_of(value: &Value) -> &str {
    match value {
        Value::Tag(_) => "",
        Value::Feature(item) => feats::name(item),
        Value::Without(name) => name,
    }
}

/// What was typed, with all that the word already has and that it does not touch.
fn keeping(stored: &Word, typed: &Wish) -> Wish {
    let is_new_tag = |need: &Vec<Value>| {
        need.iter()
            .all(|value| matches!(value, Value::Tag(tag) if *tag != stored.upos))
    };
    let mut wish = typed.clone();
    if typed.is_closed || typed.needs.iter().any(is_new_tag) {
        return wish;
    }
    let tag = (!stored.upos.is_empty()).then(|| Value::Tag(stored.upos.clone()));
    let own = tag
        .into_iter()
        .chain(feats::items(&stored.feats).map(|item| Value::Feature(item.into())));
    let is_touched = |own: &Value| {
        *own != Value::Tag(stored.upos.clone())
            && typed
                .needs
                .iter()
                .flatten()
                .any(|value| name_of(value) == name_of(own))
    };
    wish.needs
        .extend(own.filter(|own| !is_touched(own)).map(|own| vec![own]));
    wish
}

impl Editor {
    fn analysis_continuation(&self) -> Continuation {
        Continuation {
            word: None,
            analysed: Some(self.cursor.word),
            ..self.continuation()
        }
    }

    /// Once it has been used, every sentence with proposed words opens in the pass over them.
    pub fn switch_pass(&mut self) -> Result<()> {
        ensure!(self.draft().broken.is_none(), "this sentence can't be read");
        let ends_pass = self.draft().pass == Pass::Words;
        self.starts_with_words |= !ends_pass;
        self.set_pass(if ends_pass { Pass::Tree } else { Pass::Words });
        self.redraft(Some(Continuation {
            ends_pass,
            word: None,
            ..self.continuation()
        }));
        self.go_to_word(self.draft().opening_word(false));
        Ok(())
    }

    /// Sets and pins the lemma, the tag and the features of the word under the cursor.
    pub fn set_analysis(&mut self, analysis: &Analysis) -> Result<()> {
        let mut stored = self.editable()?;
        let number = self.cursor.word;
        let word = stored.word_mut(number);
        (word.lemma, word.upos) = (analysis.lemma.clone(), analysis.tag.clone());
        word.feats = self.tidy(Column::Feats, &analysis.feats)?;
        self.corpus
            .file_of(self.cursor.sentence)
            .dialect
            .drop_unheld(&mut stored);
        // A lemma that nobody has typed yet is still to come.
        let pinned = ColumnSet::TAGGING.without(Column::Xpos);
        let mut pins = self.pins_with(
            number,
            if analysis.lemma.is_empty() {
                pinned.without(Column::Lemma)
            } else {
                pinned
            },
        );
        pins[number - 1] = pins[number - 1].less(ColumnSet::OPEN_CUT);
        self.commit(&stored, pins, self.analysis_continuation())?;
        self.inventory.admit(Column::Upos, &analysis.tag);
        self.inventory.admit(Column::Feats, &analysis.feats);
        Ok(())
    }

    /// Takes one of the other analyses, counted from 1.
    pub fn take_analysis(&mut self, rank: usize) -> Result<()> {
        self.editable()?;
        let analysis = self
            .draft()
            .word(self.cursor.word)
            .analyses
            .get(rank - 1)
            .cloned();
        self.set_analysis(
            &analysis.with_context(|| format!("this word has no analysis {rank}; w types one"))?,
        )
    }

    /// Takes back what was set, so that the tagger proposes an analysis again.
    pub fn unpin_analysis(&mut self) -> Result<()> {
        let mut stored = self.editable()?;
        let number = self.cursor.word;
        let word = stored.word_mut(number);
        (word.lemma, word.upos, word.feats) = Default::default();
        let mut pins = self.pins();
        pins[number - 1] = pins[number - 1]
            .less(ColumnSet::TAGGING)
            .less(ColumnSet::SOME_FEATS);
        self.commit(
            &stored,
            pins,
            Continuation {
                analysed: None,
                ..self.analysis_continuation()
            },
        )
    }

    pub fn word_menu(&self) -> Result<WordMenu> {
        let stored = self.editable()?;
        ensure!(
            stored.len() <= MAX_LEARNED_WORDS,
            "this sentence is too long for that; t, f and b still work"
        );
        let blank = self
            .learner
            .is_none()
            .then(|| Model::new(&Default::default()));
        let model = self.model_or(&blank)?;
        let request = self.drafter().request(
            &stored,
            self.require_editable()?,
            Some(&self.analysis_continuation()),
        );
        let (mut tags, mut items) = model.values();
        tags.extend(
            self.offers(Column::Upos)
                .into_iter()
                .map(|(tag, _)| tag)
                .filter(|_| !self.scheme.is_ud),
        );
        tags.extend(
            self.inventory
                .values(Column::Upos)
                .into_iter()
                .map(|(tag, _)| tag.clone()),
        );
        items.extend(
            self.inventory
                .values(Column::Feats)
                .into_iter()
                .map(|(item, _)| item.clone()),
        );
        Ok(WordMenu {
            lattice: model.lattice(&stored, &request),
            shorthand: Shorthand::new(tags, items, self.scheme.is_ud),
            blank,
        })
    }

    fn model_or<'a>(&'a self, blank: &'a Option<Model>) -> Result<&'a Model> {
        let stored = &self.draft().stored;
        let learned = self
            .learner
            .as_ref()
            .map(|learner| learner.model_for(stored, stored.is_annotated()));
        learned
            .or(blank.as_ref())
            .context("there is no parser in this mode")
    }

    fn wish(&self, menu: &WordMenu, typed: &str) -> Result<Wish> {
        let mut wish = menu.shorthand.read(typed).map_err(|piece| {
            anyhow!("\"{piece}\" starts no tag or feature; write a new one as Name=Value")
        })?;
        let number = self.cursor.word;
        let pins = self.pins()[number - 1];
        // A lemma that came with a whole analysis goes with it. One that was typed by itself stays.
        if pins.has(Column::Lemma) && !pins.has(Column::Feats) {
            wish.lemma = Some(self.draft().stored.word(number).lemma.clone());
        }
        Ok(wish)
    }

    /// The analyses of the word under the cursor that have what is typed, likeliest first. With nothing typed
    /// they are those that the digits take.
    pub fn analyses(&self, menu: &WordMenu, typed: &str) -> Result<Vec<Analysis>> {
        let number = self.cursor.word;
        let (stored, shown) = (
            self.draft().stored.word(number),
            self.draft().shown.word(number),
        );
        let model = self.model_or(&menu.blank)?;
        let mut wish = self.wish(menu, typed)?;
        let mut listed = Vec::new();
        let mut kept = keeping(stored, &wish);
        if typed.trim().is_empty() {
            listed = self.draft().word(number).analyses.clone();
            kept = wish.clone();
        } else if self.draft().word(number).tag_confidence.is_none() && kept != wish {
            // Nothing here is proposed, so only what is typed changes.
            kept.is_closed = true;
            kept.lemma = Some(stored.lemma.clone());
        }
        let mut found = model.analyses(&menu.lattice, number, &kept);
        // What is typed is about tags and features, so each bundle comes once before any comes with a second lemma.
        let mut bundles = FxHashSet::default();
        found.sort_by_cached_key(|analysis| {
            !bundles.insert((analysis.tag.clone(), analysis.feats.clone()))
        });
        found.truncate(LISTED);
        if kept != wish {
            wish.lemma = wish.lemma.or(kept.lemma.filter(|lemma| lemma.is_empty()));
            let others = model.analyses(&menu.lattice, number, &wish).into_iter();
            found.extend(others.map(|other| Analysis {
                probability: 0.0,
                ..other
            }));
        }
        for analysis in found {
            let is_listed = |known: &Analysis| {
                (&known.lemma, &known.tag, &known.feats)
                    == (&analysis.lemma, &analysis.tag, &analysis.feats)
            };
            let changes_nothing = typed.trim().is_empty() && analysis.is_of(shown);
            if !changes_nothing && !listed.iter().any(is_listed) {
                listed.push(analysis);
            }
        }
        Ok(listed)
    }

    /// Pins just the values that were typed, as the likeliest analysis has them, and predicts the rest again.
    pub fn take_typed(&mut self, menu: &WordMenu, typed: &str, likeliest: &Analysis) -> Result<()> {
        let number = self.cursor.word;
        let wish = keeping(self.draft().stored.word(number), &self.wish(menu, typed)?);
        let values = wish.needs.iter().filter_map(|need| {
            need.iter()
                .find(|value| value.is_in(&likeliest.tag, &likeliest.feats))
        });
        let is_open = self.draft().word(number).tag_confidence.is_some()
            && !self.pins()[number - 1].has(Column::Feats);
        // A file can't say that a feature is absent, except by holding all the others.
        if !is_open
            || wish.is_closed
            || wish.needs.is_empty()
            || values
                .clone()
                .any(|value| matches!(value, Value::Without(_)))
        {
            return self.set_analysis(likeliest);
        }
        let mut stored = self.editable()?;
        let word = stored.word_mut(number);
        let mut pinned = ColumnSet::SOME_FEATS;
        word.feats.clear();
        for value in values {
            match value {
                Value::Tag(tag) => (word.upos, pinned) = (tag.clone(), pinned.with(Column::Upos)),
                Value::Feature(item) => word.feats = feats::with_in_order(&word.feats, item),
                Value::Without(_) => {}
            }
        }
        let continuation = Continuation {
            expected_analysis: Some(likeliest.clone()),
            ..self.analysis_continuation()
        };
        self.commit(&stored, self.pins_with(number, pinned), continuation)?;
        self.inventory.admit(Column::Feats, &likeliest.feats);
        Ok(())
    }

    /// The lemmas for the word under the cursor, likeliest first.
    pub fn lemmas(&self) -> Vec<(Text, f32)> {
        let shown = &self.draft().shown;
        let learner = self
            .learner
            .as_ref()
            .filter(|_| shown.len() <= MAX_LEARNED_WORDS);
        learner.map_or(Vec::new(), |learner| {
            learner.model().ranked_lemmas(shown, self.cursor.word)
        })
    }
}
