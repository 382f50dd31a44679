//! The annotator's hands: pressing keys, getting to a word, editing a line, and counting it all.

use crossterm::event::{Event, KeyCode, KeyEvent, KeyModifiers};
use serde::Serialize;
use unicode_segmentation::UnicodeSegmentation;

use crate::treebank::Word;
use crate::tui::app::{App, Mode};

/// A pin never moves, so a word needs one correction in each layer. This many means that something is wrong.
pub const MOST_CORRECTIONS_PER_WORD: usize = 3;
/// So many items of a list have a digit.
pub const NUMBERED: usize = 9;

#[derive(Clone, Copy, Default, Serialize)]
pub struct Work {
    pub corrections: usize,
    pub keys: usize,
}

#[derive(Default, Serialize)]
pub struct Layers {
    pub words: Work,
    pub morphology: Work,
    pub tree: Work,
}

#[derive(Default, Serialize)]
pub struct Effort {
    pub sentences: usize,
    pub words: usize,
    /// Words whose arcs were wrong in first proposals.
    pub wrong: usize,
    pub corrections: usize,
    pub keys: usize,
    /// The part of `keys` spent on getting to words.
    pub moving_keys: usize,
    /// Words whose arcs were first shown as at least 90% sure, and how many of them were right.
    pub sure: usize,
    pub sure_and_right: usize,
    /// Only when starting from text.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub layers: Option<Layers>,
}

pub struct Annotator<'a> {
    pub app: &'a mut App,
    pub effort: Effort,
}

/// The fewest keys that turn a line into another, with the cursor at its end: change one stretch, or type it all anew.
pub fn editing_keys(from: &str, to: &str) -> Vec<KeyEvent> {
    let (from, to): (Vec<&str>, Vec<&str>) =
        (from.graphemes(true).collect(), to.graphemes(true).collect());
    let typed = |letters: &[&str]| {
        letters
            .concat()
            .chars()
            .map(|letter| KeyEvent::from(KeyCode::Char(letter)))
            .collect::<Vec<_>>()
    };
    let times = |code: KeyCode, count: usize| vec![KeyEvent::from(code); count];
    let start = from
        .iter()
        .zip(&to)
        .take_while(|(own, other)| own == other)
        .count();
    let end = from[start..]
        .iter()
        .rev()
        .zip(to[start..].iter().rev())
        .take_while(|(own, other)| own == other)
        .count();
    let (removed, added) = (from.len() - start - end, &to[start..to.len() - end]);
    let ways = [
        [
            times(KeyCode::Backspace, from.len() - start),
            typed(&to[start..]),
        ]
        .concat(),
        [
            times(KeyCode::Left, end),
            times(KeyCode::Backspace, removed),
            typed(added),
        ]
        .concat(),
        [
            times(KeyCode::Home, 1),
            times(KeyCode::Right, start),
            times(KeyCode::Delete, removed),
            typed(added),
        ]
        .concat(),
        [
            vec![KeyEvent::new(KeyCode::Char('u'), KeyModifiers::CONTROL)],
            typed(&to),
        ]
        .concat(),
    ];
    ways.into_iter().min_by_key(Vec::len).unwrap_or_default()
}

impl Annotator<'_> {
    pub fn press(&mut self, key: impl Into<KeyEvent>) {
        self.effort.keys += 1;
        self.app.handle(Event::Key(key.into()));
    }

    /// A value that is new to the treebank asks once, and so does a second root.
    pub fn say_yes_if_asked(&mut self) {
        if matches!(self.app.mode, Mode::Confirm(_)) {
            self.press(KeyCode::Char('y'));
        }
    }

    pub fn type_text(&mut self, text: &str) {
        for character in text.chars() {
            self.press(KeyCode::Char(character));
        }
    }

    pub fn shown(&self, number: usize) -> &Word {
        self.app.editor.draft().shown.word(number)
    }

    /// Takes an item of a list by its number, from 0.
    pub fn take_item(&mut self, index: usize, needs_alt: bool) {
        let digit = KeyCode::Char(char::from(b'1' + index as u8));
        self.press(KeyEvent::new(
            digit,
            if needs_alt {
                KeyModifiers::ALT
            } else {
                KeyModifiers::NONE
            },
        ));
    }

    /// Answers the open prompt: with one of its offers, or by editing its text or an offer that is closer.
    pub fn answer(&mut self, text: &str) {
        let Mode::Prompt(prompt) = &self.app.mode else {
            return;
        };
        let offers = prompt
            .offers
            .as_ref()
            .filter(|offers| offers.take.is_none());
        let offered: Vec<&str> = offers
            .iter()
            .flat_map(|offers| &offers.items)
            .take(NUMBERED)
            .map(|item| &*item.value)
            .collect();
        if let Some((index, offers)) = offered.iter().position(|offer| *offer == text).zip(offers) {
            return self.take_item(index, !offers.takes_digits);
        }
        let starts = std::iter::once(prompt.input.value())
            .chain(offered)
            .enumerate();
        let ways = starts.map(|(steps, start)| {
            [vec![KeyCode::Down.into(); steps], editing_keys(start, text)].concat()
        });
        for key in ways.min_by_key(Vec::len).unwrap_or_default() {
            self.press(key);
        }
        self.press(KeyCode::Enter);
    }

    /// Goes to a word in order to correct it.
    pub fn correct_at(&mut self, word: usize) {
        let keys_before = self.effort.keys;
        self.go_to(word);
        self.effort.moving_keys += self.effort.keys - keys_before;
        self.effort.corrections += 1;
    }

    fn go_to(&mut self, word: usize) {
        let editor = &self.app.editor;
        let here = editor.cursor().word;
        match word {
            _ if word == here => {}
            _ if word == here + 1 => self.press(KeyCode::Down),
            _ if word + 1 == here => self.press(KeyCode::Up),
            _ if Some(word) == editor.draft().next_look(here, true) => self.press(KeyCode::Tab),
            _ if Some(word) == editor.draft().next_look(here, false) => {
                self.press(KeyCode::BackTab)
            }
            1 => self.press(KeyCode::Home),
            _ if word == editor.draft().stops() => self.press(KeyCode::End),
            _ => self.pick('g', word),
        }
    }

    /// Runs a command that asks for a word, and names the word by its letter or else by its number.
    pub fn pick(&mut self, command: char, word: usize) {
        self.press(KeyCode::Char(command));
        let Mode::Pick(pick) = &self.app.mode else {
            return;
        };
        let mut letters = pick.letters(self.app.editor.draft().stops());
        match letters.find(|&(number, _)| number == word) {
            Some((_, letter)) => self.press(KeyCode::Char(letter)),
            None => {
                self.type_text(&word.to_string());
                self.press(KeyCode::Enter);
            }
        }
    }
}
