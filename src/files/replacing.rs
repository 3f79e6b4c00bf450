//! New contents for a file, which keeps its owner, its permissions and its other names.

use std::fs::{self, File, Metadata, Permissions};
use std::io::{self, Write};
use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;
use xattr::FileExt;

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

fn draft_beside(path: &Path, mode: u32) -> Result<NamedTempFile, Setback> {
    let folder = folder_of(path);
    tempfile::Builder::new()
        .prefix(".slackline-")
        .permissions(Permissions::from_mode(mode))
        .tempfile_in(folder)
        .map_err(|error| match error.kind() {
            io::ErrorKind::PermissionDenied => {
                Setback::ReadOnlyFolder(fs::canonicalize(folder).unwrap_or(folder.into()))
            }
            _ => error.into(),
        })
}

fn copy_access(old: &File, found: &Metadata, new: &File) -> io::Result<()> {
    // Only root can give a file away, but anyone in its group can keep the group.
    let _ = fchown(new, Some(found.uid()), Some(found.gid()))
        .or_else(|_| fchown(new, None, Some(found.gid())));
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

/// A new file would part the old one's names, so it is rewritten while a draft stands by.
fn rewrite(mut file: File, bytes: &[u8], draft: NamedTempFile) -> Result<(), Setback> {
    let rewritten = file
        .write_all(bytes)
        .and_then(|()| file.set_len(bytes.len() as u64))
        .and_then(|()| file.sync_all());
    let Err(cause) = rewritten else {
        return Ok(());
    };
    let copy = draft
        .into_temp_path()
        .keep()
        .map_err(|failure| failure.error)?;
    Err(Setback::HalfWritten { cause, copy })
}

/// `path` is no symbolic link.
pub fn replace(path: &Path, bytes: &[u8]) -> Result<(), Setback> {
    let existing = open_existing(path)?;
    let mut draft = draft_beside(path, if existing.is_some() { PRIVATE } else { SHARED })?;
    draft.write_all(bytes)?;
    draft.as_file().sync_all()?;
    if let Some(old) = existing {
        let found = old.metadata()?;
        if found.nlink() > 1 {
            return rewrite(old, bytes, draft);
        }
        copy_access(&old, &found, draft.as_file())?;
    }
    draft.persist(path).map_err(|failure| failure.error)?;
    Ok(())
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
