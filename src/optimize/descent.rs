//! The search of a long series, where there is no time to try each buffer in turn: places flow to
//! the buffers that the critical path waits for most, until it waits for all alike.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::failure::Result;
use super::problem::Problem;
use super::progress::Phase;
use super::run::Run;
use crate::experiment::CriticalPaths;
use crate::experiment::Objective;
use crate::line::{Allocation, BufferId, PerBuffer};
use crate::simulate::derived_seed;
use crate::threads;
use crate::tuning::search;

/// Up to this many buffers, exchanges on the estimate are quick, and come closer.
pub const MOST_EXCHANGED: usize = 16;
/// The bounds of a descent's steps.
const LEAST_STEPS: f64 = 100.0;
const MOST_STEPS: f64 = 160.0;
/// A search with a smaller share of its usual effort takes fewer steps.
const WHOLE_FROM_SHARE: f64 = 0.25;
/// Runs in a step, which keep two cores busy on a line of one stretch.
const RUNS: u64 = 2;
/// A buffer's sides hold parts too, so an empty one grows as if it had this many places.
const PLACES_ON_MACHINES: f64 = 2.0;
/// A buffer that is worth twice the mean grows by this share at first, and by this many times less at
/// the end.
const FIRST_PACE: f64 = 0.12;
const SLOWING: f64 = 5.0;
/// A buffer counts as worth at most this many times the mean, so that one run cannot throw it far.
const MOST_WORTH: f64 = 6.0;
/// Bracket and halvings for the factor that keeps the spending level.
const LARGEST_FACTOR: f64 = 1e6;
const HALVINGS: u32 = 48;

/// Sizes that need not be whole.
type Sizes = PerBuffer<f64>;

fn price(problem: &Problem, buffer: BufferId) -> f64 {
    problem.bounds[buffer].cost(1) as f64
}

/// The sizes grown or shrunk alike, to spend the budget within their bounds.
fn levelled(problem: &Problem, sizes: &Sizes) -> Sizes {
    let at = |factor: f64| {
        problem.bounds.map(|buffer, bounds| {
            (factor * (sizes[buffer] + PLACES_ON_MACHINES) - PLACES_ON_MACHINES)
                .clamp(bounds.min.into(), bounds.max.into())
        })
    };
    let (mut low, mut high) = (0.0, LARGEST_FACTOR);
    for _ in 0..HALVINGS {
        let middle = 0.5 * (low + high);
        let tried = at(middle);
        let costs = tried
            .iter()
            .map(|(buffer, size)| size * price(problem, buffer));
        if costs.sum::<f64>() <= problem.budget as f64 {
            low = middle
        } else {
            high = middle
        }
    }
    at(low)
}

fn stepped(problem: &Problem, sizes: &Sizes, worths: &Sizes, pace: f64) -> Sizes {
    let weight = |buffer: BufferId| sizes[buffer] + PLACES_ON_MACHINES;
    let can_grow = |&buffer: &BufferId| sizes[buffer] < problem.bounds[buffer].max.into();
    let sum = |of: &dyn Fn(BufferId) -> f64| -> f64 {
        let growing = sizes.ids().filter(can_grow);
        growing.map(|buffer| weight(buffer) * of(buffer)).sum()
    };
    let mean = sum(&|buffer| worths[buffer]) / sum(&|buffer| price(problem, buffer));
    if mean.is_nan() || mean == 0.0 {
        return sizes.clone();
    }
    levelled(
        problem,
        &sizes.map(|buffer, _| {
            let worth = (worths[buffer] / price(problem, buffer) / mean).min(MOST_WORTH);
            weight(buffer) * libm::exp(pace * (worth - 1.0)) - PLACES_ON_MACHINES
        }),
    )
}

/// Each size rounded up or down, so that it is right on average.
fn rounded_at_random(sizes: &Sizes, seed: u64) -> Allocation {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    let round = |size: &f64| (size + random.random::<f64>()) as u32;
    sizes.values().map(round).collect()
}

fn mean_of(all: &[Sizes]) -> Sizes {
    all[0].map(|buffer, _| all.iter().map(|sizes| sizes[buffer]).sum::<f64>() / all.len() as f64)
}

/// Descends from the leader, and keeps its ends in `descended`, since the estimate would rank them
/// wrongly. False where the problem is not one for a descent.
pub fn descend(run: &mut Run, problem: &Problem, phase: Phase) -> Result<bool> {
    run.descended.clear();
    let start = match run.best() {
        Some(best) => problem.scaled(&best.allocation, problem.budget),
        None => problem.even_split(problem.budget),
    };
    let is_suited = run.is_method_free
        && problem.goal.objective == Objective::Throughput
        && problem.bounds.len() > MOST_EXCHANGED;
    let paths = is_suited.then(|| CriticalPaths::new(run.model(), &start));
    let Some(paths) = paths.flatten() else {
        return Ok(false);
    };
    let steps = (search::DESCENT / (paths.cost() * RUNS as f64)).clamp(LEAST_STEPS, MOST_STEPS);
    let steps = (steps * (run.share / WHOLE_FROM_SHARE).min(1.0)) as u64;
    let mut sizes: Sizes = start.map(|_, &places| places.into());
    let mut trail = Vec::new();
    for step in 0..steps {
        let done = step as f64 / steps as f64;
        run.tell(phase, done, None);
        let worths = threads::try_map(0..RUNS, |nth| {
            let seed = derived_seed(run.settings.seed, RUNS * step + nth);
            paths.worths(&rounded_at_random(&sizes, seed), !seed, run.cancel)
        })?;
        let pace = FIRST_PACE / (1.0 + (SLOWING - 1.0) * done);
        sizes = stepped(problem, &sizes, &mean_of(&worths), pace);
        trail.push(sizes.clone());
    }
    run.scorer.evaluations += RUNS * steps;
    // The steps jitter about the best, so their means are nearer to it than any of them.
    let [half, quarter] = [2, 4].map(|fraction| trail.len() - trail.len() / fraction);
    for stretch in [&trail[half..], &trail[quarter..], &trail[half..quarter]] {
        let end = problem.in_proportion(&mean_of(stretch), None, problem.budget);
        run.descended.push(end);
    }
    run.scorer.score(problem, run.descended.clone())?;
    Ok(true)
}
