//! A file and its lists as they are on disk.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use anyhow::Context;
use rayon::prelude::*;
use xxhash_rust::xxh3::Xxh3;

use super::entry::{Entry, Shape};
use super::folders;
use super::lists::{List, id_cell};
use super::stamp::Stamp;
use crate::conll::{Document, Envelope, MAX_FILE_BYTES, ReadOptions};

/// Reads a file, or standard input for `-`.
pub fn read_document(path: &Path, options: &ReadOptions) -> anyhow::Result<Document> {
    let read = || match path == Path::new("-") {
        true => crate::import::read(io::stdin().lock(), path, options),
        false => crate::import::read(File::open(path)?, path, options),
    };
    read().map_err(|error| error.in_file(path))
}

/// The file and its lists, as last read or written.
pub struct Snapshot {
    pub envelope: Envelope,
    pub entries: Vec<Entry>,
    /// For each list, the stamps that fit no sentence.
    pub strays: [Vec<Stamp>; 2],
    pub disk: Disk,
    pub notes: Vec<String>,
    pub from_plain_text: bool,
}

impl Snapshot {
    pub fn load(path: &Path, options: &ReadOptions) -> anyhow::Result<Self> {
        // Hashing first means that a change during the reading is noticed next time.
        let disk = Disk::look(path).with_context(|| path.display().to_string())?;
        let real = folders::real_path(path);
        Ok(Self::new(
            read_document(path, options)?,
            [List::Checked.read(&real)?, List::Flags.read(&real)?],
            disk,
        ))
    }

    pub fn new(document: Document, lists: [Vec<Stamp>; 2], disk: Disk) -> Self {
        let is_listed = [0, 1].map(|list| !lists[list].is_empty());
        let survey = |block: &crate::treebank::Excerpt| {
            let sentence = match is_listed {
                [false, false] => document.dialect().read_arcs(block),
                _ => document.dialect().read(block),
            };
            let key = |list: List| {
                sentence
                    .as_ref()
                    .ok()
                    .filter(|_| is_listed[list as usize])
                    .map(|s| (list.hash(s), id_cell(s)))
            };
            let [checked, flags] = List::BOTH.map(|list| key(list).unwrap_or_default());
            (
                Entry {
                    block: block.clone(),
                    shape: Shape::of(sentence.as_ref()),
                    ..Entry::default()
                },
                (checked, flags),
            )
        };
        let (mut entries, (checked_keys, flag_keys)): (Vec<_>, (Vec<_>, Vec<_>)) =
            document.blocks.par_iter().map(survey).unzip();
        let [checked, flags] = lists;
        let strays = [
            (List::Checked, checked, checked_keys),
            (List::Flags, flags, flag_keys),
        ]
        .map(|(list, stamps, keys)| {
            if stamps.is_empty() {
                stamps
            } else {
                list.assign(stamps, &keys, &mut entries)
            }
        });
        Self {
            envelope: document.envelope,
            entries,
            strays,
            disk,
            notes: document.notes,
            from_plain_text: document.from_plain_text,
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
        let (mut hasher, mut buffer, real) =
            (Xxh3::new(), vec![0; 1 << 18], folders::real_path(path));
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
