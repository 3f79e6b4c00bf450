//! Today against the best, worked out once for every face.

use strum::VariantArray;

use super::numbers::{change, figure, rate_figure, rate_for_people, rate_label, show_time};
use super::terms::roughly;
use crate::evaluate::{Performance, StationPerformance};
use crate::line::{Line, TimeUnit};

/// Shares by which estimates must differ before the difference is given a sign: about twice their
/// usual errors.
const ROUGH_THROUGHPUT: f64 = 0.02;
const ROUGH_WIP: f64 = 0.08;

/// The figures by which two lines are compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq, VariantArray)]
pub enum Measure {
    Throughput,
    Wip,
    CycleTime,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Change {
    Same,
    /// The figures differ by less than their simulations can tell.
    Noise,
    By {
        from: f64,
        to: f64,
    },
}

#[derive(Clone, Debug)]
pub struct Figure {
    /// A rate is by the hour, and a time in the line's unit.
    pub value: f64,
    pub text: String,
}

#[derive(Clone, Debug)]
pub struct MeasureRow {
    pub measure: Measure,
    pub label: &'static str,
    pub before: Option<Figure>,
    pub after: Figure,
    pub change: Option<Change>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    Sure,
    /// It cannot be told from another, or no trial has borne it out.
    Possible,
}

fn limit(figures: &Performance, station: usize) -> Option<Limit> {
    let is_named = station == figures.bottleneck_index;
    if is_named && figures.ties.is_empty() && figures.bottleneck_method.is_some() {
        return Some(Limit::Sure);
    }
    (is_named || figures.ties.iter().any(|tie| tie.station == station)).then_some(Limit::Possible)
}

/// A station and the buffer in front of it.
#[derive(Clone, Copy, Debug)]
pub struct StationRow<'a> {
    pub places_today: u32,
    /// False where the station is never starved.
    pub has_buffer: bool,
    /// `None` for a station that is not the bottleneck.
    pub limit: Option<Limit>,
    pub before: Option<&'a StationPerformance>,
    pub after: &'a StationPerformance,
}

#[derive(Clone, Copy, Debug)]
pub struct Comparison<'a> {
    /// The line of `after`, with today's buffers.
    pub line: &'a Line,
    /// `None` where it was not worked out. It may be another line, in other units.
    pub before: Option<&'a Performance>,
    pub after: &'a Performance,
}

/// A figure and its half width, in seconds if the line has a unit.
struct Measured {
    value: f64,
    noise: f64,
}

impl Measure {
    fn label(self, unit: Option<TimeUnit>) -> &'static str {
        match self {
            Self::Throughput => rate_label(unit),
            Self::Wip => "WIP",
            Self::CycleTime => "cycle time",
        }
    }

    fn measured(self, of: &Performance) -> Measured {
        let seconds = of.time_unit.map_or(1.0, TimeUnit::seconds);
        match self {
            Self::Throughput => Measured {
                value: of.throughput / seconds,
                noise: of.half_width.unwrap_or(0.0) / seconds,
            },
            Self::Wip => Measured {
                value: of.wip,
                noise: of.noise.wip,
            },
            Self::CycleTime => Measured {
                value: of.cycle_time * seconds,
                noise: of.noise.cycle_time * seconds,
            },
        }
    }

    fn figure(self, of: &Performance) -> Figure {
        let unit = of.time_unit;
        match self {
            Self::Throughput => Figure {
                value: rate_for_people(unit, of.throughput),
                text: rate_figure(unit, of.throughput),
            },
            Self::Wip => Figure {
                value: of.wip,
                text: figure(of.wip, 3),
            },
            Self::CycleTime => Figure {
                value: of.cycle_time,
                text: show_time(unit, of.cycle_time),
            },
        }
    }

    fn change(self, before: &Performance, after: &Performance) -> Change {
        let from = self.measured(before);
        let to = self.measured(after);
        let noise = match self {
            Self::Throughput => to.value * after.noise_against(before),
            Self::Wip | Self::CycleTime => from.noise.hypot(to.noise),
        };
        let error = match self {
            _ if roughly(before.method).is_empty() && roughly(after.method).is_empty() => 0.0,
            Self::Throughput => ROUGH_THROUGHPUT,
            Self::Wip | Self::CycleTime => ROUGH_WIP,
        };
        let noise = noise.max(error * to.value);
        if from.value == to.value {
            Change::Same
        } else if (from.value - to.value).abs() <= noise {
            Change::Noise
        } else {
            Change::By {
                from: from.value,
                to: to.value,
            }
        }
    }
}

impl Change {
    /// In a word, for a narrow column.
    pub fn brief(self) -> String {
        match self {
            Self::Same => "same".into(),
            Self::Noise => "~noise".into(),
            Self::By { from, to } => change(from, to),
        }
    }
}

impl MeasureRow {
    pub fn is_better(&self) -> bool {
        let Some(Change::By { from, to }) = self.change else {
            return false;
        };
        match self.measure {
            Measure::Throughput => to > from,
            Measure::Wip | Measure::CycleTime => to < from,
        }
    }
}

impl StationRow<'_> {
    /// A number of places, or a dash where there is no buffer to hold any.
    pub fn places(&self, places: u32) -> String {
        if self.has_buffer {
            places.to_string()
        } else {
            "-".into()
        }
    }
}

impl<'a> Comparison<'a> {
    pub fn row(&self, measure: Measure) -> MeasureRow {
        MeasureRow {
            measure,
            label: measure.label(self.after.time_unit),
            before: self.before.map(|before| measure.figure(before)),
            after: measure.figure(self.after),
            change: self.before.map(|before| measure.change(before, self.after)),
        }
    }

    /// A change between estimates is marked, and has no decimals.
    pub fn change_text(self, change: Change) -> String {
        match (change, roughly(self.after.method)) {
            (Change::By { from, to }, mark) if !mark.is_empty() => {
                format!("{mark}{:+.0}%", 100.0 * (to / from - 1.0))
            }
            _ => change.brief(),
        }
    }

    pub fn rows(self) -> impl Iterator<Item = MeasureRow> {
        Measure::VARIANTS
            .iter()
            .map(move |&measure| self.row(measure))
    }

    /// Today's count, and that of `after`.
    pub fn pallets(self) -> Option<(u32, u32)> {
        Some(self.line.pallets.as_ref()?.count).zip(self.after.allocation.pallets)
    }

    pub fn stations(self) -> impl Iterator<Item = StationRow<'a>> {
        self.after
            .stations
            .iter()
            .enumerate()
            .map(move |(index, after)| {
                let buffer = self.line.buffer_before(index);
                StationRow {
                    places_today: self.line.buffer(buffer).places,
                    has_buffer: self.line.has_buffer(buffer),
                    limit: limit(self.after, index),
                    before: self.before.and_then(|before| before.stations.get(index)),
                    after,
                }
            })
    }
}
