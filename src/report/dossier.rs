//! All that a report or a workbook holds beside the answer.

use super::changes::{self, Difference};
use super::{Comparison, Description};
use crate::evaluate::Performance;
use crate::line::text::{grouped, sanitised};
use crate::line::{Line, OptionSet, Upgrade};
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
        let differences = changes::between(saved, edited);
        let was_bought = |&(index, upgrade): &(usize, &Upgrade)| {
            edited.upgrades.iter().all(|it| it.name != upgrade.name)
                && is_among(saved, index, &differences)
        };
        let bought = saved.upgrades.iter().enumerate().filter(was_bought);
        let bought = bought.map(|(_, Upgrade { name, cost, .. })| {
            format!("Bought: {}, for {}", sanitised(name), grouped(*cost))
        });
        (differences.iter().map(ToString::to_string))
            .chain(bought)
            .collect()
    }
}

/// Whether all that an option of the saved line sets is among the changes made.
fn is_among(saved: &Line, upgrade: usize, made: &[Difference]) -> bool {
    let is_made = |wanted: &Difference| {
        let mut here = made.iter().filter(|it| it.place == wanted.place);
        here.any(|it| wanted.what.split(", ").all(|part| it.what.contains(part)))
    };
    let wanted = saved.with_option_set(OptionSet::only(upgrade));
    let wanted = wanted
        .map(|line| changes::between(saved, &line))
        .unwrap_or_default();
    !wanted.is_empty() && wanted.iter().all(is_made)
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

    /// The same within a sentence.
    pub(super) fn start_line(&self) -> &'static str {
        if self.what_if.is_some() {
            "the what-if"
        } else {
            "today's line"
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
