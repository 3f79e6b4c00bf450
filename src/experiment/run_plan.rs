//! What is known of a line before variants of it are raced: how long they must warm up and run.

use super::rare_times::RareTimes;
use super::rhythm::Reach;
use super::simulation::{Setup, Simulation};
use super::warm_up::{WarmUp, first_pass, steps_to_forget};
use crate::cancel::{Cancel, Cancelled};
use crate::effort::Effort;
use crate::figures::USUAL_PRECISION;
use crate::model::Variant;
use crate::simulate::Kernel;
use crate::tuning;

/// A pilot's effort grows by up to this many times, to be worth so many first passes of a slow rhythm.
const MOST_GROWTH: f64 = 8.0;
const PASSES: f64 = 8.0;
/// The share of the throughput that a gain is known to. Stops that lose far less need not be met
/// often, and rhythms that move a gain by less are not waited for.
const PRECISION: f64 = 0.004;
/// Small changes are raced on this fraction of an evaluation's replications, and at least so many.
const FRACTION: u64 = 4;
const LEAST_REPLICATIONS: u64 = 8;
/// A layout's warm-up is set by its rarest stop. Variants that differ little need only this share of
/// it, since what is left of the start is the same in each.
const SHARE_FOR_A_LAYOUT: f64 = 0.25;

pub struct RunPlan {
    pub(super) setup: Setup,
    /// The steps after which the line has forgotten its start, if it `has_settled`.
    pub warm_up: u64,
    pub(super) has_settled: bool,
    /// Shorter runs have not met the line's rare stops and slow rhythms often enough for an interval.
    pub least_steps: f64,
    /// Of one more step in every replication of one variant.
    pub cost_per_step: Effort,
    /// The variants may differ widely from the line, and be many. So a round warms up for no longer
    /// than it counts, follows the rhythms that its own length can, and is audited.
    pub(super) is_for_any_change: bool,
}

impl RunPlan {
    pub fn seed(&self) -> u64 {
        self.setup.seed
    }

    /// For any change to a line, from a pilot run of it. `share` is of a pilot's usual effort.
    pub fn by_pilot(
        variant: &Variant,
        seed: u64,
        share: f64,
        cancel: &Cancel,
    ) -> Result<Self, Cancelled> {
        let Variant {
            model, allocation, ..
        } = variant;
        let groups = Kernel::for_one(model, allocation).least_groups();
        let setup = Setup::new(seed, groups, Reach::new(0.0, USUAL_PRECISION));
        let reaching = |steps| {
            let setup = Setup {
                reach: Reach::new(steps, USUAL_PRECISION),
                ..setup.clone()
            };
            Simulation::new(model, std::slice::from_ref(allocation), &setup)
        };
        let unbounded = reaching(f64::INFINITY);
        let for_rhythm =
            (unbounded.steps_to_compare(USUAL_PRECISION)).max(unbounded.rhythm.period as f64);
        let for_rare_times =
            RareTimes::of(model, PRECISION).trusted / unbounded.replications as f64;
        let effort = share * tuning::warm_up::PILOT;
        let mut pilot = reaching(effort / PASSES / unbounded.cost_per_step());
        let for_passes = PASSES * pilot.rhythm.first_warm_up() * pilot.cost_per_step();
        let warm_up = WarmUp::run(
            &mut pilot,
            for_passes.clamp(effort, MOST_GROWTH * effort),
            cancel,
        )?;
        Ok(Self {
            warm_up: warm_up.steps,
            has_settled: warm_up.has_settled,
            least_steps: for_rare_times.max(unbounded.whole(for_rhythm) as f64),
            cost_per_step: pilot.cost_per_step(),
            is_for_any_change: true,
            setup,
        })
    }

    /// For small changes to a line that has just been evaluated. `warm_up` is `None` where it waited
    /// for a WIP that creeps, since a change is judged by its throughput.
    pub(super) fn after(evaluation: &Simulation, setup: Setup, warm_up: Option<&WarmUp>) -> Self {
        let model = &evaluation.model;
        let kernel = Kernel::for_one(model, evaluation.watched());
        let groups = (setup.groups / FRACTION).max(kernel.groups_for(LEAST_REPLICATIONS));
        let engines = (groups * kernel.engines_in_a_group()) as f64;
        let steps = match warm_up.map(|it| it.steps as f64) {
            None => first_pass(evaluation),
            Some(steps) if model.is_series => steps,
            Some(steps) => steps_to_forget(evaluation).clamp(SHARE_FOR_A_LAYOUT * steps, steps),
        };
        let phases = evaluation.phases().min(engines);
        let replications = engines * kernel.width() as f64;
        Self {
            setup: Setup { groups, ..setup },
            warm_up: steps.max(evaluation.rhythm.fill) as u64,
            has_settled: true,
            least_steps: evaluation.rhythm.steps_to_compare(PRECISION, phases),
            cost_per_step: kernel.throughput_share() * kernel.cost_per_part() * replications,
            is_for_any_change: false,
        }
    }
}
