//! `espalier convert`.

use std::path::PathBuf;

use anyhow::Result;
use clap::{Args, ValueEnum};

use super::input::{Reading, describe};
use super::output::{Destination, Output};
use super::verdict::{Verdict, note};
use crate::conll::{Charset, Converter, Format};

#[derive(Clone, Copy, ValueEnum)]
enum Target {
    Conllu,
    Conllx,
}

/// Write a file as clean CoNLL-U or CoNLL-X, in UTF-8 with tabs and line feeds
#[derive(Args)]
#[command(after_help = "Example:\n  espalier convert export.csv --to conllu -o treebank.conllu")]
pub struct Convert {
    file: PathBuf,
    #[arg(long, value_enum, value_name = "FORMAT", default_value = "conllu")]
    to: Target,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    reading: Reading,
}

impl Convert {
    pub(super) fn run(self) -> Result<Verdict> {
        let document = self.reading.document(&self.file)?;
        let format = match self.to {
            Target::Conllu => Format::Conllu,
            Target::Conllx => Format::Conllx,
        };
        let mut output = Output::new(
            self.destination.output.as_deref(),
            std::slice::from_ref(&self.file),
        )?;
        let (mut converter, mut any_broken) = (Converter::new(document.dialect(), format), false);
        for (line, block) in document.numbered_blocks() {
            let (text, broken) = converter.convert(block);
            match document.envelope.charset {
                // Stray bytes are passed on, since only the user knows what they stood for.
                Charset::DamagedUtf8 if !output.is_for_eyes() => {
                    output.bytes(&document.envelope.encode(&text)?)?
                }
                _ => output.text(&text)?,
            }
            if let Some(broken) = broken {
                note(format!(
                    "{}; the sentence is copied as it is",
                    describe(&self.file, line, &broken)
                ));
                any_broken = true;
            }
        }
        output.finish()?;
        converter.losses().for_each(note);
        Ok(Verdict::findings_if(any_broken))
    }
}
