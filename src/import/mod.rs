//! Other people's formats to sentences, one way. A file of any kind is read through here.

mod glossed;
mod mst;
mod not_prose;
mod plain_text;
pub mod rules;
mod tagged_text;

use std::io::Read;
use std::path::Path;

use crate::conll::signatures::{glossed_format, is_mst, numbered_lines};
use crate::conll::{Content, Document, Error, InputFormat, ReadOptions};
use crate::treebank::Sentence;

/// Also gives what was guessed, for the user to see.
fn sentences(
    text: &str,
    name: &str,
    options: &ReadOptions,
) -> Result<(Vec<Sentence>, Vec<String>), Error> {
    let glossed = match options.format {
        Some(InputFormat::Glossed(format)) => Some(format),
        Some(_) => None,
        None => glossed_format(text),
    };
    if let Some(format) = glossed {
        return glossed::read(text.trim_start_matches('\u{feff}'), format, name, options);
    }
    if !options.tiers.is_empty() || options.splits_clitics {
        return Err(Error::Refused(
            "this does not seem to be glossed text; --from names its format".into(),
        ));
    }
    let cut = |text: &str| {
        let (sentences, guess) = plain_text::sentences(text, name, options);
        (sentences, Vec::from_iter(guess.map(String::from)))
    };
    if options.format.is_some() {
        return Ok(cut(text));
    }
    let text = text.trim_start_matches('\u{feff}');
    if let Some(lines) = numbered_lines(text) {
        let guess = "each line seems to be a sentence after its number, which goes into # source_id (--from text overrides this)";
        return Ok((
            plain_text::of_numbered(&lines, name, options),
            vec![guess.into()],
        ));
    }
    let (mut sentences, guess) = if is_mst(text) {
        (mst::sentences(text)?, "this seems to be MSTParser's format")
    } else if let Some(mark) = tagged_text::mark(text) {
        (
            tagged_text::sentences(text, mark),
            "each word seems to end in its tag (--from text overrides this)",
        )
    } else {
        not_prose::refuse_data(text)?;
        return Ok(cut(text));
    };
    for (sentence, number) in sentences.iter_mut().zip(1..) {
        sentence.add_id_and_text(name, number);
    }
    Ok((sentences, vec![guess.into()]))
}

/// The table as it is, or a new one made from the text.
pub fn document(content: Content, name: &Path, options: &ReadOptions) -> Result<Document, Error> {
    match content {
        Content::Table(document) => Ok(document),
        Content::Text { text, mut notes } => {
            let (sentences, guesses) = sentences(&text, &crate::conll::stem(name), options)?;
            // Sentences that are made anew hold no stray bytes of glossed text, so its reader says what became of them.
            notes.retain(|note| {
                !(note.contains("not UTF-8")
                    && guesses.iter().any(|guess| guess.contains("not UTF-8")))
            });
            notes.extend(guesses);
            Ok(Document {
                notes,
                is_imported: true,
                ..Document::of(sentences)
            })
        }
    }
}

/// `name` gives hints: its extension for the format, and its stem for the ids of plain text.
pub fn read(reader: impl Read, name: &Path, options: &ReadOptions) -> Result<Document, Error> {
    document(Content::read(reader, name, options)?, name, options)
}
