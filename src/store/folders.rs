//! The user's own folders, which follow the XDG variables.

use std::path::{Path, PathBuf};

use etcetera::{BaseStrategy, choose_base_strategy};
use xxhash_rust::xxh3::xxh3_64;

pub fn config() -> Option<PathBuf> {
    Some(choose_base_strategy().ok()?.config_dir().join("espalier"))
}

pub fn cache() -> Option<PathBuf> {
    Some(choose_base_strategy().ok()?.cache_dir().join("espalier"))
}

pub fn state() -> Option<PathBuf> {
    let base = choose_base_strategy().ok()?;
    Some(
        base.state_dir()
            .unwrap_or_else(|| base.data_dir())
            .join("espalier"),
    )
}

/// A name that stands for a file in those folders. Journals are found by it, so its definition is frozen.
pub fn key(real_path: &Path) -> String {
    let name = real_path.file_name().unwrap_or_default().to_string_lossy();
    let readable: String = name
        .chars()
        .filter(|c| c.is_ascii_alphanumeric() || "-_".contains(*c))
        .take(40)
        .collect();
    format!(
        "{readable}-{:016x}",
        xxh3_64(real_path.as_os_str().as_encoded_bytes())
    )
}

/// The path with every symbolic link followed, even if nothing is there yet.
pub fn real_path(path: &Path) -> PathBuf {
    let follow = |link: &PathBuf| Some(link.parent()?.join(link.read_link().ok()?));
    let target = std::iter::successors(std::path::absolute(path).ok(), follow)
        .take(40)
        .last()
        .unwrap_or_else(|| path.into());
    let in_real_folder = || {
        Some(
            target
                .parent()?
                .canonicalize()
                .ok()?
                .join(target.file_name()?),
        )
    };
    // Where case doesn't count in names, only the file system knows that two of them are one file.
    target
        .canonicalize()
        .ok()
        .or_else(in_real_folder)
        .unwrap_or(target)
}
