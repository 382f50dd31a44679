//! `espalier check`.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use rayon::prelude::*;

use super::input::{Loaded, Reading, describe, expand};
use super::language::LanguageFlags;
use super::output::Destination;
use super::verdict::{Verdict, note};
use crate::conll::{Broken, Format, lint};
use crate::query::breaches;
use crate::store::Settings;
use crate::treebank::validate::{FileRules, Problem, problems};

/// Validate files, printing `file:line: code: message` for each fault
#[derive(Args)]
#[command(after_help = "Example:\n  espalier check treebank.conllu --level 2")]
pub struct Check {
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// 1 for the layout, 2 also for values, trees and comments, 3 also for UD's rules of syntax, 4 and 5 also for the language's lists
    #[arg(long, value_name = "N", default_value_t = 3, value_parser = clap::value_parser!(u8).range(1..=5))]
    level: u8,
    #[command(flatten)]
    language: LanguageFlags,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    reading: Reading,
}

impl Check {
    /// Lines are counted from 1 in the file.
    fn faults(&self, file: &Loaded) -> Result<Vec<Broken>> {
        if file.document.is_imported {
            return Ok(vec![Broken {
                line: 1,
                code: "not-conll",
                cause: "this is no CoNLL table; `espalier parse` makes one of it".into(),
            }]);
        }
        let (settings, mut scheme) = (Settings::load(&file.path)?, file.scheme()?);
        if self.level >= 4 {
            let mut remarks = Vec::new();
            scheme.languages = Some(
                self.language
                    .required(&file.path, &settings, &mut remarks)?,
            );
            scheme.is_ud = settings.ud.unwrap_or(true);
            remarks.into_iter().for_each(note);
        }
        let (prohibitions, level) = (settings.prohibitions(), self.level);
        let mut faults = lint(&file.document);
        for (line, sentence) in &file.sentences {
            // The validator finds a head that is no number at level 2.
            if let Some(broken) = sentence
                .as_ref()
                .err()
                .filter(|broken| self.level > 1 || broken.code != "head-format")
            {
                faults.push(Broken {
                    line: line + broken.line,
                    ..broken.clone()
                });
            }
        }
        let locate = |number: usize, problems: Vec<Problem>| {
            let relevant = problems
                .into_iter()
                .filter(|problem| problem.level <= level);
            relevant
                .map(|problem| Broken {
                    line: file.line_of(number, problem.row),
                    code: problem.code,
                    cause: problem.message,
                })
                .collect::<Vec<_>>()
        };
        let readable: Vec<_> = file.readable().collect();
        faults.par_extend(readable.par_iter().flat_map_iter(|&(number, _, sentence)| {
            locate(
                number,
                [
                    problems(sentence, &scheme),
                    breaches(&prohibitions, sentence, &scheme),
                ]
                .concat(),
            )
        }));
        if scheme.is_ud && file.document.dialect().format == Format::Conllu {
            let mut rules = FileRules::default();
            faults.extend(
                readable
                    .iter()
                    .flat_map(|&(number, _, sentence)| locate(number, rules.problems(sentence))),
            );
        }
        if !scheme.is_ud {
            note(format!(
                "{}: not UD, so only its structure is checked; `ud = true` in espalier.toml overrides this",
                file.path.display()
            ));
        }
        faults.sort_by_key(|fault| fault.line);
        faults.dedup();
        Ok(faults)
    }

    pub(super) fn run(self) -> Result<Verdict> {
        let paths = expand(&self.files)?;
        let (mut output, mut count) = (self.destination.for_reading(&paths)?, 0);
        for path in &paths {
            for fault in self.faults(&self.reading.load(path)?)? {
                output.text(&(describe(path, 0, &fault) + "\n"))?;
                count += 1;
            }
        }
        output.finish()?;
        note(match count {
            0 => format!("no faults at level {}", self.level),
            1 => "1 fault".into(),
            _ => format!("{count} faults"),
        });
        Ok(Verdict::findings_if(count > 0))
    }
}
