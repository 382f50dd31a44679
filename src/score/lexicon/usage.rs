//! How each form has been analysed.

use std::collections::BTreeMap;
use std::fmt;

use rustc_hash::FxHashMap;

use crate::treebank::{Sentence, Text, Word};

/// A form has an established analysis after so many uses, if no more than one in so many has another.
const MANY_USES: usize = 5;
const EXCEPTION_ONE_IN: usize = 10;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Analysis {
    pub lemma: Text,
    pub upos: Text,
    pub feats: Text,
}

impl Analysis {
    pub fn of(word: &Word) -> Self {
        Self {
            lemma: word.lemma.clone(),
            upos: word.upos.clone(),
            feats: word.feats.clone(),
        }
    }
}

impl fmt::Display for Analysis {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let [lemma, upos, feats] = [&self.lemma, &self.upos, &self.feats]
            .map(|value| if value.is_empty() { "_" } else { value });
        write!(formatter, "{lemma} {upos} {feats}")
    }
}

/// By the form in lower case.
#[derive(Clone, Default)]
pub struct Usage(FxHashMap<Text, BTreeMap<Analysis, usize>>);

impl Usage {
    pub fn add(&mut self, sentence: &Sentence) {
        for word in sentence.words.iter().filter(|word| !word.upos.is_empty()) {
            *self
                .0
                .entry(word.form.to_lowercase())
                .or_default()
                .entry(Analysis::of(word))
                .or_default() += 1;
        }
    }

    pub fn of(
        &self,
        lower_form: &str,
    ) -> impl Iterator<Item = (&Analysis, usize)> + Clone + use<'_> {
        self.0
            .get(lower_form)
            .into_iter()
            .flatten()
            .map(|(analysis, &count)| (analysis, count))
    }

    pub fn forms(&self) -> impl Iterator<Item = &Text> {
        self.0.keys()
    }

    /// What to say of a word that departs from its form's established analysis.
    pub fn contradiction(&self, word: &Word) -> Option<String> {
        let known = self.of(&word.form.to_lowercase());
        let (usual, count) = known.clone().max_by_key(|&(_, count)| count)?;
        let (own, exceptions) = (
            Analysis::of(word),
            known.clone().map(|(_, count)| count).sum::<usize>() - count,
        );
        let is_established = count >= MANY_USES && exceptions <= (count / EXCEPTION_ONE_IN).max(1);
        let is_accepted = known
            .clone()
            .any(|(analysis, count)| *analysis == own && count > 1);
        (is_established && !is_accepted && !word.upos.is_empty())
            .then(|| format!("elsewhere \"{}\" is {usual}, {count} times", word.form))
    }
}

pub fn times(count: u32) -> String {
    match count {
        1 => "once".into(),
        _ => format!("{count} times"),
    }
}
