//! An answer's goal and caveats in words. Each face lays these out in its own way.

use crate::figures::{Performance, Termination};
use crate::line::Line;
use crate::line::text::{excerpt, grouped, plain};
use crate::optimize::{Answer, Budget, Caveat, Drawback, Least, NEGLIGIBLE_GAIN};
use crate::report::numbers::{percent, show_rate};
use crate::report::risk::delivery;
use crate::report::{doubts, losses, money, numbers, quotas, terms};

/// A smaller fall in the chance of the quota is not worth a warning.
const LEAST_LOSS: f64 = 0.005;

pub struct Description {
    /// What was asked for, and whether a target was confirmed.
    pub goal: String,
    /// Why the answer may not be trusted.
    pub warnings: Vec<String>,
    /// What need not be done, and what the figures take for granted.
    pub remarks: Vec<String>,
}

impl Description {
    pub fn of(answer: &Answer) -> Self {
        let caveats = answer.caveats().into_iter();
        let chance = answer
            .demand()
            .and_then(|it| delivery::doubt(&answer.line, it));
        Self {
            goal: goal(answer),
            warnings: caveats
                .map(|caveat| warning(answer, caveat))
                .chain(chance)
                .chain(lost_days(answer))
                .chain(unpriced_places(answer))
                .collect(),
            remarks: remarks(answer),
        }
    }
}

fn goal(answer: &Answer) -> String {
    let verdict = match answer.confirms_target() {
        Some(true) => "confirmed",
        Some(false) => "NOT CONFIRMED",
        None => "unchecked",
    };
    let target = answer.goal.target.map_or(String::new(), |target| {
        let daily = quotas::target_words(&answer.line, &answer.goal, "running hours");
        format!(
            ", at {} or more ({verdict}){}",
            show_rate(answer.line.unit, target),
            daily.map_or(String::new(), |it| format!(", which is {it}"))
        )
    });
    let kept = match (answer.goal.keeps_buffers, answer.line.gives_up_places()) {
        (false, _) => "",
        (true, false) => ", with today's places kept",
        (true, true) => ", with today's places kept but for those that an option takes",
    };
    let service = answer.goal.service.map(|share| {
        format!(
            ", making {} ({verdict})",
            delivery::service(&answer.line, share)
        )
    });
    let target = format!("{kept}{target}{}", service.unwrap_or_default());
    match answer.budget {
        Budget::Smallest(budget, least) => {
            let doubt = match least {
                Least::Proved => "",
                Least::TooClose => " or a little less",
                Least::Unproved => " as far as was found",
            };
            format!(
                "the smallest budget, which is {}{doubt}{target}",
                grouped(budget)
            )
        }
        Budget::Open(_) => format!(
            "{}, whatever it costs{target}",
            terms::aim(answer.goal.objective)
        ),
        Budget::Given(budget) => {
            let aim = terms::aim(answer.goal.objective);
            format!(
                "{aim}, using {} of a budget of {}{target}",
                grouped(answer.used()),
                grouped(budget)
            )
        }
    }
}

fn remarks(answer: &Answer) -> Vec<String> {
    let negligible = format!("{}%", plain(100.0 * NEGLIGIBLE_GAIN));
    let source = terms::source(answer.ranked_by);
    let moves = answer.spared().map(|spared| {
        let what = if spared.cards > answer.best.allocation.cards {
            format!("more {}", numbers::cards(&answer.line))
        } else {
            "moving more places".into()
        };
        format!("{what} would gain under {negligible} ({source})")
    });
    let unspent = answer.reason_to_leave_budget().map(|(buffer, drawback)| {
        let name = excerpt(&answer.line.buffer_name(buffer));
        let why = match drawback {
            Drawback::LongerRide => format!("more places would lengthen the ride to {name}"),
            Drawback::HoldsPallets => "more places on the pallet loop gained nothing".into(),
            Drawback::DrawsParts => {
                format!("more places at {name} would draw parts to its lane, and gained nothing")
            }
        };
        format!(
            "{} of the budget is left: {why} ({source})",
            grouped(answer.budget.units() - answer.used())
        )
    });
    let fewer = answer.enough.as_ref().map(|enough| {
        format!(
            "fewer places would do: a budget of {} is within {negligible} ({source})",
            grouped(answer.goal.spent(&answer.line, &enough.allocation))
        )
    });
    let gridlocks = losses::gridlock_note(answer.performance());
    let creep = doubts::creep_note(answer.performance());
    let growth = doubts::growth_note(&answer.line, answer.performance());
    let is_past_quota = |it: &Performance| {
        answer
            .line
            .demand
            .is_some_and(|demand| it.throughput > demand.rate())
    };
    let unsold = answer
        .appraisal()
        .filter(|_| is_past_quota(answer.performance()));
    let unsold = unsold.map(|_| "output above the quota earns nothing, and a better chance of the quota is given no price".into());
    let all = [
        unspent,
        moves,
        fewer,
        gridlocks,
        creep,
        growth,
        delivery::past_ceiling(&answer.line),
        unsold,
    ];
    all.into_iter().flatten().collect()
}

/// No objective gives a price to the chance of the quota, so each may give some of it up.
fn lost_days(answer: &Answer) -> Option<String> {
    let (today, best) = answer
        .demand_today()
        .zip(answer.demand())
        .filter(|_| answer.goal.service.is_none())?;
    (today.chance - best.chance > today.chance_half_width + best.chance_half_width + LEAST_LOSS).then(|| {
        format!("this lowers the chance of the quota from {} to {}, on which the goal sets no price; ask for a service, or keep today's buffers", percent(today.chance), percent(best.chance))
    })
}

/// Money means little where a place costs the 1 that it has until it is priced.
fn unpriced_places(answer: &Answer) -> Option<String> {
    let (line, paid) = (&answer.line, answer.line.paid_places(true));
    let mut grown = answer
        .best
        .allocation
        .iter()
        .filter(|&(buffer, &places)| places > paid[buffer]);
    let is_unpriced = line.accounts.is_some()
        && grown.any(|(buffer, _)| line.buffer(buffer).bounds.slot_size == 1);
    is_unpriced.then(|| {
        format!(
            "a new place is taken to cost {}; give each station the price of one as `slot_size`",
            money::price(line, 1)
        )
    })
}

fn doubt(subject: &str, line: &Line, figures: Option<&Performance>) -> String {
    let fault = match figures.map(|figures| figures.termination) {
        Some(Termination::Imprecise) => "is imprecise",
        _ => "did not settle",
    };
    let cause = figures.and_then(|figures| doubts::cause(line, figures));
    format!("{subject} {fault}: {}", cause.unwrap_or_default())
}

fn warning(answer: &Answer, caveat: Caveat) -> String {
    match caveat {
        Caveat::TooCloseToTarget => {
            "the search could not tell the best throughput from the target".into()
        }
        Caveat::LeftOut(count) => format!(
            "{} estimates did not converge and were left out",
            grouped(count)
        ),
        Caveat::RankingUnsettled => {
            "the line had not settled in the final choice, so a runner-up may be better".into()
        }
        Caveat::TargetUnconfirmed(target) => format!(
            "the check cannot confirm the target of {}: it gives {}; allow more budget",
            show_rate(answer.line.unit, target),
            terms::throughput(answer.performance())
        ),
        Caveat::ServiceUnconfirmed(share) => format!(
            "the check cannot confirm {}: it gives {}; allow more budget",
            delivery::service(&answer.line, share),
            answer.demand().map(delivery::chance).unwrap_or_default()
        ),
        Caveat::CheckUnsettled => doubt("the check", &answer.line, Some(answer.performance())),
        Caveat::TodayUnsettled => doubt("today's line", answer.line_today(), answer.today()),
    }
}
