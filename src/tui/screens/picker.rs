//! Choosing a file or an example to open.

use super::{Context, Framing, Import, Next, Place, Screen, request_for};
use crate::files::disk::typed_path;
use crate::files::{Source, disk, examples, sheet};
use crate::ordering::Order;
use crate::tui::state::{Purpose, Shared};
use crate::tui::widgets::{Content, TextField, fit, list_row, moved, page, position};

/// Rows of the list at most.
const MOST_ROWS: usize = 16;
/// Entries of a folder that are looked at, so that a key is answered at once in a huge one.
const MOST_ENTRIES: usize = 5_000;

struct Choice {
    /// What to open, or a folder that ends in `/`.
    path: String,
    about: &'static str,
}

#[derive(Default)]
pub struct Picker {
    field: TextField,
    entries: Vec<Choice>,
    cursor: usize,
    /// The picker lists only what may be a log.
    wants_log: bool,
}

impl Picker {
    fn open(wants_log: bool) -> Next {
        let mut picker = Self {
            wants_log,
            ..Self::default()
        };
        picker.refresh();
        Next::open(picker)
    }

    pub fn of_lines() -> Next {
        Self::open(false)
    }

    pub fn of_logs() -> Next {
        Self::open(true)
    }

    /// Lists what matches the text typed so far.
    fn refresh(&mut self) {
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
                return Some(Choice {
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
            .then(|| Choice {
                path: format!("{folder}{name}"),
                about: "",
            })
        };
        let listing = std::fs::read_dir(typed_path(if folder.is_empty() { "." } else { folder }));
        let mut entries: Vec<Choice> = listing
            .into_iter()
            .flatten()
            .flatten()
            .take(MOST_ENTRIES)
            .filter_map(entry)
            .collect();
        entries.order_by_key(|entry| (entry.path.ends_with('/'), entry.path.clone()));
        let built_in = examples::ALL.iter().map(|example| Choice {
            path: format!("{}{}", examples::PREFIX, example.name),
            about: example.summary(),
        });
        entries.extend(
            built_in.filter(|entry| !self.wants_log && folder.is_empty() && matches(&entry.path)),
        );
        entries.order_by_key(|entry| entry.path != typed);
        self.entries = entries;
        self.cursor = 0;
    }

    /// The entry under the cursor, unless the text itself names a file.
    fn choice(&self) -> String {
        let typed = self.field.text();
        let entry = self
            .entries
            .get(self.cursor)
            .filter(|_| self.cursor > 0 || !typed_path(typed).is_file());
        entry.map_or(typed, |entry| &entry.path).into()
    }

    pub fn complete(&mut self, _: &mut Shared) {
        self.field = TextField::continuing(&self.choice());
        self.refresh();
    }

    /// Opens the chosen file, or goes into the chosen folder.
    pub fn accept(&mut self, shared: &mut Shared) -> Next {
        if self.choice().ends_with('/') {
            self.complete(shared);
            return Next::Stay;
        }
        let path = typed_path(&self.choice());
        if disk::holds_a_file(&path) && (self.wants_log || !Source::names_a_line_file(&path)) {
            let purpose = if self.wants_log {
                Purpose::Fit
            } else {
                Purpose::Open
            };
            return Import::open(shared, request_for(shared, purpose, &path));
        }
        self.field.error = Some(if self.wants_log {
            format!("there is no file `{}`; choose a log", path.display())
        } else if let Err(error) = shared.open(&path) {
            error.to_string()
        } else {
            return Next::Close;
        });
        Next::Stay
    }
}

impl Screen for Picker {
    fn context(&self, _: &Shared) -> Context {
        Context::Open
    }

    fn framing(&self) -> Framing {
        Place::USUAL.titled(if self.wants_log {
            "Open a log onto this line"
        } else {
            "Open"
        })
    }

    fn content(&self, shared: &Shared, width: usize, height: usize) -> Content {
        let mut content = Content::of_field(&self.field, width, shared.theme);
        let room = height.saturating_sub(1).min(MOST_ROWS);
        for index in page(self.cursor, self.entries.len(), room) {
            let Choice { path, about } = &self.entries[index];
            let text = fit(&format!("{path:<23}{about}"), width.saturating_sub(1));
            content
                .lines
                .push(list_row(&text, index == self.cursor, shared.theme));
        }
        content.lines.resize(room + 1, Default::default());
        content.corner = position(self.cursor, self.entries.len(), room);
        content
    }

    fn status(&self, _: &Shared) -> Option<String> {
        let text = "An export of stops, states or part scans gives the stations their stops";
        self.wants_log.then(|| text.into())
    }

    fn follow(&mut self, _: &mut Shared) -> Next {
        if self.field.take_touched() {
            self.refresh();
        }
        Next::Stay
    }

    fn move_down(&mut self, _: &mut Shared, by: isize) {
        self.cursor = moved(self.cursor, by, self.entries.len());
    }

    fn field(&self) -> Option<&TextField> {
        Some(&self.field)
    }

    fn field_mut(&mut self) -> Option<&mut TextField> {
        Some(&mut self.field)
    }
}
