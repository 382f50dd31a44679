//! What one language allows, beyond what all of UD does.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::OnceLock;

use regex::Regex;

use super::feats;
use super::word::{Text, Word};

/// Stands for every tag, in a list that doesn't go by tags.
pub const ANY_TAG: &str = "*";

/// A list that is `None` is not known, and anything passes.
#[derive(Clone, Debug, Default)]
pub struct Language {
    pub code: Text,
    /// By tag, each `Name=Value`.
    pub features: Option<BTreeMap<Text, BTreeSet<Text>>>,
    pub labels: Option<BTreeSet<Text>>,
    /// The adpositions and cases that DEPS may add to a label, each with the relations that take it.
    pub extensions: Option<BTreeMap<Text, Vec<Text>>>,
    pub auxiliaries: Option<BTreeSet<Text>>,
    pub copulas: Option<BTreeSet<Text>>,
    /// Regular expressions.
    pub words_with_spaces: Option<Vec<String>>,
    pub compiled: OnceLock<Vec<Regex>>,
}

fn lists(list: &Option<BTreeSet<Text>>, value: &str) -> bool {
    list.as_ref().is_none_or(|list| list.contains(value))
}

impl Language {
    pub fn features_of<'a>(&'a self, tag: &'a str) -> impl Iterator<Item = &'a Text> {
        self.features.iter().flat_map(move |by_tag| {
            [tag, ANY_TAG]
                .into_iter()
                .filter_map(|tag| by_tag.get(tag))
                .flatten()
        })
    }

    /// `item` may have several values, as `Case=Acc,Nom` has.
    pub fn allows_feature(&self, tag: &str, item: &str) -> bool {
        let (Some(by_tag), (name, values)) =
            (&self.features, item.split_once('=').unwrap_or((item, "")))
        else {
            return true;
        };
        let is_listed = |value: &str| {
            [tag, ANY_TAG].iter().any(|&tag| {
                by_tag
                    .get(tag)
                    .is_some_and(|items| items.contains(&*format!("{name}={value}")))
            })
        };
        values.split(',').all(is_listed)
    }

    pub fn knows_feature(&self, name: &str) -> bool {
        self.features
            .iter()
            .flat_map(BTreeMap::values)
            .flatten()
            .any(|item| feats::name(item) == name)
    }

    pub fn allows_label(&self, label: &str) -> bool {
        lists(&self.labels, label)
    }

    pub fn allows_enhanced_label(&self, label: &str) -> bool {
        let Some(extensions) = &self.extensions else {
            return true;
        };
        let extends = |(base, extension): (&str, &str)| {
            let takes_it = |relation: &Text| {
                base.strip_prefix(&**relation)
                    .is_some_and(|rest| rest.is_empty() || rest.starts_with(':'))
            };
            let is_controlled =
                extension == "xsubj" && ["nsubj", "csubj"].contains(&super::ud::relation_of(base));
            self.allows_label(base)
                && (is_controlled
                    || extensions
                        .get(extension)
                        .is_some_and(|relations| relations.iter().any(takes_it)))
        };
        label == "ref"
            || self.allows_label(label)
            || label
                .match_indices(':')
                .any(|(at, _)| extends((&label[..at], &label[at + 1..])))
    }

    /// A word with no lemma passes.
    pub fn allows_auxiliary(&self, lemma: &str) -> bool {
        lemma.is_empty() || lists(&self.auxiliaries, lemma)
    }

    pub fn allows_copula(&self, lemma: &str) -> bool {
        lemma.is_empty() || lists(&self.copulas, lemma)
    }

    pub fn allows_spaces_in(&self, text: &str) -> bool {
        let Some(patterns) = &self.words_with_spaces else {
            return true;
        };
        let compile = || {
            patterns
                .iter()
                .filter_map(|pattern| Regex::new(&format!("^(?:{pattern})$")).ok())
                .collect()
        };
        self.compiled
            .get_or_init(compile)
            .iter()
            .any(|regex| regex.is_match(&text.replace('\u{a0}', " ")))
    }
}

/// The treebank's language, and those that a word may name with `Lang` in MISC.
#[derive(Clone, Debug, Default)]
pub struct Languages {
    pub main: Language,
    pub others: BTreeMap<Text, Language>,
}

impl Languages {
    /// `None` if the word names one that UD doesn't list.
    pub fn of(&self, word: &Word) -> Option<&Language> {
        match word
            .attribute("Lang")
            .filter(|code| *code != self.main.code)
        {
            Some(code) => self.others.get(code),
            None => Some(&self.main),
        }
    }
}
