//! How well a bundle fits one word by itself.

use rustc_hash::FxHashMap;

use super::analysis::{Bundle, Item, Wish};
use super::first_pass::{Draft, FirstPass};
use super::gloss_hints::pieces_with_features;
use super::glossary::Glossary;
use super::layer::ValueScores;
use super::lemmas::{LemmaFinder, Lemmas};
use super::opinion::TagOpinion;
use super::precedents::{Look, Precedent, Precedents, endings};
use super::vocabulary::Vocabulary;
use crate::learn::{Backoff, log_of, softmax};
use crate::treebank::language::{Language, Languages};
use crate::treebank::{Text, feats, ud_features};

/// The weights of the classifiers and of the counts. They see much the same, so together they come to about 1.
const TAG_BY_CLASSIFIER: f32 = 0.6;
const TAG_BY_COUNTS: f32 = 0.4;
const BUNDLE_BY_CLASSIFIER: f32 = 0.5;
const VALUES_BY_ENDING: f32 = 0.15;
const BUNDLE_BY_COUNTS: f32 = 0.3;
/// The weight of having a good lemma, for a new form and for a known one, and the fit that any lemma has.
const BY_LEMMA: f32 = 0.5;
const BY_LEMMA_OF_KNOWN: f32 = 0.15;
const LEAST_FIT: f32 = 0.05;
/// Beside a form's own uses, its ending counts as so many for the tag, and for the features.
const ENDING_FOR_TAG: f32 = 0.3;
const ENDING_FOR_BUNDLE: f32 = 0.7;
/// The probability of a bundle that has never been seen.
const UNSEEN_BUNDLE: f32 = 0.02;

/// What a feature costs that has never been seen with a tag, and is not usual for it in UD.
const ODD_FEATURE: f32 = 1.5;
/// The same for each step of `Precedents::novelty`.
const NOVELTY: f32 = 0.8;
const MOST_NOVELTY: usize = 8;

/// A form that has been seen defers so much less to another model's opinion of its tag.
const DEFERENCE_IF_KNOWN: f32 = 0.5;
/// The neighbours have their say afterwards, and would otherwise outvote it.
const SHARPNESS_OF_OPINION: f32 = 1.3;

#[derive(Clone)]
pub struct Candidate {
    pub bundle: Bundle,
    pub lemmas: Lemmas,
    /// A log probability, but for a constant.
    pub score: f32,
}

/// What the tagger has learned.
#[derive(Clone, Copy)]
pub struct Knowledge<'a> {
    pub first_pass: &'a FirstPass,
    pub precedents: &'a Precedents,
    pub glossary: &'a Glossary,
    pub languages: Option<&'a Languages>,
    pub vocabulary: &'a Vocabulary,
    pub opinion: Option<&'a dyn TagOpinion>,
}

pub struct ForTag<'a> {
    tag: Text,
    score: f32,
    by_ending: f32,
    pub values: ValueScores<'a>,
    bundles_by_ending: Backoff<'a>,
    /// By the word's gloss, with their probabilities.
    pub expected: Vec<(Text, f32)>,
    /// The features that the gloss has abbreviations for. `None` if there is no gloss.
    abbreviated: Option<Vec<Text>>,
}

pub struct Scorer<'a> {
    pub knowledge: Knowledge<'a>,
    draft: &'a Draft,
    index: usize,
    look: Look,
    endings: Vec<u32>,
    pub known: &'a [Precedent],
    /// The classifier's probability of each tag, likeliest first.
    pub tag_options: Vec<(Text, f32)>,
    tags: Vec<ForTag<'a>>,
    /// By the tag and the feature, since many bundles share them.
    values_by_ending: FxHashMap<(u32, u32), f32>,
    finder: LemmaFinder<'a>,
}

impl<'a> Scorer<'a> {
    pub fn new(knowledge: Knowledge<'a>, draft: &'a Draft, index: usize) -> Self {
        let form = &draft.sentence.words[index].form;
        let lower = form.to_lowercase();
        let look = Look::of(form, draft.is_initial(index));
        let mut tag_options = knowledge
            .first_pass
            .ranked_tags(draft, index, knowledge.opinion);
        if knowledge.precedents.of(&lower).is_empty() {
            knowledge
                .glossary
                .inform_tags(&mut tag_options, &draft.sentence.words[index]);
        }
        Self {
            knowledge,
            draft,
            index,
            look,
            endings: endings(&lower),
            known: knowledge.precedents.of(&lower),
            tag_options,
            tags: Vec::new(),
            values_by_ending: FxHashMap::default(),
            finder: LemmaFinder::new(knowledge.precedents, knowledge.vocabulary, form, look),
        }
    }

    pub fn language(&self) -> Option<&'a Language> {
        self.knowledge
            .languages?
            .of(&self.draft.sentence.words[self.index])
    }

    pub fn for_tag(&mut self, tag: &str) -> &ForTag<'a> {
        let at = self
            .tags
            .iter()
            .position(|known| known.tag == tag)
            .unwrap_or(self.tags.len());
        if at == self.tags.len() {
            let Knowledge {
                first_pass,
                precedents,
                opinion,
                ..
            } = self.knowledge;
            let probability = self
                .tag_options
                .iter()
                .find(|(option, _)| option == tag)
                .map_or(0.002, |&(_, probability)| probability);
            let tag_hash = crate::learn::hash(tag);
            let word = &self.draft.sentence.words[self.index];
            let abbreviated = pieces_with_features(word, tag)
                .into_iter()
                .filter_map(|(_, item)| item);
            self.tags.push(ForTag {
                tag: tag.into(),
                score: log_of(probability),
                by_ending: precedents
                    .tags_by_ending(&self.endings, self.look)
                    .probability(tag_hash, 0.05),
                values: first_pass.feats_scores(self.draft, self.index, tag, opinion),
                bundles_by_ending: precedents.bundles_by_ending(&self.endings, tag_hash),
                expected: self.knowledge.glossary.expected_features(word, tag),
                abbreviated: (!word.gloss().is_empty()).then(|| abbreviated.collect()),
            });
        }
        &self.tags[at]
    }

    /// How likely the word's gloss is as it is, if the word has this feature.
    pub fn fit_of_gloss(&mut self, tag: &str, item: &str) -> f32 {
        let glossary = self.knowledge.glossary;
        let ForTag {
            expected,
            abbreviated,
            ..
        } = self.for_tag(tag);
        let is_silent = abbreviated
            .as_ref()
            .is_some_and(|items| items.iter().all(|own| own != item));
        if is_silent && expected.iter().all(|(own, _)| own != item) {
            glossary.silence_about(item)
        } else {
            1.0
        }
    }

    fn value_by_ending(&mut self, tag: u32, item: Item) -> f32 {
        let work_out = || {
            self.knowledge
                .precedents
                .value_by_ending(&self.endings, tag, item)
        };
        *self
            .values_by_ending
            .entry((tag, item.whole))
            .or_insert_with(work_out)
    }

    /// Its lemmas are left for later, since they cost the most.
    pub fn candidate(&mut self, tag: &str, list: &str) -> Candidate {
        let bundle = Bundle::new(tag, list);
        let known = self.known;
        let uses = |is_it: &dyn Fn(&Precedent) -> bool| {
            known
                .iter()
                .filter(|known| is_it(known))
                .map(|known| known.count as f32)
                .sum::<f32>()
        };
        let (all_uses, with_tag) = (uses(&|_| true), uses(&|known| known.tag == tag));
        let with_bundle = uses(&|known| known.tag == tag && known.feats == list);
        let own_values = self.knowledge.precedents.values_with(tag);
        let novelty = self.knowledge.precedents.novelty(&bundle).min(MOST_NOVELTY) as f32;
        let by_values: f32 = bundle
            .items
            .iter()
            .map(|&item| self.value_by_ending(bundle.tag_hash, item))
            .sum();
        let by_gloss: f32 = feats::items(list)
            .map(|item| self.fit_of_gloss(tag, item).ln())
            .sum();
        let for_tag = self.for_tag(tag);
        let by_classifier = for_tag.values.log_probability(list);
        let by_ending = for_tag
            .bundles_by_ending
            .probability(bundle.hash, UNSEEN_BUNDLE);
        let tag_by_counts =
            (with_tag + ENDING_FOR_TAG * for_tag.by_ending) / (all_uses + ENDING_FOR_TAG);
        let bundle_by_counts =
            (with_bundle + ENDING_FOR_BUNDLE * by_ending) / (with_tag + ENDING_FOR_BUNDLE);
        let is_odd = |item: &&str| {
            !own_values.iter().any(|own| own == item) && !ud_features::suits(item, tag)
        };
        let odds_against = |(item, probability): &(Text, f32)| match feats::has(list, item) {
            true => 0.0,
            false => (probability / (1.0 - probability)).ln(),
        };
        let score = VALUES_BY_ENDING * by_values + by_gloss
            - for_tag.expected.iter().map(odds_against).sum::<f32>()
            - NOVELTY * novelty
            - ODD_FEATURE
                * feats::items(list)
                    .filter(|_| with_bundle == 0.0)
                    .filter(is_odd)
                    .count() as f32
            + TAG_BY_CLASSIFIER * for_tag.score
            + BUNDLE_BY_CLASSIFIER * by_classifier
            + TAG_BY_COUNTS * tag_by_counts.ln()
            + BUNDLE_BY_COUNTS * bundle_by_counts.ln();
        Candidate {
            bundle,
            lemmas: Lemmas::default(),
            score,
        }
    }

    pub fn lemmas(&self, bundle: &Bundle) -> Lemmas {
        let (mut lemmas, word) = (
            self.finder.rank(bundle),
            &self.draft.sentence.words[self.index],
        );
        if self.known.is_empty() && !word.gloss().is_empty() {
            self.knowledge
                .glossary
                .inform(&mut lemmas, word, &bundle.tag);
        }
        lemmas
    }

    /// With few trees, a tag of many bundles scores badly for that alone. So as far as an opinion or a gloss has weight, each
    /// tag's candidates together get the probability that the first pass gave it.
    pub fn defer_on_tags(&self, candidates: &mut [Candidate]) {
        let is_glossed = !self.draft.sentence.words[self.index].gloss().is_empty();
        let own_share = if is_glossed {
            0.0
        } else {
            self.knowledge.opinion.map_or(1.0, TagOpinion::tagger_share)
        };
        if own_share >= 1.0 {
            return;
        }
        let weight = (1.0 - own_share)
            * if self.known.is_empty() {
                1.0
            } else {
                DEFERENCE_IF_KNOWN
            };
        for ForTag { tag, score, .. } in &self.tags {
            let mut own: Vec<&mut Candidate> = candidates
                .iter_mut()
                .filter(|candidate| candidate.bundle.tag == *tag)
                .collect();
            let mut scores: Vec<f32> = own.iter().map(|candidate| candidate.score).collect();
            if !scores.is_empty() {
                let excess = softmax(&mut scores) - score * SHARPNESS_OF_OPINION;
                own.iter_mut()
                    .for_each(|candidate| candidate.score -= weight * excess);
            }
        }
    }

    pub fn add_lemmas(&self, candidate: &mut Candidate, wish: &Wish) {
        candidate.lemmas = self.lemmas(&candidate.bundle);
        let weight = if self.known.is_empty() {
            BY_LEMMA
        } else {
            BY_LEMMA_OF_KNOWN
        };
        candidate.score += weight * (candidate.lemmas.fit + LEAST_FIT).ln();
        if let Some(lemma) = &wish.lemma {
            let given = candidate
                .lemmas
                .ranked
                .iter()
                .find(|(ranked, _)| ranked == lemma);
            candidate.score += (given.map_or(0.0, |&(_, probability)| probability) + 0.02).ln();
            candidate.lemmas.ranked = vec![(lemma.clone(), 1.0)];
        }
    }
}
