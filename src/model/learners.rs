//! The whole model, and how its learners make a proposal together.

use std::sync::Arc;

use super::advice::{ArcAdviser, Blend, Council, TagAdviser};
use super::heads::{Heads, OnArcs, OnTags};
use super::keeping::keep_to_copulas;
use super::starter::{Borrowed, ListedAnalyses, ListedReadings};
use crate::learn::Progress;
use crate::learn::encoder::{Encoder, Vectors};
use crate::parser::customs::Rulebook;
use crate::parser::{ArcOpinion, Proposal, Recipe, Request, TreeParser};
use crate::segmenter::Segmenter;
use crate::tagger::{Analysis, Lattice, TagOpinion, Tagger, Wish};
use crate::treebank::Scheme;
use crate::treebank::{ColumnSet, MAX_LEARNED_WORDS, Sentence, Text};

#[derive(Clone)]
pub struct Model {
    pub(super) recipe: Recipe,
    pub segmenter: Segmenter,
    /// A judge never cuts text, and saves the time of learning to.
    pub(super) learns_cuts: bool,
    pub(super) tagger: Tagger,
    pub(super) parser: TreeParser,
    pub(super) heads: Option<Heads>,
    pub(super) borrowed: Option<Borrowed>,
    /// How many its trees were in.
    pub languages: usize,
    pub encoder: Option<Arc<Encoder>>,
    /// Whether it goes without the encoder where that would mean waiting for it.
    pub never_waits: bool,
    pub(super) scheme: Option<Scheme>,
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
            segmenter: Segmenter::default(),
            learns_cuts: true,
            tagger,
            parser,
            heads,
            borrowed: None,
            languages: 1,
            encoder: None,
            never_waits: false,
            scheme: None,
        }
    }

    /// A copy to train on `sentences`. One that has learned nothing yet gets tables of the right size.
    pub fn sized_for(&self, sentences: &[Sentence]) -> Self {
        let words = sentences.iter().map(Sentence::len).sum();
        Self {
            recipe: self.recipe.clone(),
            segmenter: self.segmenter.clone(),
            learns_cuts: self.learns_cuts,
            tagger: self.tagger.clone(),
            parser: self.parser.sized_for(&self.recipe, words),
            heads: self.heads.clone(),
            borrowed: self.borrowed.clone(),
            languages: self.languages,
            encoder: self.encoder.clone(),
            never_waits: self.never_waits,
            scheme: self.scheme.clone(),
        }
    }

    /// From now on its proposals keep to what a treebank and its language list. This is not stored with it.
    pub fn keep_to(&mut self, scheme: &Scheme) {
        let of_language = scheme
            .languages
            .iter()
            .filter(|_| scheme.labels.is_empty())
            .flat_map(|languages| languages.main.labels.iter().flatten());
        let labels: Vec<String> = scheme
            .labels
            .iter()
            .cloned()
            .chain(of_language.map(ToString::to_string))
            .collect();
        self.parser.labeller.declare(&labels, !scheme.is_ud);
        self.tagger.languages = scheme.languages.clone();
        self.scheme = Some(scheme.clone());
    }

    /// Gives a model that was read from a file what no file holds.
    pub fn take_surroundings_of(&mut self, other: &Self) {
        self.encoder = other.encoder.clone();
        self.segmenter.observe_as(&other.segmenter);
        if let Some(scheme) = &other.scheme {
            self.keep_to(scheme);
        }
    }

    pub fn rulebook(&self, sentence: &Sentence) -> Rulebook<'_> {
        self.parser.rulebook(sentence)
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

    /// Learns what it can from a sentence with no tree: the basic word order if it has tags, and its words.
    pub fn observe(&mut self, sentence: &Sentence) {
        self.parser.habits.order.observe(sentence);
        self.observe_words(sentence);
    }

    pub fn observe_words(&mut self, sentence: &Sentence) {
        self.tagger.vocabulary.observe(sentence);
        self.segmenter.observe(&sentence.spelled());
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

    pub(super) fn blend_of_heads(&self) -> Option<Blend> {
        let heads = self.heads.as_ref()?;
        Some(
            self.borrowed
                .as_ref()
                .map_or(heads.blend, |borrowed| borrowed.trust.heads),
        )
    }

    pub(super) fn on_tags(
        &self,
        vectors: Option<&Vectors>,
        sentence: &Sentence,
    ) -> Option<Box<dyn TagOpinion + '_>> {
        let mut members: Vec<(Box<dyn TagAdviser>, Blend)> = Vec::new();
        if let Some((heads, vectors)) = self.heads.as_ref().zip(vectors) {
            members.push((
                Box::new(OnTags::new(heads, vectors)),
                self.blend_of_heads()?,
            ));
        }
        if let Some(Borrowed { starter, trust }) = &self.borrowed
            && trust.starter.tags + trust.starter.feats > 0.0
        {
            members.push((
                Box::new(ListedAnalyses::new(&starter.tagger, sentence)),
                trust.starter,
            ));
        }
        let is_experienced = self.borrowed.is_some();
        (!members.is_empty()).then(|| {
            Box::new(Council {
                members,
                is_experienced,
            }) as _
        })
    }

    fn on_arcs(
        &self,
        vectors: Option<&Vectors>,
        tagged: &Sentence,
    ) -> Option<Box<dyn ArcOpinion + '_>> {
        let is_experienced = self.borrowed.is_some();
        let mut members: Vec<(Box<dyn ArcAdviser>, Blend)> = Vec::new();
        if let Some((heads, vectors)) = self.heads.as_ref().zip(vectors) {
            members.push((
                Box::new(OnArcs::new(heads, vectors, tagged, is_experienced)),
                self.blend_of_heads()?,
            ));
        }
        if let Some(Borrowed { starter, trust }) = &self.borrowed
            && trust.starter.arcs + trust.starter.labels > 0.0
        {
            members.push((
                Box::new(ListedReadings::new(&starter.parser, tagged)),
                trust.starter,
            ));
        }
        (!members.is_empty()).then(|| {
            Box::new(Council {
                members,
                is_experienced,
            }) as _
        })
    }

    /// Before the first tree no features are proposed, since this treebank may never use them. The parsers still gain
    /// from them, so they are lent to the words that have none. Returns those words.
    fn lend_feats(&self, sentence: &mut Sentence, vectors: Option<&Vectors>) -> Vec<usize> {
        let lenders = self
            .heads
            .as_ref()
            .zip(vectors)
            .filter(|_| self.borrowed.is_some() && self.trees() == 0);
        let Some((heads, vectors)) = lenders else {
            return Vec::new();
        };
        let opinion = OnTags::new(heads, vectors);
        let lacking: Vec<usize> = (1..=sentence.len())
            .filter(|&number| sentence.word(number).feats.is_empty())
            .collect();
        for &number in &lacking {
            sentence.word_mut(number).feats = opinion.likely_feats(number);
        }
        lacking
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
        let mut analyses = Vec::new();
        if request.needs_tagger(given) {
            let opinion = self.on_tags(vectors, given);
            analyses = self.tagger.fill(
                &mut sentence,
                &request.for_words(),
                request.lists_analyses,
                opinion.as_deref(),
            );
        }
        let lent = self.lend_feats(&mut sentence, vectors);
        let opinion = self.on_arcs(vectors, &sentence);
        let readings = self
            .parser
            .complete(&mut sentence, request, opinion.as_deref());
        for number in lent {
            sentence.word_mut(number).feats.clear();
        }
        let mut proposal = Proposal {
            sentence,
            readings,
            analyses,
        };
        if let Some(languages) = &self.tagger.languages {
            keep_to_copulas(&mut proposal, given, languages);
        }
        Some(proposal)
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
        let mut unlabelled = sentence.clone();
        unlabelled.word_mut(number).deprel.clear();
        let opinion = self.on_arcs(self.vectors(sentence).as_ref(), &unlabelled);
        self.parser
            .ranked_labels(sentence, number, opinion.as_deref())
    }

    pub fn ranked_tags(&self, sentence: &Sentence, number: usize) -> Vec<(Text, f32)> {
        let opinion = self.on_tags(self.vectors(sentence).as_ref(), sentence);
        self.tagger
            .ranked_tags(sentence, opinion.as_deref())
            .swap_remove(number - 1)
    }

    pub fn ranked_lemmas(&self, sentence: &Sentence, number: usize) -> Vec<(Text, f32)> {
        self.tagger.lemmas(sentence, number)
    }

    /// The tags and the single features that it has learned.
    pub fn values(&self) -> (Vec<Text>, Vec<Text>) {
        self.tagger.values()
    }

    /// The analyses that it finds for each word with the lemmas, tags and features hidden.
    pub fn opinion_of_words(&self, sentence: &Sentence) -> Vec<Vec<Analysis>> {
        let mut hidden = sentence.clone();
        for word in &mut hidden.words {
            (word.lemma, word.upos, word.feats) = Default::default();
        }
        let request = Request {
            wanted: vec![ColumnSet::TAGGING; sentence.len()],
            ..Request::default()
        };
        let opinion = self.on_tags(self.vectors(sentence).as_ref(), sentence);
        self.tagger
            .fill(&mut hidden, &request.for_words(), false, opinion.as_deref())
    }

    /// Prepares for `analyses`.
    pub fn lattice(&self, sentence: &Sentence, request: &Request) -> Lattice {
        let opinion = self.on_tags(self.vectors(sentence).as_ref(), sentence);
        self.tagger
            .lattice(sentence, &request.for_words(), opinion.as_deref())
    }

    /// Those of one word under a wish, likeliest first.
    pub fn analyses(&self, lattice: &Lattice, number: usize, wish: &Wish) -> Vec<Analysis> {
        let opinion = self.on_tags(
            self.vectors(lattice.sentence()).as_ref(),
            lattice.sentence(),
        );
        self.tagger
            .analyses(lattice, number, wish, opinion.as_deref())
    }
}
