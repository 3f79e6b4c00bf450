//! Each logged station's cycle and stops.

use super::cycles::CycleFit;
use super::history::History;
use super::measured::{Measured, measure};
use super::stops::{Reason, StopFit};
use super::working;
use crate::cancel::{Cancel, Cancelled};
use crate::line::{Key, Line, Stop, Time, Trigger, Uncertainty};

/// How the time worked is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WorkBasis {
    Logged,
    /// The log gives the time up, and a simulation the share of it at work.
    Simulated,
}

/// Times are in seconds, summed over the station's machines.
#[derive(Clone, Debug, PartialEq)]
pub struct StationFit {
    pub running: f64,
    pub worked: f64,
    pub basis: WorkBasis,
    pub cycle: Option<CycleFit>,
    pub stops: Vec<StopFit>,
    /// The running time of each of the history's days.
    pub by_day: Vec<f64>,
}

impl StationFit {
    /// `share` is that of its up time at work.
    fn of(measured: &Measured, share: f64) -> Self {
        let worked = measured.worked + share * measured.up;
        Self {
            running: measured.running,
            worked,
            basis: if measured.up > 0.0 {
                WorkBasis::Simulated
            } else {
                WorkBasis::Logged
            },
            cycle: measured.cycle.clone(),
            stops: measured
                .kinds
                .iter()
                .map(|kind| kind.fitted(worked))
                .collect(),
            by_day: measured.by_day.clone(),
        }
    }

    pub fn lost(&self) -> f64 {
        self.stops.iter().fold(0.0, |sum, stop| sum + stop.lost)
    }

    pub fn count(&self) -> u64 {
        self.stops.iter().map(|stop| stop.count).sum()
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Fit {
    /// `None` for a station that no log names.
    pub stations: Vec<Option<StationFit>>,
    /// False where no working times agree with the stops that they imply.
    pub is_settled: bool,
}

/// Whether a logged reason is one of the station's changeovers. Those follow from the line's products, so
/// they stay as they are, and a stop for the same reason would count them twice.
pub fn is_changeover(line: &Line, station: usize, stop: &StopFit) -> bool {
    let mut changeovers = line.stations[station]
        .all_stops()
        .filter(|it| it.changeovers.is_some());
    let Reason::Named(name) = &stop.reason else {
        return false;
    };
    changeovers.any(|it| stop.changeover.is_some() || it.name.to_lowercase() == name.to_lowercase())
}

/// The crew of the stop that a fitted one replaces.
pub fn crew_of(line: &Line, station: usize, reason: &Reason) -> Option<String> {
    let Reason::Named(name) = reason else {
        return None;
    };
    let mut earlier = line.stations[station].stops.iter();
    let same = earlier.find(|stop| stop.name.to_lowercase() == name.to_lowercase());
    same?.crew.clone()
}

/// `None` where the figures are out of a line's range.
fn applied(line: &Line, fits: &[Option<StationFit>]) -> Option<Line> {
    let second = line.unit?.seconds().recip();
    let mut stations = line.stations.clone();
    for (index, (station, fit)) in stations.iter_mut().zip(fits).enumerate() {
        let Some(fit) = fit else { continue };
        if let Some(cycle) = &fit.cycle {
            station.cycle = Time::phase(cycle.mean.value * second, cycle.scv).ok()?;
        }
        let stop = |stop: &StopFit| {
            Some(Stop {
                mtbf_scv: stop.gap_scv.unwrap_or(1.0),
                uncertainty: Uncertainty::default(),
                changeovers: None,
                name: String::new(),
                trigger: Trigger::Working(Key::Mtbf.checked(stop.mtbf.value * second).ok()?),
                repair: Time::phase(stop.mttr.value * second, stop.scv).ok()?,
                crew: crew_of(line, index, &stop.reason),
            })
        };
        station.breakdowns = None;
        station.stops.retain(|it| it.changeovers.is_some());
        for fitted in fit
            .stops
            .iter()
            .filter(|it| !is_changeover(line, index, it))
        {
            station.stops.push(stop(fitted)?);
        }
    }
    line.changed(|parts| {
        parts.stations = stations;
        Some(())
    })
}

impl Fit {
    /// `watch` sees the share of the work that is done.
    pub fn of(
        line: &Line,
        history: &History,
        seed: u64,
        cancel: &Cancel,
        watch: &mut dyn FnMut(f64),
    ) -> Result<Self, Cancelled> {
        let measured = measure(line, history);
        let with = |shares: &[f64]| -> Vec<Option<StationFit>> {
            let each = measured.iter().zip(shares);
            each.map(|(station, &share)| Some(StationFit::of(station.as_ref()?, share)))
                .collect()
        };
        let count = measured.len();
        if measured.iter().flatten().all(|station| station.up == 0.0) {
            return Ok(Self {
                stations: with(&vec![1.0; count]),
                is_settled: true,
            });
        }
        let line_with = |shares: &[f64]| applied(line, &with(shares));
        let shares = working::shares(count, &line_with, seed, cancel, watch)?;
        Ok(Self {
            stations: with(&shares.working),
            is_settled: shares.is_settled,
        })
    }
}
