//! The three figures by which two lines are compared.

use super::Performance;
use crate::line::TimeUnit;
use crate::line::text::{change, figure};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    Throughput,
    Wip,
    CycleTime,
}

impl Measure {
    pub const ALL: [Self; 3] = [Self::Throughput, Self::Wip, Self::CycleTime];

    pub fn label(self, unit: Option<TimeUnit>) -> &'static str {
        [TimeUnit::rate_label(unit), "WIP", "cycle time"][self as usize]
    }

    /// The figure and its half width, in seconds if the line has a unit, so that lines in any units compare.
    fn with_noise(self, of: &Performance) -> [f64; 2] {
        let seconds = of.time_unit.map_or(1.0, TimeUnit::seconds);
        match self {
            Self::Throughput => {
                [of.throughput, of.half_width.unwrap_or(0.0)].map(|rate| rate / seconds)
            }
            Self::Wip => [of.wip, of.noise.wip],
            Self::CycleTime => [of.cycle_time, of.noise.cycle_time].map(|time| time * seconds),
        }
    }

    pub fn of(self, performance: &Performance) -> f64 {
        self.with_noise(performance)[0]
    }

    pub fn show(self, of: &Performance) -> String {
        match self {
            Self::Throughput => TimeUnit::rate_figure(of.time_unit, of.throughput),
            Self::Wip => figure(of.wip, 3),
            Self::CycleTime => TimeUnit::show_time(of.time_unit, of.cycle_time),
        }
    }

    /// How the second figure differs from the first, in a word.
    pub fn remark(self, from: &Performance, to: &Performance) -> String {
        match (self.of(from), self.of(to)) {
            _ if self.is_noise(from, to) => "~noise".into(),
            (from, to) if from == to => "same".into(),
            (from, to) => change(from, to),
        }
    }

    /// Whether the figures differ by less than their simulations can tell.
    fn is_noise(self, one: &Performance, other: &Performance) -> bool {
        let [one, one_noise] = self.with_noise(one);
        let [other, other_noise] = self.with_noise(other);
        one != other && (one - other).abs() <= one_noise.hypot(other_noise)
    }
}
