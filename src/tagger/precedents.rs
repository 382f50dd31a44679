//! Every analysis that each form has had, and what those say about other forms with the same ending.
//!
//! Endings count each pair of form and analysis once, since new words behave like rare ones, and not like
//! the frequent few (Brants 2000).

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::analysis::{Bundle, Item};
use super::compounds::Compounds;
use super::script::Script;
use crate::learn::{Backoff, Tallies, conjoin, hash, suffix};
use crate::treebank::{Text, Word, feats};

/// How much each ending keeps back for the shorter ones. Scripts are many, and each is seen seldom.
const CAUTION_FOR_TAGS: f32 = 2.0;
const CAUTION_FOR_BUNDLES: f32 = 1.2;
const CAUTION_FOR_SCRIPTS: f32 = 4.5;

const LONGEST_ENDING: usize = 6;
const LONGEST_ENDING_OF_VALUE: usize = 3;

/// These salt the contexts of the tallies.
const TAG: u32 = 1;
const BUNDLE: u32 = 2;
const SCRIPT: u32 = 3;
const CASING: u32 = 4;
const LEXICAL: u32 = 5;
const VALUE: u32 = 6;
const TAKEN_OFF: u32 = 7;
const PUT_ON: u32 = 8;
const NAMES: u32 = 9;
const PAIR_OF_NAMES: u32 = 10;

/// What the start of a form says of it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Look {
    Small,
    Capital,
    /// A capital that starts the sentence.
    Initial,
    AllCapitals,
    Number,
    Mark,
}

impl Look {
    pub fn of(form: &str, is_initial: bool) -> Self {
        match form.chars().next().unwrap_or(' ') {
            first if first.is_numeric() => Self::Number,
            _ if !form.contains(char::is_alphabetic) => Self::Mark,
            first if !first.is_uppercase() => Self::Small,
            _ if form.chars().count() > 1 && !form.contains(char::is_lowercase) => {
                Self::AllCapitals
            }
            _ if is_initial => Self::Initial,
            _ => Self::Capital,
        }
    }
}

/// How a lemma takes its capitals.
#[derive(Clone, Copy)]
pub enum Casing {
    Lower,
    AsInForm,
}

#[derive(Clone)]
pub struct Precedent {
    pub tag: Text,
    pub feats: Text,
    pub lemma: Text,
    /// Of its first use.
    pub look: Look,
    pub count: u32,
}

/// A lemma with one tag.
#[derive(Clone)]
pub struct Lexeme {
    pub lemma: Text,
    /// That of its first form.
    pub bundle: Bundle,
}

#[derive(Clone, Default)]
pub struct Precedents {
    /// By the form in lower case. All the rest follows from this.
    forms: BTreeMap<Text, Vec<Precedent>>,
    /// The number of words counted.
    pub words: u64,
    /// By the lemma in lower case.
    pub(super) lexemes: BTreeMap<Text, Vec<Lexeme>>,
    /// By the hash of the ending that they take off.
    scripts: FxHashMap<u32, Vec<Script>>,
    /// The features seen with each tag.
    values: BTreeMap<Text, Vec<Text>>,
    pub(super) compounds: Compounds,
    tallies: Tallies,
}

/// The hashes of a form's endings, from none to the longest.
pub fn endings(lower: &str) -> Vec<u32> {
    (0..=LONGEST_ENDING.min(lower.chars().count()))
        .map(|letters| hash(suffix(lower, letters)))
        .collect()
}

fn tag_contexts(endings: &[u32], look: Look) -> impl Iterator<Item = u32> {
    // A capital at the start of a sentence says little, so such a word goes by the endings of the others.
    let kind = if look == Look::Initial {
        Look::Small
    } else {
        look
    };
    let by_ending = endings
        .iter()
        .map(move |&ending| conjoin(TAG, &[kind as u32, ending]));
    std::iter::once(TAG).chain(by_ending)
}

fn bundle_contexts(endings: &[u32], tag: u32) -> impl Iterator<Item = u32> {
    endings
        .iter()
        .map(move |&ending| conjoin(BUNDLE, &[tag, ending]))
}

fn value_contexts(endings: &[u32], tag: u32, name: u32) -> impl Iterator<Item = u32> {
    endings
        .iter()
        .skip(1)
        .take(LONGEST_ENDING_OF_VALUE)
        .map(move |&ending| conjoin(VALUE, &[tag, name, ending]))
}

fn script_contexts(endings: &[u32], bundle: &Bundle) -> impl Iterator<Item = u32> {
    let pair = |&ending: &u32| {
        [
            conjoin(SCRIPT, &[bundle.tag_hash, ending]),
            conjoin(SCRIPT, &[bundle.hash, ending, 0]),
        ]
    };
    endings.iter().flat_map(pair)
}

fn casing_contexts(tag: u32, look: Look) -> [u32; 2] {
    [
        conjoin(CASING, &[tag]),
        conjoin(CASING, &[tag, look as u32]),
    ]
}

impl Precedents {
    pub fn count(&mut self, word: &Word, is_initial: bool) {
        let list = feats::join(feats::descriptive(&word.feats));
        let look = Look::of(&word.form, is_initial);
        self.add(
            word.form.to_lowercase(),
            Precedent {
                tag: word.upos.clone(),
                feats: list,
                lemma: word.lemma.clone(),
                look,
                count: 1,
            },
        );
    }

    pub fn add(&mut self, lower: Text, new: Precedent) {
        self.words = self.words.saturating_add(new.count.into());
        let is_it = |known: &&mut Precedent| {
            known.tag == new.tag && known.feats == new.feats && known.lemma == new.lemma
        };
        if let Some(known) = self
            .forms
            .get_mut(&lower)
            .and_then(|known| known.iter_mut().find(is_it))
        {
            known.count = known.count.saturating_add(new.count);
            return;
        }
        let bundle = Bundle::new(&new.tag, &new.feats);
        let endings = endings(&lower);
        tag_contexts(&endings, new.look)
            .for_each(|context| self.tallies.add(context, bundle.tag_hash));
        bundle_contexts(&endings, bundle.tag_hash)
            .for_each(|context| self.tallies.add(context, bundle.hash));
        for (item, text) in bundle.items.iter().zip(feats::items(&new.feats)) {
            let context = conjoin(VALUE, &[bundle.tag_hash, item.name]);
            if self.tallies.count(context, item.whole) == 0 {
                let values = self.values.entry(new.tag.clone()).or_default();
                values.insert(
                    values.partition_point(|known| known.as_str() < text),
                    text.into(),
                );
            }
            self.tallies.add(context, item.whole);
            value_contexts(&endings, bundle.tag_hash, item.name)
                .for_each(|context| self.tallies.add(context, item.whole));
        }
        self.tallies
            .add(conjoin(NAMES, &[bundle.tag_hash]), bundle.names());
        bundle.pairs_of_names().for_each(|pair| {
            self.tallies
                .add(conjoin(PAIR_OF_NAMES, &[bundle.tag_hash]), pair)
        });
        if !new.lemma.is_empty() {
            self.add_lemma(&lower, &endings, &new, bundle);
        }
        self.forms.entry(lower).or_default().push(new);
    }

    fn add_lemma(&mut self, lower: &str, endings: &[u32], new: &Precedent, bundle: Bundle) {
        let is_lower = new.lemma == new.lemma.to_lowercase();
        let lower_lemma = self.compounds.count(lower, &new.lemma.to_lowercase());
        let script = Script::between(lower, &lower_lemma);
        for context in [bundle.tag_hash, bundle.hash] {
            self.tallies.add(
                conjoin(TAKEN_OFF, &[context]),
                script.letters_taken_off() as u32,
            );
        }
        self.tallies
            .add(conjoin(PUT_ON, &[bundle.tag_hash]), script.put_on());
        script_contexts(endings, &bundle)
            .for_each(|context| self.tallies.add(context, script.hash));
        let known = self.scripts.entry(hash(&script.end[0])).or_default();
        if !known.contains(&script) {
            known.push(script);
        }
        if matches!(new.look, Look::Capital | Look::Initial | Look::AllCapitals) {
            let casing = if is_lower {
                Casing::Lower
            } else {
                Casing::AsInForm
            };
            casing_contexts(bundle.tag_hash, new.look)
                .into_iter()
                .for_each(|context| self.tallies.add(context, casing as u32));
        }
        let lexemes = self.lexemes.entry(lower_lemma).or_default();
        let Some(first) = lexemes.iter().find(|lexeme| lexeme.bundle.tag == new.tag) else {
            return lexemes.push(Lexeme {
                lemma: new.lemma.clone(),
                bundle,
            });
        };
        for (own, other) in bundle.shared_names(&first.bundle) {
            self.tallies.add(
                conjoin(LEXICAL, &[bundle.tag_hash, own.name]),
                u32::from(own.whole == other.whole),
            );
        }
    }

    /// By the form in lower case.
    pub fn in_order(&self) -> impl Iterator<Item = (&str, &Precedent)> {
        self.forms
            .iter()
            .flat_map(|(form, known)| known.iter().map(|known| (form.as_str(), known)))
    }

    pub fn of(&self, lower: &str) -> &[Precedent] {
        self.forms.get(lower).map_or(&[], Vec::as_slice)
    }

    pub fn values_with(&self, tag: &str) -> &[Text] {
        self.values.get(tag).map_or(&[], Vec::as_slice)
    }

    pub(super) fn tags_by_ending(&self, endings: &[u32], look: Look) -> Backoff<'_> {
        self.tallies
            .backoff(tag_contexts(endings, look), CAUTION_FOR_TAGS)
    }

    pub(super) fn bundles_by_ending(&self, endings: &[u32], tag: u32) -> Backoff<'_> {
        self.tallies
            .backoff(bundle_contexts(endings, tag), CAUTION_FOR_BUNDLES)
    }

    /// The log odds that an ending gives to one feature. This is what speaks for a bundle never seen as a whole.
    pub(super) fn value_by_ending(&self, endings: &[u32], tag: u32, item: Item) -> f32 {
        let anywhere = self
            .tallies
            .share(conjoin(VALUE, &[tag, item.name]), item.whole, 0.3, 1.0);
        let by_ending = self
            .tallies
            .backoff(value_contexts(endings, tag, item.name), CAUTION_FOR_TAGS);
        (by_ending.probability(item.whole, anywhere) / anywhere).ln()
    }

    pub(super) fn scripts_by_ending(&self, endings: &[u32], bundle: &Bundle) -> Backoff<'_> {
        self.tallies
            .backoff(script_contexts(endings, bundle), CAUTION_FOR_SCRIPTS)
    }

    /// Gives the probability of a script by its parts, which serves for one that has never been seen whole.
    pub(super) fn scripts_by_parts(&self, bundle: &Bundle) -> impl Fn(&Script) -> f32 {
        let taken_off = self.tallies.backoff(
            [bundle.tag_hash, bundle.hash].map(|context| conjoin(TAKEN_OFF, &[context])),
            CAUTION_FOR_TAGS,
        );
        let put_on = self
            .tallies
            .backoff([conjoin(PUT_ON, &[bundle.tag_hash])], CAUTION_FOR_TAGS);
        move |script| {
            let letters = script.letters_taken_off();
            taken_off.probability(letters as u32, 0.3 * 0.7_f32.powi(letters as i32))
                * put_on.probability(
                    script.put_on(),
                    0.7 * 0.1_f32.powi(script.letters_put_on() as i32),
                )
        }
    }

    /// How unlike all known bundles this one is in which features it has: 0 if some has just these, and more for each
    /// two that have never been seen together.
    pub(super) fn novelty(&self, bundle: &Bundle) -> usize {
        if self
            .tallies
            .count(conjoin(NAMES, &[bundle.tag_hash]), bundle.names())
            > 0
        {
            return 0;
        }
        let pairs = conjoin(PAIR_OF_NAMES, &[bundle.tag_hash]);
        1 + bundle
            .pairs_of_names()
            .filter(|&pair| self.tallies.count(pairs, pair) == 0)
            .count()
    }

    /// The known scripts that can be applied to a form.
    pub(super) fn scripts_for<'a>(&'a self, lower: &'a str) -> impl Iterator<Item = &'a Script> {
        let starts = lower
            .char_indices()
            .map(|(start, _)| start)
            .chain([lower.len()]);
        starts
            .filter_map(|start| self.scripts.get(&hash(&lower[start..])))
            .flatten()
    }

    /// The probability that the lemma of a form with a capital keeps it.
    pub(super) fn keeps_capital(&self, bundle: &Bundle, look: Look) -> f32 {
        let unseen = if bundle.tag == "PROPN" || (look != Look::Initial && bundle.tag == "NOUN") {
            0.8
        } else {
            0.2
        };
        self.tallies
            .backoff(casing_contexts(bundle.tag_hash, look), 1.0)
            .probability(Casing::AsInForm as u32, unseen)
    }

    /// The odds that a form of this lexeme has these features. Some, such as a noun's gender, never change.
    pub(super) fn lexical_fit(&self, bundle: &Bundle, lexeme: &Lexeme) -> f32 {
        let mut odds = 1.0;
        for (own, other) in bundle.shared_names(&lexeme.bundle) {
            let chance = self.tallies.share(
                conjoin(VALUE, &[bundle.tag_hash, own.name]),
                other.whole,
                0.5,
                1.0,
            );
            let stays = self
                .tallies
                .share(
                    conjoin(LEXICAL, &[bundle.tag_hash, own.name]),
                    1,
                    chance.max(0.6),
                    2.0,
                )
                .max(chance);
            odds *= if own.whole == other.whole {
                stays / chance
            } else {
                (1.0 - stays) / (1.0 - chance)
            };
        }
        odds
    }
}
