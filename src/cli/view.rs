//! `espalier view`.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;

use super::input::{Reading, distinct_files};
use super::screen::{Screen, Stage};
use super::verdict::Verdict;
use crate::editor::Options;
use crate::store::{Access, Corpus, OpenFile};

/// Look at trees, read-only; nothing is written anywhere
#[derive(Args)]
#[command(after_help = "Example:\n  espalier view treebank.conllu")]
pub struct View {
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    #[command(flatten)]
    screen: Screen,
    #[command(flatten)]
    reading: Reading,
}

impl View {
    pub(super) fn run(self) -> Result<Verdict> {
        let paths = distinct_files(&self.files)?;
        let settings = self.screen.settings(&paths[0])?;
        let stage = Stage::new(&settings)?;
        let mut files = Vec::new();
        for path in &paths {
            files.extend(OpenFile::open(
                path,
                &self.reading.options(),
                Access::ReadOnly,
                None,
            )?);
        }
        stage.run(
            Corpus { files },
            Options {
                settings,
                ..Options::default()
            },
            |_| {},
        )
    }
}
