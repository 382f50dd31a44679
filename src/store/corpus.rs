//! Several files as one run of sentences.

use std::sync::Arc;

use super::entry::Entry;
use super::identity::Identity;
use super::open_file::OpenFile;
use crate::conll::{Broken, Dialect};
use crate::treebank::Sentence;

/// It always holds at least one file, though that may have no sentences.
pub struct Corpus {
    pub files: Vec<OpenFile>,
}

impl Corpus {
    pub fn len(&self) -> usize {
        self.files.iter().map(|file| file.entries.len()).sum()
    }

    /// The file that a sentence is in, and its place there.
    pub fn locate(&self, mut index: usize) -> (usize, usize) {
        for (number, file) in self.files[..self.files.len() - 1].iter().enumerate() {
            if index < file.entries.len() {
                return (number, index);
            }
            index -= file.entries.len();
        }
        (self.files.len() - 1, index)
    }

    pub fn start_of(&self, file: usize) -> usize {
        self.files[..file]
            .iter()
            .map(|file| file.entries.len())
            .sum()
    }

    pub fn file_of(&self, index: usize) -> &OpenFile {
        &self.files[self.locate(index).0]
    }

    pub fn get(&self, index: usize) -> Option<&Entry> {
        let (file, place) = self.locate(index);
        self.files[file].entries.get(place)
    }

    pub fn read(&self, index: usize) -> Result<Sentence, Broken> {
        self.file_of(index)
            .dialect
            .read(self.get(index).map_or("", |entry| &entry.block))
    }

    pub fn read_verbatim(&self, index: usize) -> Result<Sentence, Broken> {
        self.file_of(index).dialect.read_verbatim(
            &self
                .get(index)
                .map(|entry| entry.block.clone())
                .unwrap_or_default(),
        )
    }

    pub fn entries(&self) -> impl Iterator<Item = &Entry> + Clone {
        self.files.iter().flat_map(|file| &file.entries)
    }

    pub fn with_dialects(&self) -> impl Iterator<Item = (&Arc<Dialect>, &Entry)> + Clone {
        self.files
            .iter()
            .flat_map(|file| file.entries.iter().map(move |entry| (&file.dialect, entry)))
    }

    /// The first sentence that has the words of this one, or some of them.
    pub fn find(&self, identity: &Identity) -> Option<usize> {
        let heir = || {
            self.entries()
                .position(|entry| entry.identity.may_come_from(identity.number))
        };
        self.entries()
            .position(|entry| entry.identity == *identity)
            .or_else(heir)
    }

    pub fn is_unsaved(&self) -> bool {
        self.files.iter().any(OpenFile::is_unsaved)
    }
}
