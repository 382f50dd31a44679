//! Keys that nobody meant: text pasted into a terminal that does not mark pastes, and an `Enter` that stays down.
//!
//! Keys that arrive together are a burst. Scripts and slow connections make bursts too, so one is only
//! dropped if it reads like text where commands are expected.

use std::time::{Duration, Instant};

use crossterm::event::{Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers};

use super::app::{App, Mode};
use super::keymap::{Keymap, name_of};

/// Keyboards repeat about every 30 ms, and a finger manages about 120.
const REPEAT: Duration = Duration::from_millis(95);
/// After this long with no more of it, a held key is up or a paste is over.
const PAUSE: Duration = Duration::from_millis(250);
/// So many quick presses of `Enter` still count: one after another, and all in one burst.
const QUICK_ACCEPTS: usize = 2;
const ACCEPTS_IN_A_BURST: usize = 3;

const MOVES: [&str; 4] = [
    "next-word",
    "previous-word",
    "next-sentence",
    "previous-sentence",
];
/// After these, one may well type a sentence.
const TAKE_PHRASES: [&str; 5] = ["palette", "search", "flag", "set-on-matches", "comments"];
/// After these, one may well type a word.
const TAKE_WORDS: [&str; 12] = [
    "label",
    "tag",
    "features",
    "lemma",
    "column",
    "analyses",
    "split-word",
    "multiword",
    "group-words",
    "insert-after",
    "insert-before",
    "sentences",
];
/// Fewer letters, or fewer different ones, are as likely to be commands.
const LEAST_LETTERS: usize = 5;
const LEAST_DIFFERENT_LETTERS: usize = 4;
const LEAST_WORDS: usize = 3;

/// The character of a key that pasted text can hold.
fn character(event: &Event) -> Option<char> {
    match event {
        Event::Key(key)
            if !key
                .modifiers
                .intersects(KeyModifiers::CONTROL | KeyModifiers::ALT) =>
        {
            match key.code {
                KeyCode::Char(character) => Some(character),
                KeyCode::Tab => Some('\t'),
                _ => None,
            }
        }
        _ => None,
    }
}

fn different_letters(text: &str) -> usize {
    text.chars()
        .collect::<std::collections::BTreeSet<_>>()
        .len()
}

/// `line` runs to the end of its burst, or else to a key such as `Enter`.
fn reads_like_text(line: &str, ends_burst: bool, keymap: &Keymap) -> bool {
    let runs = |letter: char, commands: &[&str]| {
        keymap
            .command(&letter.to_string())
            .is_some_and(|name| commands.contains(&name))
    };
    let Some(first) = line.chars().find(|&letter| !runs(letter, &MOVES)) else {
        return false;
    };
    if runs(first, &TAKE_PHRASES) {
        return false;
    }
    let is_word = |token: &&str| {
        let letters = token.trim_matches(|edge: char| !edge.is_alphanumeric());
        letters.chars().all(char::is_alphabetic)
            && different_letters(letters) > 1
            && !letters.chars().all(|letter| runs(letter, &MOVES))
    };
    let words: Vec<&str> = line.split_whitespace().filter(is_word).collect();
    let opens_with_long_word = words.first().is_some_and(|word| {
        line.starts_with(word)
            && word.chars().count() >= LEAST_LETTERS
            && different_letters(word) >= LEAST_DIFFERENT_LETTERS
            && !word.chars().skip(1).any(char::is_uppercase)
    });
    words.len() >= LEAST_WORDS || (opens_with_long_word && ends_burst && !runs(first, &TAKE_WORDS))
}

struct Run {
    key: KeyEvent,
    start: Instant,
    last: Instant,
    presses: usize,
    is_held: bool,
}

#[derive(Default)]
pub struct Guard {
    /// Quick presses of one key.
    run: Option<Run>,
    /// When the last of a paste was dropped. A long one comes in several bursts.
    pasted_at: Option<Instant>,
}

impl Guard {
    fn is_held(&mut self, key: KeyEvent, now: Instant) -> bool {
        let goes_on =
            |run: &Run| run.key == key && now - run.last < if run.is_held { PAUSE } else { REPEAT };
        let fresh = Run {
            key,
            start: now,
            last: now,
            presses: 0,
            is_held: false,
        };
        let mut run = self.run.take().filter(goes_on).unwrap_or(fresh);
        run.last = now;
        run.presses += 1;
        run.is_held |= run.presses
            > if run.start == now {
                ACCEPTS_IN_A_BURST
            } else {
                QUICK_ACCEPTS
            };
        self.run.insert(run).is_held
    }

    /// Hands on the events of a burst that arrived at `now`, but for the accidents.
    pub fn pass(&mut self, app: &mut App, burst: Vec<Event>, now: Instant) {
        if self.pasted_at.is_some_and(|then| now - then < PAUSE) && burst.len() > 1 {
            self.pasted_at = Some(now);
            return;
        }
        let mut starts_line = true;
        for (index, event) in burst.iter().enumerate() {
            if app.exit.is_some() {
                return;
            }
            let expects_command = matches!(app.mode, Mode::Normal);
            if starts_line && expects_command {
                let line: String = burst[index..].iter().map_while(character).collect();
                if reads_like_text(
                    &line,
                    index + line.chars().count() == burst.len(),
                    &app.keymap,
                ) {
                    self.pasted_at = Some(now);
                    return app.say("that looked like pasted text, so it did not run as keys");
                }
            }
            starts_line = character(event).is_none();
            if let Event::Key(key) = event
                && key.kind != KeyEventKind::Release
                && self.is_held(*key, now)
                && expects_command
                && app.keymap.command(&name_of(*key)) == Some("accept")
            {
                app.say(format!(
                    "{} is held down, so no more sentences are accepted; u takes one back",
                    name_of(*key)
                ));
                continue;
            }
            app.handle(event.clone());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tui::tests::open;

    fn burst(text: &str) -> Vec<Event> {
        let code = |character| match character {
            '\r' => KeyCode::Enter,
            '\t' => KeyCode::Tab,
            other => KeyCode::Char(other),
        };
        text.chars()
            .map(|character| Event::Key(code(character).into()))
            .collect()
    }

    const TREE: &str = "Dogs/NOUN/2/nsubj chase/VERB/0/root cats/NOUN/2/obj";

    fn edits(text: &str) -> bool {
        let mut app = open(&[TREE]);
        Guard::default().pass(&mut app, burst(text), Instant::now());
        app.editor.corpus.is_unsaved()
    }

    #[test]
    fn prose_does_not_run_as_keys_and_quick_typing_does() {
        for pasted in [
            "xylophone",
            "really now",
            "but this is text\r",
            "x marks the spot",
            "1\tDogs\tdog\tNOUN\r",
            "Это не команды",
        ] {
            assert!(!edits(pasted), "{pasted}");
        }
        for typed in [
            "x",
            "jjeobl\r",
            "bnew york\r",
            "jj!look at this one\r",
            "j j j r",
            "jr\r",
            "eobl\rjjeiobj\r",
        ] {
            assert!(edits(typed), "{typed}");
        }
    }

    #[test]
    fn a_held_enter_stops_accepting_and_quick_presses_do_not() {
        let accepted = |gap: u64| {
            let mut app = open(&[TREE; 12]);
            let (mut guard, start) = (Guard::default(), Instant::now());
            (0..10).for_each(|press| {
                guard.pass(
                    &mut app,
                    burst("\r"),
                    start + Duration::from_millis(press * gap),
                )
            });
            app.editor.count(crate::editor::State::Checked)
        };
        assert_eq!([30, 130].map(accepted), [QUICK_ACCEPTS, 10]);
    }
}
