//! The real terminal: the event loop, and putting things back on every way out.

use std::io::{BufWriter, IsTerminal, stdout};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use crossterm::event::{
    self, DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture,
    Event, MouseEventKind,
};
use crossterm::terminal::{
    EnterAlternateScreen, LeaveAlternateScreen, disable_raw_mode, enable_raw_mode,
};
use crossterm::{cursor, execute};
use ratatui::Terminal;
use ratatui::backend::CrosstermBackend;

use super::accidents::Guard;
use super::app::{App, Exit, Mode};
use super::theme::{self, Theme};

use crate::editor::Waker;
use crate::store::folders::real_path;
use crate::store::{List, watch};

/// How long a changed file must rest before it is read, so that it is seldom caught half-written.
const SETTLING: Duration = Duration::from_millis(120);

enum Happening {
    /// Events that arrived together, and when.
    Input(Vec<Event>, Instant),
    /// The background has something to take in.
    Wake,
    FileChanged,
    ThemeChanged,
    /// The terminal is gone, or we were told to end.
    HangUp,
}

pub struct Session {
    sender: Sender<Happening>,
    receiver: Receiver<Happening>,
}

fn restore() {
    // The old console of Windows refuses some of these, and the rest must still be undone.
    _ = execute!(stdout(), DisableMouseCapture);
    _ = execute!(stdout(), DisableBracketedPaste);
    _ = execute!(stdout(), LeaveAlternateScreen, cursor::Show);
    _ = disable_raw_mode();
}

/// Waits for an event, and takes with it all that are already there.
fn read_burst() -> std::io::Result<Vec<Event>> {
    let mut burst = vec![event::read()?];
    while event::poll(Duration::ZERO)? {
        burst.push(event::read()?);
    }
    burst.retain(
        |event| !matches!(event, Event::Mouse(mouse) if mouse.kind == MouseEventKind::Moved),
    );
    Ok(burst)
}

struct Restorer;

impl Drop for Restorer {
    fn drop(&mut self) {
        restore();
    }
}

impl Session {
    pub fn new() -> Result<Self> {
        ensure!(
            stdout().is_terminal(),
            "the editor needs a terminal; `espalier show FILE` prints trees anywhere"
        );
        let (sender, receiver) = channel();
        Ok(Self { sender, receiver })
    }

    fn signal(&self, happening: fn() -> Happening) -> impl Fn() + Send + Sync + use<> {
        let sender = self.sender.clone();
        move || _ = sender.send(happening())
    }

    pub fn waker(&self) -> Waker {
        Arc::new(self.signal(|| Happening::Wake))
    }

    fn listen(&self) -> Result<()> {
        let sender = self.sender.clone();
        std::thread::spawn(move || {
            while let Ok(burst) = read_burst() {
                if !burst.is_empty()
                    && sender
                        .send(Happening::Input(burst, Instant::now()))
                        .is_err()
                {
                    break;
                }
            }
            _ = sender.send(Happening::HangUp);
        });
        #[cfg(unix)]
        {
            use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
            let (mut signals, hang_up) = (
                signal_hook::iterator::Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM])?,
                self.signal(|| Happening::HangUp),
            );
            std::thread::spawn(move || signals.forever().for_each(|_| hang_up()));
        }
        Ok(())
    }

    pub fn run(self, mut app: App, has_mouse: bool) -> Result<()> {
        let report_panic = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            restore();
            report_panic(panic);
            eprintln!(
                "This is a bug in espalier. Your edits are in the journal, and come back when you open the file again."
            );
            std::process::exit(2);
        }));
        let mut paths = Vec::new();
        for file in &app.editor.corpus.files {
            paths.extend(List::BOTH.map(|list| list.path(&real_path(&file.path))));
            paths.push(file.path.clone());
        }
        watch(&paths, self.signal(|| Happening::FileChanged));
        let themes: Vec<_> = theme::folder()
            .iter()
            .flat_map(|folder| {
                Theme::names()
                    .into_iter()
                    .map(move |name| folder.join(name + ".toml"))
            })
            .collect();
        watch(&themes, self.signal(|| Happening::ThemeChanged));
        enable_raw_mode()?;
        let _restorer = Restorer;
        execute!(stdout(), EnterAlternateScreen)?;
        _ = execute!(stdout(), EnableBracketedPaste);
        if has_mouse {
            execute!(stdout(), EnableMouseCapture)?;
        }
        self.listen()?;
        let outcome = self.turn(&mut app);
        app.editor.close(app.exit == Some(Exit::Discard));
        // Freeing a large treebank takes time that the user would wait through.
        std::mem::forget(app);
        outcome
    }

    /// Takes all the events that are waiting, draws once, and sleeps until there are more.
    fn turn(&self, app: &mut App) -> Result<()> {
        // Dropping a ratatui terminal prints an error if the real one is gone, and that print would panic.
        let mut terminal = std::mem::ManuallyDrop::new(Terminal::new(CrosstermBackend::new(
            BufWriter::with_capacity(1 << 16, stdout()),
        ))?);
        let mut guard = Guard::default();
        let mut refresh_at: Option<Instant> = None;
        while app.exit.is_none() {
            terminal.draw(|frame| app.draw(frame))?;
            // A list or prompt is about the sentence as it was, so a merge waits until it is closed.
            let first = match refresh_at
                .filter(|_| matches!(app.mode, Mode::Normal | Mode::Help(_) | Mode::Dashboard))
            {
                Some(due) => self
                    .receiver
                    .recv_timeout(due.saturating_duration_since(Instant::now())),
                None => self.receiver.recv().map_err(RecvTimeoutError::from),
            };
            let Ok(first) = first else {
                refresh_at = None;
                let outcome = app.editor.refresh(false);
                // News of the file outdates whatever was said before, such as that it is saved.
                if app
                    .editor
                    .corpus
                    .files
                    .iter()
                    .any(|file| !file.notices.is_empty())
                {
                    app.message = None;
                }
                app.report(outcome);
                continue;
            };
            for happening in std::iter::once(first).chain(self.receiver.try_iter()) {
                match happening {
                    _ if app.exit.is_some() => break,
                    Happening::Input(burst, arrival) => guard.pass(app, burst, arrival),
                    Happening::Wake => app.poll(),
                    Happening::FileChanged => refresh_at = Some(Instant::now() + SETTLING),
                    Happening::ThemeChanged => {
                        app.message = None;
                        let outcome = Theme::load(&app.theme.name, app.theme.has_colour)
                            .map(|theme| app.theme = theme);
                        app.report(outcome);
                    }
                    Happening::HangUp => app.exit = Some(Exit::Keep),
                }
            }
        }
        Ok(())
    }
}
