//! `espalier stats`.

use std::collections::BTreeMap;
use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use serde_json::json;

use super::input::{Reading, expand};
use super::output::Results;
use super::report::{bar, table};
use super::verdict::Verdict;
use crate::score::{self, percent};
use crate::treebank::Text;

/// Describe a treebank: its size, tags, labels and non-projectivity
#[derive(Args)]
#[command(after_help = "Example:\n  espalier stats train.conllu --test test.conllu")]
pub struct Stats {
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Also give the share of this file's words that the treebank lacks
    #[arg(long, value_name = "FILE")]
    test: Option<PathBuf>,
    #[command(flatten)]
    results: Results,
    #[command(flatten)]
    reading: Reading,
}

fn counts(title: &str, counts: &BTreeMap<Text, usize>) -> String {
    let mut counts: Vec<_> = counts.iter().collect();
    counts.sort_by_key(|count| std::cmp::Reverse(count.1));
    let most = counts.first().map_or(0, |count| *count.1);
    table(
        &[title, "words"],
        counts.into_iter().map(|(name, &count)| {
            vec![
                name.to_string(),
                count.to_string(),
                bar(percent(count, most)),
            ]
        }),
    )
}

impl Stats {
    pub(super) fn run(self) -> Result<Verdict> {
        let (paths, mut stats, mut any_broken) =
            (expand(&self.files)?, score::Stats::default(), false);
        for path in &paths {
            let file = self.reading.load(path)?;
            any_broken |= file.mention_broken();
            file.readable().for_each(|sentence| stats.add(sentence.2));
        }
        let unseen = self
            .test
            .as_ref()
            .map(|path| self.reading.load(path)?.all())
            .transpose()?
            .map(|test| stats.unseen_in(&test));
        let output = self
            .results
            .destination
            .for_reading(&[&paths[..], self.test.as_slice()].concat())?;
        if self.results.json {
            let mut report = json!(stats);
            report["distinct"] = json!(BTreeMap::from(stats.distinct()));
            report["unseen"] =
                json!(unseen.map(|[forms, lemmas]| json!({"forms": forms, "lemmas": lemmas})));
            output.finish_with_json(&report)?;
            return Ok(Verdict::findings_if(any_broken));
        }
        let plain = |name: &str, count: usize| vec![name.to_owned(), count.to_string()];
        let share = |name: &str, count: usize, whole: usize| {
            vec![
                name.to_owned(),
                count.to_string(),
                format!("{:.1}%", percent(count, whole)),
            ]
        };
        let mean = |name: &str, count: usize| {
            vec![
                name.to_owned(),
                format!("{:.1}", percent(count, stats.sentences) / 100.0),
            ]
        };
        let mut rows = vec![
            plain("sentences", stats.sentences),
            share("  complete trees", stats.complete_trees, stats.sentences),
            share(
                "  non-projective",
                stats.nonprojective_sentences,
                stats.sentences,
            ),
            plain("words", stats.words),
            mean("  per sentence", stats.words),
            share(
                "  punctuation",
                stats.words - stats.scoring_words,
                stats.words,
            ),
            share("  with a lemma", stats.words_with_lemma, stats.words),
            share(
                "  non-projective arcs",
                stats.nonprojective_arcs,
                stats.words,
            ),
            plain("multiword tokens", stats.multiword_tokens),
            plain("empty nodes", stats.empty_nodes),
            plain("words other than punctuation", stats.scoring_words),
            share(
                "  with the head before",
                stats.heads_before,
                stats.scoring_words,
            ),
            share(
                "  with the head after",
                stats.heads_after,
                stats.scoring_words,
            ),
            share("  roots", stats.roots, stats.scoring_words),
            mean("  roots per sentence", stats.roots),
        ];
        rows.extend(
            stats.distinct().map(|(name, count)| {
                plain(&format!("  different {}", name.replace('_', " ")), count)
            }),
        );
        let unseen = ["forms", "lemmas"]
            .into_iter()
            .zip(unseen.into_iter().flatten());
        rows.extend(unseen.map(|(name, share)| {
            vec![
                format!("new {name} in the test file"),
                String::new(),
                format!("{share:.1}%"),
            ]
        }));
        output.finish_with(
            &[
                table(&[], rows),
                counts("tag", &stats.tags),
                counts("label", &stats.labels),
            ]
            .join("\n"),
        )?;
        Ok(Verdict::findings_if(any_broken))
    }
}
