//! The best throughput for each budget.

use serde::Serialize;

use super::final_choice::cost_to_enumerate;
use super::run::{Phase, Progress, Run};
use super::{Allocation, Goal, Problem};
use crate::cancel::Cancel;
use crate::error::{Error, Result};
use crate::evaluate::{Method, Settings};
use crate::line::{Line, TimeUnit};

/// What searching may cost in all, in the nanoseconds of `Estimator::cost`.
const MOST_SEARCHING: f64 = 6e9;

#[derive(Clone, Debug, Serialize)]
pub struct Point {
    pub budget: u64,
    pub buffers: Vec<u32>,
    pub throughput: f64,
    pub wip: f64,
}

#[derive(Clone, Debug, Serialize)]
pub struct Frontier {
    /// From the least budget that the bounds allow.
    pub points: Vec<Point>,
    pub method: Method,
    pub time_unit: Option<TimeUnit>,
    /// Today's buffers, by the same method.
    pub today: Point,
    /// The throughput that no buffers can pass.
    pub ceiling: f64,
    pub finished: bool,
}

impl Frontier {
    /// Enough points for a plot.
    pub const PLOTTED: u64 = 60;

    /// A budget to plot up to, which shows what more would buy.
    pub fn reach(line: &Line, budget: u64) -> u64 {
        let least = line.cost(
            &line
                .stations
                .iter()
                .map(|station| station.bounds.min)
                .collect::<Vec<_>>(),
        );
        let spent = budget.max(line.cost(&line.buffers())).max(least);
        (2 * spent)
            .max(spent + 2 * line.stations.len() as u64)
            .min(crate::line::limits::BUDGET.most)
    }

    /// What each further unit of budget buys, from this point to the next.
    pub fn next_gain(&self, index: usize) -> Option<f64> {
        let here = self.points.get(index)?;
        let next = self.points.get(index + 1)?;
        Some((next.throughput - here.throughput) / (next.budget - here.budget) as f64)
    }
}

fn point(budget: u64, allocation: &Allocation) -> Point {
    Point {
        budget,
        buffers: allocation.buffers.clone(),
        throughput: allocation.totals.throughput,
        wip: allocation.totals.wip,
    }
}

/// Covers the budgets up to `most_budget`, every one of them unless that would pass `most_points`. A stopped run
/// gives the points so far.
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
    let today_is_small = crate::evaluate::exact_states(line, &line.buffers()) <= 1e5;
    if settings.method == Method::Auto && is_enumerable && today_is_small {
        settings.method = Method::Exact;
    }
    let mut run = Run::new(line, settings, cancel, watch)?;
    let search_cost =
        8.0 * line.stations.len() as f64 * run.judge.estimator.cost(&whole.even_split(most_budget));
    // Between searched budgets, the last one's proportions are scaled up.
    let searched_every = (search_cost * budgets.len() as f64 / MOST_SEARCHING)
        .ceil()
        .min(budgets.len() as f64 / 6.0)
        .max(1.0) as usize;

    let today = point(
        line.cost(&line.buffers()),
        &run.judge.score(&whole, vec![line.buffers()])?[0],
    );
    let mut points: Vec<Point> = Vec::new();
    let outcome = budgets.iter().enumerate().try_for_each(|(index, &budget)| {
        let problem = whole.fastest_with(budget);
        run.judge.leaders.clear();
        let last = points.last();
        run.start_from(&problem, last.map(|last| &last.buffers[..]))?;
        if is_enumerable && run.settings.method == Method::Exact {
            run.judge.score(
                &problem,
                super::exhaustive::Allocations::new(&problem).collect(),
            )?;
        } else if index % searched_every == 0 || budget == most_budget {
            run.quietly(|run| run.improve(&problem, Phase::Frontier, 8))?;
        }
        let found = run.judge.leaders.first().map(|best| point(budget, best));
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
    let finished = outcome != Err(Error::Cancelled) || points.is_empty();
    if finished {
        outcome?;
    }
    Ok(Frontier {
        points,
        method: run.settings.method,
        time_unit: line.unit,
        today,
        ceiling: line.ceiling().throughput,
        finished,
    })
}
