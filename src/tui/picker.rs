//! Choosing a file or an example to open.

use std::path::{Path, PathBuf};

use super::text_field::TextField;
use crate::files::{examples, sheet};

/// Entries of a folder that are looked at, so that a key is answered at once in a huge one.
const MOST_ENTRIES: usize = 5_000;

pub struct Entry {
    /// What to open, or a folder that ends in `/`.
    pub path: String,
    pub about: &'static str,
}

#[derive(Default)]
pub struct Picker {
    pub field: TextField,
    pub entries: Vec<Entry>,
    pub cursor: usize,
    /// It lists only what may be a log.
    pub wants_log: bool,
}

/// No shell stands between the app and the path, so `~` is read here.
pub fn typed_path(text: &str) -> PathBuf {
    match (text.strip_prefix("~/"), std::env::var_os("HOME")) {
        (Some(rest), Some(home)) => Path::new(&home).join(rest),
        _ => text.into(),
    }
}

impl Picker {
    /// Lists what matches the text typed so far.
    pub fn refresh(&mut self) {
        let typed = self.field.text();
        let (folder, start) = typed.split_at(typed.rfind('/').map_or(0, |slash| slash + 1));
        let matches = |name: &str| name.to_lowercase().contains(&start.to_lowercase());
        let entry = |found: std::fs::DirEntry| {
            let name = found
                .file_name()
                .into_string()
                .ok()
                .filter(|name| matches(name) && !name.starts_with('.'))?;
            if found.path().is_dir() {
                return Some(Entry {
                    path: format!("{folder}{name}/"),
                    about: "",
                });
            }
            let extension = name.rsplit('.').next()?.to_lowercase();
            let others: &[&str] = if self.wants_log {
                &["txt", "log"]
            } else {
                &["toml"]
            };
            (others.contains(&extension.as_str())
                || sheet::EXTENSIONS.contains(&extension.as_str()))
            .then(|| Entry {
                path: format!("{folder}{name}"),
                about: "",
            })
        };
        let listing = std::fs::read_dir(typed_path(if folder.is_empty() { "." } else { folder }));
        let mut entries: Vec<Entry> = listing
            .into_iter()
            .flatten()
            .flatten()
            .take(MOST_ENTRIES)
            .filter_map(entry)
            .collect();
        entries.sort_by_key(|entry| (entry.path.ends_with('/'), entry.path.clone()));
        let built_in = examples::ALL.iter().map(|example| Entry {
            path: format!("{}{}", examples::PREFIX, example.name),
            about: example.summary(),
        });
        entries.extend(
            built_in.filter(|entry| !self.wants_log && folder.is_empty() && matches(&entry.path)),
        );
        entries.sort_by_key(|entry| entry.path != typed);
        self.entries = entries;
        self.cursor = 0;
    }

    /// The entry under the cursor, unless the text itself names a file.
    pub fn choice(&self) -> String {
        let typed = self.field.text();
        let entry = self
            .entries
            .get(self.cursor)
            .filter(|_| self.cursor > 0 || !typed_path(typed).is_file());
        entry.map_or(typed, |entry| &entry.path).into()
    }

    pub fn complete(&mut self) {
        self.field = TextField {
            is_selected: false,
            ..TextField::new(&self.choice())
        };
        self.refresh();
    }
}
