//! `espalier find`.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::Args;
use rayon::prelude::*;
use serde_json::{Map, Value, json};

use super::input::{Loaded, Reading, expand};
use super::output::{Output, Results};
use super::queries::{Lists, pointing_at, query};
use super::report::{csv, table};
use super::verdict::Verdict;
use crate::query::{Hit, Key, Query, Tally};
use crate::treebank::{Row, Sentence};

const WORDS_AROUND: usize = 5;

/// Print what matches a short query or a Grew request, each with its line and context
#[derive(Args)]
#[command(
    after_help = "Examples:\n  espalier find 'upos=NOUN head.upos=VERB !deprel=obj' treebank.conllu\n  espalier find 'pattern { H -[obl]-> D }' treebank.conllu --by H.upos --by D.upos"
)]
pub struct Find {
    /// A word; conditions such as deprel=obl, form~^un, head.upos=VERB, is:flagged; or a request, as in pattern { … }
    #[arg(required_unless_present = "request")]
    query: Option<String>,
    #[arg(value_name = "FILE", required_unless_present = "request")]
    files: Vec<PathBuf>,
    /// Read the query from this file
    #[arg(short = 'f', long, value_name = "FILE")]
    request: Option<PathBuf>,
    /// Print only the number of matches, or of sentences if the query is only about those
    #[arg(short, long)]
    count: bool,
    /// Count by a key such as N.upos or e.label; twice for a table. The word of a short query is W
    #[arg(long, value_name = "KEY")]
    by: Vec<String>,
    /// Print the result as CSV
    #[arg(long, conflicts_with = "json")]
    csv: bool,
    #[command(flatten)]
    results: Results,
    #[command(flatten)]
    reading: Reading,
}

/// The words around some, which are in brackets.
pub fn in_context(sentence: &Sentence, marked: &[usize]) -> String {
    let (first, last) = (
        marked.iter().min().unwrap_or(&1),
        marked.iter().max().unwrap_or(&1),
    );
    let near = sentence
        .numbered()
        .filter(|(number, _)| number + WORDS_AROUND >= *first && *number <= last + WORDS_AROUND);
    let shown = near.map(|(number, word)| {
        if marked.contains(&number) {
            format!("[{}]", word.form)
        } else {
            word.form.to_string()
        }
    });
    shown.collect::<Vec<_>>().join(" ")
}

/// A match as it is listed.
struct Listed {
    file: String,
    line: usize,
    sentence: usize,
    hit: Hit,
    /// After the file and the line.
    text: String,
}

fn listed(
    file: &Loaded,
    lists: &Lists,
    query: &Query,
    (number, sentence): (usize, &Sentence),
    hit: Hit,
) -> Listed {
    let marked: Vec<usize> = (1..=sentence.len())
        .filter(|&word| hit.has_word(word))
        .collect();
    let notes: Vec<&str> = lists
        .notes(number)
        .into_iter()
        .chain(sentence.import_flag())
        .collect();
    let text = match query.is_about_sentences() {
        true if notes.is_empty() => format!("sentence {number}: {}", sentence.spelled()),
        true => format!(
            "sentence {number}: {} (flag: {})",
            sentence.spelled(),
            notes.join("; ")
        ),
        false => format!(
            "sentence {number}, word {}: {}",
            hit.word(),
            in_context(sentence, &marked)
        ),
    };
    Listed {
        file: file.path.display().to_string(),
        line: file.line_of(number, Some(Row::Word(hit.word()))),
        sentence: number,
        hit,
        text,
    }
}

impl Find {
    fn is_counting(&self) -> bool {
        self.count || !self.by.is_empty()
    }

    /// Counts the matches of one file, and gives them too unless the counts are all that is wanted.
    fn search(
        &self,
        query: &Query,
        keys: &[Key],
        path: &Path,
        tally: &mut Tally,
    ) -> Result<Vec<Listed>> {
        let file = self.reading.load(path)?;
        file.mention_broken();
        let (scheme, lists, mut all) = (
            file.scheme()?,
            Lists::beside(&file, &self.reading)?,
            Vec::new(),
        );
        let in_sentence = |&(number, line, sentence): &(usize, usize, &Sentence)| {
            query
                .hits(sentence, lists.standing(number), &scheme, keys)
                .with_context(|| format!("{}:{line}", path.display()))
        };
        // A few at a time, since the matches of all may not fit in memory.
        for batch in file.readable().collect::<Vec<_>>().chunks(256) {
            let found: Vec<Vec<Hit>> = batch.par_iter().map(in_sentence).collect::<Result<_>>()?;
            for (&(number, _, sentence), hits) in batch.iter().zip(found) {
                for mut hit in hits {
                    tally.add(std::mem::take(&mut hit.values));
                    if !self.is_counting() {
                        all.push(listed(&file, &lists, query, (number, sentence), hit));
                    }
                }
            }
        }
        for (index, (line, sentence)) in file
            .sentences
            .iter()
            .enumerate()
            .filter(|_| query.matches_unreadable() && keys.is_empty())
        {
            if let Err(broken) = sentence {
                tally.add(Vec::new());
                let (file, text) = (
                    path.display().to_string(),
                    format!("{}: {}", broken.code, broken.cause),
                );
                all.push(Listed {
                    file,
                    line: line + broken.line,
                    sentence: index + 1,
                    hit: Hit::default(),
                    text,
                });
            }
        }
        Ok(all)
    }

    fn write_counts(&self, tally: &Tally, output: Output) -> Result<Verdict> {
        let cell = |row: &String, column: &String| tally.count(&[row.clone(), column.clone()]);
        let of_row = |row: &String| -> Map<String, Value> {
            let cells = tally
                .totals(1)
                .into_iter()
                .map(|(column, _)| (column.clone(), cell(row, column)));
            cells
                .filter(|&(_, count)| count > 0)
                .map(|(column, count)| (column, json!(count)))
                .collect()
        };
        let has_columns = self.by.len() == 2;
        if self.by.is_empty() {
            return output.finish_with(&format!("{}\n", tally.count(&[])));
        } else if self.results.json {
            let rows = tally.totals(0).into_iter().map(|(row, count)| {
                (
                    row.clone(),
                    if has_columns {
                        of_row(row).into()
                    } else {
                        json!(count)
                    },
                )
            });
            return output.finish_with_json(&Map::from_iter(rows));
        }
        let columns: Vec<&String> = if has_columns {
            tally
                .totals(1)
                .into_iter()
                .map(|(column, _)| column)
                .collect()
        } else {
            Vec::new()
        };
        let corner = self.by.join(" \\ ");
        let header: Vec<&str> = [&corner]
            .into_iter()
            .chain(columns.iter().copied())
            .map(String::as_str)
            .chain([if has_columns { "total" } else { "count" }])
            .collect();
        let shown = |count: usize| {
            if count == 0 && !self.csv {
                String::new()
            } else {
                count.to_string()
            }
        };
        let row = |(row, total): (&String, usize)| {
            [row.clone()]
                .into_iter()
                .chain(columns.iter().map(|column| shown(cell(row, column))))
                .chain([shown(total)])
                .collect()
        };
        let rows = tally.totals(0).into_iter().map(row);
        output.finish_with(&if self.csv {
            csv(&header, rows)?
        } else {
            table(&header, rows)
        })
    }

    fn write_list(&self, query: &Query, all: Vec<Listed>, output: Output) -> Result<Verdict> {
        let names: Vec<&str> = query.names().into_iter().map(|name| &**name).collect();
        let ids = |one: &Listed| -> Vec<String> {
            (0..names.len())
                .map(|index| {
                    one.hit
                        .nodes
                        .get(index)
                        .map_or(String::new(), ToString::to_string)
                })
                .collect()
        };
        if self.results.json {
            let nodes = |one: &Listed| -> Map<String, Value> {
                names
                    .iter()
                    .zip(ids(one))
                    .map(|(name, id)| (name.to_string(), id.into()))
                    .collect()
            };
            let as_json = |one: &Listed| json!({ "file": one.file, "line": one.line, "sentence": one.sentence, "word": one.hit.word(), "nodes": nodes(one) });
            output.finish_with_json(&all.iter().map(as_json).collect::<Vec<_>>())
        } else if self.csv {
            let row = |one: &Listed| {
                [
                    vec![
                        one.file.clone(),
                        one.line.to_string(),
                        one.sentence.to_string(),
                    ],
                    ids(one),
                    vec![one.text.clone()],
                ]
                .concat()
            };
            output.finish_with(&csv(
                &[&["file", "line", "sentence"], &names[..], &["context"]].concat(),
                all.iter().map(row),
            )?)
        } else {
            output.finish_with(
                &all.iter()
                    .map(|one| format!("{}:{}: {}\n", one.file, one.line, one.text))
                    .collect::<String>(),
            )
        }
    }

    pub(super) fn run(self) -> Result<Verdict> {
        let (text, files) = match &self.request {
            Some(path) => (
                crate::conll::read_text(path)?,
                self.query
                    .iter()
                    .map(PathBuf::from)
                    .chain(self.files.clone())
                    .collect(),
            ),
            None => (self.query.clone().unwrap_or_default(), self.files.clone()),
        };
        ensure!(!files.is_empty(), "name a file to search");
        ensure!(
            self.by.len() <= 2,
            "--by can be given twice; for more keys, write (A.upos, B.upos)"
        );
        let query = query(text.trim_end(), self.request.as_deref())?;
        let keys: Vec<Key> = self
            .by
            .iter()
            .map(|key| {
                query
                    .key(key)
                    .map_err(|error| pointing_at(&error, key, None))
            })
            .collect::<Result<_>>()?;
        let paths = expand(&files)?;
        let output = self
            .results
            .destination
            .for_reading(&[&paths[..], self.request.as_slice()].concat())?;
        let (mut tally, mut all) = (Tally::default(), Vec::new());
        for path in &paths {
            all.extend(self.search(&query, &keys, path, &mut tally)?);
        }
        if self.is_counting() {
            self.write_counts(&tally, output)
        } else {
            self.write_list(&query, all, output)
        }?;
        Ok(Verdict::findings_if(tally.cells().is_empty()))
    }
}
