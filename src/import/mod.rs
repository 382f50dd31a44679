//! Other people's formats to sentences, one way. A file of any kind is read through here.

mod plain_text;
pub mod rules;

use std::io::Read;
use std::path::Path;

use crate::conll::{Content, Document, Error, ReadOptions};

/// The table as it is, or a new one made from the text.
pub fn document(content: Content, name: &Path, options: &ReadOptions) -> Document {
    match content {
        Content::Table(document) => document,
        Content::Text { text, mut notes } => {
            let (sentences, guess) =
                plain_text::sentences(&text, &crate::conll::stem(name), options);
            notes.extend(guess.map(String::from));
            Document {
                notes,
                from_plain_text: true,
                ..Document::of(sentences)
            }
        }
    }
}

/// `name` gives hints: its extension for the format, and its stem for the ids of plain text.
pub fn read(reader: impl Read, name: &Path, options: &ReadOptions) -> Result<Document, Error> {
    Ok(document(
        Content::read(reader, name, options)?,
        name,
        options,
    ))
}
