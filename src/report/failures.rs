//! Why there is no result, in words that name the place, the cause and the remedy.

use super::numbers::{figure, show_rate, vast};
use super::quotas;
use super::risk::delivery;
use super::terms::ceiling_cause;
use crate::error::Error;
use crate::figures::scope::models;
use crate::figures::{self, Cause, Method, Place, TimeRole};
use crate::line::text::{excerpt, grouped};
use crate::line::{Feature, Line, Named, OptionSet, Period, limits};
use crate::optimize::{Count, Failure, Need};

/// `line` is the one that failed.
pub fn explain(line: &Line, failure: impl Into<Failure>) -> Error {
    let rate = |rate| match line.time_in(Period::Day) {
        Some(day) => format!(
            "{} ({} {})",
            show_rate(line.unit, rate),
            quotas::parts(rate * day),
            quotas::period_words(line, Period::Day)
        ),
        None => show_rate(line.unit, rate),
    };
    match failure.into() {
        Failure::Cancelled => Error::Cancelled,
        Failure::Evaluation(failure) => of_evaluation(line, failure),
        Failure::BudgetPastLimit(budget) => {
            Error::BadInput(format!("budget: {}", limits::BUDGET.excess(budget)))
        }
        Failure::NoWeights => Error::BadInput(
            "the weighted objective has no weights; set them under [optimize.weights], such as \
             throughput = 100 and wip = 1"
                .into(),
        ),
        Failure::NoMoney => Error::BadInput("the objective profit needs to know what a part earns; give it a `margin`, under [money] or with the goal in the app".into()),
Failure::NoQuota => Error::BadInput("a service is a share of the periods that make a quota, and there is none; give --quota, or `quota` under [demand], such as 900/day".into()),
Failure::QuotaPastCeiling => Error::NoAnswer(delivery::past_ceiling(line).unwrap_or_else(|| {
    format!("the quota of {} is all that the line can make, so no buffers make it often enough; lower it, or speed up {}", delivery::quota(line), ceiling_cause(line))
})),
Failure::ServiceOutOfReach { service, budget, reached } => {
    let (means, remedy) = match budget {
        Some(budget) => (format!("a budget of {} gives", grouped(budget)), "allow more budget, "),
        None => ("the most that could be tried gives".into(), ""),
    };
    Error::NoAnswer(format!(
        "{} is out of reach: {means} about {:.0}%; {remedy}lower the quota or the service, keep finished stock, or speed up {}",
        delivery::service(line, service), 100.0 * reached, ceiling_cause(line)
    ))
}
Failure::NoRoomForPallets { count } => Error::BadInput(format!(
            "the max_buffer values leave no room for {count} pallets to move; raise them, or allow fewer pallets"
        )),
        Failure::NeedPastBudget {
            need,
            least,
            budget,
        } => {
            let (subject, remedy) = match need {
                Need::Minimums => ("the min_buffer values need", "lower them"),
                Need::Pallets => ("room for the pallets needs", "allow fewer pallets"),
                Need::Upgrades => (
                    "the options with buy = \"yes\", and any min_buffer values, need",
                    "let the search choose",
                ),
            };
            let (least, budget) = (grouped(least), grouped(budget));
            Error::BadInput(format!(
                "{subject} a budget of {least}, but the budget is {budget}; raise it to {least}, or {remedy}"
            ))
        }
        Failure::WithUpgrade(upgrade, failure) => {
            let bought = line.with_option_set(OptionSet::only(upgrade));
            let cause = of_evaluation(bought.as_ref().unwrap_or(line), failure);
            let name = excerpt(&line.upgrades[upgrade].name);
            Error::BadInput(format!("with the option `{name}`, {cause}"))
        }
        Failure::TooManyOptionSets { most } => Error::BadInput(format!(
            "an exhaustive search would try over {} sets of options; use the search auto",
            grouped(most as u64)
        )),
        Failure::TargetNotPositive => {
            Error::BadInput("target: a throughput must be above 0".into())
        }
        Failure::PastCeiling { target } => Error::NoAnswer(format!(
            "no buffers can reach {}: the ceiling is {}, set by the bottleneck, {}; ask for less, \
             or speed that up",
            rate(target),
            rate(line.ceiling()),
            ceiling_cause(line)
        )),
        Failure::OutOfReach {
            target,
            budget,
            reached,
            enough,
        } => {
            let remedy = match enough {
                Some(enough) => format!("a budget of about {} would reach it", grouped(enough)),
                None => format!(
                    "ask for less, loosen max_buffer, or speed up {}",
                    ceiling_cause(line)
                ),
            };
            Error::NoAnswer(format!(
                "{} is out of reach: a budget of {} gives {} at best; {remedy}",
                rate(target),
                grouped(budget),
                rate(reached)
            ))
        }
        Failure::OutOfReachWithUpgrades {
            target,
            budget,
            reached,
        } => {
            let (means, remedy) = match budget {
                Some(budget) => (
                    format!(" for a budget of {}", grouped(budget)),
                    "allow more budget, ",
                ),
                None => (String::new(), ""),
            };
            Error::NoAnswer(format!(
                "{} is out of reach: the best options and places{means} give about {}; {remedy}ask \
                 for less, or add an option at the bottleneck",
                rate(target),
                rate(reached)
            ))
        }
        Failure::TooManyAllocations { count, most } => Error::BadInput(format!(
            "an exhaustive search would try {} allocations, and can finish {} here; use the \
             search auto or dp",
            counted(count),
            vast(most)
        )),
        Failure::NothingConverged => {
            Error::NoAnswer("no allocation's figures converged; use the method short_simulation, which ranks the buffers of any line that keeps moving".into())
        }
    }
}

fn counted(count: Count) -> String {
    match count {
        Count::AtLeast(least) if !count.is_countless() => format!("over {}", vast(least)),
        Count::AtLeast(count) | Count::Exactly(count) => vast(count),
    }
}

fn of_evaluation(line: &Line, failure: figures::Failure) -> Error {
    match failure {
        figures::Failure::Cancelled => Error::Cancelled,
        figures::Failure::PeriodTooLong => Error::BadInput(format!(
            "the quota of {} has a period of too many parts to simulate; give a quota for a shorter one",
            delivery::quota(line)
        )),
        figures::Failure::TooManyStates { most, .. } if !models(Method::Pair, line) => {
            Error::BadInput(format!(
                "exact would need more than the {} states that it can finish; use the method simulation",
                vast(most)
            ))
        }
        figures::Failure::TooManyStates { states, most } => Error::BadInput(format!(
            "exact would need {} states, and can finish {}; use the method simulation or pair",
            vast(states),
            vast(most)
        )),
        figures::Failure::Unmodelled {
            method,
            place,
            cause,
        } => {
            let subject = match place {
                Place::Arrivals => "the arrivals".into(),
                Place::Station(index) => line.describe(index),
            };
            let remedy = match method {
                _ if !models(Method::Pair, line) => {
                    "simulation, or short_simulation for an instant estimate"
                }
                Method::Cox2 => "pair or simulation",
                _ => "simulation or pair",
            };
            let cause = unmodelled(line, place, cause);
            Error::BadInput(format!(
                "{} cannot model {subject}: {cause}; use the method {remedy}",
                method.name()
            ))
        }
    }
}

fn unmodelled(line: &Line, place: Place, cause: Cause) -> String {
    let time = |role| match role {
        TimeRole::Cycle => "cycle",
        TimeRole::Repair => "repair time",
        TimeRole::Gap => "gap",
    };
    match cause {
        Cause::Feature(feature) => match (feature, place) {
            (Feature::ParallelMachines, Place::Station(index)) => {
                format!("it has {} machines", line.stations[index].machines)
            }
            _ => format!("it has {feature}"),
        },
        Cause::TooRegular { scv, least } => {
            format!("its scv of {} is below {least}", figure(scv, 2))
        }
        Cause::PartsAmongPallets => "parts come back to its buffer of empty pallets".into(),
        Cause::Fixed(role) => format!("its {} is fixed", time(role)),
        Cause::NotPhased(role) => format!("its {} is not of the phase distribution", time(role)),
    }
}
