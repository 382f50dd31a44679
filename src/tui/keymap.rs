//! Which key runs which command. A key is known by its name, as in `a`, `Ctrl-S` or `PageDown`.

use std::collections::BTreeMap;

use anyhow::{Context, Result};
use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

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

struct Binding {
    key: String,
    command: &'static str,
}

pub struct Keymap(Vec<Binding>);

impl Keymap {
    /// `defaults` has the name of every command with its keys. `overrides` binds keys to such names, or to `none`.
    pub fn new(
        defaults: &[(&'static str, &str)],
        overrides: &BTreeMap<String, String>,
    ) -> Result<Self> {
        let mut bindings = Vec::new();
        for &(command, keys) in defaults {
            bindings.extend(keys.split_whitespace().map(|key| Binding {
                key: key.into(),
                command,
            }));
        }
        for (key, name) in overrides {
            let key = parse(key).map(name_of).with_context(|| {
                format!("in [keys], \"{key}\" is not a key; write it as a, Ctrl-A, F2 or PageUp")
            })?;
            bindings.retain(|binding| binding.key != key);
            if name != "none" {
                let (command, _) = defaults
                    .iter()
                    .find(|(command, _)| command == name)
                    .with_context(|| {
                        format!("in [keys], \"{name}\" is not a command; the : palette lists them")
                    })?;
                bindings.insert(0, Binding { key, command });
            }
        }
        Ok(Self(bindings))
    }

    /// The name of the command that a key runs.
    pub fn command(&self, key: &str) -> Option<&'static str> {
        Some(self.0.iter().find(|binding| binding.key == key)?.command)
    }

    /// The keys of a command, as shown to the user.
    pub fn keys(&self, name: &str) -> String {
        let keys: Vec<&str> = self
            .0
            .iter()
            .filter(|binding| binding.command == name)
            .map(|binding| &*binding.key)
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
