//! The frontier by one method, which for `auto` is the estimate unless every chain is small.

use super::curve::{Coverage, Frontier, Point};
use super::request::FrontierRequest;
use crate::cancel::Cancel;
use crate::evaluate::exact_states;
use crate::figures::Method;
use crate::line::OptionSet;
use crate::optimize::auto::improve;
use crate::optimize::auto::start_from;
use crate::optimize::exhaustive::Allocations;
use crate::optimize::failure::{Failure, Result};
use crate::optimize::final_choice::cost_to_enumerate;
use crate::optimize::problem::Problem;
use crate::optimize::progress::{Phase, Progress};
use crate::optimize::ranking::Scored;
use crate::optimize::run::Run;
use crate::tuning::frontier;

/// The share of the searches' effort for an estimate whose points only propose, so that a plot shows soon.
const PROPOSING_SHARE: f64 = 0.25;
/// Evaluations that the search of one budget usually takes, for each buffer.
const EVALUATIONS_PER_BUFFER: f64 = 8.0;
/// Budgets that are searched however much that costs.
const LEAST_SEARCHED: f64 = 6.0;
/// The first exchange moves the mean buffer over this.
const STEP_FRACTION: u64 = 8;
/// Today's buffers are on the same footing as the points, so their chain must be quick too.
const MOST_STATES_TODAY: f64 = 1e5;

pub fn estimated(
    request: &FrontierRequest,
    whole: &Problem,
    budgets: &[u64],
    cancel: &Cancel,
    watch: &mut dyn FnMut(&Progress),
) -> Result<Frontier> {
    let line = request.line;
    let most_budget = whole.budget;
    let mut settings = request.settings;
    let is_enumerable = cost_to_enumerate(whole) * budgets.len() as f64 <= frontier::SEARCHES;
    let today_is_small = exact_states(line, &line.today()) <= MOST_STATES_TODAY;
    if settings.method == Method::Auto && is_enumerable && today_is_small {
        settings.method = Method::Exact;
    }
    let mut watch = |progress: &Progress| watch(progress);
    let mut run = Run::new(line, settings, cancel, &mut watch)?;
    if settings.method == Method::Auto {
        run.share = PROPOSING_SHARE;
    }
    let search_cost = EVALUATIONS_PER_BUFFER
        * whole.bounds.len() as f64
        * run.scorer.estimator.cost(&whole.even_split(most_budget));
    // Between searched budgets, the last one's proportions are scaled up.
    let searched_every = (search_cost * budgets.len() as f64 / (run.share * frontier::SEARCHES))
        .ceil()
        .min(budgets.len() as f64 / LEAST_SEARCHED)
        .max(1.0) as usize;

    let method = run.settings.method;
    let point =
        |budget, scored: &Scored| Point::new(budget, &scored.allocation, scored.totals, method);
    let mut today = point(
        request.goal.usual_budget(line),
        &run.scorer.score(whole, vec![line.today()])?[0],
    );
    let mut points: Vec<Point> = Vec::new();
    let outcome = budgets.iter().enumerate().try_for_each(|(index, &budget)| {
        let problem = whole.fastest_with(budget);
        run.scorer.leaders.clear();
        let last = points.last();
        start_from(&mut run, &problem, last.map(|last| &last.allocation))?;
        if is_enumerable && run.settings.method == Method::Exact {
            run.scorer
                .score(&problem, Allocations::all(&problem).collect())?;
        } else if index % searched_every == 0 || budget == most_budget {
            run.quietly(|run| improve(run, &problem, Phase::Frontier, STEP_FRACTION))?;
        }
        let found = run.scorer.leaders.first().map(|best| point(budget, best));
        let kept = last.map(|last| Point {
            budget,
            ..last.clone()
        });
        points.extend(
            kept.into_iter()
                .chain(found)
                .max_by(|a, b| a.throughput.total_cmp(&b.throughput)),
        );
        run.tell(
            Phase::Frontier,
            (index + 1) as f64 / budgets.len() as f64,
            None,
        );
        Ok(())
    });
    let finished = outcome != Err(Failure::Cancelled) || points.is_empty();
    if finished {
        outcome?;
    }
    let ceiling = line.ceiling();
    let mut half_width = None;
    if run.is_estimate_noisy() {
        half_width = run
            .scorer
            .estimator
            .performance(&today.allocation, &cancel.wrapping_up())?
            .half_width;
        // Only noise can pass the ceiling.
        points.iter_mut().chain([&mut today]).for_each(|point| {
            if line.is_ceiling_proved() {
                point.throughput = point.throughput.min(ceiling);
            }
            point.half_width = half_width;
        });
    }
    Ok(Frontier {
        points,
        method,
        half_width,
        time_unit: line.unit,
        today,
        ceiling,
        finished,
        highest: OptionSet::EMPTY,
        reach: request.most_budget,
        grain: whole.scale.grain,
        coverage: Coverage::Budgets,
    })
}
