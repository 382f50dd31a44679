//! `espalier demo`.

use anyhow::{Context, Result};
use clap::Args;

use super::Verdict;
use super::edit::{Edit, Screen};
use crate::conll::{Document, ReadOptions};
use crate::store::Access;
use crate::store::lists::List;

pub const SAMPLE: &str = include_str!("../../sample-data/english.conllu");

/// Annotate a scratch copy of the built-in sample, and learn the keys as you go
#[derive(Args)]
#[command(after_help = "Example:\n  espalier demo --theme dark")]
pub struct Demo {
    #[command(flatten)]
    screen: Screen,
}

impl Demo {
    pub(super) fn run(self) -> Result<Verdict> {
        let folder = tempfile::tempdir()
            .context("can't make a scratch folder; set TMPDIR to one that can be written")?;
        let path = folder.path().join("demo.conllu");
        // The finished trees count as checked, so that the demo opens on a proposal.
        let document = Document::read(SAMPLE.as_bytes(), &path, &ReadOptions::default())?;
        let trees = document
            .blocks
            .iter()
            .filter_map(|block| document.dialect().read(block).ok())
            .filter(|sentence| sentence.is_annotated());
        let stamps: Vec<_> = trees
            .map(|tree| List::Checked.stamp(&tree, "the demo", ""))
            .collect();
        std::fs::write(
            List::Checked.path(&path),
            List::Checked.text(stamps.iter().map(|stamp| &**stamp)),
        )?;
        std::fs::write(&path, SAMPLE)?;
        Edit::of(path, self.screen).open(Access::Edit, true)
    }
}
