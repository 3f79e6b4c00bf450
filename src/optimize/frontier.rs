//! The best throughput for each budget.

use serde::Serialize;

use super::exhaustive::Allocations;
use super::failure::{Failure, Result};
use super::final_choice::cost_to_enumerate;
use super::goal::Goal;
use super::problem::Problem;
use super::progress::{Phase, Progress};
use super::run::Run;
use super::score::Scored;
use crate::cancel::Cancel;
use crate::evaluate::{Basis, Method, Settings, Termination, exact_states};
use crate::line::{Allocation, Line, TimeUnit, limits};

/// What searching may cost in all, in the nanoseconds of `Estimator::cost`.
const MOST_SEARCHING: f64 = 6e9;
/// Evaluations that the search of one budget usually takes, for each buffer.
const EVALUATIONS_PER_BUFFER: f64 = 8.0;
/// Budgets that are searched however much that costs.
const LEAST_SEARCHED: f64 = 6.0;
/// The first exchange moves the mean buffer over this.
const STEP_FRACTION: u64 = 8;
/// Today's buffers are on the same footing as the points, so their chain must be quick too.
const MOST_STATES_TODAY: f64 = 1e5;
/// Enough points for a plot.
const PLOTTED: u64 = 60;

#[derive(Clone, Debug, Serialize)]
pub struct Point {
    pub budget: u64,
    #[serde(rename = "buffers")]
    pub allocation: Allocation,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub pallets: Option<u32>,
    pub throughput: f64,
    pub wip: f64,
    /// Only today's point can have failed to converge, and only then does JSON mention it.
    #[serde(
        rename = "converged",
        skip_serializing_if = "is_converged",
        serialize_with = "as_flag"
    )]
    pub termination: Termination,
}

fn is_converged(termination: &Termination) -> bool {
    termination.is_converged()
}

fn as_flag<S: serde::Serializer>(
    termination: &Termination,
    to: S,
) -> std::result::Result<S::Ok, S::Error> {
    to.serialize_bool(termination.is_converged())
}

#[derive(Clone, Debug, Serialize)]
pub struct Frontier {
    /// From the least budget that the bounds allow.
    pub points: Vec<Point>,
    pub method: Method,
    /// Of each throughput, where they come from a short simulation.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub half_width: Option<f64>,
    pub time_unit: Option<TimeUnit>,
    /// Today's buffers, by the same method.
    pub today: Point,
    /// The throughput that no buffers can pass.
    pub ceiling: f64,
    pub finished: bool,
}

impl Frontier {
    /// The frontier as a plot wants it: in few points, and soon, whatever method a search uses.
    pub fn plotted(
        line: &Line,
        reach: u64,
        settings: Settings,
        cancel: &Cancel,
        watch: &mut dyn FnMut(&Progress),
    ) -> Result<Self> {
        let method = if settings.method == Method::Cox2 {
            Method::Cox2
        } else {
            Method::Auto
        };
        frontier(line, reach, PLOTTED, settings.by(method), cancel, watch)
    }

    pub fn basis(&self) -> Basis {
        Basis::converged(self.method)
    }

    /// A budget to plot up to, which shows what more would buy.
    pub fn reach(line: &Line, budget: u64) -> u64 {
        let spent = budget.max(line.cost_today()).max(line.least_cost());
        (2 * spent)
            .max(spent + 2 * line.buffer_count() as u64)
            .min(limits::BUDGET.most)
    }

    /// What each further unit of budget buys, from this point to the next.
    pub fn next_gain(&self, index: usize) -> Option<f64> {
        let here = self.points.get(index)?;
        let next = self.points.get(index + 1)?;
        Some((next.throughput - here.throughput) / (next.budget - here.budget) as f64)
    }
}

fn point(budget: u64, scored: &Scored) -> Point {
    Point {
        budget,
        allocation: scored.allocation.clone(),
        pallets: scored.allocation.pallets,
        throughput: scored.totals.throughput,
        wip: scored.totals.wip,
        termination: scored.totals.termination,
    }
}

/// Covers the budgets up to `most_budget`, every one of them unless that would pass `most_points`.
/// A stopped run gives the points so far.
pub fn frontier<'a>(
    line: &'a Line,
    most_budget: u64,
    most_points: u64,
    mut settings: Settings,
    cancel: &'a Cancel,
    watch: &'a mut dyn FnMut(&Progress),
) -> Result<Frontier> {
    let whole = Problem::new(line, &Goal::default().with_budget(most_budget))?;
    let least = *whole.budget_range().start();
    let stride = (most_budget - least).div_ceil(most_points).max(1);
    let budgets: Vec<u64> = (least..most_budget)
        .step_by(stride as usize)
        .chain([most_budget])
        .collect();
    let is_enumerable = cost_to_enumerate(&whole) * budgets.len() as f64 <= MOST_SEARCHING;
    let today_is_small = exact_states(line, &line.today()) <= MOST_STATES_TODAY;
    if settings.method == Method::Auto && is_enumerable && today_is_small {
        settings.method = Method::Exact;
    }
    let mut run = Run::new(line, settings, cancel, watch)?;
    let search_cost = EVALUATIONS_PER_BUFFER
        * whole.bounds.len() as f64
        * run.scorer.estimator.cost(&whole.even_split(most_budget));
    // Between searched budgets, the last one's proportions are scaled up.
    let searched_every = (search_cost * budgets.len() as f64 / MOST_SEARCHING)
        .ceil()
        .min(budgets.len() as f64 / LEAST_SEARCHED)
        .max(1.0) as usize;

    let mut today = point(
        line.cost_today(),
        &run.scorer.score(&whole, vec![line.today()])?[0],
    );
    let mut points: Vec<Point> = Vec::new();
    let outcome = budgets.iter().enumerate().try_for_each(|(index, &budget)| {
        let problem = whole.fastest_with(budget);
        run.scorer.leaders.clear();
        let last = points.last();
        run.start_from(&problem, last.map(|last| &last.allocation))?;
        if is_enumerable && run.settings.method == Method::Exact {
            run.scorer
                .score(&problem, Allocations::all(&problem).collect())?;
        } else if index % searched_every == 0 || budget == most_budget {
            run.quietly(|run| run.improve(&problem, Phase::Frontier, STEP_FRACTION))?;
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
        points
            .iter_mut()
            .chain([&mut today])
            .for_each(|point| point.throughput = point.throughput.min(ceiling));
    }
    Ok(Frontier {
        points,
        method: run.settings.method,
        half_width,
        time_unit: line.unit,
        today,
        ceiling,
        finished,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::line::Station;

    #[test]
    fn json_marks_a_point_only_if_it_did_not_converge() {
        let line = Line::new(vec![Station::new("", 1.0, 1.0).unwrap()]).unwrap();
        let flag = |termination| {
            let point = Point {
                budget: 0,
                allocation: line.today(),
                pallets: None,
                throughput: 1.0,
                wip: 1.0,
                termination,
            };
            serde_json::to_value(point)
                .unwrap()
                .get("converged")
                .cloned()
        };
        assert_eq!(flag(Termination::Converged), None);
        assert_eq!(flag(Termination::SweepLimit), Some(false.into()));
    }
}
