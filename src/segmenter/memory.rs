//! All that the segmenter has learned: one weight for each feature, and some counts.

use std::collections::BTreeMap;

use crate::learn::{Linear, Tallies, TemplateSet, exp};
use crate::treebank::Text;

/// Each part has a hundred numbers for its templates, and so far uses the first few.
pub fn all_templates() -> TemplateSet {
    [1..=29, 101..=116, 201..=215]
        .into_iter()
        .flatten()
        .collect()
}

/// These salt the contexts of the counts. Stored models hold the counts by them, so they never change.
pub const TOKEN: u32 = 1;
pub const WORD: u32 = 2;
pub const KINDS_AT_GAP: u32 = 3;
pub const LETTERS_AT_GAP: u32 = 4;
pub const PIECES_AT_GAP: u32 = 5;
pub const BEFORE_ENDING: u32 = 6;
pub const OPENER: u32 = 7;
pub const UNSPLIT: u32 = 8;
pub const UNSPLIT_WITH_END: u32 = 9;

/// The odds, as a logarithm, of something that the annotator has shown to be an exception to the rules.
const EXCEPTION: f32 = 6.0;

#[derive(Clone)]
pub struct Memory {
    pub templates: TemplateSet,
    pub weights: Linear,
    pub counts: Tallies,
    /// For each multiword token in lower case, its words and how often it has had those.
    pub multiwords: BTreeMap<Text, Vec<(Vec<Text>, u32)>>,
}

impl Default for Memory {
    fn default() -> Self {
        Self {
            templates: all_templates(),
            weights: Linear::default(),
            counts: Tallies::default(),
            multiwords: BTreeMap::new(),
        }
    }
}

pub fn sigmoid(score: f32) -> f32 {
    1.0 / (1.0 + exp(-score))
}

impl Memory {
    pub fn score(&self, features: &[u32]) -> f32 {
        let mut sum = [0.0];
        self.weights.add_scores(features, &mut sum);
        sum[0]
    }

    /// A tiny error is not worth new weights.
    pub fn descend(&mut self, features: &[u32], error: f32, rate: f32) {
        if error.abs() > 0.01 {
            self.weights.descend(features, &[(0, error)], rate);
        }
    }

    /// The score that overrules all others, if this case has nearly always gone against the rule.
    pub fn exception(&self, context: u32, rule: bool) -> Option<f32> {
        let against = self.counts.count(context, u32::from(!rule));
        (against > 0 && 5 * against >= 4 * self.counts.total(context)).then_some(if rule {
            -EXCEPTION
        } else {
            EXCEPTION
        })
    }
}
