//! The words of a text, annotated or not. They show which lemmas exist, and which forms belong together.

use std::collections::BTreeSet;
use std::ops::Bound;
use std::sync::Arc;

use crate::treebank::{Sentence, Text};

/// More would make a model large, and add little.
const MOST_FORMS: usize = 60_000;

/// In lower case. Copies share it until one of them grows.
#[derive(Clone, Default)]
pub struct Vocabulary(pub Arc<BTreeSet<Text>>);

impl Vocabulary {
    pub fn observe(&mut self, sentence: &Sentence) {
        for word in sentence
            .words
            .iter()
            .filter(|word| word.form.starts_with(char::is_alphabetic))
        {
            let form = word.form.to_lowercase();
            if self.0.len() < MOST_FORMS && !self.has(&form) {
                Arc::make_mut(&mut self.0).insert(form);
            }
        }
    }

    pub fn has(&self, lower: &str) -> bool {
        self.0.contains(lower)
    }

    pub fn starting_with<'a>(&'a self, stem: &'a str) -> impl Iterator<Item = &'a Text> {
        let from_stem = self
            .0
            .range::<str, _>((Bound::Included(stem), Bound::Unbounded));
        from_stem.take_while(move |form| form.starts_with(stem))
    }
}
