//! What every method reports about a line.

use serde::Serialize;

use super::{Method, bottleneck};
use crate::line::{Line, TimeUnit};

/// The steady state of a line. Rates and times are in the line's unit of time.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Performance {
    /// The method that gave these figures; never [`Method::Auto`].
    pub method: Method,
    pub(crate) time_unit: Option<TimeUnit>,
    /// Good parts leaving the last station in a unit of time.
    pub throughput: f64,
    /// Half the width of the throughput's 95% interval, for a simulation.
    pub half_width: Option<f64>,
    pub(crate) eq14_throughput: Option<f64>,
    /// The mean number of parts in the line.
    pub wip: f64,
    /// The sum of the mean times that a part spends at each station.
    pub cycle_time: f64,
    /// The share of arrivals that are lost.
    pub loss_probability: f64,
    /// The mean, over stations with a buffer, of the share of incoming parts that find it full.
    pub blocking: f64,
    /// The name of the station where extra speed buys most throughput.
    pub bottleneck: String,
    /// False if the method stopped short of its tolerance, so that the figures cannot be trusted.
    pub converged: bool,
    /// Sweeps of a decomposition; 0 for the other methods.
    pub iterations: u32,
    /// The figures of each station, in line order.
    pub stations: Vec<StationPerformance>,
    /// Parts counted by a simulation.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) parts: Option<u64>,
    #[serde(skip)]
    pub(crate) bottleneck_index: usize,
    #[serde(skip)]
    pub(crate) suspects: Vec<usize>,
    /// The noise in a simulation's other figures.
    #[serde(skip)]
    pub(crate) noise: Noise,
}

/// Half widths of 95% intervals.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Noise {
    pub wip: f64,
    pub cycle_time: f64,
}

/// The steady state of one station. The four shares of a machine's time sum to 1.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct StationPerformance {
    /// The station's name.
    pub name: String,
    /// The places in front of it.
    pub buffer: u32,
    /// The mean number of parts waiting for it or held by its machines.
    pub mean_parts: f64,
    /// The mean time that a part spends there.
    pub mean_time: f64,
    /// The share of time at work.
    pub working: f64,
    /// The share of time under repair.
    pub down: f64,
    /// The share of time holding a finished part that cannot leave.
    pub blocked: f64,
    /// The share of time with no part.
    pub starved: f64,
    /// The share of incoming parts that find the station full.
    pub found_full: f64,
    /// The share of time with 0, 1, 2... parts at the station.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) queue_length_distribution: Option<Vec<f64>>,
}

/// What a method works out for one station.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct StationFlow {
    pub mean_parts: f64,
    pub blocked: f64,
    pub starved: f64,
    pub found_full: f64,
}

/// What a method works out for a line, or for its first few stations.
#[derive(Clone, Debug, PartialEq)]
pub struct Flow {
    pub throughput: f64,
    pub stations: Vec<StationFlow>,
    pub converged: bool,
}

/// The figures that a search compares.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Totals {
    pub throughput: f64,
    pub wip: f64,
    pub cycle_time: f64,
    pub blocking: f64,
    pub converged: bool,
}

impl Flow {
    /// The rate of parts entering each station.
    pub fn entering(&self, line: &Line) -> Vec<f64> {
        let mut rates = vec![0.0; self.stations.len()];
        let mut rate = self.throughput;
        for (entering, station) in rates.iter_mut().zip(&line.stations).rev() {
            rate /= 1.0 - station.scrap;
            *entering = rate;
        }
        rates
    }

    pub fn totals(&self, line: &Line) -> Totals {
        let buffered = &self.stations[line.first_buffer()..];
        let times = self
            .stations
            .iter()
            .zip(self.entering(line))
            .map(|(flow, rate)| flow.mean_parts / rate);
        let cycle_time: f64 = times.sum();
        Totals {
            throughput: self.throughput,
            wip: self.stations.iter().map(|flow| flow.mean_parts).sum(),
            cycle_time,
            blocking: buffered.iter().fold(0.0, |sum, flow| sum + flow.found_full)
                / buffered.len().max(1) as f64,
            converged: self.converged && self.throughput > 0.0 && cycle_time.is_finite(),
        }
    }

    pub fn report(&self, line: &Line, buffers: &[u32], method: Method) -> Performance {
        let totals = self.totals(line);
        let entering = self.entering(line);
        let stations: Vec<_> = (self.stations.iter().zip(&line.stations).enumerate())
            .map(|(index, (flow, station))| {
                let idle = (flow.blocked + flow.starved).max(1.0);
                let blocked = flow.blocked / idle;
                let starved = flow.starved / idle;
                let occupied = (1.0 - blocked - starved).max(0.0);
                let working = occupied / (1.0 + station.down_per_work());
                StationPerformance {
                    name: station.name.clone(),
                    buffer: buffers[index],
                    mean_parts: flow.mean_parts,
                    mean_time: flow.mean_parts / entering[index],
                    working,
                    down: occupied - working,
                    blocked,
                    starved,
                    found_full: flow.found_full,
                    queue_length_distribution: None,
                }
            })
            .collect();
        let suspects = bottleneck::suspects(line, self);
        let bottleneck_index = suspects[0];
        Performance {
            method,
            time_unit: line.unit,
            throughput: self.throughput,
            half_width: None,
            eq14_throughput: None,
            wip: totals.wip,
            cycle_time: totals.cycle_time,
            loss_probability: if line.arrivals.is_some() {
                self.stations[0].found_full
            } else {
                0.0
            },
            blocking: totals.blocking,
            bottleneck: stations[bottleneck_index].name.clone(),
            converged: totals.converged,
            iterations: 0,
            stations,
            parts: None,
            bottleneck_index,
            suspects,
            noise: Noise::default(),
        }
    }
}

impl StationPerformance {
    pub(crate) const SHARES: [&str; 4] = ["working", "down", "blocked", "starved"];

    /// In the order of [`Self::SHARES`].
    pub(crate) fn shares(&self) -> [f64; 4] {
        [self.working, self.down, self.blocked, self.starved]
    }
}

impl Performance {
    pub(crate) fn source_with_noise(&self) -> String {
        match self.half_width {
            Some(noise) => format!(
                "{} +/-{:.2}%",
                self.source(),
                100.0 * noise / self.throughput
            ),
            None => self.source().into(),
        }
    }

    pub(crate) fn buffers(&self) -> Vec<u32> {
        self.stations.iter().map(|station| station.buffer).collect()
    }

    pub(crate) fn totals(&self) -> Totals {
        let Self {
            throughput,
            wip,
            cycle_time,
            blocking,
            converged,
            ..
        } = *self;
        Totals {
            throughput,
            wip,
            cycle_time,
            blocking,
            converged,
        }
    }

    /// The throughput for people, with its interval if it has one.
    pub(crate) fn throughput_text(&self) -> String {
        let unit = self.time_unit;
        let Some(half_width) = self.half_width.filter(|&width| width > 0.0) else {
            return TimeUnit::show_rate(unit, self.throughput);
        };
        let noise = TimeUnit::rate_difference(unit, half_width);
        format!(
            "{} +/-{noise} {}",
            TimeUnit::rate_figure(unit, self.throughput),
            TimeUnit::rate_label(unit)
        )
    }

    /// How the figures were obtained, in a word or two.
    pub(crate) fn source(&self) -> &'static str {
        match (self.method, self.converged) {
            (method, true) => method.source(),
            (Method::Simulation, false) => "simulated, NOT SETTLED",
            (_, false) => "NOT CONVERGED",
        }
    }

    /// How the figures were obtained, in full.
    pub(crate) fn provenance(&self) -> String {
        let how = match self.method {
            Method::Exact => "the line's full Markov chain".into(),
            Method::Simulation => {
                format!(
                    "{} parts, with a 95% interval",
                    crate::line::text::grouped(self.parts.unwrap_or(0))
                )
            }
            method => format!(
                "the {} decomposition after {} sweeps",
                method.name(),
                self.iterations
            ),
        };
        format!("{}: {how}", self.source())
    }
}
