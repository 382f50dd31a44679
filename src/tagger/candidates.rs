//! The bundles that one word may have, and how well each fits the word by itself.

use rustc_hash::FxHashMap;

use super::analysis::{Bundle, Item, Value, Wish};
use super::first_pass::{Draft, FirstPass};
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

const UNLISTED_AUXILIARY: f32 = 20.0;

const MOST_BUILT_ON: usize = 120;

/// How many are kept, for a proposal and for a list.
#[derive(Clone, Copy)]
pub struct Breadth {
    tags: usize,
    bundles_of_a_tag: usize,
    /// The best so many are varied by one feature, which composes bundles that have never been seen.
    varied: usize,
    candidates: usize,
    /// A bundle whose score is this far below the best is dropped.
    margin: f32,
}

impl Breadth {
    pub const NARROW: Self = Self {
        tags: 4,
        bundles_of_a_tag: 6,
        varied: 1,
        candidates: 10,
        margin: 5.0,
    };
    pub const WIDE: Self = Self {
        tags: 7,
        bundles_of_a_tag: 12,
        varied: 3,
        candidates: 24,
        margin: 12.0,
    };
}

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

struct ForTag<'a> {
    tag: Text,
    score: f32,
    by_ending: f32,
    values: ValueScores<'a>,
    bundles_by_ending: Backoff<'a>,
    /// By the word's gloss, with their probabilities.
    expected: Vec<(Text, f32)>,
}

pub struct Scorer<'a> {
    knowledge: Knowledge<'a>,
    draft: &'a Draft,
    index: usize,
    look: Look,
    endings: Vec<u32>,
    known: &'a [Precedent],
    /// The classifier's probability of each tag, likeliest first.
    tag_options: Vec<(Text, f32)>,
    tags: Vec<ForTag<'a>>,
    /// By the tag and the feature, since many bundles share them.
    values_by_ending: FxHashMap<(u32, u32), f32>,
    finder: LemmaFinder<'a>,
}

fn keep_best(candidates: &mut Vec<Candidate>, count: usize) {
    candidates.sort_by(|first, second| {
        second
            .score
            .total_cmp(&first.score)
            .then(first.bundle.hash.cmp(&second.bundle.hash))
    });
    candidates.dedup_by_key(|candidate| candidate.bundle.hash);
    candidates.truncate(count);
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

    fn language(&self) -> Option<&'a Language> {
        self.knowledge
            .languages?
            .of(&self.draft.sentence.words[self.index])
    }

    /// An auxiliary has one of the lemmas that its language lists, or else is hardly one.
    fn keep_to_auxiliaries(&self, candidate: &mut Candidate, wish: &Wish) {
        let Some(language) = self.language().filter(|_| candidate.bundle.tag == "AUX") else {
            return;
        };
        let is_listed = |(lemma, _): &(Text, f32)| language.allows_auxiliary(lemma);
        if !candidate.lemmas.ranked.iter().any(is_listed) {
            candidate.score -= UNLISTED_AUXILIARY;
        } else if wish.lemma.is_none() {
            candidate.lemmas.ranked.retain(is_listed);
        }
    }

    fn for_tag(&mut self, tag: &str) -> &ForTag<'a> {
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
            self.tags.push(ForTag {
                tag: tag.into(),
                score: log_of(probability),
                by_ending: precedents
                    .tags_by_ending(&self.endings, self.look)
                    .probability(tag_hash, 0.05),
                values: first_pass.feats_scores(self.draft, self.index, tag, opinion),
                bundles_by_ending: precedents.bundles_by_ending(&self.endings, tag_hash),
                expected: self
                    .knowledge
                    .glossary
                    .expected_features(&self.draft.sentence.words[self.index], tag),
            });
        }
        &self.tags[at]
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
    fn candidate(&mut self, tag: &str, list: &str) -> Candidate {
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
        let score = VALUES_BY_ENDING * by_values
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

    fn likely_tags(&mut self, wish: &Wish, breadth: Breadth) -> Vec<Text> {
        let is_about_tags =
            |need: &&Vec<Value>| need.iter().all(|value| matches!(value, Value::Tag(_)));
        let tags_in = |need: &Vec<Value>| -> Vec<Text> {
            need.iter()
                .filter_map(|value| {
                    if let Value::Tag(tag) = value {
                        Some(tag.clone())
                    } else {
                        None
                    }
                })
                .collect()
        };
        if let Some(need) = wish.needs.iter().find(is_about_tags) {
            return tags_in(need);
        }
        let least = self
            .tag_options
            .first()
            .map_or(0.0, |(_, best)| best * (-breadth.margin).exp());
        let likely = self
            .tag_options
            .iter()
            .take(breadth.tags)
            .filter(|(_, probability)| *probability >= least);
        let mut tags: Vec<Text> = likely.map(|(tag, _)| tag.clone()).collect();
        tags.extend(self.known.iter().map(|known| known.tag.clone()));
        tags.extend(wish.needs.iter().flat_map(tags_in));
        if self.language().is_some() && tags.iter().all(|tag| tag == "AUX") {
            tags.push("VERB".into());
        }
        // A feature that was asked for may only occur with a tag that seemed unlikely.
        let has_a_need = |tag: &Text| {
            let values = self.knowledge.precedents.values_with(tag);
            wish.needs
                .iter()
                .flatten()
                .any(|value| matches!(value, Value::Feature(item) if values.contains(item)))
        };
        tags.extend(
            self.tag_options
                .iter()
                .map(|(tag, _)| tag)
                .filter(|tag| has_a_need(tag))
                .cloned(),
        );
        tags.sort_unstable();
        tags.dedup();
        tags
    }

    /// The bundles that are known, with the word's tags or with the word itself.
    fn seen(&mut self, wish: &Wish, breadth: Breadth) -> Vec<Candidate> {
        let mut candidates = Vec::new();
        for tag in self.likely_tags(wish, breadth) {
            let mut lists: Vec<Text> = match &wish.feats {
                Some(list) => vec![list.clone()],
                None if wish.is_closed => vec![Text::default()],
                None => {
                    let ranked = self.for_tag(&tag).values.ranked();
                    // Any bundle may be the best to build on for what was asked.
                    let asks_for_features = wish
                        .needs
                        .iter()
                        .flatten()
                        .any(|value| !matches!(value, Value::Tag(_)));
                    let best = ranked.iter().take(if asks_for_features {
                        MOST_BUILT_ON
                    } else {
                        breadth.bundles_of_a_tag
                    });
                    let own = self
                        .known
                        .iter()
                        .filter(|known| known.tag == tag)
                        .map(|known| &*known.feats);
                    best.copied().chain(own).map(Text::from).collect()
                }
            };
            if lists.is_empty() {
                lists.push(Text::default());
            }
            if wish.feats.is_none() && !wish.is_closed {
                let expected = &self.for_tag(&tag).expected;
                let as_glossed = |list: &str| {
                    expected.iter().fold(Text::from(list), |list, (item, _)| {
                        feats::with_in_order(&list, item)
                    })
                };
                if !expected.is_empty() {
                    lists.extend([as_glossed(&lists[0]), as_glossed("")]);
                }
            }
            if let Some(language) = self.language().filter(|_| wish.feats.is_none()) {
                for list in &mut lists {
                    *list = feats::join(
                        feats::items(list).filter(|item| language.allows_feature(&tag, item)),
                    );
                }
            }
            lists.sort_unstable();
            lists.dedup();
            candidates.extend(lists.iter().map(|list| self.candidate(&tag, list)));
        }
        candidates
    }

    /// Each candidate as it is if it meets the need, and otherwise with each value that would meet it.
    fn meeting(&mut self, candidates: Vec<Candidate>, need: &[Value]) -> Vec<Candidate> {
        let mut changed = Vec::new();
        for candidate in candidates {
            let Bundle {
                tag, feats: list, ..
            } = &candidate.bundle;
            if need.iter().any(|value| value.is_in(tag, list)) {
                changed.push(candidate);
                continue;
            }
            for value in need {
                let new_list = match value {
                    Value::Tag(_) => continue,
                    Value::Feature(item) => feats::with_in_order(list, item),
                    Value::Without(name) => feats::without(list, name),
                };
                changed.push(self.candidate(tag, &new_list));
            }
        }
        changed
    }

    /// The bundles that differ from one in the value of one feature.
    fn variations(&mut self, bundle: &Bundle) -> Vec<Candidate> {
        let has_name = |item: &&Text| {
            feats::items(&bundle.feats)
                .any(|own| feats::name(own) == feats::name(item) && own != item.as_str())
        };
        let values = self
            .knowledge
            .precedents
            .values_with(&bundle.tag)
            .iter()
            .filter(has_name);
        let language = self.language();
        let values = values.filter(|item| {
            language.is_none_or(|language| language.allows_feature(&bundle.tag, item))
        });
        values
            .map(|item| self.candidate(&bundle.tag, &feats::with(&bundle.feats, item)))
            .collect()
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

    /// Likeliest first. `favoured` is among them if the wish allows it.
    pub fn candidates(
        &mut self,
        wish: &Wish,
        breadth: Breadth,
        favoured: Option<&Bundle>,
    ) -> Vec<Candidate> {
        let mut candidates = self.seen(wish, breadth);
        for (count, need) in wish.needs.iter().enumerate() {
            candidates = self.meeting(candidates, need);
            let is_met = |candidate: &Candidate, need: &Vec<Value>| {
                need.iter()
                    .any(|value| value.is_in(&candidate.bundle.tag, &candidate.bundle.feats))
            };
            candidates.retain(|candidate| {
                wish.needs[..count]
                    .iter()
                    .all(|need| is_met(candidate, need))
            });
            keep_best(&mut candidates, MOST_BUILT_ON);
        }
        keep_best(&mut candidates, 2 * breadth.candidates);
        if wish.feats.is_none() && !wish.is_closed {
            for best in candidates
                .iter()
                .take(breadth.varied)
                .cloned()
                .collect::<Vec<_>>()
            {
                candidates.extend(self.variations(&best.bundle));
            }
        }
        candidates.retain(|candidate| wish.allows(&candidate.bundle));
        let is_no_auxiliary =
            |candidate: &&Candidate| self.language().is_some() && candidate.bundle.tag != "AUX";
        // It may turn out that the language has no such auxiliary.
        let in_reserve = candidates
            .iter()
            .filter(is_no_auxiliary)
            .max_by(|first, second| first.score.total_cmp(&second.score))
            .cloned();
        keep_best(&mut candidates, breadth.candidates);
        let least = candidates
            .first()
            .map_or(0.0, |best| best.score - breadth.margin);
        candidates.retain(|candidate| candidate.score >= least);
        candidates.extend(in_reserve.filter(|reserve| reserve.score < least));
        if let Some(bundle) = favoured.filter(|bundle| wish.allows(bundle)) {
            candidates.push(self.candidate(&bundle.tag, &bundle.feats));
            keep_best(&mut candidates, usize::MAX);
        }
        for candidate in &mut candidates {
            self.add_lemmas(candidate, wish);
        }
        self.defer_on_tags(&mut candidates);
        candidates
            .iter_mut()
            .for_each(|candidate| self.keep_to_auxiliaries(candidate, wish));
        candidates
    }

    /// With few trees, a tag of many bundles scores badly for that alone. So as far as an opinion or a gloss has weight, each
    /// tag's candidates together get the probability that the first pass gave it.
    fn defer_on_tags(&self, candidates: &mut [Candidate]) {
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

    fn add_lemmas(&self, candidate: &mut Candidate, wish: &Wish) {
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
