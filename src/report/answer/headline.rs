//! The answer in a sentence or two: what to do, what that buys, and what limits the line.

use crate::figures::{Performance, Termination};
use crate::line::text::{capitalised, counted, excerpt, joined, plain, rounded};
use crate::line::{Limiter, Line, Period};
use crate::optimize::{Answer, Completion, Goal, Least, Objective};
use crate::report::comparison::{Change, Comparison};
use crate::report::measure::Measure;
use crate::report::moves::order;
use crate::report::numbers::{percent, rate_for_people, rate_label};
use crate::report::risk::delivery;
use crate::report::{money, quotas, terms};

/// With this share of its ceiling, a line is limited by whatever sets the ceiling.
const AT_CEILING: f64 = 0.99;
/// No one would move a conveyor for a smaller share of throughput.
const WORTH_DOING: f64 = 1e-3;

/// How far a recommendation can be relied on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stance {
    SoFar,
    Unchecked,
    TargetInDoubt,
    Checked,
}

#[derive(Clone, Debug)]
pub struct Headline {
    /// With the names of the buffers and the options, which `brief` only counts.
    pub full: String,
    pub brief: String,
    pub stance: Stance,
}

/// Whether the most throughput costs as much as today's and is hardly more.
fn is_futile(comparison: Comparison, goal: &Goal) -> bool {
    let Comparison {
        line,
        before,
        after,
    } = comparison;
    goal.objective == Objective::Throughput
        && !goal.sizes_budget()
        && line.bought.is_empty()
        && line.cost(&after.allocation) >= line.cost_today()
        && line
            .bounds()
            .values()
            .zip(line.today().values())
            .all(|(bounds, &places)| bounds.allows(places))
        && before.is_some_and(|before| after.throughput < before.throughput * (1.0 + WORTH_DOING))
}

fn effect(comparison: Comparison, measure: Measure) -> String {
    let (label, change) = (
        measure.label(comparison.after.time_unit),
        comparison.change(measure),
    );
    let after = measure.marked(comparison.after);
    let figures = match comparison.before.filter(|_| change != Some(Change::Same)) {
        Some(before) => format!("{} -> {after}", measure.marked(before)),
        None => after,
    };
    let verdict = match change {
        Some(Change::By { .. }) => format!(" ({})", comparison.change_text(measure)),
        Some(Change::Noise) => " (too close to tell)".into(),
        Some(Change::Same) | None => String::new(),
    };
    match measure {
        Measure::Throughput => {
            let daily =
                quotas::output(comparison.line, comparison.after.weekly_output, Period::Day);
            let daily = daily.map(|it| {
                format!(
                    ", {}{} a day",
                    terms::roughly(comparison.after.method),
                    quotas::parts(it)
                )
            });
            format!("{figures} {label}{verdict}{}", daily.unwrap_or_default())
        }
        _ => format!("{label} {figures}{verdict}"),
    }
}

fn effects(comparison: Comparison, objective: Objective) -> String {
    let throughput = effect(comparison, Measure::Throughput);
    let aim = match objective {
        Objective::Wip => Measure::Wip,
        Objective::CycleTime => Measure::CycleTime,
        Objective::Throughput | Objective::Blocking | Objective::Weighted | Objective::Profit => {
            return throughput;
        }
    };
    format!("{}, at {throughput}", effect(comparison, aim))
}

fn limit(line: &Line, figures: &Performance, then: &str) -> String {
    if let Some(operators) = terms::limiting_operators(line, figures) {
        return format!("The limit is{then} {operators}.");
    }
    let is_station = |limiter: &Limiter| matches!(limiter, Limiter::Station(_));
    let best = line.with_allocation(&figures.allocation);
    if figures.throughput >= AT_CEILING * best.ceiling()
        && best
            .limiters()
            .first()
            .is_some_and(|first| !is_station(first))
    {
        return format!("The limit is{then} {}.", terms::ceiling_cause(&best));
    }
    let name = excerpt(&figures.bottleneck);
    match &figures.ties[..] {
        [] if figures.bottleneck_method.is_none() => {
            format!("{name}{then} seems to limit the line.")
        }
        [] => format!("{name}{then} limits the line."),
        [other] => format!("{name} and {}{then} limit it alike.", excerpt(&other.name)),
        others => format!("{name} and {} others{then} limit it alike.", others.len()),
    }
}

impl Headline {
    pub fn of(answer: &Answer) -> Self {
        let (stance, least) = (Stance::of(answer), answer.budget.least());
        let headline = Self::new(Comparison::of(answer), &answer.goal, stance, least);
        Self {
            full: headline.full + &Self::outlook(answer),
            ..headline
        }
    }

    /// The sentences on the quota and the money, each after a space.
    pub fn outlook(answer: &Answer) -> String {
        let (line, comparison) = (&answer.line, Comparison::of(answer));
        let is_changed = answer.changes_the_line() && !is_futile(comparison, &answer.goal);
        let chance = answer.demand().map(|best| {
            let today = answer
                .demand_today()
                .filter(|_| is_changed)
                .map(|it| format!(" (from {})", percent(it.chance)));
            let quota = if answer.budget.least().and(answer.goal.service).is_some() {
                "the quota".into()
            } else {
                delivery::quota(line)
            };
            format!(
                " It makes {quota} {}{}.",
                delivery::how_often(line, &percent(best.chance)),
                today.unwrap_or_default()
            )
        });
        let worth = answer.appraisal().and_then(|it| match is_changed {
            true => Some(format!(" The change {}.", money::verdict(line, it))),
            false => answer.goal.counts_new_spending().then(|| {
                let within = answer.goal.budget.map(|budget| {
                    format!(" that a budget of {} can buy", money::price(line, budget))
                });
                format!(
                    " Nothing{} pays within {}.",
                    within.unwrap_or_default(),
                    money::years(it.years)
                )
            }),
        });
        chance.into_iter().chain(worth).collect()
    }

    /// `least` says how sure it is that no smaller budget would do, where the budget was sized.
    pub fn new(comparison: Comparison, goal: &Goal, stance: Stance, least: Option<Least>) -> Self {
        let Comparison {
            line,
            before,
            after,
        } = comparison;
        let opening = match stance {
            Stance::SoFar => "Best so far: ",
            Stance::Unchecked => "Unchecked: ",
            Stance::TargetInDoubt => "The target is not confirmed: ",
            Stance::Checked if after.termination == Termination::Imprecise => {
                "Imprecise, so in doubt: "
            }
            Stance::Checked if !after.converged => "Not settled, so in doubt: ",
            Stance::Checked if before.is_some_and(|it| !it.converged) => {
                "Today's figure is in doubt: "
            }
            Stance::Checked => "",
        };
        let is_found = matches!(stance, Stance::Unchecked | Stance::Checked);
        let least = least
            .filter(|_| is_found)
            .map(|least| Self::least(line, goal, after, least) + " ");
        let is_futile = stance == Stance::Checked && is_futile(comparison, goal);
        let is_changed = !is_futile && order(comparison, false).is_some();
        let then = if is_changed { " then" } else { "" };
        let is_checked = matches!(stance, Stance::Checked | Stance::TargetInDoubt);
        let limit = is_checked.then(|| format!(" {}", limit(line, after, then)));
        let effects = effects(comparison, goal.objective);
        let text = |with_names| {
            let order = match order(comparison, with_names) {
                Some(_) if is_futile => {
                    "buffers gain next to nothing here, even at their best".into()
                }
                order => order.unwrap_or("keep the buffers as they are".into()),
            };
            let order = if opening.is_empty() || least.is_some() {
                capitalised(&order)
            } else {
                order
            };
            format!(
                "{opening}{}{order}: {effects}.{}",
                least.as_deref().unwrap_or(""),
                limit.as_deref().unwrap_or("")
            )
        };
        Self {
            full: text(true),
            brief: text(false),
            stance,
        }
    }

    /// What it takes to reach the target, where these are the figures of the cheapest way.
    pub fn least(line: &Line, goal: &Goal, figures: &Performance, least: Least) -> String {
        let rate = plain(rounded(
            rate_for_people(line.unit, goal.target.unwrap_or(0.0)),
            if line.has_shifts() { 4 } else { 12 },
        ));
        let daily = quotas::target_words(line, goal, "h").map(|it| format!(" ({it})"));
        let (per, daily) = (rate_label(line.unit), daily.unwrap_or_default());
        let targets = [
            goal.target.map(|_| format!("{rate} {per}{daily}")),
            goal.service.map(|share| delivery::service(line, share)),
        ];
        let target = joined(targets.into_iter().flatten(), " and ");
        let spent = goal.spent(line, &figures.allocation);
        // A budget may count today's places, which cost nothing now.
        let sum = if spent == line.new_spending(&figures.allocation) {
            "spend"
        } else {
            "budget"
        };
        let (amount, fewer) =
            if spent == figures.allocation.total_places() && line.bought.is_empty() {
                (counted(spent, "place"), "one fewer")
            } else {
                (
                    format!("a {sum} of {}", money::price(line, spent)),
                    "a little less",
                )
            };
        match least {
            Least::Proved => format!("The least that reaches {target} is {amount}."),
            Least::TooClose => {
                format!("It reaches {target} with {amount}; {fewer} is too close to tell.")
            }
            Least::Unproved => {
                format!("The least found to reach {target} is {amount}; {fewer} may do.")
            }
        }
    }
}

impl Stance {
    pub fn of(answer: &Answer) -> Self {
        match answer.confirms_target() {
            _ if answer.completion == Completion::StoppedInSearch => Self::SoFar,
            _ if answer.today().is_none() => Self::Unchecked,
            Some(false) => Self::TargetInDoubt,
            _ => Self::Checked,
        }
    }
}
