//! `espalier rewrite`.

use std::path::PathBuf;

use anyhow::{Result, bail};
use clap::Args;
use rayon::prelude::*;

use super::input::{Reading, describe};
use super::output::{Destination, Output};
use super::queries::pointing_at;
use super::report::table;
use super::verdict::{Verdict, note};
use crate::query::{Failure, Rules};
use crate::treebank::Excerpt;

/// Apply Grew rules, and print the result
///
/// A sentence whose result is not a tree is reported, and stays as it was.
#[derive(Args)]
#[command(after_help = "Example:\n  espalier rewrite passive.grs treebank.conllu -o new.conllu")]
pub struct Rewrite {
    rules: PathBuf,
    file: PathBuf,
    /// The strategy to apply, such as Onf(agent) [default: main, or else all the rules until none applies]
    #[arg(long, value_name = "STRATEGY")]
    strat: Option<String>,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    reading: Reading,
}

/// What became of one sentence.
#[derive(Default)]
struct Outcome {
    /// `None` if it stays as it was.
    block: Option<Excerpt>,
    applied: Vec<usize>,
    /// Each with its file and line.
    messages: Vec<String>,
    has_failed: bool,
}

impl Rewrite {
    pub(super) fn run(self) -> Result<Verdict> {
        let text = crate::conll::read_text(&self.rules)?;
        let rules = Rules::parse(&text, self.strat.as_deref())
            .map_err(|error| pointing_at(&error, &text, Some(&self.rules)))?;
        let document = self.reading.document(&self.file)?;
        let mut output = Output::new(
            self.destination.output.as_deref(),
            &[self.rules.clone(), self.file.clone()],
        )?;
        let dialect = document.dialect();
        let rewrite = |(line, block): (usize, &Excerpt)| {
            let placed = |message: String| format!("{}:{line}: {message}", self.file.display());
            let failed = |message: String| {
                Ok(Outcome {
                    messages: vec![format!("{message}; the sentence stays as it was")],
                    has_failed: true,
                    ..Outcome::default()
                })
            };
            let sentence = match dialect.read_verbatim(block) {
                Ok(sentence) => sentence,
                Err(broken) => return failed(describe(&self.file, line, &broken)),
            };
            match rules.rewrite(&sentence) {
                Ok(None) => Ok(Outcome::default()),
                Ok(Some(new)) => match dialect.write_exactly(&new.sentence) {
                    Ok(block) => Ok(Outcome {
                        block: Some(block.into()),
                        applied: new.applied,
                        messages: new.remarks.messages().into_iter().map(placed).collect(),
                        has_failed: false,
                    }),
                    Err(cause) => failed(placed(cause.to_string())),
                },
                Err(failure @ Failure::Endless(_)) => {
                    bail!("{}. Nothing was written", placed(failure.to_string()))
                }
                Err(failure) => failed(placed(failure.to_string())),
            }
        };
        let outcomes: Vec<Outcome> = document
            .numbered_blocks()
            .collect::<Vec<_>>()
            .into_par_iter()
            .map(rewrite)
            .collect::<Result<_>>()?;
        let blocks = outcomes
            .iter()
            .zip(&document.blocks)
            .map(|(outcome, old)| outcome.block.as_ref().unwrap_or(old));
        let unpacked = crate::conll::Envelope {
            gzipped: false,
            ..document.envelope.clone()
        };
        if output.is_for_eyes() {
            output.text(&document.envelope.preamble)?;
            blocks.clone().try_for_each(|block| output.text(block))?;
        } else {
            output.bytes(&unpacked.bytes(blocks.clone())?)?;
        }
        output.finish()?;
        outcomes
            .iter()
            .flat_map(|outcome| &outcome.messages)
            .for_each(note);
        let mut counts = vec![0; rules.rules.len()];
        outcomes
            .iter()
            .flat_map(|outcome| &outcome.applied)
            .for_each(|&rule| counts[rule] += 1);
        let rows = rules
            .rules
            .iter()
            .zip(counts)
            .map(|(rule, count): (_, usize)| vec![rule.name.clone(), count.to_string()]);
        let changed = blocks
            .zip(&document.blocks)
            .filter(|(new, old)| new != old)
            .count();
        note(format!(
            "{}sentences changed: {changed} of {}",
            table(&["rule", "applied"], rows),
            outcomes.len()
        ));
        Ok(Verdict::findings_if(
            outcomes.iter().any(|outcome| outcome.has_failed),
        ))
    }
}
