//! Writes into a file that a rename would rob of its owner, its access lists or its other names.
//! That is not atomic, so a backup stands until it is done.

use std::fs::{self, File};
use std::io::{self, Seek};
use std::path::{Path, PathBuf};

use super::folders;

/// Beside the file, or in the state folder if nothing can be made there.
fn backup_paths(target: &Path) -> impl Iterator<Item = PathBuf> {
    let in_state = folders::state().map(|folder| folder.join(folders::key(target) + ".backup"));
    std::iter::once(target.with_added_extension("espalier-backup")).chain(in_state)
}

/// The backup of a write that never finished.
pub fn left_backup(target: &Path) -> Option<PathBuf> {
    backup_paths(target).find(|backup| backup.exists())
}

fn copy(from: &mut File, to: &mut File) -> io::Result<()> {
    from.rewind()?;
    to.rewind()?;
    let length = io::copy(from, to)?;
    to.set_len(length)?;
    to.sync_all()
}

fn new_backup(target: &Path) -> io::Result<(PathBuf, File)> {
    let mut options = File::options();
    options.read(true).write(true).create_new(true);
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    for first_choice in backup_paths(target) {
        // An earlier backup may be all that is left of the file.
        let numbered = (2..).map(|number| first_choice.with_added_extension(number.to_string()));
        let path = std::iter::once(first_choice.clone())
            .chain(numbered)
            .find(|path| !path.exists())
            .unwrap_or_default();
        if let Ok(file) = options.open(&path) {
            return Ok((path, file));
        }
    }
    Err(io::Error::other("there is no place for a backup"))
}

/// `file` is open on `target`, for reading and writing.
pub fn overwrite(target: &Path, file: &mut File, contents: &mut File) -> io::Result<()> {
    let (path, mut backup) = new_backup(target)?;
    let backed_up = copy(file, &mut backup);
    let is_touched = backed_up.is_ok();
    let written = backed_up.and_then(|()| copy(contents, file));
    if written.is_err() && is_touched && copy(&mut backup, file).is_err() {
        return Err(io::Error::other(format!(
            "it was left half-written; as it was before, it is in {}",
            path.display()
        )));
    }
    _ = fs::remove_file(path);
    written
}
