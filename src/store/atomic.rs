//! Replaces a file all at once: write a temporary one beside it, sync, and rename. Where the new file
//! can't be given all that the old one had, the contents go `in_place` instead.

use std::fs::{self, File, Metadata};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::folders::real_path;
use super::in_place;

/// New contents that are not yet in place. Dropping it leaves no trace.
pub struct Staged {
    temporary: NamedTempFile,
    target: PathBuf,
    /// The target, if it is to be written into.
    in_place: Option<File>,
}

/// Gives a new file the owner, group, permissions and access lists of an old one, and says whether all of that worked.
#[cfg(unix)]
fn inherit(new: &File, old_path: &Path, old: &Metadata) -> io::Result<bool> {
    use std::os::unix::fs::{MetadataExt, fchown};

    use xattr::FileExt;

    let has_owner = fchown(new, Some(old.uid()), Some(old.gid())).is_ok();
    if !has_owner {
        // Only root may give a file away, but a member may keep its group.
        _ = fchown(new, None, Some(old.gid()));
    }
    // The folder's default list has come with the new file, and the old one may not have it.
    _ = new.remove_xattr("system.posix_acl_access");
    new.set_permissions(old.permissions())?;
    let mut has_attributes = true;
    for name in xattr::list(old_path).into_iter().flatten() {
        if let Ok(Some(value)) = xattr::get(old_path, &name) {
            let is_there = new
                .get_xattr(&name)
                .is_ok_and(|own| own.as_ref() == Some(&value));
            has_attributes &= is_there || new.set_xattr(&name, &value).is_ok();
        }
    }
    Ok(has_owner && has_attributes && old.nlink() == 1)
}

/// On Windows a new file has the folder's access list, and can't be renamed over one that any program has open.
#[cfg(not(unix))]
fn inherit(_new: &File, _old_path: &Path, _old: &Metadata) -> io::Result<bool> {
    Ok(false)
}

#[cfg_attr(not(unix), allow(unused_variables, unused_mut))]
fn temporary_beside(target: &Path, is_private: bool) -> io::Result<NamedTempFile> {
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(
        if is_private { 0o600 } else { 0o666 },
    ));
    let made = builder
        .prefix(".espalier-")
        .tempfile_in(target.parent().unwrap_or(Path::new(".")));
    // The error of tempfile names the temporary file, which means nothing to the user.
    made.map_err(|error| match error.kind() {
        io::ErrorKind::NotFound => io::Error::new(error.kind(), "there is no such folder"),
        kind => kind.into(),
    })
}

impl Staged {
    fn start(path: &Path, may_take_over: bool) -> io::Result<Self> {
        let target = real_path(path);
        let Ok(old) = fs::metadata(&target) else {
            return Ok(Self {
                temporary: temporary_beside(&target, false)?,
                target,
                in_place: None,
            });
        };
        // Renaming would get round the protection.
        if old.permissions().readonly() {
            return Err(io::Error::new(
                io::ErrorKind::PermissionDenied,
                "the file is read-only",
            ));
        }
        let (temporary, can_rename) = match temporary_beside(&target, true) {
            Err(error) if error.kind() == io::ErrorKind::PermissionDenied => {
                (NamedTempFile::new()?, false)
            }
            beside => {
                let beside = beside?;
                let has_all = inherit(beside.as_file(), &target, &old)?;
                (beside, has_all)
            }
        };
        let in_place =
            match (!can_rename).then(|| File::options().read(true).write(true).open(&target)) {
                Some(Err(_)) if may_take_over => None,
                opened => opened.transpose()?,
            };
        Ok(Self {
            temporary,
            target,
            in_place,
        })
    }

    pub fn new(path: &Path) -> io::Result<Self> {
        Self::start(path, false)
    }

    fn filled(mut self, bytes: &[u8]) -> io::Result<Self> {
        self.write_all(bytes)?;
        self.synced()
    }

    pub fn holding(path: &Path, bytes: &[u8]) -> io::Result<Self> {
        Self::new(path)?.filled(bytes)
    }

    /// A list belongs to whoever saved first. Others must still add to it, even if they can only replace it.
    pub fn shared_list(path: &Path, bytes: &[u8]) -> io::Result<Self> {
        Self::start(path, true)?.filled(bytes)
    }

    /// A full disk may only show at this point.
    pub fn synced(self) -> io::Result<Self> {
        self.temporary.as_file().sync_all().map(|()| self)
    }

    pub fn commit(mut self) -> io::Result<File> {
        if let Some(mut file) = self.in_place {
            return in_place::overwrite(&self.target, &mut file, self.temporary.as_file_mut())
                .map(|()| file);
        }
        self.temporary.as_file().sync_all()?;
        let file = self.temporary.persist(&self.target)?;
        // Not every system can sync a folder, and the file is in place either way.
        if let Some(folder) = self.target.parent() {
            _ = File::open(folder).and_then(|folder| folder.sync_all());
        }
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
