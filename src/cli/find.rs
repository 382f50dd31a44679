//! `espalier find`.

use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow};
use clap::Args;
use rayon::prelude::*;

use super::input::{Reading, expand};
use super::output::Destination;
use super::verdict::Verdict;
use crate::draw::text::width;
use crate::query::{Query, Standing};
use crate::store::{Access, OpenFile};
use crate::treebank::{Row, Sentence};

const WORDS_AROUND: usize = 5;

/// Print the words that match a query, each with its line and context
#[derive(Args)]
#[command(
    after_help = "Examples:\n  espalier find 'upos=NOUN head.upos=VERB !deprel=obj' treebank.conllu\n  espalier find is:nonprojective treebank.conllu"
)]
pub struct Find {
    /// A word, or conditions such as deprel=obl, form~^un, Case=Dat, head.upos=VERB, dep(lemma=of), is:flagged
    query: String,
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Print only the number of words that match, or of sentences if the query is only about those
    #[arg(short, long)]
    count: bool,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    reading: Reading,
}

/// The words around one, which is in brackets.
pub fn in_context(sentence: &Sentence, number: usize) -> String {
    let near = sentence
        .numbered()
        .filter(|word| word.0.abs_diff(number) <= WORDS_AROUND);
    near.map(|(other, word)| {
        if other == number {
            format!("[{}]", word.form)
        } else {
            word.form.to_string()
        }
    })
    .collect::<Vec<_>>()
    .join(" ")
}

impl Find {
    fn matches(&self, query: &Query, path: &Path) -> Result<Vec<String>> {
        let file = self.reading.load(path)?;
        file.mention_broken();
        let scheme = file.scheme()?;
        // Only the lists beside the file know what is checked or flagged.
        let is_listed = crate::store::List::BOTH
            .iter()
            .any(|list| list.path(&crate::store::folders::real_path(path)).exists());
        let listed = if is_listed {
            OpenFile::open(path, &self.reading.options(), Access::ReadOnly, None)?
        } else {
            None
        };
        let in_sentence = |&(number, _, sentence): &(usize, usize, &Sentence)| {
            let entry = listed
                .as_ref()
                .and_then(|listed| listed.entries.get(number - 1));
            let notes: Vec<&str> = entry
                .iter()
                .flat_map(|entry| &entry.flags)
                .map(|flag| &*flag.note)
                .collect();
            let flag = (!notes.is_empty()).then(|| notes.join("; "));
            let mut words = query.matches(
                sentence,
                Standing {
                    checked: entry.is_some_and(|entry| entry.checked.is_some()),
                    flagged: flag.is_some(),
                },
                &scheme,
            );
            words.truncate(if query.is_about_sentences() {
                1
            } else {
                usize::MAX
            });
            let describe = |word: usize| match (query.is_about_sentences(), &flag) {
                (true, Some(flag)) => {
                    format!("sentence {number}: {} (flag: {})", sentence.spelled(), flag)
                }
                (true, None) => format!("sentence {number}: {}", sentence.spelled()),
                (false, _) => format!(
                    "sentence {number}, word {word}: {}",
                    in_context(sentence, word)
                ),
            };
            words
                .into_iter()
                .map(|word| {
                    format!(
                        "{}:{}: {}\n",
                        path.display(),
                        file.line_of(number, Some(Row::Word(word))),
                        describe(word)
                    )
                })
                .collect::<Vec<_>>()
        };
        let mut lines: Vec<String> = file
            .readable()
            .collect::<Vec<_>>()
            .par_iter()
            .flat_map_iter(in_sentence)
            .collect();
        let unreadable = file
            .sentences
            .iter()
            .filter(|_| query.matches_unreadable())
            .filter_map(|(line, sentence)| Some((*line, sentence.as_ref().err()?)));
        lines.extend(
            unreadable.map(|(line, broken)| super::input::describe(path, line, broken) + "\n"),
        );
        Ok(lines)
    }

    pub(super) fn run(self) -> Result<Verdict> {
        let query = Query::parse(&self.query).map_err(|error| {
            anyhow!(
                "{error}\n  {}\n  {}^",
                self.query,
                " ".repeat(width(&self.query[..error.at]))
            )
        })?;
        let paths = expand(&self.files)?;
        let (mut output, mut count) = (self.destination.for_reading(&paths)?, 0);
        for path in &paths {
            let lines = self.matches(&query, path)?;
            count += lines.len();
            lines
                .iter()
                .filter(|_| !self.count)
                .try_for_each(|line| output.text(line))?;
        }
        output.finish_with(&if self.count {
            format!("{count}\n")
        } else {
            String::new()
        })?;
        Ok(Verdict::findings_if(count == 0))
    }
}
