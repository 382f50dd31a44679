//! Which key runs which command. A key is known by its name, as in `a`, `Ctrl-S` or `PageDown`.

use std::collections::BTreeMap;

use anyhow::{Context, Result};
use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use super::command::{self, Command};

const NAMED: [(&str, KeyCode); 16] = [
    ("Space", KeyCode::Char(' ')),
    ("Enter", KeyCode::Enter),
    ("Tab", KeyCode::Tab),
    ("Shift-Tab", KeyCode::BackTab),
    ("Esc", KeyCode::Esc),
    ("Backspace", KeyCode::Backspace),
    ("Delete", KeyCode::Delete),
    ("Insert", KeyCode::Insert),
    ("Up", KeyCode::Up),
    ("Down", KeyCode::Down),
    ("Left", KeyCode::Left),
    ("Right", KeyCode::Right),
    ("Home", KeyCode::Home),
    ("End", KeyCode::End),
    ("PageUp", KeyCode::PageUp),
    ("PageDown", KeyCode::PageDown),
];

/// Windows reports a character typed with AltGr as Ctrl and Alt together, which therefore count as neither.
pub fn name_of(key: KeyEvent) -> String {
    let held = key.modifiers & (KeyModifiers::CONTROL | KeyModifiers::ALT);
    let base = match (NAMED.iter().find(|named| named.1 == key.code), key.code) {
        (Some(named), _) => named.0.to_owned(),
        (None, KeyCode::Char(character)) if held == KeyModifiers::CONTROL => {
            character.to_uppercase().collect()
        }
        (None, KeyCode::Char(character)) => character.into(),
        (None, other) => other.to_string(),
    };
    match held {
        KeyModifiers::CONTROL => format!("Ctrl-{base}"),
        KeyModifiers::ALT => format!("Alt-{base}"),
        _ => base,
    }
}

pub fn parse(name: &str) -> Option<KeyEvent> {
    let prefixed = [
        ("ctrl-", KeyModifiers::CONTROL),
        ("alt-", KeyModifiers::ALT),
    ]
    .into_iter()
    .find(|prefix| name.to_ascii_lowercase().starts_with(prefix.0));
    let (base, held) = prefixed.map_or((name, KeyModifiers::NONE), |(prefix, held)| {
        (&name[prefix.len()..], held)
    });
    let named = NAMED
        .iter()
        .find(|named| named.0.eq_ignore_ascii_case(base))
        .map(|named| named.1);
    let function = || Some(KeyCode::F(base.strip_prefix(['F', 'f'])?.parse().ok()?));
    Some(KeyEvent::new(
        named
            .or(base.parse().ok().map(KeyCode::Char))
            .or_else(function)?,
        held,
    ))
}

pub struct Keymap(Vec<(String, &'static Command)>);

impl Keymap {
    /// `overrides` binds keys to the names of commands, or to `none`.
    pub fn new(overrides: &BTreeMap<String, String>) -> Result<Self> {
        let mut bindings: Vec<_> = command::all()
            .flat_map(|command| {
                command
                    .keys
                    .split_whitespace()
                    .map(move |key| (key.to_owned(), command))
            })
            .collect();
        for (key, name) in overrides {
            let key = name_of(parse(key).with_context(|| {
                format!("in [keys], \"{key}\" is not a key; write it as a, Ctrl-A, F2 or PageUp")
            })?);
            bindings.retain(|binding| binding.0 != key);
            if name != "none" {
                let command = command::named(name).with_context(|| {
                    format!("in [keys], \"{name}\" is not a command; the : palette lists them")
                })?;
                bindings.insert(0, (key, command));
            }
        }
        Ok(Self(bindings))
    }

    pub fn command(&self, key: &str) -> Option<&'static Command> {
        self.0
            .iter()
            .find(|binding| binding.0 == key)
            .map(|binding| binding.1)
    }

    /// The keys of a command, as shown to the user.
    pub fn keys(&self, name: &str) -> String {
        let keys: Vec<&str> = self
            .0
            .iter()
            .filter(|binding| binding.1.name == name)
            .map(|binding| &*binding.0)
            .collect();
        keys.join(" ").replace("1 2 3 4 5 6 7 8 9", "1-9")
    }

    pub fn first_key(&self, name: &str) -> String {
        self.keys(name)
            .split_whitespace()
            .next()
            .map_or(format!(":{name}"), str::to_owned)
    }
}
