//! What each scenario says, against the first.

use crate::evaluate::Performance;
use crate::line::TimeUnit;
use crate::line::text::{grouped, sanitised};
use crate::optimize::{Answer, Gain, Scenario};
use crate::report::numbers::{rate_difference, rate_label, with_pallets};
use crate::report::{Comparison, Description, Measure, changes, explain, purchase, terms};

pub const NOTE: &str = "Each has its own best buffers. A change is against the first, on the same \
    random numbers, and its 95% interval is in points. ~noise cannot be told from none. \
    Only options and places use the budget: an edit is not costed.";

pub struct Row<'a> {
    pub scenario: &'a Scenario,
    /// `None` for the first itself.
    first: Option<&'a Scenario>,
}

pub fn rows(scenarios: &[Scenario]) -> impl Iterator<Item = Row<'_>> {
    let each = scenarios.iter().enumerate();
    each.map(|(index, scenario)| Row {
        scenario,
        first: scenarios.first().filter(|_| index > 0),
    })
}

pub fn headings(scenarios: &[Scenario]) -> [&'static str; 8] {
    let rate = rate_label(scenarios.first().and_then(|first| first.line.unit));
    [
        "Scenario",
        "Uses",
        rate,
        "95%",
        "Change",
        "95%",
        "WIP",
        "Cycle time",
    ]
}

impl<'a> Row<'a> {
    /// `None` too where only one of the two has a unit of time.
    fn comparison(&self) -> Option<Comparison<'a>> {
        let answer = self.scenario.answer()?;
        let before = self
            .first
            .and_then(Scenario::answer)
            .map(Answer::performance);
        Some(Comparison {
            line: &answer.line,
            before: before.filter(|it| it.time_unit.is_some() == answer.line.unit.is_some()),
            after: answer.performance(),
        })
    }

    /// The change of throughput from the first's.
    pub(super) fn lift(&self) -> Option<Gain> {
        let Comparison { before, after, .. } = self.comparison()?;
        let rate = |of: &Performance| of.throughput / of.time_unit.map_or(1.0, TimeUnit::seconds);
        let ratio = rate(after) / rate(before?);
        Some(Gain {
            gain: ratio - 1.0,
            half_width: ratio * after.noise_against(before?),
            method: after.method,
        })
    }

    /// Under `headings`. Only the name, for one that has no answer.
    pub fn cells(&self) -> Vec<String> {
        let mut cells = vec![sanitised(&self.scenario.name)];
        let Some((answer, comparison)) = self.scenario.answer().zip(self.comparison()) else {
            return cells;
        };
        let after = comparison.after;
        let [throughput, wip, cycle_time] =
            [Measure::Throughput, Measure::Wip, Measure::CycleTime].map(|it| comparison.row(it));
        let noise = match after.half_width {
            _ if !after.termination.is_converged() => "UNSETTLED".into(),
            Some(noise) => format!("+/-{}", rate_difference(after.time_unit, noise)),
            None if terms::roughly(after.method).is_empty() => "exact".into(),
            None => "estimate".into(),
        };
        cells.extend([
            grouped(answer.used()),
            terms::roughly(after.method).to_owned() + &throughput.after.text,
            noise,
            throughput.change.map(|it| it.brief()).unwrap_or_default(),
            self.lift()
                .filter(|it| it.gain != 0.0)
                .map(terms::points)
                .unwrap_or_default(),
            wip.after.text,
            cycle_time.after.text,
        ]);
        cells
    }

    /// How its line differs from the first's.
    pub(super) fn changes(&self) -> Vec<String> {
        let differences = self
            .first
            .map(|first| changes::between(&first.line, &self.scenario.line));
        differences
            .iter()
            .flatten()
            .map(ToString::to_string)
            .collect()
    }

    /// Why it has no answer.
    pub fn failure(&self) -> Option<String> {
        let failure = *self.scenario.outcome.as_ref()?.as_ref().err()?;
        Some(explain(&self.scenario.line, failure).to_string())
    }

    /// Each is a label and a text.
    pub fn details(&self) -> Vec<[String; 2]> {
        let mut details = Vec::new();
        let mut add = |label: &str, text: &str| details.push([label.into(), sanitised(text)]);
        match &self.changes()[..] {
            [] if self.first.is_some() => add("Changes", "none to the line"),
            [] => {}
            changes => add("Changes", &changes.join("; ")),
        }
        self.failure()
            .iter()
            .for_each(|reason| add("No answer", reason));
        if let Some(answer) = self.scenario.answer() {
            let description = Description::of(answer);
            purchase::verdict(answer)
                .iter()
                .for_each(|verdict| add("Buy", verdict));
            add(
                "Buffers",
                &with_pallets(&answer.best.allocation, answer.line.chooses_pallets()),
            );
            add("Bottleneck", &terms::bottleneck(answer.performance()));
            add("Goal", &description.goal);
            description
                .warnings
                .iter()
                .for_each(|warning| add("Warning", warning));
        }
        details
    }
}
