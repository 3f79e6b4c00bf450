//! Where a result's data came from, so that whoever signs for it can check them.

use super::confidence::Confidence;
use crate::line::Line;

/// The file that a line was read from.
#[derive(Clone, Debug, Default)]
pub struct DataFile {
    /// Without its folders. Empty where there is no file.
    pub file: String,
    /// The day on which it was last changed.
    pub changed_on: Option<String>,
    /// Each `--set`, as it was typed.
    pub overrides: Vec<String>,
    /// `None` for a line file, which leaves nothing to guess.
    pub reading: Option<Confidence>,
}

impl DataFile {
    /// With the source that the line itself names.
    pub(super) fn in_words(&self, line: &Line) -> String {
        let source = match &line.source {
            Some(source) => format!("Source: {}.", source.trim_end_matches('.')),
            None => {
                "The line does not say where its figures come from, or when they were taken.".into()
            }
        };
        let changed = self
            .changed_on
            .as_ref()
            .map(|day| format!(", last changed on {day}"));
        let set = (!self.overrides.is_empty())
            .then(|| format!(", and run with {}", self.overrides.join("; ")));
        match self.file.as_str() {
            "" => source,
            file => format!(
                "{source} Read from {file}{}{}.",
                changed.unwrap_or_default(),
                set.unwrap_or_default()
            ),
        }
    }
}
