//! `espalier FILE...` and `espalier view`.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::Args;
use xxhash_rust::xxh3::xxh3_64;

use super::Verdict;
use super::input::{Reading, expand};
use super::learning::{Learning, connect_encoder};
use crate::conll::{Envelope, Format, ReadOptions};
use crate::editor::{Editor, Options};
use crate::store::{Access, LearnFrom, OpenFile, Order, Settings, Shelf, atomic, folders};
use crate::tui::{App, Look, Session};

#[derive(Args, Clone, Default)]
#[command(next_help_heading = "Screen")]
pub struct Screen {
    /// default, dark, light, 16-colour, colour-blind, or one of your own
    #[arg(long, value_name = "NAME")]
    theme: Option<String>,
    /// Draw with ASCII characters only
    #[arg(long)]
    ascii: bool,
}

#[derive(Args, Default)]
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
    /// Which sentence comes after an accepted one
    #[arg(long, value_enum, value_name = "ORDER")]
    next: Option<Order>,
    /// Start from a trained model
    #[arg(short, long, value_name = "MODEL")]
    model: Option<PathBuf>,
    /// Also learn from this file's trees
    #[arg(long, value_name = "OTHER")]
    train: Vec<PathBuf>,
    /// Which of the file's own trees to learn from
    #[arg(long, value_enum, value_name = "WHICH")]
    learn_from: Option<LearnFrom>,
    /// Retrain after this many accepted sentences; 0 for never [default: 20]
    #[arg(long, value_name = "N")]
    retrain_every: Option<usize>,
    #[command(flatten)]
    screen: Screen,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    learning: Learning,
}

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
        Edit {
            files: self.files,
            blind: true,
            screen: self.screen,
            reading: self.reading,
            ..Edit::default()
        }
        .open(Access::ReadOnly, false)
    }
}

impl Edit {
    pub fn of(file: PathBuf, screen: Screen) -> Self {
        Self {
            files: vec![file],
            screen,
            ..Self::default()
        }
    }

    pub(super) fn run(self) -> Result<Verdict> {
        self.open(Access::Edit, false)
    }

    fn settings(&self, beside: &Path) -> Result<Settings> {
        let mut settings = Settings::load(beside)?;
        settings.theme = self.screen.theme.clone().or(settings.theme);
        settings.ascii |= self.screen.ascii;
        settings.next = self.next.unwrap_or(settings.next);
        settings.learn_from = self.learn_from.unwrap_or(settings.learn_from);
        settings.retrain_every = self.retrain_every.or(settings.retrain_every);
        Ok(settings)
    }

    /// Opens the copy that takes the annotation. One that exists is never replaced, since it may hold work.
    fn open_copy(&self, source: &Path, copy: &Path, state: Option<&Path>) -> Result<OpenFile> {
        let exists = copy.exists();
        let (mut options, mut notices) = (ReadOptions::default(), Vec::new());
        if exists {
            notices.push(format!(
                "going on with {}; {} is not read again",
                copy.display(),
                source.display()
            ));
        } else {
            let mut document = self.reading.document(source)?;
            if copy.extension().is_some_and(|end| end == "conllu")
                && document.dialect().format != Format::Conllu
            {
                document =
                    document.into_conllu(&source.file_stem().unwrap_or_default().to_string_lossy());
            } else if !document.from_plain_text {
                options = self.reading.options();
            }
            let envelope = Envelope {
                gzipped: copy.extension().is_some_and(|end| end == "gz"),
                ..document.envelope
            };
            atomic::write(copy, &envelope.bytes(document.blocks.iter())?)
                .with_context(|| format!("can't write {}", copy.display()))?;
            notices = [
                vec![format!("annotating a new file, {}", copy.display())],
                document.notes,
            ]
            .concat();
        }
        let file = OpenFile::open(copy, &options, Access::Edit, state)?;
        let mut file = file.with_context(|| {
            format!(
                "{} exists and is not a treebank; give -o another name",
                copy.display()
            )
        })?;
        notices.retain(|notice| !file.notices.contains(notice));
        file.notices.extend(notices);
        Ok(file)
    }

    fn shelf(&self, paths: &[PathBuf], access: Access, state: Option<&Path>) -> Result<Shelf> {
        if let Some(copy) = &self.output {
            let mut others = self.compare.iter().chain(&self.train).chain(&self.model);
            ensure!(
                others.all(|other| folders::real_path(other) != folders::real_path(copy)),
                "{} is also an input; give -o another name",
                copy.display()
            );
            ensure!(
                paths.len() == 1,
                "-o takes a copy of one file; leave it out to edit several in place"
            );
            return Ok(Shelf {
                files: vec![self.open_copy(&paths[0], copy, state)?],
            });
        }
        let open =
            |path: &PathBuf| match OpenFile::open(path, &self.reading.options(), access, state)? {
                Some(file) => Ok(file),
                None => {
                    let copy = path.with_extension("conllu");
                    ensure!(
                        path.is_file() && copy != *path,
                        "{} can't be saved in place; name a file for the annotation with -o",
                        path.display()
                    );
                    self.open_copy(path, &copy, state)
                }
            };
        Ok(Shelf {
            files: paths.iter().map(open).collect::<Result<_>>()?,
        })
    }

    /// A cached model is only of use with the same files and the same way of learning.
    fn cache(&self, shelf: &Shelf, settings: &Settings) -> Option<PathBuf> {
        let own: Vec<_> = shelf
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
        let others: Vec<_> = self.train.iter().chain(&self.model).map(stamp).collect();
        let recipe = self.learning.recipe().ok()?;
        let identity = format!(
            "{own:?} {others:?} {:?} {recipe:?} {}",
            settings.learn_from,
            env!("CARGO_PKG_VERSION")
        );
        Some(
            folders::cache()?
                .join("models")
                .join(format!("{:016x}.model", xxh3_64(identity.as_bytes()))),
        )
    }

    /// The demo teaches the keys, and leaves no journal and no cache behind.
    pub(super) fn open(self, access: Access, is_demo: bool) -> Result<Verdict> {
        let mut paths = expand(&self.files)?;
        let mut seen = std::collections::BTreeSet::new();
        paths.retain(|path| seen.insert(folders::real_path(path)));
        let settings = self.settings(self.output.as_ref().unwrap_or(&paths[0]))?;
        let look = Look::new(
            &settings,
            std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty()),
        )?;
        let model = self.model.as_deref();
        let mut start = (!self.blind)
            .then(|| self.learning.for_annotating(model).unconnected(model))
            .transpose()?;
        let encoder_failure = match start.as_mut().map_or(Ok(()), connect_encoder) {
            Err(error) if !cfg!(feature = "encoder") => return Err(error),
            outcome => outcome.err(),
        };
        let extra = Reading::default().trees(&self.train)?;
        let other = self
            .compare
            .as_ref()
            .map(|path| self.reading.load(path))
            .transpose()?;
        let compare = other.map(|other| {
            other
                .sentences
                .into_iter()
                .filter_map(|sentence| sentence.1.ok())
                .collect()
        });
        if let Some(missing) = paths
            .iter()
            .find(|path| *path != Path::new("-") && !path.exists())
        {
            missing
                .metadata()
                .with_context(|| missing.display().to_string())?;
        }
        let session = Session::new()?;
        let state = if is_demo {
            paths[0].parent().map(Path::to_owned)
        } else {
            folders::state()
        };
        let shelf = self.shelf(&paths, access, state.as_deref())?;
        let (cache, has_mouse) = (
            self.cache(&shelf, &settings).filter(|_| !is_demo),
            settings.mouse.unwrap_or(true),
        );
        let editor = Editor::new(
            shelf,
            Options {
                settings,
                start,
                extra,
                compare,
                cache,
                waker: Some(session.waker()),
            },
        );
        let mut app = App::new(editor, look);
        encoder_failure
            .iter()
            .for_each(|error| app.say(format!("going on without the encoder: {error}")));
        session.run(if is_demo { app.with_tutor() } else { app }, has_mouse)?;
        Ok(Verdict::Fine)
    }
}
