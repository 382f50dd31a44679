//! The parser as other programs see it.

use std::borrow::Cow;
use std::path::Path;

use crate::conll::{Broken, Document, ReadOptions};
use crate::learn::Progress;
use crate::model::{Completer, Model};
use crate::parser::Recipe;

/// In sentences.
const LONG_TEXT: usize = 20;

/// Why text or a model could not be used. Its message gives the line and the cause.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Error(String);

fn error(cause: impl ToString) -> Error {
    Error(cause.to_string())
}

fn at_line(first_line: usize) -> impl Fn(Broken) -> Error {
    move |broken| {
        Error(format!(
            "line {}: {}",
            first_line + broken.line,
            broken.cause
        ))
    }
}

fn document(text: &str) -> Result<Document, Error> {
    crate::import::read(
        text.as_bytes(),
        Path::new("s"),
        &ReadOptions {
            marks_cuts: true,
            ..ReadOptions::default()
        },
    )
    .map_err(error)
}

/// A trained segmenter, tagger and dependency parser.
#[derive(Clone)]
pub struct Parser(Model);

impl Parser {
    /// Trains the default engine on the complete trees in the text of a CoNLL file.
    pub fn train(treebank: &str) -> Result<Self, Error> {
        let document = document(treebank)?;
        let sentences = document
            .numbered_blocks()
            .map(|(line, block)| document.dialect().read(block).map_err(at_line(line)));
        let sentences: Vec<_> = sentences.collect::<Result<_, _>>()?;
        let mut model = Model::new(&Recipe::default()).sized_for(&sentences);
        model
            .train(&sentences, &Progress::default())
            .map_err(error)?;
        // A file holds rounded weights. With the same ones, a parser parses alike before and after saving.
        Self::from_bytes(&model.to_bytes())
    }

    /// Fills in the missing tags, heads and labels of CoNLL or plain text, around those that are given.
    pub fn parse(&self, text: &str) -> Result<String, Error> {
        let document = document(text)?;
        // The words of a long text help to cut and tag it, and then a copy of the model is cheap beside the parsing.
        let mut model = Cow::Borrowed(&self.0);
        if document.blocks.len() >= LONG_TEXT {
            model.to_mut().observe_file(&document);
        }
        let completer = Completer::new(&model, &document, false);
        let recut = Document {
            blocks: completer.recut(&document.blocks, document.is_imported),
            ..document.clone()
        };
        let blocks = recut
            .numbered_blocks()
            .map(|(line, block)| completer.complete(block).map_err(at_line(line)));
        std::iter::once(Ok(document.envelope.preamble.clone()))
            .chain(blocks)
            .collect()
    }

    /// Reads the bytes of a model file, as written by `espalier train` or [`Parser::to_bytes`].
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        Model::read(bytes).map(Self).map_err(error)
    }

    /// The bytes of a model file.
    pub fn to_bytes(&self) -> Vec<u8> {
        self.0.to_bytes()
    }
}
