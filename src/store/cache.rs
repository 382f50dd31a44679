//! The model of a treebank, kept so that reopening need not wait. Losing it costs only time, so failures are silent.

use std::fs::{self, File};
use std::io::{Read, Write};
use std::path::Path;

use super::atomic::Staged;
use crate::model::Model;

const HEADER: &[u8] = b"espalier-cache 1\n";
/// The folder keeps this many of the most recently trained models.
const KEPT_MODELS: usize = 12;

/// The model, and the fingerprint of what it learned from.
pub fn load(path: &Path) -> Option<(Model, u64)> {
    let (mut file, mut start) = (File::open(path).ok()?, [0; HEADER.len() + 8]);
    file.read_exact(&mut start).ok()?;
    let fingerprint = u64::from_le_bytes(start.strip_prefix(HEADER)?.try_into().ok()?);
    Some((Model::read(file).ok()?, fingerprint))
}

pub fn save(path: &Path, model: &Model, fingerprint: u64) {
    let Some(folder) = path.parent() else { return };
    let write = |mut staged: Staged| {
        [HEADER, &fingerprint.to_le_bytes(), &model.to_bytes()]
            .into_iter()
            .try_for_each(|part| staged.write_all(part))?;
        staged.commit()
    };
    _ = fs::create_dir_all(folder)
        .and_then(|()| Staged::new(path))
        .and_then(write);
    let files = fs::read_dir(folder).into_iter().flatten().flatten();
    let mut files: Vec<_> = files
        .filter_map(|file| Some((file.metadata().ok()?.modified().ok()?, file.path())))
        .collect();
    files.sort();
    files
        .iter()
        .rev()
        .skip(KEPT_MODELS)
        .for_each(|old| _ = fs::remove_file(&old.1));
}
