//! The instant estimate of a line that no decomposition models: one short run of one engine.
//!
//! Its length and its random numbers depend on the line alone, so that the difference between two
//! allocations is far surer than the figure of either.

use std::sync::Arc;

use super::audit::audit;
use super::measurement::{Allowances, measured};
use super::rare_times::RareTimes;
use super::rhythm::{Reach, Rhythm};
use crate::cancel::{Cancel, Cancelled};
use crate::effort::Effort;
use crate::figures::{Doubt, Method, Performance, Totals, USUAL_PRECISION};
use crate::line::Allocation;
use crate::model::{CompiledStation, Model};
use crate::simulate::{Engine, Kernel, Samplers, Tally};
use crate::tuning::evaluation;

/// The standard error that a run aims at, as a share of the throughput.
const WANTED_ERROR: f64 = 0.008;
/// The share of the stations' summed variance that shows in the line's output.
const VARIANCE_PASSED_ON: f64 = 0.3;
/// A run has so many steps, whatever they cost.
const LEAST_STEPS: f64 = 4e3;
/// It goes through a slow rhythm this many times, where it can afford to.
const RHYTHMS: f64 = 8.0;
/// The run is counted in stretches, whose spread gives its interval.
const STRETCHES: u64 = 16;
/// The warm-up is as long as so many of them.
const WARMING_STRETCHES: u64 = 2;
const LEAST_FOR_AN_INTERVAL: usize = 4;
/// The share of the throughput that does not matter to an estimate.
const PRECISION: f64 = 0.02;

/// A series starts empty in vectors, so it runs there only with this many steps of warm-up for each place.
const WARMING_PER_PLACE: u64 = 4;

#[derive(Clone)]
pub struct ShortRun {
    model: Arc<Model>,
    samplers: Samplers,
    seed: u64,
    reach: Reach,
    /// For any allocation.
    rhythm: Rhythm,
    /// The steps before counting begins, those that are counted, and the stretches that they are cut into.
    warm_up: u64,
    steps: u64,
    stretches: u64,
}

fn cost_per_step(kernel: &Kernel) -> Effort {
    kernel.cost_per_part() * kernel.width() as f64
}

impl ShortRun {
    pub fn of(model: &Arc<Model>, seed: u64) -> Self {
        let busiest = (model.stations.iter().map(|it| it.cycles_at_ceiling)).fold(0.0, f64::max);
        let of_station = |it: &CompiledStation| {
            it.cycles_at_ceiling * busiest / it.capacity().powi(2) * it.completion.scv()
        };
        let variance = model.stations.iter().map(of_station).sum::<f64>() * VARIANCE_PASSED_ON
            + model.arrivals.as_ref().map_or(0.0, |gap| gap.scv());
        // The length is the same in every engine, so that it does not change with the allocation.
        let cost = cost_per_step(&Kernel::by_events(model));
        let steps = (variance / WANTED_ERROR.powi(2))
            .min(evaluation::SHORT / cost)
            .max(LEAST_STEPS);
        let affordable = steps.max(evaluation::SHORT_WITH_RHYTHM / cost);
        // A stop that counts cycles can be allowed for, so it is met only where that costs nothing.
        let reach = Reach::new(steps / RHYTHMS, PRECISION).filling_within(affordable / RHYTHMS);
        let rhythm = Rhythm::of(model, &[], reach);
        let steps = steps.max((RHYTHMS * rhythm.fill + STRETCHES as f64).min(affordable));
        let mut steps = rhythm.whole(steps as u64 / STRETCHES * STRETCHES);
        let mut stretches = STRETCHES;
        if model.meter.period.is_some() {
            // Stretches that are whole periods of the hours differ by chance alone.
            let periods =
                steps.max((RHYTHMS * rhythm.period as f64).min(affordable) as u64) / rhythm.period;
            stretches = periods.clamp(LEAST_FOR_AN_INTERVAL as u64, STRETCHES);
            steps = rhythm.period
                * if periods < stretches {
                    periods
                } else {
                    periods / stretches * stretches
                };
        }
        Self {
            model: Arc::clone(model),
            samplers: Samplers::default(),
            seed,
            reach,
            warm_up: (WARMING_STRETCHES * steps / STRETCHES)
                .max(model.meter.period.map_or(0, |it| it.steps)),
            steps,
            stretches,
            rhythm,
        }
    }

    /// A run of about so many steps after its warm-up, in so many stretches that are each whole rhythms.
    pub fn lasting(
        model: &Arc<Model>,
        seed: u64,
        samplers: &Samplers,
        warm_up: f64,
        steps: f64,
        stretches: u64,
    ) -> Self {
        let stretch = steps / stretches as f64;
        let reach = Reach::new(stretch, USUAL_PRECISION).filling_within(steps);
        let rhythm = Rhythm::of(model, &[], reach);
        Self {
            model: Arc::clone(model),
            samplers: samplers.clone(),
            seed,
            reach,
            warm_up: rhythm.whole(warm_up.ceil() as u64),
            steps: stretches * rhythm.whole(stretch.ceil() as u64),
            stretches,
            rhythm,
        }
    }

    /// The warm-up that lets these allocations run in the fastest engine.
    pub fn least_warm_up(model: &Model, allocations: &[Allocation]) -> f64 {
        let places = allocations
            .iter()
            .map(|it| it.total_places())
            .max()
            .filter(|_| model.is_series);
        (WARMING_PER_PLACE * places.unwrap_or(0)) as f64
    }

    fn kernel<'a>(&self, model: &'a Model, allocation: &Allocation) -> Kernel<'a> {
        let places = allocation.total_places();
        let fills = !model.is_series || WARMING_PER_PLACE * places <= self.warm_up;
        Some(Kernel::for_one(model, allocation))
            .filter(|kernel| fills && kernel.stride() <= self.steps_of(1))
            .unwrap_or_else(|| Kernel::part_by_part(model, places))
    }

    pub fn cost(&self, allocation: &Allocation) -> Effort {
        let steps = self.warm_up + self.steps;
        cost_per_step(&self.kernel(&self.model, allocation)) * steps as f64
    }

    fn steps_of(&self, stretches: u64) -> u64 {
        stretches * self.steps / self.stretches
    }

    /// The steps from the start to the end of so many stretches.
    fn end_of(&self, kernel: &Kernel, stretches: u64) -> u64 {
        (self.warm_up + self.steps_of(stretches)).next_multiple_of(kernel.stride())
    }

    fn pooled(&self, engine: &dyn Engine, allocation: usize) -> Tally {
        let mut tally = Tally::pooled(&engine.tallies(allocation));
        self.rhythm.allow_for_skipped_stops(&mut tally);
        tally
    }

    /// For each allocation, a tally for each counted stretch, with all of the engine's replications in it. Allocations
    /// that one engine suits run in it together, and share its draws. Each has the figures that it would alone.
    fn tallies(
        &self,
        allocations: &[Allocation],
        stretches: u64,
        is_observed: bool,
        cancel: &Cancel,
    ) -> Result<Vec<Vec<Tally>>, Cancelled> {
        let simulated = self.rhythm.as_simulated(&self.model);
        let kernels = Vec::from_iter(allocations.iter().map(|it| self.kernel(&simulated, it)));
        let mut all = Vec::new();
        for alike in kernels.chunk_by(Kernel::is_like) {
            let (kernel, allocations) = (&alike[0], &allocations[all.len()..][..alike.len()]);
            let end_of = |stretch: u64| self.end_of(kernel, stretch * self.stretches / stretches);
            let mut engine = kernel
                .engines(allocations, 1, &self.samplers, self.seed)
                .remove(0);
            engine.observe_only(if is_observed { allocations.len() } else { 0 });
            engine.advance(end_of(0));
            let mut own = vec![Vec::new(); allocations.len()];
            for stretch in 0..stretches {
                cancel.check()?;
                engine.start_counting();
                engine.advance(end_of(stretch + 1) - end_of(stretch));
                own.iter_mut()
                    .enumerate()
                    .for_each(|(nth, tallies)| tallies.push(self.pooled(&*engine, nth)));
            }
            all.extend(own);
        }
        Ok(all)
    }

    fn stretches(&self, allocation: &Allocation, cancel: &Cancel) -> Result<Vec<Tally>, Cancelled> {
        Ok(self
            .tallies(
                std::slice::from_ref(allocation),
                self.stretches,
                true,
                cancel,
            )?
            .remove(0))
    }

    /// For each allocation, the time that a good part took in each stretch.
    pub fn paces(
        &self,
        allocations: &[Allocation],
        cancel: &Cancel,
    ) -> Result<Vec<Vec<f64>>, Cancelled> {
        let paces = |tallies: &Vec<Tally>| {
            let all = Tally::pooled(tallies);
            let parts = all.good_parts / tallies.len() as f64;
            // Stretches may differ in their parts as well as their time, and the mean of these is still the whole run's.
            let pace = |it: &Tally| {
                (it.time - (it.good_parts - parts) * all.time / all.good_parts) / parts
            };
            tallies.iter().map(pace).collect()
        };
        Ok(self
            .tallies(allocations, self.stretches, false, cancel)?
            .iter()
            .map(paces)
            .collect())
    }

    pub fn totals(
        &self,
        allocations: &[Allocation],
        cancel: &Cancel,
    ) -> Result<Vec<Totals>, Cancelled> {
        let totals = |whole: &Vec<Tally>| whole[0].flow(&self.model).totals(&self.model.line);
        Ok(self
            .tallies(allocations, 1, true, cancel)?
            .iter()
            .map(totals)
            .collect())
    }

    fn figures(&self, tallies: &[Tally], allocation: &Allocation) -> Performance {
        let model = &self.model;
        let steps = self.steps_of(tallies.len() as u64);
        let parts = steps * self.kernel(model, allocation).width();
        let rhythm = Rhythm::of(model, std::slice::from_ref(allocation), self.reach);
        let allowances = Allowances {
            rare_times: &RareTimes::of(model, PRECISION),
            blur: rhythm.blur(steps, 1.0, false),
            blurs_comparisons: rhythm.is_slow(),
            controlled: None,
        };
        let method = Method::ShortSimulation;
        let figures = measured(tallies, model, allocation, method, parts, allowances);
        let tolerance = PRECISION.max(figures.half_width.unwrap_or(0.0) / figures.throughput);
        let is_unwarmed = rhythm.fill > self.warm_up as f64;
        let parts = RHYTHMS * rhythm.fill.max(self.steps as f64);
        let unwarmed = (rhythm.slowest().filter(|_| is_unwarmed))
            .map(|(slowest, _)| Doubt::Unwarmed { slowest, parts });
        let breach = || {
            audit(model, allocation, tallies, tolerance).map(|found| Doubt::Breach { found, parts })
        };
        figures.judged(unwarmed.or_else(breach), &model.line)
    }

    pub fn performance(
        &self,
        allocation: &Allocation,
        cancel: &Cancel,
    ) -> Result<Performance, Cancelled> {
        Ok(self.figures(&self.stretches(allocation, cancel)?, allocation))
    }

    /// The figures after each stretch, from the first that has an interval.
    pub fn settling(
        &self,
        allocation: &Allocation,
        cancel: &Cancel,
    ) -> Result<Vec<Performance>, Cancelled> {
        let tallies = self.stretches(allocation, cancel)?;
        let so_far = |count: usize| self.figures(&tallies[..count], allocation);
        Ok((LEAST_FOR_AN_INTERVAL..=tallies.len())
            .map(so_far)
            .collect())
    }
}
