//! Unsaved edits, kept when the app is ended from outside. A recovery file is a line file whose
//! first line says where it came from, and what that file then held.

use std::fs::{self, DirBuilder};
use std::os::unix::fs::DirBuilderExt;
use std::path::{Path, PathBuf};
use std::time::{SystemTime, UNIX_EPOCH};

use super::fingerprint::Fingerprint;
use super::workspace::Workspace;
use crate::error::{Error, Result};
use crate::files::{Source, disk};
use crate::ordering::Order;

const HEADING: &str = "# Unsaved edits to ";
const BEFORE_BASE: &str = " as it was at ";

#[derive(Clone, Debug)]
pub struct Recovery {
    pub file: PathBuf,
    /// What `Source::open` takes.
    pub origin: String,
    /// The file that the edits were made to. Earlier releases did not record it.
    pub base: Option<Fingerprint>,
    pub text: String,
}

/// Where recovery files go, best first. A server account may have no home to write to.
pub fn folders() -> Vec<PathBuf> {
    let set = |name| {
        // The XDG specification calls a relative path invalid.
        std::env::var_os(name)
            .map(PathBuf::from)
            .filter(|path| path.is_absolute())
    };
    let state = set("XDG_STATE_HOME").or_else(|| Some(set("HOME")?.join(".local/state")));
    state
        .map(|state| state.join("slackline"))
        .into_iter()
        .chain([".slackline-recovery".into()])
        .collect()
}

pub fn origin(source: &Source) -> String {
    let path = source
        .path
        .clone()
        .unwrap_or_else(|| source.label.clone().into());
    // A new line has no file yet.
    let whole = source
        .path
        .as_ref()
        .and_then(|path| std::path::absolute(path).ok());
    fs::canonicalize(&path)
        .unwrap_or(whole.unwrap_or(path))
        .to_string_lossy()
        .into()
}

pub fn store(folders: &[PathBuf], workspace: &Workspace) -> Result<PathBuf> {
    let quoted = serde_json::Value::from(origin(&workspace.source));
    let base = workspace.base().map(|base| format!("{BEFORE_BASE}{base}"));
    let base = base.unwrap_or_default();
    let text = format!("{HEADING}{quoted}{base}\n{}", workspace.text());
    let now = SystemTime::now()
        .duration_since(UNIX_EPOCH)
        .unwrap_or_default()
        .as_millis();
    let mut outcome = Err(Error::BadInput(
        "there is no folder for unsaved edits".into(),
    ));
    for folder in folders {
        let file = folder.join(format!("recovery-{now}-{}.toml", std::process::id()));
        outcome = outcome.or_else(|_| write_with_folders(&file, &text).map(|()| file));
    }
    outcome
}

/// A failure leaves none of the folders that were made for it.
fn write_with_folders(file: &Path, text: &str) -> Result<()> {
    let missing: Vec<&Path> = file
        .ancestors()
        .skip(1)
        .take_while(|folder| !folder.exists())
        .collect();
    for folder in missing.iter().rev() {
        let _ = DirBuilder::new().mode(0o700).create(folder);
    }
    disk::write(file, text.as_bytes()).inspect_err(|_| {
        for folder in missing {
            let _ = fs::remove_dir(folder);
        }
    })
}

/// Removes a recovery file, and its folder if that is then empty.
pub fn forget(file: &Path) {
    let _ = fs::remove_file(file);
    let _ = file.parent().map(fs::remove_dir);
}

fn read(file: &Path) -> Option<Recovery> {
    let whole = fs::read_to_string(file).ok()?;
    let (heading, text) = whole.strip_prefix(HEADING)?.split_once('\n')?;
    let (quoted, rest) = heading.split_at(heading.rfind('"')? + 1);
    Some(Recovery {
        file: file.into(),
        origin: serde_json::from_str(quoted).ok()?,
        base: rest.strip_prefix(BEFORE_BASE).and_then(Fingerprint::parse),
        text: text.into(),
    })
}

/// The newest edits to the given origin, or to any.
pub fn find(folders: &[PathBuf], origin: Option<&str>) -> Option<Recovery> {
    let entries = folders
        .iter()
        .filter_map(|folder| fs::read_dir(folder).ok())
        .flatten()
        .flatten();
    let mut files: Vec<PathBuf> = entries.map(|entry| entry.path()).collect();
    files.order_by(|a, b| b.file_name().cmp(&a.file_name()));
    files
        .iter()
        .filter_map(|file| read(file))
        .find(|found| origin.is_none_or(|origin| found.origin == origin))
}
