//! Reading the files that a command is given.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::Args;
use rayon::prelude::*;

use super::choices::{FORMATS, one_of};
use super::verdict::note;
use crate::conll::{Broken, Charset, Document, InputFormat, ReadOptions, Tier};
use crate::store::{Settings, read_document};
use crate::treebank::{Inventory, Scheme, Sentence};

/// The files of a folder that count as part of a treebank.
const EXTENSIONS: [&str; 6] = ["conllu", "conll", "conllx", "conllup", "conll09", "tab"];

#[derive(Args, Clone, Default)]
#[command(next_help_heading = "Input")]
pub struct Reading {
    /// The encoding, such as utf-16le or windows-1250, where the guess is wrong
    #[arg(long, value_name = "NAME", value_parser = Charset::named)]
    encoding: Option<Charset>,
    /// The format, where the guess is wrong
    #[arg(long, value_name = "FORMAT", value_parser = one_of(FORMATS))]
    from: Option<InputFormat>,
    /// Plain text with one sentence a line and spaces between the words
    #[arg(long, alias = "tokenized", conflicts_with = "from")]
    tokenised: bool,
    /// The columns, as in ID,FORM,UPOS,HEAD,DEPREL, where they are unclear
    #[arg(long, value_name = "NAMES")]
    columns: Option<String>,
    /// What a tier or marker of glossed text holds, as in glosses=ge or translation:es=ft
    #[arg(long, alias = "marker", value_name = "ROLE=NAME", value_parser = Tier::parse)]
    tier: Vec<Tier>,
    /// Make the clitics of glossed text words of a multiword token
    #[arg(long)]
    split_clitics: bool,
}

/// A file with its sentences read.
pub struct Loaded {
    pub path: PathBuf,
    pub document: Document,
    /// Each with the number of its first line.
    pub sentences: Vec<(usize, Result<Sentence, Broken>)>,
}

pub fn describe(path: &Path, first_line: usize, broken: &Broken) -> String {
    format!(
        "{}:{}: {}: {}",
        path.display(),
        first_line + broken.line,
        broken.code,
        broken.cause
    )
}

pub fn mention_guesses(path: &Path, document: &Document) {
    document
        .notes
        .iter()
        .for_each(|guess| note(format!("{}: {guess}", path.display())));
}

impl Reading {
    pub fn options(&self) -> ReadOptions {
        ReadOptions {
            charset: self.encoding,
            format: self
                .from
                .or(self.tokenised.then_some(InputFormat::Tokenised)),
            columns: self.columns.clone(),
            marks_cuts: false,
            tiers: self.tier.clone(),
            splits_clitics: self.split_clitics,
        }
    }

    pub fn document(&self, path: &Path) -> Result<Document> {
        read_document(path, &self.options()).inspect(|document| mention_guesses(path, document))
    }

    pub fn load(&self, path: &Path) -> Result<Loaded> {
        let document = self.document(path)?;
        let blocks: Vec<_> = document.numbered_blocks().collect();
        let sentences = blocks
            .into_par_iter()
            .map(|(line, block)| (line, document.dialect().read(block)))
            .collect();
        Ok(Loaded {
            path: path.into(),
            sentences,
            document,
        })
    }

    /// The complete trees of some files and folders.
    pub fn trees(&self, paths: &[PathBuf]) -> Result<Vec<Sentence>> {
        Ok(self
            .sentences(paths)?
            .into_iter()
            .filter(Sentence::is_complete_tree)
            .collect())
    }

    /// All that can be read.
    pub fn sentences(&self, paths: &[PathBuf]) -> Result<Vec<Sentence>> {
        let mut all = Vec::new();
        for path in expand(paths)? {
            let loaded = self.load(&path)?;
            loaded.mention_broken();
            all.extend(
                loaded
                    .sentences
                    .into_iter()
                    .filter_map(|(_, sentence)| sentence.ok()),
            );
        }
        Ok(all)
    }
}

impl Loaded {
    /// The sentences that can be read, each with its number in the file, from 1, and its first line.
    pub fn readable(&self) -> impl Iterator<Item = (usize, usize, &Sentence)> + Clone {
        self.sentences
            .iter()
            .enumerate()
            .filter_map(|(index, (line, sentence))| {
                Some((index + 1, *line, sentence.as_ref().ok()?))
            })
    }

    /// Reports the sentences that can't be read or form no tree, and says whether any can't be read.
    pub fn mention_broken(&self) -> bool {
        for (line, sentence) in &self.sentences {
            match sentence {
                Err(broken) => note(describe(&self.path, *line, broken)),
                Ok(sentence) if sentence.is_annotated() && !sentence.tree().is_rooted() => {
                    note(format!(
                        "{}:{line}: the heads form no tree; `espalier check` says why",
                        self.path.display()
                    ));
                }
                Ok(_) => {}
            }
        }
        self.sentences.iter().any(|sentence| sentence.1.is_err())
    }

    /// All the sentences, for a command that can't do without any of them.
    pub fn all(&self) -> Result<Vec<Sentence>> {
        let whole = |(line, sentence): &(usize, Result<Sentence, Broken>)| {
            sentence.clone().map_err(|broken| {
                anyhow::anyhow!("{}; mend it first", describe(&self.path, *line, &broken))
            })
        };
        self.sentences.iter().map(whole).collect()
    }

    /// The line of one word.
    pub fn line_of(&self, number: usize, row: Option<crate::treebank::Row>) -> usize {
        let (line, sentence) = &self.sentences[number - 1];
        line + sentence.as_ref().map_or(0, |sentence| {
            self.document
                .dialect()
                .line_of_row(&self.document.blocks[number - 1], sentence, row)
        })
    }

    pub fn scheme(&self) -> Result<Scheme> {
        let mut inventory = Inventory::default();
        self.readable()
            .step_by(self.sentences.len() / 2000 + 1)
            .for_each(|sentence| inventory.add(sentence.2));
        Ok(Settings::load(&self.path)?.scheme(inventory.scheme()))
    }
}

/// Replaces each folder by the treebank files in it, in the order of their names.
pub fn expand(paths: &[PathBuf]) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for path in paths {
        if !path.is_dir() {
            files.push(path.clone());
            continue;
        }
        let is_treebank = |file: &PathBuf| {
            let name = file
                .file_name()
                .unwrap_or_default()
                .to_string_lossy()
                .to_lowercase();
            !name.starts_with('.')
                && EXTENSIONS.iter().any(|extension| {
                    name.trim_end_matches(".gz")
                        .ends_with(&format!(".{extension}"))
                })
        };
        let entries = path
            .read_dir()
            .with_context(|| path.display().to_string())?;
        let mut inside: Vec<PathBuf> = entries
            .flatten()
            .map(|entry| entry.path())
            .filter(is_treebank)
            .collect();
        ensure!(
            !inside.is_empty(),
            "{} holds no .conllu or .conll file; name the files themselves",
            path.display()
        );
        inside.sort();
        files.extend(inside);
    }
    Ok(files)
}

/// Like `expand`, but each file comes once, and must exist.
pub fn distinct_files(paths: &[PathBuf]) -> Result<Vec<PathBuf>> {
    let mut files = expand(paths)?;
    let mut seen = std::collections::BTreeSet::new();
    files.retain(|path| seen.insert(crate::store::folders::real_path(path)));
    for path in files.iter().filter(|path| *path != Path::new("-")) {
        path.metadata()
            .with_context(|| path.display().to_string())?;
    }
    Ok(files)
}
