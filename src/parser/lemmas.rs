//! Lemmas by analogy. Each pair of form and lemma is an edit script, and a new form takes the script that is commonest
//! among the words with its tag and its longest known ending.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::features::{conjoin, hash, suffix};
use crate::treebank::{Text, Word};

const LONGEST_ENDING: usize = 5;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
struct Script {
    lowercases: bool,
    strip: Text,
    append: Text,
}

impl Script {
    fn between(form: &str, lemma: &str) -> Self {
        let lowercases = !lemma.starts_with(char::is_uppercase);
        let form = if lowercases {
            form.to_lowercase()
        } else {
            form.to_owned()
        };
        let stem: usize = form
            .chars()
            .zip(lemma.chars())
            .take_while(|pair| pair.0 == pair.1)
            .map(|pair| pair.0.len_utf8())
            .sum();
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
        Some(Text::from(form.strip_suffix(&*self.strip)?) + &self.append)
            .filter(|lemma| !lemma.is_empty())
    }
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Lemmatiser {
    scripts: BTreeMap<u32, Vec<(Script, u32)>>,
}

/// From the whole form down to the tag alone.
fn contexts(word: &Word) -> Vec<u32> {
    let (form, tag) = (word.form.to_lowercase(), hash(&word.upos));
    let endings = (0..=LONGEST_ENDING.min(form.chars().count()))
        .rev()
        .map(|length| conjoin(2, &[tag, hash(suffix(&form, length))]));
    std::iter::once(conjoin(1, &[tag, hash(&form)]))
        .chain(endings)
        .collect()
}

impl Lemmatiser {
    pub fn count(&mut self, word: &Word) {
        let script = Script::between(&word.form, &word.lemma);
        let contexts = contexts(word);
        // Endings count each form once: new words behave like rare ones, and not like the few that are frequent.
        let is_known = self
            .scripts
            .get(&contexts[0])
            .is_some_and(|scripts| scripts.iter().any(|known| known.0 == script));
        for &context in &contexts[..if is_known { 1 } else { contexts.len() }] {
            let scripts = self.scripts.entry(context).or_default();
            match scripts.iter_mut().find(|known| known.0 == script) {
                Some(known) => known.1 = known.1.saturating_add(1),
                None => scripts.push((script.clone(), 1)),
            }
        }
    }

    /// The lemma, and how sure it is.
    pub fn guess(&self, word: &Word) -> (Text, f32) {
        let in_context = |(rank, context): (usize, u32)| {
            let scripts = self.scripts.get(&context)?;
            let fitting = || {
                scripts.iter().filter(|known| {
                    word.form
                        .to_lowercase()
                        .ends_with(&*known.0.strip.to_lowercase())
                })
            };
            let (script, count) = fitting().rev().max_by_key(|known| known.1)?;
            let total: f32 = fitting().map(|known| known.1 as f32).sum();
            Some((
                script.apply(&word.form)?,
                *count as f32 / (total + if rank == 0 { 0.05 } else { 0.5 }),
            ))
        };
        contexts(word)
            .into_iter()
            .enumerate()
            .find_map(in_context)
            .unwrap_or((word.form.clone(), 0.5))
    }
}
