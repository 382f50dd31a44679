//! What a word's universal tag and features say about it.

use unicode_general_category::{GeneralCategory, get_general_category};

use crate::learn::hash;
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
    pub is_reflexive: bool,
    /// A demonstrative or a quantifier, which may be tagged as a pronoun and still stand before a noun.
    pub can_determine: bool,
    /// It agrees with a possessor.
    pub is_possessed: bool,
    pub is_imperative: bool,
    inflection: Inflection,
}

/// The hash of each value. A word that lacks a feature, or has several values for it, agrees with any.
#[derive(Clone, Copy, Default)]
struct Inflection {
    case: Option<u32>,
    number: Option<u32>,
    gender: Option<u32>,
    person: Option<u32>,
}

impl Inflection {
    fn set(&mut self, name: &str, value: &str) {
        let slot = match name {
            "Case" => &mut self.case,
            "Number" => &mut self.number,
            "Gender" => &mut self.gender,
            "Person" => &mut self.person,
            _ => return,
        };
        *slot = (!value.contains(',')).then(|| hash(value));
    }
}

fn clash(first: Option<u32>, second: Option<u32>) -> bool {
    first.is_some() && second.is_some() && first != second
}

impl Grammar {
    /// `in_quotes` tracks plain quotation marks, which look the same at both ends.
    pub fn of(word: &Word, in_quotes: &mut bool) -> Self {
        let mut grammar = Self {
            kind: Kind::of(&word.upos),
            ..Self::default()
        };
        for (name, value) in feats::items(&word.feats).filter_map(|item| item.split_once('=')) {
            grammar.is_imperative |= (name, value) == ("Mood", "Imp");
            grammar.can_determine |= name == "PronType" && ["Dem", "Ind", "Tot"].contains(&value);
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
                "Reflex" => grammar.is_reflexive = true,
                "Person[psor]" => grammar.is_possessed = true,
                "Polarity" => grammar.is_negation = value == "Neg",
                "Definite" => grammar.is_definite = value == "Def",
                _ => {}
            }
            grammar.inflection.set(name, value);
        }
        if grammar.kind == Kind::Punctuation {
            grammar.mark = mark_of(&word.form, in_quotes);
        }
        grammar
    }

    /// How many of case, number and gender both words have with the same value, or `None` if one differs.
    pub fn concord(&self, other: &Self) -> Option<usize> {
        let (own, other) = (&self.inflection, &other.inflection);
        let mut shared = 0;
        for (own, other) in [
            (own.case, other.case),
            (own.number, other.number),
            (own.gender, other.gender),
        ] {
            if clash(own, other) {
                return None;
            }
            shared += usize::from(own.is_some() && other.is_some());
        }
        Some(shared)
    }

    pub fn same_case(&self, other: &Self) -> bool {
        self.inflection.case == other.inflection.case
    }

    /// A finite verb that doesn't show its person can't do without a subject.
    pub fn needs_subject(&self) -> bool {
        self.verb_form == VerbForm::Finite
            && self.inflection.person.is_none()
            && !self.is_imperative
    }

    /// Many treebanks mark only the forms that are not finite.
    pub fn may_be_finite(&self) -> bool {
        matches!(self.verb_form, VerbForm::Finite | VerbForm::Unmarked)
    }

    /// Whether number or person rule this word out as the subject of `verb`. A noun is in the third person.
    pub fn clashes_with_verb(&self, verb: &Self) -> bool {
        let (own, verb) = (&self.inflection, &verb.inflection);
        clash(own.number, verb.number)
            || clash(own.person, verb.person)
            || (self.kind.is_noun() && clash(Some(hash("3")), verb.person))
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
