//! The lemmas that a form may have: by the scripts of words that end alike, from known lemmas that look
//! alike, and from the text's own words.

use std::cell::OnceCell;
use std::ops::Bound;

use super::analysis::Bundle;
use super::precedents::{Lexeme, Look, Precedents, endings};
use super::script::Script;
use super::vocabulary::Vocabulary;
use crate::learn::{prefix, shared_start};
use crate::treebank::Text;

/// What is left of a script's probability by its parts, for its never having been seen whole.
const UNSEEN_SCRIPT: f32 = 0.3;
/// A form may lose up to this many letters by a script that has never been seen.
const MOST_TAKEN_OFF: usize = 12;
/// A lemma with a smaller share of the weight is not searched for seams.
const LEAST_FOR_SEAMS: f32 = 0.1;
/// How much likelier a lemma is if it is known with this tag, or is a word of the text. A long one is seldom known by chance.
const KNOWN_LEMMA: f32 = 100.0;
const IN_TEXT: f32 = 3.0;
const FOR_EACH_LETTER_OF_KNOWN: f32 = 1.3;
/// The weight of all the lemmas that nothing suggests.
const UNFOUND: f32 = 0.03;
/// What one earlier use of the form counts for, against 1 for all that analogy suggests.
const WITH_SAME_BUNDLE: f32 = 20.0;
const WITH_SAME_TAG: f32 = 3.0;
const WITH_OTHER_TAG: f32 = 0.1;

/// So many known lemmas on either side of a form in the alphabet may be its own.
const NEIGHBOURS: usize = 3;
/// So many words of the text are tried.
const MOST_TEXT_WORDS: usize = 12;

/// A lemma in lower case that the form could have, whatever its tag.
struct Guess<'a> {
    lemma: Text,
    script: Script,
    /// As a compound. They are only looked for if it turns out likely.
    seams: OnceCell<Vec<(Text, f32)>>,
    lexemes: &'a [Lexeme],
    is_in_text: bool,
}

/// The lemmas of a form, given its tag and features.
#[derive(Clone, Default)]
pub struct Lemmas {
    /// Likeliest first, with their probabilities.
    pub ranked: Vec<(Text, f32)>,
    /// How well the best of them fit. That is evidence for the tag and the features.
    pub fit: f32,
}

pub struct LemmaFinder<'a> {
    precedents: &'a Precedents,
    vocabulary: &'a Vocabulary,
    form: &'a str,
    lower: Text,
    look: Look,
    endings: Vec<u32>,
    guesses: Vec<Guess<'a>>,
}

/// The form's capitals, on as much of the lemma as the two share.
fn cased_like(form: &str, lemma: &str) -> Text {
    let mut cased = Text::default();
    let mut rest = lemma;
    for letter in form.chars() {
        let Some(after) = rest.strip_prefix(&letter.to_lowercase().to_string()) else {
            break;
        };
        cased.push(letter);
        rest = after;
    }
    if cased.is_empty() {
        cased = prefix(rest, 1).to_uppercase().into();
        rest = &rest[prefix(rest, 1).len()..];
    }
    cased + rest
}

impl<'a> LemmaFinder<'a> {
    pub fn new(
        precedents: &'a Precedents,
        vocabulary: &'a Vocabulary,
        form: &'a str,
        look: Look,
    ) -> Self {
        let lower: Text = form.to_lowercase().into();
        let by_script = precedents
            .scripts_for(&lower)
            .filter_map(|script| script.apply(&lower));
        let mut lemmas: Vec<Text> = by_script.chain([lower.clone()]).collect();

        let stem = prefix(&lower, lower.chars().count().div_ceil(2).max(2));
        let before = precedents
            .lexemes
            .range::<str, _>((Bound::Unbounded, Bound::Excluded(&*lower)))
            .rev();
        let after = precedents
            .lexemes
            .range::<str, _>((Bound::Excluded(&*lower), Bound::Unbounded));
        let alike = before
            .take(NEIGHBOURS)
            .chain(after.take(NEIGHBOURS))
            .map(|(lemma, _)| lemma);
        lemmas.extend(
            alike
                .filter(|lemma| shared_start(lemma, &lower) >= stem.len())
                .cloned(),
        );
        lemmas.extend(
            vocabulary
                .starting_with(stem)
                .take(MOST_TEXT_WORDS)
                .cloned(),
        );
        lemmas.extend(
            lower
                .char_indices()
                .skip(2)
                .map(|(at, _)| lower[..at].into())
                .collect::<Vec<_>>()
                .into_iter()
                .rev()
                .take(MOST_TAKEN_OFF),
        );
        lemmas.sort_unstable();
        lemmas.dedup();

        let guess = |lemma: Text| Guess {
            script: Script::between(&lower, &lemma),
            seams: OnceCell::new(),
            lexemes: precedents.lexemes.get(&lemma).map_or(&[], Vec::as_slice),
            is_in_text: lemma != lower && vocabulary.has(&lemma),
            lemma,
        };
        let guesses = lemmas.into_iter().map(guess).collect();
        Self {
            precedents,
            vocabulary,
            form,
            endings: endings(&lower),
            lower,
            look,
            guesses,
        }
    }

    /// Each with a weight.
    fn by_analogy(&self, bundle: &Bundle) -> Vec<(Text, f32)> {
        let scripts = self.precedents.scripts_by_ending(&self.endings, bundle);
        let has_capital = self.form != self.lower;
        let keeps_capital = if has_capital {
            self.precedents.keeps_capital(bundle, self.look)
        } else {
            0.0
        };
        let by_parts = self.precedents.scripts_by_parts(bundle);
        let weights: Vec<f32> = self
            .guesses
            .iter()
            .map(|guess| {
                scripts.probability(guess.script.hash, UNSEEN_SCRIPT * by_parts(&guess.script))
            })
            .collect();
        let least_for_seams = LEAST_FOR_SEAMS * weights.iter().sum::<f32>();
        let is_word =
            |part: &str| self.vocabulary.has(part) || self.precedents.lexemes.contains_key(part);
        let mut weighted = Vec::new();
        for (guess, mut weight) in self.guesses.iter().zip(weights) {
            let seams = match weight >= least_for_seams {
                true => &guess
                    .seams
                    .get_or_init(|| self.precedents.compounds.seams(&guess.lemma, is_word))[..],
                false => &[],
            };
            if let Some(lexeme) = guess
                .lexemes
                .iter()
                .find(|lexeme| lexeme.bundle.tag_hash == bundle.tag_hash)
            {
                let fit = self.precedents.lexical_fit(bundle, lexeme);
                let is_name_for_small =
                    lexeme.lemma.starts_with(char::is_uppercase) && !has_capital;
                let length =
                    FOR_EACH_LETTER_OF_KNOWN.powi(guess.lemma.chars().count().min(8) as i32 - 4);
                weighted.push((
                    lexeme.lemma.clone(),
                    weight * KNOWN_LEMMA * fit * length * if is_name_for_small { 0.1 } else { 1.0 },
                ));
            }
            weight *= match guess.is_in_text {
                true => IN_TEXT,
                false => 1.0,
            };
            let whole = (guess.lemma.clone(), 1.0);
            let all_odds: f32 = 1.0 + seams.iter().map(|(_, odds)| odds).sum::<f32>();
            for (lemma, odds) in seams.iter().chain([&whole]) {
                let weight = weight * odds / all_odds;
                if has_capital {
                    weighted.push((cased_like(self.form, lemma), weight * keeps_capital));
                }
                weighted.push((lemma.clone(), weight * (1.0 - keeps_capital)));
            }
        }
        weighted
    }

    pub fn rank(&self, bundle: &Bundle) -> Lemmas {
        let mut ranked = self.by_analogy(bundle);
        let fit: f32 = ranked.iter().map(|(_, weight)| weight).sum();
        // Some of the probability is for lemmas that nothing suggests.
        let total = fit + UNFOUND;
        ranked.iter_mut().for_each(|(_, weight)| *weight /= total);

        let known = self
            .precedents
            .of(&self.lower)
            .iter()
            .filter(|known| !known.lemma.is_empty());
        for known in known {
            let trust = match (known.tag == bundle.tag, known.feats == bundle.feats) {
                (true, true) => WITH_SAME_BUNDLE,
                (true, false) => WITH_SAME_TAG,
                (false, _) => WITH_OTHER_TAG,
            };
            ranked.push((known.lemma.clone(), trust * known.count as f32));
        }
        let total = ranked.iter().map(|(_, weight)| weight).sum::<f32>() + 1.0 - fit / total;
        ranked.sort_unstable_by(|(first, _), (second, _)| first.cmp(second));
        ranked.dedup_by(|(lemma, weight), (kept, sum)| {
            *sum += if lemma == kept { *weight } else { 0.0 };
            lemma == kept
        });
        ranked.iter_mut().for_each(|(_, weight)| *weight /= total);
        ranked.sort_by(|(_, first), (_, second)| second.total_cmp(first));
        Lemmas { ranked, fit }
    }
}
