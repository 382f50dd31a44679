//! A file and its lists as they are on disk.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use anyhow::Context;
use rayon::prelude::*;
use xxhash_rust::xxh3::Xxh3;

use super::entry::Entry;
use super::folders;
use super::identity::Identity;
use super::stamp::{List, Stamp};
use crate::conll::{Document, Envelope, MAX_FILE_BYTES, ReadOptions};
use crate::treebank::Excerpt;

/// Reads a file, or standard input for `-`.
pub fn read_document(path: &Path, options: &ReadOptions) -> anyhow::Result<Document> {
    let read = || match path == Path::new("-") {
        true => crate::import::read(io::stdin().lock(), path, options),
        false => crate::import::read(File::open(path)?, path, options),
    };
    read().map_err(|error| error.in_file(path))
}

/// The sentences of a document, each with a new identity. Their keys are only complete if `has_checks`.
pub fn entries_of(document: &Document, has_checks: bool) -> Vec<Entry> {
    let dialect = document.dialect();
    let entry = |block: &Excerpt| match has_checks {
        true => Entry::read(Identity::fresh(), block.clone(), dialect),
        false => Entry::skimmed(
            Identity::fresh(),
            block.clone(),
            dialect.skim(block).as_ref(),
        ),
    };
    document.blocks.par_iter().map(entry).collect()
}

pub struct Snapshot {
    pub envelope: Envelope,
    pub entries: Vec<Entry>,
    /// Of both lists.
    pub stamps: Vec<Stamp>,
    pub disk: Disk,
    pub notes: Vec<String>,
    pub is_imported: bool,
}

impl Snapshot {
    pub fn load(path: &Path, options: &ReadOptions) -> anyhow::Result<Self> {
        // Hashing first means that a change during the reading is noticed next time.
        let disk = Disk::look(path).with_context(|| path.display().to_string())?;
        let document = read_document(path, options)?;
        let real = folders::real_path(path);
        let mut stamps = List::Checked.read(&real)?;
        stamps.extend(List::Flags.read(&real)?);
        Ok(Self::new(document, stamps, disk))
    }

    pub fn new(document: Document, stamps: Vec<Stamp>, disk: Disk) -> Self {
        Self {
            entries: entries_of(
                &document,
                stamps.iter().any(|stamp| stamp.list == List::Checked),
            ),
            envelope: document.envelope,
            stamps,
            disk,
            notes: document.notes,
            is_imported: document.is_imported,
        }
    }
}

/// What is at a file's path.
#[derive(Clone, Copy, PartialEq)]
pub enum Disk {
    /// A hash of the file and its lists. Times and sizes can stay the same through a change, so it reads the bytes.
    Holds(u64),
    Missing,
    /// A pipe or the like, which can't be read twice.
    Unwatched,
}

impl Disk {
    pub fn look(path: &Path) -> io::Result<Self> {
        match path.metadata() {
            _ if path == Path::new("-") => return Ok(Self::Unwatched),
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(Self::Missing),
            Ok(about) if !about.is_file() || about.len() > MAX_FILE_BYTES as u64 => {
                return Ok(Self::Unwatched);
            }
            _ => {}
        }
        let mut hasher = Xxh3::new();
        let mut buffer = vec![0; 1 << 18];
        let real = folders::real_path(path);
        let lists = List::BOTH
            .into_iter()
            .filter_map(|list| File::open(list.path(&real)).ok());
        for mut file in std::iter::once(File::open(path)?).chain(lists) {
            while let count @ 1.. = file.read(&mut buffer)? {
                hasher.update(&buffer[..count]);
            }
        }
        Ok(Self::Holds(hasher.digest()))
    }
}
