//! `espalier FILE...`.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::Args;
use xxhash_rust::xxh3::xxh3_64;

use super::choices::{ORDERS, SOURCES, one_of};
use super::input::{Reading, distinct_files, mention_guesses};
use super::language::LanguageFlags;
use super::learning::{Annotating, LANGUAGE_SAMPLE, connect_encoder};
use super::screen::{Screen, Stage};
use super::verdict::Verdict;
use crate::conll::{Dialect, Envelope, Format, ReadOptions};
use crate::editor::Options;
use crate::store::{
    Access, Corpus, LearnFrom, OpenFile, Order, Settings, atomic, folders, read_document,
};
use crate::treebank::Field;

#[derive(Args)]
pub struct Edit {
    /// Treebank files or a folder of them, annotated as one; or one file of plain text
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Annotate a copy under this name, or go on with it if it exists
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Show no proposals, as for a test set
    #[arg(long)]
    blind: bool,
    /// Adjudicate against another annotator's file
    #[arg(long, value_name = "OTHER")]
    compare: Option<PathBuf>,
    /// Columns whose differences don't count when comparing, as in MISC,DEPS
    #[arg(
        long,
        value_name = "COLUMNS",
        value_delimiter = ',',
        requires = "compare"
    )]
    ignore: Vec<String>,
    /// Which sentence comes after an accepted one
    #[arg(long, value_parser = one_of(ORDERS), value_name = "ORDER")]
    next: Option<Order>,
    /// Which of the file's own trees to learn from
    #[arg(long, value_parser = one_of(SOURCES), value_name = "WHICH")]
    learn_from: Option<LearnFrom>,
    #[command(flatten)]
    annotating: Annotating,
    #[command(flatten)]
    language: LanguageFlags,
    #[command(flatten)]
    screen: Screen,
    #[command(flatten)]
    reading: Reading,
}

impl Edit {
    fn settings(&self, beside: &Path) -> Result<Settings> {
        let mut settings = self.screen.settings(beside)?;
        settings.next = self.next.unwrap_or(settings.next);
        settings.learn_from = self.learn_from.unwrap_or(settings.learn_from);
        settings.retrain_every = self.annotating.retrain_every.or(settings.retrain_every);
        Ok(settings)
    }

    /// Opens the copy that takes the annotation. One that exists is never replaced, since it may hold work.
    fn open_copy(&self, source: &Path, copy: &Path, state: Option<&Path>) -> Result<OpenFile> {
        let mut options = ReadOptions::default();
        let mut notices = Vec::new();
        if copy.exists() {
            notices.push(format!(
                "going on with {}; {} is not read again",
                copy.display(),
                source.display()
            ));
        } else {
            let mut document = read_document(
                source,
                &ReadOptions {
                    marks_cuts: true,
                    ..self.reading.options()
                },
            )?;
            mention_guesses(source, &document);
            if copy.extension().is_some_and(|end| end == "conllu")
                && document.dialect().format != Format::Conllu
            {
                document =
                    document.into_conllu(&source.file_stem().unwrap_or_default().to_string_lossy());
            } else if !document.is_imported {
                options = self.reading.options();
            }
            let envelope = Envelope {
                gzipped: copy.extension().is_some_and(|end| end == "gz"),
                ..document.envelope
            };
            atomic::write(copy, &envelope.bytes(document.blocks.iter())?)
                .with_context(|| format!("can't write {}", copy.display()))?;
            notices.push(format!("annotating a new file, {}", copy.display()));
            notices.extend(document.notes);
            if document.is_imported && !self.blind {
                notices.push("W starts each sentence with a pass over its words".into());
            }
        }
        let mut file = OpenFile::open(copy, &options, Access::Edit, state)?.with_context(|| {
            format!(
                "{} exists and is not a treebank; give -o another name",
                copy.display()
            )
        })?;
        notices.retain(|notice| !file.notices.contains(notice));
        file.notices.extend(notices);
        Ok(file)
    }

    /// Plain text is annotated in a copy beside it.
    fn open_file(&self, path: &Path, state: Option<&Path>) -> Result<OpenFile> {
        if let Some(file) = OpenFile::open(path, &self.reading.options(), Access::Edit, state)? {
            return Ok(file);
        }
        let copy = path.with_extension("conllu");
        ensure!(
            path.is_file() && copy != *path,
            "{} can't be saved in place; name a file for the annotation with -o",
            path.display()
        );
        self.open_copy(path, &copy, state)
    }

    fn corpus(&self, paths: &[PathBuf]) -> Result<Corpus> {
        let state = folders::state();
        let Some(copy) = &self.output else {
            let files = paths
                .iter()
                .map(|path| self.open_file(path, state.as_deref()));
            return Ok(Corpus {
                files: files.collect::<Result<_>>()?,
            });
        };
        let mut others = self.compare.iter().chain(self.annotating.inputs());
        ensure!(
            others.all(|other| folders::real_path(other) != folders::real_path(copy)),
            "{} is also an input; give -o another name",
            copy.display()
        );
        ensure!(
            paths.len() == 1,
            "-o takes a copy of one file; leave it out to edit several in place"
        );
        Ok(Corpus {
            files: vec![self.open_copy(&paths[0], copy, state.as_deref())?],
        })
    }

    /// A cached model is only of use with the same files and the same way of learning.
    fn cache(&self, corpus: &Corpus, settings: &Settings, is_starter: bool) -> Option<PathBuf> {
        let own: Vec<_> = corpus
            .files
            .iter()
            .map(|file| folders::real_path(&file.path))
            .collect();
        let stamp = |path: &PathBuf| {
            (
                folders::real_path(path),
                path.metadata().and_then(|about| about.modified()).ok(),
            )
        };
        let others: Vec<_> = self.annotating.inputs().map(stamp).collect();
        let recipe = self.annotating.start.learning.recipe().ok()?;
        let identity = format!(
            "{own:?} {others:?} {is_starter} {:?} {:?} {recipe:?} {}",
            settings
                .languages
                .as_ref()
                .map(|languages| &languages.main.code),
            settings.learn_from,
            env!("CARGO_PKG_VERSION")
        );
        Some(
            folders::cache()?
                .join("models")
                .join(format!("{:016x}.model", xxh3_64(identity.as_bytes()))),
        )
    }

    /// Those that were named, and those that only one of the two files has.
    fn ignored_columns(&self, ours: &Dialect, theirs: &Dialect) -> Result<Vec<Field>> {
        let all = ours.fields().chain(theirs.fields());
        let mut ignored: Vec<Field> = all
            .filter(|field| !ours.holds_field(field) || !theirs.holds_field(field))
            .collect();
        for name in self.ignore.iter().map(|name| name.trim()) {
            let field = ours.field_named(name).or(theirs.field_named(name));
            ignored.push(
                field.with_context(|| format!("--ignore: neither file has a column \"{name}\""))?,
            );
        }
        Ok(ignored)
    }

    pub(super) fn run(self) -> Result<Verdict> {
        let paths = distinct_files(&self.files)?;
        let (annotated, mut remarks) = (self.output.as_ref().unwrap_or(&paths[0]), Vec::new());
        let mut settings = self.settings(annotated)?;
        settings.languages = self.language.if_known(annotated, &settings, &mut remarks)?;
        let mut start = if self.blind {
            None
        } else {
            Some(self.annotating.unconnected()?)
        };
        let encoder_failure = match start.as_mut().map_or(Ok(()), connect_encoder) {
            Err(error) if !cfg!(feature = "encoder") => return Err(error),
            outcome => outcome.err(),
        };
        let extra = self.annotating.extra_trees()?;
        let other = self
            .compare
            .as_ref()
            .map(|path| self.reading.load(path))
            .transpose()?;
        let stage = Stage::new(&settings)?;
        let mut corpus = self.corpus(&paths)?;

        let text: Vec<_> = (0..corpus.len().min(LANGUAGE_SAMPLE))
            .filter_map(|index| corpus.read(index).ok())
            .collect();
        let (start, remark) = start
            .map(|start| self.annotating.for_text(start, &text))
            .unzip();
        let remark = remark.flatten();
        let cache = self.cache(&corpus, &settings, remark.is_some());
        corpus.files[0]
            .notices
            .extend(remarks.into_iter().chain(remark));
        let mut ignored = Vec::new();
        if let Some(other) = &other {
            ignored = self.ignored_columns(&corpus.files[0].dialect, other.document.dialect())?;
        }
        let compare = other.map(|other| {
            other
                .sentences
                .into_iter()
                .filter_map(|(_, sentence)| sentence.ok())
                .collect()
        });
        stage.run(
            corpus,
            Options {
                settings,
                start,
                extra,
                compare,
                ignored,
                cache,
                waker: None,
            },
            |app| {
                if let Some(error) = encoder_failure {
                    app.say(format!("going on without the encoder: {error}"));
                }
            },
        )
    }
}
