//! Which tags and features go together: side by side, and at the two ends of an arc. Every answer is the
//! logarithm of odds against chance, and 0 where nothing is known.

use super::analysis::Bundle;
use crate::learn::{Tallies, conjoin, hash};
use crate::treebank::{Sentence, Word};

/// The weight of each kind of evidence from a neighbour. They overlap, and the first pass has heard the word before.
const BY_NEXT_TAG: f32 = 0.3;
const BY_NEXT_BUNDLE: f32 = 0.3;
const BY_AGREEMENT: f32 = 0.4;
/// The same from an arc. Agreement counts for little, since the other end of the arc is often still a guess.
const TAG_BY_LABEL: f32 = 1.0;
const VALUES_BY_LABEL: f32 = 0.6;
const TAG_BY_DEPENDENT: f32 = 0.4;
const VALUES_BY_MARKER: f32 = 0.4;
const BY_AGREEMENT_ALONG_ARC: f32 = 0.15;
/// How many uses it takes to outweigh chance.
const CAUTION_FOR_AGREEMENT: f32 = 3.0;
const CAUTION_FOR_TAGS: f32 = 2.0;
const CAUTION_FOR_BUNDLES: f32 = 4.0;

/// These salt the contexts. Stored models hold the counts by them, so they never change.
const TAG: u32 = 1;
const BUNDLE: u32 = 2;
const VALUE: u32 = 3;
const NEXT_TAG: u32 = 4;
const NEXT_BUNDLE: u32 = 5;
const AGREES_WITH_NEXT: u32 = 6;
const AGREES_WITH_HEAD: u32 = 7;
const TAG_OF_DEPENDENT: u32 = 8;
const TAG_OF_HEAD: u32 = 9;
const VALUE_OF_DEPENDENT: u32 = 10;
const VALUE_UNDER_MARKER: u32 = 11;
const FINE_TAG: u32 = 12;
const VALUE_WITH_TAG: u32 = 13;

/// The probabilities of a tag and of a bundle that have never been seen.
const UNSEEN_TAG: f32 = 0.05;
const UNSEEN_BUNDLE: f32 = 0.01;

#[derive(Clone, Default)]
pub struct Company(pub Tallies);

/// The contexts that a dependent gives to the features of its head, as "mit" does to the case.
fn marker_context(dependent: &Word, head: &Bundle, name: u32) -> u32 {
    conjoin(
        VALUE_UNDER_MARKER,
        &[
            hash(&dependent.deprel),
            hash(&dependent.form.to_lowercase()),
            head.tag_hash,
            name,
        ],
    )
}

fn is_marker(word: &Word) -> bool {
    ["case", "mark", "aux", "det"].contains(&word.relation())
}

impl Company {
    fn count_agreement(&mut self, kind: u32, first: &Bundle, second: &Bundle) {
        for (own, other) in first.shared_names(second) {
            self.0.add(
                conjoin(kind, &[own.name]),
                u32::from(own.whole == other.whole),
            );
        }
    }

    pub fn count(&mut self, sentence: &Sentence) {
        let bundles: Vec<Bundle> = sentence.words.iter().map(Bundle::of).collect();
        for (word, bundle) in sentence
            .words
            .iter()
            .zip(&bundles)
            .filter(|(word, _)| !word.upos.is_empty())
        {
            self.0.add(TAG, bundle.tag_hash);
            self.0.add(conjoin(BUNDLE, &[bundle.tag_hash]), bundle.hash);
            self.0
                .add(conjoin(FINE_TAG, &[bundle.hash]), hash(&word.xpos));
            let label = hash(&word.deprel);
            self.0
                .add(conjoin(TAG_OF_DEPENDENT, &[label]), bundle.tag_hash);
            for item in &bundle.items {
                self.0.add(conjoin(VALUE, &[item.name]), item.whole);
                self.0.add(
                    conjoin(VALUE_WITH_TAG, &[bundle.tag_hash, item.name]),
                    item.whole,
                );
                self.0.add(
                    conjoin(VALUE_OF_DEPENDENT, &[label, bundle.tag_hash, item.name]),
                    item.whole,
                );
            }
            if let Some(head) = word.head.and_then(|head| bundles.get(head.checked_sub(1)?)) {
                self.0.add(conjoin(TAG_OF_HEAD, &[label]), head.tag_hash);
                self.count_agreement(conjoin(AGREES_WITH_HEAD, &[label]), bundle, head);
                for item in head.items.iter().filter(|_| is_marker(word)) {
                    self.0
                        .add(marker_context(word, head, item.name), item.whole);
                }
            }
        }
        for [first, second] in bundles.array_windows() {
            self.0
                .add(conjoin(NEXT_TAG, &[first.tag_hash]), second.tag_hash);
            self.0.add(
                conjoin(NEXT_BUNDLE, &[first.tag_hash, second.tag_hash]),
                second.hash,
            );
            self.0.add(
                conjoin(NEXT_BUNDLE, &[first.hash, second.tag_hash, 0]),
                second.hash,
            );
            self.count_agreement(
                conjoin(AGREES_WITH_NEXT, &[first.tag_hash, second.tag_hash]),
                first,
                second,
            );
        }
    }

    fn agreement(&self, kind: u32, first: &Bundle, second: &Bundle) -> f32 {
        let mut odds = 1.0;
        for (own, other) in first.shared_names(second) {
            let share = |item| self.0.share(conjoin(VALUE, &[own.name]), item, 0.5, 1.0);
            let chance = (share(own.whole) + share(other.whole)) / 2.0;
            let chance = if own.whole == other.whole {
                chance
            } else {
                chance.min(0.5)
            };
            let agrees = self
                .0
                .share(conjoin(kind, &[own.name]), 1, chance, CAUTION_FOR_AGREEMENT);
            odds *= if own.whole == other.whole {
                agrees / chance
            } else {
                (1.0 - agrees) / (1.0 - chance)
            };
        }
        odds.ln()
    }

    fn tag_in(&self, context: u32, tag: u32) -> f32 {
        let anywhere = self.0.share(TAG, tag, UNSEEN_TAG, 1.0);
        (self
            .0
            .backoff([context], CAUTION_FOR_TAGS)
            .probability(tag, anywhere)
            / anywhere)
            .ln()
    }

    /// Of two words side by side.
    pub fn neighbours(&self, first: &Bundle, second: &Bundle) -> f32 {
        let anywhere = self.0.share(
            conjoin(BUNDLE, &[second.tag_hash]),
            second.hash,
            UNSEEN_BUNDLE,
            1.0,
        );
        let contexts = [
            conjoin(NEXT_BUNDLE, &[first.tag_hash, second.tag_hash]),
            conjoin(NEXT_BUNDLE, &[first.hash, second.tag_hash, 0]),
        ];
        let here = self
            .0
            .backoff(contexts, CAUTION_FOR_BUNDLES)
            .probability(second.hash, anywhere);
        BY_NEXT_TAG * self.tag_in(conjoin(NEXT_TAG, &[first.tag_hash]), second.tag_hash)
            + BY_NEXT_BUNDLE * (here / anywhere).ln()
            + BY_AGREEMENT
                * self.agreement(
                    conjoin(AGREES_WITH_NEXT, &[first.tag_hash, second.tag_hash]),
                    first,
                    second,
                )
    }

    fn values_in(&self, bundle: &Bundle, context: impl Fn(u32) -> u32) -> f32 {
        let odds = |item: &super::analysis::Item| {
            let anywhere = self.0.share(
                conjoin(VALUE_WITH_TAG, &[bundle.tag_hash, item.name]),
                item.whole,
                0.3,
                1.0,
            );
            self.0.share(context(item.name), item.whole, anywhere, 2.0) / anywhere
        };
        bundle.items.iter().map(odds).product::<f32>().ln()
    }

    /// Of a word that has this label, under a head with these features.
    pub fn as_dependent(&self, bundle: &Bundle, label: &str, head: Option<&Bundle>) -> f32 {
        let label = hash(label);
        TAG_BY_LABEL * self.tag_in(conjoin(TAG_OF_DEPENDENT, &[label]), bundle.tag_hash)
            + VALUES_BY_LABEL
                * self.values_in(bundle, |name| {
                    conjoin(VALUE_OF_DEPENDENT, &[label, bundle.tag_hash, name])
                })
            + BY_AGREEMENT_ALONG_ARC
                * head.map_or(0.0, |head| {
                    self.agreement(conjoin(AGREES_WITH_HEAD, &[label]), bundle, head)
                })
    }

    pub fn as_head(&self, bundle: &Bundle, dependent: &Word, its_bundle: &Bundle) -> f32 {
        let label = hash(&dependent.deprel);
        let marking = if is_marker(dependent) {
            self.values_in(bundle, |name| marker_context(dependent, bundle, name))
        } else {
            0.0
        };
        TAG_BY_DEPENDENT * self.tag_in(conjoin(TAG_OF_HEAD, &[label]), bundle.tag_hash)
            + VALUES_BY_MARKER * marking
            + BY_AGREEMENT_ALONG_ARC
                * self.agreement(conjoin(AGREES_WITH_HEAD, &[label]), its_bundle, bundle)
    }

    /// Of a value in XPOS, which often says the same as the features.
    pub fn fine_tag(&self, bundle: &Bundle, fine_tag: &str) -> f32 {
        self.0
            .share(
                conjoin(FINE_TAG, &[bundle.hash]),
                hash(fine_tag),
                UNSEEN_TAG,
                1.0,
            )
            .ln()
    }
}
