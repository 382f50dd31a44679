//! What the treebank's own glosses have stood for: the features of each abbreviation, and the lemmas of each meaning.

use std::collections::BTreeMap;

use super::gloss_hints::{pieces, pieces_with_features};
use super::lemmas::Lemmas;
use crate::treebank::glosses::{BOUNDARIES, is_lexical, lexical_part};
use crate::treebank::{Text, Word, feats};

/// How often something held, and how often it could have.
#[derive(Clone, Copy, Default)]
pub struct Record {
    pub hits: u32,
    pub chances: u32,
}

impl Record {
    fn note(&mut self, is_hit: bool) {
        self.hits = self.hits.saturating_add(is_hit.into());
        self.chances = self.chances.saturating_add(1);
    }

    /// `expected` counts as one more observation.
    fn rate(self, expected: f32) -> f32 {
        ((self.hits as f32 + expected) / (self.chances as f32 + 1.0)).min(SUREST)
    }
}

/// That a Leipzig abbreviation means its feature, in a treebank that has not shown its habits yet.
const LEIPZIG_AT_FIRST: f32 = 0.97;
const SILENT_AT_FIRST: f32 = 0.05;
const SUREST: f32 = 0.99;

#[derive(Clone, Default)]
pub struct Uses {
    pub count: u32,
    pub values: BTreeMap<Text, u32>,
}

impl Uses {
    fn add<'a>(&mut self, values: impl IntoIterator<Item = &'a str>) {
        self.count = self.count.saturating_add(1);
        for value in values {
            let count = self.values.entry(value.into()).or_default();
            *count = count.saturating_add(1);
        }
    }

    fn record(&self, value: &str) -> Record {
        Record {
            hits: self.values.get(value).copied().unwrap_or(0),
            chances: self.count,
        }
    }
}

#[derive(Clone, Default)]
pub struct Glossary {
    /// By a tag and a piece of a gloss.
    pub features: BTreeMap<(Text, Text), Uses>,
    /// By a tag and the lexical part of a gloss.
    pub lemmas: BTreeMap<(Text, Text), Uses>,
    /// For each feature: whether a word that had it was glossed without an abbreviation for it.
    pub unglossed: BTreeMap<Text, Record>,
    /// Whether the word had the feature that a Leipzig abbreviation stands for.
    pub leipzig: Record,
    /// Whether a word of several morphs had its stem for a lemma.
    pub stems: Record,
    /// Whether a meaning that had a lemma had it again.
    pub same_lemmas: Record,
}

fn meaning(word: &Word, tag: &str) -> (Text, Text) {
    (
        tag.into(),
        word.attribute("Gloss")
            .map_or(lexical_part(word.gloss()), lexical_part)
            .into(),
    )
}

/// The morph with the lexical gloss, or else the longest.
fn stem(word: &Word) -> Option<&str> {
    let morphs: Vec<&str> = word.attribute("MSeg")?.split(BOUNDARIES).collect();
    let glossed = morphs
        .iter()
        .zip(word.attribute("MGloss").unwrap_or("").split(BOUNDARIES));
    let lexical = glossed
        .filter(|(_, gloss)| is_lexical(gloss))
        .map(|(morph, _)| morph)
        .next();
    let stem = lexical.or(morphs
        .iter()
        .rev()
        .max_by_key(|morph| morph.chars().count()))?;
    Some(stem.trim()).filter(|stem| !stem.is_empty() && *stem != word.form)
}

impl Glossary {
    pub fn is_empty(&self) -> bool {
        self.features.is_empty()
    }

    fn usual_lemma(&self, word: &Word, tag: &str) -> Option<&Text> {
        Some(
            self.lemmas
                .get(&meaning(word, tag))?
                .values
                .iter()
                .max_by_key(|&(_, count)| count)?
                .0,
        )
    }

    pub fn count(&mut self, word: &Word) {
        if word.gloss().is_empty() || word.upos.is_empty() {
            return;
        }
        let pieces = pieces_with_features(word, &word.upos);
        for item in feats::descriptive(&word.feats) {
            let is_glossed = pieces
                .iter()
                .any(|(_, feature)| feature.as_deref() == Some(item));
            self.unglossed
                .entry(item.into())
                .or_default()
                .note(!is_glossed);
        }
        for (piece, feature) in pieces {
            self.features
                .entry((word.upos.clone(), piece.into()))
                .or_default()
                .add(feats::descriptive(&word.feats));
            if let Some(item) = feature {
                self.leipzig.note(feats::has(&word.feats, &item));
            }
        }
        if !word.lemma.is_empty() {
            if let Some(stem) = stem(word) {
                self.stems.note(stem == word.lemma);
            }
            if let Some(usual) = self.usual_lemma(word, &word.upos) {
                self.same_lemmas.note(*usual == word.lemma);
            }
            self.lemmas
                .entry(meaning(word, &word.upos))
                .or_default()
                .add([&*word.lemma]);
        }
    }

    /// Draws the probabilities of a word's tags towards those that its meaning has had.
    pub fn inform_tags(&self, tags: &mut [(Text, f32)], word: &Word) {
        let pieces = pieces(word.gloss());
        let Some(&piece) = pieces.iter().find(|piece| is_lexical(piece)) else {
            return;
        };
        let uses = |tag: &Text| {
            self.features
                .get(&(tag.clone(), piece.into()))
                .map_or(0.0, |uses| uses.count as f32)
        };
        let all: f32 = tags.iter().map(|(tag, _)| uses(tag)).sum();
        for (tag, probability) in tags.iter_mut() {
            *probability = (uses(tag) + *probability) / (all + 1.0);
        }
        tags.sort_by(|(_, first), (_, second)| second.total_cmp(first));
    }

    /// The features that a word's gloss makes likelier than not, with their probabilities. Each has another name.
    pub fn expected_features(&self, word: &Word, tag: &str) -> Vec<(Text, f32)> {
        let (mut expected, unused) = (Vec::new(), Uses::default());
        for (piece, feature) in pieces_with_features(word, tag) {
            let uses = self
                .features
                .get(&(tag.into(), piece.into()))
                .unwrap_or(&unused);
            for item in uses.values.keys().chain(&feature) {
                let at_first = if Some(item) == feature.as_ref() {
                    self.leipzig.rate(LEIPZIG_AT_FIRST)
                } else {
                    0.0
                };
                expected.push((item.clone(), uses.record(item).rate(at_first)));
            }
        }
        expected.retain(|&(_, probability)| probability > 0.5);
        expected.sort_by(|(first, likely), (second, other)| {
            feats::name(first)
                .cmp(feats::name(second))
                .then(other.total_cmp(likely))
        });
        expected.dedup_by(|(second, _), (first, _)| feats::name(first) == feats::name(second));
        expected
    }

    /// How likely a gloss is to be silent about a feature that its word has. `PL` is seldom left out, and `SG` often.
    pub fn silence_about(&self, item: &str) -> f32 {
        match self.unglossed.get(item) {
            Some(record) if record.hits == 0 => record.rate(SILENT_AT_FIRST),
            Some(record) => record.rate(1.0),
            None => 1.0,
        }
    }

    /// Draws a word's lemmas towards its stem, and towards the lemma that its meaning has had.
    pub fn inform(&self, lemmas: &mut Lemmas, word: &Word, tag: &str) {
        let by_stem = stem(word).map(|stem| (stem, self.stems.rate(0.5)));
        let by_meaning = self
            .usual_lemma(word, tag)
            .map(|lemma| (&**lemma, self.same_lemmas.rate(0.5)));
        for (lemma, share) in by_stem.into_iter().chain(by_meaning) {
            lemmas
                .ranked
                .iter_mut()
                .for_each(|(_, probability)| *probability *= 1.0 - share);
            match lemmas.ranked.iter_mut().find(|(own, _)| own == lemma) {
                Some((_, probability)) => *probability += share,
                None => lemmas.ranked.push((lemma.into(), share)),
            }
            lemmas
                .ranked
                .sort_by(|(_, first), (_, second)| second.total_cmp(first));
        }
    }
}
