//! Reading within the size limit, and writing to whatever a path names.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use jiff::Timestamp;
use jiff::tz::TimeZone;

use super::replacing::{self, Setback};
use crate::error::{Error, Result};
use crate::line::limits::{FILE_MEGABYTES, MEGABYTE};
use crate::line::text::{grouped, sanitised};
use crate::report::DataFile;

/// As many symbolic links in a row as Linux follows.
const MOST_LINKS: usize = 40;

/// Whether a path is `-`, which stands for standard input or output.
pub fn is_dash(path: &Path) -> bool {
    path.as_os_str() == "-"
}

pub fn shown(path: &Path) -> String {
    if is_dash(path) {
        "standard input".into()
    } else {
        sanitised(&path.to_string_lossy())
    }
}

/// Of a path as it is shown.
pub fn without_folders(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or(path)
}

/// A file's name, and the local day on which it was last changed.
pub fn data_file(path: &Path) -> DataFile {
    let changed = fs::metadata(path)
        .and_then(|it| it.modified())
        .ok()
        .filter(|_| holds_a_file(path));
    let moment = changed.and_then(|time| Timestamp::try_from(time).ok());
    let day = moment.map(|it| TimeZone::system().to_datetime(it).date().to_string());
    DataFile {
        file: without_folders(&shown(path)).into(),
        changed_on: day,
        ..DataFile::default()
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
        io::ErrorKind::ReadOnlyFilesystem => {
            "its folder is on a read-only disk; use another folder".into()
        }
        _ => format!("{error}; try another path"),
    }
}

/// Reads a file, or standard input for `-`.
pub fn read(path: &Path) -> Result<Vec<u8>> {
    read_up_to(path, FILE_MEGABYTES, "keep only the line's own data in it")
}

pub fn read_up_to(path: &Path, megabytes: u64, remedy: &str) -> Result<Vec<u8>> {
    let most = megabytes * MEGABYTE;
    let mut bytes = Vec::new();
    let outcome = if is_dash(path) {
        io::stdin().take(most + 1).read_to_end(&mut bytes)
    } else {
        File::open(path).and_then(|file| match file.metadata()?.len() {
            length if length > most => Ok(length as usize),
            length => {
                bytes.try_reserve_exact(length as usize + 1)?;
                file.take(most + 1).read_to_end(&mut bytes)
            }
        })
    };
    let reason = match outcome {
        Ok(length) if length as u64 <= most => return Ok(bytes),
        Ok(_) => format!(
            "it is past the limit of {} MB; {remedy}",
            grouped(megabytes)
        ),
        Err(error) => explain(&error),
    };
    Err(Error::BadInput(format!(
        "cannot read {}: {reason}",
        shown(path)
    )))
}

/// What a path leads to, once its symbolic links are followed.
enum Target {
    StandardOutput,
    StandardError,
    /// A device, a pipe, or a file that was handed to the program already open.
    Stream,
    /// It need not exist yet.
    File(PathBuf),
}

/// Whether a folder lists a process's open files, as `/dev/fd` does.
fn lists_descriptors(folder: &Path) -> bool {
    fs::canonicalize(folder).is_ok_and(|real| {
        real == Path::new("/dev/fd") || (real.starts_with("/proc") && real.ends_with("fd"))
    })
}

impl Target {
    fn of(path: &Path) -> io::Result<Self> {
        if is_dash(path) {
            return Ok(Self::StandardOutput);
        }
        let mut path = path.to_owned();
        for _ in 0..MOST_LINKS {
            let folder = replacing::folder_of(&path);
            if lists_descriptors(folder) {
                return Ok(match path.file_name().and_then(|name| name.to_str()) {
                    Some("1") => Self::StandardOutput,
                    Some("2") => Self::StandardError,
                    _ => Self::Stream,
                });
            }
            match fs::read_link(&path) {
                Ok(next) => path = folder.join(next),
                Err(_) if path.exists() && !path.is_file() => return Ok(Self::Stream),
                Err(_) => return Ok(Self::File(path)),
            }
        }
        Err(io::Error::other("its symbolic links run in a circle"))
    }
}

/// Whether a file is there that a write to this path would replace.
pub fn holds_a_file(path: &Path) -> bool {
    matches!(Target::of(path), Ok(Target::File(file)) if file.is_file())
}

/// Whether a write to this path would go to standard output or standard error.
pub fn is_console(path: &Path) -> bool {
    matches!(
        Target::of(path),
        Ok(Target::StandardOutput | Target::StandardError)
    )
}

pub fn is_same_file(one: &Path, other: &Path) -> bool {
    let identity = |path: &Path| {
        let found = fs::metadata(path).ok()?;
        (found.is_file() && !is_dash(path)).then(|| (found.dev(), found.ino()))
    };
    identity(one).is_some_and(|one| Some(one) == identity(other))
}

fn send(mut stream: impl Write, bytes: &[u8]) -> io::Result<()> {
    stream.write_all(bytes)?;
    stream.flush()
}

fn deliver(path: &Path, bytes: &[u8]) -> std::result::Result<(), Setback> {
    match Target::of(path)? {
        Target::File(file) => replacing::replace(&file, bytes)?,
        Target::Stream => send(File::options().append(true).open(path)?, bytes)?,
        Target::StandardError => send(io::stderr(), bytes)?,
        Target::StandardOutput => match send(io::stdout(), bytes) {
            // As `head` does, the reader has had all that it wants.
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => {}
            outcome => outcome?,
        },
    }
    Ok(())
}

/// As `shown`, for a path that is written to.
pub fn shown_as_output(path: &Path) -> String {
    if is_dash(path) {
        "standard output".into()
    } else {
        shown(path)
    }
}

/// Replaces a file without ever leaving half of one. Devices, pipes and `-` are written to.
pub fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    let reason = match deliver(path, bytes) {
        Ok(()) => return Ok(()),
        Err(Setback::Other(error)) => explain(&error),
        Err(Setback::ReadOnlyFolder(folder)) => format!(
            "the folder {} is read-only, and a save starts with a new file there; make the folder \
             writable, or use another",
            shown(&folder)
        ),
        Err(Setback::HalfWritten { cause, copy }) => format!(
            "{}. The file may be cut short, and its new contents are safe in {}",
            explain(&cause),
            shown(&copy)
        ),
    };
    Err(Error::BadInput(format!(
        "cannot write {}: {reason}",
        shown_as_output(path)
    )))
}

/// No shell stands between the app and the path, so `~` is read here.
pub fn typed_path(text: &str) -> PathBuf {
    match (text.strip_prefix("~/"), std::env::var_os("HOME")) {
        (Some(rest), Some(home)) => Path::new(&home).join(rest),
        _ => text.into(),
    }
}
