//! Candidates of the DP as rows, under the names of their buffers.

use ratatui::style::Style;
use ratatui::text::Line;
use unicode_width::UnicodeWidthStr;

use crate::line::{Allocation, BufferId};
use crate::optimize::{Candidate, Stage, Standing};
use crate::report::{numbers, terms};
use crate::tui::state::{Pane, Shared};
use crate::tui::widgets::{fit_name, fit_right, marker};

/// Columns of the cursor, the star and the state, and of a score.
const LEADING: usize = 7;
const SCORE: usize = 8;
/// Columns for a buffer's name, at least and at most.
const NARROWEST: usize = 3;
const WIDEST: usize = 14;
const TOO_SLOW: &str = "too slow";

struct Column {
    buffer: BufferId,
    name: String,
}

pub struct Table<'a> {
    shared: &'a Shared,
    path: Option<Allocation>,
    columns: Vec<Column>,
    /// Some earlier buffers are out of view.
    is_cut: bool,
    score_width: usize,
}

fn score(shared: &Shared, candidate: &Candidate) -> String {
    let study = &shared.solution().study;
    match candidate.score.standing {
        Standing::Unconverged => "none".into(),
        Standing::BelowTarget => TOO_SLOW.into(),
        Standing::Valid => {
            terms::score(study.goal.objective, study.line.unit, candidate.score.value)
        }
    }
}

impl<'a> Table<'a> {
    /// The latest buffers get the room, since a stage decides the last.
    pub fn new(shared: &'a Shared, stage: &Stage, width: usize) -> Self {
        let line = &shared.solution().line;
        let heading = terms::score_heading(shared.solution().study.goal.objective, line.unit);
        // Only a target makes a candidate too slow.
        let longest = shared
            .solution()
            .study
            .goal
            .target
            .map_or(0, |_| TOO_SLOW.len());
        let score_width = SCORE.max(heading.len().max(longest) + 1);
        let room = width.saturating_sub(LEADING + score_width);
        let decided = line.layout.taker.ids().take(stage.buffer.position() + 1);
        let decided = Vec::from_iter(
            decided.filter(|&buffer| line.has_buffer(buffer) || buffer == stage.buffer),
        );
        let states = stage
            .rows
            .last()
            .map_or(0, |row| row.state / line.cheapest_place());
        let narrowest = NARROWEST.max(states.to_string().len());
        // Only a numbered name can be told from so few letters, and only if that brings all into view.
        let is_numbered = |&buffer: &BufferId| {
            line.buffer_name(buffer)
                .ends_with(|last: char| last.is_ascii_digit())
        };
        let is_worth_it =
            decided.len() * (narrowest + 1) <= room && decided.iter().all(is_numbered);
        let narrowest = narrowest.max(NARROWEST + usize::from(!is_worth_it));
        let is_cut = decided.len() * (narrowest + 1) > room;
        let count = decided
            .len()
            .min(room.saturating_sub(usize::from(is_cut)) / (narrowest + 1))
            .max(1);
        let in_view = &decided[decided.len() - count..];
        let names = Vec::from_iter(in_view.iter().map(|&buffer| line.buffer_name(buffer)));
        let width_of = |name: &String, most: usize| name.width().min(most).max(narrowest);
        let fits = |&most: &usize| {
            names
                .iter()
                .map(|name| width_of(name, most) + 1)
                .sum::<usize>()
                + usize::from(is_cut)
                <= room
        };
        let most = (narrowest..=WIDEST).rev().find(fits).unwrap_or(narrowest);
        let column = |(&buffer, name)| {
            let width = width_of(name, most);
            Column {
                buffer,
                name: fit_right(&fit_name(name, width), width),
            }
        };
        let columns = in_view.iter().zip(&names).map(column).collect();
        Self {
            shared,
            path: shared.solution().winning_path(),
            columns,
            is_cut,
            score_width,
        }
    }

    fn row(
        &self,
        first: &str,
        cut: &str,
        cell: impl Fn(&Column) -> String,
        score: &str,
        last: &str,
    ) -> String {
        let cut = if self.is_cut { cut } else { "" };
        let cells = String::from_iter(
            self.columns
                .iter()
                .map(|column| format!(" {}", cell(column))),
        );
        format!(
            "{first:>5}{cut}{cells}{score:>width$} {last}",
            width = self.score_width
        )
    }

    pub fn labels(&self, first: &str, last: &str) -> Line<'static> {
        let study = &self.shared.solution().study;
        let score = terms::score_heading(study.goal.objective, study.line.unit);
        let labels = self.row(first, "<", |column| column.name.clone(), score, last);
        Line::styled(format!("  {labels}"), self.shared.theme.strong())
    }

    pub fn line(
        &self,
        is_cursor: bool,
        first: &str,
        candidate: &Candidate,
        last: &str,
    ) -> Line<'static> {
        let theme = self.shared.theme;
        let allocation = candidate.allocation();
        let wins = self
            .path
            .as_ref()
            .is_some_and(|path| path.starts_with(&allocation));
        let is_cursor = is_cursor && self.shared.cursor.focus == Pane::Stages;
        let places = |column: &Column| {
            let places = allocation.listed().get(column.buffer.position());
            format!(
                "{:>width$}",
                places
                    .map(|&it| numbers::places_briefly(
                        &self.shared.solution().line,
                        column.buffer,
                        it
                    ))
                    .unwrap_or_default(),
                width = column.name.width()
            )
        };
        let row = self.row(first, " ", places, &score(self.shared, candidate), last);
        let style = if wins { theme.good() } else { Style::new() };
        Line::styled(
            format!("{}{}{row}", marker(is_cursor), if wins { "*" } else { " " }),
            if is_cursor { theme.cursor() } else { style },
        )
    }
}
