//! Holding a search to a share of periods that make the quota.
//!
//! The chance of a quota is too noisy to search on. So a search looks for throughput, and its winner's periods are then
//! counted until it is clear whether it serves. Only where it just fails do its rivals race on a stand-in for the chance.

use std::sync::Arc;

use super::failure::{Failure, Result};
use super::problem::Problem;
use super::racing::Trial;
use super::ranking::{Ranked, Ranking, Served};
use super::run::Run;
use crate::cancel::Cancel;
use crate::effort::Effort;
use crate::experiment::{Aim, Objective, Standing, count_periods};
use crate::figures::{Interval, Outputs, Termination};
use crate::line::{Allocation, Line};
use crate::model::Variant;
use crate::simulate::derived_seed;
use crate::tuning::risk;

/// Half widths by which a chance must pass the service, so that a check on other random numbers mostly agrees.
const MARGIN: f64 = 1.25;
/// A pass by so many half widths is no luck.
const SAFE: f64 = 3.0;
/// A count ends once it is this many half widths from the service. It is looked at often, so that is more than the margin.
const CLEAR: f64 = 1.75;
/// No count goes on past this half width, as a share of the periods that may miss.
const FINEST: f64 = 0.02;
/// The half width of a chance that a message gives.
const FOR_A_MESSAGE: f64 = 0.005;
/// Other buffers for the same money gain no more than this share of the periods that may miss.
const GAINED_BY_RIVALS: f64 = 0.5;
/// A race on the chance gets this many times the usual effort.
const RACE_SHARE: f64 = 3.0;

fn counted(
    variant: &Variant,
    service: f64,
    effort: Effort,
    seed: u64,
    cancel: &Cancel,
) -> Result<Served> {
    let demand = variant.model.line.demand.ok_or(Failure::NoQuota)?;
    let half_width =
        &|chance: f64| ((chance - service).abs() / CLEAR).max(FINEST * service.min(1.0 - service));
    // Every count of one search has the same random numbers, and the check has others.
    let counted = |half_width: &(dyn Fn(f64) -> f64 + Sync), nth| {
        count_periods(
            variant,
            demand,
            derived_seed(seed, nth),
            Aim {
                half_width,
                effort,
                is_shown: false,
            },
            cancel,
        )
    };
    let mut count = counted(half_width, 0)?;
    // Of many counts near the service, the one that passes has often been lucky. So a narrow pass is counted again.
    let first = count.chance;
    if effort >= risk::SERVICE
        && (MARGIN..SAFE).contains(&((first.mean - service) / first.half_width))
    {
        let second = counted(&|_| first.half_width, 1)?.chance;
        count.chance = Interval {
            mean: first.mean.midpoint(second.mean),
            half_width: first.half_width.hypot(second.half_width) / 2.0,
        };
    }
    let (chance, outputs) = (count.chance, Outputs::of(&count.runs));
    let margin = MARGIN * chance.half_width;
    let assured = outputs.assured((service + margin).min(service.midpoint(1.0)));
    Ok(Served {
        chance,
        reaches: match chance.mean - service {
            gap if gap < -chance.half_width => Some(false),
            gap => (gap >= margin && count.termination != Termination::Stalled).then_some(true),
        },
        rate_needed: (outputs.mean_of(|output| output) + demand.quota.ceil() - assured)
            / demand.period,
    })
}

/// Roughly the throughput that a line like this needs for a service.
pub fn rate_needed(
    line: &Line,
    allocation: &Allocation,
    service: f64,
    seed: u64,
    cancel: &Cancel,
) -> Result<f64> {
    let variant = Variant::of(line).with_allocation(allocation.clone());
    Ok(counted(&variant, service, risk::ROUGH_SERVICE, seed, cancel)?.rate_needed)
}

/// A rough count, which may well be too close to tell.
pub fn glance(run: &Run, allocation: &Allocation, service: f64) -> Result<Served> {
    counted(
        &Variant::new(run.model(), allocation.clone()),
        service,
        risk::ROUGH_SERVICE,
        run.settings.seed,
        run.cancel,
    )
}

/// A count ends as soon as it is clear of the service, so a chance that is to be told needs one of its own.
pub fn chance(run: &Run, allocation: &Allocation) -> Result<f64> {
    let (variant, demand) = (
        Variant::new(run.model(), allocation.clone()),
        run.model().line.demand.ok_or(Failure::NoQuota)?,
    );
    let aim = Aim {
        half_width: &|_| FOR_A_MESSAGE,
        effort: risk::ROUGH_SERVICE,
        is_shown: false,
    };
    Ok(
        count_periods(&variant, demand, run.settings.seed, aim, run.cancel)?
            .chance
            .mean,
    )
}

fn served(run: &mut Run, allocation: &Allocation, service: f64) -> Result<Served> {
    if let Some(&known) = run.served.get(allocation) {
        return Ok(known);
    }
    let variant = Variant::new(run.model(), allocation.clone());
    let found = counted(
        &variant,
        service,
        risk::SERVICE,
        run.settings.seed,
        run.cancel,
    )?;
    run.served.insert(allocation.clone(), found);
    Ok(found)
}

/// Of the allocations that came close in throughput, the one with the best chance.
fn likeliest(run: &mut Run, problem: &Problem, ranking: &Ranking) -> Result<Option<Ranked>> {
    let estimated = run.scorer.ranking().entries;
    let mut field = Vec::from_iter(ranking.entries.iter().chain(&estimated).cloned());
    field.retain(|it| it.scored.score.standing == Standing::Valid);
    let Some((first, demand)) = field.first().zip(problem.line.demand) else {
        return Ok(None);
    };
    let counting = Arc::new(run.model().counting(demand));
    let trial = Trial {
        counting: Some(&counting),
        ..Trial::new(run, problem, &first.scored.allocation, RACE_SHARE)
    };
    let best = trial
        .screening_round(
            run,
            field
                .iter()
                .map(|it| it.scored.allocation.clone())
                .collect(),
        )?
        .remove(0);
    Ok(field.into_iter().find(|it| it.scored.allocation == best))
}

/// How the winner stands to the goal's service, if it has one. In a full search, a rival that serves takes the place of
/// a winner that does not.
pub fn hold(run: &mut Run, problem: &Problem, ranking: &mut Ranking) -> Result<Option<Served>> {
    let Some((service, winner)) = problem.goal.service.zip(ranking.winner().cloned()) else {
        return Ok(None);
    };
    let own = served(run, &winner.allocation, service)?;
    let is_near =
        own.chance.mean + own.chance.half_width + GAINED_BY_RIVALS * (1.0 - service) >= service;
    if own.reaches == Some(true)
        || !is_near
        || run.share < 1.0
        || problem.goal.objective != Objective::Throughput
    {
        return Ok(Some(own));
    }
    if let Some(rival) = likeliest(run, problem, ranking)? {
        let its = served(run, &rival.scored.allocation, service)?;
        if its.reaches == Some(true) {
            ranking.entries.retain(|it| {
                ![&winner.allocation, &rival.scored.allocation].contains(&&it.scored.allocation)
            });
            ranking.entries.insert(0, rival);
            return Ok(Some(its));
        }
    }
    Ok(Some(own))
}
