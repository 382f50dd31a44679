//! `espalier convert`.

use std::path::PathBuf;

use anyhow::Result;
use clap::{Args, ValueEnum};

use super::input::{Loaded, Reading, describe};
use super::output::{Destination, Output};
use super::queries::{Lists, query};
use super::verdict::{Verdict, note};
use crate::conll::{Charset, Converter, Document, Format};
use crate::query::Query;
use crate::treebank::{Excerpt, Sentence};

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
    /// Write only the sentences that match, such as is:checked
    #[arg(long, value_name = "QUERY")]
    only: Option<String>,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    reading: Reading,
}

/// Each block with the number of its first line.
type Blocks = Vec<(usize, Excerpt)>;

/// A sentence that is left out passes the start of its document or paragraph on to the next that is not.
fn matching(file: &Loaded, query: &Query, lists: &Lists) -> Result<Blocks> {
    let (scheme, dialect) = (file.scheme()?, file.document.dialect());
    let (mut kept, mut gone): (Vec<(usize, Sentence)>, _) = (Vec::new(), Sentence::default());
    for (number, line, _) in file.readable() {
        let Ok(mut sentence) = dialect.read_verbatim(&file.document.blocks[number - 1]) else {
            continue;
        };
        let is_kept = !query
            .hits(&sentence, lists.standing(number), &scheme, &[])?
            .is_empty();
        sentence.inherit_boundaries(&std::mem::take(&mut gone));
        if !is_kept {
            gone = sentence;
            continue;
        }
        let starts_anew = sentence
            .comments
            .iter()
            .any(|comment| ["newdoc", "newpar"].contains(&comment.kind()));
        if let Some((_, previous)) = kept.last_mut().filter(|_| starts_anew) {
            let last = previous.tokens().last().map(|(row, _)| row);
            last.and_then(|row| previous.row_mut(row))
                .into_iter()
                .for_each(|token| token.set_space_after(true));
        }
        kept.push((line, sentence));
    }
    note(format!(
        "kept {} of {} sentences",
        kept.len(),
        file.sentences.len()
    ));
    Ok(kept
        .into_iter()
        .map(|(line, sentence)| (line, dialect.write(&sentence).into()))
        .collect())
}

impl Convert {
    /// The document, the blocks to write, and whether any was left out because it can't be read.
    fn chosen(&self) -> Result<(Document, Blocks, bool)> {
        let Some(only) = &self.only else {
            let document = self.reading.document(&self.file)?;
            let blocks = document
                .numbered_blocks()
                .map(|(line, block)| (line, block.clone()))
                .collect();
            return Ok((document, blocks, false));
        };
        let (query, file) = (query(only, None)?, self.reading.load(&self.file)?);
        let (any_broken, blocks) = (
            file.mention_broken(),
            matching(&file, &query, &Lists::beside(&file, &self.reading)?)?,
        );
        Ok((file.document, blocks, any_broken))
    }
    pub(super) fn run(self) -> Result<Verdict> {
        let (document, blocks, mut any_broken) = self.chosen()?;
        let format = match self.to {
            Target::Conllu => Format::Conllu,
            Target::Conllx => Format::Conllx,
        };
        let mut output = Output::new(
            self.destination.output.as_deref(),
            std::slice::from_ref(&self.file),
        )?;
        let mut converter = Converter::new(document.dialect(), format);
        for (line, block) in blocks {
            let (text, broken) = converter.convert(&block);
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
