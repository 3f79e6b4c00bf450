//! The line as a table to edit.

use std::ops::Range;

use ratatui::style::Style;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use crate::line::{EXIT, Key, Section};
use crate::report::layout_inputs;
use crate::tui::app::{App, Pane};
use crate::tui::fields::{COLUMNS, Cell};
use crate::tui::widgets::{Content, fit_name, fit_right, marker, page, text_field};

const EDITOR_WIDTH: usize = 12;
/// Columns that a name may always take, and that any other value may.
const LEAST_NAME: usize = 8;
const WIDEST_VALUE: usize = 12;

/// The run of columns, after the name, that holds the cursor.
fn columns_in_view(widths: &[usize], cursor: usize, room: usize) -> Range<usize> {
    let mut start = 1;
    let mut used = 0;
    for (column, width) in widths.iter().enumerate().skip(1) {
        if used + width > room && column > start {
            if cursor < column {
                return start..column;
            }
            start = column;
            used = 0;
        }
        used += width;
    }
    start..widths.len()
}

/// The kinds of stop behind an empty MTBF, which would otherwise say that the station never fails.
fn other_stops(app: &App, cell: Cell) -> Option<usize> {
    let (Section::Station(index), Some(Key::Mtbf)) = (cell.section, cell.key()) else {
        return None;
    };
    let station = &app.study().line.stations[index];
    Some(station.stops.len()).filter(|&count| count > 0 && station.breakdowns.is_none())
}

/// On a layout, where the parts of the station whose name is under the cursor go.
pub fn explanation(app: &App) -> Option<String> {
    if app.editor.is_none() && other_stops(app, app.cell()).is_some() {
        return Some("Its stops are listed by reason: m shows them. Enter adds breakdowns".into());
    }
    let line = &app.study().line;
    let station = &line.stations[app
        .row
        .checked_sub(1)
        .filter(|_| app.column == 0 && app.editor.is_none() && !line.is_series())?];
    let onward = || {
        line.stations
            .get(app.row)
            .map_or(EXIT, |next| &next.name)
            .into()
    };
    let route = layout_inputs::route(line, station).unwrap_or_else(onward);
    let stops = match station.stops.len() {
        0 => String::new(),
        1 => ". 1 kind of stop".into(),
        count => format!(". {count} kinds of stop"),
    };
    let to = if station.feed().is_some() {
        "It"
    } else {
        "Parts go to"
    };
    Some(format!("{to} {route}{stops}. m shows more"))
}

pub fn content(app: &App, width: usize, height: usize) -> Content {
    let theme = app.theme;
    let document = app.workspace.document();
    let count = app.study().line.stations.len();
    let rows = page(app.row, count + 1, height.saturating_sub(1));
    let shown = |row, column| {
        let cell = Cell::of_table(row, column);
        match other_stops(app, cell) {
            Some(1) => "1 kind".into(),
            Some(count) => format!("{count} kinds"),
            None => cell.shown(document, app.workspace.options()),
        }
    };
    let texts: Vec<Vec<String>> = rows
        .clone()
        .map(|row| (0..COLUMNS.len()).map(|at| shown(row, at)).collect())
        .collect();
    // Each width takes in a gap to the left, where the cursor's mark goes.
    let mut widths: Vec<usize> = (COLUMNS.iter().enumerate())
        .map(|(column, field)| {
            let most = if column == 0 {
                (width / 4).max(LEAST_NAME)
            } else {
                WIDEST_VALUE
            };
            1 + texts
                .iter()
                .map(|row| row[column].width())
                .fold(field.label().len(), usize::max)
                .min(most)
        })
        .collect();
    let editor = app.editor.as_ref().filter(|_| app.dialog.is_none());
    let room = width.saturating_sub(widths[0]);
    let mut columns = columns_in_view(&widths, app.column, room);
    if let Some(editor) = editor {
        widths[app.column] = (editor.field.input.value().width() + 3)
            .max(EDITOR_WIDTH)
            .min(room);
        while columns.start < app.column
            && widths[columns.start..=app.column].iter().sum::<usize>() > room
        {
            columns.start += 1;
        }
    }
    let padded = |text: &str, column: usize| {
        if column == 0 {
            fit_name(text, widths[0].saturating_sub(1))
        } else {
            fit_right(text, widths[column].saturating_sub(1))
        }
    };
    let in_view = || [0].into_iter().chain(columns.clone());

    let mut content = Content::default();
    let labels: String = in_view()
        .map(|column| format!(" {}", padded(COLUMNS[column].label(), column)))
        .collect();
    content.lines.push(Line::styled(labels, theme.strong()));
    for (row, texts) in rows.clone().zip(&texts) {
        let mut line = Line::default();
        for column in in_view() {
            let is_cursor = (row, column) == (app.row, app.column);
            if let Some(editor) = editor.filter(|_| is_cursor) {
                let (spans, caret) = text_field(&editor.field, widths[column], theme);
                content.caret = Some((line.width() + caret, content.lines.len()));
                line.extend(spans);
            } else {
                let is_cursor = is_cursor && app.focus == Pane::Stations;
                line.push_span(marker(is_cursor));
                let style = if is_cursor {
                    theme.cursor()
                } else {
                    Style::new()
                };
                line.push_span(Span::styled(padded(&texts[column], column), style));
            }
        }
        content.lines.push(line);
    }
    if rows.len() <= count {
        content.foot = format!("{}/{count}", app.row);
    }
    content.corner = match (columns.start > 1, COLUMNS.get(columns.end)) {
        (more_left, Some(next)) => format!(
            "{}{}, ... ->",
            if more_left { "<- " } else { "" },
            next.label()
        ),
        (true, None) => "<-".into(),
        (false, None) => String::new(),
    };
    content
}
