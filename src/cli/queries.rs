//! Queries and rules as commands take them.

use std::path::Path;

use anyhow::{Result, anyhow};

use super::input::{Loaded, Reading};
use crate::draw::text::{harmless, width};
use crate::query::{Query, QueryError, Standing};
use crate::store::folders::real_path;
use crate::store::{Access, List, OpenFile};

/// The mistake with its line, and a mark under its place. `file` is where the text came from.
pub fn pointing_at(error: &QueryError, text: &str, file: Option<&Path>) -> anyhow::Error {
    let (number, line, before) = error.place(text);
    let place = match file {
        Some(file) => format!("{}:{number}: ", file.display()),
        None if text.trim().contains('\n') => format!("line {number}: "),
        None => String::new(),
    };
    anyhow!(
        "{place}{error}\n  {line}\n  {}^",
        " ".repeat(width(&harmless(&before)))
    )
}

pub fn query(text: &str, file: Option<&Path>) -> Result<Query> {
    Query::parse(text).map_err(|error| pointing_at(&error, text, file))
}

/// What the lists beside a file say of its sentences.
pub struct Lists(Option<OpenFile>);

impl Lists {
    pub fn beside(file: &Loaded, reading: &Reading) -> Result<Self> {
        let is_listed = List::BOTH
            .iter()
            .any(|list| list.path(&real_path(&file.path)).exists());
        Ok(Self(if is_listed {
            OpenFile::open(&file.path, &reading.options(), Access::ReadOnly, None)?
        } else {
            None
        }))
    }

    /// The notes of the flags on a sentence, by its number from 1.
    pub fn notes(&self, number: usize) -> Vec<&str> {
        let entry = self
            .0
            .as_ref()
            .and_then(|file| file.entries.get(number - 1));
        entry
            .iter()
            .flat_map(|entry| &entry.flags)
            .map(|flag| &*flag.note)
            .collect()
    }

    pub fn standing(&self, number: usize) -> Standing {
        let entry = self
            .0
            .as_ref()
            .and_then(|file| file.entries.get(number - 1));
        entry.map_or(Standing::default(), |entry| entry.standing())
    }
}
