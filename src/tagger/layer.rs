//! The values of one column, and the classifier that picks among them.

use std::collections::BTreeMap;

use crate::learn::{Classifier, argmax, softmax};
use crate::treebank::{Text, feats};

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

impl Layer {
    fn classes(&self, tag: &str) -> &[usize] {
        self.by_tag.get(tag).map_or(&[], Vec::as_slice)
    }

    /// The values seen with a tag, in the order of their scores.
    pub fn options(&self, tag: &str) -> impl Iterator<Item = &str> {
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
