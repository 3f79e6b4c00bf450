//! The objective `profit`, made definite for one line: what today earns, and the most that places can be worth.

use super::failure::{Failure, Result};
use super::goal::{Goal, ProfitTerms};
use super::problem::Problem;
use super::service;
use super::upgrades::Catalogue;
use crate::cancel::Cancel;
use crate::evaluate::{Estimator, measure};
use crate::experiment::Prospects;
use crate::figures::{Settings, Totals};
use crate::line::{Line, limits};
use crate::threads;

/// The spending that is tried grows by this factor, up to so many new places in the mean buffer.
const GROWTH: u64 = 2;
const MOST_PLACES: u64 = 4096;
/// The bound is this many times what the estimate gives, and leaves room for so many of the dearest place.
const MARGIN: f64 = 2.0;
const LEAST_PLACES: u64 = 2;

/// No places can earn more than the best that any buffers give, so they cannot pay if they cost more than lies between
/// that and a profit that is known. `needed` is the least throughput that counts.
fn most_for_places(
    line: &Line,
    goal: &Goal,
    needed: f64,
    settings: Settings,
    cancel: &Cancel,
) -> Result<u64> {
    let problem = Problem::new(line, &goal.without_target().with_ample_budget())?;
    let estimator = Estimator::new(line, settings.by(settings.method.for_proposals()))?;
    let profit = |totals: Totals, spend: u64| problem.goal.score(totals, spend).value;
    let gross = |throughput: f64| profit(Totals::of_throughput(throughput), 0);
    let ample = problem.cost(&problem.bounds.map(|_, it| it.max.min(MOST_PLACES as u32)));
    let (mut extra, mut best, mut fastest) = (0, f64::NEG_INFINITY, 0.0_f64);
    let bound = loop {
        let within = problem.with_budget(problem.free_budget() + extra);
        let tried = [vec![within.even_split(within.budget)], within.banked()].concat();
        for (allocation, totals) in tried
            .iter()
            .zip(estimator.totals(&tried, cancel)?)
            .filter(|it| it.1.termination.is_converged())
        {
            fastest = fastest.max(totals.throughput);
            if totals.throughput >= needed {
                best = best.max(profit(
                    totals,
                    problem.spend(allocation) - line.price_of(line.bought),
                ));
            }
        }
        let spent = (extra * problem.scale.grain) as f64;
        if spent >= gross(line.ceiling().max(fastest)) - best {
            break gross(line.ceiling().max(fastest)) - best;
        } else if extra >= ample {
            break (gross(fastest) - best).min(spent);
        }
        extra = (GROWTH * extra).max(1);
    };
    Ok((MARGIN * bound) as u64 + LEAST_PLACES * problem.dearest_place() * problem.scale.grain)
}

/// The goal with its terms, and with a budget that binds only if the user's does.
pub fn with_terms(line: &Line, goal: &Goal, settings: Settings, cancel: &Cancel) -> Result<Goal> {
    let earnings = line.earnings().ok_or(Failure::NoMoney)?;
    let today = measure(line, &line.today(), settings, cancel)?;
    let prospects = Prospects {
        earnings,
        today: earnings.years * earnings.yearly(today.throughput, today.wip),
    };
    let within = |most_for_places| Goal {
        profit: Some(ProfitTerms {
            prospects,
            most_for_places,
        }),
        spend_all: false,
        ..goal.clone()
    };
    let catalogue = Catalogue::of(line);
    // With its bottlenecks lifted, a line may have use for more places than today.
    let lifted = catalogue
        .ladders()
        .last()
        .and_then(|&set| line.with_option_set(set).ok());
    let most = threads::try_map(
        [Some(catalogue.least_line.clone()), lifted]
            .into_iter()
            .flatten(),
        |line| {
            let for_service = goal.service.map(|share| {
                service::rate_needed(&line, &line.today(), share, settings.seed, cancel)
            });
            let needed = for_service
                .transpose()?
                .into_iter()
                .chain(goal.target)
                .fold(0.0, f64::max);
            most_for_places(
                &line,
                &within(limits::BUDGET.most),
                needed,
                settings,
                cancel,
            )
        },
    )?;
    let most = most.into_iter().max().unwrap_or(0);
    let everything = goal.least_budget(&catalogue.least_line)
        + line.price_of(catalogue.open.iter().copied().collect())
        + most;
    Ok(within(most).with_budget(goal.budget.unwrap_or(everything.min(limits::BUDGET.most))))
}
