//! An answer as the library and the JSON give it. Both are promised, so buffers are bare numbers.

use serde::Serialize;

use crate::figures::{Appraisal, Delivery, Method, Performance};
use crate::line::CardKind;
use crate::line::text::plain;
use crate::optimize::{Answer, Least, Objective, OptionGain, Phase, Rival, Search};
use crate::report::{money, quotas};

/// The best allocation that a search found.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Recommendation {
    /// The places in front of each station, and then those of each feed.
    pub buffers: Vec<u32>,
    /// The number of pallets, on a line that has them.
    pub pallets: Option<u32>,
    /// The number of cards, on a line under CONWIP.
    pub conwip: Option<u32>,
    /// The positions in `buffers` of those that are unlimited, and listed as 0.
    pub unlimited: Vec<usize>,
    /// The names of the options to buy.
    pub options: Vec<String>,
    /// The budget given, or the smallest one found to reach the target.
    pub budget: u64,
    /// The units of budget that the buffers and the options use.
    pub used: u64,
    keep_buffers: bool,
    /// What was optimised.
    pub objective: Objective,
    /// The search that ran.
    pub search: Search,
    /// How many allocations, whole or partial, were evaluated.
    pub evaluations: u64,
    /// How many of those did not converge, and so could not win.
    pub unconverged: u64,
    /// The performance by the method that searched.
    pub estimate: Performance,
    /// The performance by the exact chain, or by a simulation on random numbers that the search did
    /// not use.
    pub checked: Option<Performance>,
    /// Today's buffers, checked in the same way.
    today: Option<Performance>,
    target: Option<f64>,
    /// The running hours of a day, where the target was given by the day.
    target_hours_per_day: Option<serde_json::Number>,
    /// Whether the check shows the target to be reached. `None` without a target or a check.
    pub target_confirmed: Option<bool>,
    /// Where the budget was sized, how sure it is that no smaller one would do.
    least: Option<Least>,
    /// The objective's figure, by the method that ranked the alternatives.
    score: f64,
    score_method: Method,
    phases: Vec<PhaseGain>,
    /// The runners-up, best first.
    pub alternatives: Vec<Alternative>,
    /// Other sets of options, each with its own buffers.
    other_options: Vec<OtherOptions>,
    /// An allocation that is as good, and spends clearly less.
    enough: Option<Enough>,
    /// False where the search was stopped, and this is the best so far.
    finished: bool,
    /// Only listed where the final choice ran out of effort before its warm-up was long enough.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    ranking_unsettled: bool,
    /// The share of periods that had to make the quota.
    service: Option<f64>,
    /// The best and today's against the line's quota.
    demand: Option<Delivery>,
    demand_today: Option<Delivery>,
    money: Option<Money>,
    option_gains: Vec<OwnGain>,
}

/// An allocation that came close.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Alternative {
    /// The places in front of each station, and then those of each feed.
    pub buffers: Vec<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pallets: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    conwip: Option<u32>,
    /// Its throughput, checked as the winner's is where the default search found it.
    pub throughput: f64,
    half_width: Option<f64>,
    /// Whether it cannot be told from the winner.
    pub tied: bool,
    score: f64,
    method: Method,
}

#[derive(Clone, Debug, Serialize)]
struct OtherOptions {
    options: Vec<String>,
    buffers: Vec<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pallets: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    conwip: Option<u32>,
    used: u64,
    throughput: f64,
    half_width: Option<f64>,
    method: Method,
}

#[derive(Clone, Debug, Serialize)]
struct Money {
    currency: Option<String>,
    #[serde(flatten)]
    appraisal: Appraisal,
}

/// What one option gives alone.
#[derive(Clone, Debug, Serialize)]
struct OwnGain {
    option: String,
    chosen: bool,
    gain: f64,
    half_width: f64,
    distinct: bool,
    method: Method,
    #[serde(flatten)]
    money: Option<Appraisal>,
}

#[derive(Clone, Debug, Serialize)]
struct Enough {
    buffers: Vec<u32>,
    used: u64,
    method: Method,
}

#[derive(Clone, Debug, Serialize)]
struct PhaseGain {
    phase: Phase,
    method: Method,
    buffers: Vec<u32>,
    score: f64,
    score_before: Option<f64>,
}

impl Recommendation {
    pub(crate) fn of(answer: &Answer) -> Self {
        let phases = answer.phases.iter().map(|gain| PhaseGain {
            phase: gain.phase,
            method: gain.basis.method,
            buffers: gain.allocation.listed().into(),
            score: gain.score,
            score_before: gain.score_before,
        });
        let count_of = |kind, allocation| answer.line.count_of(kind, allocation);
        let alternatives = answer.runners_up.iter().map(|entry| Alternative {
            buffers: entry.scored.allocation.listed().into(),
            pallets: count_of(CardKind::Pallets, &entry.scored.allocation),
            conwip: count_of(CardKind::Conwip, &entry.scored.allocation),
            throughput: (entry.checked.as_ref())
                .map_or(entry.scored.totals.throughput, |figures| figures.throughput),
            half_width: entry.checked.as_ref().and_then(|it| it.half_width),
            tied: entry.is_tied,
            score: entry.scored.score.value,
            method: (entry.checked.as_ref()).map_or(answer.ranked_by.method, |it| it.method),
        });
        let others = answer
            .rivals
            .iter()
            .map(|Rival { contender, checked }| OtherOptions {
                options: answer.line.names_in(contender.option_set()),
                buffers: contender.allocation().listed().into(),
                pallets: count_of(CardKind::Pallets, contender.allocation()),
                conwip: count_of(CardKind::Conwip, contender.allocation()),
                used: contender.used(&answer.goal),
                throughput: checked
                    .as_ref()
                    .map_or(contender.scored.totals.throughput, |it| it.throughput),
                half_width: checked.as_ref().and_then(|it| it.half_width),
                method: checked.as_ref().map_or(contender.method, |it| it.method),
            });
        let own_gains = answer.check.iter().flat_map(|it| &it.option_gains).map(
            |&OptionGain {
                 upgrade,
                 gain,
                 money,
             }| OwnGain {
                option: answer.line.upgrades[upgrade].name.clone(),
                chosen: answer.line.bought.has(upgrade),
                gain: gain.share,
                half_width: gain.half_width,
                distinct: gain.is_distinct(),
                method: gain.method,
                money,
            },
        );
        Self {
            options: answer.line.names_in(answer.line.bought),
            keep_buffers: answer.goal.keeps_buffers,
            other_options: others.collect(),
            buffers: answer.best.allocation.listed().into(),
            pallets: count_of(CardKind::Pallets, &answer.best.allocation),
            conwip: count_of(CardKind::Conwip, &answer.best.allocation),
            unlimited: answer.estimate.unlimited.clone(),
            budget: answer.budget.units(),
            used: answer.used(),
            objective: answer.goal.objective,
            search: answer.options.search,
            evaluations: answer.evaluations,
            unconverged: answer.unconverged,
            estimate: answer.estimate.clone(),
            checked: answer.checked().cloned(),
            today: answer.today().cloned(),
            target: answer.goal.target,
            target_hours_per_day: quotas::hours_a_day(&answer.line, &answer.goal)
                .and_then(|hours| plain(hours).parse().ok()),
            target_confirmed: answer.confirms_target(),
            least: answer.budget.least(),
            score: answer.best.score.value,
            score_method: answer.ranked_by.method,
            phases: phases.collect(),
            alternatives: alternatives.collect(),
            enough: answer.enough.as_ref().map(|enough| Enough {
                buffers: enough.allocation.listed().into(),
                used: answer.goal.spent(&answer.line, &enough.allocation),
                method: answer.ranked_by.method,
            }),
            finished: answer.is_finished(),
            ranking_unsettled: !answer.ranked_by.termination.is_converged(),
            service: answer.goal.service,
            demand: answer.demand().cloned(),
            demand_today: answer.demand_today().cloned(),
            money: answer.appraisal().map(|appraisal| Money {
                currency: money::currency(&answer.line).map(String::from),
                appraisal,
            }),
            option_gains: own_gains.collect(),
        }
    }
}
