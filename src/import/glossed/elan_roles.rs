//! What each tier of an ELAN document holds. Names are free, so their places among the others count first.

use super::elan_tiers::ElanTier;
use super::toolbox_markers::respells;
use crate::conll::{Role, Tier};

const NOT_SPEECH: &str = "gest* gaze comment* note notes title event* noise* sign";
const AROUND_SENTENCES: &str = "paragraph* interlinear";
const REFERENCES: &str = "ref reference segnum id";
const TEXT: &str = "tx txt text transcri* orth* utt* trs";
const TRANSLATIONS: &str =
    "ft fte ftn gls free trans transl translat* tl übersetzung* tradu* перевод";
const MORPHS: &str = "mb morph* morf* mph";
const GLOSSES: &str = "ge gl gls glos* gn";
const TAGS: &str = "ps pos msa tag* cat* speech wortart";
const LEMMAS: &str = "cf lem*";
const TRANSLIT: &str = "translit* roman*";

type Found<'a> = Option<&'a ElanTier<'a>>;

/// The tiers that say something of each word, or of each morph.
#[derive(Default)]
pub struct Details<'a> {
    pub glosses: Found<'a>,
    pub tags: Found<'a>,
    pub lemmas: Found<'a>,
    pub translit: Found<'a>,
}

/// The tiers of one speaker.
pub struct Speech<'a> {
    pub sentences: &'a ElanTier<'a>,
    /// It may be `sentences` itself. If not, those hold references.
    pub text: Found<'a>,
    pub words: Found<'a>,
    pub morphs: Found<'a>,
    pub of_words: Details<'a>,
    pub of_morphs: Details<'a>,
    pub translations: Vec<&'a ElanTier<'a>>,
    /// Anything else that is said of a whole sentence.
    pub remarks: Vec<&'a ElanTier<'a>>,
}

impl<'a> Speech<'a> {
    /// Every tier that is read, with what it is taken for.
    pub fn roles(&self) -> Vec<(&'static str, &'a ElanTier<'a>)> {
        let references =
            Some(self.sentences).filter(|own| self.text.is_none_or(|text| text.name != own.name));
        let mut roles = vec![
            ("references", references),
            ("text", self.text),
            ("words", self.words),
            ("morphs", self.morphs),
        ];
        for Details {
            glosses,
            tags,
            lemmas,
            translit,
        } in [&self.of_words, &self.of_morphs]
        {
            roles.extend([
                ("glosses", *glosses),
                ("tags", *tags),
                ("lemmas", *lemmas),
                ("translit", *translit),
            ]);
        }
        roles.extend(
            self.translations
                .iter()
                .map(|&tier| ("translation", Some(tier))),
        );
        roles.extend(self.remarks.iter().map(|&tier| ("comment", Some(tier))));
        roles
            .into_iter()
            .filter_map(|(role, tier)| Some((role, tier?)))
            .collect()
    }
}

pub struct Guesser<'a> {
    pub tiers: &'a [ElanTier<'a>],
    pub given: &'a [Tier],
}

impl<'a> Guesser<'a> {
    fn children(&self, parent: &ElanTier) -> Vec<&'a ElanTier<'a>> {
        self.tiers
            .iter()
            .filter(|tier| {
                tier.parent == parent.name
                    && tier.name != parent.name
                    && tier.values().next().is_some()
            })
            .collect()
    }

    fn given_role(&self, tier: &ElanTier) -> Option<Role> {
        self.given
            .iter()
            .find(|given| tier.answers_to(&given.name))
            .map(|given| given.role)
    }

    fn is_given(&self, role: Role) -> bool {
        self.given
            .iter()
            .any(|given| given.role == role && !given.name.is_empty())
    }

    fn has_role(&self, tier: &ElanTier, role: Role, seems_so: bool) -> bool {
        self.given_role(tier)
            .map_or(seems_so && !self.is_given(role), |given| given == role)
    }

    /// Takes the first tier with the role out of `open`.
    fn take(
        &self,
        open: &mut Vec<&'a ElanTier<'a>>,
        role: Role,
        seems_so: impl Fn(&ElanTier) -> bool,
    ) -> Found<'a> {
        let index = open
            .iter()
            .position(|tier| self.has_role(tier, role, seems_so(tier)))?;
        Some(open.remove(index))
    }

    fn details(&self, mut open: Vec<&'a ElanTier<'a>>) -> Details<'a> {
        let tags = self.take(&mut open, Role::Tags, |tier| tier.is_called(TAGS));
        let lemmas = self.take(&mut open, Role::Lemmas, |tier| tier.is_called(LEMMAS));
        let translit = self.take(&mut open, Role::Translit, |tier| tier.is_called(TRANSLIT));
        let named = self.take(&mut open, Role::Glosses, |tier| tier.is_called(GLOSSES));
        let has_abbreviations = |tier: &ElanTier| {
            tier.values()
                .any(|value| value.len() > 1 && !value.contains(char::is_lowercase))
                && tier
                    .values()
                    .any(|value| value.contains(char::is_lowercase))
        };
        Details {
            glosses: named.or_else(|| self.take(&mut open, Role::Glosses, has_abbreviations)),
            tags,
            lemmas,
            translit,
        }
    }

    fn speech(&self, sentences: &'a ElanTier<'a>) -> Speech<'a> {
        let mut open = self.children(sentences);
        let holds_references =
            self.has_role(sentences, Role::Reference, sentences.is_called(REFERENCES));
        let text = match holds_references
            || (self.is_given(Role::Text) && self.given_role(sentences).is_none())
        {
            true => self.take(&mut open, Role::Text, |tier| {
                !tier.subdivides && tier.is_called(TEXT)
            }),
            false => Some(sentences),
        };
        open.extend(
            text.filter(|text| text.name != sentences.name)
                .map_or(Vec::new(), |text| self.children(text)),
        );
        let respells_parent = |tier: &ElanTier, parent: &ElanTier| {
            let sample = parent
                .all()
                .into_iter()
                .filter(|own| !tier.under(own.id).is_empty())
                .take(20);
            let (whole, parts): (String, String) = sample
                .map(|own| {
                    (
                        own.value,
                        String::from_iter(tier.under(own.id).iter().map(|part| part.value)),
                    )
                })
                .unzip();
            respells(&whole, &parts)
        };
        let are_words = |tier: &ElanTier| {
            let parent = text.filter(|text| text.name == tier.parent);
            tier.subdivides
                && !tier.has_vocabulary
                && parent.is_none_or(|parent| respells_parent(tier, parent))
        };
        let words = self.take(&mut open, Role::Words, are_words);
        let mut under_words = words.map_or(Vec::new(), |words| self.children(words));
        let named = self.take(&mut under_words, Role::Morphs, |tier| {
            tier.is_called(MORPHS) && !tier.is_called(GLOSSES)
        });
        let morphs = named.or_else(|| {
            self.take(&mut under_words, Role::Morphs, |tier| {
                tier.subdivides && words.is_some_and(|words| respells_parent(tier, words))
            })
        });
        open.retain(|tier| !tier.subdivides);
        let (translations, remarks) = open
            .into_iter()
            .partition(|tier| self.has_role(tier, Role::Translation, tier.is_called(TRANSLATIONS)));
        let of_morphs = morphs
            .map(|morphs| self.details(self.children(morphs)))
            .unwrap_or_default();
        Speech {
            sentences,
            text,
            words,
            morphs,
            of_words: self.details(under_words),
            of_morphs,
            translations,
            remarks,
        }
    }

    /// Whether a tier with no parent translates the sentences, to which only its times tie it.
    fn translates(&self, tier: &ElanTier, sentences: &ElanTier) -> bool {
        let all = sentences.all();
        let matched = all
            .iter()
            .filter(|sentence| tier.beside(sentence).is_some());
        tier.parent.is_empty()
            && tier.name != sentences.name
            && self.has_role(tier, Role::Translation, tier.is_called(TRANSLATIONS))
            && matched.count() >= tier.values().count().max(1)
    }

    pub fn speakers(&self) -> Vec<Speech<'a>> {
        let mut speakers = self.tiers_of_speech();
        for speech in &mut speakers {
            let beside = self
                .tiers
                .iter()
                .filter(|tier| self.translates(tier, speech.sentences));
            speech.translations.extend(beside);
        }
        let translations: Vec<&str> = speakers
            .iter()
            .flat_map(|speech| &speech.translations)
            .map(|tier| tier.name)
            .collect();
        speakers.retain(|speech| !translations.contains(&speech.sentences.name));
        speakers
    }

    fn tiers_of_speech(&self) -> Vec<Speech<'a>> {
        let is_around = |name: &str| {
            self.tiers
                .iter()
                .any(|tier| tier.name == name && tier.is_called(AROUND_SENTENCES))
        };
        let is_top = |tier: &&ElanTier| {
            (tier.parent.is_empty() || (tier.subdivides && is_around(tier.parent)))
                && !tier.is_called(AROUND_SENTENCES)
        };
        let tops = self
            .tiers
            .iter()
            .filter(is_top)
            .filter(|tier| !tier.all().is_empty());
        let mut all: Vec<Speech> = tops.map(|tier| self.speech(tier)).collect();
        all.retain(|speech| speech.text.or(speech.words).is_some());
        if self.is_given(Role::Text) {
            all.retain(|speech| {
                speech
                    .text
                    .is_some_and(|text| self.given_role(text) == Some(Role::Text))
            });
            return all;
        }
        all.retain(|Speech { sentences, .. }| {
            !sentences.has_vocabulary && !sentences.is_called(NOT_SPEECH)
        });
        // Where some speech is analysed, a tier of another type is something else.
        let analysed: Vec<&str> = all
            .iter()
            .filter(|speech| speech.words.is_some())
            .map(|speech| speech.sentences.kind)
            .collect();
        all.retain(|Speech { sentences, .. }| match analysed.is_empty() {
            true => !sentences.is_called(TRANSLATIONS),
            false => analysed.contains(&sentences.kind),
        });
        all
    }
}
