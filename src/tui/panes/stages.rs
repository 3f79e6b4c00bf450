//! The DP's tables: a stage's states, or one state's candidates.

use std::sync::Arc;

use ratatui::style::Style;
use ratatui::text::Line;

use super::stage_table::Table;
use crate::figures::Method;
use crate::line::text::{excerpt, grouped};
use crate::line::{Allocation, Named};
use crate::optimize::{Objective, StageRow, Standing};
use crate::report::numbers::{change, rate_for_people};
use crate::report::{explain, stages, terms};
use crate::tui::jobs::{Pending, Queue, Reporter};
use crate::tui::screens::{Context, Framing, Next, Place, Screen};
use crate::tui::state::{
    Effect, Pane, Shared, SolveState, StageCursor, StagePlace, instant_estimator, lines_of,
};
use crate::tui::widgets::plot::{Axis, Plot};
use crate::tui::widgets::{Content, OLD, fit, hanging, moved, page, position};

/// Columns of a candidate's verdict, and of a state's count of those tried.
const VERDICT: usize = 12;
const TRIED: usize = 7;
/// Columns that the pane needs to show that count.
const WIDE: usize = 60;
/// Rows that the table keeps under its headings, and that a plot needs with its title.
const LEAST_ROWS: usize = 2;
const LEAST_PLOT: usize = 7;
/// Characters that the reasons for a row usually take.
const REASONS_LENGTH: usize = 300;

/// The row of the DP under the cursor and its rival, as they were scored.
#[derive(Clone, PartialEq)]
struct Contest {
    edit: u64,
    winner: Allocation,
    loser: Allocation,
}

#[derive(Default)]
pub struct StagesPane {
    /// Why the winner of a contest is the better, if one thing says so.
    contrast: Pending<Option<String>, Contest>,
}

fn contest(shared: &Shared) -> Option<Contest> {
    let place = shared.stage_place()?;
    let mut both = [place.candidate(), stages::rival(place.row, place.rank)?]
        .map(|one| place.stage.scored_as(one));
    if place.rank > 0 {
        both.reverse();
    }
    let [winner, loser] = both;
    Some(Contest {
        edit: shared.solution().edit,
        winner,
        loser,
    })
}

fn verdict(row: &StageRow, rank: usize) -> String {
    let score = row.candidates[rank].score;
    let best = row.candidates[0].score;
    let gap = if best.value > 0.0 {
        change(best.value, score.value)
    } else {
        String::new()
    };
    match score.standing {
        Standing::Unconverged => "unconverged".into(),
        _ if rank == 0 => "won".into(),
        _ if rank < row.kept => format!("kept {gap}"),
        _ => format!("lost {gap}"),
    }
}

/// Why a row stands where it does. The most telling reason is first, since a small pane has room for few.
fn reasons(shared: &Shared, place: &StagePlace, cause: Option<&str>) -> Vec<String> {
    let solution = shared.solution();
    let line = &solution.line;
    let earlier = place
        .stage
        .buffer
        .position()
        .checked_sub(1)
        .and_then(|index| solution.stage(index));
    let paper = solution.paper.as_ref();
    let all = [
        paper.map(|paper| paper.beside.clone()),
        Some(stages::contest(line, place.row, place.rank, cause)),
        earlier.map(|earlier| stages::since(line, earlier, place.row, place.candidate())),
        Some(stages::dropped(
            line,
            solution.study.goal.objective,
            place.row,
        )),
        paper.map(|paper| format!("Why the paper differs: {}", paper.why)),
    ];
    all.into_iter().flatten().collect()
}

fn candidates(
    shared: &Shared,
    place: &StagePlace,
    width: usize,
    room: usize,
) -> Vec<Line<'static>> {
    let table = Table::new(shared, place.stage, width.saturating_sub(VERDICT));
    let row = place.row;
    let line = |rank| {
        table.line(
            rank == place.rank,
            &format!("{}", rank + 1),
            &row.candidates[rank],
            &verdict(row, rank),
        )
    };
    let rows = page(place.rank, row.candidates.len(), room).map(line);
    [table.labels("Rank", "")].into_iter().chain(rows).collect()
}

fn states(shared: &Shared, place: &StagePlace, width: usize, room: usize) -> Vec<Line<'static>> {
    let is_wide = width >= WIDE;
    let table = Table::new(
        shared,
        place.stage,
        if is_wide { width - TRIED } else { width },
    );
    let in_view = page(place.line, place.lines, room);
    let entries =
        (place.stage.rows.iter()).flat_map(|row| (0..lines_of(row)).map(move |rank| (row, rank)));
    let line = |(line, (row, rank)): (usize, (&StageRow, usize))| {
        let leads = rank == 0 || line == in_view.start;
        let state = if leads {
            row.state.to_string()
        } else {
            String::new()
        };
        let tried = if leads && is_wide {
            format!("{:>5}", row.tried)
        } else {
            String::new()
        };
        table.line(line == place.line, &state, &row.candidates[rank], &tried)
    };
    let rows = entries
        .enumerate()
        .skip(in_view.start)
        .take(in_view.len())
        .map(line);
    let labels = table.labels(
        terms::state_heading(&shared.solution().study.goal),
        if is_wide { "Tried" } else { "" },
    );
    [labels].into_iter().chain(rows).collect()
}

/// The best score of each state, or the score of each candidate where one state is in view.
fn plot(shared: &Shared, place: &StagePlace, width: usize, height: usize) -> Vec<Line<'static>> {
    let study = &shared.solution().study;
    let objective = study.goal.objective;
    let is_one_state = shared.cursor.stage.candidate.is_some() || place.stage.rows.len() == 1;
    let (caption, title, here, scored) = if is_one_state {
        let all = (1..)
            .zip(&place.row.candidates)
            .map(|(rank, one)| (f64::from(rank), one));
        (
            "rank",
            "of each candidate, the best first",
            place.rank as f64 + 1.0,
            Vec::from_iter(all),
        )
    } else {
        let all = place
            .stage
            .rows
            .iter()
            .map(|row| (row.state as f64, &row.candidates[0]));
        (
            "spent",
            "of the best row for each amount spent",
            place.row.state as f64,
            Vec::from_iter(all),
        )
    };
    let shown = |value| {
        if objective == Objective::Throughput {
            rate_for_people(study.line.unit, value)
        } else {
            value
        }
    };
    let valid = scored
        .into_iter()
        .filter(|(_, one)| one.score.standing == Standing::Valid);
    let points = Vec::from_iter(valid.map(|(x, one)| [x, shown(one.score.value)]));
    let range = |axis: usize| {
        let all = points.iter().map(|point| point[axis]);
        all.clone().fold(f64::MAX, f64::min)..=all.fold(f64::MIN, f64::max)
    };
    if height < LEAST_PLOT || range(1).end() <= range(1).start() {
        return Vec::new();
    }
    let mut plot = Plot::new(
        width,
        height - 2,
        Axis::of_counts(range(0)),
        Axis::over(range(1)),
    );
    plot.curve(points.iter().copied());
    points
        .iter()
        .filter(|point| point[0] == here)
        .for_each(|&[x, y]| plot.mark(x, y, '@'));
    let title = format!(
        " {} {title}",
        terms::score_heading(objective, study.line.unit)
    );
    [
        vec![
            Line::default(),
            Line::styled(fit(&title, width), shared.theme.strong()),
        ],
        plot.lines(caption, shared.theme),
    ]
    .concat()
}

fn foot(shared: &Shared, place: &StagePlace) -> String {
    let solution = shared.solution();
    if shared.cursor.stage.candidate.is_some() {
        let state = terms::state_heading(&solution.study.goal).to_lowercase();
        return format!(
            "{state} {}: {} tried",
            place.row.state,
            grouped(place.row.tried as u64)
        );
    }
    let source = solution
        .estimates
        .baseline
        .as_ref()
        .map_or("estimate", |estimate| match estimate.method {
            Method::ShortSimulation => "short sim.",
            method => method.name(),
        });
    match solution.winning_path() {
        _ if place.stage.buffer.position() >= solution.stages.len() => {
            format!("by {source}, under way")
        }
        Some(_) => format!("by {source}, * DP's path"),
        None => format!("by {source}"),
    }
}

impl StagesPane {
    /// While paused, going past the last stage runs one more.
    pub fn next_stage(&mut self, shared: &mut Shared) {
        let solution = shared.solution();
        let next = shared.cursor.stage.index(solution) + 1;
        let stage = if next < solution.stage_count() {
            Some(next)
        } else if shared.results.is_paused && shared.is_solving() {
            let finished = if shared.is_stale() {
                1
            } else {
                solution.stages.len()
            };
            shared.effects.push(Effect::Allow(Some(finished + 1)));
            None
        } else {
            (!shared.is_solving()).then_some(0)
        };
        shared.cursor.show_stage(stage);
    }

    pub fn previous_stage(&mut self, shared: &mut Shared) {
        let index = shared.cursor.stage.index(shared.solution());
        shared.cursor.show_stage(Some(index.saturating_sub(1)));
    }

    /// Opens the state under the cursor to show its candidates, or closes it.
    pub fn toggle_state(&mut self, shared: &mut Shared) {
        if shared.cursor.stage.candidate.take().is_none()
            && let Some(place) = shared.stage_place()
        {
            shared.cursor.stage = StageCursor {
                stage: Some(shared.cursor.stage.index(shared.solution())),
                line: Some(place.line),
                candidate: Some(place.rank),
            };
        }
    }

    pub fn try_row(&mut self, shared: &mut Shared) {
        if let Some(allocation) = shared.stage_place().map(|it| it.allocation()) {
            shared.load_allocation(&allocation, "Today's buffers now start");
        }
    }

    fn cause(&self, shared: &Shared) -> Option<&str> {
        let is_of_cursor = self.contrast.is_about(&contest(shared)?);
        self.contrast.current().filter(|_| is_of_cursor)?.as_deref()
    }

    fn ask_for_cause(&mut self, shared: &mut Shared, contest: Contest) {
        let (line, settings) = (Arc::clone(&shared.solution().line), shared.settings());
        let objective = shared.study().goal.objective;
        let Contest { winner, loser, .. } = contest.clone();
        let contrast = move |reporter: &Reporter<_>| {
            let line = line.covered_by(&winner);
            let estimator = instant_estimator(&line, settings)?;
            let figures = |of| {
                let figures = estimator.performance(of, reporter.link.cancel);
                figures.map_err(|failure| explain(&line, failure))
            };
            Ok(stages::cause(
                objective,
                &figures(&winner)?,
                &figures(&loser)?,
            ))
        };
        shared.run(self.contrast.ask_about(contest, Queue::Contrast, contrast));
    }
}

impl Screen for StagesPane {
    fn context(&self, shared: &Shared) -> Context {
        shared
            .cursor
            .stage
            .candidate
            .map_or(Context::Stages, |_| Context::Candidates)
    }

    fn framing(&self) -> Framing {
        Place::Pane.titled(Pane::Stages.name())
    }

    fn content(&self, shared: &Shared, width: usize, height: usize) -> Content {
        let mut content = Content::default();
        let Some(place) = shared.stage_place() else {
            let text = if shared.is_solving() {
                "No stage is finished yet."
            } else if matches!(shared.solution().state, SolveState::Failed(_)) {
                "There is no answer, and so no stages."
            } else {
                "This solve has no DP stages: the DP was stopped, not chosen, or too slow for so long a line."
            };
            return Content::saying(text, width, Style::new());
        };
        let line = &shared.solution().line;
        content.heading = format!(
            "{}{}/{} {}",
            if shared.is_stale() {
                format!("{OLD} ")
            } else {
                String::new()
            },
            place.stage.buffer.position() + 1,
            line.buffer_count(),
            excerpt(&line.buffer_name(place.stage.buffer))
        );
        content.foot = foot(shared, &place);
        let is_open = shared.cursor.stage.candidate.is_some();
        let (cursor, count) = if is_open {
            (place.rank, place.row.candidates.len())
        } else {
            (place.line, place.lines)
        };
        let wrap = |text: &String| hanging("", text, 1, width, Style::new());
        let reasons = Vec::from_iter(reasons(shared, &place, self.cause(shared)).iter().map(wrap));
        // The reasons get a fixed share, so that the table holds still as the cursor moves.
        let of_paper = shared
            .solution()
            .paper
            .as_ref()
            .map_or(0, |paper| wrap(&paper.in_full()).len() + 2);
        let usual = (REASONS_LENGTH / width.max(1) + 2 + of_paper).min(height * 3 / 4);
        let below = usual.min(height.saturating_sub(1 + LEAST_ROWS));
        let room = height.saturating_sub(1 + below);
        content.lines = if is_open {
            candidates(shared, &place, width, room)
        } else {
            states(shared, &place, width, room)
        };
        content.corner = position(cursor, count, room);
        for (index, reason) in reasons.into_iter().enumerate() {
            if index > 0 && content.lines.len() + reason.len() > height {
                content.offer_zoom(shared.cursor.is_zoomed);
                return content;
            }
            content.lines.extend(reason);
        }
        content.lines.extend(plot(
            shared,
            &place,
            width,
            height.saturating_sub(content.lines.len()),
        ));
        content
    }

    /// Why the candidate under the cursor won or lost, in a sentence.
    fn status(&self, shared: &Shared) -> Option<String> {
        let StagePlace {
            stage, row, rank, ..
        } = shared.stage_place()?;
        let line = &shared.solution().line;
        let candidate = &row.candidates[rank];

        let places = candidate.partial.places;
        let before = row.state - line.buffer(stage.buffer).bounds.cost(places);
        let origin = if stage.buffer.position() == 0 {
            String::new()
        } else {
            format!(" after {before} spent")
        };
        let outcome = match candidate.score.standing {
            Standing::Unconverged => "its estimate did not converge, so it cannot win".into(),
            Standing::BelowTarget if rank >= row.kept => "it misses the target".into(),
            _ if rank < row.kept => {
                format!(
                    "number {} of {}, so it is kept",
                    rank + 1,
                    grouped(row.tried as u64)
                )
            }
            _ => format!(
                "number {} of {}; only {} are kept",
                rank + 1,
                grouped(row.tried as u64),
                row.kept
            ),
        };
        Some(format!(
            "{places} for {}{origin}: {outcome}",
            excerpt(&line.buffer_name(stage.buffer))
        ))
    }

    /// While the search runs, only a user who is looking at its stages is worth slowing it for.
    fn follow(&mut self, shared: &mut Shared) -> Next {
        self.contrast.poll();
        let is_wanted = !shared.is_solving() || shared.cursor.subject == Pane::Stages;
        if is_wanted
            && !shared.is_stale()
            && let Some(contest) = contest(shared)
            && !self.contrast.is_about(&contest)
        {
            self.ask_for_cause(shared, contest);
        }
        Next::Stay
    }

    fn move_down(&mut self, shared: &mut Shared, by: isize) {
        let Some(place) = shared.stage_place() else {
            return;
        };
        let cursor = shared.cursor.stage;
        let lines_by = if cursor.candidate.is_some() { 0 } else { by };
        shared.cursor.stage = StageCursor {
            stage: Some(cursor.index(shared.solution())),
            line: Some(moved(place.line, lines_by, place.lines)),
            candidate: cursor
                .candidate
                .map(|_| moved(place.rank, by, place.row.candidates.len())),
        };
    }

    fn move_right(&mut self, shared: &mut Shared, by: isize) {
        if by > 0 {
            self.next_stage(shared)
        } else {
            self.previous_stage(shared)
        }
    }
}
