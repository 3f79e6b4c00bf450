//! Where a run's length and its throughput are counted.

use crate::line::{Line, Station};

/// Nanoseconds for one part at one station of a series, and of a layout.
const EVENT_COST: f64 = 45.0;
const LAYOUT_EVENT_COST: f64 = 65.0;
/// What each further part of a cycle costs, as a share of that.
const MADE_PART_COST: f64 = 0.1;
/// The same for the end of a ride, which is an event of its own.
const RIDE_COST: f64 = 0.7;

/// What a station is to the whole line.
#[derive(Clone, Copy, Debug)]
pub struct Standing {
    pub steps_per_cycle: f64,
    /// The most of its own lost time that the line can lose.
    pub load: f64,
}

impl Standing {
    pub fn of_each(line: &Line) -> Vec<Self> {
        let whole = Self {
            steps_per_cycle: 1.0,
            load: 1.0,
        };
        let rates = line.rates_at_ceiling();
        let steps = rates.cycles[rates.busiest()];
        // The ceiling may leave a lane idle that the real line uses.
        let each = |(station, &cycles): (&Station, &f64)| match cycles / station.capacity() {
            load if load > 0.0 => Self {
                steps_per_cycle: if line.is_series() {
                    1.0
                } else {
                    steps / cycles
                },
                load,
            },
            _ => whole,
        };
        line.stations.iter().zip(&rates.cycles).map(each).collect()
    }
}

/// On a series a step of a run is a part at the slowest station. Elsewhere it is a cycle of the
/// station that has most, so that packs do not make a step long.
#[derive(Clone, Copy, Debug)]
pub struct Meter {
    /// The station whose cycles are counted. Where the visits to each depend on the buffers, there
    /// is none, and good parts are counted as they leave.
    pub station: Option<usize>,
    pub counts_per_step: f64,
    /// Using it spares the noise of scrap.
    pub good_per_count: f64,
    /// Cycles of all stations.
    pub visits_per_count: f64,
    /// Nanoseconds.
    pub cost_per_step: f64,
    /// In the long run the buffers of a series fill up to its slowest station, so this many start
    /// full.
    pub filled: usize,
}

impl Meter {
    /// For a run from empty whose caller decides its length, and so needs no costs.
    pub const OF_GOOD_PARTS: Self = Self {
        station: None,
        counts_per_step: 1.0,
        good_per_count: 1.0,
        visits_per_count: 1.0,
        cost_per_step: 0.0,
        filled: 0,
    };

    pub fn of(line: &Line) -> Self {
        let rates = line.rates_at_ceiling();
        let visits: f64 = rates.cycles.iter().sum();
        if line.is_series() {
            let station = rates.slowest().unwrap_or(0);
            let good = |station: &Station| 1.0 - station.scrap;
            return Self {
                station: Some(station),
                counts_per_step: 1.0,
                good_per_count: line.stations[station..].iter().map(good).product(),
                visits_per_count: visits / rates.cycles[station],
                cost_per_step: EVENT_COST * line.stations.len() as f64,
                filled: rates.slowest().map_or(0, |slowest| slowest + 1),
            };
        }
        // The count at the most loaded station is the least upset by buffers that are still filling.
        let load = |&station: &usize| rates.cycles[station] / line.stations[station].capacity();
        let loaded = (0..line.stations.len()).max_by(|a, b| load(a).total_cmp(&load(b)));
        let station = loaded.filter(|_| line.layout.has_fixed_visits());
        let counts = station.map_or(rates.throughput, |station| rates.cycles[station]);
        let steps = rates.cycles[rates.busiest()];
        let parts = line
            .stations
            .iter()
            .zip(&rates.cycles)
            .map(|(station, cycles)| {
                let ride = if station.input.is_conveyor() {
                    RIDE_COST
                } else {
                    0.0
                };
                cycles * (1.0 + MADE_PART_COST * f64::from(station.makes - 1) + ride)
            });
        Self {
            station,
            counts_per_step: counts / steps,
            good_per_count: rates.throughput / counts,
            visits_per_count: visits / counts,
            cost_per_step: LAYOUT_EVENT_COST * parts.sum::<f64>() / steps,
            filled: 0,
        }
    }
}
