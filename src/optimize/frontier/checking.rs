//! The frontier on the real line. At each budget the estimate's choice races against the last
//! budget's with more places, and the winner gets the figures that an evaluation would give it.

use super::curve::{Frontier, Point};
use super::request::{FrontierRequest, Plan};
use crate::figures::{Method, Performance};
use crate::line::Allocation;
use crate::optimize::failure::{Failure, Result};

use crate::optimize::problem::Problem;
use crate::optimize::progress::Phase;
use crate::optimize::racing::Trial;
use crate::optimize::run::Run;
use crate::simulate::Kernel;
use crate::tuning;

/// A budget is tried if it is larger than the last by this fraction, so every one up to here is.
const LEAST_GROWTH_FRACTION: u64 = 64;
/// Among more budgets than this, only so many are tried as the effort allows, but no fewer than the second.
const THINNED_ABOVE: usize = 200;
const LEAST_TRIED: f64 = 32.0;

/// The share of a final choice's effort for one simulation that a budget's race gets.
const RACE_SHARE: f64 = 0.5;
/// On a longer line, one buffer's places matter too little to try each.
const MOST_BUFFERS_TRIED: usize = 24;

/// Each allocation that gives all that is new of the budget to one buffer.
fn grown(problem: &Problem, last: &Allocation) -> Vec<Allocation> {
    let spare = problem.budget - problem.cost(last);
    let at = |buffer| {
        let bounds = problem.bounds[buffer];
        let mut grown = last.clone();
        grown[buffer] =
            (u64::from(last[buffer]) + spare / bounds.cost(1)).min(bounds.max.into()) as u32;
        problem.fill(&mut grown, last.ids());
        grown
    };
    let tried = last.ids().filter(|_| last.len() <= MOST_BUFFERS_TRIED);
    tried.map(at).collect()
}

fn checked_figures(
    request: &FrontierRequest,
    allocation: &Allocation,
    run: &Run,
) -> Result<Performance> {
    let line = request.line;
    request.figures_of(Plan { line, allocation }, run.cancel)
}

fn best_at(
    request: &FrontierRequest,
    run: &mut Run,
    problem: &Problem,
    proposed: &Point,
    last: Option<&Point>,
) -> Result<Allocation> {
    if proposed.method == Method::Exact {
        return Ok(proposed.allocation.clone());
    }
    let mut candidates = vec![problem.scaled(&proposed.allocation, problem.budget)];
    candidates.push(proposed.allocation.clone());
    candidates.extend(
        request
            .known
            .iter()
            .map(|known| known.figures.allocation.clone()),
    );
    if let Some(last) = last {
        candidates.push(problem.scaled(&last.allocation, problem.budget));
        candidates.extend(grown(problem, &last.allocation));
    }
    candidates.retain(|candidate| problem.allows(candidate));
    if candidates.iter().all(|one| *one == proposed.allocation) {
        return Ok(proposed.allocation.clone());
    }
    let trial = Trial::new(run, problem, &proposed.allocation, RACE_SHARE);
    Ok(trial.screening_round(run, candidates)?.remove(0))
}

/// `None` where the line does not settle, or meet its precision, with so many places.
fn point_at(
    request: &FrontierRequest,
    run: &mut Run,
    whole: &Problem,
    proposed: &Point,
    last: Option<&Point>,
) -> Result<Option<Point>> {
    let budget = proposed.budget;
    let problem = whole.fastest_with(budget);
    let recommended = request
        .recommended
        .filter(|_| request.landmark_in(whole) == Some(budget));
    let allocation = match recommended {
        Some(recommended) => recommended.allocation.clone(),
        None => best_at(request, run, &problem, proposed, last)?,
    };
    let kept = last.map(|last| Point {
        budget,
        was_tried: true,
        ..last.clone()
    });
    if last.is_some_and(|last| last.allocation == allocation) {
        return Ok(kept);
    }
    let found = Point::checked(budget, checked_figures(request, &allocation, run)?);
    Ok(found.termination.is_converged().then(|| {
        kept.filter(|kept| kept.throughput > found.throughput)
            .unwrap_or(found)
    }))
}

/// What the estimate must gain on the last budget that was tried, for another to be worth trying.
fn least_gain(run: &Run, whole: &Problem, estimated: &Frontier, today: &Performance) -> f64 {
    let [first, .., last] = &estimated.points[..] else {
        return f64::NEG_INFINITY;
    };
    if estimated.points.len() <= THINNED_ABOVE {
        return f64::NEG_INFINITY;
    }
    let check = Kernel::for_one(run.model(), &last.allocation).cost_per_part()
        * today.parts.unwrap_or(0) as f64;
    let race = Trial::new(run, whole, &last.allocation, RACE_SHARE).effort;
    (last.throughput - first.throughput)
        / (tuning::frontier::CHECKS / (check + race)).max(LEAST_TRIED)
}

pub fn checked(
    request: &FrontierRequest,
    run: &mut Run,
    whole: &Problem,
    estimated: &Frontier,
) -> Result<Frontier> {
    let mut points: Vec<Point> = Vec::new();
    let mut today = None;
    let mut check = || {
        run.tell(Phase::FrontierCheck, 0.0, None);
        let figures = checked_figures(request, &request.line.today(), run)?;
        let least_gain = least_gain(run, whole, estimated, &figures);
        let mut tried: Option<&Point> = None;
        today = Some(Point::checked(estimated.today.budget, figures));
        let mut due = Some(0);
        for (done, proposed) in estimated.points.iter().enumerate() {
            let budget = proposed.budget;
            let is_marked = budget == whole.budget || request.landmark_in(whole) == Some(budget);
            let mut found = None;
            // An estimate can be flat where the line is not, so a doubled budget is always tried.
            let is_far = tried.is_none_or(|it| {
                proposed.throughput - it.throughput >= least_gain || budget >= 2 * it.budget
            });
            if due.is_some_and(|due| (budget >= due && is_far) || is_marked) {
                tried = Some(proposed);
                found = point_at(request, run, whole, proposed, points.last())?;
                due = found
                    .as_ref()
                    .map(|_| budget + budget.div_ceil(LEAST_GROWTH_FRACTION));
                let share = (done + 1) as f64 / estimated.points.len() as f64;
                run.tell(Phase::FrontierCheck, share, None);
            }
            let passed_over = |last: &Point| Point {
                budget,
                was_tried: false,
                ..last.clone()
            };
            points.extend(found.or_else(|| points.last().map(passed_over)));
        }
        Ok(())
    };
    let finished = match check() {
        Err(Failure::Cancelled) => false,
        outcome => outcome.map(|()| true)?,
    };
    let Some(today) = today.take_if(|_| !points.is_empty()) else {
        // The estimate stands, but must not hide that today's line failed its check.
        let failed = today.filter(|today| !today.termination.is_converged());
        return Ok(Frontier {
            today: failed.unwrap_or_else(|| estimated.today.clone()),
            finished,
            ..estimated.clone()
        });
    };
    let checked = Frontier {
        points,
        today,
        finished,
        ..estimated.clone()
    };
    Ok(checked.with_methods_of_its_points())
}
