//! Today against the best, worked out once for every face.

use super::document::Format;
use super::measure::Measure;
use super::numbers::change;
use super::terms::roughly;
use crate::figures::{Performance, StationPerformance};
use crate::line::{Line, TimeUnit};
use crate::optimize::Answer;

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

/// How sure it is that a station is the bottleneck.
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
    pub index: usize,
    pub places_today: u32,
    /// False where the station is never starved.
    pub has_buffer: bool,
    /// Its queue grows for good, so its parts and its time are only those of the run.
    pub is_growing: bool,
    /// `None` for a station that is not the bottleneck.
    pub limit: Option<Limit>,
    pub before: Option<&'a StationPerformance>,
    pub after: &'a StationPerformance,
}

/// A line's figures, and those that they are set against.
#[derive(Clone, Copy, Debug)]
pub struct Comparison<'a> {
    /// The line of `after`, with today's buffers.
    pub line: &'a Line,
    /// `None` where these figures were not worked out. They may be of another line, in other units.
    pub before: Option<&'a Performance>,
    pub after: &'a Performance,
}

/// What tables call the two sides of a comparison.
#[derive(Clone, Copy, Debug)]
pub struct SideNames<'a> {
    pub before: &'a str,
    pub after: &'a str,
}

impl SideNames<'_> {
    /// For figures that stand beside no others, and so need no name.
    pub const NONE: Self = Self::new("", "");
    pub const TODAY_AND_BEST: Self = Self::new("Today", "Best");

    pub const fn new<'a>(before: &'a str, after: &'a str) -> SideNames<'a> {
        SideNames { before, after }
    }

    /// A column's heading, followed by the name of its side if that has one.
    pub(super) fn heading(of: &str, side: &str) -> String {
        match side {
            "" => of.into(),
            name => format!("{of}, {}", name.to_lowercase()),
        }
    }
}

/// A figure and its half width, in seconds if the line has a unit.
struct Reading {
    value: f64,
    noise: f64,
}

impl Reading {
    fn of(measure: Measure, figures: &Performance) -> Self {
        let spec = measure.spec(figures.time_unit);
        let seconds = figures.time_unit.map_or(1.0, TimeUnit::seconds);
        let [value, noise] = [spec.value, spec.noise].map(|read| match spec.format {
            Format::Rate(_) => read(figures) / seconds,
            Format::Time(_) => read(figures) * seconds,
            _ => read(figures),
        });
        Self { value, noise }
    }
}

impl Change {
    fn between(measure: Measure, before: &Performance, after: &Performance) -> Self {
        let [from, to] = [before, after].map(|figures| Reading::of(measure, figures));
        let noise = match measure {
            // Runs on the same random numbers share much of their noise.
            Measure::Throughput => to.value * after.noise_against(before),
            _ => from.noise.hypot(to.noise),
        };
        let error = match roughly(before.method).is_empty() && roughly(after.method).is_empty() {
            true => 0.0,
            false => measure.spec(None).rough_error,
        };
        match (from.value, to.value) {
            (from, to) if from == to => Self::Same,
            (from, to) if (from - to).abs() <= noise.max(error * to) => Self::Noise,
            (from, to) => Self::By { from, to },
        }
    }

    /// In a word, for a narrow column.
    pub fn brief(self) -> String {
        match self {
            Self::Same => "same".into(),
            Self::Noise => "~noise".into(),
            Self::By { from, to } => change(from, to),
        }
    }
}

impl<'a> Comparison<'a> {
    pub fn new(line: &'a Line, before: Option<&'a Performance>, after: &'a Performance) -> Self {
        Self {
            line,
            before,
            after,
        }
    }

    /// An answer's best line against today's.
    pub fn of(answer: &'a Answer) -> Self {
        Self::new(&answer.line, answer.today(), answer.performance())
    }

    /// `None` where there is nothing to set the figures against.
    pub fn change(self, measure: Measure) -> Option<Change> {
        let before = self
            .before
            .filter(|it| measure.is_bounded(it) && measure.is_bounded(self.after))?;
        Some(Change::between(measure, before, self.after))
    }

    /// The change in a word, or nothing. One between estimates is marked, and has no decimals.
    pub fn change_text(self, measure: Measure) -> String {
        match (self.change(measure), roughly(self.after.method)) {
            (Some(Change::By { from, to }), mark) if !mark.is_empty() => {
                format!("{mark}{:+.0}%", 100.0 * (to / from - 1.0))
            }
            (change, _) => change.map(Change::brief).unwrap_or_default(),
        }
    }

    /// Whether the measure has improved by more than noise.
    pub fn is_better(self, measure: Measure) -> bool {
        let is_more_better = measure.spec(None).is_more_better;
        matches!(self.change(measure), Some(Change::By { from, to }) if (to > from) == is_more_better)
    }

    /// Today's count of pallets or CONWIP cards, and that of `after`.
    pub fn cards(self) -> Option<(u32, u32)> {
        Some(self.line.cards.as_ref()?.count).zip(self.after.allocation.cards)
    }

    pub fn stations(self) -> impl Iterator<Item = StationRow<'a>> {
        (self.after.stations.iter().enumerate()).map(move |(index, after)| {
            let buffer = self.line.buffer_before(index);
            StationRow {
                index,
                places_today: self.line.buffer(buffer).places,
                has_buffer: self.line.has_buffer(buffer),
                is_growing: self.after.growing.contains(&buffer.position()),
                limit: limit(self.after, index),
                before: self.before.and_then(|before| before.stations.get(index)),
                after,
            }
        })
    }
}
