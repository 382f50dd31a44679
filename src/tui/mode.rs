//! What the keys mean just now.

use std::rc::Rc;

use anyhow::Result;
use tui_input::Input;

use super::App;
use super::menu::Menu;

/// What happens with the text that was typed or chosen.
pub type Then = Rc<dyn Fn(&mut App, &str) -> Result<()>>;

/// `h`, `j`, `k` and `l` are left out, so that they still move.
const LETTERS: &str = "abcdefgimnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";

#[derive(Default)]
pub enum Mode {
    #[default]
    Normal,
    Pick(Pick),
    Menu(Menu),
    Prompt(Prompt),
    Confirm(Confirm),
    /// With the number of lines scrolled.
    Help(usize),
    Dashboard,
}

/// Choosing a word.
pub struct Pick {
    pub question: &'static str,
    pub at: usize,
    pub digits: String,
    pub then: fn(&mut App, usize) -> Result<()>,
}

impl Pick {
    /// The words that have a letter: all, or in a very long sentence those around the one pointed at.
    pub fn letters(&self, words: usize) -> impl Iterator<Item = (usize, char)> + use<> {
        let first = self
            .at
            .saturating_sub(LETTERS.len() / 2)
            .min(words.saturating_sub(LETTERS.len()))
            + 1;
        (first..=words).zip(LETTERS.chars())
    }
}

pub struct Prompt {
    pub title: String,
    pub input: Input,
    pub then: Then,
}

pub struct Confirm {
    pub question: String,
    /// `then` gets "y" or "n".
    pub then: Then,
}

impl App {
    pub(super) fn prompt(
        &mut self,
        title: impl Into<String>,
        start: &str,
        then: impl Fn(&mut App, &str) -> Result<()> + 'static,
    ) -> Result<()> {
        self.mode = Mode::Prompt(Prompt {
            title: title.into(),
            input: Input::new(start.into()),
            then: Rc::new(then),
        });
        Ok(())
    }

    pub(super) fn confirm(
        &mut self,
        question: impl Into<String>,
        then: impl Fn(&mut App, bool) -> Result<()> + 'static,
    ) -> Result<()> {
        self.mode = Mode::Confirm(Confirm {
            question: question.into(),
            then: Rc::new(move |app, answer| then(app, answer == "y")),
        });
        Ok(())
    }

    pub(super) fn open(&mut self, menu: Menu) -> Result<()> {
        self.mode = Mode::Menu(menu);
        Ok(())
    }
}
