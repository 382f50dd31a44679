//! The search for the bundles that one word may have.

use super::analysis::{Bundle, Value, Wish};
use super::scoring::{Candidate, Scorer};
use crate::treebank::{Text, feats};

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

impl Scorer<'_> {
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
                let fitting =
                    feats::items(&lists[0]).filter(|item| self.fit_of_gloss(&tag, item) > 0.5);
                let fitting = feats::join(fitting.collect::<Vec<_>>());
                let expected = &self.for_tag(&tag).expected;
                let as_glossed = |list: &str| {
                    expected.iter().fold(Text::from(list), |list, (item, _)| {
                        feats::with_in_order(&list, item)
                    })
                };
                if !expected.is_empty() || fitting != lists[0] {
                    lists.extend([as_glossed(&lists[0]), as_glossed(&fitting), as_glossed("")]);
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
}
