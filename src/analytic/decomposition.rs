//! What the two decompositions share: being stepped, being watched, and the test for convergence.

use crate::cancel::{Cancel, Cancelled};
use crate::figures::flow::Flow;
use crate::figures::{Method, Performance, Termination};
use crate::markov::Coxian;

/// The largest change of a probability that counts as none (the paper's A.9).
pub const TOLERANCE: f64 = 1e-6;
/// How closely the stations' throughputs must agree, relative to their size.
const FLOW_TOLERANCE: f64 = 1e-5;
/// A run that needs more than this is taken never to converge.
const MAX_SWEEPS: u32 = 5_000;
/// A residual at which small changes can be compared, and the sweeps allowed to reach it.
const ROUGH_TOLERANCE: f64 = 2e-5;
const MOST_ROUGH_SWEEPS: u32 = 60;
/// A damped step shrinks faster than it grows, so a value that swings every other sweep still
/// calms.
const SHORTEN: f64 = 0.5;
const LENGTHEN: f64 = 1.2;
/// A shorter step would pass for convergence.
const LEAST_SHARE: f64 = 0.02;

/// The paper's four steps. Its "backward" step is `ReviseArrivals`, and its "forward" step
/// `ReviseService`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    Preparation,
    Starting,
    ReviseArrivals,
    ReviseService,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Status {
    /// The step last taken.
    pub step: Step,
    pub sweeps: u32,
    /// At or below [`TOLERANCE`] once both tests of convergence are met.
    pub residual: f64,
}

impl Status {
    pub const PREPARED: Self = Self {
        step: Step::Preparation,
        sweeps: 0,
        residual: f64::INFINITY,
    };

    /// For a run that starts from the solution of another.
    pub(super) const RESTARTED: Self = Self {
        step: Step::Starting,
        ..Self::PREPARED
    };

    /// Moves on to the step that comes next.
    pub(super) fn advance(&mut self) {
        self.step = match self.step {
            Step::Preparation => Step::Starting,
            Step::Starting | Step::ReviseService => Step::ReviseArrivals,
            Step::ReviseArrivals => Step::ReviseService,
        };
        self.sweeps += u32::from(self.step == Step::ReviseArrivals);
    }

    /// Records the largest change of a probability, and the throughputs that should agree.
    pub(super) fn record(&mut self, change: f64, throughputs: impl Iterator<Item = f64>) {
        let mut least = f64::INFINITY;
        let mut most = 0.0_f64;
        let mut sum = change;
        for throughput in throughputs {
            least = least.min(throughput);
            most = most.max(throughput);
            sum += throughput;
        }
        let disagreement = (1.0 - least / most).max(0.0) * TOLERANCE / FLOW_TOLERANCE;
        self.residual = if sum.is_finite() {
            change.max(disagreement)
        } else {
            f64::INFINITY
        };
    }

    pub fn termination(self) -> Termination {
        if self.residual <= TOLERANCE {
            Termination::Converged
        } else if self.sweeps >= MAX_SWEEPS && self.step == Step::ReviseService {
            Termination::SweepLimit
        } else {
            Termination::Unfinished
        }
    }

    pub fn finished(self) -> bool {
        self.termination() != Termination::Unfinished
    }
}

/// Shortens the steps of a value that keeps changing direction, and lengthens them again when it
/// stops.
#[derive(Clone, Copy, Debug)]
pub struct Damping {
    share: f64,
    last_change: f64,
}

impl Default for Damping {
    fn default() -> Self {
        Self {
            share: 1.0,
            last_change: 0.0,
        }
    }
}

impl Damping {
    /// The share of this change to take.
    pub fn share(&mut self, change: f64) -> f64 {
        let swung = change * self.last_change < 0.0;
        self.share = (self.share * if swung { SHORTEN } else { LENGTHEN }).clamp(LEAST_SHARE, 1.0);
        self.last_change = change;
        self.share
    }
}

/// A time as a fixed part and then one or two random phases.
#[derive(Clone, Copy, Debug)]
pub struct Fit {
    pub fixed: f64,
    pub phases: Coxian,
}

impl Fit {
    pub fn mean(self) -> f64 {
        self.fixed + self.phases.moments().m1
    }

    pub fn scv(self) -> f64 {
        self.phases.moments().variance() / self.mean().powi(2)
    }
}

/// A decomposition under way. Its figures mean something once the starting step is taken.
pub trait Decomposition {
    fn method(&self) -> Method;
    fn step(&mut self, cancel: &Cancel) -> Result<(), Cancelled>;
    fn status(&self) -> Status;
    fn flow(&self) -> Flow;
    fn performance(&self) -> Performance;
    /// The share of time with 0, 1, 2... parts at a station.
    fn distribution(&self, station: usize) -> Vec<f64>;
    /// The fit to a station's time for a part, blocking included.
    fn fit(&self, station: usize) -> Fit;
    /// Starts from the solution at hand, with one station's cycle cut to this share.
    fn with_shorter_cycle(&self, station: usize, share: f64) -> Box<dyn Decomposition + '_>;

    /// Sweeps until the throughput is good enough to compare small changes, which comes well before
    /// convergence.
    fn refine(&mut self, cancel: &Cancel) -> Result<(), Cancelled> {
        while self.status().residual > ROUGH_TOLERANCE && self.status().sweeps < MOST_ROUGH_SWEEPS {
            self.step(cancel)?;
        }
        Ok(())
    }

    fn finish(&mut self, cancel: &Cancel) -> Result<(), Cancelled> {
        while !self.status().finished() {
            self.step(cancel)?;
        }
        Ok(())
    }
}
