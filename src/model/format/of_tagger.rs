//! The tagger's first pass on disk. Formats 1 and 2 differ only in its matrices.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::error::Restored;
use super::weights::{Classifier, RoundedMatrix, StoredMatrix};
use crate::learn::TemplateSet;
use crate::tagger;
use crate::tagger::lexicon::{self, Lexicon};
use crate::tagger::old_lemmas::{self as lemmas, Lemmatiser};

#[derive(Serialize, Deserialize)]
struct Layer<Matrix> {
    values: Vec<String>,
    by_tag: BTreeMap<String, Vec<usize>>,
    classifier: Classifier<Matrix>,
}

impl Layer<RoundedMatrix> {
    fn of(live: &tagger::Layer) -> Self {
        Self {
            values: live.values.iter().map(ToString::to_string).collect(),
            by_tag: live
                .by_tag
                .iter()
                .map(|(tag, classes)| (tag.to_string(), classes.clone()))
                .collect(),
            classifier: Classifier::of(&live.classifier),
        }
    }
}

impl<Matrix: StoredMatrix> Layer<Matrix> {
    fn restore(self) -> Restored<tagger::Layer> {
        Ok(tagger::Layer {
            values: self.values.into_iter().map(Into::into).collect(),
            by_tag: self
                .by_tag
                .into_iter()
                .map(|(tag, classes)| (tag.into(), classes))
                .collect(),
            classifier: self.classifier.restore()?,
        })
    }
}

#[derive(Serialize, Deserialize)]
struct ScriptCount {
    lowercases: bool,
    strip: String,
    append: String,
    count: u32,
}

impl ScriptCount {
    fn of(lemmas::ScriptCount { script, count }: &lemmas::ScriptCount) -> Self {
        Self {
            lowercases: script.lowercases,
            strip: script.strip.to_string(),
            append: script.append.to_string(),
            count: *count,
        }
    }

    fn restore(&self) -> lemmas::ScriptCount {
        let script = lemmas::Script {
            lowercases: self.lowercases,
            strip: self.strip.as_str().into(),
            append: self.append.as_str().into(),
        };
        lemmas::ScriptCount {
            script,
            count: self.count,
        }
    }
}

#[derive(Serialize, Deserialize)]
struct TagCount {
    tag: u32,
    count: u32,
}

type Lists<Item> = BTreeMap<u32, Vec<Item>>;

fn converted<From, To>(lists: &Lists<From>, convert: impl Fn(&From) -> To) -> Lists<To> {
    lists
        .iter()
        .map(|(&key, list)| (key, list.iter().map(&convert).collect()))
        .collect()
}

#[derive(Serialize, Deserialize)]
pub struct Tagger<Matrix> {
    tags: Layer<Matrix>,
    fine_tags: Layer<Matrix>,
    feats: Layer<Matrix>,
    lemmas: Lists<ScriptCount>,
    lexicon: Lists<TagCount>,
    words: u64,
    words_with_lemma: u64,
}

impl Tagger<RoundedMatrix> {
    pub fn of(live: &tagger::FirstPass) -> Self {
        Self {
            tags: Layer::of(&live.tags),
            fine_tags: Layer::of(&live.fine_tags),
            feats: Layer::of(&live.feats),
            lemmas: converted(&live.old_lemmas.scripts, ScriptCount::of),
            lexicon: converted(&live.lexicon.forms, |&lexicon::TagCount { tag, count }| {
                TagCount { tag, count }
            }),
            words: live.words,
            words_with_lemma: live.words_with_lemma,
        }
    }
}

impl<Matrix: StoredMatrix> Tagger<Matrix> {
    pub fn restore(self, templates: TemplateSet) -> Restored<tagger::FirstPass> {
        let forms = converted(&self.lexicon, |&TagCount { tag, count }| {
            lexicon::TagCount { tag, count }
        });
        Ok(tagger::FirstPass {
            templates,
            tags: self.tags.restore()?,
            fine_tags: self.fine_tags.restore()?,
            feats: self.feats.restore()?,
            old_lemmas: Lemmatiser {
                scripts: converted(&self.lemmas, ScriptCount::restore),
            },
            lexicon: Lexicon { forms },
            words: self.words,
            words_with_lemma: self.words_with_lemma,
        })
    }
}
