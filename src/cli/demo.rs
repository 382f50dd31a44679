//! `espalier demo`.

use std::path::Path;

use anyhow::{Context, Result};
use clap::Args;

use super::screen::{Screen, Stage};
use super::verdict::Verdict;
use crate::conll::{Document, ReadOptions};
use crate::editor::Options;
use crate::model::Model;
use crate::parser::Recipe;
use crate::store::{Access, Corpus, List, OpenFile, Shape, entries_of};
use crate::tui::App;

pub const SAMPLE: &str = include_str!("../../sample-data/english.conllu");

/// Annotate a scratch copy of the built-in sample, and learn the keys as you go
#[derive(Args)]
#[command(after_help = "Example:\n  espalier demo --theme dark")]
pub struct Demo {
    #[command(flatten)]
    screen: Screen,
}

/// They come after the first few trees to do.
const TEXT: &str = "Dr. Ames planted a pear tree. The tree grew along the old wall. Her children picked the first pears.\n";
const SENTENCES_BEFORE_TEXT: usize = 11;

fn with_text(sample: &Document) -> Result<String> {
    let options = ReadOptions {
        marks_cuts: true,
        ..ReadOptions::default()
    };
    let text = crate::import::read(TEXT.as_bytes(), Path::new("text"), &options)?;
    let (before, after) = sample.blocks.split_at(SENTENCES_BEFORE_TEXT);
    Ok(before
        .iter()
        .chain(&text.blocks)
        .chain(after)
        .map(|block| &**block)
        .collect())
}

impl Demo {
    pub(super) fn run(self) -> Result<Verdict> {
        let folder = tempfile::tempdir()
            .context("can't make a scratch folder; set TMPDIR to one that can be written")?;
        let path = folder.path().join("demo.conllu");
        // The finished trees count as checked, so that the demo opens on a proposal.
        let document = crate::import::read(SAMPLE.as_bytes(), &path, &ReadOptions::default())?;
        let trees = entries_of(&document, true)
            .into_iter()
            .filter(|entry| entry.shape == Shape::Tree);
        let checks: Vec<_> = trees
            .map(|tree| List::Checked.statement(&tree, "the demo", ""))
            .collect();
        std::fs::write(
            List::Checked.path(&path),
            List::Checked.text(checks.iter().map(|check| &*check.stamp)),
        )?;
        std::fs::write(&path, with_text(&document)?)?;
        let settings = self.screen.settings(&path)?;
        let stage = Stage::new(&settings)?;
        // The journal goes into the scratch folder too, and nothing is cached.
        let file = OpenFile::open(
            &path,
            &ReadOptions::default(),
            Access::Edit,
            Some(folder.path()),
        )?;
        let start = Some(Model::new(&Recipe {
            vote: Some(true),
            ..Recipe::default()
        }));
        let options = Options {
            settings,
            start,
            ..Options::default()
        };
        stage.run(
            Corpus {
                files: file.into_iter().collect(),
            },
            options,
            App::start_tutor,
        )
    }
}
