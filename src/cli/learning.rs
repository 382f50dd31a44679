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

use crate::parser::{FeatureModel, Model, Progress, Recipe, Stopped};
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
    ensure!(!INTERRUPTED.load(Ordering::Relaxed), "stopped; no file was written");
    Ok(())
}

/// A bar on standard error, drawn only on a terminal and cleared when dropped.
pub fn bar(title: &'static str, steps: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("{msg} [{bar:30}] {percent}% {elapsed}")
        .unwrap_or_else(|_| ProgressStyle::default_bar());
    ProgressBar::new(steps as u64).with_style(style.progress_chars("=> ")).with_message(title)
}

/// Runs long work under a progress bar, until it ends or is interrupted.
pub fn watched<T>(title: &'static str, work: impl FnOnce(&Progress) -> Result<T, Stopped>) -> Result<T> {
    catch_interrupts();
    let (progress, bar) = (Progress::default(), bar(title, 1));
    let (running, finished) = channel::<()>();
    let outcome = std::thread::scope(|scope| {
        let (progress, bar) = (&progress, &bar);
        scope.spawn(move || {
            while finished.recv_timeout(Duration::from_millis(100)) == Err(RecvTimeoutError::Timeout) {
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

pub fn read_model(path: &Path) -> Result<Model> {
    File::open(path).map_err(Into::into).and_then(Model::read).with_context(|| path.display().to_string())
}

pub fn trained(start: &Model, trees: &[Sentence]) -> Result<Model> {
    let mut model = start.sized_for(trees);
    watched("learning", |progress| model.train(trees, progress))?;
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
}

impl Learning {
    /// A model that has learned nothing yet.
    pub fn blank_model(&self) -> Result<Model> {
        let read = |path: &PathBuf| match path.to_str() {
            Some("standard") if !path.exists() => Ok(FeatureModel::standard()),
            _ => {
                let text = std::fs::read_to_string(path).with_context(|| path.display().to_string())?;
                FeatureModel::parse(&text).map_err(|(line, cause)| anyhow!("{}:{line}: {cause}", path.display()))
            }
        };
        Ok(Model::new(&Recipe { features: self.features.as_ref().map(read).transpose()?, ..self.recipe.clone() }))
    }

    /// The model in a file, or else a blank one.
    pub fn start(&self, model: Option<&Path>) -> Result<Model> {
        model.map_or_else(|| self.blank_model(), read_model)
    }
}
