//! An answer in words. Each face lays this out in its own way, and adds no judgement of its own.

use crate::evaluate::{Method, Performance, Termination};
use crate::line::text::{excerpt, grouped, plain};
use crate::line::{Allocation, Line};
use crate::optimize::{
    Answer, Budget, Caveat, Drawback, Least, NEGLIGIBLE_GAIN, Objective, PhaseGain, Scored,
};
use crate::report::comparison::Comparison;
use crate::report::daily_target::DailyTarget;
use crate::report::numbers::{change, show_rate};
use crate::report::{doubts, losses, terms};

pub struct Description<'a> {
    /// What was asked for, and whether a target was confirmed.
    pub goal: String,
    /// Today against the best.
    pub comparison: Comparison<'a>,
    /// The heading of the scores in `ranked` and `phases`.
    pub score_heading: &'static str,
    /// The best, and then the runners-up.
    pub ranked: Vec<Ranked<'a>>,
    pub phases: Vec<PhaseRow<'a>>,
    pub warnings: Vec<String>,
    /// What need not be done, and what the figures take for granted.
    pub remarks: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rank {
    Best,
    /// It cannot be told from the best.
    Tied,
    Worse,
}

pub struct Ranked<'a> {
    pub allocation: &'a Allocation,
    pub score: String,
    /// How the score was obtained.
    pub source: String,
    pub rank: Rank,
}

pub struct PhaseRow<'a> {
    pub name: &'static str,
    /// The best after it.
    pub allocation: &'a Allocation,
    pub score: String,
    /// Empty where it is not known.
    pub gain: String,
    pub source: &'static str,
}

impl<'a> Description<'a> {
    pub fn of(answer: &'a Answer) -> Self {
        let objective = answer.goal.objective;
        let score = |value| terms::score(objective, answer.line.unit, value);
        let row = |scored: &'a Scored, checked: Option<&Performance>, rank| Ranked {
            allocation: &scored.allocation,
            score: score(checked.map_or(scored.score.value, |figures| answer.value_of(figures))),
            source: match checked {
                Some(figures) if objective == Objective::Throughput => {
                    terms::source_with_noise(figures)
                }
                Some(figures) => terms::source(figures.basis()).into(),
                None if answer.ranked_by.method == Method::Simulation => {
                    format!("{}, in the search", terms::source(answer.ranked_by))
                }
                None => terms::source(answer.ranked_by).into(),
            },
            rank,
        };
        // Like is listed with like.
        let are_checked = answer.runners_up.iter().all(|one| one.checked.is_some());
        let best = answer.checked().filter(|_| are_checked);
        let mut ranked = vec![row(&answer.best, best, Rank::Best)];
        ranked.extend(answer.runners_up.iter().map(|one| {
            let rank = if one.is_tied { Rank::Tied } else { Rank::Worse };
            row(&one.scored, one.checked.as_ref(), rank)
        }));
        let phase = |gain: &'a PhaseGain| PhaseRow {
            name: terms::phase(gain.phase),
            allocation: &gain.allocation,
            score: score(gain.score),
            gain: gained(gain),
            source: terms::source(gain.basis),
        };
        Self {
            goal: goal(answer),
            comparison: Comparison {
                line: &answer.line,
                before: answer.today(),
                after: answer.performance(),
            },
            score_heading: terms::score_heading(objective, answer.line.unit),
            ranked,
            remarks: remarks(answer),
            phases: answer.phases.iter().map(phase).collect(),
            warnings: answer
                .caveats()
                .into_iter()
                .map(|caveat| warning(answer, caveat))
                .collect(),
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
        let daily = DailyTarget::of(&answer.line, &answer.goal);
        format!(
            ", at {} or more ({verdict}){}",
            show_rate(answer.line.unit, target),
            daily.map_or(String::new(), |it| format!(", which is {}", it.in_words()))
        )
    });
    let kept = match (answer.goal.keeps_buffers, answer.line.gives_up_places()) {
        (false, _) => "",
        (true, false) => ", with today's places kept",
        (true, true) => ", with today's places kept but for those that an option takes",
    };
    let target = format!("{kept}{target}");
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
        let what = if spared.pallets > answer.best.allocation.pallets {
            "more pallets"
        } else {
            "moving more places"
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
    [
        unspent,
        moves,
        fewer,
        gridlocks,
        doubts::creep_note(answer.performance()),
    ]
    .into_iter()
    .flatten()
    .collect()
}

fn gained(gain: &PhaseGain) -> String {
    match gain.score_before {
        Some(before) if before == gain.score => "same".into(),
        Some(before) if before > 0.0 => change(before, gain.score),
        _ => String::new(),
    }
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
        Caveat::CheckUnsettled => doubt("the check", &answer.line, Some(answer.performance())),
        Caveat::TodayUnsettled => doubt("today's line", answer.line_today(), answer.today()),
    }
}
