//! How often each form has had each tag, and what can be said of a form that has had none.

use std::collections::BTreeMap;

use unicode_general_category::get_general_category;

use crate::learn::hash;
use crate::treebank::Word;

/// Ordered by count, so that the largest is the usual tag.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct TagCount {
    pub count: u32,
    /// A hash.
    pub tag: u32,
}

#[derive(Clone, Default)]
pub struct Lexicon {
    /// By the hash of a form in lower case.
    pub forms: BTreeMap<u32, Vec<TagCount>>,
}

impl Lexicon {
    pub fn count(&mut self, word: &Word) {
        let tag = hash(&word.upos);
        let seen = self
            .forms
            .entry(hash(&word.form.to_lowercase()))
            .or_default();
        match seen.iter_mut().find(|known| known.tag == tag) {
            Some(known) => known.count = known.count.saturating_add(1),
            None => seen.push(TagCount { count: 1, tag }),
        }
    }

    /// The tags of a form, with one use of the tag `left_out` not counted.
    pub fn tags_of(&self, form: u32, left_out: Option<u32>) -> Vec<TagCount> {
        let mut tags = self.forms.get(&form).cloned().unwrap_or_default();
        for known in tags.iter_mut().filter(|known| Some(known.tag) == left_out) {
            known.count = known.count.saturating_sub(1);
        }
        tags.retain(|known| known.count > 0);
        tags
    }
}

pub struct FirstGuess {
    pub tag: &'static str,
    /// A rough estimate, not a measured share.
    pub probability: f32,
}

/// The UD tag that a form's characters suggest.
pub fn first_guess(form: &str, is_initial: bool) -> FirstGuess {
    let is_punctuation = |character| {
        get_general_category(character)
            .abbreviation()
            .starts_with('P')
    };
    let (tag, probability) = match form.chars().next().unwrap_or(' ') {
        _ if form.chars().all(is_punctuation) => ("PUNCT", 0.99),
        first if first.is_numeric() => ("NUM", 0.9),
        first if !first.is_alphabetic() => ("SYM", 0.5),
        first if first.is_uppercase() && !is_initial => ("PROPN", 0.5),
        _ => ("NOUN", 0.2),
    };
    FirstGuess { tag, probability }
}
