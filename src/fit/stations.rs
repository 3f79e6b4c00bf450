//! Each logged station's cycle and stops.

use super::cycles::{self, CycleFit, Cycles, Setting};
use super::history::{Count, Counted, History, Logged};
use super::holding::Cues;
use super::stops::{self, Kind, Reason, StopFit};
use super::working;
use crate::cancel::{Cancel, Cancelled};
use crate::line::{Key, Line, Section, Stop, Time, Trigger, Uncertainty};

/// Two logs are of one spell if each covers this share of the other.
const SAME_SPELL: f64 = 0.8;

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
}

impl StationFit {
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

/// All that is known of a station but the share of its up time at work.
struct Measured {
    running: f64,
    worked: f64,
    up: f64,
    cycle: Option<CycleFit>,
    kinds: Vec<Kind>,
}

impl Measured {
    fn fitted(&self, share: f64) -> StationFit {
        let worked = self.worked + share * self.up;
        StationFit {
            running: self.running,
            worked,
            basis: if self.up > 0.0 {
                WorkBasis::Simulated
            } else {
                WorkBasis::Logged
            },
            cycle: self.cycle.clone(),
            stops: self.kinds.iter().map(|kind| kind.fitted(worked)).collect(),
        }
    }
}

/// Adds what the scans show of each station's output to the history's counts.
fn measure(line: &Line, history: &mut History) -> Vec<Option<Measured>> {
    let scans = &history.scans;
    let cues = Cues::of(scans, line.stations.len());
    let mut all = Vec::new();
    for (index, indices) in scans.by_station(line.stations.len()).iter().enumerate() {
        let station = &line.stations[index];
        let logged = history.stations[index].as_ref();
        let visits = || indices.iter().map(|&index| scans.visits[index]);
        let first = visits().next().map_or(0.0, |visit| visit.start);
        let within = visits().fold(first, |last, visit| last.max(visit.end)) - first;
        let pieces: f64 = visits().map(|visit| f64::from(visit.pieces)).sum();
        history.counts.extend((within > 0.0).then_some(Count {
            station: index,
            by: Counted::Scans,
            amount: pieces,
            within,
        }));
        let setting = Setting {
            machines: station.machines as usize,
            takes: station.takes,
            tick: scans.tick,
            has_stops: logged.is_some(),
        };
        let cycles = cycles::of_visits(visits().zip(cues.held(indices)).collect(), setting);
        all.push(match (logged, cycles) {
            (Some(logged), cycles) => {
                let cycle = cycles.map(|cycles| cycles.fit);
                // Scans of the same spell show how much of the time up was work.
                let scanned = within * f64::from(station.machines);
                let covered = visits()
                    .filter(|visit| visit.logged != Logged::Nothing)
                    .count();
                let is_same_spell = covered as f64 >= SAME_SPELL * indices.len() as f64
                    && scanned >= SAME_SPELL * logged.running;
                let by_scans = cycle
                    .as_ref()
                    .filter(|_| is_same_spell && logged.up > 0.0)
                    .map(|cycle| {
                        cycle.mean.value * pieces / f64::from(station.takes) * logged.running
                            / scanned
                    });
                let priced =
                    priced_stops(line, index).map(|stop| station.stops[stop].name.as_str());
                Some(Measured {
                    running: logged.running,
                    worked: by_scans.unwrap_or(logged.worked),
                    up: if by_scans.is_some() { 0.0 } else { logged.up },
                    cycle,
                    kinds: stops::kinds(&logged.stops, &history.reasons, &Vec::from_iter(priced)),
                })
            }
            (None, Some(Cycles { fit, worked, stops })) => Some(Measured {
                running: within * f64::from(station.machines),
                worked,
                up: 0.0,
                cycle: Some(fit),
                kinds: stops.into_iter().collect(),
            }),
            (None, None) => None,
        });
    }
    all
}

/// The stops of a station that an option changes.
pub fn priced_stops(line: &Line, station: usize) -> impl Iterator<Item = usize> {
    (0..line.stations[station].stops.len()).filter(move |&stop| {
        let mut subjects = line.upgrades.iter().map(|upgrade| upgrade.subject);
        subjects.any(|subject| subject == Section::Stop { station, stop })
    })
}

/// Whether a logged reason is one of the station's changeovers. Those follow from the line's products, so
/// they stay as they are, and a stop for the same reason would count them twice.
pub fn is_changeover(line: &Line, station: usize, reason: &Reason) -> bool {
    let mut changeovers = line.stations[station]
        .all_stops()
        .filter(|it| it.changeovers.is_some());
    matches!(reason, Reason::Named(name) if changeovers.any(|it| it.name.to_lowercase() == name.to_lowercase()))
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
                mtbf_scv: 1.0,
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
            .filter(|it| !is_changeover(line, index, &it.reason))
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
        history: &mut History,
        seed: u64,
        cancel: &Cancel,
        watch: &mut dyn FnMut(f64),
    ) -> Result<Self, Cancelled> {
        let measured = measure(line, history);
        let with = |shares: &[f64]| -> Vec<Option<StationFit>> {
            let each = measured.iter().zip(shares);
            each.map(|(station, &share)| Some(station.as_ref()?.fitted(share)))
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
