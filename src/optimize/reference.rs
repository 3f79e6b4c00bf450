//! Judging simulated allocations against a target.
//!
//! A race on common random numbers tells allocations apart long before it knows the throughput of
//! any. A margin for that noise would buy many places too many, so one allocation is measured well,
//! and the rest are set against it, as against a control variate.

use super::failure::Result;
use super::goal::ROUNDING;
use super::problem::Problem;
use super::score::{Score, Scored, Standing};
use crate::cancel::Cancel;
use crate::evaluate::simulation::{Interval, Simulation, simulate};
use crate::evaluate::{Settings, Termination};
use crate::line::Allocation;

/// Half widths by which a throughput must pass the target.
const MARGIN: f64 = 1.5;
/// Half widths from the target at which a finer measure would change nothing.
const CLEAR: f64 = 2.0 * MARGIN;
/// Noise of this share of another widens it by under a twentieth.
const SMALL_BESIDE: f64 = 0.3;
/// The first and the finest precision, as multiples of the user's. Each run halves the last.
const COARSEST: f64 = 4.0;
const FINEST: f64 = 0.5;
/// A next precision under this multiple shows that the finest has been run, rounding allowed for.
const PAST_FINEST: f64 = 0.26;

/// The allocation that is measured well.
pub struct Reference {
    pub allocation: Allocation,
    pub termination: Termination,
    throughput: Interval,
    target: f64,
}

impl Reference {
    /// Whether a throughput that is set against this one, within `noise`, could pass the target once
    /// that noise is small.
    pub fn leaves_open(&self, throughput: f64, noise: f64) -> bool {
        let own = self.throughput.half_width;
        noise > SMALL_BESIDE * own && throughput + noise - MARGIN * own >= self.target
    }

    /// Whether it passes the target by the margin, or misses it by more than that and the share `leeway`.
    /// `None` where it is too close to tell.
    pub fn reaches(&self, leeway: f64) -> Option<bool> {
        let Interval { mean, half_width } = self.throughput;
        if !self.termination.is_converged() {
            None
        } else if (mean - MARGIN * half_width) * (1.0 + ROUNDING) >= self.target {
            Some(true)
        } else {
            (mean * (1.0 + leeway) + MARGIN * half_width < self.target).then_some(false)
        }
    }

    pub fn throughput(&self) -> f64 {
        self.throughput.mean
    }

    /// Runs longer the nearer that the allocation is to the target. `None` without a target.
    pub fn measure(
        problem: &Problem,
        allocation: &Allocation,
        settings: Settings,
        cancel: &Cancel,
    ) -> Result<Option<Self>> {
        let Some(target) = problem.goal.target else {
            return Ok(None);
        };
        let mut precision = COARSEST * settings.precision;
        loop {
            let this_run = settings.aiming_at(precision, problem.line);
            let measured =
                simulate(problem.line, allocation, this_run, cancel, &mut |_| {})?.performance;
            let throughput = Interval {
                mean: measured.throughput,
                half_width: measured.half_width.unwrap_or(0.0),
            };
            let is_clear = (throughput.mean - target).abs() > CLEAR * throughput.half_width;
            let is_spent = !measured.converged || !measured.is_within(precision);
            precision = 0.5 * precision.min(throughput.half_width / throughput.mean);
            if is_clear || is_spent || precision < PAST_FINEST * settings.precision {
                return Ok(Some(Self {
                    allocation: allocation.clone(),
                    termination: measured.termination,
                    throughput,
                    target,
                }));
            }
            precision = precision.max(FINEST * settings.precision);
        }
    }
}

/// Scores every allocation of a simulation. The reference, if there is one, must be among them.
pub fn score_simulated(
    problem: &Problem,
    simulation: &Simulation,
    simulated: &[Allocation],
    reference: Option<&Reference>,
) -> Vec<Scored> {
    let found = reference.and_then(|reference| {
        let index = simulated
            .iter()
            .position(|one| *one == reference.allocation)?;
        Some((reference.throughput, index))
    });
    let throughputs = |index| {
        simulation
            .totals_of_each_replication(index)
            .into_iter()
            .map(|totals| totals.throughput)
    };
    let one = |(index, allocation): (usize, &Allocation)| {
        let mut totals = simulation.totals(index);
        let mut noise = 0.0;
        if let Some((known, at)) = found {
            let gaps = throughputs(index)
                .zip(throughputs(at))
                .map(|(own, its)| own - its);
            totals.throughput = totals.throughput * known.mean / simulation.totals(at).throughput;
            noise = known.half_width.hypot(Interval::of(gaps).half_width);
        }
        let mut score = problem.score(allocation, totals);
        let at_least = (totals.throughput - MARGIN * noise) * (1.0 + ROUNDING);
        if score.standing == Standing::Valid && Some(at_least) < problem.goal.target {
            score = Score {
                standing: Standing::BelowTarget,
                merit: totals.throughput,
                ..score
            };
        }
        Scored {
            allocation: allocation.clone(),
            totals,
            score,
        }
    };
    simulated.iter().enumerate().map(one).collect()
}
