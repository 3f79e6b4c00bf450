//! The scenarios side by side, which fill in as they are solved.

use ratatui::style::Style;
use ratatui::text::Line;
use unicode_width::UnicodeWidthStr;

use crate::report::scenarios::{NOTE, Row, headings, rows};
use crate::report::text::{Align, columns};
use crate::tui::app::App;
use crate::tui::widgets::{Content, fit, marker, page, position, wrapped};

/// Columns for the label of a detail, and the fewest for a name.
const LABELS: usize = 12;
/// Rows under the table for what the chosen one says, and for the note.
const DETAIL_ROWS: usize = 9;
const NOTE_ROWS: usize = 2;

fn cells(row: Row) -> Vec<String> {
    let mut cells = row.cells();
    match row.scenario.outcome {
        Some(Ok(_)) => {}
        Some(Err(_)) => cells.extend(["", "none"].map(String::from)),
        None => cells.extend(["", "solving"].map(String::from)),
    }
    cells
}

/// The names get the room that the figures and the cursor leave.
fn laid_out(mut table: Vec<Vec<String>>, width: usize) -> String {
    let figures = Vec::from_iter(
        table
            .iter()
            .map(|row| [&[String::new()], &row[1..]].concat()),
    );
    let taken = columns(&figures, Align::Figures(1))
        .lines()
        .map(str::width)
        .max();
    let room = width.saturating_sub(taken.unwrap_or(0) + 1).max(LABELS);
    for row in &mut table {
        row[0] = fit(&row[0], room).trim_end().into();
    }
    columns(&table, Align::Figures(1))
}

fn details(row: &Row, width: usize) -> Vec<String> {
    let listed = |[label, text]: [String; 2]| {
        let labels = [label].into_iter().chain(std::iter::repeat(String::new()));
        let lines = labels.zip(wrapped(&text, width.saturating_sub(LABELS + 1)));
        lines.map(|(label, line)| format!(" {label:LABELS$}{line}"))
    };
    let mut lines: Vec<String> = row.details().into_iter().flat_map(listed).collect();
    // The list of changes comes first and may be long, so its end gives way.
    let changes = 1 + lines
        .iter()
        .skip(1)
        .take_while(|line| line.starts_with("  "))
        .count();
    let excess = lines
        .len()
        .saturating_sub(DETAIL_ROWS - 1)
        .min(changes.saturating_sub(2));
    if excess > 0 {
        lines.splice(
            changes - excess - 1..changes,
            [format!(" {:LABELS$}... e exports them all", "")],
        );
    }
    lines
}

pub fn content(app: &App, cursor: usize, width: usize, height: usize) -> Content {
    let mut content = Content::default();
    let all = &app.lineup;
    let room = height.saturating_sub(1 + DETAIL_ROWS + NOTE_ROWS).max(1);
    let in_view = page(cursor, all.len(), room);
    let mut table = vec![headings(all).map(String::from).into()];
    table.extend(rows(all).skip(in_view.start).take(in_view.len()).map(cells));
    for (index, text) in laid_out(table, width).lines().enumerate() {
        let is_cursor = in_view.start + index == cursor + 1 && index > 0;
        let style = match index {
            0 => app.theme.strong(),
            _ if is_cursor => app.theme.cursor(),
            _ => Style::new(),
        };
        content
            .lines
            .push(Line::styled(format!("{}{text}", marker(is_cursor)), style));
    }
    content.lines.push(Line::default());
    let details = rows(all).nth(cursor).map(|row| details(&row, width));
    content
        .lines
        .extend(details.into_iter().flatten().map(Line::from));
    content
        .lines
        .resize(1 + in_view.len() + DETAIL_ROWS, Line::default());
    let note = match app.workspace.scenarios.is_empty() {
        true => {
            "Edit the line and press P to pin it under a name. Each scenario gets its own best buffers."
        }
        false => NOTE,
    };
    content.lines.extend(
        wrapped(note, width.saturating_sub(1))
            .iter()
            .map(|line| Line::from(format!(" {line}"))),
    );
    content.corner = position(cursor, all.len(), room);
    let solved = all.iter().filter(|one| one.outcome.is_some()).count();
    if solved < all.len() {
        content.foot = format!("solved {solved} of {}", all.len());
    }
    content
}
