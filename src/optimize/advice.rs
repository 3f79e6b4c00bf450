//! Whether a recommendation holds across all that the uncertain inputs may be.

use serde::Serialize;

use super::Objective;
use super::answer::Answer;
use super::ranking::Scored;
use crate::cancel::{Cancel, Cancelled};
use crate::evaluate::{Contestant, Draws, Range};
use crate::figures::{Appraisal, Difference, Performance};
use crate::line::Line;
use crate::tuning::risk;

const LEAST_DRAWS: usize = 64;
/// A smaller share of throughput is the rounding of two runs that are the same.
const ROUNDING: f64 = 1e-9;

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Advice {
    /// Of throughput, as a share of today's in the same draw.
    pub gain: Range,
    /// The share of draws in which that is above 0.
    pub chance_better: f64,
    /// The mean share of throughput by which the best runner-up of each draw is ahead, where one is.
    pub regret: f64,
    /// With `[money]`: the yearly gain, and the share of draws in which the spend pays within the years.
    pub yearly_gain: Option<Range>,
    pub chance_pays: Option<f64>,
}

fn share_of(values: &[f64], holds: impl Fn(f64) -> bool) -> f64 {
    values.iter().filter(|&&it| holds(it)).count() as f64 / values.len() as f64
}

/// `today` and `best` are the figures with the inputs as they are given. `None` where nothing is uncertain.
pub fn advice(
    answer: &Answer,
    today: &Performance,
    best: &Performance,
    cancel: &Cancel,
) -> Result<Option<Advice>, Cancelled> {
    // Only throughput is drawn, so one that lost for its price or its WIP is no rival.
    let is_rival = |it: &Scored, line: &Line| match answer.goal.objective {
        Objective::Throughput => answer.goal.spent(line, &it.allocation) <= answer.budget.units(),
        _ => {
            answer.goal.spent(line, &it.allocation) <= answer.used()
                && it.totals.wip <= answer.best.totals.wip
        }
    };
    let others = answer
        .runners_up
        .iter()
        .map(|it| &it.scored)
        .filter(|it| is_rival(it, &answer.line));
    let mut contestants = vec![
        Contestant {
            line: answer.line_today(),
            allocations: vec![today.allocation.clone()],
        },
        Contestant {
            line: &answer.line,
            allocations: [&answer.best]
                .into_iter()
                .chain(others.clone())
                .map(|it| it.allocation.clone())
                .collect(),
        },
    ];
    // The race that ranked them knows their gaps better than their checks do.
    let mut ratios =
        Vec::from_iter(others.map(|it| it.totals.throughput / answer.best.totals.throughput));
    if answer.line.bought.is_empty() {
        let own = contestants.remove(1).allocations;
        contestants[0].allocations.extend(own);
    }

    for rival in answer
        .rivals
        .iter()
        .filter(|it| is_rival(&it.contender.scored, &it.contender.line))
    {
        let (contender, totals) = (&rival.contender, rival.contender.scored.totals);
        contestants.push(Contestant {
            line: &contender.line,
            allocations: vec![contender.allocation().clone()],
        });
        ratios.push(
            rival
                .checked
                .as_ref()
                .map_or(totals.throughput, |it| it.throughput)
                / best.throughput,
        );
    }
    let Some(draws) = Draws::simulated(
        &contestants,
        LEAST_DRAWS,
        risk::DRAWS,
        answer.options.settings.seed,
        cancel,
    )?
    else {
        return Ok(None);
    };
    let gains = Vec::from_iter(
        draws
            .gaps(1, 0, best.throughput / today.throughput)
            .iter()
            .map(|ratio| ratio - 1.0),
    );
    let mut regrets = vec![0.0_f64; gains.len()];
    for (nth, &ratio) in (2..).zip(&ratios) {
        regrets
            .iter_mut()
            .zip(draws.gaps(nth, 1, ratio))
            .for_each(|(most, ratio)| *most = most.max(ratio - 1.0));
    }
    let appraised = |(throughput, gain): (f64, &f64)| {
        let by = Difference {
            throughput: throughput * gain,
            ..Difference::between(today, best)
        };
        Appraisal::of(
            answer.line_today(),
            throughput,
            &answer.line,
            by,
            answer.spend(),
        )
    };
    let money: Option<Vec<Appraisal>> = draws
        .throughputs(today.throughput)
        .into_iter()
        .zip(&gains)
        .map(appraised)
        .collect();
    let each = |figure: fn(&Appraisal) -> f64| {
        money
            .as_ref()
            .map(|all| Vec::from_iter(all.iter().map(figure)))
    };
    Ok(Some(Advice {
        chance_better: share_of(&gains, |gain| gain > ROUNDING),
        regret: regrets.iter().sum::<f64>() / regrets.len() as f64,
        yearly_gain: each(|it| it.yearly_gain).map(Range::of),
        chance_pays: each(|it| it.profit).map(|all| share_of(&all, |profit| profit > 0.0)),
        gain: Range::of(gains),
    }))
}
