//! What the keys mean just now. A mode holds what to do next to the `App`, and needs to know no more of it.

use std::rc::Rc;

use anyhow::Result;
use tui_input::Input;

use super::menu::{Item, Menu, Then};

/// `h`, `j`, `k` and `l` are left out, so that they still move.
const LETTERS: &str = "abcdefgimnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";

#[derive(Default)]
pub enum Mode<App> {
    #[default]
    Normal,
    Pick(Pick<App>),
    Menu(Menu<App>),
    Prompt(Prompt<App>),
    Confirm(Confirm<App>),
    /// With the number of lines scrolled.
    Help(usize),
    Dashboard,
}

/// Choosing a word.
pub struct Pick<App> {
    pub question: &'static str,
    pub at: usize,
    pub digits: String,
    pub then: fn(&mut App, usize) -> Result<()>,
}

impl<App> Pick<App> {
    /// The words that have a letter: all, or in a very long sentence those around the one pointed at.
    pub fn letters(&self, words: usize) -> impl Iterator<Item = (usize, char)> + use<App> {
        let first = self
            .at
            .saturating_sub(LETTERS.len() / 2)
            .min(words.saturating_sub(LETTERS.len()))
            + 1;
        (first..=words).zip(LETTERS.chars())
    }
}

pub struct Prompt<App> {
    pub title: String,
    pub input: Input,
    pub then: Then<App>,
    pub offers: Option<Offers<App>>,
}

/// A ranked list beside a prompt, so that the likely answers need no typing.
pub struct Offers<App> {
    pub items: Vec<Item>,
    pub selected: Option<usize>,
    /// Takes the value of an item. Without it, the value is text for the prompt, and can be edited there.
    pub take: Option<Then<App>>,
    /// Whether a digit takes an item, as long as nothing has been typed.
    pub takes_digits: bool,
}

type Answer<App> = Rc<dyn Fn(&mut App, bool) -> Result<()>>;

pub struct Confirm<App> {
    pub question: String,
    pub then: Answer<App>,
}
