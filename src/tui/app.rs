//! The state of the screen, around that of the editor.

use std::rc::Rc;

use anyhow::Result;
use tui_input::Input;
use unicode_normalization::{UnicodeNormalization, is_nfc};

use super::keymap::Keymap;
use super::theme::Theme;
use super::tutor::Tutor;
use super::viewport::Viewport;
use super::{menu, mode};
use crate::editor::{Editor, Hits};

pub type Mode = mode::Mode<App>;
pub type Menu = menu::Menu<App>;
pub type Pick = mode::Pick<App>;
pub type Offers = mode::Offers<App>;
pub type Prompt = mode::Prompt<App>;

pub struct Message {
    pub text: String,
    pub is_error: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Exit {
    /// Anything unsaved stays in the journal.
    Keep,
    Discard,
}

pub struct App {
    pub editor: Editor,
    pub(super) keymap: Keymap,
    pub(super) theme: Theme,
    pub(super) viewport: Viewport,
    pub(super) mode: Mode,
    pub(super) message: Option<Message>,
    /// Of the last search.
    pub(super) hits: Option<Hits>,
    /// The queries and rules of this session, the latest first.
    pub(super) history: Vec<String>,
    /// The code of the faults that are being stepped through, if it is not all.
    pub(super) fault_kind: Option<&'static str>,
    pub(super) tutor: Option<Tutor>,
    /// Whether everything unsaved has been written to a copy since.
    pub(super) is_copied: bool,
    pub(super) exit: Option<Exit>,
}

impl App {
    pub(super) fn new(editor: Editor, keymap: Keymap, theme: Theme, viewport: Viewport) -> Self {
        let mut app = Self {
            editor,
            keymap,
            theme,
            viewport,
            mode: Mode::Normal,
            message: None,
            hits: None,
            history: Vec::new(),
            fault_kind: None,
            tutor: None,
            is_copied: false,
            exit: None,
        };
        app.report(Ok(()));
        app
    }

    pub(super) fn prompt(
        &mut self,
        title: impl Into<String>,
        start: &str,
        then: impl Fn(&mut App, &str) -> Result<()> + 'static,
    ) -> Result<()> {
        // CoNLL-U must be in normal form C, but letters that the file has in another stay as they are.
        let is_normal = is_nfc(start);
        let then = move |app: &mut App, typed: &str| match is_normal {
            true => then(app, &typed.nfc().collect::<String>()),
            false => then(app, typed),
        };
        self.mode = Mode::Prompt(Prompt {
            title: title.into(),
            input: Input::new(start.into()),
            then: Rc::new(then),
            offers: None,
        });
        Ok(())
    }

    /// Adds a list to the prompt that was just opened.
    pub(super) fn offer(&mut self, offers: Offers) -> Result<()> {
        if let Mode::Prompt(prompt) = &mut self.mode {
            prompt.offers = Some(offers).filter(|offers| !offers.items.is_empty());
        }
        Ok(())
    }

    /// One of several lines can't be edited in a prompt, and has its file.
    pub(super) fn remember(&mut self, text: &str) {
        if !text.contains('\n') {
            self.history.retain(|earlier| earlier != text);
            self.history.insert(0, text.into());
        }
    }

    pub(super) fn offer_history(&mut self) -> Result<()> {
        let items = self.history.iter().map(menu::Item::new).collect();
        self.offer(Offers {
            items,
            selected: None,
            take: None,
            takes_digits: false,
        })
    }

    pub(super) fn confirm(
        &mut self,
        question: impl Into<String>,
        then: impl Fn(&mut App, bool) -> Result<()> + 'static,
    ) -> Result<()> {
        self.mode = Mode::Confirm(mode::Confirm {
            question: question.into(),
            then: Rc::new(then),
        });
        Ok(())
    }

    pub(super) fn open(&mut self, menu: Menu) -> Result<()> {
        self.mode = Mode::Menu(menu);
        Ok(())
    }

    /// Takes in what the background has finished.
    pub fn poll(&mut self) {
        self.editor.poll();
        self.report(Ok(()));
    }

    /// Whether the sentence on screen came with no tags, and still lacks some.
    pub(super) fn is_on_text(&self) -> bool {
        self.editor
            .draft()
            .stored
            .words
            .iter()
            .any(|word| word.upos.is_empty())
    }

    /// Teaches the main keys one at a time.
    pub fn start_tutor(&mut self) {
        self.tutor = Some(Tutor::default());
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
    pub(super) fn report(&mut self, outcome: Result<()>) {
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
