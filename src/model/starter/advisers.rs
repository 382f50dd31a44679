//! A tagger's analyses and a parser's readings, as advice to another model.

use crate::learn::log_of;
use crate::model::advice::{ArcAdviser, TagAdviser};
use crate::parser::{Reading, Request, TreeParser};
use crate::tagger::{Analysis, Tagger, WordRequest};
use crate::treebank::{Column, ColumnSet, Sentence, feats, ud};

/// What anything counts as that is not listed. No model is surer than this of a language that it has not seen.
const UNLISTED: f32 = 0.003;

pub struct ListedAnalyses(Vec<Vec<Analysis>>);

impl ListedAnalyses {
    /// It goes by the forms alone.
    pub fn new(tagger: &Tagger, sentence: &Sentence) -> Self {
        let mut bare = sentence.without_arcs();
        for word in &mut bare.words {
            (word.upos, word.feats) = Default::default();
            word.lemma = word.form.clone();
        }
        let request = WordRequest {
            wanted: ColumnSet::TAGGING.without(Column::Lemma),
            leaning: None,
        };
        Self(tagger.fill(&mut bare, &vec![request; sentence.len()], false, None))
    }

    fn share(&self, number: usize, is_it: impl Fn(&Analysis) -> bool) -> f32 {
        let chosen = self.0[number - 1].iter().filter(|analysis| is_it(analysis));
        UNLISTED + chosen.map(|analysis| analysis.probability).sum::<f32>()
    }
}

impl TagAdviser for ListedAnalyses {
    fn tag_probability(&self, number: usize, tag: &str) -> f32 {
        self.share(number, |analysis| analysis.tag == tag)
    }

    /// Treebanks differ in which features they give, so it speaks only on the values of those that it gives too.
    fn feats_score(&self, number: usize, list: &str) -> f32 {
        let of_item = |item: &str| {
            let has_name = |analysis: &Analysis| {
                feats::items(&analysis.feats).any(|own| feats::name(own) == feats::name(item))
            };
            log_of(
                self.share(number, |analysis| feats::has(&analysis.feats, item))
                    / self.share(number, has_name),
            )
        };
        feats::items(list).map(of_item).sum()
    }
}

pub struct ListedReadings(Vec<Vec<Reading>>);

impl ListedReadings {
    /// The arcs that the sentence has are pins.
    pub fn new(parser: &TreeParser, tagged: &Sentence) -> Self {
        let request = Request {
            thorough: true,
            ..Request::default()
        };
        Self(parser.complete(&mut tagged.clone(), &request, None))
    }

    fn under(&self, dependent: usize, head: usize) -> impl Iterator<Item = &Reading> {
        self.0[dependent - 1]
            .iter()
            .filter(move |reading| reading.head == head)
    }
}

impl ArcAdviser for ListedReadings {
    fn head_probability(&self, dependent: usize, head: usize) -> f32 {
        UNLISTED
            + self
                .under(dependent, head)
                .map(|reading| reading.probability)
                .sum::<f32>()
    }

    /// Subtypes belong to one treebank, so it speaks on relations.
    fn label_probabilities(&self, dependent: usize, head: usize, labels: &[&str]) -> Vec<f32> {
        let listed: Vec<_> = self
            .under(dependent, head)
            .map(|reading| (ud::relation_of(&reading.label), reading.probability))
            .collect();
        let whole = self.head_probability(dependent, head);
        let of_label = |label: &&str| {
            let relation = ud::relation_of(label);
            let same = listed.iter().filter(|&&(own, _)| own == relation);
            UNLISTED + same.map(|(_, probability)| probability).sum::<f32>() / whole
        };
        labels.iter().map(of_label).collect()
    }
}
