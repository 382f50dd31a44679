//! What a treebank nearly always does, and how surprising a word is that does otherwise.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::usage::times;
use crate::learn::{conjoin, hash, suffix};
use crate::treebank::{Sentence, Text, Word, feats};

/// A reason to doubt a word. The weight is roughly the log odds that it adds.
#[derive(Clone)]
pub struct Reason {
    pub weight: f32,
    pub text: String,
}

/// Something that follows from something else, as a rule.
#[derive(Clone, Copy, PartialEq)]
enum Habit {
    GenderOfLemma,
    TagOfLemma,
    /// Whether it has the feature at all.
    FeatureOfTag,
    ValueOfEnding,
    LabelOfPair,
    LabelOfForm,
    LabelOfTags,
    TagOfLabel,
}

impl Habit {
    /// How much it counts, and the surprise that is still ordinary. They suit the errors of `scripts/bench/planted.py`.
    fn scale(self) -> (f32, f32) {
        match self {
            Self::GenderOfLemma => (2.0, -0.7),
            Self::TagOfLemma => (0.6, 1.0),
            Self::FeatureOfTag => (1.0, 3.0),
            Self::ValueOfEnding => (1.2, 2.0),
            Self::LabelOfPair => (1.0, 0.5),
            Self::LabelOfForm => (1.0, 3.0),
            Self::LabelOfTags => (1.5, 3.0),
            Self::TagOfLabel => (1.5, 3.0),
        }
    }

    fn text(self, [first, second]: [&str; 2], usual: &str, count: u32) -> String {
        let times = times(count);
        match self {
            Self::GenderOfLemma | Self::TagOfLemma => {
                format!("the lemma {first} is {usual} {times}")
            }
            Self::FeatureOfTag if usual.is_empty() => format!("{first} hardly ever has {second}"),
            Self::FeatureOfTag => format!("{first} nearly always has {second}"),
            Self::ValueOfEnding => format!("with this ending, {first} has {usual} {times}"),
            Self::LabelOfPair => format!("{first} is {usual} of {second} {times}"),
            Self::LabelOfForm => format!("{first} is {usual} {times}"),
            Self::LabelOfTags => {
                format!("{first} under {second} is mostly {usual}, and hardly ever this")
            }
            Self::TagOfLabel => format!("{first} is mostly {usual}, and hardly ever this"),
        }
    }
}

#[derive(Default)]
pub struct Habits {
    /// By a habit and its condition: how often each value follows.
    counts: FxHashMap<u32, BTreeMap<Text, u32>>,
    /// The names of the features that each tag ever has.
    names: FxHashMap<Text, BTreeSet<Text>>,
}

/// A habit, the two parts of its condition, anything more that it depends on, and the value that follows.
type Visitor<'a> = &'a mut dyn FnMut(Habit, [&str; 2], u32, &str);

fn key(habit: Habit, [first, second]: [&str; 2], more: u32) -> u32 {
    conjoin(habit as u32, &[hash(first), hash(second), more])
}

fn observe(
    names: &FxHashMap<Text, BTreeSet<Text>>,
    sentence: &Sentence,
    number: usize,
    visit: Visitor,
) {
    let (word, head) = (sentence.word(number), sentence.head_word(number));
    let Word {
        lemma,
        upos,
        feats: list,
        ..
    } = word;
    let form = word.form.to_lowercase();
    if !lemma.is_empty() {
        visit(Habit::TagOfLemma, [lemma, ""], 0, upos);
        if let Some(gender) =
            feats::value(list, "Gender").filter(|_| ["NOUN", "PROPN"].contains(&&**upos))
        {
            visit(Habit::GenderOfLemma, [lemma, upos], 0, gender);
        }
    }
    for name in names.get(upos).into_iter().flatten() {
        visit(
            Habit::FeatureOfTag,
            [upos, name],
            0,
            if feats::value(list, name).is_some() {
                "yes"
            } else {
                ""
            },
        );
    }
    for item in feats::descriptive(list) {
        visit(
            Habit::ValueOfEnding,
            [upos, feats::name(item)],
            hash(suffix(&form, 2)),
            item,
        );
    }
    if let Some(head) = head.filter(|_| word.has_arc()) {
        let is_before = u32::from(word.head > Some(number));
        visit(
            Habit::LabelOfPair,
            [&form, &head.form.to_lowercase()],
            is_before,
            &word.deprel,
        );
        visit(Habit::LabelOfForm, [&form, ""], 0, word.relation());
        visit(
            Habit::LabelOfTags,
            [upos, &head.upos],
            is_before,
            word.relation(),
        );
        visit(Habit::TagOfLabel, [word.relation(), ""], 0, upos);
    }
}

impl Habits {
    pub fn of(sentences: &[&Sentence]) -> Self {
        let Self {
            mut counts,
            mut names,
        } = Self::default();
        for word in sentences.iter().flat_map(|sentence| &sentence.words) {
            names
                .entry(word.upos.clone())
                .or_default()
                .extend(feats::descriptive(&word.feats).map(|item| feats::name(item).into()));
        }
        for sentence in sentences {
            for (number, _) in sentence
                .numbered()
                .filter(|(_, word)| !word.upos.is_empty())
            {
                observe(
                    &names,
                    sentence,
                    number,
                    &mut |habit, condition, more, value| {
                        *counts
                            .entry(key(habit, condition, more))
                            .or_default()
                            .entry(value.into())
                            .or_default() += 1;
                    },
                );
            }
        }
        Self { counts, names }
    }

    /// The strongest of each kind, for a word that has been counted.
    pub fn reasons(&self, sentence: &Sentence, number: usize) -> Vec<Reason> {
        let mut reasons: Vec<(Habit, Reason)> = Vec::new();
        observe(
            &self.names,
            sentence,
            number,
            &mut |habit, condition, more, value| {
                let Some(values) = self
                    .counts
                    .get(&key(habit, condition, more))
                    .filter(|values| values.len() > 1)
                else {
                    return;
                };
                let Some((usual, &most)) = values.iter().max_by_key(|&(_, count)| count) else {
                    return;
                };
                let (own, (factor, ordinary)) =
                    (values.get(value).copied().unwrap_or(1), habit.scale());
                if own == most && most > 1 {
                    return;
                }
                // Where many values occur, one more is no surprise.
                let surprise =
                    (most as f32 / own as f32).ln() - 0.5 * ((values.len() - 1).max(1) as f32).ln();
                let weight = factor * (surprise - ordinary);
                if weight > 0.0
                    && reasons
                        .iter()
                        .all(|(other, reason)| *other != habit || reason.weight < weight)
                {
                    reasons.retain(|(other, _)| *other != habit);
                    reasons.push((
                        habit,
                        Reason {
                            weight,
                            text: habit.text(condition, usual, most),
                        },
                    ));
                }
            },
        );
        reasons.into_iter().map(|(_, reason)| reason).collect()
    }
}
