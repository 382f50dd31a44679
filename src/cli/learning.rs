//! What the commands that train share: their flags, the progress bar, and Ctrl-C.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, LazyLock};
use std::time::Duration;

use anyhow::{Context, Result, anyhow, ensure};
use clap::Args;
use indicatif::{ProgressBar, ProgressStyle};

use crate::parser::{
    DEFAULT_ENCODER, Encoder, EngineKind, FeatureModel, Model, Progress, Recipe, Stopped,
};
use crate::treebank::Sentence;

static INTERRUPTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// From now on Ctrl-C asks for a stop, so that temporary files are removed. A second one ends the program at once.
pub fn catch_interrupts() {
    static CAUGHT: std::sync::Once = std::sync::Once::new();
    CAUGHT.call_once(|| {
        for signal in [signal_hook::consts::SIGINT, signal_hook::consts::SIGTERM] {
            _ = signal_hook::flag::register_conditional_shutdown(signal, 2, INTERRUPTED.clone());
            _ = signal_hook::flag::register(signal, INTERRUPTED.clone());
        }
    });
}

pub fn check_interrupt() -> Result<()> {
    ensure!(
        !INTERRUPTED.load(Ordering::Relaxed),
        "stopped; no file was written"
    );
    Ok(())
}

/// A bar on standard error, drawn only on a terminal and cleared when dropped.
pub fn bar(title: &'static str, steps: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("{msg} [{bar:30}] {percent}% {elapsed}")
        .unwrap_or_else(|_| ProgressStyle::default_bar());
    ProgressBar::new(steps as u64)
        .with_style(style.progress_chars("=> "))
        .with_message(title)
}

/// Runs long work under a progress bar, until it ends or is interrupted.
pub fn watched<T>(
    title: &'static str,
    work: impl FnOnce(&Progress) -> Result<T, Stopped>,
) -> Result<T> {
    catch_interrupts();
    let (progress, bar) = (Progress::default(), bar(title, 1));
    let (running, finished) = channel::<()>();
    let outcome = std::thread::scope(|scope| {
        let (progress, bar) = (&progress, &bar);
        scope.spawn(move || {
            while finished.recv_timeout(Duration::from_millis(100))
                == Err(RecvTimeoutError::Timeout)
            {
                let (done, planned) = progress.steps();
                bar.set_length(planned.max(1) as u64);
                bar.set_position(done as u64);
                if check_interrupt().is_err() {
                    progress.stop();
                }
            }
        });
        let _running = running;
        work(progress)
    });
    check_interrupt()?;
    Ok(outcome?)
}

/// Gives a model the encoder that its recipe names.
pub fn connect_encoder(model: &mut Model) -> Result<()> {
    let cache = crate::store::folders::cache().map(|folder| folder.join("vectors"));
    model.encoder = model
        .recipe()
        .encoder
        .as_ref()
        .map(|name| Encoder::open(name, cache))
        .transpose()?;
    Ok(())
}

/// Fails if the encoder has, since the results would then silently be worse.
pub fn check_encoder(model: &Model) -> Result<()> {
    model
        .encoder
        .as_ref()
        .and_then(|encoder| encoder.take_failure())
        .map_or(Ok(()), |failure| Err(anyhow!(failure)))
}

pub fn trained(start: &Model, trees: &[Sentence]) -> Result<Model> {
    let mut model = start.sized_for(trees);
    watched("learning", |progress| model.train(trees, progress))?;
    check_encoder(&model)?;
    Ok(model)
}

#[derive(Args, Clone, Default)]
#[command(next_help_heading = "Parser")]
pub struct Learning {
    #[command(flatten)]
    recipe: Recipe,
    /// A file of features, or `standard` for the paper's (transition engine)
    #[arg(long, value_name = "FILE", hide_short_help = true)]
    features: Option<PathBuf>,
    /// Also use a pretrained multilingual encoder; the first use downloads 1.1 GB
    #[arg(long)]
    encoder: bool,
    /// Use this encoder of the XLM-RoBERTa family: a name on Hugging Face, or a folder
    #[arg(long, value_name = "NAME", hide_short_help = true)]
    encoder_model: Option<String>,
}

impl Learning {
    pub fn recipe(&self) -> Result<Recipe> {
        let read = |path: &PathBuf| match path.to_str() {
            Some("standard") if !path.exists() => Ok(FeatureModel::standard()),
            _ => {
                let text =
                    std::fs::read_to_string(path).with_context(|| path.display().to_string())?;
                FeatureModel::parse(&text)
                    .map_err(|(line, cause)| anyhow!("{}:{line}: {cause}", path.display()))
            }
        };
        // A folder is recorded by its whole path, so that the model works from anywhere.
        let located = |name: &String| {
            Path::new(name)
                .canonicalize()
                .map_or(name.clone(), |folder| folder.display().to_string())
        };
        let encoder = self
            .encoder_model
            .as_ref()
            .map(located)
            .or(self.encoder.then(|| DEFAULT_ENCODER.into()));
        ensure!(
            encoder.is_none() || self.recipe.engine == EngineKind::Crf,
            "the encoder works with the default engine; leave out --engine"
        );
        Ok(Recipe {
            features: self.features.as_ref().map(read).transpose()?,
            encoder,
            ..self.recipe.clone()
        })
    }

    /// The model in a file, or else a blank one, still without its encoder.
    pub fn unconnected(&self, path: Option<&Path>) -> Result<Model> {
        let recipe = self.recipe()?;
        let Some(path) = path else {
            return Ok(Model::new(&recipe));
        };
        let model = File::open(path)
            .map_err(Into::into)
            .and_then(Model::read)
            .with_context(|| path.display().to_string())?;
        let is_same = recipe == Recipe::default() || recipe == *model.recipe();
        ensure!(
            is_same,
            "{} has its own engine and encoder; leave those flags out, or train a new model with them",
            path.display()
        );
        Ok(model)
    }

    /// While annotating, training runs in the background, so the vote costs no waiting and is on by default.
    pub fn for_annotating(&self, model: Option<&Path>) -> Self {
        let mut learning = self.clone();
        learning.recipe.vote = self.recipe.vote.or(model.is_none().then_some(true));
        learning
    }

    pub fn start(&self, path: Option<&Path>) -> Result<Model> {
        let mut model = self.unconnected(path)?;
        connect_encoder(&mut model).map(|()| model)
    }
}
