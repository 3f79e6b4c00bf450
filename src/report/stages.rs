//! Why a row of the DP is there, in the line's own terms.

use super::moves::Moves;
use super::numbers::change;
use super::terms;
use crate::evaluate::{Performance, StationPerformance};
use crate::line::Line;
use crate::line::text::{excerpt, grouped};
use crate::optimize::{Candidate, Objective, Row, Stage, Standing};

/// Decimals that may be added to tell two figures apart.
const MOST_DECIMALS: usize = 3;

/// The candidate that this one is set against: the winner, or for the winner the next best.
pub fn rival(row: &Row, rank: usize) -> Option<&Candidate> {
    row.candidates.get(usize::from(rank == 0))
}

/// What the stage before did with the same spend, or else the allocation that this one extends.
pub fn since(line: &Line, earlier: &Stage, row: &Row, candidate: &Candidate) -> String {
    let own = candidate.allocation();
    let same_spend = earlier.rows.iter().find(|other| other.state == row.state);
    let before = same_spend
        .and_then(|other| other.kept().first())
        .map(Candidate::allocation);
    let stage = earlier.buffer.position() + 1;
    let (opening, before) = match before {
        Some(before) => (
            format!("Since stage {stage}, for the same {}", grouped(row.state)),
            before,
        ),
        None => {
            let mut leading = own.clone();
            leading.truncate(stage);
            (format!("Since stage {stage}"), leading)
        }
    };
    let moves = Moves::between(line, &before, &own);
    format!(
        "{opening}: {}.",
        if moves.is_empty() {
            "no change".into()
        } else {
            moves.as_list()
        }
    )
}

/// Both, with the fewest decimals that part them.
fn apart(ours: f64, theirs: f64) -> Option<[String; 2]> {
    let written = |decimals| [ours, theirs].map(|value| format!("{value:.decimals$}"));
    (0..=MOST_DECIMALS)
        .map(written)
        .find(|[ours, theirs]| ours != theirs)
}

/// The one thing that most sets the winner's figures apart from the loser's.
pub fn cause(objective: Objective, winner: &Performance, loser: &Performance) -> Option<String> {
    type Figure = fn(&StationPerformance) -> f64;
    let pairs = || winner.stations.iter().zip(&loser.stations);
    let most_cut =
        |of: Figure| pairs().max_by(|a, b| (of(a.1) - of(a.0)).total_cmp(&(of(b.1) - of(b.0))));
    let cut = |(ours, theirs): (&StationPerformance, &StationPerformance), of: Figure| {
        of(theirs) - of(ours)
    };
    let (pair, of, [verb, unit, rest]): (_, Figure, _) = match objective {
        Objective::Wip | Objective::CycleTime => {
            let parts: Figure = |station| station.mean_parts;
            (most_cut(parts)?, parts, ["holds", "", " parts"])
        }
        Objective::Blocking => {
            let full: Figure = |station| 100.0 * station.found_full;
            (most_cut(full)?, full, ["is full for", "%", " of parts"])
        }
        // Whatever the bottleneck no longer waits is what the line gains.
        Objective::Throughput | Objective::Weighted => {
            let pair = pairs().nth(winner.bottleneck_index)?;
            let blocked: Figure = |station| 100.0 * station.blocked;
            let starved: Figure = |station| 100.0 * station.starved;
            let both: Figure = |station| 100.0 * (station.blocked + station.starved);
            let (of, verb) = if cut(pair, blocked) > cut(pair, starved) {
                (blocked, "is blocked")
            } else {
                (starved, "is starved")
            };
            // One wait may mostly have turned into the other.
            let (of, verb) = if 2.0 * cut(pair, both) < cut(pair, of) {
                (both, "is blocked or starved")
            } else {
                (of, verb)
            };
            (pair, of, [verb, "%", " of the time"])
        }
    };
    let [ours, theirs] = apart(of(pair.0), of(pair.1)).filter(|_| cut(pair, of) > 0.0)?;
    Some(format!(
        "{} {verb} {ours}{unit}{rest}, not {theirs}{unit}",
        excerpt(&pair.0.name)
    ))
}

/// `cause` is that of whichever of the two won.
pub fn contest(line: &Line, row: &Row, rank: usize, cause: Option<&str>) -> String {
    let own = &row.candidates[rank];
    let Some(other) = rival(row, rank) else {
        return format!("It is the only way to spend {} so far.", grouped(row.state));
    };
    let (winner, loser) = if rank == 0 {
        (own, other)
    } else {
        (other, own)
    };
    let moves = Moves::between(line, &own.allocation(), &other.allocation()).as_list();
    let gap = change(loser.score.value, winner.score.value);
    let gap = gap.strip_prefix(['+', '-']).unwrap_or("under 0.01%");
    let reason = cause.map(|cause| format!(": {}{cause}", if rank == 0 { "" } else { "there " }));
    let verb = if rank == 0 {
        "Beat its rival"
    } else {
        "Lost to the best"
    };
    match loser.score.standing {
        Standing::Unconverged => {
            format!("{verb} ({moves}): the loser's estimate did not converge.")
        }
        Standing::BelowTarget if winner.score.standing == Standing::Valid => {
            format!("{verb} ({moves}): only the winner reaches the target.")
        }
        _ if loser.score.value == winner.score.value => format!("Ties with its rival ({moves})."),
        _ if loser.score.value > 0.0 => {
            format!("{verb} ({moves}) by {gap}{}.", reason.unwrap_or_default())
        }
        _ => format!("{verb} ({moves}){}.", reason.unwrap_or_default()),
    }
}

pub fn dropped(line: &Line, objective: Objective, row: &Row) -> String {
    let count = row.tried.saturating_sub(row.kept);
    let tried = grouped(row.tried as u64);
    let best = row
        .candidates
        .get(row.kept)
        .filter(|best| best.score.standing == Standing::Valid);
    let best = best.filter(|_| row.kept > 0).map(|best| {
        let moves = Moves::between(line, &row.candidates[0].allocation(), &best.allocation());
        format!(
            "; the best of them ({}) scored {}",
            moves.as_list(),
            terms::score(objective, line.unit, best.score.value)
        )
    });
    match count {
        0 => format!("Dropped none of {tried} tried."),
        _ => format!(
            "Dropped {} of {tried} tried{}.",
            grouped(count as u64),
            best.unwrap_or_default()
        ),
    }
}
