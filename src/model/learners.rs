//! The whole model, and how its learners make a proposal together.

use std::sync::Arc;

use super::heads::{Heads, OnArcs, OnTags};
use crate::learn::Progress;
use crate::learn::encoder::{Encoder, Vectors};
use crate::parser::{ArcOpinion, Proposal, Recipe, Request, TreeParser};
use crate::tagger::{TagOpinion, Tagger};
use crate::treebank::{ColumnSet, MAX_LEARNED_WORDS, Sentence, Text};

#[derive(Clone)]
pub struct Model {
    pub(super) recipe: Recipe,
    pub(super) tagger: Tagger,
    pub(super) parser: TreeParser,
    pub(super) heads: Option<Heads>,
    pub encoder: Option<Arc<Encoder>>,
    /// Whether it goes without the encoder where that would mean waiting for it.
    pub never_waits: bool,
}

impl Model {
    /// A model that knows only the prior.
    pub fn new(recipe: &Recipe) -> Self {
        Self::of(
            recipe.clone(),
            Tagger::default(),
            TreeParser::new(recipe),
            None,
        )
    }

    pub(super) fn of(
        recipe: Recipe,
        tagger: Tagger,
        parser: TreeParser,
        heads: Option<Heads>,
    ) -> Self {
        Self {
            recipe,
            tagger,
            parser,
            heads,
            encoder: None,
            never_waits: false,
        }
    }

    /// A copy to train on `sentences`. One that has learned nothing yet gets tables of the right size.
    pub fn sized_for(&self, sentences: &[Sentence]) -> Self {
        let words = sentences.iter().map(Sentence::len).sum();
        Self {
            recipe: self.recipe.clone(),
            tagger: self.tagger.clone(),
            parser: self.parser.sized_for(&self.recipe, words),
            heads: self.heads.clone(),
            encoder: self.encoder.clone(),
            never_waits: self.never_waits,
        }
    }

    /// Goes without the vote from now on, which halves the time of training.
    pub fn dismiss_voter(&mut self) {
        self.parser.voter = None;
    }

    pub fn recipe(&self) -> &Recipe {
        &self.recipe
    }

    /// The number of trees learned from.
    pub fn trees(&self) -> usize {
        self.parser.trees()
    }

    /// Learns the basic word order from a sentence that has tags but no tree.
    pub fn observe(&mut self, sentence: &Sentence) {
        self.parser.habits.order.observe(sentence);
    }

    /// The vectors of a sentence, if there are heads to read them.
    pub(super) fn vectors(&self, sentence: &Sentence) -> Option<Vectors> {
        let (encoder, heads) = self.encoder.as_ref().zip(self.heads.as_ref())?;
        if !self.never_waits {
            encoder.prepare(&[sentence], &Progress::default()).ok()?;
        }
        encoder
            .ready(sentence)
            .filter(|vectors| heads.takes(vectors))
    }

    pub(super) fn on_tags(&self, vectors: Option<&Vectors>) -> Option<Box<dyn TagOpinion + '_>> {
        Some(Box::new(OnTags::new(self.heads.as_ref()?, vectors?)))
    }

    fn on_arcs(
        &self,
        vectors: Option<&Vectors>,
        tagged: &Sentence,
    ) -> Option<Box<dyn ArcOpinion + '_>> {
        Some(Box::new(OnArcs::new(
            self.heads.as_ref()?,
            vectors?,
            tagged,
        )))
    }

    /// Fills in what the sentence lacks, around what it has. Gives `None` if it is too long.
    pub fn propose(&self, sentence: &Sentence, request: &Request) -> Option<Proposal> {
        self.propose_with(sentence, request, self.vectors(sentence).as_ref())
    }

    pub(super) fn propose_with(
        &self,
        given: &Sentence,
        request: &Request,
        vectors: Option<&Vectors>,
    ) -> Option<Proposal> {
        if !(1..=MAX_LEARNED_WORDS).contains(&given.len()) {
            return None;
        }
        let mut sentence = given.clone();
        let mut tag_confidence = vec![1.0; sentence.len()];
        if request
            .wanted
            .iter()
            .any(|&wanted| wanted != ColumnSet::NONE)
        {
            let opinion = self.on_tags(vectors);
            tag_confidence = self
                .tagger
                .fill(&mut sentence, &request.wanted, opinion.as_deref());
        }
        let opinion = self.on_arcs(vectors, &sentence);
        let readings = self
            .parser
            .complete(&mut sentence, request, opinion.as_deref());
        Some(Proposal {
            sentence,
            readings,
            tag_confidence,
        })
    }

    /// What it makes of a sentence with the arcs hidden.
    pub fn opinion(&self, sentence: &Sentence) -> Option<Proposal> {
        self.propose(
            &sentence.without_arcs(),
            &Request {
                thorough: true,
                ..Request::default()
            },
        )
    }

    /// The labels for a word under the head that it has, likeliest first.
    pub fn ranked_labels(&self, sentence: &Sentence, number: usize) -> Vec<(Text, f32)> {
        if sentence.len() > MAX_LEARNED_WORDS {
            return Vec::new();
        }
        let opinion = self.on_arcs(self.vectors(sentence).as_ref(), sentence);
        self.parser
            .ranked_labels(sentence, number, opinion.as_deref())
    }

    pub fn ranked_tags(&self, sentence: &Sentence, number: usize) -> Vec<(Text, f32)> {
        let opinion = self.on_tags(self.vectors(sentence).as_ref());
        self.tagger
            .ranked_tags(sentence, number, opinion.as_deref())
    }
}
