//! Entry points for the benchmarks and fuzzers. They are not a stable API.

use std::path::Path;
use std::sync::Arc;

use crossterm::event::{Event, KeyCode};
use ratatui::Terminal;
use ratatui::backend::TestBackend;

use crate::conll::{Converter, Document, Format, ReadOptions, lint};
use crate::editor::{Editor, Options};
use crate::learn::encoder::{DEFAULT_NAME as DEFAULT_ENCODER, Encoder};
use crate::model::{Model, sealed};
use crate::parser::Recipe;
use crate::query::{Query, Standing};
use crate::store::{Access, Corpus, OpenFile, Settings, journal_of, recover};
use crate::treebank::{Scheme, Sentence, validate};
use crate::tui::{App, Look};

const SAMPLE: &str = include_str!("../sample-data/latin-nonprojective.conllu");

fn document(bytes: &[u8]) -> Option<Document> {
    crate::import::read(bytes, Path::new("a.conllu"), &ReadOptions::default()).ok()
}

fn sentences(document: &Document) -> impl Iterator<Item = Sentence> {
    document
        .blocks
        .iter()
        .filter_map(|block| document.dialect().read(block).ok())
}

/// Counts the words that can be read.
pub fn read(bytes: &[u8]) -> usize {
    document(bytes).map_or(0, |document| {
        sentences(&document).map(|sentence| sentence.len()).sum()
    })
}

/// Running text as the editor first saves it.
pub fn provisional(text: &str) -> String {
    let options = ReadOptions {
        marks_cuts: true,
        ..ReadOptions::default()
    };
    let document = crate::import::read(text.as_bytes(), Path::new("a.txt"), &options);
    document.map_or(String::new(), |document| {
        document.blocks.iter().map(|block| &**block).collect()
    })
}

/// Counts the faults.
pub fn check(bytes: &[u8]) -> usize {
    let faults = |sentence: Sentence| validate::problems(&sentence, &Scheme::ud()).len();
    document(bytes).map_or(0, |document| {
        lint(&document).len() + sentences(&document).map(faults).sum::<usize>()
    })
}

/// Counts the matches of a query.
pub fn search(bytes: &[u8], query: &str) -> usize {
    let Some((document, query)) = document(bytes).zip(Query::parse(query).ok()) else {
        return 0;
    };
    let standing = Standing {
        checked: false,
        flagged: false,
    };
    sentences(&document)
        .map(|sentence| {
            query
                .hits(&sentence, standing, &Scheme::ud(), &[])
                .map_or(0, |hits| hits.len())
        })
        .sum()
}

/// Reads a text as a request and as rules, and runs whichever it is on a sentence.
pub fn exercise_grew(text: &str) {
    let first = &SAMPLE[..SAMPLE.find("\n\n").unwrap_or(0)];
    search(first.as_bytes(), text);
    if let Some((rules, document)) = crate::query::Rules::parse(text, None)
        .ok()
        .zip(document(first.as_bytes()))
    {
        sentences(&document).for_each(|sentence| _ = rules.rewrite(&sentence));
    }
}

/// Reads, converts, checks and draws, and panics unless a table is written back unchanged.
pub fn exercise_reader(bytes: &[u8]) {
    let Some(document) = document(bytes) else {
        return;
    };
    if !document.is_imported && !document.envelope.gzipped {
        assert!(document.to_bytes().is_ok_and(|written| written == bytes));
    }
    let mut converter = Converter::new(document.dialect(), Format::Conllx);
    document
        .blocks
        .iter()
        .for_each(|block| _ = converter.convert(block));
    check(bytes);
    sentences(&document).for_each(|sentence| _ = crate::draw::printout(&sentence, 80, false));
}

/// Replays a journal onto a small file. The bytes are also tried as records, so that no checksum hides the rest.
pub fn exercise_journal(bytes: &[u8]) {
    let sample = document(SAMPLE.as_bytes()).expect("the sample is readable");
    let file = OpenFile::in_memory(Path::new("a.conllu"), sample, Access::InMemory);
    let (first, second) = bytes.split_at(
        bytes
            .first()
            .map_or(0, |&count| 1 + 9 * usize::from(count))
            .min(bytes.len()),
    );
    for journal in [
        bytes,
        &journal_of(1, &[first, second]),
        &journal_of(2, &[first, second]),
    ] {
        _ = recover(journal, &file.entries, &file.dialect);
    }
}

/// Loads the bytes as a model file and as the body of one, and uses whatever loads.
pub fn exercise_model(bytes: &[u8]) {
    let tree = document(SAMPLE.as_bytes())
        .and_then(|sample| sentences(&sample).next())
        .expect("the sample has trees");
    for mut model in [bytes, &sealed(1, bytes), &sealed(2, bytes)]
        .into_iter()
        .filter_map(|bytes| Model::read(bytes).ok())
    {
        assert!(
            model
                .opinion(&tree)
                .is_some_and(|opinion| opinion.sentence.is_complete_tree())
        );
        model.learn(&tree, &[]);
    }
}

/// The editor on a 160×45 screen in memory, with its real journal and its background training.
pub struct Session {
    app: App,
    terminal: Terminal<TestBackend>,
}

impl Session {
    /// Opens a file and draws the first frame. The journal and the encoder's vectors go into `state`.
    pub fn open(path: &Path, state: &Path, with_encoder: bool) -> anyhow::Result<Self> {
        let file = OpenFile::open(path, &ReadOptions::default(), Access::Edit, Some(state))?;
        let (settings, mut model) = (
            Settings::default(),
            Model::new(&Recipe {
                vote: Some(true),
                ..Recipe::default()
            }),
        );
        model.encoder = with_encoder
            .then(|| Encoder::open(DEFAULT_ENCODER, Some(state.join("vectors"))))
            .transpose()?;
        let (look, waker) = (Look::new(&settings, true)?, Arc::new(|| {}));
        let options = Options {
            settings,
            start: Some(model),
            waker: Some(waker),
            ..Options::default()
        };
        let app = look.around(Editor::new(
            Corpus {
                files: file.into_iter().collect(),
            },
            options,
        ));
        let mut session = Self {
            app,
            terminal: Terminal::new(TestBackend::new(160, 45))?,
        };
        session.draw();
        Ok(session)
    }

    fn draw(&mut self) {
        _ = self.terminal.draw(|frame| self.app.draw(frame));
    }

    /// Handles each key and draws a frame after it. A line feed stands for `Enter`.
    pub fn press(&mut self, keys: &str) {
        for key in keys.chars() {
            self.app.poll();
            self.app.handle(Event::Key(
                if key == '\n' {
                    KeyCode::Enter
                } else {
                    KeyCode::Char(key)
                }
                .into(),
            ));
            self.draw();
        }
    }

    /// Whether a training is under way.
    pub fn is_learning(&self) -> bool {
        self.app.editor.is_learning()
    }

    /// Ends the session without leaving a journal.
    pub fn discard(mut self) {
        self.app.editor.close(true);
    }
}
