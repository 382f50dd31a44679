//! Lemmas as models of format 1 have them, which hold no words. Each pair of form and lemma is an edit script, and a new form takes the script
//! that is commonest among the words with its tag and its longest known ending.

use std::collections::BTreeMap;

use crate::learn::{conjoin, hash, suffix};
use crate::treebank::{Text, Word};

const LONGEST_ENDING: usize = 5;
/// These salt the hashes of the two kinds of context.
const WHOLE_FORM: u32 = 1;
const ENDING: u32 = 2;
/// The count that is kept back for a script not yet seen. A known form seldom has a second lemma.
const UNSEEN_FOR_FORM: f32 = 0.05;
const UNSEEN_FOR_ENDING: f32 = 0.5;
/// With nothing to go by, a word is its own lemma, at even odds.
const UNCHANGED_PROBABILITY: f32 = 0.5;

#[derive(Clone, PartialEq)]
pub struct Script {
    pub lowercases: bool,
    pub strip: Text,
    pub append: Text,
}

impl Script {
    fn between(form: &str, lemma: &str) -> Self {
        let lowercases = !lemma.starts_with(char::is_uppercase);
        let form = if lowercases {
            form.to_lowercase()
        } else {
            form.to_owned()
        };
        let shared = form
            .chars()
            .zip(lemma.chars())
            .take_while(|(own, other)| own == other);
        let stem: usize = shared.map(|(own, _)| own.len_utf8()).sum();
        Self {
            lowercases,
            strip: form[stem..].into(),
            append: lemma[stem..].into(),
        }
    }

    fn apply(&self, form: &str) -> Option<Text> {
        let form = if self.lowercases {
            form.to_lowercase()
        } else {
            form.to_owned()
        };
        let lemma = Text::from(form.strip_suffix(&*self.strip)?) + &self.append;
        (!lemma.is_empty()).then_some(lemma)
    }
}

#[derive(Clone)]
pub struct ScriptCount {
    pub script: Script,
    pub count: u32,
}

#[derive(Clone, Default)]
pub struct Lemmatiser {
    /// By the hash of a context.
    pub scripts: BTreeMap<u32, Vec<ScriptCount>>,
}

/// The word's tag with its whole form.
fn own_context(word: &Word) -> u32 {
    conjoin(
        WHOLE_FORM,
        &[hash(&word.upos), hash(&word.form.to_lowercase())],
    )
}

/// The word's tag with ever shorter endings, down to none.
fn ending_contexts(word: &Word) -> impl Iterator<Item = u32> {
    let form = word.form.to_lowercase();
    let tag = hash(&word.upos);
    let longest = LONGEST_ENDING.min(form.chars().count());
    (0..=longest)
        .rev()
        .map(move |length| conjoin(ENDING, &[tag, hash(suffix(&form, length))]))
}

impl Lemmatiser {
    /// Says whether the script is new in this context.
    fn count_in(&mut self, context: u32, script: &Script) -> bool {
        let scripts = self.scripts.entry(context).or_default();
        if let Some(known) = scripts.iter_mut().find(|known| known.script == *script) {
            known.count = known.count.saturating_add(1);
            return false;
        }
        scripts.push(ScriptCount {
            script: script.clone(),
            count: 1,
        });
        true
    }

    pub fn count(&mut self, word: &Word) {
        let script = Script::between(&word.form, &word.lemma);
        // Endings count each form once: new words behave like rare ones, not like the frequent few.
        if self.count_in(own_context(word), &script) {
            for context in ending_contexts(word) {
                self.count_in(context, &script);
            }
        }
    }

    fn guess_in(&self, context: u32, unseen: f32, form: &str) -> Option<(Text, f32)> {
        let lower = form.to_lowercase();
        let scripts = self.scripts.get(&context)?.iter();
        let fitting = scripts.filter(|known| lower.ends_with(&*known.script.strip.to_lowercase()));
        // Of equally common scripts, the one seen first wins.
        let best = fitting.clone().rev().max_by_key(|known| known.count)?;
        let total: f32 = fitting.map(|known| known.count as f32).sum();
        Some((
            best.script.apply(form)?,
            best.count as f32 / (total + unseen),
        ))
    }

    /// The lemma, and its probability.
    pub fn guess(&self, word: &Word) -> (Text, f32) {
        if let Some(known) = self.guess_in(own_context(word), UNSEEN_FOR_FORM, &word.form) {
            return known;
        }
        ending_contexts(word)
            .find_map(|context| self.guess_in(context, UNSEEN_FOR_ENDING, &word.form))
            .unwrap_or((word.form.clone(), UNCHANGED_PROBABILITY))
    }
}
