//! What a word's universal tag and features say about it.

use unicode_general_category::{GeneralCategory, get_general_category};

use crate::parser::features::hash;
use crate::treebank::{Word, feats};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Kind {
    Noun,
    Name,
    Pronoun,
    Number,
    Symbol,
    Adjective,
    Determiner,
    Adverb,
    Verb,
    Auxiliary,
    Adposition,
    Coordinator,
    Subordinator,
    Particle,
    Punctuation,
    Interjection,
    Other,
    /// The root, or a tag that is not UD's.
    #[default]
    Unknown,
}

impl Kind {
    pub fn of(tag: &str) -> Self {
        match tag {
            "NOUN" => Self::Noun,
            "PROPN" => Self::Name,
            "PRON" => Self::Pronoun,
            "NUM" => Self::Number,
            "SYM" => Self::Symbol,
            "ADJ" => Self::Adjective,
            "DET" => Self::Determiner,
            "ADV" => Self::Adverb,
            "VERB" => Self::Verb,
            "AUX" => Self::Auxiliary,
            "ADP" => Self::Adposition,
            "CCONJ" => Self::Coordinator,
            "SCONJ" => Self::Subordinator,
            "PART" => Self::Particle,
            "PUNCT" => Self::Punctuation,
            "INTJ" => Self::Interjection,
            "X" => Self::Other,
            _ => Self::Unknown,
        }
    }

    pub fn is_noun(self) -> bool {
        matches!(self, Self::Noun | Self::Name)
    }

    pub fn is_nominal(self) -> bool {
        matches!(self, Self::Noun | Self::Name | Self::Pronoun)
    }

    pub fn is_function_word(self) -> bool {
        matches!(
            self,
            Self::Auxiliary
                | Self::Adposition
                | Self::Coordinator
                | Self::Subordinator
                | Self::Particle
        )
    }
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Case {
    #[default]
    Unmarked,
    Subject,
    Object,
    Genitive,
    Oblique,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum VerbForm {
    #[default]
    Unmarked,
    Finite,
    Infinitive,
    Participle,
    Converb,
    Noun,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Mark {
    #[default]
    None,
    /// A comma, colon or dash.
    Pause,
    Stop,
    Opening,
    Closing,
    Hyphen,
}

#[derive(Clone, Copy, Default)]
pub struct Grammar {
    pub kind: Kind,
    pub case: Case,
    pub verb_form: VerbForm,
    pub mark: Mark,
    pub is_relative: bool,
    pub is_possessive: bool,
    pub is_negation: bool,
    pub is_definite: bool,
    /// Hashes of case, number, gender and person, or 0 where unmarked.
    inflection: [u32; 4],
}

impl Grammar {
    /// `in_quotes` tracks plain quotation marks, which look the same at both ends.
    pub fn of(word: &Word, in_quotes: &mut bool) -> Self {
        let mut grammar = Self {
            kind: Kind::of(&word.upos),
            ..Self::default()
        };
        for (name, value) in feats::items(&word.feats).filter_map(|item| item.split_once('=')) {
            match name {
                "Case" => {
                    grammar.case = match value {
                        "Nom" | "Erg" => Case::Subject,
                        "Acc" | "Abs" | "Par" => Case::Object,
                        "Gen" => Case::Genitive,
                        _ if value.contains(',') => Case::Unmarked,
                        _ => Case::Oblique,
                    };
                }
                "VerbForm" => {
                    grammar.verb_form = match value {
                        "Fin" => VerbForm::Finite,
                        "Inf" | "Sup" => VerbForm::Infinitive,
                        "Conv" => VerbForm::Converb,
                        "Vnoun" => VerbForm::Noun,
                        _ => VerbForm::Participle,
                    };
                }
                "Mood" if grammar.verb_form == VerbForm::Unmarked => {
                    grammar.verb_form = VerbForm::Finite
                }
                "PronType" => grammar.is_relative = value.contains("Rel"),
                "Poss" => grammar.is_possessive = true,
                "Polarity" => grammar.is_negation = value == "Neg",
                "Definite" => grammar.is_definite = value == "Def",
                _ => {}
            }
            if let Some(slot) = ["Case", "Number", "Gender", "Person"]
                .iter()
                .position(|&known| known == name)
            {
                grammar.inflection[slot] = if value.contains(',') { 0 } else { hash(value) };
            }
        }
        if grammar.kind == Kind::Punctuation {
            grammar.mark = mark_of(&word.form, in_quotes);
        }
        grammar
    }

    /// How many of case, number and gender both words have with the same value, or `None` if one differs.
    pub fn concord(&self, other: &Self) -> Option<usize> {
        let shared = self.inflection[..3]
            .iter()
            .zip(&other.inflection)
            .filter(|pair| *pair.0 != 0 && *pair.1 != 0);
        shared.map(|pair| (pair.0 == pair.1).then_some(1)).sum()
    }

    pub fn same_case(&self, other: &Self) -> bool {
        self.inflection[0] == other.inflection[0]
    }

    /// Whether number or person rule this word out as the subject of `verb`.
    pub fn clashes_with_verb(&self, verb: &Self) -> bool {
        let differs = |slot: usize| {
            ![0, verb.inflection[slot]].contains(&self.inflection[slot])
                && verb.inflection[slot] != 0
        };
        differs(1)
            || differs(3)
            || (self.kind.is_noun() && ![0, hash("3")].contains(&verb.inflection[3]))
    }
}

fn mark_of(form: &str, in_quotes: &mut bool) -> Mark {
    let first = form.chars().next().unwrap_or(' ');
    match (first, get_general_category(first)) {
        (_, GeneralCategory::OpenPunctuation) if first != '„' => Mark::Opening,
        (_, GeneralCategory::ClosePunctuation) => Mark::Closing,
        ('"' | '\'' | '`' | '„', _)
        | (_, GeneralCategory::InitialPunctuation | GeneralCategory::FinalPunctuation) => {
            *in_quotes = !*in_quotes;
            if *in_quotes {
                Mark::Opening
            } else {
                Mark::Closing
            }
        }
        ('-' | '/' | '·', _) if form.chars().count() == 1 => Mark::Hyphen,
        ('.' | '!' | '?' | '…' | '。' | '！' | '？' | '।' | '؟', _) => Mark::Stop,
        _ => Mark::Pause,
    }
}
