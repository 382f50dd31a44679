//! Editing a word's gloss.

use std::collections::BTreeMap;

use anyhow::{Result, ensure};

use crate::editor::state::Editor;
use crate::treebank::{Column, Row};

/// So many sentences with the form are enough, and keep the key quick in a large file.
const MOST_READ: usize = 500;

impl Editor {
    /// The glosses that the form under the cursor has anywhere, with their counts, commonest first.
    pub fn earlier_glosses(&self) -> Vec<(String, usize)> {
        let form = &self.draft().shown.word(self.cursor.word).form;
        let (lower, query) = (form.to_lowercase(), crate::query::Query::word(form));
        let mentioning = self
            .corpus
            .with_dialects()
            .filter(|(_, entry)| query.may_match(&entry.block));
        let mut counts: BTreeMap<String, usize> = BTreeMap::new();
        for sentence in mentioning
            .take(MOST_READ)
            .filter_map(|(dialect, entry)| dialect.read(&entry.block).ok())
        {
            for word in sentence
                .words
                .iter()
                .filter(|word| word.form.to_lowercase() == lower && !word.gloss().is_empty())
            {
                *counts.entry(word.gloss().into()).or_default() += 1;
            }
        }
        let mut ranked: Vec<_> = counts.into_iter().collect();
        ranked.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
        ranked
    }

    pub fn set_gloss(&mut self, number: usize, gloss: &str) -> Result<()> {
        ensure!(
            !gloss.contains('|'),
            "a gloss can't hold |, which parts the attributes of MISC"
        );
        let mut word = self.editable()?.word(number).clone();
        word.set_gloss(&gloss.split_whitespace().collect::<Vec<_>>().join("_"));
        let morphs = |name| {
            word.attribute(name)
                .map(|value| value.split(crate::treebank::glosses::BOUNDARIES).count())
        };
        if let Some((forms, glosses)) = morphs("MSeg")
            .zip(morphs("MGloss"))
            .filter(|(forms, glosses)| forms != glosses)
        {
            self.notices.push(format!(
                "MSeg has {forms} morphs, and the gloss now {glosses}; i edits MISC"
            ));
        }
        self.set_column(Row::Word(number), Column::Misc, &word.misc)
    }
}
