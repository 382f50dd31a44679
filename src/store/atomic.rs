//! Replaces a file all at once: write a temporary one beside it, sync, and rename.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::folders::real_path;

/// New contents that are not yet in place. Dropping it leaves no trace.
pub struct Staged {
    temporary: NamedTempFile,
    target: PathBuf,
}

impl Staged {
    pub fn new(path: &Path) -> io::Result<Self> {
        let target = real_path(path);
        let existing = fs::metadata(&target).ok();
        // Renaming would get round the protection.
        if existing
            .as_ref()
            .is_some_and(|file| file.permissions().readonly())
        {
            return Err(io::Error::new(
                io::ErrorKind::PermissionDenied,
                "the file is read-only",
            ));
        }
        let mut builder = tempfile::Builder::new();
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(
            if existing.is_some() { 0o600 } else { 0o666 },
        ));
        // The error of tempfile names the temporary file, which means nothing to the user.
        let folder = target.parent().unwrap_or(Path::new("."));
        let temporary = builder
            .prefix(".espalier-")
            .tempfile_in(folder)
            .map_err(|error| match error.kind() {
                io::ErrorKind::NotFound => io::Error::new(error.kind(), "there is no such folder"),
                kind => kind.into(),
            })?;
        if let Some(existing) = existing {
            #[cfg(unix)]
            {
                use std::os::unix::fs::{MetadataExt, fchown};
                // Only root may give a file away, but a member may keep its group.
                _ = fchown(
                    temporary.as_file(),
                    Some(existing.uid()),
                    Some(existing.gid()),
                )
                .or_else(|_| fchown(temporary.as_file(), None, Some(existing.gid())));
            }
            temporary
                .as_file()
                .set_permissions(existing.permissions())?;
        }
        Ok(Self { temporary, target })
    }

    pub fn holding(path: &Path, bytes: &[u8]) -> io::Result<Self> {
        let mut staged = Self::new(path)?;
        staged.write_all(bytes)?;
        staged.synced()
    }

    /// A full disk may only show at this point.
    pub fn synced(self) -> io::Result<Self> {
        self.temporary.as_file().sync_all().map(|()| self)
    }

    pub fn commit(self) -> io::Result<File> {
        self.temporary.as_file().sync_all()?;
        let file = self.temporary.persist(&self.target)?;
        // Not every system can sync a folder, and the file is in place either way.
        _ = self
            .target
            .parent()
            .map(|folder| File::open(folder).and_then(|folder| folder.sync_all()));
        Ok(file)
    }
}

impl Write for Staged {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.temporary.as_file_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub fn write(path: &Path, bytes: &[u8]) -> io::Result<()> {
    Staged::holding(path, bytes)?.commit().map(drop)
}
