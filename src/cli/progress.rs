//! Long work: its progress bar, and Ctrl-C.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, LazyLock};
use std::time::Duration;

use anyhow::{Result, ensure};
use indicatif::{ProgressBar, ProgressStyle};

use crate::learn::{Progress, Stopped};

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
