//! What a gloss says of a word before any training: by its Leipzig abbreviations, and by its words if they are English.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::lexicon::FirstGuess;
use crate::treebank::glosses::{self, BOUNDARIES};
use crate::treebank::ud_features::{self, LEIPZIG};
use crate::treebank::{Text, Word};

/// Any other word is most likely a noun.
#[rustfmt::skip]
const ENGLISH: [(&str, &str); 10] = [
    ("PRON", "i you he she it we they me him her us them who what someone something nothing everything nobody everybody self myself himself mine whatever"),
    ("DET", "the a an this that these those which each every some any all other another such"),
    ("ADP", "in on at to from with without for of by into onto under over between behind inside outside towards toward through until near beside among about against along around like"),
    ("CCONJ", "and or but nor"),
    ("SCONJ", "if because when while although since whether unless"),
    ("NUM", "one two three four five six seven eight nine ten eleven twelve twenty thirty forty fifty hundred thousand"),
    ("INTJ", "yes no oh ah eh hey well ok okay alas hello please gosh hm"),
    ("ADV", "now then here there today yesterday tomorrow again already still always never often soon later very too also only just so thus how where why up down away back far together quickly slowly maybe perhaps really almost even before after afterwards once first early much more indeed"),
    ("ADJ", "big small little large good bad new old young long short tall high low hot cold warm wet dry black white red green blue yellow many few same different beautiful strong weak heavy full empty dead alive sick hungry happy angry afraid true right wrong rich poor sweet hard soft deep wide thick thin clean dirty whole last next nice great dark"),
    ("VERB", "be have do make go come say tell speak talk ask answer call see look watch hear listen know think want need like love give take bring carry put get find seek search eat drink cook bite swallow chew sleep wake sit stand lie stay remain live die kill hit beat cut break tie throw catch hold grab seize pull push open close shut run walk fly swim jump climb fall rise descend enter exit leave arrive return reach follow chase flee hide meet send show buy sell pay steal work play sing dance cry weep laugh shout fear wait begin start finish stop become grow build dig plant sow harvest hunt fish burn wash bathe pour fill cover wear dress marry bear help learn teach read write count forget remember understand believe try use turn move pass cross gather collect pick lift drop lose win fight shoot stab pierce touch feel smell blow boil roast grind weave sew spin ride lead let allow refuse agree accept exist happen appear resemble seem keep guard visit greet pray lay set spend share divide join remove prepare raise hang can must"),
];

/// What field linguists call the parts of speech, and what a gloss with no word in it says of one.
#[rustfmt::skip]
const CATEGORIES: [(&str, &str); 15] = [
    ("NOUN", "n noun nom"), ("PROPN", "nprop propn npr name"), ("VERB", "v vi vt vd verb vintr vtr"), ("ADJ", "adj adjective"),
    ("ADV", "adv adverb"), ("PRON", "pro pn pron pronoun pers"), ("DET", "det art dem def indf indef article demonstrative"),
    ("ADP", "adp prep postp post preposition postposition"), ("CCONJ", "conj coordconn cconj coord conjunction"),
    ("SCONJ", "subordconn sconj comp rel sub"), ("NUM", "num numeral cardnum"), ("AUX", "aux cop auxiliary copula"),
    ("INTJ", "interj intj interjection excl"), ("PART", "part prt ptcl ptc particle neg q foc top emph"), ("PUNCT", "punct"),
];

fn by_word(lists: &[(&'static str, &'static str)]) -> FxHashMap<&'static str, &'static str> {
    lists
        .iter()
        .flat_map(|&(tag, words)| words.split(' ').map(move |word| (word, tag)))
        .collect()
}

/// The pieces of a gloss. Some projects write abbreviations as in `MascGen`.
pub fn pieces(gloss: &str) -> Vec<&str> {
    let mut pieces = Vec::new();
    for mut piece in glosses::pieces(gloss) {
        while let Some(at) = piece
            .as_bytes()
            .windows(2)
            .position(|pair| pair[0].is_ascii_lowercase() && pair[1].is_ascii_uppercase())
        {
            pieces.push(&piece[..=at]);
            piece = &piece[at + 1..];
        }
        pieces.push(piece);
    }
    pieces
}

/// The features that an abbreviation may stand for, the likeliest first.
fn meanings(piece: &str) -> &'static [String] {
    static MEANINGS: LazyLock<FxHashMap<String, Vec<String>>> = LazyLock::new(|| {
        let usual = [
            ("imp", "Mood=Imp"),
            ("neg", "Polarity=Neg"),
            ("part", "Case=Par"),
            ("int", "PronType=Int"),
        ];
        let abbreviated = usual
            .into_iter()
            .chain(LEIPZIG)
            .map(|(short, item)| (short.to_owned(), item.to_owned()));
        let named =
            ud_features::items().map(|item| (ud_features::short(&item).to_lowercase(), item));
        let mut meanings: FxHashMap<String, Vec<String>> = FxHashMap::default();
        abbreviated
            .chain(named)
            .for_each(|(short, item)| meanings.entry(short).or_default().push(item));
        meanings
    });
    let is_abbreviation = !piece.starts_with(char::is_lowercase);
    MEANINGS
        .get(&piece.to_lowercase())
        .filter(|_| is_abbreviation)
        .map_or(&[], Vec::as_slice)
}

/// Each piece of a word's gloss, with the feature that it stands for in a word with this tag.
pub fn pieces_with_features<'a>(word: &'a Word, tag: &str) -> Vec<(&'a str, Option<Text>)> {
    let mut all = Vec::new();
    for morph in word.gloss().split(BOUNDARIES) {
        let own = pieces(morph);
        let is_possessor = tag == "NOUN" && own.contains(&"POSS");
        let feature = |piece: &str| match meanings(piece).first()?.split_once('=')? {
            (name @ ("Person" | "Number" | "Gender"), value) if is_possessor => {
                Some(format!("{name}[psor]={value}").into())
            }
            _ => meanings(piece)
                .iter()
                .find(|item| ud_features::suits(item, tag))
                .map(Text::from),
        };
        all.extend(own.iter().map(|&piece| (piece, feature(piece))));
    }
    all
}

/// The probabilities are rough estimates, not measured shares.
pub fn hinted_tag(word: &Word) -> Option<FirstGuess> {
    static WORDS: LazyLock<[FxHashMap<&str, &str>; 2]> =
        LazyLock::new(|| [by_word(&ENGLISH), by_word(&CATEGORIES)]);
    let ([english, categories], gloss) = (&*WORDS, word.gloss());
    let guess = |tag, probability| Some(FirstGuess { tag, probability });
    let pieces = pieces(gloss);
    if pieces.is_empty() {
        return None;
    }
    if let Some(tag) = categories.get(&*word.xpos.to_lowercase()) {
        return guess(tag, 0.75);
    }
    let has = |names: &[&str]| {
        let mut features = pieces.iter().filter_map(|piece| meanings(piece).first());
        features.any(|item| names.iter().any(|name| item.starts_with(name)))
    };
    let is_verbal = has(&["Tense", "Aspect", "Mood", "VerbForm", "Voice"]);
    let Some(stem) = pieces
        .iter()
        .find(|piece| glosses::is_lexical(piece) && meanings(piece).is_empty())
    else {
        return match pieces.iter().find_map(|piece| {
            categories
                .get(&*piece.to_lowercase())
                .filter(|_| piece.len() > 1 || *piece == "Q")
        }) {
            Some(tag) if *tag != "NOUN" => guess(tag, 0.5),
            _ if is_verbal => guess("AUX", 0.5),
            _ if has(&["Person", "Poss", "Reflex"]) => guess("PRON", 0.7),
            _ if has(&["Deixis"]) => guess("DET", 0.5),
            _ if has(&["Case"]) => guess("ADP", 0.6),
            _ => guess("PART", 0.3),
        };
    };
    let lower = stem.to_lowercase();
    match english.get(lower.split('_').next().unwrap_or("")) {
        _ if is_verbal || lower.starts_with("to_") => guess("VERB", 0.75),
        Some(tag) => guess(tag, 0.65),
        None if stem.starts_with(char::is_uppercase) => guess("PROPN", 0.5),
        None if lower.ends_with("ly") => guess("ADV", 0.5),
        None if lower.is_ascii() => guess("NOUN", 0.45),
        None => guess("NOUN", 0.1),
    }
}
