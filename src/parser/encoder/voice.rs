//! What the heads say about one sentence, and how that is mixed into the scores of the other models.

use ndarray::{Array2, s};

use super::Heads;
use super::heads::{LABELS, TAGS};
use crate::parser::learn::{log_of, softmax};
use crate::treebank::{Sentence, feats};

/// A weighted mean of log probabilities. What the heads know nothing of counts as unlikely.
fn mixed(own: f32, probability: Option<f32>, weight: f32) -> f32 {
    (1.0 - weight) * own + weight * log_of(probability.unwrap_or(0.0))
}

pub struct TagVoice<'a> {
    heads: &'a Heads,
    /// For each node, the probabilities of tags, and then the log odds of features.
    scores: Array2<f32>,
}

impl<'a> TagVoice<'a> {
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

    pub fn mix_tag(&self, number: usize, tag: &str, own: f32) -> f32 {
        mixed(
            own,
            self.heads.columns[TAGS]
                .get(tag)
                .map(|&column| self.scores[[number, column]]),
            self.heads.blend.tags,
        )
    }

    pub fn mix_feats(&self, number: usize, list: &str, own: f32) -> f32 {
        let odds: f32 = feats::items(list)
            .filter_map(|item| self.heads.feature_column(item))
            .map(|column| self.scores[[number, column]])
            .sum();
        let weight = self.heads.blend.tags / 2.0;
        (1.0 - weight) * own + weight * odds
    }
}

pub struct ArcVoice<'a> {
    heads: &'a Heads,
    views: Array2<f32>,
    /// Indexed `[dependent, head]`.
    probabilities: Array2<f32>,
}

impl<'a> ArcVoice<'a> {
    pub fn new(heads: &'a Heads, vectors: &Array2<f32>, tagged: &Sentence) -> Self {
        let views = heads.views(&heads.inputs(vectors, Some(tagged)));
        let mut probabilities = heads.arc_scores(&views).as_standard_layout().into_owned();
        probabilities
            .rows_mut()
            .into_iter()
            .for_each(|mut row| _ = row.as_slice_mut().map(softmax));
        Self {
            heads,
            views,
            probabilities,
        }
    }

    /// The share of the say on heads that is left to the other models.
    pub fn rest(&self) -> f32 {
        1.0 - self.heads.blend.arcs
    }

    pub fn favours(&self, dependent: usize, head: usize) -> bool {
        self.probabilities[[dependent, head]] > 0.01
    }

    pub fn mix_arc(&self, dependent: usize, head: usize, own: f32) -> f32 {
        mixed(
            own,
            Some(self.probabilities[[dependent, head]]),
            self.heads.blend.arcs,
        )
    }

    /// Changes how the labels of an arc share its weight, and not that weight.
    pub fn mix_labels<'n>(
        &self,
        dependent: usize,
        head: usize,
        scores: &mut [f32],
        name: impl Fn(usize) -> &'n str,
    ) {
        let mut probabilities = self
            .heads
            .label_scores(&self.views, dependent, head)
            .to_vec();
        softmax(&mut probabilities);
        let before = softmax(&mut scores.to_vec());
        for (label, score) in scores.iter_mut().enumerate() {
            *score = mixed(
                *score,
                self.heads.columns[LABELS]
                    .get(name(label))
                    .map(|&column| probabilities[column]),
                self.heads.blend.labels,
            );
        }
        let after = softmax(&mut scores.to_vec());
        scores.iter_mut().for_each(|score| *score += before - after);
    }
}
