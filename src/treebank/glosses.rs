//! Glosses and translations, where treebanks of glossed text keep them.

use super::sentence::{Comment, Sentence};
use super::word::Word;

/// Between morphs, and before or after a clitic.
pub const BOUNDARIES: [char; 2] = ['-', '='];
/// The key of the comment that says why an imported sentence needs a look.
pub const IMPORT_FLAG: &str = "import_flag";

const ENGLISH_KEYS: [&str; 4] = ["text_en", "text[eng]", "text_eng", "english"];

/// The parts of a gloss, whatever joins them: `3`, `SG`, `go` and `PST` of `3SG-go.PST`.
pub fn pieces(gloss: &str) -> Vec<&str> {
    let mut pieces = Vec::new();
    for part in
        gloss.split(|letter: char| !letter.is_alphanumeric() && !['_', '\''].contains(&letter))
    {
        let letters = part.trim_matches(|edge: char| edge.is_ascii_digit());
        let start = part.find(letters).unwrap_or(0);
        pieces.extend([&part[..start], letters, &part[start + letters.len()..]]);
    }
    pieces.retain(|piece| !piece.is_empty());
    pieces
}

/// Whether it has a word in it, and not just abbreviations.
pub fn is_lexical(gloss: &str) -> bool {
    pieces(gloss).iter().any(|piece| {
        *piece == "I"
            || piece.contains(|letter: char| letter.is_alphabetic() && !letter.is_uppercase())
    })
}

/// The glosses of the morphs that have a meaning of their own, or else all.
pub fn lexical_part(gloss: &str) -> String {
    let lexical: Vec<&str> = gloss
        .split(BOUNDARIES)
        .filter(|morph| is_lexical(morph))
        .collect();
    if lexical.is_empty() {
        gloss.into()
    } else {
        lexical.join("_")
    }
}

impl Word {
    /// The attribute of MISC that has its fullest gloss, or would have.
    pub fn gloss_attribute(&self) -> &'static str {
        if self.attribute("MGloss").is_some() {
            "MGloss"
        } else {
            "Gloss"
        }
    }

    /// Empty if it has none.
    pub fn gloss(&self) -> &str {
        self.attribute(self.gloss_attribute()).unwrap_or("")
    }

    /// A word's gloss that only repeats part of its morphs' follows them.
    pub fn set_gloss(&mut self, gloss: &str) {
        let follows = self
            .attribute("MGloss")
            .is_some_and(|old| self.attribute("Gloss") == Some(&lexical_part(old)));
        self.set_attribute(
            self.gloss_attribute(),
            Some(gloss).filter(|gloss| !gloss.is_empty()),
        );
        if follows {
            self.set_attribute(
                "Gloss",
                Some(&*lexical_part(gloss)).filter(|gloss| !gloss.is_empty()),
            );
        }
    }

    pub fn translit(&self) -> &str {
        self.attribute("Translit").unwrap_or("")
    }
}

impl Sentence {
    pub fn is_glossed(&self) -> bool {
        self.words.iter().any(|word| !word.gloss().is_empty())
    }

    /// The English one, or else the first.
    pub fn translation(&self) -> Option<&str> {
        let is_translation = |key: &str| {
            let code = key
                .strip_prefix("text_")
                .or(key.strip_prefix("text["))
                .map(|code| code.trim_end_matches(']'));
            key.starts_with("translation")
                || code
                    .is_some_and(|code| matches!(code.split('-').next().unwrap_or("").len(), 2 | 3))
        };
        let pairs = || {
            self.comments
                .iter()
                .filter_map(Comment::pair)
                .filter(|(_, value)| !value.trim().is_empty())
        };
        let english = pairs().find(|(key, _)| ENGLISH_KEYS.contains(key));
        english
            .or_else(|| pairs().find(|(key, _)| is_translation(key)))
            .map(|(_, value)| value.trim())
    }

    pub fn import_flag(&self) -> Option<&str> {
        self.meta(IMPORT_FLAG)
    }
}
