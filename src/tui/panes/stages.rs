//! The DP's tables: a stage's states, or one state's candidates.

use ratatui::style::Style;
use ratatui::text::Line;

use crate::evaluate::Method;
use crate::line::text::{excerpt, grouped};
use crate::line::{Allocation, Named};
use crate::optimize::{Candidate, Row, Standing};
use crate::report::numbers::change;
use crate::report::terms;
use crate::tui::app::{App, Pane, StagePlace, lines_of};
use crate::tui::widgets::{Content, OLD, buffer_list, marker, page, position};

/// Columns of a score, and of a whole row but its list of buffers: in an open state, in a stage,
/// and in a stage with its count of those tried.
const SCORE_COLUMNS: usize = 10;
const OPEN_COLUMNS: usize = 30;
const STAGE_COLUMNS: usize = 19;
const WIDE_COLUMNS: usize = 26;
/// Columns of a list of buffers on the narrowest screen, and of its heading.
const LEAST_LIST: usize = 4;
const LIST_HEADING: usize = 8;

struct Table<'a> {
    app: &'a App,
    path: Option<Allocation>,
    list_width: usize,
}

impl Table<'_> {
    fn labels(&self, first: &str, last: &str) -> Line<'static> {
        let study = &self.app.solution.study;
        let score = terms::score_heading(study.goal.objective, study.line.unit);
        let width = (self.list_width + SCORE_COLUMNS).saturating_sub(score.len());
        Line::styled(
            format!("  {first:>5} {:width$}{score} {last}", "Buffers"),
            self.app.theme.strong(),
        )
    }

    fn line(
        &self,
        is_cursor: bool,
        first: &str,
        candidate: &Candidate,
        last: &str,
    ) -> Line<'static> {
        let study = &self.app.solution.study;
        let theme = self.app.theme;
        let allocation = candidate.allocation();
        let wins = self
            .path
            .as_ref()
            .is_some_and(|path| path.starts_with(&allocation));
        let score = match candidate.score.standing {
            Standing::Unconverged => "none".into(),
            Standing::BelowTarget => "too slow".into(),
            Standing::Valid => {
                terms::score(study.goal.objective, study.line.unit, candidate.score.value)
            }
        };
        let is_cursor = is_cursor && self.app.focus == Pane::Stages;
        let mark = marker(is_cursor);
        let star = if wins { "*" } else { " " };
        let text = format!(
            "{mark}{star}{first:>5} {}{score:>10} {last}",
            buffer_list(&allocation, self.list_width)
        );
        let style = if wins { theme.good() } else { Style::new() };
        Line::styled(text, if is_cursor { theme.cursor() } else { style })
    }
}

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

pub fn content(app: &App, width: usize, height: usize) -> Content {
    let mut content = Content::default();
    let solution = &app.solution;
    let Some(place) = app.stage_place() else {
        let text = if app.is_solving() {
            "No stage is finished yet."
        } else {
            "This solve has no DP stages: the DP was stopped, not chosen, or too slow for so long a line."
        };
        content.say(text, width, Style::new());
        return content;
    };
    let line = &solution.line;
    let index = place.stage.buffer.position();
    let mark = if app.is_stale() {
        format!("{} ", OLD)
    } else {
        String::new()
    };
    content.heading = format!(
        "{mark}{}/{} {}",
        index + 1,
        line.buffer_count(),
        excerpt(&line.buffer_name(place.stage.buffer))
    );
    let is_open = app.stage_cursor.candidate.is_some();
    let list_width = width
        .saturating_sub(if is_open { OPEN_COLUMNS } else { STAGE_COLUMNS })
        .clamp(LEAST_LIST, (3 * index + 3).max(LIST_HEADING));
    let table = Table {
        app,
        path: solution.winning_path(),
        list_width,
    };
    let state = terms::state_heading(&solution.study.goal);
    let room = height.saturating_sub(1);
    if is_open {
        let row = place.row;
        content.lines.push(table.labels("Rank", ""));
        let line = |rank| {
            table.line(
                rank == place.rank,
                &format!("{}", rank + 1),
                &row.candidates[rank],
                &verdict(row, rank),
            )
        };
        content
            .lines
            .extend(page(place.rank, row.candidates.len(), room).map(line));
        let tried = grouped(row.tried as u64);
        content.foot = format!("{} {}: {tried} tried", state.to_lowercase(), row.state);
        content.corner = position(place.rank, row.candidates.len(), room);
        return content;
    }
    let is_wide = width >= list_width + WIDE_COLUMNS;
    content
        .lines
        .push(table.labels(state, if is_wide { "Tried" } else { "" }));
    let in_view = page(place.line, place.lines, room);
    let entries = place
        .stage
        .rows
        .iter()
        .flat_map(|row| (0..lines_of(row)).map(move |rank| (row, rank)));
    for (line, (row, rank)) in entries.enumerate().skip(in_view.start).take(in_view.len()) {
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
        content
            .lines
            .push(table.line(line == place.line, &state, &row.candidates[rank], &tried));
    }
    let source = solution
        .estimates
        .baseline
        .as_ref()
        .map_or("estimate", |estimate| match estimate.method {
            Method::ShortSimulation => "short sim.",
            method => method.name(),
        });
    content.foot = match (index >= solution.stages.len(), &table.path) {
        (true, _) => format!("by {source}, under way"),
        (false, Some(_)) => format!("by {source}, * DP's path"),
        (false, None) => format!("by {source}"),
    };
    content.corner = position(place.line, place.lines, room);
    content
}
