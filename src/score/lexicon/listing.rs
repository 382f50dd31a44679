//! The lexicon as a list, the likeliest errors first.

use std::collections::BTreeMap;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::habits::{Habits, Reason};
use super::usage::{Analysis, Usage, times};
use crate::learn::shared_stretch;
use crate::treebank::{Sentence, Text, Word};

/// The weight of a lemma that looks nothing like its form, and goes with it nowhere else.
const STRANGE_LEMMA: f32 = 3.5;
/// Reasons overlap, so those after the strongest count for this much.
const FURTHER_REASON: f32 = 0.5;

/// One analysis of one form.
#[derive(Clone)]
pub struct Entry {
    /// In lower case.
    pub form: Text,
    pub analysis: Analysis,
    /// Each is the index of a sentence and the number of a word. The most suspect comes first.
    pub uses: Vec<(usize, usize)>,
    /// 0 if nothing speaks against it.
    pub suspicion: f32,
    /// The strongest.
    pub reason: String,
}

/// How many forms have both of two analyses, their lemmas aside. A common ambiguity is no sign of a slip.
struct Ambiguities<'a>(FxHashMap<[&'a Text; 4], usize>);

fn pair<'a>(first: &'a Analysis, second: &'a Analysis) -> [&'a Text; 4] {
    [&first.upos, &first.feats, &second.upos, &second.feats]
}

impl<'a> Ambiguities<'a> {
    fn of(usage: &'a Usage) -> Self {
        let mut counts = FxHashMap::default();
        for analyses in usage.forms().map(|form| usage.of(form)) {
            for (first, _) in analyses.clone().take(50) {
                for (second, _) in analyses
                    .clone()
                    .take(50)
                    .filter(|&(second, _)| second != first)
                {
                    *counts.entry(pair(first, second)).or_default() += 1;
                }
            }
        }
        Self(counts)
    }

    fn beside_commoner(&self, usage: &Usage, word: &Word) -> Option<Reason> {
        let (own, known) = (Analysis::of(word), usage.of(&word.form.to_lowercase()));
        let (usual, most) = known
            .clone()
            .max_by_key(|&(_, count)| count)
            .filter(|&(usual, _)| *usual != own)?;
        let count = known.clone().find(|&(analysis, _)| *analysis == own)?.1;
        let alike = self.0.get(&pair(&own, usual)).copied().unwrap_or(1) as f32;
        let is_same_bundle = (&own.upos, &own.feats) == (&usual.upos, &usual.feats);
        let differences = [
            own.lemma != usual.lemma,
            own.upos != usual.upos,
            own.feats != usual.feats,
        ];
        // A slip changes one column, and another word of the same form mostly several.
        let is_one_slip = differences.iter().filter(|&&differs| differs).count() == 1;
        let weight = (most as f32 / count as f32).ln()
            - if is_same_bundle { 0.0 } else { alike.ln() }
            + if is_one_slip { 1.0 } else { -2.5 }
            - (known.count() as f32 - 1.0).ln();
        (weight > 0.0).then(|| Reason {
            weight,
            text: format!("beside {usual}, {}", times(most as u32)),
        })
    }
}

fn strange_lemma(usage: &Usage, word: &Word) -> Option<Reason> {
    let (form, lemma) = (word.form.to_lowercase(), word.lemma.to_lowercase());
    let is_alike = lemma.is_empty()
        || form.chars().next() == lemma.chars().next()
        || shared_stretch(&form, &lemma).2 > 2;
    let uses: usize = usage
        .of(&form)
        .filter(|(analysis, _)| analysis.lemma == word.lemma)
        .map(|(_, count)| count)
        .sum();
    (!is_alike && uses == 1).then(|| Reason {
        weight: STRANGE_LEMMA,
        text: "the lemma is unlike the form".into(),
    })
}

/// A sentence that is `None` keeps its place in the numbering.
pub fn lexicon(sentences: &[Option<&Sentence>]) -> Vec<Entry> {
    let (present, mut usage): (Vec<&Sentence>, _) = (
        sentences.iter().flatten().copied().collect(),
        Usage::default(),
    );
    let (habits, ()) = rayon::join(
        || Habits::of(&present),
        || present.iter().for_each(|sentence| usage.add(sentence)),
    );
    let ambiguities = Ambiguities::of(&usage);
    let judge = |sentence: &Sentence, number: usize| {
        let (word, mut reasons) = (sentence.word(number), habits.reasons(sentence, number));
        reasons.extend(
            ambiguities
                .beside_commoner(&usage, word)
                .into_iter()
                .chain(strange_lemma(&usage, word)),
        );
        reasons.sort_by(|first, second| second.weight.total_cmp(&first.weight));
        let further: f32 = reasons
            .iter()
            .skip(1)
            .map(|reason| FURTHER_REASON * reason.weight)
            .sum();
        reasons
            .into_iter()
            .next()
            .map_or((0.0, String::new()), |first| {
                (first.weight + further, first.text)
            })
    };
    let of_sentence = |sentence: &Option<&Sentence>| {
        sentence.map_or(Vec::new(), |sentence| {
            (1..=sentence.len())
                .map(|number| judge(sentence, number))
                .collect()
        })
    };
    let verdicts: Vec<Vec<(f32, String)>> = sentences.par_iter().map(of_sentence).collect();

    let mut entries: BTreeMap<(Text, Analysis), Entry> = BTreeMap::new();
    for (index, (sentence, verdicts)) in sentences.iter().zip(verdicts).enumerate() {
        let words = sentence
            .iter()
            .flat_map(|sentence| sentence.numbered())
            .zip(verdicts);
        for ((number, word), (suspicion, reason)) in
            words.filter(|((_, word), _)| !word.upos.is_empty())
        {
            let new = |(form, analysis): &(Text, Analysis)| Entry {
                form: form.clone(),
                analysis: analysis.clone(),
                uses: Vec::new(),
                suspicion: 0.0,
                reason: String::new(),
            };
            let entry = entries
                .entry((word.form.to_lowercase(), Analysis::of(word)))
                .or_insert_with_key(new);
            entry.uses.push((index, number));
            if suspicion > entry.suspicion {
                (entry.suspicion, entry.reason) = (suspicion, reason);
                entry.uses.rotate_right(1);
            }
        }
    }
    let mut entries: Vec<Entry> = entries.into_values().collect();
    entries.sort_by(|first, second| second.suspicion.total_cmp(&first.suspicion));
    entries
}
