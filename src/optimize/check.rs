//! The last word on an allocation: the exact chain, or a simulation on random numbers that the
//! search did not use.

use super::OptionGain;
use super::failure::Result;
use crate::cancel::Cancel;
use crate::evaluate::evaluate;
use crate::experiment::ROUNDING;
use crate::figures::{Delivery, Method, Performance, Settings};
use crate::line::Line;

/// Where the interval holds the target, the check runs again with one this many times narrower.
const CLOSER_LOOK: f64 = 5.0;

#[derive(Clone, Debug)]
pub struct Check {
    pub best: Performance,
    /// The line as it stands. `None` where the check was stopped before it.
    pub today: Option<Performance>,
    /// Another line that the user wants the best compared with.
    pub baseline: Option<Performance>,
    /// The best and today's against the line's quota, if it has one.
    pub demand: Option<Delivery>,
    pub demand_today: Option<Delivery>,
    /// For each of the line's options.
    pub option_gains: Vec<OptionGain>,
}

fn noise(performance: &Performance) -> f64 {
    performance.half_width.unwrap_or(0.0)
}

impl Check {
    /// Checks the recommended line. `watch` sees its figures as they firm up.
    pub(super) fn of(
        best: &Line,
        target: Option<f64>,
        settings: Settings,
        cancel: &Cancel,
        watch: &mut dyn FnMut(&Performance),
    ) -> Result<Self> {
        let settings = settings.by(if settings.method == Method::Exact {
            Method::Exact
        } else {
            Method::Auto
        });
        let mut checked = evaluate(best, settings, cancel, watch)?;
        let is_in_doubt =
            |target: f64| (checked.throughput - target * (1.0 - ROUNDING)).abs() < noise(&checked);
        if target.is_some_and(is_in_doubt) && settings.parts.is_none() {
            let closer = settings.aiming_at(settings.precision / CLOSER_LOOK, best);
            let again = evaluate(best, closer, cancel, watch)?;
            if again.converged && again.is_within(settings.precision) {
                checked = again;
            }
        }
        Ok(Self {
            best: checked,
            today: None,
            baseline: None,
            demand: None,
            demand_today: None,
            option_gains: Vec::new(),
        })
    }

    pub fn confirms(&self, target: f64) -> bool {
        self.best.termination.is_converged()
            && self.best.throughput - noise(&self.best) >= target * (1.0 - ROUNDING)
    }
}
