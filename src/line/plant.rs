//! The stations of a line, and where its buffers stand among them.

use super::{Allocation, Bounds, Buffer, BufferId, PerBuffer, Station, Time, TimeUnit, limits};
use crate::error::{Error, Result};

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
            stations[0].input = Buffer::NONE;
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
        self.today().listed().to_vec()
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
        let allocation: Allocation = buffers.iter().copied().collect();
        for (_, &places) in allocation.iter().filter(|(id, _)| self.has_buffer(*id)) {
            limits::BUFFER
                .check(places.into())
                .map_err(Error::BadInput)?;
        }
        Ok(self.with_allocation(&allocation))
    }

    /// In the order of an allocation.
    fn each_buffer(&self) -> impl Iterator<Item = &Buffer> {
        self.stations.iter().map(|station| &station.input)
    }

    pub(crate) fn buffer_count(&self) -> usize {
        self.each_buffer().count()
    }

    pub(crate) fn today(&self) -> Allocation {
        self.each_buffer().map(|buffer| buffer.places).collect()
    }

    pub(crate) fn bounds(&self) -> PerBuffer<Bounds> {
        self.each_buffer().map(|buffer| buffer.bounds).collect()
    }

    pub(crate) fn buffer(&self, buffer: BufferId) -> &Buffer {
        &self.stations[self.station_after(buffer)].input
    }

    /// The index of the station that takes its parts from this buffer.
    pub(crate) fn station_after(&self, buffer: BufferId) -> usize {
        buffer.0
    }

    /// What a table calls a buffer.
    pub(crate) fn buffer_name(&self, buffer: BufferId) -> &str {
        &self.stations[self.station_after(buffer)].name
    }

    /// A station's own buffer.
    pub(crate) fn buffer_before(&self, station: usize) -> BufferId {
        BufferId(station)
    }

    /// False in front of a station that is never starved, where an allocation lists 0.
    pub(crate) fn has_buffer(&self, buffer: BufferId) -> bool {
        self.station_after(buffer) >= self.first_buffer()
    }

    pub(crate) fn with_allocation(&self, allocation: &Allocation) -> Self {
        let mut line = self.clone();
        for (buffer, &places) in allocation.iter().filter(|(id, _)| self.has_buffer(*id)) {
            line.stations[self.station_after(buffer)].input.places = places;
        }
        line
    }

    /// With one station's cycle cut to this share.
    pub(crate) fn with_shorter_cycle(&self, station: usize, share: f64) -> Self {
        let mut line = self.clone();
        line.stations[station].cycle = self.stations[station].cycle.scaled(share);
        line
    }

    /// The line cut off after the stations that an allocation reaches.
    pub(crate) fn covered_by(&self, allocation: &Allocation) -> Self {
        Self {
            stations: self.stations[..allocation.len()].into(),
            ..self.clone()
        }
    }

    /// The index of the first station that has a buffer.
    pub(crate) fn first_buffer(&self) -> usize {
        usize::from(self.arrivals.is_none())
    }

    /// Units of the budget that these buffers use.
    pub(crate) fn cost(&self, allocation: &Allocation) -> u64 {
        let cost = |(buffer, &places): (&Buffer, &u32)| buffer.bounds.cost(places);
        self.each_buffer().zip(allocation.values()).map(cost).sum()
    }

    pub(crate) fn cost_today(&self) -> u64 {
        self.cost(&self.today())
    }

    /// Units of the budget that the `min_buffer` values use.
    pub(crate) fn least_cost(&self) -> u64 {
        self.each_buffer()
            .map(|buffer| buffer.bounds.cost(buffer.bounds.min))
            .sum()
    }

    pub(crate) fn has_breakdowns(&self) -> bool {
        self.stations
            .iter()
            .any(|station| station.breakdowns.is_some())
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

    /// The stations that would each hold the line to its ceiling.
    pub(crate) fn at_ceiling(&self) -> impl Iterator<Item = usize> {
        const ROUNDING: f64 = 1e-9;
        let mut entering = self.ceiling().throughput;
        (0..self.stations.len()).rev().filter(move |&index| {
            let station = &self.stations[index];
            entering /= 1.0 - station.scrap;
            station.capacity() <= entering * (1.0 + ROUNDING)
        })
    }
}

/// The most good parts that any buffers allow.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ceiling {
    pub throughput: f64,
    /// The station that sets it, or `None` where the arrivals do.
    pub station: Option<usize>,
}
