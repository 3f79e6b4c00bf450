//! Judging simulated allocations against a target.
//!
//! A race on common random numbers tells allocations apart long before it knows the throughput of
//! any. A margin for that noise would buy many places too many, so one allocation is measured well,
//! and the rest are set against it, as against a control variate.

use super::metric::{ROUNDING, Score, Standing};
use super::run_length::simulate;
use crate::cancel::{Cancel, Cancelled};
use crate::figures::{Interval, Settings, Termination};
use crate::line::Allocation;
use crate::model::Variant;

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

    /// The score of a variant that is set against this one within `noise`. It meets the target only
    /// where it does so by the margin.
    pub fn doubted(&self, score: Score, noise: f64) -> Score {
        let at_least = score.throughput - MARGIN * self.throughput.half_width.hypot(noise);
        match score.standing == Standing::Valid && at_least * (1.0 + ROUNDING) < self.target {
            true => Score {
                standing: Standing::BelowTarget,
                merit: score.throughput,
                ..score
            },
            false => score,
        }
    }

    /// Runs longer the nearer that the variant is to the target.
    pub fn measure(
        variant: &Variant,
        target: f64,
        settings: Settings,
        cancel: &Cancel,
    ) -> Result<Self, Cancelled> {
        let mut precision = COARSEST * settings.precision;
        loop {
            let this_run = settings.aiming_at(precision, &variant.model.line);
            let measured = simulate(variant, this_run, cancel, &mut |_| {})?.performance;
            let throughput = Interval {
                mean: measured.throughput,
                half_width: measured.half_width.unwrap_or(0.0),
            };
            let is_clear = (throughput.mean - target).abs() > CLEAR * throughput.half_width;
            let is_spent = !measured.converged || !measured.is_within(precision);
            precision = 0.5 * precision.min(throughput.half_width / throughput.mean);
            if is_clear || is_spent || precision < PAST_FINEST * settings.precision {
                return Ok(Self {
                    allocation: variant.allocation.clone(),
                    termination: measured.termination,
                    throughput,
                    target,
                });
            }
            precision = precision.max(FINEST * settings.precision);
        }
    }
}
