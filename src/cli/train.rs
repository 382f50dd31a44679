//! `espalier train`.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::Args;

use super::input::{Reading, expand};
use super::learning::{Start, trained};
use super::output::Output;
use super::progress::bar;
use super::verdict::{Verdict, note};
use crate::model::languages::{common_ground, count_languages, even_sample};
use crate::treebank::{MAX_LEARNED_WORDS, Sentence};

/// The words of a starter, from all its treebanks together. The encoder takes some minutes over so many.
const STARTER_WORDS: usize = 60_000;

/// Train a segmenter, a tagger and a parser on complete trees
///
/// Treebanks of several languages make a starter for a new one. Each file or folder is a treebank.
#[derive(Args)]
#[command(
    after_help = "Examples:\n  espalier train treebank.conllu -o treebank.model\n  espalier train UD_*/ --encoder -o starter.model\n  espalier train treebank.conllu -m starter.model -o treebank.model"
)]
pub struct Train {
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// The model file to write
    #[arg(short, long, value_name = "MODEL")]
    output: PathBuf,
    /// Learn all the trees as they are, even if they seem to be in several languages
    #[arg(long)]
    one_language: bool,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    start: Start,
}

/// An even share of each treebank. Some are published without their words, and teach nothing.
fn for_starter(mut treebanks: Vec<Vec<Sentence>>) -> Vec<Sentence> {
    for trees in &mut treebanks {
        trees.retain(|tree| tree.words.iter().any(|word| word.form != "_"));
    }
    treebanks.retain(|trees| !trees.is_empty());
    let share = STARTER_WORDS / treebanks.len().max(1);
    let samples: Vec<_> = treebanks
        .into_iter()
        .map(|trees| even_sample(trees, share))
        .collect();
    common_ground(&samples)
}

impl Train {
    pub(super) fn run(self) -> Result<Verdict> {
        let (mut treebanks, mut unfinished) = (Vec::new(), Vec::new());
        let reading = bar("reading", self.files.len());
        for path in &self.files {
            let sentences =
                reading.suspend(|| self.reading.sentences(std::slice::from_ref(path)))?;
            let (trees, others): (Vec<_>, Vec<_>) =
                sentences.into_iter().partition(Sentence::is_complete_tree);
            treebanks.push(trees);
            unfinished.extend(others);
            reading.inc(1);
        }
        drop(reading);
        ensure!(
            treebanks.iter().any(|trees| !trees.is_empty()),
            "there is no complete tree to learn from; annotate some with `espalier FILE` first"
        );
        let languages = if self.one_language {
            1
        } else {
            count_languages(&treebanks)
        };
        let trees = if languages > 1 {
            note(format!(
                "these seem to be {languages} languages, so this is a starter: it takes an even share of each treebank, without subtypes; --one-language overrules that"
            ));
            for_starter(treebanks)
        } else {
            treebanks.into_iter().flatten().collect()
        };
        let mut start = self.start.load_for_learning(&trees)?;
        start.languages = start.languages.max(languages);
        unfinished
            .iter()
            .for_each(|sentence| start.observe_words(sentence));
        let inputs = [
            expand(&self.files)?,
            self.start.model.iter().cloned().collect(),
        ]
        .concat();
        let mut output = Output::new(Some(&self.output), &inputs)?;
        ensure!(
            !output.is_for_eyes(),
            "a model is not text; give -o a file name"
        );
        let model = trained(&start, &trees)?;
        output.bytes(&model.to_bytes())?;
        output.finish()?;
        let learned = model.trees() - start.trees();
        let aside = match trees.len() - learned {
            0 => String::new(),
            skipped => format!(", leaving out {skipped} of more than {MAX_LEARNED_WORDS} words"),
        };
        note(format!("learned from {learned} trees{aside}"));
        if self.start.model.is_some() {
            note(format!("the model draws on {}", model.sources()));
        }
        Ok(Verdict::Fine)
    }
}
