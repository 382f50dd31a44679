//! `espalier train`.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::Args;

use super::input::{Reading, expand};
use super::learning::{Learning, trained};
use super::output::Output;
use super::verdict::{Verdict, note};
use crate::treebank::{MAX_LEARNED_WORDS, Sentence};

/// Train a segmenter, a tagger and a parser on complete trees
#[derive(Args)]
#[command(after_help = "Example:\n  espalier train treebank.conllu -o treebank.model")]
pub struct Train {
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// The model file to write
    #[arg(short, long, value_name = "MODEL")]
    output: PathBuf,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    learning: Learning,
}

impl Train {
    pub(super) fn run(self) -> Result<Verdict> {
        let mut start = self.learning.blank()?;
        let (trees, others): (Vec<_>, Vec<_>) = self
            .reading
            .sentences(&self.files)?
            .into_iter()
            .partition(Sentence::is_complete_tree);
        others
            .iter()
            .for_each(|sentence| start.observe_words(sentence));
        ensure!(
            !trees.is_empty(),
            "there is no complete tree to learn from; annotate some with `espalier FILE` first"
        );
        let mut output = Output::new(Some(&self.output), &expand(&self.files)?)?;
        ensure!(
            !output.is_for_eyes(),
            "a model is not text; give -o a file name"
        );
        let model = trained(&start, &trees)?;
        output.bytes(&model.to_bytes())?;
        output.finish()?;
        let skipped = trees.len() - model.trees();
        let aside = if skipped > 0 {
            format!(", leaving out {skipped} of more than {MAX_LEARNED_WORDS} words")
        } else {
            String::new()
        };
        note(format!("learned from {} trees{aside}", model.trees()));
        Ok(Verdict::Fine)
    }
}
