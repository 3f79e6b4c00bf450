//! All that a report or a workbook holds beside the answer.

use super::{Comparison, Description, changes};
use crate::evaluate::Performance;
use crate::line::Line;
use crate::optimize::{Improvement, Scenario};

/// How the line that was solved differs from the one in its file.
pub struct WhatIf {
    pub changes: Vec<String>,
    /// The saved line with its own buffers, which is what the plant has today.
    pub saved: Performance,
}

impl WhatIf {
    /// Empty where nothing that bears on a figure was edited.
    pub fn changes(saved: &Line, edited: &Line) -> Vec<String> {
        changes::between(saved, edited)
            .iter()
            .map(ToString::to_string)
            .collect()
    }
}

pub struct Dossier<'a> {
    pub description: Description<'a>,
    pub what_if: Option<WhatIf>,
    pub levers: Option<Improvement>,
    /// The first is the one that the others are set against.
    pub scenarios: Vec<Scenario>,
}

impl Dossier<'_> {
    /// What the line that was solved is called, with the buffers that it was given.
    pub(super) fn start(&self) -> &'static str {
        if self.what_if.is_some() {
            "What-if"
        } else {
            "Today"
        }
    }

    /// The best against what the plant has.
    pub(super) fn against_today(&self) -> Comparison<'_> {
        let comparison = self.description.comparison;
        Comparison {
            before: self
                .what_if
                .as_ref()
                .map(|it| &it.saved)
                .or(comparison.before),
            ..comparison
        }
    }
}
