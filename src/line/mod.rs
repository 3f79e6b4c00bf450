//! What a line is: stations, time distributions, units and limits. A [`Line`] that exists is valid.

pub mod limits;
mod moments;
pub mod quantity;
mod station;
pub mod text;
mod time;
mod units;

pub use moments::Moments;
pub use station::{Bounds, Breakdowns, Station};
pub use time::{ErlangMix, Family, Shape, Time};
pub use units::TimeUnit;

use crate::error::{Error, Result};

/// A value that its key forbids. Readers add the place where it stood.
#[derive(Clone, Debug, PartialEq)]
pub struct Invalid {
    pub key: &'static str,
    pub reason: String,
}

impl Invalid {
    pub fn new(key: &'static str, reason: impl Into<String>) -> Self {
        Self {
            key,
            reason: reason.into(),
        }
    }
}

impl From<Invalid> for Error {
    fn from(invalid: Invalid) -> Self {
        Error::BadInput(format!("`{}`: {}", invalid.key, invalid.reason))
    }
}

/// A row of stations, with or without a stream of arrivals in front of it.
#[derive(Clone, Debug, PartialEq)]
pub struct Line {
    pub(crate) name: Option<String>,
    pub(crate) unit: Option<TimeUnit>,
    pub(crate) arrivals: Option<Time>,
    pub(crate) stations: Vec<Station>,
}

impl Line {
    /// A line whose first station is never starved. That station's buffer counts as 0.
    pub fn new(stations: Vec<Station>) -> Result<Self> {
        Self::assemble(None, stations)
    }

    /// A line fed by arrivals with the given mean gap and squared coefficient of variation.
    /// An arrival that finds the first station full is lost.
    pub fn with_arrivals(mean_gap: f64, scv: f64, stations: Vec<Station>) -> Result<Self> {
        Self::assemble(Some(Time::phase(mean_gap, scv)?), stations)
    }

    pub(crate) fn assemble(arrivals: Option<Time>, mut stations: Vec<Station>) -> Result<Self> {
        if stations.is_empty() {
            return Err(Error::BadInput(
                "the line has no stations; add at least one [[station]]".into(),
            ));
        }
        limits::STATIONS
            .check(stations.len() as u64)
            .map_err(Error::BadInput)?;
        for (index, station) in stations.iter_mut().enumerate() {
            if station.name.is_empty() {
                station.name = Station::default_name(index);
            }
        }
        if arrivals.is_none() {
            stations[0].buffer = 0;
            stations[0].bounds = Bounds {
                min: 0,
                max: 0,
                slot_size: 1,
            };
        }
        Ok(Self {
            name: None,
            unit: None,
            arrivals,
            stations,
        })
    }

    /// The places in front of each station today.
    pub fn buffers(&self) -> Vec<u32> {
        self.stations.iter().map(|station| station.buffer).collect()
    }

    /// The same line with other buffers, one for each station.
    pub fn with_buffers(&self, buffers: &[u32]) -> Result<Self> {
        if buffers.len() != self.stations.len() {
            let first = if self.arrivals.is_none() {
                ", with 0 for the never-starved first"
            } else {
                ""
            };
            return Err(Error::BadInput(format!(
                "{} buffers for {} stations; give one for each station{first}",
                buffers.len(),
                self.stations.len()
            )));
        }
        let mut line = self.clone();
        for (station, &buffer) in line
            .stations
            .iter_mut()
            .zip(buffers)
            .skip(self.first_buffer())
        {
            limits::BUFFER
                .check(buffer.into())
                .map_err(Error::BadInput)?;
            station.buffer = buffer;
        }
        Ok(line)
    }

    /// The index of the first station that has a buffer.
    pub(crate) fn first_buffer(&self) -> usize {
        usize::from(self.arrivals.is_none())
    }

    /// Units of the budget that these buffers use.
    pub(crate) fn cost(&self, buffers: &[u32]) -> u64 {
        self.stations
            .iter()
            .zip(buffers)
            .map(|(station, &places)| station.bounds.cost(places))
            .sum()
    }

    /// How a message refers to a station.
    pub(crate) fn describe(&self, index: usize) -> String {
        Station::describe(index, &self.stations[index].name)
    }

    /// The throughput that unlimited buffers would give.
    pub(crate) fn ceiling(&self) -> Ceiling {
        let offered = self
            .arrivals
            .as_ref()
            .map_or(f64::INFINITY, |gap| gap.mean().recip());
        let mut ceiling = Ceiling {
            throughput: offered,
            station: None,
        };
        for (index, station) in self.stations.iter().enumerate() {
            if station.capacity() < ceiling.throughput {
                ceiling = Ceiling {
                    throughput: station.capacity(),
                    station: Some(index),
                };
            }
            ceiling.throughput *= 1.0 - station.scrap;
        }
        ceiling
    }
}

pub fn total_places(buffers: &[u32]) -> u64 {
    buffers.iter().map(|&places| u64::from(places)).sum()
}

/// The most good parts that any buffers allow.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ceiling {
    pub throughput: f64,
    /// The station that sets it, or `None` where the arrivals do.
    pub station: Option<usize>,
}

impl Ceiling {
    pub fn cause(&self, line: &Line) -> String {
        self.station
            .map_or("the arrival rate".into(), |index| line.describe(index))
    }
}
