//! The whole screen: header, panes, status line and footer.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Clear, Paragraph};

use super::app::{App, Message, Pane};
use super::arrangement::{draw_banner, draw_panes};
use super::dialog::Dialog;
use super::header::header;
use super::key_hints::keys;
use super::overlays;
use super::panes::{allocation, convergence, stages, stations};
use super::widgets::wrapped;

/// Rows over the panes that a long message may take.
const MOST_MESSAGE_ROWS: usize = 6;
/// Keys that the footer offers before the one that stops a solve.
const STOP_POSITION: usize = 4;
/// Columns of the keys that always end the footer.
const LAST_KEYS: usize = 15;

pub fn draw(frame: &mut Frame, app: &App) {
    let screen = frame.area();
    let rows = [
        Constraint::Length(1),
        Constraint::Fill(1),
        Constraint::Length(1),
        Constraint::Length(1),
    ];
    let [top, body, status_row, bottom] = Layout::vertical(rows).areas(screen);
    frame.render_widget(header(app, screen.width.into()), top);
    match &app.dialog {
        Some(Dialog::Watch(watch)) => overlays::watch::draw(frame, app, watch, body),
        dialog => {
            let panes = draw_banner(frame, app, body);
            draw_panes(frame, app, panes);
            if let Some(dialog) = dialog {
                overlays::draw(frame, app, dialog, body, panes);
            }
        }
    }
    let (text, style) = status(app);
    let mut lines = wrapped(&text, usize::from(screen.width).saturating_sub(1));
    // A long message grows upward over the panes.
    if lines.len() > MOST_MESSAGE_ROWS {
        lines[MOST_MESSAGE_ROWS - 1] = "... N shows all of this".into();
    }
    let height = (lines.len().min(MOST_MESSAGE_ROWS) as u16).min(status_row.bottom());
    let area = Rect {
        y: status_row.bottom() - height,
        height,
        ..status_row
    }
    .intersection(screen);
    frame.render_widget(Clear, area);
    frame.render_widget(
        Paragraph::new(
            lines
                .iter()
                .map(|line| Line::styled(format!(" {line}"), style))
                .collect::<Vec<_>>(),
        ),
        area,
    );
    if let Some(Dialog::Find(find)) = &app.dialog {
        overlays::draw_find(frame, app, find, status_row);
    }
    frame.render_widget(footer(app, screen.width.into()), bottom);
}

fn status(app: &App) -> (String, Style) {
    let field = app.field();
    let hint = match (
        &app.message,
        field.and_then(|field| field.error.as_ref()),
        &app.dialog,
        app.focus,
    ) {
        (Some(Message::Error(error)), ..) | (_, Some(error), ..) => {
            return (format!("! {error}"), app.theme.bad());
        }
        (Some(Message::Note(note)), ..) => return (note.clone(), app.theme.strong()),
        (.., None, Pane::Stations) if stations::explanation(app).is_some() => {
            stations::explanation(app)
        }
        (.., Some(Dialog::Upgrades { .. }), _) if app.study().line.upgrades.is_empty() => None,
        (.., Some(Dialog::NameScenario(_)), _) => {
            Some("The line and its goal are kept under this name, to compare with others".into())
        }
        (.., Some(Dialog::Form { .. } | Dialog::Upgrades { .. }), _)
        | (.., None, Pane::Stations) => Some(app.cell().hint(app.workspace.document()).into()),
        (.., Some(Dialog::Export(_)), _) => Some(
            "End the name in .html for a report, .xlsx for a workbook, or .csv for a table".into(),
        ),
        (.., Some(Dialog::Open(picker)), _) if picker.wants_log => {
            Some("An export of stops, states or part scans gives the stations their stops".into())
        }
        (.., Some(Dialog::Watch(watch)), _) => Some(overlays::watch::explanation(app, watch)),
        (.., Some(Dialog::Import(import)), _) => overlays::mapping::explanation(import),
        (.., Some(_), _) => None,
        (.., Pane::Convergence) => Some(convergence::explanation(app).into()),
        (.., Pane::Stages) => stages::explanation(app),
        (.., Pane::Allocation) => allocation::explanation(app),
    };
    (hint.unwrap_or_default(), Style::new())
}

fn footer(app: &App, width: usize) -> Line<'static> {
    let mut keys = keys(app);
    if app.dialog.is_none() && app.editor.is_none() {
        if app.is_solving()
            && !app.workspace.is_blank()
            && !app.is_stale()
            && !app.is_zoomed
            && app.stage_cursor.candidate.is_none()
        {
            keys.insert(keys.len().min(STOP_POSITION), "Esc stop");
        }
        while keys.iter().map(|key| key.len() + 2).sum::<usize>() + LAST_KEYS > width
            && keys.pop().is_some()
        {}
        keys.extend(["? help", "q quit"]);
    }
    let spans = keys
        .into_iter()
        .filter_map(|entry| entry.split_once(' '))
        .flat_map(|(key, meaning)| {
            [
                Span::styled(format!(" {key}"), app.theme.strong()),
                Span::raw(format!(" {meaning} ")),
            ]
        });
    spans.collect()
}
