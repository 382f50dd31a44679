//! The values of one column, and the classifier that picks among them.

use std::collections::BTreeMap;

use crate::learn::{Classifier, argmax, softmax};
use crate::treebank::{Text, feats};

/// What it costs, as log odds, that a list has never been seen, and that one of its features has not.
const UNSEEN_LIST: f32 = 1.0;
const UNSEEN_FEATURE: f32 = 1.0;

/// AdaGrad's first step. Most words are seen only once or twice, so it is a large one.
const RATE: f32 = 0.2;

/// The layer of the tags themselves keeps all its values under this tag.
pub const ANY_TAG: &str = "";

#[derive(Clone, Default)]
pub struct Layer {
    /// By class.
    pub values: Vec<Text>,
    /// The classes seen with each tag.
    pub by_tag: BTreeMap<Text, Vec<usize>>,
    pub classifier: Classifier,
}

/// What a layer makes of the values for one word with one tag.
pub struct ValueScores<'a> {
    layer: &'a Layer,
    /// By column.
    totals: Vec<f32>,
    /// The values seen with the tag, and their log probabilities.
    pub seen: Vec<(&'a str, f32)>,
    log_total: f32,
}

impl<'a> ValueScores<'a> {
    /// Likeliest first.
    pub fn ranked(&self) -> Vec<&'a str> {
        let mut ranked = self.seen.clone();
        ranked.sort_by(|(_, first), (_, second)| second.total_cmp(first));
        ranked.into_iter().map(|(value, _)| value).collect()
    }

    /// A list that has never been seen is scored by its features.
    pub fn log_probability(&self, list: &str) -> f32 {
        if let Some(&(_, known)) = self.seen.iter().find(|(value, _)| *value == list) {
            return known;
        }
        let of_item = |item| match self.layer.classifier.columns.get(item) {
            Some(&column) => self.totals.get(column as usize).copied().unwrap_or(0.0),
            None => -UNSEEN_FEATURE,
        };
        (feats::items(list).map(of_item).sum::<f32>() - self.log_total).min(0.0) - UNSEEN_LIST
    }
}

impl Layer {
    /// `mix` may change the score of each value that has been seen.
    pub fn value_scores(
        &self,
        tag: &str,
        features: &[u32],
        mix: impl Fn(&str, f32) -> f32,
    ) -> ValueScores<'_> {
        let totals = self.classifier.totals(features);
        let own = self
            .classes(tag)
            .iter()
            .map(|&class| self.classifier.score(class, &totals));
        let scores: Vec<f32> = self
            .options(tag)
            .zip(own)
            .map(|(value, score)| mix(value, score))
            .collect();
        let log_total = if scores.is_empty() {
            0.0
        } else {
            softmax(&mut scores.clone())
        };
        let seen = self
            .options(tag)
            .zip(scores)
            .map(|(value, score)| (value, score - log_total))
            .collect();
        ValueScores {
            layer: self,
            totals,
            seen,
            log_total,
        }
    }
    fn classes(&self, tag: &str) -> &[usize] {
        self.by_tag.get(tag).map_or(&[], Vec::as_slice)
    }

    /// The values seen with a tag, in the order of their scores.
    pub fn options<'a>(&'a self, tag: &str) -> impl Iterator<Item = &'a str> + use<'a> {
        let value = |&class: &usize| self.values.get(class).map_or("", Text::as_str);
        self.classes(tag).iter().map(value)
    }

    pub fn knows(&self, tag: &str, value: &str) -> bool {
        self.options(tag).any(|option| option == value)
    }

    /// A value has a column of its own, and shares one with every value that has the same feature.
    pub fn admit(&mut self, tag: &str, value: &str) {
        if self.knows(tag, value) {
            return;
        }
        self.by_tag
            .entry(tag.into())
            .or_default()
            .push(self.values.len());
        self.values.push(value.into());
        let own = format!("{tag}\t{value}");
        let mut columns = vec![own.as_str()];
        if tag != ANY_TAG {
            columns.extend(feats::items(value));
        }
        self.classifier.add_class(columns);
    }

    pub fn scores(&self, tag: &str, features: &[u32]) -> Vec<f32> {
        let classes = self.classes(tag);
        if classes.len() < 2 {
            return vec![0.0; classes.len()];
        }
        self.classifier.scores(features, classes.iter().copied())
    }

    /// One step. Returns what it would have guessed.
    pub fn learn(&mut self, tag: &str, features: &[u32], value: &str) -> Text {
        let mut errors = self.scores(tag, features);
        softmax(&mut errors);
        let guess = self
            .options(tag)
            .nth(argmax(&errors))
            .unwrap_or(value)
            .into();
        if let Some(right) = self.options(tag).position(|option| option == value) {
            errors[right] -= 1.0;
        }
        let classes = self.by_tag.get(tag).into_iter().flatten().copied();
        self.classifier.descend(features, classes.zip(errors), RATE);
        guess
    }
}
