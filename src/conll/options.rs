//! What the user knows better than our guesses.

use super::dialect::Format;
use super::encoding::Charset;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum InputFormat {
    Table(Format),
    /// Running text, to be split into sentences and words.
    Text,
    /// One sentence a line, with spaces between the words.
    Tokenised,
    Glossed(Glossed),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Glossed {
    Flex,
    Toolbox,
    Elan,
    Leipzig,
}

/// What a tier of glossed text holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    Reference,
    Text,
    Words,
    Morphs,
    Glosses,
    Tags,
    Lemmas,
    Translit,
    Translation,
    Speaker,
}

const ROLES: [(Role, &str); 10] = [
    (Role::Reference, "references"),
    (Role::Text, "text"),
    (Role::Words, "words"),
    (Role::Morphs, "morphs"),
    (Role::Glosses, "glosses"),
    (Role::Tags, "tags"),
    (Role::Lemmas, "lemmas"),
    (Role::Translit, "translit"),
    (Role::Translation, "translation"),
    (Role::Speaker, "speaker"),
];

impl Role {
    pub fn name(self) -> &'static str {
        ROLES[self as usize].1
    }
}

/// The user's word on a tier of ELAN, a marker of Toolbox or a writing system of FLEx.
#[derive(Clone, Debug)]
pub struct Tier {
    pub role: Role,
    /// Empty where only the language of the translations is given.
    pub name: String,
    pub language: Option<String>,
}

impl Tier {
    /// Reads `glosses=ge`, `translation:es=ft` or `translation:es`.
    pub fn parse(text: &str) -> Result<Self, String> {
        let (head, name) = text.split_once('=').unwrap_or((text, ""));
        let (role, language) = head
            .split_once(':')
            .map_or((head, None), |(role, code)| (role, Some(code.to_owned())));
        let is_meant = |&&(_, own): &&(Role, &str)| {
            own == role || own.trim_end_matches('s') == role || (own, role) == ("glosses", "gloss")
        };
        match ROLES.iter().find(is_meant) {
            Some(&(role, _))
                if !name.is_empty() || (role == Role::Translation && language.is_some()) =>
            {
                Ok(Self {
                    role,
                    name: name.into(),
                    language,
                })
            }
            _ => Err(format!(
                "write ROLE=NAME, with one of {}",
                ROLES.map(|(_, name)| name).join(", ")
            )),
        }
    }

    /// The language that is given for the translations in a tier.
    pub fn language_of<'a>(tiers: &'a [Self], name: &str) -> Option<&'a str> {
        let is_about_it = |tier: &&Self| {
            ["", name, name.split('@').next().unwrap_or("")]
                .contains(&tier.name.trim_start_matches('\\'))
        };
        tiers
            .iter()
            .filter(is_about_it)
            .find_map(|tier| tier.language.as_deref())
    }
}

impl InputFormat {
    pub(super) fn table(self) -> Option<Format> {
        match self {
            Self::Table(format) => Some(format),
            Self::Text | Self::Tokenised | Self::Glossed(_) => None,
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    pub charset: Option<Charset>,
    pub format: Option<InputFormat>,
    pub columns: Option<String>,
    /// Whether sentences that are cut from running text are marked as provisional, to be cut again by a model.
    pub marks_cuts: bool,
    pub tiers: Vec<Tier>,
    /// Whether the clitics of glossed text become words of a multiword token.
    pub splits_clitics: bool,
}
