//! The temporary file of a save, and the clearing of those that a killed program left.

use std::fs::{self, DirEntry, File, Permissions};
use std::io;
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::{Path, PathBuf};
use std::time::Duration;

use tempfile::NamedTempFile;

/// Its writer holds a lock on it, which ends with the writer.
const DRAFT: &str = ".slackline-draft-";
/// It stands by while a file is rewritten in place, and may then be the only whole copy.
const COPY: &str = ".slackline-copy-";
/// Earlier releases took no lock, so only its age shows that such a draft was left.
const UNLOCKED_DRAFT: &str = ".slackline-";
const LONGEST_SAVE: Duration = Duration::from_secs(3600);
/// The letters and digits that end each name.
const RANDOM_CHARS: usize = 6;

pub fn draft_in(folder: &Path, mode: u32) -> io::Result<NamedTempFile> {
    loop {
        let draft = tempfile::Builder::new()
            .prefix(DRAFT)
            .rand_bytes(RANDOM_CHARS)
            .permissions(Permissions::from_mode(mode))
            .tempfile_in(folder)?;
        let file = draft.as_file();
        // Another save may clear it before it is locked. On a disk with no locks, none does.
        if file.lock().is_err() || file.metadata()?.nlink() > 0 || draft.path().exists() {
            return Ok(draft);
        }
    }
}

/// A draft that stays until it is removed, whatever becomes of the program.
pub struct SafeCopy {
    pub path: PathBuf,
    _lock: File,
}

impl SafeCopy {
    pub fn of(draft: NamedTempFile) -> io::Result<Self> {
        let (lock, path) = draft.keep().map_err(|failure| failure.error)?;
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let renamed = path.with_file_name(name.replace(DRAFT, COPY));
        Ok(Self {
            path: fs::rename(&path, &renamed).map_or(path, |()| renamed),
            _lock: lock,
        })
    }
}

fn is_named(entry: &DirEntry, prefix: &str) -> bool {
    let name = entry.file_name();
    let ending = name.to_str().and_then(|name| name.strip_prefix(prefix));
    ending.is_some_and(|it| {
        it.len() == RANDOM_CHARS && it.bytes().all(|byte| byte.is_ascii_alphanumeric())
    })
}

fn clear_if_left(entry: &DirEntry, saved: &Path) -> io::Result<()> {
    let is_needless = if is_named(entry, UNLOCKED_DRAFT) {
        let age = entry.metadata()?.modified()?.elapsed();
        age.is_ok_and(|age| age > LONGEST_SAVE)
    } else if is_named(entry, COPY) {
        entry.metadata()?.len() == saved.metadata()?.len()
            && fs::read(entry.path())? == fs::read(saved)?
    } else {
        is_named(entry, DRAFT)
    };
    if is_needless && entry.file_type()?.is_file() {
        // A network disk gives this lock only on a file that is open for writing.
        let file = File::options().write(true).open(entry.path())?;
        file.try_lock()?;
        fs::remove_file(entry.path())?;
    }
    Ok(())
}

/// Clears the drafts that nobody is writing, and any copy that only repeats the file `saved`.
pub fn clear_leftovers(folder: &Path, saved: &Path) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let _ = clear_if_left(&entry, saved);
    }
}

#[cfg(test)]
mod tests {
    use std::time::SystemTime;

    use super::*;

    #[test]
    fn only_what_nobody_writes_or_needs_is_cleared() {
        let folder = tempfile::tempdir().unwrap();
        let at = |name: &str| folder.path().join(name);
        let files = [
            ("line.toml", "whole", true),
            (".slackline-draft-a1B2c3", "who", false),
            (".slackline-copy-a1B2c3", "whole", false),
            (".slackline-copy-d4E5f6", "newer", true),
            (".slackline-old123", "who", false),
            (".slackline-new123", "who", true),
            (".slackline-my-notes", "mine", true),
        ];
        for (name, text, _) in files {
            fs::write(at(name), text).unwrap();
            if name != ".slackline-new123" {
                let file = File::open(at(name)).unwrap();
                file.set_modified(SystemTime::now() - 2 * LONGEST_SAVE)
                    .unwrap();
            }
        }
        let live = draft_in(folder.path(), 0o600).unwrap();
        clear_leftovers(folder.path(), &at("line.toml"));
        assert!(live.path().exists());
        for (name, _, stays) in files {
            assert_eq!(at(name).exists(), stays, "{name}");
        }
    }
}
