//! `espalier lexicon`.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use serde_json::json;

use super::input::{Loaded, Reading, expand};
use super::output::Results;
use super::report::{csv, table};
use super::verdict::Verdict;
use crate::score::lexicon::{Entry, lexicon};
use crate::treebank::Row;

const COLUMNS: [&str; 8] = [
    "form",
    "lemma",
    "upos",
    "feats",
    "count",
    "suspicion",
    "place",
    "reason",
];

/// List every form with its analyses and their counts, the likeliest errors first
#[derive(Args)]
#[command(after_help = "Example:\n  espalier lexicon treebank.conllu -n 50")]
pub struct Lexicon {
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// List at most this many
    #[arg(short = 'n', long, value_name = "N")]
    limit: Option<usize>,
    /// Print the result as CSV
    #[arg(long, conflicts_with = "json")]
    csv: bool,
    #[command(flatten)]
    results: Results,
    #[command(flatten)]
    reading: Reading,
}

impl Lexicon {
    pub(super) fn run(self) -> Result<Verdict> {
        let paths = expand(&self.files)?;
        let files: Vec<Loaded> = paths
            .iter()
            .map(|path| self.reading.load(path))
            .collect::<Result<_>>()?;
        files.iter().for_each(|file| _ = file.mention_broken());
        let (origins, sentences): (Vec<_>, Vec<_>) = files
            .iter()
            .flat_map(|file| {
                file.readable()
                    .map(move |(number, _, sentence)| ((file, number), Some(sentence)))
            })
            .unzip();
        let mut entries = lexicon(&sentences);
        entries.truncate(self.limit.unwrap_or(usize::MAX));
        let most_suspect_use = |entry: &Entry| {
            let (index, word) = entry.uses[0];
            let (file, number) = origins[index];
            (
                file.path.display(),
                file.line_of(number, Some(Row::Word(word))),
                number,
                word,
            )
        };
        let output = self.results.destination.for_reading(&paths)?;
        if self.results.json {
            let as_json = |entry: &Entry| {
                let ((file, line, sentence, word), analysis) =
                    (most_suspect_use(entry), &entry.analysis);
                json!({
                    "form": entry.form, "lemma": analysis.lemma, "upos": analysis.upos, "feats": analysis.feats, "count": entry.uses.len(),
                    "suspicion": entry.suspicion, "reason": entry.reason, "file": file.to_string(), "line": line, "sentence": sentence, "word": word,
                })
            };
            return output.finish_with_json(&entries.iter().map(as_json).collect::<Vec<_>>());
        }
        let row = |entry: &Entry| {
            let ((file, line, ..), analysis) = (most_suspect_use(entry), &entry.analysis);
            let cells = [
                &entry.form,
                &analysis.lemma,
                &analysis.upos,
                &analysis.feats,
            ]
            .map(ToString::to_string);
            [
                &cells[..],
                &[
                    entry.uses.len().to_string(),
                    format!("{:.1}", entry.suspicion),
                    format!("{file}:{line}"),
                    entry.reason.clone(),
                ],
            ]
            .concat()
        };
        let rows = entries.iter().map(row);
        output.finish_with(&if self.csv {
            csv(&COLUMNS, rows)?
        } else {
            table(&COLUMNS, rows)
        })
    }
}
