//! The one way onto the screen. It clips, and it makes text harmless.

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::style::Modifier;
use tui_input::Input;

use crate::draw::text::{LEFT_TO_RIGHT_MARK, clipped, harmless, is_right_to_left, width};
use crate::draw::to_ascii;
use crate::tui::theme::Theme;

pub struct Painter<'a> {
    pub buffer: &'a mut Buffer,
    pub theme: &'a Theme,
    cursor: Option<Position>,
}

impl<'a> Painter<'a> {
    pub fn new(buffer: &'a mut Buffer, theme: &'a Theme) -> Self {
        buffer.set_style(buffer.area, theme.get("base"));
        Self {
            buffer,
            theme,
            cursor: None,
        }
    }

    /// Writes at a place within `area`, and returns the column after the text.
    pub fn put(&mut self, area: Rect, (x, y): (usize, usize), text: &str, role: &str) -> usize {
        let room = usize::from(area.width).saturating_sub(x);
        let text = clipped(text, room);
        if y < area.height.into() && room > 0 {
            self.buffer.set_stringn(
                area.x + x as u16,
                area.y + y as u16,
                &text,
                room,
                self.theme.get(role),
            );
        }
        x + width(&text)
    }

    /// Writes `(text, role)` pairs one after another.
    pub fn put_all<T: AsRef<str>>(
        &mut self,
        area: Rect,
        (x, y): (usize, usize),
        spans: &[(T, &str)],
    ) -> usize {
        spans.iter().fold(x, |x, (text, role)| {
            self.put(area, (x, y), text.as_ref(), role)
        })
    }

    pub fn fill(&mut self, area: Rect, symbol: &str, role: &str) {
        let style = self.theme.get("base").patch(self.theme.get(role));
        for position in area.intersection(self.buffer.area).positions() {
            self.buffer[position].reset();
            self.buffer[position].set_symbol(symbol).set_style(style);
        }
    }

    /// A line being typed, scrolled to keep its cursor in view.
    pub fn input(&mut self, area: Rect, x: usize, input: &Input) {
        let room = usize::from(area.width).saturating_sub(x + 1);
        let characters: Vec<char> = harmless(input.value()).chars().collect();
        let before =
            |first: usize| width(&characters[first..input.cursor()].iter().collect::<String>());
        let first = (input.cursor().saturating_sub(2 * room)..input.cursor())
            .find(|&first| before(first) <= room)
            .unwrap_or(input.cursor());
        self.put(
            area,
            (x, 0),
            &characters[first..].iter().collect::<String>(),
            "word",
        );
        self.cursor = Some(Position {
            x: area.x + (x + before(first)) as u16,
            y: area.y,
        })
        .filter(|_| room > 0 && area.height > 0);
    }

    /// Returns where the terminal's cursor belongs, if anywhere.
    pub fn finish(self, is_ascii: bool) -> Option<Position> {
        let columns = usize::from(self.buffer.area.width).max(1);
        for row in self.buffer.content.chunks_mut(columns) {
            for at in 0..row.len() {
                // Ratatui expects a terminal to clear both halves of a wide character. Many show a syllable such as पि as two
                // characters and don't, so the cells that it covers are made to differ from a blank, and get drawn again.
                let covered = if row[at].symbol().is_ascii() {
                    0
                } else {
                    width(row[at].symbol()).saturating_sub(1)
                };
                row[at + 1..]
                    .iter_mut()
                    .take(covered)
                    .for_each(|cell| cell.modifier = Modifier::HIDDEN);
                let runs_back = |at: usize| {
                    row.get(at)
                        .is_some_and(|cell| cell.symbol().starts_with(is_right_to_left))
                };
                // A single space is the gap inside a phrase. Anything more ends it, and the next column stays put.
                let ends_run = runs_back(at)
                    && !runs_back(at + 1)
                    && !(row.get(at + 1).is_some_and(|next| next.symbol() == " ")
                        && runs_back(at + 2));
                if ends_run {
                    let closed = format!("{}{LEFT_TO_RIGHT_MARK}", row[at].symbol());
                    row[at].set_symbol(&closed);
                } else if is_ascii && let Ok(symbol) = row[at].symbol().parse() {
                    row[at].set_char(to_ascii(symbol));
                }
            }
        }
        self.cursor
    }
}

/// Breaks text into lines no wider than `room`, at spaces, and after the bars of a list.
pub fn wrapped(text: &str, room: usize) -> Vec<String> {
    let mut lines = vec![String::new()];
    for word in harmless(text).split_inclusive([' ', '|', '/']) {
        match lines
            .last_mut()
            .filter(|line| line.is_empty() || width(line) + width(word.trim_end()) <= room)
        {
            Some(line) => line.push_str(word),
            None => lines.push(word.into()),
        }
    }
    lines
        .into_iter()
        .map(|line| line.trim_end().into())
        .collect()
}
