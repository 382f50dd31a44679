//! Short ways to make a corpus in tests.

use std::path::Path;

use crate::conll::Document;
use crate::store::{Access, Corpus, OpenFile};
use crate::treebank::testing::sentence;

/// Sentences are written as for `treebank::testing::sentence`.
pub fn corpus(sentences: &[&str]) -> Corpus {
    let document = Document::of(sentences.iter().map(|words| sentence(words)));
    Corpus {
        files: vec![OpenFile::in_memory(
            Path::new("test.conllu"),
            document,
            Access::InMemory,
        )],
    }
}
