//! The rules that a treebank keeps, and its habits of punctuation, on disk.

use serde::{Deserialize, Serialize};

use super::error::Restored;
use super::weights::{RoundedTable, StoredTable, TABLE_STEP};
use crate::learn::TemplateSet;
use crate::parser::customs::{self, Repeats};
use crate::parser::{Tally, WordOrder, punctuation};
use crate::treebank::validate::rules::Rule;

#[derive(Serialize, Deserialize)]
pub struct Customs {
    /// By relation, in the order of the labeller's first labels.
    uses: Vec<u32>,
    /// The code of a rule, with how often each relation breaks it.
    breaches: Vec<(String, Vec<u32>)>,
    /// By label: the heads with one of it, and those with more.
    repeats: Vec<(u32, u32)>,
}

impl Customs {
    pub fn of(live: &customs::Customs) -> Self {
        let breaches = |rule: Rule| {
            (
                rule.code().into(),
                live.breaches
                    .iter()
                    .map(|by_rule| by_rule[rule as usize])
                    .collect(),
            )
        };
        Self {
            uses: live.uses.clone(),
            breaches: Rule::ALL.map(breaches).into(),
            repeats: live
                .repeats
                .iter()
                .map(|repeats| (repeats.heads_with_one, repeats.heads_with_more))
                .collect(),
        }
    }

    pub fn restore(self) -> customs::Customs {
        let mut live = customs::Customs::default();
        live.uses
            .iter_mut()
            .zip(self.uses)
            .for_each(|(uses, stored)| *uses = stored);
        for (code, counts) in self.breaches {
            let Some(rule) = Rule::ALL.into_iter().find(|rule| rule.code() == code) else {
                continue;
            };
            for (by_rule, count) in live.breaches.iter_mut().zip(counts) {
                by_rule[rule as usize] = count;
            }
        }
        live.repeats = self
            .repeats
            .into_iter()
            .map(|(heads_with_one, heads_with_more)| Repeats {
                heads_with_one,
                heads_with_more,
            })
            .collect();
        live
    }
}

/// The traits of word order that came after format 1. A model with these was trained with today's prior.
#[derive(Serialize, Deserialize)]
pub struct LaterTraits {
    early_obliques: (f32, f32),
    linkers: (f32, f32),
}

impl LaterTraits {
    pub fn of(live: &WordOrder) -> Self {
        let [early_obliques, linkers] =
            [live.early_obliques, live.linkers].map(|tally| (tally.against, tally.supporting));
        Self {
            early_obliques,
            linkers,
        }
    }

    pub fn added_to(self, order: WordOrder) -> WordOrder {
        let [early_obliques, linkers] =
            [self.early_obliques, self.linkers].map(|(against, supporting)| Tally {
                against,
                supporting,
            });
        WordOrder {
            early_obliques,
            linkers,
            has_first_rules: false,
            ..order
        }
    }
}

#[derive(Serialize, Deserialize)]
pub struct Punctuator(RoundedTable);

impl Punctuator {
    pub fn of(live: &punctuation::Punctuator) -> Self {
        Self(RoundedTable::of(&live.weights, [TABLE_STEP; 2]))
    }

    pub fn restore(self, templates: TemplateSet) -> Restored<punctuation::Punctuator> {
        Ok(punctuation::Punctuator {
            templates,
            weights: self.0.restore()?,
        })
    }
}
