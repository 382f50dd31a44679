//! Keys in, frames out.
//!
//! `command` declares everything that a user can do, `actions` carries it out on the editor, `input` routes keys by
//! mode, and `view` draws. Only `terminal` touches a real terminal.

mod actions;
mod command;
mod input;
mod keymap;
mod menu;
mod mode;
mod simulate;
mod terminal;
#[cfg(test)]
mod tests;
mod theme;
mod tutor;
mod view;

use anyhow::Result;
pub use simulate::simulate;
pub use terminal::Session;

use self::keymap::Keymap;
use self::mode::Mode;
use self::theme::Theme;
use self::tutor::Tutor;
use self::view::Viewport;
use crate::editor::Editor;
use crate::query::Query;
use crate::store::Settings;

struct Message {
    text: String,
    is_error: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Exit {
    /// Anything unsaved stays in the journal.
    Keep,
    Discard,
}

pub struct App {
    pub editor: Editor,
    keymap: Keymap,
    theme: Theme,
    viewport: Viewport,
    mode: Mode,
    message: Option<Message>,
    /// The last search, with its text.
    query: Option<(String, Query)>,
    tutor: Option<Tutor>,
    /// Whether everything unsaved has been written to a copy since.
    is_copied: bool,
    exit: Option<Exit>,
}

/// What can be wrong in the settings, worked out before any file is opened.
pub struct Look {
    keymap: Keymap,
    theme: Theme,
    viewport: Viewport,
}

impl Look {
    pub fn new(settings: &Settings, has_colour: bool) -> Result<Self> {
        let theme = Theme::load(settings.theme.as_deref().unwrap_or("default"), has_colour)?;
        Ok(Self {
            keymap: Keymap::new(&settings.keys)?,
            theme,
            viewport: Viewport::new(settings),
        })
    }
}

impl App {
    pub fn new(
        editor: Editor,
        Look {
            keymap,
            theme,
            viewport,
        }: Look,
    ) -> Self {
        let mut app = Self {
            editor,
            keymap,
            theme,
            viewport,
            mode: Mode::Normal,
            message: None,
            query: None,
            tutor: None,
            is_copied: false,
            exit: None,
        };
        app.report(Ok(()));
        app
    }

    /// Teaches the main keys one at a time.
    pub fn with_tutor(self) -> Self {
        Self {
            tutor: Some(Tutor::default()),
            ..self
        }
    }

    /// Adds to the message line, which the next key clears.
    pub fn say(&mut self, text: impl Into<String>) {
        let (text, earlier) = (text.into(), self.message.take());
        self.message = Some(match earlier {
            Some(earlier) if earlier.text.contains(&text) => earlier,
            Some(earlier) => Message {
                text: format!("{}. {text}", earlier.text),
                ..earlier
            },
            None => Message {
                text,
                is_error: false,
            },
        });
    }

    /// Shows how something went, with whatever the editor has to add.
    fn report(&mut self, outcome: Result<()>) {
        if let Err(error) = outcome {
            self.message = Some(Message {
                text: format!("{error:#}"),
                is_error: true,
            });
        }
        self.editor
            .take_notices()
            .into_iter()
            .for_each(|notice| self.say(notice));
    }
}
