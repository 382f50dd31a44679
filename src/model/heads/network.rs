//! The trained part: a linear tagger, a biaffine arc scorer (Dozat and Manning 2017) and a small labeller, all over
//! standardised word vectors. The last two also see the tags that the words have.

use std::collections::BTreeMap;

use ndarray::{Array1, Array2, ArrayView1, Axis, s};

use crate::learn::encoder::Vectors;
use crate::learn::{Dense, hash, softmax};
use crate::model::advice::Blend;
use crate::parser::features::distance_bin;
use crate::treebank::{Sentence, feats};

/// Inputs after the vector: hashed tags and features, a mark for the root, and a constant.
const SYMBOLS: usize = 130;
const ARC: usize = 128;
const LABEL: usize = 96;
/// The room for tags, single features and labels. Any beyond it get no opinion.
const CAPACITIES: [usize; 3] = [40, 120, 96];
const REACHES: usize = 13;
const DROPOUT: f32 = 0.3;
/// A given feature or tag must be heard beside hundreds of standardised inputs.
const FEATURE_STRENGTH: f32 = 3.0;
const TAG_STRENGTH: f32 = 6.0;

/// Added to the words of a sentence that is centred, so that a short one keeps most of what it says.
const WORDS_AT_THE_CENTRE: f32 = 2.0;

/// A sixth or so of the rate of a full training, so that one tree can't undo it.
const ONLINE_RATE: f32 = 3e-4;

#[derive(Clone)]
pub struct Heads {
    pub blend: Blend,
    /// What a sentence's words have in common is mostly their language, which a starter must not go by.
    pub centres_sentences: bool,
    pub mean: Array1<f32>,
    pub spread: Array1<f32>,
    /// The column of each tag, feature and label.
    pub columns: [BTreeMap<String, usize>; 3],
    pub tagger: Dense,
    /// Gives each node four views: as a dependent and as a head, for arcs and then for labels.
    pub views: Dense,
    pub pairing: Dense,
    /// For each direction and distance, a score for the arc and then an input to the labeller.
    pub reaches: Dense,
    pub labeller: Dense,
}

pub(super) const TAGS: usize = 0;
pub(super) const FEATURES: usize = 1;
pub(super) const LABELS: usize = 2;

fn reach(dependent: usize, head: usize) -> usize {
    if head == 0 {
        12
    } else {
        2 * distance_bin(dependent, head) as usize + usize::from(dependent < head)
    }
}

/// Probabilities minus the truth, which is the gradient of a softmax's loss.
fn errors(scores: ArrayView1<f32>, right: usize) -> Array1<f32> {
    let mut errors = scores.to_vec();
    softmax(&mut errors);
    errors[right] -= 1.0;
    errors.into()
}

impl Heads {
    /// `sample` sets the scale of the vectors, and must not be empty.
    pub fn new(sample: &Array2<f32>, seed: u64) -> Self {
        let (mut random, inputs) = (fastrand::Rng::with_seed(seed), sample.ncols() + SYMBOLS);
        Self {
            blend: Blend::default(),
            centres_sentences: false,
            mean: sample.sum_axis(Axis(0)) / sample.nrows() as f32,
            spread: sample.std_axis(Axis(0), 0.0) + 1e-3,
            columns: Default::default(),
            tagger: Dense::new(Array2::zeros((
                inputs,
                CAPACITIES[TAGS] + CAPACITIES[FEATURES],
            ))),
            views: Dense::random(inputs, 2 * (ARC + LABEL), &mut random),
            pairing: Dense::new(Array2::zeros((ARC, ARC))),
            reaches: Dense::new(Array2::zeros((REACHES, 1 + LABEL))),
            labeller: Dense::new(Array2::zeros((LABEL, CAPACITIES[LABELS]))),
        }
    }

    pub fn is_sound(&self) -> bool {
        let inputs = self.mean.len() + SYMBOLS;
        let shapes = [
            &self.tagger,
            &self.views,
            &self.pairing,
            &self.reaches,
            &self.labeller,
        ]
        .map(|dense| dense.weights.dim());
        let expected = [
            (inputs, CAPACITIES[TAGS] + CAPACITIES[FEATURES]),
            (inputs, 2 * (ARC + LABEL)),
            (ARC, ARC),
            (REACHES, 1 + LABEL),
            (LABEL, CAPACITIES[LABELS]),
        ];
        let fits = |(columns, capacity): (&BTreeMap<String, usize>, usize)| {
            columns.len() <= capacity && columns.values().all(|&column| column < columns.len())
        };
        shapes == expected
            && self.spread.len() == self.mean.len()
            && self.columns.iter().zip(CAPACITIES).all(fits)
    }

    pub fn takes(&self, vectors: &Array2<f32>) -> bool {
        vectors.ncols() == self.mean.len()
    }

    /// One row for each node. The tagger is given no `tagged` sentence, since it must not see the answer.
    pub(super) fn inputs(&self, vectors: &Array2<f32>, tagged: Option<&Sentence>) -> Array2<f32> {
        let width = self.mean.len();
        let mut inputs = Array2::zeros((vectors.nrows() + 1, width + SYMBOLS));
        inputs
            .slice_mut(s![1.., ..width])
            .assign(&((vectors - &self.mean) / &self.spread));
        if self.centres_sentences {
            let mut own = inputs.slice_mut(s![1.., ..width]);
            let mean = own.sum_axis(Axis(0)) / (vectors.nrows() as f32 + WORDS_AT_THE_CENTRE);
            own -= &mean;
        }
        inputs.column_mut(width).fill(3.0);
        inputs[[0, width + 1]] = 10.0;
        for (number, word) in tagged.iter().flat_map(|sentence| sentence.numbered()) {
            for (symbol, strength) in feats::descriptive(&word.feats)
                .map(|item| (item, FEATURE_STRENGTH))
                .chain([(&*word.upos, TAG_STRENGTH)])
            {
                let code = hash(symbol) as usize;
                [code % 64, 64 + code / 64 % 64]
                    .iter()
                    .for_each(|slot| inputs[[number, width + 2 + slot]] += strength);
            }
        }
        inputs
    }

    /// The scores of tags and then of features, for each node.
    pub(super) fn tag_scores(&self, inputs: &Array2<f32>) -> Array2<f32> {
        inputs.dot(&self.tagger.weights) * 0.3
    }

    pub(super) fn feature_column(&self, item: &str) -> Option<usize> {
        self.columns[FEATURES]
            .get(item)
            .map(|column| CAPACITIES[TAGS] + column)
    }

    pub(super) fn views(&self, inputs: &Array2<f32>) -> Array2<f32> {
        let mut views = inputs.dot(&self.views.weights);
        views
            .slice_mut(s![.., ..2 * ARC])
            .mapv_inplace(|value| value.max(0.1 * value));
        views
    }

    /// Indexed `[dependent, head]`.
    pub(super) fn arc_scores(&self, views: &Array2<f32>) -> Array2<f32> {
        let mut scores = views
            .slice(s![.., ..ARC])
            .dot(&self.pairing.weights)
            .dot(&views.slice(s![.., ARC..2 * ARC]).t())
            * 0.3;
        for ((dependent, head), score) in scores.indexed_iter_mut() {
            *score += if dependent == head {
                -1e4
            } else {
                10.0 * self.reaches.weights[[reach(dependent, head), 0]]
            };
        }
        scores
    }

    fn label_input(&self, views: &Array2<f32>, dependent: usize, head: usize) -> Array1<f32> {
        let (below, above) = (
            views.slice(s![dependent, 2 * ARC..2 * ARC + LABEL]),
            views.slice(s![head, 2 * ARC + LABEL..]),
        );
        (&below + &above + &self.reaches.weights.slice(s![reach(dependent, head), 1..]) * 10.0)
            .mapv(|value| value.max(0.0))
    }

    pub(super) fn label_scores(
        &self,
        views: &Array2<f32>,
        dependent: usize,
        head: usize,
    ) -> Array1<f32> {
        self.label_input(views, dependent, head).dot(
            &self
                .labeller
                .weights
                .slice(s![.., ..self.columns[LABELS].len()]),
        )
    }

    /// Gives a sentence's tags, features and labels their columns.
    pub fn admit(&mut self, sentence: &Sentence) {
        for word in &sentence.words {
            let features = feats::descriptive(&word.feats).map(|item| (FEATURES, item));
            for (kind, name) in features.chain([(TAGS, &*word.upos), (LABELS, &word.deprel)]) {
                let next = self.columns[kind].len();
                if next < CAPACITIES[kind] && !name.is_empty() {
                    self.columns[kind].entry(name.into()).or_insert(next);
                }
            }
        }
    }

    /// Gathers the gradients of one complete tree, for the next `step`.
    pub fn study(
        &mut self,
        sentence: &Sentence,
        vectors: &Array2<f32>,
        random: &mut fastrand::Rng,
    ) {
        let mut dropout = |shape| {
            Array2::from_shape_simple_fn(shape, || {
                if random.f32() < DROPOUT {
                    0.0
                } else {
                    1.0 / (1.0 - DROPOUT)
                }
            })
        };
        let mut inputs = self.inputs(vectors, Some(sentence));
        inputs *= &dropout(inputs.dim());
        let (mask, views) = (
            dropout((inputs.nrows(), 2 * (ARC + LABEL))),
            self.views(&inputs),
        );
        let views = views * &mask;
        let mut view_errors =
            self.study_arcs(sentence, &views) + self.study_labels(sentence, &views);
        view_errors
            .slice_mut(s![.., ..2 * ARC])
            .zip_mut_with(&views.slice(s![.., ..2 * ARC]), |error, &view| {
                *error *= if view > 0.0 { 1.0 } else { 0.1 }
            });
        self.views
            .gather(inputs.view(), (view_errors * mask).view());
        inputs.slice_mut(s![.., self.mean.len() + 2..]).fill(0.0);
        self.study_tags(sentence, &inputs);
    }

    fn study_tags(&mut self, sentence: &Sentence, inputs: &Array2<f32>) {
        let (scores, tags) = (self.tag_scores(inputs), self.columns[TAGS].len());
        let mut all = Array2::zeros(scores.dim());
        for (number, word) in sentence.numbered() {
            if let Some(&right) = self.columns[TAGS].get(&*word.upos) {
                all.slice_mut(s![number, ..tags])
                    .assign(&errors(scores.slice(s![number, ..tags]), right));
            }
            for (item, column) in self.columns[FEATURES]
                .iter()
                .map(|(item, column)| (item, CAPACITIES[TAGS] + column))
            {
                all[[number, column]] = 1.0 / (1.0 + (-scores[[number, column]]).exp())
                    - f32::from(feats::has(&word.feats, item));
            }
        }
        self.tagger.gather(inputs.view(), all.view());
    }

    fn study_arcs(&mut self, sentence: &Sentence, views: &Array2<f32>) -> Array2<f32> {
        let scores = self.arc_scores(views);
        let mut all = Array2::zeros(scores.dim());
        for (number, word) in sentence.numbered() {
            all.row_mut(number)
                .assign(&errors(scores.row(number), word.head.unwrap_or(0)));
        }
        let reaches = self.reaches.gradient();
        all.indexed_iter()
            .for_each(|((dependent, head), error)| reaches[[reach(dependent, head), 0]] += error);
        let (dependents, heads, all) = (
            views.slice(s![.., ..ARC]),
            views.slice(s![.., ARC..2 * ARC]),
            all * 0.3,
        );
        let (toward_heads, mut view_errors) = (all.dot(&heads), Array2::zeros(views.dim()));
        view_errors
            .slice_mut(s![.., ..ARC])
            .assign(&toward_heads.dot(&self.pairing.weights.t()));
        view_errors
            .slice_mut(s![.., ARC..2 * ARC])
            .assign(&all.t().dot(&dependents.dot(&self.pairing.weights)));
        self.pairing.gather(dependents, toward_heads.view());
        view_errors
    }

    fn study_labels(&mut self, sentence: &Sentence, views: &Array2<f32>) -> Array2<f32> {
        let (head_of, labels) = (
            |index: usize| sentence.words[index].head.unwrap_or(0),
            self.columns[LABELS].len(),
        );
        let mut inputs = Array2::zeros((sentence.len(), LABEL));
        inputs
            .rows_mut()
            .into_iter()
            .enumerate()
            .for_each(|(index, mut row)| {
                row.assign(&self.label_input(views, index + 1, head_of(index)))
            });
        let scores = inputs.dot(&self.labeller.weights);
        let mut all = Array2::zeros(scores.dim());
        for (index, word) in sentence.words.iter().enumerate() {
            if let Some(&right) = self.columns[LABELS].get(&*word.deprel) {
                all.slice_mut(s![index, ..labels])
                    .assign(&errors(scores.slice(s![index, ..labels]), right));
            }
        }
        let input_errors =
            all.dot(&self.labeller.weights.t()) * inputs.mapv(|input| f32::from(input > 0.0));
        self.labeller.gather(inputs.view(), all.view());
        let mut view_errors = Array2::zeros(views.dim());
        for (index, error) in input_errors.rows().into_iter().enumerate() {
            view_errors
                .slice_mut(s![index + 1, 2 * ARC..2 * ARC + LABEL])
                .scaled_add(1.0, &error);
            view_errors
                .slice_mut(s![head_of(index), 2 * ARC + LABEL..])
                .scaled_add(1.0, &error);
            self.reaches
                .gradient()
                .slice_mut(s![reach(index + 1, head_of(index)), 1..])
                .scaled_add(1.0, &error);
        }
        view_errors
    }

    /// One small step on a few trees.
    pub fn learn_online(&mut self, trees: &[(Vectors, Sentence)]) {
        for (vectors, tree) in trees {
            self.admit(tree);
            self.study(
                tree,
                vectors,
                &mut fastrand::Rng::with_seed(tree.forms_hash()),
            );
        }
        if !trees.is_empty() {
            self.step(ONLINE_RATE);
        }
    }

    pub fn step(&mut self, rate: f32) {
        [
            &mut self.tagger,
            &mut self.views,
            &mut self.pairing,
            &mut self.reaches,
            &mut self.labeller,
        ]
        .into_iter()
        .for_each(|dense| dense.step(rate));
    }
}
