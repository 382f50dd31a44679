//! Keeps the vectors of each sentence: the latest in memory, and a bounded number on disk, one file a sentence.
//! A file is a header line, a CRC-32, and the rows as little-endian floats. A damaged one is just encoded again.

use std::collections::VecDeque;
use std::fs;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use ndarray::Array2;
use rustc_hash::FxHashMap;

use super::backend::Vectors;
use crate::treebank::Sentence;

const HEADER: &[u8] = b"espalier-vectors 1\n";
const MEMORY_BYTES: usize = 64 << 20;
const DISK_BYTES: u64 = 1 << 30;

#[derive(Default)]
struct Memory {
    vectors: FxHashMap<u64, Vectors>,
    oldest_first: VecDeque<u64>,
    bytes: usize,
    /// What has been written since the folder was last trimmed.
    written: Option<u64>,
}

pub struct VectorCache {
    folder: Option<PathBuf>,
    memory: Mutex<Memory>,
}

impl VectorCache {
    #[cfg(any(test, feature = "encoder"))]
    pub fn new(folder: Option<PathBuf>) -> Self {
        Self {
            folder: folder.filter(|folder| fs::create_dir_all(folder).is_ok()),
            memory: Mutex::default(),
        }
    }

    fn memory(&self) -> MutexGuard<'_, Memory> {
        self.memory.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn path(&self, sentence: &Sentence) -> Option<PathBuf> {
        Some(
            self.folder
                .as_ref()?
                .join(format!("{:016x}", sentence.forms_hash())),
        )
    }

    pub fn has(&self, sentence: &Sentence) -> bool {
        self.get(sentence).is_some()
    }

    pub fn get(&self, sentence: &Sentence) -> Option<Vectors> {
        if let Some(vectors) = self.memory().vectors.get(&sentence.forms_hash()) {
            return Some(vectors.clone());
        }
        let bytes = fs::read(self.path(sentence)?).ok()?;
        let (checksum, body) = bytes.strip_prefix(HEADER)?.split_first_chunk()?;
        let values: Vec<f32> = body
            .as_chunks()
            .0
            .iter()
            .map(|&float| f32::from_le_bytes(float))
            .collect();
        let vectors = Array2::from_shape_vec(
            (sentence.len(), values.len().checked_div(sentence.len())?),
            values,
        )
        .ok()?;
        (u32::from_le_bytes(*checksum) == crc32fast::hash(body))
            .then(|| self.remember(sentence, vectors))
    }

    fn remember(&self, sentence: &Sentence, vectors: Array2<f32>) -> Vectors {
        let (mut memory, vectors) = (self.memory(), Arc::new(vectors));
        if memory
            .vectors
            .insert(sentence.forms_hash(), vectors.clone())
            .is_none()
        {
            memory.oldest_first.push_back(sentence.forms_hash());
            memory.bytes += 4 * vectors.len();
        }
        // With no folder, memory must hold all that a training needs.
        while memory.bytes
            > if self.folder.is_some() {
                MEMORY_BYTES
            } else {
                8 * MEMORY_BYTES
            }
        {
            let Some(oldest) = memory.oldest_first.pop_front() else {
                break;
            };
            memory.bytes -= memory
                .vectors
                .remove(&oldest)
                .map_or(0, |old| 4 * old.len());
        }
        vectors
    }

    pub fn put(&self, sentence: &Sentence, vectors: Array2<f32>) {
        let body: Vec<u8> = vectors
            .iter()
            .flat_map(|value| value.to_le_bytes())
            .collect();
        self.remember(sentence, vectors);
        let Some(path) = self.path(sentence) else {
            return;
        };
        _ = fs::write(
            path,
            [HEADER, &crc32fast::hash(&body).to_le_bytes(), &body].concat(),
        );
        let mut memory = self.memory();
        memory.written = memory
            .written
            .map(|written| written + body.len() as u64)
            .filter(|&written| written < DISK_BYTES / 8);
        if memory.written.is_none() {
            memory.written = Some(0);
            drop(memory);
            self.trim();
        }
    }

    /// Removes the oldest files, leaving room for what is written before the next trimming.
    fn trim(&self) {
        let entries = self
            .folder
            .iter()
            .filter_map(|folder| fs::read_dir(folder).ok())
            .flatten()
            .flatten();
        let about = |entry: fs::DirEntry| {
            entry
                .metadata()
                .ok()
                .map(|about| (about.modified().ok(), about.len(), entry.path()))
        };
        let mut files: Vec<_> = entries.filter_map(about).collect();
        files.sort();
        let mut kept = 0;
        for (_, size, path) in files.into_iter().rev() {
            kept += size;
            if kept > DISK_BYTES / 8 * 7 {
                _ = fs::remove_file(path);
            }
        }
    }
}
