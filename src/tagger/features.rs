//! What the tagger sees of a word: its spelling, what the lexicon knows of it, and its neighbours.

use unicode_general_category::get_general_category;

use self::Fact::*;
use super::gloss_hints::{hinted_tag, pieces};
use super::lexicon::{Lexicon, first_guess};
use super::vocabulary::Vocabulary;
use crate::learn::{
    Conjunction, Features, TemplateSet, conjoin, conjunction, hash, named_templates, prefix, suffix,
};
use crate::treebank::glosses::{BOUNDARIES, lexical_part};
use crate::treebank::{Sentence, Word, feats};

/// Something known of the word at this offset from the one being tagged.
#[derive(Clone, Copy)]
enum Fact {
    Tag(isize),
    Form(isize),
    Ending(isize),
    Shape(isize),
    UsualTag(isize),
    /// The usual tag of a known word, and the ending of any other.
    LikelyKind(isize),
    /// The form of an adposition shortly before, which often decides the case.
    Adposition,
}

/// For the tag itself. Only the words before have tags yet.
const FOR_TAGS: &[Conjunction<Fact>] = &[
    conjunction(20, &[Tag(-1)]),
    conjunction(21, &[Tag(-1), Tag(-2)]),
    conjunction(22, &[Tag(-1), LikelyKind(0)]),
    conjunction(23, &[Tag(-1), UsualTag(1)]),
    conjunction(24, &[Form(-1)]),
    conjunction(25, &[Form(1)]),
    conjunction(26, &[Ending(-1)]),
    conjunction(27, &[Ending(1)]),
    conjunction(28, &[LikelyKind(1)]),
    conjunction(29, &[UsualTag(1), UsualTag(2)]),
    conjunction(30, &[LikelyKind(0), UsualTag(1)]),
    conjunction(31, &[Shape(0), Shape(1)]),
    conjunction(32, &[Shape(0), Shape(-1)]),
];

/// For XPOS and FEATS, which are chosen once all the tags are known.
const FOR_DETAILS: &[Conjunction<Fact>] = &[
    conjunction(40, &[Tag(0), Ending(0)]),
    conjunction(41, &[Tag(0), Tag(-1)]),
    conjunction(42, &[Tag(0), Tag(1)]),
    conjunction(43, &[Adposition]),
    conjunction(44, &[Form(-1)]),
    conjunction(45, &[Tag(1), Ending(1)]),
];

named_templates! { NAMED:
    BIAS = 1,
    FORM = 2,
    SHAPE = 3,
    LENGTH = 4,
    FIRST_GUESS = 5,
    SUFFIXES = 6,
    PREFIXES = 7,
    SHAPE_AND_ENDING = 8,
    /// Letters just before the ending carry the inflection when a clitic or a further suffix follows.
    INNER_SUFFIXES = 9,
    KNOWN_TAGS = 10,
    USUAL_TAG = 11,
    /// Each feature of the word before, with which this one may agree.
    FEATS_BEFORE = 50,
    /// Its ending, with that of another word of the text which has the same stem.
    OTHER_ENDINGS = 51,
    TAG_OF_RELATIVE = 52,
    GLOSS = 60,
    /// The gloss without its abbreviations.
    MEANING = 61,
    GLOSS_PIECES = 62,
    /// The abbreviations, with a mark in place of each word.
    GLOSS_PATTERN = 63,
    HINTED_TAG = 64,
    NEIGHBOURS_HINTS = 65,
    MORPHS = 66,
    /// XPOS, in glossed text.
    SOURCE_TAG = 67,
}

pub fn all_templates() -> TemplateSet {
    let conjunctions = FOR_TAGS
        .iter()
        .chain(FOR_DETAILS)
        .map(|template| template.number);
    conjunctions.chain(NAMED.iter().copied()).collect()
}

/// A model of format 1 does not.
pub fn reads_glosses(templates: &TemplateSet) -> bool {
    templates.has(HINTED_TAG)
}

/// Any fact about a place beyond the ends of the sentence.
const OUTSIDE: u32 = 1;
/// The form and the usual tag of a word that the lexicon lacks.
const UNKNOWN: u32 = 0;
/// Room for an article and an adjective between an adposition and its noun.
const ADPOSITION_REACH: usize = 3;

const LEAST_STEM: usize = 4;
const LONGEST_INFLECTION: usize = 3;
const MOST_RELATIVES: usize = 6;

/// What is known of a word before it is tagged.
struct Spelling {
    features: Vec<u32>,
    of_gloss: Vec<u32>,
    of_source_tag: Vec<u32>,
    form: u32,
    ending: u32,
    shape: u32,
    usual_tag: u32,
}

/// The kinds of character that a form starts with, such as a capital and then small letters.
fn shape_of(form: &str, is_initial_capital: bool) -> u32 {
    let kind = |character| hash(get_general_category(character).abbreviation());
    let mut kinds: Vec<u32> = form.chars().map(kind).collect();
    kinds.dedup();
    kinds.truncate(4);
    conjoin(u32::from(is_initial_capital), &kinds)
}

/// The other words with the same stem show what kind of word it is, even if none of them has been annotated.
fn add_paradigm(features: &mut Features, lower: &str, lexicon: &Lexicon, vocabulary: &Vocabulary) {
    let letters = lower.chars().count();
    let stem = prefix(
        lower,
        letters.saturating_sub(LONGEST_INFLECTION).max(LEAST_STEM),
    );
    for other in vocabulary
        .starting_with(stem)
        .filter(|other| *other != lower)
        .take(MOST_RELATIVES)
    {
        let shared = crate::learn::shared_start(lower, other);
        if letters < LEAST_STEM || other[shared..].chars().count() > LONGEST_INFLECTION {
            continue;
        }
        let (own_ending, other_ending) = (hash(&lower[shared..]), hash(&other[shared..]));
        features.add(OTHER_ENDINGS, &[own_ending, other_ending]);
        if let Some(usual) = lexicon.tags_of(hash(other), None).into_iter().max() {
            features.add(TAG_OF_RELATIVE, &[usual.tag]);
        }
    }
}

/// With little data most words are new, so training must not lean on having seen them.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    /// The word's own use is left out of the lexicon, so one seen once looks as new as it will in use.
    Learning,
    Tagging,
}

/// What is seen of a glossed sentence. The tagger learns from each view, so that it can do with any.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum View {
    Forms,
    Glosses,
    SourceTags,
}

fn gloss_features(templates: &TemplateSet, word: &Word, hints: [u32; 3]) -> Vec<u32> {
    let (mut features, gloss) = (Features::new(templates), word.gloss());
    let [before, own, after] = hints;
    features.add(NEIGHBOURS_HINTS, &[0, before]);
    features.add(NEIGHBOURS_HINTS, &[1, after]);
    if gloss.is_empty() {
        return features.hashes;
    }
    features.add(GLOSS, &[hash(gloss)]);
    features.add(
        MEANING,
        &[hash(&lexical_part(
            word.attribute("Gloss").unwrap_or(gloss),
        ))],
    );
    let pieces = pieces(gloss);
    let pattern: Vec<u32> = pieces
        .iter()
        .map(|piece| {
            if piece.starts_with(char::is_lowercase) {
                UNKNOWN
            } else {
                hash(piece)
            }
        })
        .collect();
    pieces
        .iter()
        .for_each(|piece| features.add(GLOSS_PIECES, &[hash(piece)]));
    features.add(GLOSS_PATTERN, &pattern);
    features.add(HINTED_TAG, &[own]);
    features.add(HINTED_TAG, &[own, pattern.len().min(3) as u32]);
    for morph in word
        .attribute("MSeg")
        .into_iter()
        .flat_map(|morphs| morphs.split(BOUNDARIES))
    {
        features.add(MORPHS, &[hash(morph)]);
    }
    features.hashes
}

/// A sentence as the tagger sees it.
pub struct Spellings {
    templates: TemplateSet,
    words: Vec<Spelling>,
    pub view: View,
}

impl Spellings {
    pub fn new(
        sentence: &Sentence,
        lexicon: &Lexicon,
        vocabulary: &Vocabulary,
        templates: TemplateSet,
        purpose: Purpose,
    ) -> Self {
        let mut spellings = Self {
            templates,
            words: Vec::with_capacity(sentence.len()),
            view: View::Forms,
        };
        for word in &sentence.words {
            spellings.push(word, lexicon, vocabulary, purpose);
        }
        if sentence.is_glossed() {
            spellings.add_glosses(sentence);
        }
        spellings
    }

    fn add_glosses(&mut self, sentence: &Sentence) {
        let hint = |word: &Word| hinted_tag(word).map_or(UNKNOWN, |hint| hash(hint.tag));
        let hints: Vec<u32> = [OUTSIDE]
            .into_iter()
            .chain(sentence.words.iter().map(hint))
            .chain([OUTSIDE])
            .collect();
        self.view = View::Glosses;
        for (index, (spelling, word)) in self.words.iter_mut().zip(&sentence.words).enumerate() {
            spelling.of_gloss = gloss_features(
                &self.templates,
                word,
                [0, 1, 2].map(|offset| hints[index + offset]),
            );
            if !word.xpos.is_empty() {
                let mut features = Features::new(&self.templates);
                // It says more than any other one feature, and so counts thrice.
                (0..3).for_each(|copy| features.add(SOURCE_TAG, &[copy, hash(&word.xpos)]));
                (spelling.of_source_tag, self.view) = (features.hashes, View::SourceTags);
            }
        }
    }

    fn push(&mut self, word: &Word, lexicon: &Lexicon, vocabulary: &Vocabulary, purpose: Purpose) {
        let is_initial = self.words.is_empty();
        let lower = word.form.to_lowercase();
        let length = lower.chars().count();
        let left_out = (purpose == Purpose::Learning).then(|| hash(&word.upos));
        let known_tags = lexicon.tags_of(hash(&lower), left_out);
        let usual_tag = known_tags.iter().max().map_or(UNKNOWN, |usual| usual.tag);
        let form = if known_tags.is_empty() {
            UNKNOWN
        } else {
            hash(&lower)
        };
        let shape = shape_of(&word.form, is_initial && word.form != lower);
        let ending = hash(suffix(&lower, 2));

        let mut features = Features::new(&self.templates);
        features.add(BIAS, &[]);
        features.add(FORM, &[form]);
        features.add(SHAPE, &[shape]);
        features.add(LENGTH, &[length.min(8) as u32]);
        features.add(
            FIRST_GUESS,
            &[hash(first_guess(&word.form, is_initial).tag)],
        );
        for letters in 1..=length.min(5) {
            features.add(SUFFIXES, &[hash(suffix(&lower, letters))]);
        }
        for letters in 1..=length.min(4) {
            features.add(PREFIXES, &[hash(prefix(&lower, letters))]);
        }
        features.add(SHAPE_AND_ENDING, &[shape, ending]);
        for skipped in 1..length.min(4) {
            features.add(
                INNER_SUFFIXES,
                &[hash(prefix(suffix(&lower, skipped + 2), 2))],
            );
        }
        for known in known_tags {
            let is_frequent = known.count > 2;
            features.add(KNOWN_TAGS, &[known.tag, u32::from(is_frequent)]);
        }
        features.add(USUAL_TAG, &[usual_tag]);
        if self.templates.has(OTHER_ENDINGS) {
            add_paradigm(&mut features, &lower, lexicon, vocabulary);
        }
        self.words.push(Spelling {
            features: features.hashes,
            of_gloss: Vec::new(),
            of_source_tag: Vec::new(),
            form,
            ending,
            shape,
            usual_tag,
        });
    }

    fn in_context(
        &self,
        index: usize,
        templates: &[Conjunction<Fact>],
        tags: &[u32],
        own_tag: u32,
        adposition: u32,
    ) -> Features<'_> {
        let at = |offset: isize| self.words.get(index.wrapping_add_signed(offset));
        let value_of = |fact: Fact| match fact {
            Tag(0) => Some(own_tag),
            Tag(offset) => tags.get(index.wrapping_add_signed(offset)).copied(),
            Form(offset) => Some(at(offset)?.form),
            Ending(offset) => Some(at(offset)?.ending),
            Shape(offset) => Some(at(offset)?.shape),
            LikelyKind(offset) if at(offset)?.form == UNKNOWN => Some(at(offset)?.ending),
            LikelyKind(offset) | UsualTag(offset) => Some(at(offset)?.usual_tag),
            Adposition => Some(adposition),
        };
        let mut features = Features::new(&self.templates);
        let own = &self.words[index];
        for (view, hashes) in [
            (View::Forms, &own.features),
            (View::Glosses, &own.of_gloss),
            (View::SourceTags, &own.of_source_tag),
        ] {
            if view <= self.view {
                features.hashes.extend(hashes);
            }
        }
        features.add_conjunctions(templates, |fact| value_of(fact).unwrap_or(OUTSIDE));
        features
    }

    /// `tags` holds the hashes of the tags, at least of those before the word.
    pub fn tag_features(&self, tags: &[u32], index: usize) -> Vec<u32> {
        self.in_context(index, FOR_TAGS, tags, OUTSIDE, OUTSIDE)
            .hashes
    }

    /// `tags` holds the hashes of the tags of `words`, and the word is tried with `own_tag`.
    pub fn detail_features(
        &self,
        words: &[Word],
        tags: &[u32],
        index: usize,
        own_tag: u32,
    ) -> Vec<u32> {
        let mut shortly_before = index.saturating_sub(ADPOSITION_REACH)..index;
        let adposition = shortly_before.rfind(|&before| words[before].upos == "ADP");
        let adposition = adposition.map_or(OUTSIDE, |at| self.words[at].form);
        let mut features = self.in_context(index, FOR_DETAILS, tags, own_tag, adposition);
        if let Some(before) = index.checked_sub(1) {
            for item in feats::descriptive(&words[before].feats) {
                features.add(FEATS_BEFORE, &[tags[before], hash(item)]);
            }
        }
        features.hashes
    }
}
