//! The stages of the DP: their tables, and why a row is there, in the line's own terms.

use std::sync::Arc;

use serde::Serialize;

use super::document::{Cell, Document, Format, Table};
use super::moves::Moves;
use super::numbers::{buffers, change, spaced};
use super::terms;
use crate::figures::{Performance, StationPerformance};
use crate::line::text::{excerpt, grouped};
use crate::line::{Allocation, Line, Named};
use crate::optimize::{Answer, Candidate, Objective, Stage, StageRow, Standing};

/// Decimals that may be added to tell two figures apart.
const MOST_DECIMALS: usize = 3;

/// The candidate that this one is set against: the winner, or for the winner the next best.
pub fn rival(row: &StageRow, rank: usize) -> Option<&Candidate> {
    row.candidates.get(usize::from(rank == 0))
}

/// What the stage before did with the same spend, or else the allocation that this one extends.
pub fn since(line: &Line, earlier: &Stage, row: &StageRow, candidate: &Candidate) -> String {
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
        Objective::Throughput | Objective::Weighted | Objective::Profit => {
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

/// Why a candidate beat its rival or lost to it. `cause` is that of whichever of the two won.
pub fn contest(line: &Line, row: &StageRow, rank: usize, cause: Option<&str>) -> String {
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

/// How many candidates a row dropped, and how near the best of them came.
pub fn dropped(line: &Line, objective: Objective, row: &StageRow) -> String {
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

/// An allocation that a stage kept for one state.
struct Kept<'a> {
    stage: &'a Stage,
    state: u64,
    /// From 1 for the best of its state.
    rank: u64,
    candidate: &'a Candidate,
}

/// A row for each allocation that some stages of an answer kept.
pub(super) fn table(answer: &Answer, stages: &[Arc<Stage>]) -> Table {
    let (line, objective) = (&answer.line, answer.goal.objective);
    let mut rows = Vec::new();
    for stage in stages {
        for row in &stage.rows {
            rows.extend((1..).zip(row.kept()).map(|(rank, candidate)| Kept {
                stage,
                state: row.state,
                rank,
                candidate,
            }));
        }
    }
    let mut table = Table::over(&rows).all_left();
    table.data("stage", |it| it.stage.buffer.position() as u64 + 1);
    table.data("station", |it| line.buffer_name(it.stage.buffer));
    table.column("state", terms::state_heading(&answer.goal), |it| {
        let state = Cell::from(it.state as f64);
        if it.rank == 1 {
            state
        } else {
            state.shown_as("")
        }
    });
    table.data("rank", |it| it.rank);
    table.column("buffers", "Buffers", |it| {
        let allocation = it.candidate.allocation();
        Cell::from(spaced(&allocation)).shown_as(buffers(line, &allocation))
    });
    let format = match objective {
        Objective::Throughput => Format::Rate(line.unit),
        Objective::CycleTime => Format::Time(line.unit),
        Objective::Blocking => Format::Share,
        Objective::Wip | Objective::Weighted | Objective::Profit => Format::Plain,
    };
    let scores = table.column("score", terms::score_heading(objective, line.unit), |it| {
        let score = it.candidate.score.value;
        (format.of(score)).shown_as(terms::score(objective, line.unit, score))
    });
    scores.workbook_key = (objective != Objective::Weighted).then(|| objective.name());
    table.finish()
}

/// Adds a table for each stage.
pub(super) fn add_tables(document: &mut Document, answer: &Answer) {
    let source = terms::source(answer.estimate.basis());
    for stage in &answer.stages {
        let number = stage.buffer.position() + 1;
        let later = stage.rest.iter().flat_map(|it| it.values().skip(number));
        let later = match spaced(&later.copied().collect()) {
            none if none.is_empty() => none,
            later => format!(", with {later} in the later buffers"),
        };
        let name = answer.line.buffer_name(stage.buffer);
        document.caption(&format!("Stage {number}: {name} ({source}{later})"));
        document.table(table(answer, std::slice::from_ref(stage)));
    }
}

#[derive(Serialize)]
struct KeptJson {
    buffers: Allocation,
    score: f64,
}

#[derive(Serialize)]
struct StateJson {
    state: u64,
    kept: Vec<KeptJson>,
}

#[derive(Serialize)]
struct StageJson<'a> {
    station: &'a str,
    /// The feeder, where the buffer is a feed's.
    #[serde(skip_serializing_if = "Option::is_none")]
    from: Option<&'a str>,
    rows: Vec<StateJson>,
}

#[derive(Serialize)]
struct WithStages<'a, T> {
    #[serde(flatten)]
    own: T,
    stages: Vec<StageJson<'a>>,
}

/// An answer's own JSON object, with its stages as one more key.
pub(super) fn beside(own: impl Serialize, answer: &Answer) -> impl Serialize {
    let line = &answer.line;
    let name = |station: usize| line.stations[station].name.as_str();
    let kept = |it: &Candidate| KeptJson {
        buffers: it.allocation(),
        score: it.score.value,
    };
    let state = |row: &StageRow| StateJson {
        state: row.state,
        kept: row.kept().iter().map(kept).collect(),
    };
    let stages = answer.stages.iter().map(|stage| StageJson {
        station: name(line.station_after(stage.buffer)),
        from: line.layout.feeder(stage.buffer).map(name),
        rows: stage.rows.iter().map(state).collect(),
    });
    let stages = stages.collect();
    WithStages { own, stages }
}
