//! The figures of a whole line by which lines are compared. The key figures, the comparisons with
//! today, the scenarios, the CSV and the app all list these, so a new one is added here alone.

use strum::{IntoStaticStr, VariantArray};

use super::document::{Cell, Format};
use super::numbers::{figure, rate_for_people, rate_label};
use super::{doubts, terms};
use crate::figures::Performance;
use crate::line::TimeUnit;

pub(super) const NO_BOUND: &str = "no bound";

/// Its name is its key in CSV.
#[derive(Clone, Copy, Debug, PartialEq, Eq, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "snake_case")]
pub enum Measure {
    Throughput,
    Wip,
    CycleTime,
}

pub(super) struct MeasureSpec {
    /// Its name at the start of a row or over a column.
    pub title: &'static str,
    pub label: &'static str,
    pub format: Format,
    pub value: fn(&Performance) -> f64,
    /// The half width of a simulation's 95% interval.
    pub noise: fn(&Performance) -> f64,
    /// The share by which estimates must differ before the difference is given a sign: about twice
    /// their usual error.
    pub rough_error: f64,
    pub is_more_better: bool,
    /// The figure with its unit, and any doubt about it.
    pub in_full: fn(&Performance) -> String,
}

impl Measure {
    /// For a line with this unit of time.
    pub(super) fn spec(self, unit: Option<TimeUnit>) -> MeasureSpec {
        match self {
            Self::Throughput => MeasureSpec {
                title: "Throughput",
                label: rate_label(unit),
                format: Format::Rate(unit),
                value: |of| of.throughput,
                noise: |of| of.half_width.unwrap_or(0.0),
                rough_error: 0.02,
                is_more_better: true,
                in_full: terms::throughput,
            },
            Self::Wip => MeasureSpec {
                title: "WIP",
                label: "WIP",
                format: Format::Digits(3),
                value: |of| of.wip,
                noise: |of| of.noise.wip,
                rough_error: 0.08,
                is_more_better: false,
                in_full: |of| match doubts::creep_word(of) {
                    _ if !of.growing.is_empty() => NO_BOUND.into(),
                    Some(word) => format!("{} parts, and still {word} slowly", figure(of.wip, 4)),
                    None => format!("{} parts", figure(of.wip, 4)),
                },
            },
            Self::CycleTime => MeasureSpec {
                title: "Cycle time",
                label: "cycle time",
                format: Format::Time(unit),
                value: |of| of.cycle_time,
                noise: |of| of.noise.cycle_time,
                rough_error: 0.08,
                is_more_better: false,
                in_full: |of| Self::CycleTime.cell(of).shown(),
            },
        }
    }

    /// Its figure in the line's own unit of time.
    pub(super) fn cell(self, of: &Performance) -> Cell {
        let spec = self.spec(of.time_unit);
        let cell = spec.format.of((spec.value)(of));
        if self.is_bounded(of) {
            cell
        } else {
            cell.shown_as(NO_BOUND)
        }
    }

    /// Where a queue grows for good, WIP and cycle time say only how long the run was.
    pub(super) fn is_bounded(self, of: &Performance) -> bool {
        self == Self::Throughput || of.growing.is_empty()
    }

    /// For a column that holds figures of several kinds, so that a rate is already by the hour.
    pub(super) fn cell_among_others(self, of: &Performance) -> Cell {
        let spec = self.spec(of.time_unit);
        let value = match ((spec.value)(of), spec.format) {
            (rate, Format::Rate(unit)) => rate_for_people(unit, rate),
            (value, _) => value,
        };
        Cell::from(value).shown_as(self.cell(of).shown())
    }

    /// Its name beside its figures within a sentence or a comparison.
    pub fn label(self, unit: Option<TimeUnit>) -> &'static str {
        self.spec(unit).label
    }

    /// Its bare figure, which goes with its label. An estimate is marked.
    pub fn marked(self, of: &Performance) -> String {
        terms::roughly(of.method).repeat(self.is_bounded(of).into()) + &self.cell(of).shown()
    }
}
