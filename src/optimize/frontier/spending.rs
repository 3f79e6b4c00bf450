//! The frontier of a line with options. It is a staircase. Some budgets are spread over its range, and
//! the rest go to the gaps that may hide the largest steps.

use super::curve::{Coverage, Frontier, Point};
use super::request::{FrontierRequest, MOST_CHANGES, Plan};
use crate::cancel::Cancel;
use crate::effort::Effort;
use crate::evaluate::cost_per_part;
use crate::evaluate::{Estimator, exact_cost, exact_states};
use crate::figures::Method;
use crate::line::OptionSet;
use crate::optimize::failure::{Failure, Result};
use crate::optimize::problem::Problem;
use crate::optimize::progress::{Phase, Progress};
use crate::optimize::ranking::NEGLIGIBLE_GAIN;
use crate::optimize::upgrades::OptionSearch;
use crate::optimize::upgrades::propose;
use crate::ordering::Order;
use crate::tuning::frontier;

/// The share of a choice's usual effort that each budget gets.
const SHARE_FOR_A_BUDGET: f64 = 0.1;
/// The range is cut into this many equal parts, whatever that costs.
const SPREAD: u64 = 8;
/// Budgets that are tried whatever that costs, and the most for each point that may be listed.
const LEAST_TRIED: u64 = SPREAD + 4;
const TRIED_FOR_A_POINT: u64 = 2;
/// A gap where options come or go counts this many times as much.
const WEIGHT_OF_AN_OPTION: f64 = 2.0;

struct Stair {
    point: Point,
    ceiling: f64,
    /// The largest budget that is known to give no more.
    flat_to: u64,
    /// The largest budget that gave no step above it. Those past `flat_to` did not settle.
    searched_to: u64,
    /// The middle of the gap above it has been tried in vain, so its top is tried next.
    is_halved: bool,
}

impl Stair {
    /// Takes in what a larger budget bought, unless that is a step of its own.
    fn absorbs(&mut self, found: &Point, budget: u64) -> bool {
        if found.termination.is_converged() {
            if found.throughput > self.point.throughput * (1.0 + NEGLIGIBLE_GAIN) {
                return false;
            }
            self.flat_to = self.flat_to.max(budget);
        }
        self.searched_to = self.searched_to.max(budget);
        self.is_halved = true;
        true
    }
}

struct Staircase<'a> {
    request: &'a FrontierRequest<'a>,
    sets: OptionSearch<'a>,
    grain: u64,
    /// By budget.
    stairs: Vec<Stair>,
}

impl Staircase<'_> {
    fn point(&mut self, plan: Plan) -> Result<Point> {
        let FrontierRequest { settings, goal, .. } = self.request;
        let Plan { line, allocation } = plan;
        let figures = match settings.method {
            Method::Auto => self.request.figures_of(plan, self.sets.cancel)?,
            _ => Estimator::new(line, *settings)?.performance(allocation, self.sets.cancel)?,
        };
        self.sets.effort += match figures.parts {
            Some(parts) => parts as f64 * cost_per_part(line, allocation),
            None if figures.method == Method::Exact => exact_cost(exact_states(line, allocation)),
            None => Effort::ZERO,
        };
        Ok(Point {
            options: Some(line.names_in(line.bought)),
            option_set: line.bought,
            ..Point::checked(goal.spent(line, allocation), figures)
        })
    }

    /// Takes in the best that was found for a budget.
    fn add(&mut self, plan: Plan, budget: u64) -> Result<()> {
        let above = self
            .stairs
            .partition_point(|stair| stair.point.budget <= budget);
        let below = self.stairs[..above].last().map(|stair| &stair.point);
        let is_known =
            |it: &&Point| it.option_set == plan.line.bought && it.allocation == *plan.allocation;
        let point = match below.filter(is_known) {
            Some(known) => known.clone(),
            None => self.point(plan)?,
        };
        let below = self.stairs[..above].last_mut();
        if below.is_some_and(|stair| stair.absorbs(&point, budget)) {
            return Ok(());
        }
        let is_beaten = |it: &mut Stair| {
            it.point.budget >= point.budget && it.point.throughput <= point.throughput
        };
        let (mut flat_to, mut searched_to) = (budget, budget);
        for beaten in self.stairs.extract_if(.., is_beaten) {
            flat_to = flat_to.max(beaten.flat_to);
            searched_to = searched_to.max(beaten.searched_to);
        }
        let at = self
            .stairs
            .partition_point(|stair| stair.point.budget < point.budget);
        let stair = Stair {
            point,
            ceiling: plan.line.ceiling(),
            flat_to,
            searched_to,
            is_halved: false,
        };
        self.stairs.insert(at, stair);
        Ok(())
    }

    fn try_budget(&mut self, budget: u64) -> Result<()> {
        let best = propose(
            &mut self.sets,
            &self.request.goal.clone().with_budget(budget),
        )?
        .remove(0);
        let plan = Plan {
            line: &best.line,
            allocation: best.allocation(),
        };
        self.add(plan, budget)
    }

    /// Whether a search at this budget would tell nothing new.
    fn has_covered(&self, budget: u64) -> bool {
        (self.stairs.iter()).any(|stair| (stair.point.budget..=stair.searched_to).contains(&budget))
    }

    /// The budget in the gap that may hide most. `None` where no gap hides any.
    fn most_doubtful(&self) -> Option<u64> {
        let [first, .., last] = &self.stairs[..] else {
            return None;
        };
        let rise = last.point.throughput - first.point.throughput;
        let doubt = |pair: &[Stair]| {
            let (low, high) = (&pair[0], &pair[1].point);
            let untried =
                (high.budget.saturating_sub(low.searched_to) / self.grain).checked_sub(1)?;
            let grains = if low.is_halved {
                untried
            } else {
                untried.div_ceil(2)
            };
            let width = (untried * self.grain) as f64 / self.request.most_budget as f64;
            let size = width + (high.throughput - low.point.throughput) / rise;
            let weight = if high.option_set == low.point.option_set {
                1.0
            } else {
                WEIGHT_OF_AN_OPTION
            };
            // An option often enters as soon as it can be paid for.
            let price = self.request.line.price_of(high.option_set);
            let budget = match (low.searched_to + 1..high.budget).contains(&price) {
                true if high.option_set != low.point.option_set => price,
                _ => low.searched_to + grains * self.grain,
            };
            (untried > 0).then_some((weight * size, budget))
        };
        let worst = self
            .stairs
            .windows(2)
            .filter_map(doubt)
            .max_by(|a, b| a.0.total_cmp(&b.0));
        worst.map(|(_, budget)| budget)
    }

    fn frontier(&self, today: &Point, finished: bool) -> Frontier {
        let line = self.request.line;
        let highest = self
            .stairs
            .iter()
            .max_by(|a, b| a.ceiling.total_cmp(&b.ceiling));
        let highest = highest.filter(|stair| stair.ceiling > line.ceiling());
        let has_settled = |stair: &Stair| stair.flat_to == stair.searched_to;
        let frontier = Frontier {
            points: self
                .stairs
                .iter()
                .map(|stair| Point {
                    flat_to: Some(stair.flat_to).filter(|&known| known > stair.point.budget),
                    ..stair.point.clone()
                })
                .collect(),
            method: today.method,
            half_width: None,
            time_unit: line.unit,
            today: today.clone(),
            ceiling: highest.map_or(line.ceiling(), |stair| stair.ceiling),
            highest: highest.map_or(OptionSet::EMPTY, |stair| stair.point.option_set),
            reach: self.request.most_budget,
            grain: self.grain,
            coverage: match self.most_doubtful() {
                None if finished && self.stairs.iter().all(has_settled) => Coverage::AllChanges,
                _ => Coverage::SomeChanges,
            },
            finished,
        };
        frontier.with_methods_of_its_points()
    }

    fn build(&mut self, today: &Point, watch: &mut dyn FnMut(&Progress)) -> Result<()> {
        let request = self.request;
        let most_points = request.most_steps.min(MOST_CHANGES);
        let allowed = if request.is_for_a_plot() {
            frontier::PLOT_WITH_OPTIONS
        } else {
            frontier::WITH_OPTIONS
        };
        let on_a_grain = |budget: u64| budget - budget % self.grain;
        let landmark = request.landmark.map(on_a_grain);
        let least = self.sets.least_budget(&request.goal);
        let range = request.most_budget.saturating_sub(least);
        // From the middle outwards, so that a frontier that is stopped is spread too.
        let mut shares = Vec::from_iter(1..SPREAD);
        shares.order_by_key(|share| share.trailing_zeros());
        let spread = shares
            .into_iter()
            .map(|share| least + on_a_grain(range * share / SPREAD));
        let mut waiting = Vec::from_iter(spread.chain([on_a_grain(request.most_budget), least]));
        match request.recommended.zip(landmark) {
            Some((plan, budget)) => self.add(plan, budget)?,
            None => waiting.extend(landmark),
        }
        for tried in 0..TRIED_FOR_A_POINT * most_points {
            let done = (self.sets.effort / allowed)
                .max(self.stairs.len() as f64 / most_points as f64)
                .min(tried as f64 / LEAST_TRIED as f64);
            let provisional = (!self.stairs.is_empty()).then(|| self.frontier(today, false));
            watch(&Progress {
                provisional: provisional.as_ref(),
                ..Progress::bare(Phase::Frontier, done.min(1.0), request.line)
            });
            waiting.retain(|&budget| !self.has_covered(budget));
            let budget = waiting.pop().or_else(|| self.most_doubtful());
            let Some(budget) = budget.filter(|_| done < 1.0) else {
                break;
            };
            self.try_budget(budget)?;
        }
        Ok(())
    }
}

pub fn with_upgrades(
    request: &FrontierRequest,
    cancel: &Cancel,
    watch: &mut dyn FnMut(&Progress),
) -> Result<Frontier> {
    let line = request.line;
    let mut unwatched = |_: &Progress| {};
    let mut sets = OptionSearch::new(line, request.settings, cancel, &mut unwatched)?;
    Problem::new(&sets.catalogue.least_line, &request.goal)?;
    sets.share = SHARE_FOR_A_BUDGET;
    let mut staircase = Staircase {
        request,
        grain: sets.grain(),
        sets,
        stairs: Vec::new(),
    };
    let allocation = &line.today();
    let today = staircase.point(Plan { line, allocation })?;
    let finished = match staircase.build(&today, watch) {
        Err(Failure::Cancelled) if !staircase.stairs.is_empty() => false,
        outcome => outcome.map(|()| true)?,
    };
    Ok(staircase.frontier(&today, finished))
}

#[cfg(test)]
mod tests {
    use super::super::curve::tests::point;
    use super::*;
    use crate::figures::Termination::{Converged, Imprecise, Unsettled};

    #[test]
    fn a_stair_is_flat_only_up_to_a_budget_that_settled() {
        let mut stair = Stair {
            point: point(100, 1.0, Converged),
            ceiling: 2.0,
            flat_to: 100,
            searched_to: 100,
            is_halved: false,
        };
        let mut take = |budget, throughput, termination| {
            let is_absorbed = stair.absorbs(&point(budget, throughput, termination), budget);
            (is_absorbed, stair.flat_to, stair.searched_to)
        };
        assert_eq!(take(200, 1.5, Unsettled), (true, 100, 200));
        assert_eq!(take(300, 1.0, Imprecise), (true, 100, 300));
        assert_eq!(take(400, 1.0, Converged), (true, 400, 400));
        assert_eq!(take(500, 1.5, Converged), (false, 400, 400));
    }
}
