//! From what each shorter cycle gave, to the bottleneck and its ties.

use crate::cancel::Cancelled;
use crate::figures::{Method, Performance, Suspect, Tie};
use crate::ordering::Order;

/// The share of its cycle that a station on trial keeps: a small change, yet well above the error
/// of an estimate that is not quite converged.
pub const TRIAL_CYCLE: f64 = 0.98;

#[derive(Clone, Copy)]
pub struct Trial {
    pub suspect: Suspect,
    /// With its shorter cycle.
    pub throughput: f64,
}

pub struct Verdict {
    pub method: Method,
    /// The bottleneck, and then those that cannot be told from it.
    pub leaders: Vec<Suspect>,
}

impl Verdict {
    /// Throughputs that differ by less than the share `resolution` are the same.
    pub fn of(method: Method, as_it_is: f64, trials: &[Trial], resolution: f64) -> Self {
        let most = trials
            .iter()
            .map(|trial| trial.throughput)
            .fold(0.0, f64::max);
        let least = most * (1.0 - resolution);
        let leaders = trials.iter().filter(|trial| trial.throughput >= least);
        let leaders = leaders.map(|trial| trial.suspect).collect();
        let verdict = Self { method, leaders };
        if as_it_is >= least {
            verdict.by_load()
        } else {
            verdict
        }
    }

    /// Where no station buys anything by itself, those nearest to their capacity are named.
    pub fn by_load(mut self) -> Self {
        let most = self.leaders.iter().map(|one| one.load).fold(0.0, f64::max);
        self.leaders.retain(|one| one.load >= TRIAL_CYCLE * most);
        self
    }
}

/// Figures that did not converge get no trials. Where trials are stopped, the figures still stand.
pub fn named(
    mut performance: Performance,
    trials: impl FnOnce(&Performance) -> Result<Verdict, Cancelled>,
) -> Performance {
    let verdict = performance
        .termination
        .is_converged()
        .then(|| trials(&performance));
    if let Some(Ok(Verdict { method, leaders })) = verdict
        && let [first, others @ ..] = &leaders[..]
    {
        let tie = |&Suspect { station, .. }| Tie {
            name: performance.stations[station].name.clone(),
            station,
        };
        performance.ties = others.iter().map(tie).collect();
        performance.ties.order_by_key(|tie| tie.station);
        performance.bottleneck = performance.stations[first.station].name.clone();
        performance.bottleneck_index = first.station;
        performance.bottleneck_method = Some(method);
    }
    performance
}
