//! The words for what the solvers give as enums and figures.

use strum::{IntoStaticStr, VariantArray};

use super::numbers::{
    cards, change, figure, percent, rate_difference, rate_figure, rate_for_people, rate_label,
    show_rate, show_time, vast,
};
use crate::analytic::decomposition::Step;
use crate::figures::{Basis, Method, Performance, StationPerformance, Termination};
use crate::line::text::{excerpt, grouped};
use crate::line::{Limiter, Line, Named, TimeUnit};
use crate::optimize::{Coverage, Frontier, Gain, Goal, Objective, Phase, Point, Worth};

/// Stations that a sentence names beside the bottleneck.
const MOST_TIES_NAMED: usize = 3;

/// Significant digits of a score, which must part allocations that are nearly as good.
const SCORE_DIGITS: i32 = 5;

/// What a machine's time goes to. Every table, bar and key lists these, in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "lowercase")]
pub enum Activity {
    Working,
    Down,
    Blocked,
    Starved,
    /// Waiting for an operator.
    Unattended,
}

impl Activity {
    /// Those that a line's machines can be at.
    pub fn of(line: &Line) -> impl Iterator<Item = Self> + use<> {
        let has_operators = line.stations.iter().any(|it| it.operator.is_some());
        Self::VARIANTS
            .iter()
            .copied()
            .filter(move |&it| has_operators || it != Self::Unattended)
    }

    /// Its heading in a pane, in five letters at most.
    pub fn brief(self) -> &'static str {
        match self {
            Self::Working => "Work",
            Self::Down => "Down",
            Self::Blocked => "Block",
            Self::Starved => "Starv",
            Self::Unattended => "Unatt",
        }
    }

    /// The share of a machine's time at the station that goes to it.
    pub fn share(self, station: &StationPerformance) -> f64 {
        match self {
            Self::Working => station.working,
            Self::Down => station.down,
            Self::Blocked => station.blocked,
            Self::Starved => station.starved,
            Self::Unattended => station.unattended,
        }
    }
}

/// How figures were obtained, in a word or two.
pub fn source(basis: Basis) -> &'static str {
    match (basis.method, basis.termination.is_converged()) {
        _ if basis.termination == Termination::Stalled => "STOOD STILL",
        (Method::Pair | Method::Auto, true) => "pair estimate",
        (Method::Cox2, true) => "cox2 estimate",
        (Method::ShortSimulation, true) => "short simulation",
        (Method::Exact, true) => "exact",
        (Method::Simulation, true) => "simulated",
        (Method::Simulation, false) if basis.termination == Termination::Imprecise => {
            "simulated, IMPRECISE"
        }
        (Method::Simulation, false) => "simulated, NOT SETTLED",
        (Method::ShortSimulation, false) => "short simulation, NOT SETTLED",
        (_, false) => "NOT CONVERGED",
    }
}

/// How figures were obtained, with the throughput's interval as a share of it.
pub fn source_with_noise(of: &Performance) -> String {
    with_noise(of.basis(), of.half_width, of.throughput)
}

fn with_noise(basis: Basis, half_width: Option<f64>, throughput: f64) -> String {
    let source = source(basis);
    match half_width {
        Some(noise) => format!("{source} +/-{:.2}%", 100.0 * noise / throughput),
        None => source.into(),
    }
}

/// The bottleneck's name, with any doubt about it.
pub fn bottleneck(of: &Performance) -> String {
    let how = match of.bottleneck_method {
        None => " (a guess from blocking and starving)".into(),
        Some(method) if method != of.method => format!(" (by {})", method.name()),
        Some(_) => String::new(),
    };
    let names: Vec<&str> = of.ties.iter().map(|tie| tie.name.as_str()).collect();
    let ties = match names.len() {
        0 => return format!("{}{how}", of.bottleneck),
        1..=MOST_TIES_NAMED => names.join(" or "),
        count => format!(
            "{} or {} more",
            names[..MOST_TIES_NAMED - 1].join(", "),
            count + 1 - MOST_TIES_NAMED
        ),
    };
    format!(
        "{}{how}, which cannot be told apart from {ties}",
        of.bottleneck
    )
}

/// The operators who hold the line back, if any do, as in "the limit is ...".
pub fn limiting_operators(line: &Line, of: &Performance) -> Option<String> {
    let crew = line
        .crews
        .iter()
        .position(|crew| Some(&crew.name) == of.limiting_crew.as_ref())?;
    let waiting = line
        .tended_by(crew)
        .filter_map(|station| of.stations.get(station));
    let longest = waiting.max_by(|a, b| a.unattended.total_cmp(&b.unattended))?;
    let own = of.crews.get(crew)?;
    let plural = if own.size > 1 { "s" } else { "" };
    let operators = format!("the operator{plural} of {}", excerpt(&own.name));
    if !own.is_fully_busy() {
        let station = of.stations.get(of.bottleneck_index)?;
        return Some(format!(
            "{}, which waits {:.0}% of its time for {operators}",
            excerpt(&station.name),
            100.0 * station.unattended
        ));
    }
    Some(format!(
        "{operators} (busy {:.0}%, and {} waits {:.0}%)",
        100.0 * own.busy,
        excerpt(&longest.name),
        100.0 * longest.unattended
    ))
}

/// How figures were obtained, in full.
pub fn provenance(of: &Performance) -> String {
    let how = match of.method {
        Method::Exact => "the line's full Markov chain".into(),
        Method::Simulation | Method::ShortSimulation => format!(
            "{} parts, with a 95% interval",
            grouped(of.parts.unwrap_or(0))
        ),
        Method::Cox2 | Method::Pair | Method::Auto => format!(
            "the {} decomposition after {} sweeps",
            of.method.name(),
            of.iterations
        ),
    };
    format!("{}: {how}", source(of.basis()))
}

/// The throughput, with its interval if it has one.
pub fn throughput(of: &Performance) -> String {
    let rate = rate_figure(of.time_unit, of.throughput);
    let noise = interval(of.time_unit, of.half_width);
    format!("{rate}{noise} {}", rate_label(of.time_unit))
}

/// The throughput, and in brackets how it was obtained.
pub fn throughput_and_source(of: &Performance) -> String {
    format!("{} ({})", throughput(of), source(of.basis()))
}

/// What follows a rate that has an interval.
fn interval(unit: Option<TimeUnit>, half_width: Option<f64>) -> String {
    let noise = half_width.filter(|&width| width > 0.0);
    noise.map_or(String::new(), |noise| {
        format!(" +/-{}", rate_difference(unit, noise))
    })
}

/// What stands before a figure that is only an estimate.
pub fn roughly(method: Method) -> &'static str {
    match method {
        Method::Exact | Method::Simulation => "",
        Method::Auto | Method::Cox2 | Method::Pair | Method::ShortSimulation => "~",
    }
}

/// A point's throughput and its interval, in the unit of `rate_label`.
pub fn point_figure(unit: Option<TimeUnit>, point: &Point) -> String {
    rate_figure(unit, point.throughput) + &interval(unit, point.half_width)
}

/// A gain of throughput and its interval, in the unit of `rate_label`.
pub fn worth(unit: Option<TimeUnit>, worth: Worth) -> String {
    rate_difference(unit, worth.gain) + &interval(unit, worth.half_width)
}

/// A gain with no sign until it has one.
pub fn gain(gain: Gain) -> String {
    match gain.is_distinct() {
        true => roughly(gain.method).to_owned() + &change(1.0, 1.0 + gain.share),
        false => "no gain".into(),
    }
}

/// The half width of a gain, in points.
pub fn points(gain: Gain) -> String {
    match gain.half_width {
        0.0 if gain.method == Method::Simulation => "+/-0".into(),
        0.0 if roughly(gain.method).is_empty() => "exact".into(),
        0.0 => "estimate".into(),
        half_width => format!("+/-{:.2}", (100.0 * half_width).max(0.01)),
    }
}

/// What sets a line's ceiling.
pub fn ceiling_cause(line: &Line) -> String {
    let describe = |limiter: Limiter| match limiter {
        Limiter::Arrivals => "the arrival rate".into(),
        Limiter::Station(index) => line.describe(index),
        Limiter::Crew(index) => format!("the crew {}", excerpt(&line.crews[index].name)),
        Limiter::Cards => format!("the number of {}", cards(line)),
        Limiter::Conveyor(buffer) => format!(
            "the conveyor to {}",
            line.describe(line.station_after(buffer))
        ),
    };
    match line.limiters()[..] {
        [] => "the stations together".into(),
        [only] | [only @ Limiter::Arrivals, ..] => describe(only),
        [first, other] => format!("{} and {} alike", describe(first), describe(other)),
        [first, ref others @ ..] => format!("{} and {} more alike", describe(first), others.len()),
    }
}

/// A frontier's ceiling, and what sets it.
pub fn ceiling_of(line: &Line, frontier: &Frontier) -> String {
    let bought = line.with_option_set(frontier.highest);
    let cause = ceiling_cause(bought.as_ref().unwrap_or(line));
    let with = if frontier.highest.is_empty() {
        ""
    } else {
        " with the best options"
    };
    format!(
        "{}{with}, set by {cause}",
        show_rate(line.unit, frontier.ceiling)
    )
}

/// What a frontier's points are, unless they are simply every budget.
pub fn coverage(coverage: Coverage) -> &'static str {
    match coverage {
        Coverage::Budgets => "",
        Coverage::AllChanges => "Each point is a budget at which the answer changes.",
        Coverage::SomeChanges => {
            "Each point is a budget that buys more than the last. Not all those between were tried, \
             and they may buy anything between."
        }
    }
}

/// Where a frontier ends short of the budgets that were asked for.
pub fn untried_end(frontier: &Frontier) -> Option<String> {
    Some(format!(
        "Budgets over {} were not tried, since with more places the line does not settle or meet its precision.",
        grouped(frontier.untried_after()?)
    ))
}

/// A point's change of throughput from today's. `None` where it is within the noise.
pub fn on_today(frontier: &Frontier, point: &Point) -> Option<String> {
    let worth = point.gain_over(&frontier.today);
    (Some(worth.gain.abs()) >= worth.half_width)
        .then(|| change(frontier.today.throughput, point.throughput))
}

/// How a frontier's points were obtained.
pub fn frontier_source(frontier: &Frontier) -> String {
    let all = || frontier.points.iter().chain([&frontier.today]);
    let share = |point: &Point| Some(point.half_width? / point.throughput);
    let widest = all().filter_map(share).reduce(f64::max);
    let source = with_noise(frontier.basis(), widest, 1.0);
    if all().all(|point| point.method == frontier.method) {
        source
    } else {
        format!("exact, or {source}")
    }
}

/// What today's buffers give, beside a frontier.
pub fn today_on(frontier: &Frontier) -> String {
    let today = &frontier.today;
    let text = format!(
        "{} {} with a budget of {}",
        point_figure(frontier.time_unit, today),
        rate_label(frontier.time_unit),
        grouped(today.budget)
    );
    if today.termination.is_converged() {
        return text;
    }
    format!("{text} ({})", source(today.basis()))
}

/// How a target that was given with no unit was read. `given` is what the number is per.
pub fn bare_target(number: f64, given: Option<TimeUnit>) -> String {
    let Some(unit) = given else {
        return format!("the target has no unit, so it is read as {number} parts per unit of time");
    };
    let period = match unit {
        TimeUnit::Second => "second",
        TimeUnit::Minute => "minute",
        TimeUnit::Hour => "hour",
    };
    let read = format!("the target has no unit, so it is read as {number} parts per {period}");
    match unit {
        TimeUnit::Hour => read,
        TimeUnit::Second | TimeUnit::Minute => format!(
            "{read} ({}); for an hourly rate, write {number}/h",
            show_rate(given, number)
        ),
    }
}

/// What an objective asks for, as in "least WIP".
pub fn aim(objective: Objective) -> &'static str {
    match objective {
        Objective::Throughput => "most throughput",
        Objective::Wip => "least WIP",
        Objective::CycleTime => "least cycle time",
        Objective::Blocking => "least blocking",
        Objective::Weighted => "best weighted score",
        Objective::Profit => "most profit",
    }
}

/// The heading of a column of scores.
pub fn score_heading(objective: Objective, unit: Option<TimeUnit>) -> &'static str {
    match objective {
        Objective::Throughput => rate_label(unit),
        Objective::Wip => "WIP",
        Objective::CycleTime => "cycle time",
        Objective::Blocking => "blocking",
        Objective::Weighted => "score",
        Objective::Profit => "profit",
    }
}

/// A score under [`score_heading`].
pub fn score(objective: Objective, unit: Option<TimeUnit>, value: f64) -> String {
    match objective {
        Objective::Throughput => figure(rate_for_people(unit, value), SCORE_DIGITS),
        Objective::CycleTime => show_time(unit, value),
        Objective::Blocking => percent(value),
        Objective::Wip | Objective::Weighted => figure(value, SCORE_DIGITS),
        Objective::Profit => format!(
            "{}{}",
            if value <= -0.5 { "-" } else { "" },
            vast(value.abs())
        ),
    }
}

pub fn phase(phase: Phase) -> &'static str {
    match phase {
        Phase::Start => "start",
        Phase::Budget => "sizing budget",
        Phase::Dp => "DP",
        Phase::Exhaustive => "exhaustive",
        Phase::Exchange => "exchanges",
        Phase::CriticalPath => "critical path",
        Phase::FinalChoice => "final choice",
        Phase::Options => "options",
        Phase::Frontier => "frontier",
        Phase::FrontierCheck => "checking the frontier",
    }
}

pub fn step(step: Step) -> &'static str {
    match step {
        Step::Preparation => "preparation",
        Step::Starting => "starting",
        Step::ReviseArrivals => "revising arrivals",
        Step::ReviseService => "revising service",
    }
}

/// A state of the DP is the price of all the places so far, of which kept ones cost nothing.
pub fn state_heading(goal: &Goal) -> &'static str {
    if goal.keeps_buffers || goal.counts_new_spending() {
        "Worth"
    } else {
        "Spent"
    }
}
