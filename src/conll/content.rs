//! From a file's bytes to what it holds: a table of words, or some other text.

use std::io::Read;
use std::path::{Path, PathBuf};

use super::detect::detect;
use super::document::{Document, Envelope};
use super::encoding::Charset;
use super::error::Error;
use super::intake::Intake;
use super::options::ReadOptions;
use crate::treebank::Excerpt;

pub enum Content {
    Table(Document),
    Text {
        text: String,
        /// What was guessed, for the user to see.
        notes: Vec<String>,
    },
}

fn without_gz(name: &Path) -> PathBuf {
    if name.extension().is_some_and(|end| end == "gz") {
        name.with_extension("")
    } else {
        name.into()
    }
}

/// A file's name without its folder and its extensions.
pub fn stem(name: &Path) -> String {
    without_gz(name)
        .file_stem()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned()
}

impl Content {
    /// The extension of `name` is a hint of the format.
    pub fn read(reader: impl Read, name: &Path, options: &ReadOptions) -> Result<Self, Error> {
        let mut intake = Intake::new(reader)?;
        let mut bytes = Vec::new();
        intake.finish(&mut bytes)?;
        Self::from_unpacked(bytes, &intake, name, options)
    }

    pub(super) fn from_unpacked(
        bytes: Vec<u8>,
        intake: &Intake,
        name: &Path,
        options: &ReadOptions,
    ) -> Result<Self, Error> {
        let (text, charset) = options
            .charset
            .unwrap_or_else(|| Charset::guess(&bytes))
            .decode(bytes)?;
        let mut notes = Vec::new();
        match charset {
            Charset::DamagedUtf8 => {
                notes.push("a few bytes are not UTF-8, and are kept as they are".into())
            }
            Charset::Other(_) if options.charset.is_none() => {
                notes.push(format!(
                    "the encoding seems to be {} (--encoding overrides this)",
                    charset.name()
                ));
            }
            _ => {}
        }
        let extension = without_gz(name)
            .extension()
            .unwrap_or_default()
            .to_string_lossy()
            .to_lowercase();
        let is_text = options
            .format
            .is_some_and(|format| format.table().is_none());
        let detected = if is_text {
            None
        } else {
            detect(&text, &extension, options)?
        };
        let Some(detected) = detected else {
            intake.admit_as_text()?;
            return Ok(Self::Text { text, notes });
        };
        notes.extend(detected.notes);
        let preamble = text[..detected.preamble].to_owned();
        let sentences = preamble.len()..text.len();
        let blocks = detected
            .dialect
            .blocks(&Excerpt::from(text).slice(sentences));
        let envelope = Envelope {
            dialect: detected.dialect,
            charset,
            gzipped: intake.gzipped,
            preamble,
        };
        Ok(Self::Table(Document {
            envelope,
            blocks,
            notes,
            is_imported: false,
        }))
    }
}
