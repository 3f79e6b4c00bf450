//! Percentiles of the time that a good part spends in the line. Only the event engine follows single parts.

use super::run_plan::RunPlan;
use crate::cancel::{Cancel, Cancelled};
use crate::figures::{Interval, LeadTimes, Performance};
use crate::model::Variant;
use crate::simulate::streams::Streams;
use crate::simulate::{Kernel, Samplers, TimedRun};
use crate::threads;
use crate::tuning::{evaluation, risk};

const REPLICATIONS: u64 = 8;
const SHARES: [f64; 3] = [0.5, 0.95, 0.99];
/// The half width that each percentile runs to, as a share of it.
const PRECISION: f64 = 0.03;
/// The same, once this share of the effort would be spent.
const ROUGH_PRECISION: f64 = 0.04;
const SHARE_AT_EASE: f64 = 0.2;
/// The bounds of how many times longer a round makes the run.
const LEAST_GROWTH: f64 = 1.3;
const MOST_GROWTH: f64 = 2.0;
/// The share of a pilot's usual effort that finds the warm-up.
const PILOT_SHARE: f64 = 0.5;
/// The parts that were there at the start have no time of entry, so the line is emptied this many times first.
const TURNOVERS: f64 = 3.0;
const MOST_PARTS: usize = 4_000_000;

fn percentiles(times: &mut [f32]) -> [f64; 3] {
    SHARES.map(|share| {
        let place = ((share * times.len() as f64).ceil() as usize).saturating_sub(1);
        (*times.select_nth_unstable_by(place, f32::total_cmp).1).into()
    })
}

/// `figures` are the variant's own. `None` where its WIP has no bound, or parts take too long to be timed.
pub fn lead_times(
    variant: &Variant,
    figures: &Performance,
    seed: u64,
    cancel: &Cancel,
) -> Result<Option<LeadTimes>, Cancelled> {
    let Variant {
        model, allocation, ..
    } = variant;
    let cost = Kernel::by_events(model).cost_per_part();
    let in_the_line = figures.cycle_time * model.meter.steps_per_time;
    let affordable = evaluation::USUAL / cost / REPLICATIONS as f64;
    if !figures.growing.is_empty() || !(0.0..affordable).contains(&(TURNOVERS * in_the_line)) {
        return Ok(None);
    }
    let most = risk::MOST_LEAD_TIMES / cost / REPLICATIONS as f64;
    let settles = RunPlan::by_pilot(variant, seed, PILOT_SHARE, cancel)?.warm_up as f64;
    let warm_up = settles.min(most).max(TURNOVERS * in_the_line);
    let samplers = Samplers::default();
    let start = |nth| {
        (
            TimedRun::new(
                model,
                allocation,
                &Streams::of_replication(&samplers, seed, nth),
            ),
            Vec::new(),
        )
    };
    let mut runs = Vec::from_iter((0..REPLICATIONS).map(start));
    let advance = |runs: &mut [(TimedRun, Vec<f32>)], steps: f64| {
        let slices = (steps * cost / evaluation::ROUND * REPLICATIONS as f64)
            .ceil()
            .max(1.0);
        threads::try_map(runs, |(run, times)| {
            (0..slices as u64).try_for_each(|_| {
                cancel
                    .check()
                    .map(|()| times.extend(run.lead_times(steps / slices)))
            })
        })
    };
    advance(&mut runs, warm_up)?;
    runs.iter_mut().for_each(|(_, times)| times.clear());
    let (mut done, mut steps) = (
        0.0,
        (risk::LEAD_TIMES / cost / REPLICATIONS as f64).max(warm_up),
    );
    loop {
        advance(&mut runs, steps - done)?;
        if runs.iter().any(|(_, times)| times.is_empty()) {
            return Ok(None);
        }
        let each = Vec::from_iter(runs.iter_mut().map(|(_, times)| percentiles(times)));
        let mut all = Vec::from_iter(runs.iter().flat_map(|(_, times)| times).copied());
        let pooled = percentiles(&mut all);
        let share =
            |nth: usize| Interval::of(each.iter().map(|it| it[nth])).half_width / pooled[nth];
        let noise = (0..SHARES.len()).map(share).fold(0.0, f64::max);
        let growth = (noise / PRECISION).powi(2).clamp(LEAST_GROWTH, MOST_GROWTH);
        let is_enough = noise
            <= if growth * steps > most * SHARE_AT_EASE {
                ROUGH_PRECISION
            } else {
                PRECISION
            };
        if is_enough || growth * steps > most || 2 * all.len() > MOST_PARTS {
            let [p50, p95, p99] = pooled;
            return Ok(Some(LeadTimes {
                p50,
                p95,
                p99,
                noise,
                parts: all.len(),
            }));
        }
        (done, steps) = (steps, growth * steps);
    }
}
