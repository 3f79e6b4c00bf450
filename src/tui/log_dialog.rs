//! A log on its way onto the line: chosen, read, asked about, and shown.

use std::path::PathBuf;

use super::picker::Picker;
use super::text_field::TextField;
use crate::files::Document;
use crate::files::sheet::Offer;
use crate::report::fit::FitReport;

/// The flags that give the running time, of which only one can hold.
const RUNNING_TIME: [&str; 2] = ["--shifts", "--hours"];

#[derive(Clone)]
pub struct LogRequest {
    /// The line as it was before the log.
    pub line: Document,
    /// The log that was chosen, and any that the flags name.
    pub paths: Vec<PathBuf>,
    /// As they would be typed after `slackline fit`.
    pub flags: String,
    /// An earlier reading of this log is the line's last edit, and gives way to this one.
    pub replaces_edit: bool,
}

pub enum LogStage {
    Working {
        step: String,
        done: f64,
    },
    Asking {
        text: String,
        offers: Vec<Offer>,
        cursor: usize,
        field: TextField,
    },
    Shown {
        report: Box<FitReport>,
        scroll: usize,
    },
}

pub enum LogDialog {
    Choosing(Picker),
    Open(Box<LogRequest>, LogStage),
}

impl LogRequest {
    /// The flags so far with an offer's after them, ready to be edited.
    pub fn field_with(&self, offer: Option<&Offer>) -> TextField {
        let added = offer.map_or("", |offer| &offer.flags);
        let mut flags = self.flags.clone();
        if RUNNING_TIME.iter().any(|flag| added.starts_with(flag)) {
            let mut words = shell_words::split(&flags).unwrap_or_default();
            while let Some(at) = words
                .iter()
                .position(|word| RUNNING_TIME.contains(&word.as_str()))
            {
                words.drain(at..words.len().min(at + 2));
            }
            flags = shell_words::join(words);
        }
        // The user's own figure goes in place of the `N`.
        let added = added
            .strip_suffix(" N")
            .map_or(added.into(), |flag| format!("{flag} "));
        TextField {
            is_selected: false,
            ..TextField::new(format!("{flags} {added}").trim_start())
        }
    }
}
