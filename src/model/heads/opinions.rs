//! What the heads say about one sentence, and how that is mixed into the scores of the other learners.

use ndarray::{Array2, s};

use super::network::{Heads, LABELS, TAGS};
use crate::learn::{log_of, softmax};
use crate::parser::ArcOpinion;
use crate::tagger::TagOpinion;
use crate::treebank::{Sentence, feats};

/// An arc this likely to the heads is scored in full, even if the parser's sieve rejects it.
const FAVOURED: f32 = 0.01;

/// A weighted mean of log probabilities. What the heads know nothing of counts as unlikely.
fn mixed(own: f32, probability: Option<f32>, weight: f32) -> f32 {
    (1.0 - weight) * own + weight * log_of(probability.unwrap_or(0.0))
}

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
}

impl TagOpinion for OnTags<'_> {
    fn mix_tag(&self, number: usize, tag: &str, own: f32) -> f32 {
        let column = self.heads.columns[TAGS].get(tag);
        let probability = column.map(|&column| self.scores[[number, column]]);
        mixed(own, probability, self.heads.blend.tags)
    }

    fn mix_feats(&self, number: usize, list: &str, own: f32) -> f32 {
        let columns = feats::items(list).filter_map(|item| self.heads.feature_column(item));
        let odds: f32 = columns.map(|column| self.scores[[number, column]]).sum();
        // The heads judge each feature alone, and a sum of such odds is surer than it should be.
        let weight = self.heads.blend.tags / 2.0;
        (1.0 - weight) * own + weight * odds
    }
}

pub struct OnArcs<'a> {
    heads: &'a Heads,
    views: Array2<f32>,
    /// Indexed `[dependent, head]`.
    probabilities: Array2<f32>,
}

impl<'a> OnArcs<'a> {
    pub fn new(heads: &'a Heads, vectors: &Array2<f32>, tagged: &Sentence) -> Self {
        let views = heads.views(&heads.inputs(vectors, Some(tagged)));
        let mut probabilities = heads.arc_scores(&views).as_standard_layout().into_owned();
        for mut row in probabilities.rows_mut() {
            row.as_slice_mut().map(softmax);
        }
        Self {
            heads,
            views,
            probabilities,
        }
    }
}

impl ArcOpinion for OnArcs<'_> {
    fn parser_share(&self) -> f32 {
        1.0 - self.heads.blend.arcs
    }

    fn favours(&self, dependent: usize, head: usize) -> bool {
        self.probabilities[[dependent, head]] > FAVOURED
    }

    fn mix_arc(&self, dependent: usize, head: usize, own: f32) -> f32 {
        mixed(
            own,
            Some(self.probabilities[[dependent, head]]),
            self.heads.blend.arcs,
        )
    }

    fn mix_labels(
        &self,
        dependent: usize,
        head: usize,
        scores: &mut [f32],
        names: &mut dyn Iterator<Item = &str>,
    ) {
        let mut probabilities = self
            .heads
            .label_scores(&self.views, dependent, head)
            .to_vec();
        softmax(&mut probabilities);
        let total_before = softmax(&mut scores.to_vec());
        for (score, name) in scores.iter_mut().zip(names) {
            let probability = self.heads.columns[LABELS]
                .get(name)
                .map(|&column| probabilities[column]);
            *score = mixed(*score, probability, self.heads.blend.labels);
        }
        let total_after = softmax(&mut scores.to_vec());
        for score in scores {
            *score += total_before - total_after;
        }
    }
}
