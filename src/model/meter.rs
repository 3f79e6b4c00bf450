//! Where a run's length and its throughput are counted.

use super::ids::StationId;
use super::parts::CompiledStation;
use crate::line::Rates;

/// A variant keeps the original's meter while that station has this share of the highest load.
const NEARLY_MOST_LOADED: f64 = 0.97;

/// The length of a run is in steps. On a series a step is a part at the slowest station. Elsewhere it
/// is a cycle of the station that has most, so that packs do not make a step long.
#[derive(Clone, Copy, Debug)]
pub struct Meter {
    /// The station whose cycles are counted. Where the visits to each depend on the buffers, there
    /// is none, and good parts are counted as they leave.
    pub station: Option<StationId>,
    pub counts_per_step: f64,
    /// The good parts that a count comes to. Using it spares the noise of scrap.
    pub good_per_count: f64,
    /// Steps in a unit of time, at the ceiling.
    pub steps_per_time: f64,
    /// In the long run the buffers of a series fill up to its slowest station, so this many of them
    /// may start full.
    pub filled: usize,
    /// Where stations keep different hours, a run goes by the line's clock and not by a count. Whole
    /// periods then leave no night or weekend half measured.
    pub period: Option<Period>,
}

/// The line's time after which its hours repeat, and the steps that stand for it.
#[derive(Clone, Copy, Debug)]
pub struct Period {
    pub time: f64,
    pub steps: u64,
}

impl Meter {
    pub fn of_series(stations: &[CompiledStation], slowest: Option<usize>) -> Self {
        let at = slowest.unwrap_or(0);
        Self {
            station: Some(StationId::at(at)),
            counts_per_step: 1.0,
            good_per_count: stations[at..].iter().map(|it| 1.0 - it.scrap).product(),
            steps_per_time: stations[at].cycles_at_ceiling,
            filled: slowest.map_or(0, |slowest| slowest + 1),
            period: None,
        }
    }

    /// The count at the most loaded station is the least upset by buffers that are still filling.
    pub fn of_layout(stations: &[CompiledStation], rates: &Rates, has_fixed_visits: bool) -> Self {
        let loaded = stations.iter().max_by(|a, b| a.load().total_cmp(&b.load()));
        let steps_per_time = rates.cycles[rates.busiest()];
        Self::at(
            loaded.filter(|_| has_fixed_visits),
            rates.throughput,
            steps_per_time,
        )
    }

    fn at(station: Option<&CompiledStation>, ceiling: f64, steps_per_time: f64) -> Self {
        let counts = station.map_or(ceiling, |station| station.cycles_at_ceiling);
        Self {
            station: station.map(|station| station.id),
            counts_per_step: counts / steps_per_time,
            good_per_count: ceiling / counts,
            steps_per_time,
            filled: 0,
            period: None,
        }
    }

    /// For a line whose hours repeat after this time, if they differ at all.
    pub fn repeating(self, time: Option<f64>) -> Self {
        let period = time.map(|time| {
            let time = time * (time * self.steps_per_time).recip().ceil();
            Period {
                time,
                steps: (time * self.steps_per_time).round() as u64,
            }
        });
        Self { period, ..self }
    }

    /// A variant's meter, moved to where the original's is if that serves as well. Their runs then
    /// start and end on the same parts.
    pub fn like(mut self, original: Self, stations: &[CompiledStation], ceiling: f64) -> Self {
        if let Some((own, its)) = self.period.as_mut().zip(original.period) {
            own.steps = (own.time / its.time * its.steps as f64).round().max(1.0) as u64;
        }
        let at = |id: Option<StationId>| stations.get(id?.position());
        let moved = |station| Self {
            counts_per_step: original.counts_per_step,
            filled: original.filled,
            period: self.period,
            ..Self::at(station, ceiling, self.steps_per_time)
        };
        match (at(self.station), at(original.station)) {
            (None, None) => moved(None),
            (Some(own), Some(its))
                if self.filled.min(1) == original.filled.min(1)
                    && own.id != its.id
                    && its.load() >= NEARLY_MOST_LOADED * own.load() =>
            {
                moved(Some(its))
            }
            _ => self,
        }
    }
}
