//! The variants of a race, under way on common random numbers.
//!
//! Variants of one model share a simulation, and so their draws. All count the same stretch of steps,
//! and a longer round goes on from where the last one ended.

use std::sync::Arc;

use super::periods::smooth_chances;
use super::rhythm::Reach;
use super::run_plan::RunPlan;
use super::simulation::{Setup, Simulation, groups_for};
use super::warm_up::WarmUp;
use crate::cancel::{Cancel, Cancelled};
use crate::effort::Effort;
use crate::figures::{Interval, Termination, Totals, USUAL_PRECISION, gap_between};
use crate::line::Allocation;
use crate::model::{Model, Variant};
use crate::simulate::Tally;
use crate::simulate::tally::residuals;
use crate::threads;

/// Groups of replications for allocations: half of an evaluation's, since differences need fewer.
const GROUPS: u64 = 4;
/// The shares of a race's effort that the warm-up of allocations may take, and that their first round
/// takes at least and at most.
const WARM_UP_SHARE: f64 = 0.5;
const LEAST_FIRST_SHARE: f64 = 1.0 / 32.0;
const MOST_FIRST_SHARE: f64 = 0.5;
/// That effort grows by up to this many times to follow a slow rhythm. It is then worth so many times
/// the steps that fill the line, which leaves the warm-up room to double.
const MOST_GROWTH: f64 = 4.0;
const FILLS: f64 = 32.0;
/// Or so many periods of the hours, since a warm-up must pass through several to be seen to settle.
const PERIODS: f64 = 16.0;
/// Longer runs than this would only tell apart allocations that are as good as each other.
const MOST_PARTS: f64 = 8e6;
/// A run is marked if it fails its audit by this share, or its rhythms could move a gap by as much.
const TOLERANCE: f64 = 0.01;
/// A round that cannot add this share to the run is not worth a look.
const LEAST_GROWTH: f64 = 0.25;
/// A round follows the rhythms that are up to this many times its length, and is made a whole one.
const REACH_OF_A_ROUND: f64 = 2.0;

/// How long the rounds of a race are. Each one doubles the run.
#[derive(Clone, Copy)]
pub struct Pacing {
    pub first_steps: f64,
    pub most_steps: f64,
    /// For all that is counted. Warm-ups come on top.
    pub effort: Effort,
}

#[derive(Clone, Copy)]
pub enum Start<'a> {
    /// Allocations of one model. They find their own warm-up together, watching the first.
    Together { seed: u64, effort: Effort },
    /// Any variants of a line whose warm-up is known.
    Planned(&'a RunPlan, Pacing),
}

/// What one variant has counted so far.
pub struct Sample {
    /// Its place among the variants.
    pub variant: usize,
    pub pooled: Totals,
    pub replications: Vec<Totals>,
    /// Each replication's error of throughput, as a share of it.
    residuals: Vec<f64>,
    /// The share by which slow rhythms can put the throughput off.
    blur: f64,
    /// It was warmed up, ran long enough for its interval, and passed its audit.
    pub is_trusted: bool,
}

impl Sample {
    /// What slow rhythms can do to its gain, as a share. A rhythm that both have moves them alike.
    pub fn blur_against(&self, other: &Self) -> f64 {
        let gain = self.pooled.throughput / other.pooled.throughput - 1.0;
        (self.blur - other.blur).abs() + gain.abs() * other.blur
    }

    /// The share by which its throughput is above another's.
    pub fn gain_over(&self, other: &Self) -> Interval {
        let ratio = self.pooled.throughput / other.pooled.throughput;
        let noise = ratio * gap_between(&self.residuals, &other.residuals);
        Interval {
            mean: ratio - 1.0,
            half_width: noise + self.blur_against(other),
        }
    }
}

/// The variants of one model that are still running.
struct Bundle {
    variants: Vec<usize>,
    simulation: Simulation,
}

pub struct Field<'a> {
    /// `None` for allocations that warmed up together.
    plan: Option<&'a RunPlan>,
    bundles: Vec<Bundle>,
    needs_totals: bool,
    /// Each replication counts `steps` from this step on.
    counted_from: u64,
    steps: f64,
    most_steps: f64,
    effort_left: Effort,
    pub spent: Effort,
    /// Whether allocations that warmed up together had settled.
    pub termination: Termination,
    cancel: &'a Cancel,
}

impl<'a> Field<'a> {
    /// Warms the variants up, and runs the first round. Without `needs_totals`, only their
    /// throughput is observed.
    pub fn started(
        variants: &[Variant],
        needs_totals: bool,
        start: Start<'a>,
        cancel: &'a Cancel,
    ) -> Result<Self, Cancelled> {
        let mut field = Self {
            plan: None,
            bundles: Vec::new(),
            needs_totals,
            counted_from: 0,
            steps: 0.0,
            most_steps: 0.0,
            effort_left: Effort::ZERO,
            spent: Effort::ZERO,
            termination: Termination::Converged,
            cancel,
        };
        match start {
            Start::Together { seed, effort } => field.start_together(variants, seed, effort)?,
            Start::Planned(plan, pacing) => field.start_planned(variants, plan, pacing)?,
        }
        Ok(field)
    }

    fn start_together(
        &mut self,
        variants: &[Variant],
        seed: u64,
        effort: Effort,
    ) -> Result<(), Cancelled> {
        let model = &variants[0].model;
        let allocations = Vec::from_iter(variants.iter().map(|it| it.allocation.clone()));
        let groups = groups_for(&variants[0]).min(GROUPS);
        let setup = Setup::affording(model, &allocations, seed, groups, effort, USUAL_PRECISION);
        let mut simulation = Simulation::new(model, &allocations, &setup);
        if !self.needs_totals {
            simulation.observe_only(1);
        }
        let for_rhythm = simulation.steps_to_compare(USUAL_PRECISION);
        let wanted = (for_rhythm / MOST_FIRST_SHARE).max(FILLS * simulation.rhythm.fill);
        let wanted = wanted.max(
            model
                .meter
                .period
                .map_or(0.0, |it| PERIODS * it.steps as f64),
        );
        self.effort_left =
            (wanted * simulation.cost_per_step()).clamp(effort, MOST_GROWTH * effort);
        let warm_up = WarmUp::run(
            &mut simulation,
            WARM_UP_SHARE * self.effort_left,
            self.cancel,
        )?;
        simulation.start_counting();

        let affordable = self.effort_left / simulation.cost_per_step();
        let most_first = (MOST_FIRST_SHARE * affordable).max(1.0);
        self.most_steps = MOST_PARTS / simulation.replications as f64;
        self.counted_from = simulation.steps_run;
        // An interval means little before the stops that the warm-up had to meet have been met again.
        let steps = (warm_up.steps as f64)
            .clamp(LEAST_FIRST_SHARE * affordable, most_first)
            .min(LEAST_FIRST_SHARE * self.most_steps)
            .max(if warm_up.has_settled {
                for_rhythm.clamp(1.0, most_first)
            } else {
                most_first
            });
        self.bundles.push(Bundle {
            variants: (0..variants.len()).collect(),
            simulation,
        });
        self.count_to(steps)?;

        let simulation = &mut self.bundles[0].simulation;
        let is_too_short = simulation.steps_to_compare(TOLERANCE) > simulation.steps_counted as f64
            || simulation.blur().skipped > TOLERANCE;
        self.termination = match is_too_short || simulation.audit(TOLERANCE).is_some() {
            true => Termination::Unsettled,
            false => warm_up.in_hindsight(simulation),
        };
        if !self.needs_totals {
            simulation.observe_only(0);
        }
        Ok(())
    }

    fn start_planned(
        &mut self,
        variants: &[Variant],
        plan: &'a RunPlan,
        pacing: Pacing,
    ) -> Result<(), Cancelled> {
        (self.plan, self.most_steps, self.effort_left) =
            (Some(plan), pacing.most_steps, pacing.effort);
        let steps = pacing.first_steps;
        self.counted_from = self.warm_up_for(steps);
        let all = Vec::from_iter(0..variants.len());
        let alike = all.chunk_by(|&a, &b| Arc::ptr_eq(&variants[a].model, &variants[b].model));
        self.bundles = threads::try_map(alike, |alike| {
            let allocations =
                Vec::from_iter(alike.iter().map(|&at| variants[at].allocation.clone()));
            let model = &variants[alike[0]].model;
            let simulation = launched(
                model,
                &allocations,
                plan,
                steps,
                self.needs_totals,
                self.cancel,
            )?;
            Ok(Bundle {
                variants: alike.into(),
                simulation,
            })
        })?;
        self.count_to(steps)
    }

    /// The steps that must go before a count of so many.
    fn warm_up_for(&self, steps: f64) -> u64 {
        match self.plan {
            Some(plan) if plan.is_for_any_change => plan.warm_up.min(steps as u64),
            Some(plan) => plan.warm_up,
            None => 0,
        }
    }

    /// Of one more step of every variant that is running.
    fn cost_per_step(&self) -> Effort {
        (self.bundles.iter().map(|it| it.simulation.cost_per_step())).sum()
    }

    fn running(&self) -> usize {
        self.bundles.iter().map(|it| it.variants.len()).sum()
    }

    /// Runs until so many steps have been counted since `counted_from`.
    fn count_to(&mut self, steps: f64) -> Result<(), Cancelled> {
        let Self {
            plan,
            counted_from,
            needs_totals,
            cancel,
            ..
        } = *self;
        let costs = threads::try_map(&mut self.bundles, |Bundle { simulation, .. }| {
            if let Some(plan) = plan.filter(|plan| plan.is_for_any_change)
                && simulation.steps_run > 0
                && simulation.rhythm.is_cut_short
            {
                // Only a fresh start can bring in the stops that a shorter round left out.
                let Simulation {
                    model, allocations, ..
                } = &*simulation;
                *simulation = launched(model, allocations, plan, steps, needs_totals, cancel)?;
            }
            if simulation.steps_run - simulation.steps_counted < counted_from {
                simulation.advance(counted_from - simulation.steps_run, cancel)?;
                simulation.start_counting();
            }
            let more = simulation
                .whole(steps)
                .saturating_sub(simulation.steps_counted);
            simulation.advance(more, cancel)?;
            Ok(more as f64 * simulation.cost_per_step())
        })?;
        let cost: Effort = costs.into_iter().sum();
        self.spent += cost;
        self.effort_left -= cost;
        self.steps = (self.bundles[0].simulation.steps_counted as f64).max(steps);
        Ok(())
    }

    /// Doubles the run, as far as there is effort for it. False if there is too little to matter.
    pub fn run_on(&mut self) -> Result<bool, Cancelled> {
        let affordable = self.effort_left / self.cost_per_step();
        let more = self.steps.min(affordable).min(self.most_steps - self.steps);
        if more < LEAST_GROWTH * self.steps {
            return Ok(false);
        }
        let steps = self.steps + more;
        let warm_up = self.warm_up_for(steps);
        if warm_up > self.counted_from && steps <= affordable {
            // The line was not warm, so all that has been counted becomes part of the warm-up.
            let reached = self.bundles.iter().map(|it| it.simulation.steps_run);
            self.counted_from = reached.fold(warm_up, u64::max);
        }
        self.count_to(steps).map(|()| true)
    }

    /// How many variants the next round can take, and leave as much effort again.
    pub fn room(&self) -> usize {
        let each = self.cost_per_step() / self.running() as f64;
        (0.5 * self.effort_left / (each * self.steps)) as usize
    }

    /// What one variant's whole run will have cost, after one more round.
    pub fn cost_of_next_run(&self) -> Effort {
        let each = self.cost_per_step() / self.running() as f64;
        2.0 * self.steps * self.plan.map_or(each, |plan| plan.cost_per_step)
    }

    /// Stops running all the other variants, for good.
    pub fn retain(&mut self, goes_on: &dyn Fn(usize) -> bool) {
        self.bundles.retain_mut(
            |Bundle {
                 variants,
                 simulation,
             }| {
                simulation.retain(&Vec::from_iter(variants.iter().copied().map(goes_on)));
                variants.retain(|&variant| goes_on(variant));
                !variants.is_empty()
            },
        );
    }

    /// One for each variant that is running, in their order.
    pub fn samples(&self) -> Vec<Sample> {
        let mut samples = Vec::new();
        for Bundle {
            variants,
            simulation,
        } in &self.bundles
        {
            let model = &simulation.model;
            let is_trusted = self.plan.map_or(self.termination.is_converged(), |plan| {
                plan.has_settled
                    && self.counted_from >= plan.warm_up
                    && self.steps >= plan.least_steps
                    && simulation.audit(TOLERANCE).is_none()
            });
            let totals = |tally: &Tally| match self.needs_totals {
                true => tally.flow(model).totals(&model.line),
                false => Totals::of_throughput(tally.good_parts / tally.time),
            };
            let quota = model
                .periods
                .as_ref()
                .and(model.line.demand)
                .map(|it| it.quota);
            let chances = quota
                .map(|quota| smooth_chances(simulation, quota))
                .unwrap_or_default();
            samples.extend(variants.iter().enumerate().map(|(nth, &variant)| {
                let tallies = simulation.tallies(nth);
                let mut sample = Sample {
                    variant,
                    pooled: totals(&Tally::pooled(&tallies)),
                    replications: tallies.iter().map(totals).collect(),
                    residuals: residuals(&tallies),
                    blur: f64::from(simulation.rhythm.is_slow()) * simulation.blur().total(),
                    is_trusted,
                };
                for (totals, &chance) in sample
                    .replications
                    .iter_mut()
                    .zip(chances.get(nth).into_iter().flatten())
                {
                    totals.chance = chance;
                    sample.pooled.chance += chance / tallies.len() as f64;
                }
                sample
            }));
        }
        samples
    }
}

/// A simulation at its start, for a round of so many steps.
fn launched(
    model: &Arc<Model>,
    allocations: &[Allocation],
    plan: &RunPlan,
    steps: f64,
    needs_totals: bool,
    cancel: &Cancel,
) -> Result<Simulation, Cancelled> {
    let mut setup = plan.setup.clone();
    if plan.is_for_any_change {
        setup.reach = Reach::new(REACH_OF_A_ROUND * steps, USUAL_PRECISION);
    }
    let mut simulation = Simulation::new(model, allocations, &setup);
    // A full audit needs every tally. That adds little to an event, and much to a step in vectors.
    let is_audited = plan.is_for_any_change && !simulation.is_fast;
    if !needs_totals && !is_audited {
        simulation.observe_only(0);
    }
    simulation.put_out_of_step(cancel)?;
    Ok(simulation)
}
