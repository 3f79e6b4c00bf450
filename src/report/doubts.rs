//! Why figures cannot be trusted, and what to do about it.

use super::numbers::cards;
use super::numbers::{round_step, short_percent};
use crate::effort::Effort;
use crate::evaluate;
use crate::figures::{Breach, DeepBuffer, Doubt, Method, Performance, Slowest, Termination};
use crate::line::text::joined;
use crate::line::text::{excerpt, grouped, plain, rounded};
use crate::line::{BufferId, Line, Named, limits};

/// A coarser precision that is offered leaves this much margin, and must be under the coarsest allowed.
const PRECISION_MARGIN: f64 = 1.1;
pub const COARSEST_PRECISION: f64 = 0.2;
const MINUTE: Effort = Effort::seconds(60.0);

/// The flags that a remedy may name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flags {
    /// The command has `--method`, `--precision` and `--parts`.
    Own,
    /// It has none, so they are those of `evaluate`.
    OfEvaluate,
}

fn buffer(line: &Line, buffer: BufferId) -> String {
    format!("the buffer of {}", excerpt(&line.buffer_name(buffer)))
}

fn slowest(line: &Line, slowest: Slowest) -> String {
    match slowest {
        Slowest::Batch(at) => format!("the batches of {}", line.describe(at)),
        Slowest::Bank(at) => format!("the many machines of {}", line.describe(at)),
        Slowest::Ride(to) => format!("the ride to {}", line.describe(line.station_after(to))),
        Slowest::CountedStop(at) => format!("the counted stops of {}", line.describe(at)),
        Slowest::RareTime(at) => format!("the rare long times of {}", line.describe(at)),
        Slowest::Hours => "the hours of the week".into(),
        Slowest::Sequence => "the round of the sequence".into(),
        Slowest::Lots => "the long lots".into(),
    }
}

fn breach(line: &Line, breach: Breach) -> String {
    match breach {
        Breach::Room(at) => format!("{} held more than its room", buffer(line, at)),
        Breach::Cards => format!("the loop held more parts than {}", cards(line)),
        Breach::Ceiling => "the throughput passed the ceiling".into(),
        Breach::Flow(Some(at)) => format!("the flows in and out of {} differ", buffer(line, at)),
        Breach::Flow(None) => "the parts that left differ from the throughput".into(),
        Breach::Work(at) => format!(
            "the time that {} worked differs from its cycles",
            line.describe(at)
        ),
        Breach::Little(at) => format!("{} held too few parts for its flow", buffer(line, at)),
    }
}

/// `None` for figures that can be trusted.
pub fn cause(line: &Line, figures: &Performance) -> Option<String> {
    Some(match (figures.doubt, figures.termination) {
        (_, Termination::Converged) => return None,
        (_, Termination::Stalled) => {
            "the line stands still for good, or its parts go round for ever".into()
        }
        (_, Termination::Unfinished) => "the run was stopped".into(),
        (None, _) => format!("{} did not converge", figures.method.name()),
        (Some(Doubt::Drifting { steps, deep, .. }), _) => {
            let what = match deep {
                Some(deep) => format!("the level of {}", buffer(line, deep.buffer)),
                None => "the line".into(),
            };
            format!("{what} had not settled after {} parts", grouped(steps))
        }
        (Some(Doubt::Unwarmed { slowest: of, .. }), _) => {
            format!("the warm-up was too short for {}", slowest(line, of))
        }
        (Some(Doubt::Breach { found, .. }), _) => {
            format!("the run failed its audit, since {}", breach(line, found))
        }
        (
            Some(Doubt::Imprecise {
                precision,
                slowest: of,
                ..
            }),
            _,
        ) => {
            let because = of.map(|of| format!(", for {}", slowest(line, of)));
            format!(
                "the precision of {} was not met, and the throughput is known only to {}{}",
                short_percent(precision),
                short_percent(rounded(noise(figures), 2)),
                because.unwrap_or_default()
            )
        }
    })
}

fn noise(figures: &Performance) -> f64 {
    figures.half_width.unwrap_or(0.0) / figures.throughput
}

/// `None` past the limit.
fn longer_run(line: &Line, figures: &Performance, parts: f64) -> Option<String> {
    let parts = round_step(parts);

    let cost = evaluate::cost_per_part(line, &figures.allocation);
    let minutes = round_step((parts * cost / MINUTE).max(1.0));
    (parts <= limits::PARTS.most as f64).then(|| {
        let minutes = grouped(minutes as u64);
        format!("run longer with --parts {parts:.0} (about {minutes} min of one core)")
    })
}

/// Only what is known to work for this line, or for a line that still drifts, to run it longer.
fn remedies(line: &Line, figures: &Performance) -> Vec<String> {
    let doubt = figures
        .doubt
        .filter(|_| figures.method == Method::Simulation);
    let Some(doubt) = doubt else {
        let is_simulated = figures.method == Method::Simulation;
        return Vec::from_iter((!is_simulated).then(|| "use --method simulation".into()));
    };
    let longer = longer_run(line, figures, doubt.parts());
    let own = match doubt {
        _ if evaluate::is_quick(line, &figures.allocation) && line.is_series() => {
            return vec!["use --method exact".into()];
        }
        Doubt::Drifting {
            deep: Some(DeepBuffer { places, .. }),
            ..
        } if line.stations.iter().all(|it| it.duty.hours.is_none()) => {
            // Where hours differ, a deep buffer is a bank for the night, and is needed.
            let places = grouped(rounded(places.into(), 1) as u64);
            return vec![format!("give such a buffer at most {places} places")];
        }
        Doubt::Imprecise { .. } => Some(round_step(PRECISION_MARGIN * noise(figures)))
            .filter(|&coarser| coarser < COARSEST_PRECISION)
            .map(|coarser| format!("accept that with --precision {}%", plain(100.0 * coarser))),
        _ => None,
    };
    own.into_iter().chain(longer).collect()
}

/// The cause and the remedy, for a command's error. `None` for figures that can be trusted.
pub fn refusal(line: &Line, figures: &Performance, flags: Flags) -> Option<String> {
    let cause = cause(line, figures)?;
    let remedy = match (figures.termination, remedies(line, figures).join(", or ")) {
        (Termination::Stalled, _) => return Some(format!("{cause}; check its routes")),
        (_, none) if none.is_empty() => "check its times and counts, and their units".into(),
        (_, remedy) if flags == Flags::OfEvaluate && remedy.contains("--") => {
            format!("with `slackline evaluate`, {remedy}")
        }
        (_, remedy) => remedy,
    };
    Some(match figures.termination {
        Termination::Imprecise => format!("{cause}; {remedy}"),
        _ => format!("{cause}, so do not trust these figures; {remedy}"),
    })
}

/// For a line whose throughput has settled, and whose WIP would take far longer.
pub fn creep_note(figures: &Performance) -> Option<String> {
    let creep = figures.creep?;
    Some(format!(
        "WIP and cycle time were still {} after {} parts, by {} as the warm-up last doubled",
        creep_word(figures)?,
        grouped(creep.parts),
        short_percent(rounded(creep.share.abs(), 1))
    ))
}

pub fn creep_word(figures: &Performance) -> Option<&'static str> {
    let is_rising = figures.creep?.share > 0.0;
    Some(if is_rising { "rising" } else { "falling" })
}

/// Says that WIP has no bound, where the queue of an unlimited buffer grows for good.
pub fn growth_note(line: &Line, figures: &Performance) -> Option<String> {
    let growing = line
        .unlimited_buffers()
        .filter(|id| figures.growing.contains(&id.position()));
    let names = joined(growing.map(|id| excerpt(&line.buffer_name(id))), " and ");
    (!names.is_empty()).then(|| format!("WIP has no bound: the unlimited queue before {names} grows for good, so only the throughput and the shares of time mean anything"))
}
