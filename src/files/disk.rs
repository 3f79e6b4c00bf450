//! Reading within the size limit, and writing without ever leaving half a file.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::Path;

use crate::error::{Error, Result};
use crate::line::limits::{FILE_MEGABYTES, MEGABYTE};
use crate::line::text::harmless;

pub fn shown(path: &Path) -> String {
    if path == Path::new("-") {
        "standard input".into()
    } else {
        harmless(&path.to_string_lossy())
    }
}

fn explain(error: &io::Error) -> String {
    match error.kind() {
        io::ErrorKind::NotFound => "no such file or folder; check the path".into(),
        io::ErrorKind::PermissionDenied => {
            "permission denied; check its permissions, or use another path".into()
        }
        io::ErrorKind::IsADirectory => "it is a folder; name a file".into(),
        io::ErrorKind::StorageFull => {
            "the disk is full; free some space, or use another path".into()
        }
        _ => format!("{error}; try another path"),
    }
}

/// Reads a file, or standard input for `-`.
pub fn read(path: &Path) -> Result<Vec<u8>> {
    let most = FILE_MEGABYTES * MEGABYTE;
    let mut bytes = Vec::new();
    let outcome = if path == Path::new("-") {
        io::stdin().take(most + 1).read_to_end(&mut bytes)
    } else {
        File::open(path).and_then(|file| file.take(most + 1).read_to_end(&mut bytes))
    };
    let reason = match outcome {
        Ok(length) if length as u64 <= most => return Ok(bytes),
        Ok(_) => format!(
            "it is past the limit of {FILE_MEGABYTES} MB; keep only the line's own data in it"
        ),
        Err(error) => explain(&error),
    };
    Err(Error::BadInput(format!(
        "cannot read {}: {reason}",
        shown(path)
    )))
}

pub fn is_same_file(one: &Path, other: &Path) -> bool {
    matches!((fs::metadata(one), fs::metadata(other)), (Ok(a), Ok(b)) if (a.dev(), a.ino()) == (b.dev(), b.ino()))
}

/// Replaces a file in one step, keeping its permissions and any symbolic link to it.
pub fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    replace(path, bytes).map_err(|error| {
        Error::BadInput(format!("cannot write {}: {}", shown(path), explain(&error)))
    })
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.into());
    let existing = fs::metadata(&path).ok();
    match &existing {
        // A device or a pipe is written to, never replaced.
        Some(found) if !found.is_file() => return fs::write(&path, bytes),
        Some(found) if found.permissions().readonly() => {
            return Err(io::ErrorKind::PermissionDenied.into());
        }
        Some(_) => drop(File::options().write(true).open(&path)?),
        None => {}
    }
    let folder = path
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."));
    let mut draft = tempfile::Builder::new()
        .prefix(".slackline-")
        .permissions(fs::Permissions::from_mode(if existing.is_some() {
            0o600
        } else {
            0o666
        }))
        .tempfile_in(folder)?;
    draft.write_all(bytes)?;
    if let Some(found) = existing {
        // Only root can give a file away, but anyone in its group can keep the group.
        let _ = std::os::unix::fs::fchown(draft.as_file(), Some(found.uid()), Some(found.gid()))
            .or_else(|_| std::os::unix::fs::fchown(draft.as_file(), None, Some(found.gid())));
        draft.as_file().set_permissions(found.permissions())?;
    }
    draft.as_file().sync_all()?;
    draft
        .persist(&path)
        .map(drop)
        .map_err(|failure| failure.error)
}
