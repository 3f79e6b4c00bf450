//! New contents for a file, which keeps its owner, its permissions and its other names.

use std::fs::{self, File, Metadata};
use std::io::{self, Write};
use std::os::unix::fs::{MetadataExt, fchown};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;
use xattr::FileExt;

use super::standby::{self, SafeCopy};

/// Where Linux keeps a file's access control list.
const ACL: &str = "system.posix_acl_access";
/// A draft is private until it has the old file's permissions. A new file's come from the umask.
const PRIVATE: u32 = 0o600;
const SHARED: u32 = 0o666;

pub enum Setback {
    ReadOnlyFolder(PathBuf),
    /// A rewrite in place failed partway.
    HalfWritten {
        cause: io::Error,
        copy: PathBuf,
    },
    Other(io::Error),
}

impl From<io::Error> for Setback {
    fn from(error: io::Error) -> Self {
        Self::Other(error)
    }
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."))
}

/// The file that is there, if there is one and it may be written.
fn open_existing(path: &Path) -> io::Result<Option<File>> {
    match fs::metadata(path) {
        // Root could write it, but its owner meant it to stay.
        Ok(found) if found.permissions().readonly() => Err(io::ErrorKind::PermissionDenied.into()),
        Ok(_) => File::options().write(true).open(path).map(Some),
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
        Err(error) => Err(error),
    }
}

fn draft_of(bytes: &[u8], folder: &Path, mode: u32) -> Result<NamedTempFile, Setback> {
    let mut draft = standby::draft_in(folder, mode).map_err(|error| match error.kind() {
        io::ErrorKind::PermissionDenied | io::ErrorKind::ReadOnlyFilesystem => {
            Setback::ReadOnlyFolder(fs::canonicalize(folder).unwrap_or(folder.into()))
        }
        _ => error.into(),
    })?;
    draft.write_all(bytes)?;
    draft.as_file().sync_all()?;
    Ok(draft)
}

/// Makes a new name last through a power cut. Not every folder can be opened or synced.
fn sync_folder(folder: &Path) -> io::Result<()> {
    use io::ErrorKind::{InvalidInput, Unsupported};
    match File::open(folder).map(|folder| folder.sync_all()) {
        Ok(Err(error)) if !matches!(error.kind(), InvalidInput | Unsupported) => Err(error),
        _ => Ok(()),
    }
}

/// Fails for a colleague's file, since only root can give a file away.
fn copy_access(old: &File, found: &Metadata, new: &File) -> io::Result<()> {
    let owners = |of: &Metadata| [of.uid(), of.gid()];
    let _ = fchown(new, Some(found.uid()), Some(found.gid()));
    if owners(&new.metadata()?) != owners(found) {
        return Err(io::ErrorKind::PermissionDenied.into());
    }
    // The folder may have given the draft a list that the old file does not have.
    let _ = new.remove_xattr(ACL);
    for name in old.list_xattr().into_iter().flatten() {
        let copied = old
            .get_xattr(&name)
            .and_then(|value| new.set_xattr(&name, &value.unwrap_or_default()));
        // Some attributes are the system's to set, but a lost list would lock colleagues out.
        if name == ACL {
            copied?;
        }
    }
    new.set_permissions(found.permissions())
}

/// Changes nothing of a file but its contents, while a whole copy of the new ones stands by.
fn rewrite(mut file: File, bytes: &[u8], draft: NamedTempFile) -> Result<(), Setback> {
    let copy = SafeCopy::of(draft)?;
    let _ = sync_folder(folder_of(&copy.path));
    let rewritten = file
        .write_all(bytes)
        .and_then(|()| file.set_len(bytes.len() as u64))
        .and_then(|()| file.sync_all());
    if let Err(cause) = rewritten {
        let copy = copy.path;
        return Err(Setback::HalfWritten { cause, copy });
    }
    let _ = fs::remove_file(&copy.path);
    Ok(())
}

/// `path` is no symbolic link.
pub fn replace(path: &Path, bytes: &[u8]) -> Result<(), Setback> {
    let folder = folder_of(path);
    let existing = open_existing(path)?;
    standby::clear_leftovers(folder, path);
    let Some(old) = existing else {
        let draft = draft_of(bytes, folder, SHARED)?;
        draft.persist(path).map_err(|failure| failure.error)?;
        return Ok(sync_folder(folder)?);
    };
    let draft = match draft_of(bytes, folder, PRIVATE) {
        Err(locked @ Setback::ReadOnlyFolder(_)) => {
            let elsewhere = std::env::temp_dir();
            standby::clear_leftovers(&elsewhere, path);
            let draft = draft_of(bytes, &elsewhere, PRIVATE).map_err(|_| locked)?;
            return rewrite(old, bytes, draft);
        }
        outcome => outcome?,
    };
    let found = old.metadata()?;
    // A new file would part the old one's names, or change who may use it.
    if found.nlink() > 1 || copy_access(&old, &found, draft.as_file()).is_err() {
        return rewrite(old, bytes, draft);
    }
    match draft.persist(path) {
        Ok(_) => Ok(sync_folder(folder)?),
        // No rename replaces a file that is mounted by itself, or held open on a Windows share.
        Err(refused) => rewrite(old, bytes, refused.file),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_rewrite_that_fails_leaves_its_copy() {
        let folder = tempfile::tempdir().unwrap();
        let mut draft = NamedTempFile::new_in(&folder).unwrap();
        draft.write_all(b"new").unwrap();
        let unwritable = File::open(draft.path()).unwrap();
        let Err(Setback::HalfWritten { copy, .. }) = rewrite(unwritable, b"new", draft) else {
            panic!("the rewrite did not fail");
        };
        assert_eq!(fs::read(copy).unwrap(), b"new");
    }
}
