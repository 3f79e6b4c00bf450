//! The DP's tables: a stage's states, or one state's candidates.

use ratatui::style::Style;
use ratatui::text::Line;

use super::stage_table::Table;
use crate::evaluate::Method;
use crate::line::Named;
use crate::line::text::{excerpt, grouped};
use crate::optimize::{Objective, Row, Standing};
use crate::report::numbers::{change, rate_for_people};
use crate::report::{stages, terms};
use crate::tui::app::App;
use crate::tui::solution::State;
use crate::tui::stage_place::{StagePlace, lines_of};
use crate::tui::widgets::plot::{Axis, Plot};
use crate::tui::widgets::{Content, OLD, fit, hanging, page, position};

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

fn verdict(row: &Row, rank: usize) -> String {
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

/// Why the candidate under the cursor won or lost, in a sentence.
pub fn explanation(app: &App) -> Option<String> {
    let StagePlace {
        stage, row, rank, ..
    } = app.stage_place()?;
    let line = &app.solution.line;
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

/// The most telling first, since a small pane has room for few.
fn reasons(app: &App, place: &StagePlace) -> Vec<String> {
    let solution = &app.solution;
    let line = &solution.line;
    let earlier = place
        .stage
        .buffer
        .position()
        .checked_sub(1)
        .and_then(|index| solution.stage(index));
    let cause = app
        .contrast
        .as_ref()
        .filter(|found| Some(&found.0) == app.contest().as_ref());
    let paper = solution.paper.as_ref();
    let all = [
        paper.map(|paper| paper.beside.clone()),
        Some(stages::contest(
            line,
            place.row,
            place.rank,
            cause.and_then(|found| found.1.as_deref()),
        )),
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

fn candidates(app: &App, place: &StagePlace, width: usize, room: usize) -> Vec<Line<'static>> {
    let table = Table::new(app, place.stage, width.saturating_sub(VERDICT));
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

fn states(app: &App, place: &StagePlace, width: usize, room: usize) -> Vec<Line<'static>> {
    let is_wide = width >= WIDE;
    let table = Table::new(
        app,
        place.stage,
        if is_wide { width - TRIED } else { width },
    );
    let in_view = page(place.line, place.lines, room);
    let entries =
        (place.stage.rows.iter()).flat_map(|row| (0..lines_of(row)).map(move |rank| (row, rank)));
    let line = |(line, (row, rank)): (usize, (&Row, usize))| {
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
        terms::state_heading(&app.solution.study.goal),
        if is_wide { "Tried" } else { "" },
    );
    [labels].into_iter().chain(rows).collect()
}

/// The best score of each state, or the score of each candidate where one state is in view.
fn plot(app: &App, place: &StagePlace, width: usize, height: usize) -> Vec<Line<'static>> {
    let study = &app.solution.study;
    let objective = study.goal.objective;
    let is_one_state = app.stage_cursor.candidate.is_some() || place.stage.rows.len() == 1;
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
            Line::styled(fit(&title, width), app.theme.strong()),
        ],
        plot.lines(caption, app.theme),
    ]
    .concat()
}

fn foot(app: &App, place: &StagePlace) -> String {
    let solution = &app.solution;
    if app.stage_cursor.candidate.is_some() {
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

pub fn content(app: &App, width: usize, height: usize) -> Content {
    let mut content = Content::default();
    let Some(place) = app.stage_place() else {
        let text = if app.is_solving() {
            "No stage is finished yet."
        } else if matches!(app.solution.state, State::Failed(_)) {
            "There is no answer, and so no stages."
        } else {
            "This solve has no DP stages: the DP was stopped, not chosen, or too slow for so long a line."
        };
        content.say(text, width, Style::new());
        return content;
    };
    let line = &app.solution.line;
    content.heading = format!(
        "{}{}/{} {}",
        if app.is_stale() {
            format!("{OLD} ")
        } else {
            String::new()
        },
        place.stage.buffer.position() + 1,
        line.buffer_count(),
        excerpt(&line.buffer_name(place.stage.buffer))
    );
    content.foot = foot(app, &place);
    let is_open = app.stage_cursor.candidate.is_some();
    let (cursor, count) = if is_open {
        (place.rank, place.row.candidates.len())
    } else {
        (place.line, place.lines)
    };
    let wrap = |text: &String| hanging("", text, 1, width, Style::new());
    let reasons = Vec::from_iter(reasons(app, &place).iter().map(wrap));
    // The reasons get a fixed share, so that the table holds still as the cursor moves.
    let of_paper = app
        .solution
        .paper
        .as_ref()
        .map_or(0, |paper| wrap(&paper.in_full()).len() + 2);
    let usual = (REASONS_LENGTH / width.max(1) + 2 + of_paper).min(height * 3 / 4);
    let below = usual.min(height.saturating_sub(1 + LEAST_ROWS));
    let room = height.saturating_sub(1 + below);
    content.lines = if is_open {
        candidates(app, &place, width, room)
    } else {
        states(app, &place, width, room)
    };
    content.corner = position(cursor, count, room);
    for (index, reason) in reasons.into_iter().enumerate() {
        if index > 0 && content.lines.len() + reason.len() > height {
            content.offer_zoom(app.is_zoomed);
            return content;
        }
        content.lines.extend(reason);
    }
    content.lines.extend(plot(
        app,
        &place,
        width,
        height.saturating_sub(content.lines.len()),
    ));
    content
}
