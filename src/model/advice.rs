//! How the opinions of other models are mixed into the scores of the tagger and the parser: as a weighted mean of
//! log probabilities.

use crate::learn::{log_of, softmax};
use crate::parser::ArcOpinion;
use crate::tagger::TagOpinion;

/// An arc this likely to an adviser is scored in full, even if the parser's sieve rejects it.
const FAVOURED: f32 = 0.01;

/// What another model makes of the words of one sentence.
pub trait TagAdviser: Sync {
    fn tag_probability(&self, number: usize, tag: &str) -> f32;
    /// A log probability, but for a constant.
    fn feats_score(&self, number: usize, list: &str) -> f32;
}

/// What another model makes of the arcs of one sentence.
pub trait ArcAdviser {
    fn head_probability(&self, dependent: usize, head: usize) -> f32;
    /// One for each of `labels`, given the head.
    fn label_probabilities(&self, dependent: usize, head: usize, labels: &[&str]) -> Vec<f32>;
}

/// The weight of one adviser on each subject, from 0 to 1.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Blend {
    pub tags: f32,
    pub feats: f32,
    pub arcs: f32,
    pub labels: f32,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Subject {
    Tags,
    Feats,
    Arcs,
    Labels,
}

impl Subject {
    pub const ALL: [Self; 4] = [Self::Tags, Self::Feats, Self::Arcs, Self::Labels];

    pub fn weight_in(self, blend: &mut Blend) -> &mut f32 {
        match self {
            Self::Tags => &mut blend.tags,
            Self::Feats => &mut blend.feats,
            Self::Arcs => &mut blend.arcs,
            Self::Labels => &mut blend.labels,
        }
    }

    pub fn weight(self, mut blend: Blend) -> f32 {
        *self.weight_in(&mut blend)
    }
}

/// All the advisers on one sentence.
pub struct Council<Adviser: ?Sized> {
    pub members: Vec<(Box<Adviser>, Blend)>,
    /// Whether they know UD from other treebanks, and so may name a tag that this one has not used yet.
    pub is_experienced: bool,
}

impl<Adviser: ?Sized> Council<Adviser> {
    fn own_share(&self, subject: Subject) -> f32 {
        1.0 - self
            .members
            .iter()
            .map(|(_, blend)| subject.weight(*blend))
            .sum::<f32>()
    }

    fn mixed(&self, subject: Subject, own: f32, score: impl Fn(&Adviser) -> f32) -> f32 {
        let advice = self
            .members
            .iter()
            .map(|(adviser, blend)| subject.weight(*blend) * score(adviser));
        self.own_share(subject) * own + advice.sum::<f32>()
    }
}

impl TagOpinion for Council<dyn TagAdviser + '_> {
    fn tagger_share(&self) -> f32 {
        self.own_share(Subject::Tags)
    }

    fn knows_all_tags(&self) -> bool {
        self.is_experienced
    }

    fn mix_tag(&self, number: usize, tag: &str, own: f32) -> f32 {
        self.mixed(Subject::Tags, own, |adviser| {
            log_of(adviser.tag_probability(number, tag))
        })
    }

    fn mix_feats(&self, number: usize, list: &str, own: f32) -> f32 {
        self.mixed(Subject::Feats, own, |adviser| {
            adviser.feats_score(number, list)
        })
    }
}

impl ArcOpinion for Council<dyn ArcAdviser + '_> {
    fn parser_share(&self) -> f32 {
        self.own_share(Subject::Arcs)
    }

    fn favours(&self, dependent: usize, head: usize) -> bool {
        self.members
            .iter()
            .any(|(adviser, _)| adviser.head_probability(dependent, head) > FAVOURED)
    }

    fn mix_arc(&self, dependent: usize, head: usize, own: f32) -> f32 {
        self.mixed(Subject::Arcs, own, |adviser| {
            log_of(adviser.head_probability(dependent, head))
        })
    }

    fn mix_labels(
        &self,
        dependent: usize,
        head: usize,
        scores: &mut [f32],
        names: &mut dyn Iterator<Item = &str>,
    ) {
        let names: Vec<&str> = names.collect();
        let total_before = softmax(&mut scores.to_vec());
        let own_share = self.own_share(Subject::Labels);
        scores.iter_mut().for_each(|score| *score *= own_share);
        for (adviser, blend) in &self.members {
            for (score, probability) in scores
                .iter_mut()
                .zip(adviser.label_probabilities(dependent, head, &names))
            {
                *score += blend.labels * log_of(probability);
            }
        }
        let total_after = softmax(&mut scores.to_vec());
        for score in scores {
            *score += total_before - total_after;
        }
    }
}
