//! Each test is a tiny treebank, some keys, and what must then be true.

mod editing;
mod finishing;
mod from_text;
mod glosses;
mod random_keys;
mod reference;
mod rewriting;
mod screens;
mod sharing;
mod typing;

use std::path::Path;

use crossterm::event::{Event, KeyCode};
use ratatui::Terminal;
use ratatui::backend::TestBackend;

use super::{App, Look, keymap};
use crate::conll::{Document, ReadOptions};
use crate::editor::{Editor, Options};
use crate::model::Model;
use crate::parser::Recipe;
use crate::store::{Access, Corpus, OpenFile};
use crate::treebank::testing::{arcs, sentence};

const SAMPLE: &str = include_str!("../../../sample-data/english.conllu");

fn options(has_parser: bool) -> Options {
    let start = has_parser.then(|| Model::new(&Recipe::default()));
    Options {
        start,
        ..Options::default()
    }
}

fn open_with(document: Document, options: Options) -> App {
    let look = Look::new(&options.settings, true).unwrap();
    let corpus = Corpus {
        files: vec![OpenFile::in_memory(
            Path::new("test.conllu"),
            document,
            Access::InMemory,
        )],
    };
    look.around(Editor::new(corpus, options))
}

fn document(text: &str) -> Document {
    crate::import::read(
        text.as_bytes(),
        Path::new("test.conllu"),
        &ReadOptions::default(),
    )
    .unwrap()
}

/// Sentences are written as for `treebank::testing::sentence`.
pub fn open(sentences: &[&str]) -> App {
    open_with(
        Document::of(sentences.iter().map(|words| sentence(words))),
        options(true),
    )
}

impl App {
    /// Keys have spaces between them. What is not the name of a key is typed letter by letter.
    fn press(&mut self, keys: &str) -> &mut Self {
        for name in keys.split_whitespace() {
            match keymap::parse(name) {
                Some(key) => self.handle(Event::Key(key)),
                None => name
                    .chars()
                    .for_each(|letter| self.handle(Event::Key(KeyCode::Char(letter).into()))),
            }
        }
        self
    }

    fn shown(&self) -> String {
        arcs(&self.editor.draft().shown)
    }

    /// The arcs that saving would write.
    fn stored(&self, index: usize) -> String {
        arcs(&self.editor.corpus.read(index).unwrap())
    }

    fn text(&self) -> String {
        self.editor
            .corpus
            .entries()
            .map(|entry| &*entry.block)
            .collect()
    }

    fn said(&self) -> &str {
        self.message.as_ref().map_or("", |message| &message.text)
    }

    fn screen(&mut self, columns: u16, lines: u16) -> String {
        let mut terminal = Terminal::new(TestBackend::new(columns, lines)).unwrap();
        terminal.draw(|frame| self.draw(frame)).unwrap();
        let mut text = String::new();
        for row in terminal
            .backend()
            .buffer()
            .content
            .chunks(usize::from(columns).max(1))
        {
            let mut cells = row.iter().map(|cell| cell.symbol());
            while let Some(symbol) = cells.next() {
                text.push_str(symbol);
                // A wide character hides the cell after it.
                (1..crate::draw::text::width(symbol)).for_each(|_| _ = cells.next());
            }
            text = text.trim_end_matches(' ').to_owned() + "\n";
        }
        text
    }
}
