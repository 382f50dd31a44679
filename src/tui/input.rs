//! Routes keys, pastes and the mouse by mode.

use anyhow::{Result, anyhow};
use crossterm::event::{
    Event, KeyCode, KeyEvent, KeyEventKind, MouseButton, MouseEvent, MouseEventKind,
};
use tui_input::backend::crossterm::EventHandler;
use tui_input::{Input, InputRequest};

use super::app::{App, Menu, Mode, Pick, Prompt};
use super::commands;
use super::keymap::name_of;
use crate::query::QueryError;

const PAGE: isize = 10;

/// Puts the cursor on the mistake in a query.
fn point_at(error: &anyhow::Error, input: &mut Input) {
    if let Some(mistake) = error.downcast_ref::<QueryError>() {
        input.handle(InputRequest::SetCursor(
            input
                .value()
                .get(..mistake.at)
                .map_or(0, |before| before.chars().count()),
        ));
    }
}

/// The item that a digit takes, from 0. A plain one only counts if `is_free`.
fn numbered_item(key: &str, is_free: bool) -> Option<usize> {
    let digit = key.strip_prefix("Alt-").or(is_free.then_some(key))?;
    digit.parse::<usize>().ok()?.checked_sub(1)
}

impl App {
    pub fn handle(&mut self, event: Event) {
        let outcome = match event {
            Event::Key(key) if key.kind != KeyEventKind::Release => self.key(key),
            Event::Mouse(mouse) => self.mouse(mouse),
            Event::Paste(text) => self.paste(&text),
            _ => Ok(()),
        };
        self.report(outcome);
    }

    /// Pasted text must never run as commands, nor its digits take an item of a list.
    fn paste(&mut self, text: &str) -> Result<()> {
        // A request may come in several lines.
        let text: String = text
            .trim_matches(['\r', '\n'])
            .replace(['\r', '\n'], " ")
            .chars()
            .filter(|character| !character.is_control())
            .collect();
        match &mut self.mode {
            Mode::Prompt(prompt) => prompt
                .offers
                .iter_mut()
                .for_each(|offers| offers.takes_digits = false),
            Mode::Menu(menu) if menu.is_numbered => self.key(KeyCode::Char(' ').into())?,
            Mode::Menu(_) => {}
            _ => return Ok(()),
        }
        text.chars()
            .try_for_each(|character| self.key(KeyCode::Char(character).into()))
    }

    /// A mode ends unless its handler puts it back.
    fn key(&mut self, key: KeyEvent) -> Result<()> {
        self.message = None;
        let name = name_of(key);
        match std::mem::take(&mut self.mode) {
            Mode::Normal => match self.keymap.command(&name).and_then(commands::named) {
                Some(command) => command.run(self, &name),
                None => Ok(()),
            },
            _ if name == "Esc" || name == "Ctrl-C" => Ok(()),
            Mode::Pick(pick) => self.pick_key(pick, &name),
            Mode::Menu(menu) => self.menu_key(menu, key, &name),
            Mode::Prompt(prompt) => self.prompt_key(prompt, key, &name),
            Mode::Confirm(confirm) => match name.as_str() {
                "y" | "Y" | "Enter" => (confirm.then)(self, true),
                "n" | "N" => (confirm.then)(self, false),
                // Stray text must not run on until one of its letters happens to be an answer.
                other if other.chars().count() == 1 => Ok(()),
                _ => self.stay(Mode::Confirm(confirm)),
            },
            Mode::Help(scroll) => match self.step_of(&name).or((name == "Space").then_some(PAGE)) {
                Some(step) => self.stay(Mode::Help(scroll.saturating_add_signed(step))),
                None => Ok(()),
            },
            Mode::Dashboard => Ok(()),
        }
    }

    fn stay(&mut self, mode: Mode) -> Result<()> {
        self.mode = mode;
        Ok(())
    }

    fn step_of(&self, key: &str) -> Option<isize> {
        match key {
            "Left" | "Right" | "h" | "l" if self.viewport.is_mirrored => {
                Some(if matches!(key, "Left" | "h") { 1 } else { -1 })
            }
            "Down" | "Right" | "j" | "l" | "Tab" => Some(1),
            "Up" | "Left" | "k" | "h" | "Shift-Tab" => Some(-1),
            "PageDown" => Some(PAGE),
            "PageUp" => Some(-PAGE),
            _ => None,
        }
    }

    fn pick_key(&mut self, mut pick: Pick, key: &str) -> Result<()> {
        let words = self.editor.draft().shown.len();
        if let Some((word, _)) = pick
            .letters(words)
            .find(|letter| key.parse() == Ok(letter.1))
        {
            return (pick.then)(self, word);
        }
        match (key, self.step_of(key)) {
            ("Enter", _) => return (pick.then)(self, pick.digits.parse().unwrap_or(pick.at)),
            ("Backspace", _) => _ = pick.digits.pop(),
            (_, Some(step)) => {
                (pick.at, pick.digits) = (pick.at.saturating_add_signed(step), String::new())
            }
            _ if key.parse::<u8>().is_ok() && pick.digits.len() < 5 => pick.digits.push_str(key),
            _ => {}
        }
        pick.at = pick
            .digits
            .parse()
            .unwrap_or(pick.at)
            .clamp(1, words.max(1));
        self.stay(Mode::Pick(pick))
    }

    fn menu_key(&mut self, mut menu: Menu, key: KeyEvent, name: &str) -> Result<()> {
        let numbered =
            numbered_item(name, menu.input.value().is_empty()).filter(|_| menu.is_numbered);
        if let Some(item) = numbered.and_then(|index| menu.items.get(index)) {
            return (menu.then)(self, &item.value);
        }
        if let Some((change, item)) = menu
            .on_equals
            .as_ref()
            .zip(menu.items.get(menu.selected))
            .filter(|_| name == "=")
        {
            return change(self, &item.value);
        }
        if let Some(review) = &mut menu.review {
            match name {
                "Enter" => _ = review.taken.replace(review.taken_among(&menu.items)),
                "Ctrl-A" => review.toggle(&menu.items),
                "Space" => review.toggle(
                    menu.items
                        .get(menu.selected..=menu.selected)
                        .unwrap_or_default(),
                ),
                _ => {}
            }
        }
        let mut outcome = Ok(());
        match name {
            "Space" if menu.review.is_some() => menu.step(1),
            "Ctrl-A" if menu.review.is_some() => {}
            "Enter" if menu.is_behind => {
                outcome = menu
                    .update(self)
                    .inspect_err(|error| point_at(error, &mut menu.input))
            }
            "Enter" => match menu.items.get(menu.selected) {
                Some(item) => return (menu.then)(self, &item.value),
                None => outcome = Err(anyhow!("nothing matches; Esc closes the list")),
            },
            "Down" | "Tab" | "Ctrl-N" => menu.step(1),
            "Up" | "Shift-Tab" | "Ctrl-P" => menu.step(-1),
            "PageDown" => menu.step(PAGE),
            "PageUp" => menu.step(-PAGE),
            _ if menu
                .input
                .handle_event(&Event::Key(key))
                .is_some_and(|change| change.value) =>
            {
                // A query is often unfinished while it is typed, so a mistake waits for Enter too.
                let mistake = if menu.is_slow {
                    None
                } else {
                    menu.update(self).err()
                };
                menu.is_behind = menu.is_slow || mistake.is_some();
                menu.complaint = mistake
                    .filter(|_| menu.is_numbered)
                    .map(|mistake| mistake.to_string());
                if menu.complaint.is_some() {
                    menu.items.clear();
                }
            }
            _ => {}
        }
        self.mode = Mode::Menu(menu);
        outcome
    }

    /// Gives `None` if the key is not one for the list.
    fn offers_key(&mut self, prompt: &mut Prompt, name: &str) -> Option<Result<()>> {
        let offers = prompt.offers.as_mut()?;
        let chosen = offers
            .selected
            .filter(|_| name == "Enter" && offers.take.is_some());
        if let Some(item) = numbered_item(name, offers.takes_digits)
            .or(chosen)
            .and_then(|index| offers.items.get(index))
        {
            return Some(offers.take.as_ref().unwrap_or(&prompt.then)(
                self,
                &item.value,
            ));
        }
        let selected = match name {
            "Down" | "Tab" => offers
                .selected
                .map_or(0, |selected| selected + 1)
                .min(offers.items.len() - 1),
            "Up" | "Shift-Tab" => offers.selected.unwrap_or(0).saturating_sub(1),
            _ => {
                (offers.selected, offers.takes_digits) = (None, false);
                return None;
            }
        };
        offers.selected = Some(selected);
        if offers.take.is_none() {
            prompt.input = Input::new(offers.items[selected].value.clone());
        }
        None
    }

    /// A prompt stays open after a mistake, so that nothing has to be typed again.
    fn prompt_key(&mut self, mut prompt: Prompt, key: KeyEvent, name: &str) -> Result<()> {
        if let Some(outcome) = self.offers_key(&mut prompt, name) {
            return outcome;
        }
        let mut outcome = Ok(());
        match key.code {
            KeyCode::Enter => match (prompt.then)(self, prompt.input.value()) {
                Ok(()) => return Ok(()),
                Err(error) => {
                    outcome = Err(error).inspect_err(|error| point_at(error, &mut prompt.input))
                }
            },
            KeyCode::Tab if self.editor.draft().broken.is_some() => {
                _ = prompt.input.handle(InputRequest::InsertChar('\t'))
            }
            _ => _ = prompt.input.handle_event(&Event::Key(key)),
        }
        self.mode = Mode::Prompt(prompt);
        outcome
    }

    fn mouse(&mut self, mouse: MouseEvent) -> Result<()> {
        let target = self.viewport.target_at(mouse.column, mouse.row);
        match (mouse.kind, &mut self.mode, target) {
            (
                MouseEventKind::ScrollDown | MouseEventKind::ScrollUp,
                Mode::Prompt(_) | Mode::Confirm(_) | Mode::Dashboard,
                _,
            ) => {}
            (MouseEventKind::ScrollDown, ..) => return self.key(KeyCode::Down.into()),
            (MouseEventKind::ScrollUp, ..) => return self.key(KeyCode::Up.into()),
            (MouseEventKind::Down(MouseButton::Left), Mode::Normal, Some(word)) => {
                self.editor.go_to_word(word)
            }
            (MouseEventKind::Down(MouseButton::Left), Mode::Pick(pick), Some(word)) => {
                (pick.at, pick.digits) = (word, String::new());
                return self.key(KeyCode::Enter.into());
            }
            (MouseEventKind::Down(MouseButton::Left), Mode::Menu(menu), Some(item)) => {
                menu.selected = item;
                return self.key(KeyCode::Enter.into());
            }
            _ => {}
        }
        Ok(())
    }
}
