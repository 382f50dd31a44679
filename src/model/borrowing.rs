//! A model with a starter under it: how it comes to be, and how it learns what the starter's opinion is worth.

use std::sync::Arc;

use rayon::prelude::*;

use super::advice::{ArcAdviser, Subject, TagAdviser};
use super::heads::{OnArcs, OnTags};
use super::languages::WordCounts;
use super::learners::Model;
use super::starter::{Borrowed, ListedAnalyses, ListedReadings, Starter, Trial, Trust};
use crate::learn::encoder::Vectors;
use crate::learn::log_of;
use crate::parser::{Recipe, Request};
use crate::treebank::{ColumnSet, Sentence, ud};

impl Model {
    /// Whether a text is clearly in none of the languages that it learned from.
    pub fn finds_foreign(&self, text: &[Sentence]) -> bool {
        // Text that the rules cut is cut again first, or Chinese would be judged letter by letter.
        let recut: Vec<Sentence> = crate::segmenter::runs(text)
            .into_iter()
            .flat_map(|run| self.segmenter.recut(&text[run], |_| false))
            .map(|cut| cut.sentence)
            .collect();
        let settled = text
            .iter()
            .filter(|sentence| sentence.provisional().is_none());
        WordCounts(self.tagger.word_counts().collect())
            .finds_foreign(&WordCounts::of(settled.chain(&recut)))
    }

    /// A model that has learned nothing yet, with this one as its starter.
    pub fn into_starter(self, vote: Option<bool>) -> Self {
        let mut own = Self::new(&Recipe {
            vote,
            ..self.recipe.clone()
        });
        let trust = Trust::at_first(self.heads.is_some());
        let (recipe, mut parser) = (self.recipe, self.parser);
        parser.voter = None;
        let starter = Starter {
            recipe,
            tagger: self.tagger,
            parser,
            languages: self.languages,
            stored: Default::default(),
        };
        (own.heads, own.encoder) = (self.heads, self.encoder);
        own.borrowed = Some(Borrowed {
            starter: Arc::new(starter),
            trust,
        });
        own
    }

    pub fn has_starter(&self) -> bool {
        self.borrowed.is_some()
    }

    /// What its proposals rest on, in a few words.
    pub fn sources(&self) -> String {
        let percent = |weights: [f32; 3]| format!("{:.0}%", weights.iter().sum::<f32>() / 0.03);
        let mut sources = vec![match self.trees() {
            0 => "UD's rules".to_owned(),
            1 => "1 tree".to_owned(),
            trees => format!("{trees} trees"),
        }];
        let heads = self.blend_of_heads().filter(|_| self.encoder.is_some());
        if let Some(Borrowed { trust, .. }) = &self.borrowed {
            let (of_heads, starter) = (heads.unwrap_or_default(), trust.starter);
            let both = [
                of_heads.tags + starter.tags,
                of_heads.arcs + starter.arcs,
                of_heads.labels + starter.labels,
            ];
            sources.push(format!(
                "{} {}",
                if heads.is_some() {
                    "starter and encoder"
                } else {
                    "starter"
                },
                percent(both)
            ));
        } else if let Some(blend) = heads {
            sources.push(format!(
                "encoder {}",
                percent([blend.tags, blend.arcs, blend.labels])
            ));
        }
        sources.join(", ")
    }

    fn trials_on_words(
        &self,
        starter: &Starter,
        tree: &Sentence,
        vectors: Option<&Vectors>,
    ) -> Vec<Trial> {
        let heads = self
            .heads
            .as_ref()
            .zip(vectors)
            .map(|(heads, vectors)| OnTags::new(heads, vectors));
        let listed = ListedAnalyses::new(&starter.tagger, tree);
        let mut trials = Vec::new();
        for ((number, word), own) in tree.numbered().zip(self.tagger.own_options(tree)) {
            let mut add = |subject,
                           options: &[(&str, f32)],
                           truth: &str,
                           score: &dyn Fn(&dyn TagAdviser, &str) -> f32| {
                let scored = |&(value, own): &(&str, f32)| {
                    [
                        own,
                        heads.as_ref().map_or(own, |heads| score(heads, value)),
                        score(&listed, value),
                    ]
                };
                if let Some(truth) = options.iter().position(|&(value, _)| value == truth) {
                    trials.push(Trial {
                        subject,
                        options: options.iter().map(scored).collect(),
                        truth,
                    });
                }
            };
            add(Subject::Tags, &own.tags, &word.upos, &|adviser, tag| {
                log_of(adviser.tag_probability(number, tag))
            });
            add(Subject::Feats, &own.feats, &word.feats, &|adviser, list| {
                adviser.feats_score(number, list)
            });
        }
        trials
    }

    fn trials_on_arcs(
        &self,
        starter: &Starter,
        tree: &Sentence,
        vectors: Option<&Vectors>,
    ) -> Vec<Trial> {
        let mut tagged = tree.without_arcs();
        // The parsers are tried with proposed tags, since they suffer unequally from the tagger's mistakes.
        for word in &mut tagged.words {
            (word.lemma, word.upos, word.xpos, word.feats) = Default::default();
        }
        let request = Request {
            wanted: vec![ColumnSet::TAGGING; tree.len()],
            ..Request::default()
        };
        self.tagger.fill(
            &mut tagged,
            &request.for_words(),
            false,
            self.on_tags(vectors, tree).as_deref(),
        );
        let (own, listed) = rayon::join(
            || ListedReadings::new(&self.parser, &tagged),
            || ListedReadings::new(&starter.parser, &tagged),
        );
        let heads = self
            .heads
            .as_ref()
            .zip(vectors)
            .map(|(heads, vectors)| OnArcs::new(heads, vectors, &tagged, true));
        let advisers: [&dyn ArcAdviser; 3] =
            [&own, heads.as_ref().map_or(&own, |heads| heads), &listed];
        let mut relations: Vec<&str> = self
            .parser
            .labeller
            .labels
            .names()
            .map(ud::relation_of)
            .collect();
        relations.sort_unstable();
        relations.dedup();
        let mut trials = Vec::new();
        // Punctuation is attached afterwards, by rules.
        for (number, word) in tree.numbered().filter(|(_, word)| word.upos != "PUNCT") {
            let truth = word.head.unwrap_or(0);
            let of_head =
                |head| advisers.map(|adviser| log_of(adviser.head_probability(number, head)));
            trials.push(Trial {
                subject: Subject::Arcs,
                options: (0..=tree.len()).map(of_head).collect(),
                truth,
            });
            let labels =
                advisers.map(|adviser| adviser.label_probabilities(number, truth, &relations));
            let of_label = |label: usize| [0, 1, 2].map(|adviser| log_of(labels[adviser][label]));
            if let Ok(truth) = relations.binary_search(&word.relation()) {
                trials.push(Trial {
                    subject: Subject::Labels,
                    options: (0..relations.len()).map(of_label).collect(),
                    truth,
                });
            }
        }
        trials
    }

    /// How each learner does on trees that none of them has learned from.
    pub(super) fn trials(&self, trees: &[&Sentence]) -> Vec<Trial> {
        let Some(Borrowed { starter, .. }) = &self.borrowed else {
            return Vec::new();
        };
        let of_tree = |tree: &&Sentence| {
            let vectors = self.vectors(tree);
            let (mut trials, on_arcs) = rayon::join(
                || self.trials_on_words(starter, tree, vectors.as_ref()),
                || self.trials_on_arcs(starter, tree, vectors.as_ref()),
            );
            trials.extend(on_arcs);
            trials
        };
        trees.par_iter().flat_map(of_tree).collect()
    }

    /// Before it learns a new tree, the tree shows whom to believe.
    pub(super) fn reconsider_starter(&mut self, tree: &Sentence) {
        let trials = self.trials(&[tree]);
        if let Some(Borrowed { trust, .. }) = &mut self.borrowed {
            trust.forget_a_little();
            trust.weigh(&trials);
        }
    }
}
