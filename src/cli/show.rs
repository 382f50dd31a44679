//! `espalier show`.

use std::io::IsTerminal;
use std::ops::RangeInclusive;
use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::{Args, ValueEnum};

use super::input::{Reading, describe};
use super::output::Destination;
use super::verdict::{Verdict, note};
use crate::draw;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    Text,
    Svg,
    /// For LaTeX's tikz-dependency
    Tikz,
}

/// Print trees as text, SVG or TikZ
#[derive(Args)]
#[command(
    after_help = "Example:\n  espalier show treebank.conllu -n 3,7-9 --format svg -o trees.svg"
)]
pub struct Show {
    file: PathBuf,
    /// Which sentences, counted from 1, as in 3,7-9
    #[arg(short = 'n', long = "sentences", value_name = "LIST", value_delimiter = ',', value_parser = range)]
    numbers: Vec<RangeInclusive<usize>>,
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    /// Draw one word a line, even where arcs would fit
    #[arg(long)]
    rows: bool,
    /// Draw with ASCII characters only
    #[arg(long)]
    ascii: bool,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    reading: Reading,
}

fn range(text: &str) -> Result<RangeInclusive<usize>, &'static str> {
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    let range = first
        .trim()
        .parse()
        .ok()
        .zip(last.trim().parse().ok())
        .map(|(first, last)| first..=last);
    range
        .filter(|range| *range.start() > 0 && !range.is_empty())
        .ok_or("write sentence numbers from 1, as in 3,7-9")
}

impl Show {
    pub(super) fn run(self) -> Result<Verdict> {
        let document = self.reading.document(&self.file)?;
        let blocks: Vec<_> = document.numbered_blocks().collect();
        let ranges = if self.numbers.is_empty() {
            vec![1..=blocks.len()]
        } else {
            self.numbers
        };
        ensure!(
            ranges.iter().all(|range| *range.end() <= blocks.len()),
            "{} has only {} sentences",
            self.file.display(),
            blocks.len()
        );
        let mut output = self
            .destination
            .for_reading(std::slice::from_ref(&self.file))?;
        let terminal = crossterm::terminal::size()
            .ok()
            .filter(|_| std::io::stdout().is_terminal());
        let room = if self.rows {
            0
        } else {
            terminal.map_or(100, |size| size.0.into())
        };
        let (mut pictures, mut any_broken) = (Vec::new(), false);
        for number in ranges.into_iter().flatten() {
            match document.dialect().read(blocks[number - 1].1) {
                Ok(sentence) if self.format == Format::Text => {
                    let id = sentence.id().map_or(String::new(), |id| format!(" ({id})"));
                    output.text(&format!(
                        "sentence {number}{id}\n{}\n",
                        draw::printout(&sentence, room, self.ascii)
                    ))?;
                }
                Ok(sentence) => pictures.push(sentence),
                Err(broken) => {
                    note(describe(&self.file, blocks[number - 1].0, &broken));
                    any_broken = true;
                }
            }
        }
        match self.format {
            Format::Text => output.finish(),
            Format::Svg => output.finish_with(&draw::svg(&pictures)),
            Format::Tikz => output.finish_with(&draw::tikz(&pictures)),
        }?;
        Ok(Verdict::findings_if(any_broken))
    }
}
