//! The gain of a changed line over today's: exact where that is quick, and otherwise simulated on
//! common random numbers.

use std::sync::OnceLock;

use super::improvement::Gain;
use crate::cancel::Cancel;
use crate::evaluate::simulation::{Pairing, Run, is_steady};
use crate::evaluate::{self, Failure, Method, Performance, Settings, exact_cost, exact_states};
use crate::line::Line;

/// Each grade of run is this many times as long as the one before.
pub const GRADES: usize = 5;
const LONGER: u64 = 4;
/// Nanoseconds for a first look at all the levers, and the bounds for one of them.
const FOR_ALL: f64 = 8e8;
const LEAST_FOR_ONE: f64 = 8e6;
const MOST_FOR_ONE: f64 = 3e7;
/// What all the first runs may spend to meet rare stops often.
const MOST_FOR_RARE_STOPS: f64 = 3e9;
const MOST_FOR_CHAINS: f64 = 6e9;
const LEAST_STEPS: f64 = 256.0;
/// The ends of a run leave about this much in a gain, however alike its replications are.
const LEAST_HALF_WIDTH: f64 = 5e-5;

pub struct Gauge<'a> {
    line: &'a Line,
    today: &'a Performance,
    settings: Settings,
    cancel: &'a Cancel,
    most_for_a_chain: f64,
    /// `None` for a line with no randomness.
    pairing: Option<Pairing>,
    first_steps: u64,
    baselines: [OnceLock<Run>; GRADES],
}

impl<'a> Gauge<'a> {
    pub fn new(
        line: &'a Line,
        today: &'a Performance,
        levers: usize,
        settings: Settings,
        cancel: &'a Cancel,
    ) -> Result<Self, Failure> {
        let pairing = (!is_steady(line))
            .then(|| Pairing::of(line, settings.seed, 1.0, cancel))
            .transpose()?;
        let first_steps = pairing.as_ref().map_or(0.0, |pairing| {
            let effort = (FOR_ALL / levers as f64).clamp(LEAST_FOR_ONE, MOST_FOR_ONE);
            let most_for_rare = MOST_FOR_RARE_STOPS / levers as f64;
            let for_rare = pairing
                .least_steps
                .min(most_for_rare / pairing.cost_per_step);
            (effort / pairing.cost_per_step)
                .max(for_rare)
                .max(LEAST_STEPS)
        });
        Ok(Self {
            line,
            today,
            settings,
            cancel,
            most_for_a_chain: MOST_FOR_CHAINS / levers as f64,
            pairing,
            first_steps: first_steps.ceil() as u64,
            baselines: Default::default(),
        })
    }

    fn steps(&self, grade: usize) -> u64 {
        self.first_steps * LONGER.pow(grade as u32)
    }

    /// Nanoseconds for one run.
    pub fn cost(&self, grade: usize) -> f64 {
        self.pairing.as_ref().map_or(0.0, |pairing| {
            pairing.cost_per_step * self.steps(grade) as f64
        })
    }

    fn exactly(&self, changed: &Line) -> Result<Option<Gain>, Failure> {
        if self.today.method != Method::Exact
            || exact_cost(exact_states(changed, &changed.today())) > self.most_for_a_chain
        {
            return Ok(None);
        }
        let solved = evaluate::quickly_solved(changed, Method::Auto, self.cancel)?;
        Ok(solved.map(|solved| Gain {
            gain: solved.throughput / self.today.throughput - 1.0,
            half_width: 0.0,
            method: Method::Exact,
        }))
    }

    /// Runs today's line at a grade, so that the levers which follow need not each do so.
    pub fn prepare(&self, grade: usize) -> Result<Option<&Run>, Failure> {
        let Some(pairing) = &self.pairing else {
            return Ok(None);
        };
        if self.baselines[grade].get().is_none() {
            let run = pairing.run(self.line, self.steps(grade), self.cancel)?;
            self.baselines[grade].get_or_init(|| run);
        }
        Ok(self.baselines[grade].get())
    }

    pub fn lift(&self, changed: &Line, grade: usize) -> Result<Gain, Failure> {
        if let Some(exact) = self.exactly(changed)? {
            return Ok(exact);
        }
        let Some((pairing, baseline)) = self.pairing.as_ref().zip(self.prepare(grade)?) else {
            let after = evaluate::measure(changed, &changed.today(), self.settings, self.cancel)?;
            let ratio = after.throughput / self.today.throughput;
            return Ok(Gain {
                gain: ratio - 1.0,
                half_width: ratio * after.noise_against(self.today),
                method: match after.converged {
                    true => after.method,
                    false => Method::ShortSimulation,
                },
            });
        };
        let steps = self.steps(grade);
        let run = pairing.run(changed, steps, self.cancel)?;
        let gain = run.gain_over(baseline);
        let is_long_enough = pairing.warms_fully(steps) && steps as f64 >= pairing.least_steps;
        Ok(Gain {
            gain: gain.mean,
            half_width: gain.half_width.max(LEAST_HALF_WIDTH),
            method: if is_long_enough && run.is_sound && baseline.is_sound {
                Method::Simulation
            } else {
                Method::ShortSimulation
            },
        })
    }
}
