//! The line as a table to edit.

use ratatui::style::Style;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use crate::files::doubts::Doubt;
use crate::line::{EXIT, Key, Section};
use crate::report::layout_inputs;
use crate::tui::app::{App, Pane};
use crate::tui::fields::{COLUMNS, Cell, Field};
use crate::tui::sorting::Sort;
use crate::tui::widgets::{Content, fit_name, fit_right, marker, page, run_in_view, text_field};

const EDITOR_WIDTH: usize = 12;
/// Columns that a name may always take, and that any other value may.
const LEAST_NAME: usize = 8;
const WIDEST_VALUE: usize = 12;
/// Columns that the pane needs for its whole headings.
const ROOM_FOR_HEADINGS: usize = 60;
const FIRST_STEPS: &str = "
 Type     Enter, a name, Tab, its time, Tab, its variability, and so on.
          Enter starts the next station, and Enter on an empty name ends.
          Only the name and the time are needed. A bare time is in seconds.

 Paste    Copy the rows in a spreadsheet, with or without their header.

 Open     o opens a sheet or an example, and L a log of part scans.";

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
    if app.workspace.is_blank() && app.editor.is_none() {
        return Some(format!("s will save it as {}", app.workspace.source.label));
    }
    if app.is_typing_a_newcomer() {
        let hint = if app.column == 0 {
            "The next station's name, or Enter if there are no more"
        } else {
            app.cell().hint(app.workspace.document())
        };
        return Some(hint.into());
    }
    if let Some(doubt) = doubt_about(app, app.cell()) {
        return Some(doubt.text.clone());
    }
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

fn doubt_about(app: &App, cell: Cell) -> Option<&Doubt> {
    let is_of_cell = |doubt: &&Doubt| cell == Cell::new(Section::Station(doubt.station), doubt.key);
    app.study().doubts.iter().find(is_of_cell)
}

/// `None` stands for the row of a station that is being typed.
fn listed_rows(app: &App) -> Vec<Option<usize>> {
    let is_blank = app.workspace.is_blank();

    let own = app.rows().into_iter().filter(|_| !is_blank).map(Some);
    own.chain((is_blank || app.is_typing_a_newcomer()).then_some(None))
        .collect()
}

fn shown(app: &App, row: Option<usize>, column: usize) -> String {
    let Some(row) = row else {
        let name = app
            .editor
            .as_ref()
            .and_then(|editor| editor.newcomer.clone());
        return name.filter(|_| column == 0).unwrap_or_default();
    };
    let cell = Cell::of_table(row, column);
    match other_stops(app, cell) {
        Some(1) => "1 kind".into(),
        Some(count) => format!("{count} kinds"),
        None => {
            cell.shown(app.workspace.document(), app.workspace.options())
                + doubt_about(app, cell).map_or("", |_| "?")
        }
    }
}

fn heading(column: usize, width: usize) -> &'static str {
    match COLUMNS[column] {
        Field::Key(Key::Scv) if width < ROOM_FOR_HEADINGS => "Variab.",
        field => field.label(),
    }
}

pub fn content(app: &App, width: usize, height: usize) -> Content {
    let theme = app.theme;
    let listed = listed_rows(app);
    let current = listed
        .last()
        .filter(|last| last.is_none())
        .map_or(Some(app.row), |_| None);
    let cursor = listed.iter().position(|&row| row == current).unwrap_or(0);
    let rows = &listed[page(cursor, listed.len(), height.saturating_sub(1))];
    let texts: Vec<Vec<String>> = rows
        .iter()
        .map(|&row| (0..COLUMNS.len()).map(|at| shown(app, row, at)).collect())
        .collect();
    // Each width takes in a gap to the left, where the cursor's mark goes.
    let mut widths: Vec<usize> = (0..COLUMNS.len())
        .map(|column| {
            let most = if column == 0 {
                (width / 4).max(LEAST_NAME)
            } else {
                WIDEST_VALUE
            };
            1 + texts
                .iter()
                .map(|row| row[column].width())
                .fold(heading(column, width).len(), usize::max)
                .min(most)
        })
        .collect();
    let editor = app.editor.as_ref().filter(|_| app.dialog.is_none());
    let room = width.saturating_sub(widths[0]);
    let mut columns = run_in_view(&widths, 1, app.column, room);
    if let Some(editor) = editor {
        widths[app.column] = (editor.field.input.value().width() + 3)
            .max(EDITOR_WIDTH)
            .min(room);
        while columns.start < app.column
            && widths[columns.start..=app.column].iter().sum::<usize>() > room
        {
            columns.start += 1;
        }
        while columns.end > (app.column + 1).max(columns.start)
            && widths[0] + widths[columns.clone()].iter().sum::<usize>() > width
        {
            columns.end -= 1;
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
        .map(|column| format!(" {}", padded(heading(column, width), column)))
        .collect();
    content.lines.push(Line::styled(labels, theme.strong()));
    for (&row, texts) in rows.iter().zip(&texts) {
        let mut line = Line::default();
        for column in in_view() {
            let is_cursor = (row, column) == (current, app.column);
            if let Some(editor) = editor.filter(|_| is_cursor) {
                let (spans, caret) = text_field(&editor.field, widths[column], theme);
                content.caret = Some((line.width() + caret, content.lines.len()));
                line.extend(spans);
            } else {
                let is_cursor = is_cursor && app.focus == Pane::Stations;
                line.push_span(marker(is_cursor));
                let style = if is_cursor {
                    theme.cursor()
                } else if row
                    .is_some_and(|row| doubt_about(app, Cell::of_table(row, column)).is_some())
                {
                    theme.bad()
                } else {
                    Style::new()
                };
                line.push_span(Span::styled(padded(&texts[column], column), style));
            }
        }
        content.lines.push(line);
    }
    if rows.len() < listed.len() {
        content.foot = format!("{cursor}/{}", listed.len() - 1);
    }
    content.heading = app.sort.map(Sort::in_words).unwrap_or_default();
    if app.workspace.is_blank() {
        content.lines.extend(FIRST_STEPS.lines().map(Line::from));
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
