//! `espalier parse`.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use clap::Args;
use rayon::prelude::*;

use super::input::{Reading, describe, mention_guesses};
use super::language::LanguageFlags;
use super::learning::{LANGUAGE_SAMPLE, Start, check_encoder, trained};
use super::output::{Destination, Output};
use super::progress::bar;
use super::verdict::{Verdict, note};
use crate::conll::{Charset, Content, Document, Envelope, ReadOptions, Stream, line_count};
use crate::import;
use crate::model::{Completer, Model};
use crate::store::Settings;
use crate::treebank::Scheme;
use crate::treebank::{Excerpt, Sentence};

/// Sentences are parsed and written this many at a time.
const BATCH: usize = 512;

/// Fill in missing tags, heads and labels, around those that are given
///
/// Without a model, it learns from the file's own complete trees.
#[derive(Args)]
#[command(
    after_help = "Examples:\n  espalier parse new.conllu -m treebank.model -o parsed.conllu\n  espalier parse story.txt -m treebank.model"
)]
pub struct Parse {
    file: PathBuf,

    /// Replace the heads and labels that are given too
    #[arg(long)]
    overwrite: bool,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    start: Start,
    #[command(flatten)]
    language: LanguageFlags,
}

struct Writer<'a> {
    path: &'a Path,
    completer: Completer<'a>,
    envelope: Envelope,
    output: Output,
    line: usize,
    any_broken: bool,
}

impl Writer<'_> {
    fn write(&mut self, text: &str) -> Result<()> {
        match self.output.is_for_eyes() {
            true => self.output.text(text),
            false => self.output.bytes(
                &self
                    .envelope
                    .encode(text)
                    .context("convert the file to UTF-8 first, with `espalier convert`")?,
            ),
        }
    }

    /// A sentence that can't be parsed is passed on as it is.
    fn parse(&mut self, blocks: &[Excerpt]) -> Result<()> {
        let completer = &self.completer;
        completer.prepare(blocks);
        let results: Vec<_> = blocks
            .par_iter()
            .with_max_len(8)
            .map(|block| completer.complete(block))
            .collect();
        let mut text = String::new();
        for (block, result) in blocks.iter().zip(results) {
            if let Err(broken) = &result {
                note(describe(self.path, self.line, broken));
                self.any_broken = true;
            }
            text.push_str(result.as_deref().unwrap_or(block));
            self.line += line_count(block);
        }
        self.write(&text)
    }
}

impl Parse {
    /// What the settings say of the scheme. The rest, a model judges by its own trees.
    fn declared_scheme(&self) -> Result<Scheme> {
        let (mut settings, mut remarks) = (Settings::load(&self.file)?, Vec::new());
        settings.languages = self
            .language
            .if_known(&self.file, &settings, &mut remarks)?;
        remarks.into_iter().for_each(note);
        Ok(settings.scheme(Scheme::ud()))
    }
    fn learn_from(&self, document: &Document) -> Result<Model> {
        let sentences = document
            .blocks
            .iter()
            .filter_map(|block| document.dialect().read(block).ok());
        let (trees, others): (Vec<_>, Vec<_>) = sentences.partition(Sentence::is_complete_tree);
        let mut start = self.start.learning.blank()?;
        start.keep_to(&self.declared_scheme()?);
        others.iter().for_each(|sentence| start.observe(sentence));
        if trees.is_empty() {
            note(
                "with no model and no complete tree to learn from, only the built-in UD rules apply; -m names a model",
            );
        }
        trained(
            &start,
            if others.is_empty()
                && !self.overwrite
                && trees
                    .iter()
                    .flat_map(|tree| &tree.words)
                    .all(|word| !word.upos.is_empty())
            {
                &[]
            } else {
                &trees
            },
        )
    }

    pub(super) fn run(self) -> Result<Verdict> {
        let path = &self.file;
        let options = ReadOptions {
            marks_cuts: true,
            ..self.reading.options()
        };
        let reader: Box<dyn Read> = match path == Path::new("-") {
            true => Box::new(std::io::stdin()),
            false => Box::new(File::open(path).with_context(|| path.display().to_string())?),
        };
        // Without a model, the whole file is needed first, to learn from.
        let (first, mut rest) = match self.start.model {
            Some(_) => Stream::open(reader, path, &options),
            None => Content::read(reader, path, &options).map(|whole| (whole, None)),
        }
        .map_err(|error| error.in_file(path))?;
        let first = import::document(first, path, &options).map_err(|error| error.in_file(path))?;
        mention_guesses(path, &first);
        let inputs: Vec<_> = std::iter::once(path)
            .chain(&self.start.model)
            .cloned()
            .collect();
        let output = Output::new(self.destination.output.as_deref(), &inputs)?;
        let model = match self.start.model {
            Some(_) => {
                let blocks = first.blocks.iter().take(LANGUAGE_SAMPLE);
                let text: Vec<Sentence> = blocks
                    .filter_map(|block| first.dialect().read(block).ok())
                    .collect();
                let mut model = self.start.load_for_parsing(&text)?;
                model.keep_to(&self.declared_scheme()?);
                model.observe_file(&first);
                model
            }
            None => self.learn_from(&first)?,
        };
        let completer = Completer::new(&model, &first, self.overwrite);
        let mut writer = Writer {
            path,
            completer,
            envelope: first.envelope.clone(),
            output,
            line: first.envelope.first_line(),
            any_broken: false,
        };
        writer.write(&first.envelope.preamble)?;
        let bar = bar(
            "parsing",
            path.metadata().map_or(0, |about| about.len() as usize),
        );
        if writer.output.is_for_eyes() {
            bar.set_draw_target(indicatif::ProgressDrawTarget::hidden());
        }
        let mut batch = Some((first.blocks.clone(), first.envelope.charset));
        while let Some((blocks, charset)) = batch {
            writer.envelope.charset = if writer.envelope.charset == Charset::Utf8 {
                charset
            } else {
                writer.envelope.charset
            };
            for blocks in writer
                .completer
                .recut(&blocks, first.is_imported)
                .chunks(BATCH)
            {
                writer.parse(blocks)?;
                check_encoder(&model)?;
                bar.inc(blocks.iter().map(|block| block.len() as u64).sum());
            }
            batch = rest
                .as_mut()
                .map_or(Ok(None), Stream::next_batch)
                .map_err(|error| error.in_file(path))?;
        }
        writer.output.finish()?;
        Ok(Verdict::findings_if(writer.any_broken))
    }
}
