//! What the heads say about one sentence.

use ndarray::{Array2, s};

use super::network::{FEATURES, Heads, LABELS, TAGS};
use crate::learn::softmax;
use crate::model::advice::{ArcAdviser, TagAdviser};
use crate::treebank::{Sentence, Text, feats, ud};

/// The heads judge each feature alone, and a sum of such odds is surer than it should be. So features get this
/// share of the weight on tags.
pub const FEATS_BESIDE_TAGS: f32 = 0.5;

pub struct OnTags<'a> {
    heads: &'a Heads,
    /// For each node, the probabilities of tags, and then the log odds of features.
    scores: Array2<f32>,
}

impl<'a> OnTags<'a> {
    pub fn new(heads: &'a Heads, vectors: &Array2<f32>) -> Self {
        let mut scores = heads.tag_scores(&heads.inputs(vectors, None));
        for mut row in scores
            .slice_mut(s![.., ..heads.columns[TAGS].len()])
            .rows_mut()
        {
            row.as_slice_mut().map(softmax);
        }
        Self { heads, scores }
    }

    /// The features that a word more likely has than not.
    pub fn likely_feats(&self, number: usize) -> Text {
        let items = self.heads.columns[FEATURES].keys().map(String::as_str);
        feats::join(items.filter(|item| self.feats_score(number, item) > 0.0))
    }
}

impl TagAdviser for OnTags<'_> {
    fn tag_probability(&self, number: usize, tag: &str) -> f32 {
        self.heads.columns[TAGS]
            .get(tag)
            .map_or(0.0, |&column| self.scores[[number, column]])
    }

    fn feats_score(&self, number: usize, list: &str) -> f32 {
        let columns = feats::items(list).filter_map(|item| self.heads.feature_column(item));
        columns.map(|column| self.scores[[number, column]]).sum()
    }
}

pub struct OnArcs<'a> {
    heads: &'a Heads,
    views: Array2<f32>,
    /// Indexed `[dependent, head]`.
    probabilities: Array2<f32>,
    ignores_subtypes: bool,
}

impl<'a> OnArcs<'a> {
    pub fn new(
        heads: &'a Heads,
        vectors: &Array2<f32>,
        tagged: &Sentence,
        ignores_subtypes: bool,
    ) -> Self {
        let views = heads.views(&heads.inputs(vectors, Some(tagged)));
        let mut probabilities = heads.arc_scores(&views).as_standard_layout().into_owned();
        for mut row in probabilities.rows_mut() {
            row.as_slice_mut().map(softmax);
        }
        Self {
            heads,
            views,
            probabilities,
            ignores_subtypes,
        }
    }
}

impl ArcAdviser for OnArcs<'_> {
    fn head_probability(&self, dependent: usize, head: usize) -> f32 {
        self.probabilities[[dependent, head]]
    }

    fn label_probabilities(&self, dependent: usize, head: usize, labels: &[&str]) -> Vec<f32> {
        let mut probabilities = self
            .heads
            .label_scores(&self.views, dependent, head)
            .to_vec();
        softmax(&mut probabilities);
        let of_label = |&label: &&str| {
            let name = if self.ignores_subtypes {
                ud::relation_of(label)
            } else {
                label
            };
            self.heads.columns[LABELS]
                .get(name)
                .map_or(0.0, |&column| probabilities[column])
        };
        labels.iter().map(of_label).collect()
    }
}
