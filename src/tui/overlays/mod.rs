//! The dialogs, drawn over the panes.

mod alternatives;
mod form;
mod frontier;
mod levers;
mod log;
pub mod mapping;
mod reading;
mod scenarios;
mod upgrades;
pub mod watch;

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Line;
use ratatui::widgets::Clear;

use super::app::App;
use super::dialog::{Dialog, Find, Question};
use super::import::Stage;
use super::key_hints::keys;
use super::picker::Picker;
use super::text_field::TextField;
use super::widgets::{Content, fit, marker, page, position, text_field};
use super::workspace::Conflict;
use crate::files::disk;
use crate::line::text::{counted, excerpt};

/// Columns of a dialog at most. A form leaves the Allocation pane in view.
const FORM_WIDTH: u16 = 42;
const BARS_WIDTH: u16 = 120;
const USUAL_WIDTH: u16 = 80;
const FIND_WIDTH: usize = 24;
/// Rows at most.
const PICKER_ROWS: usize = 16;
const LEAST_UPGRADE_ROWS: usize = 9;

/// Those that edit the line stand within `panes`, so that the answer can be seen to follow.
pub fn draw(frame: &mut Frame, app: &App, dialog: &Dialog, body: Rect, panes: Rect) {
    let is_editing = matches!(dialog, Dialog::Form { .. } | Dialog::Upgrades { .. });
    let screen = if is_editing { panes } else { body };
    let outer_width = screen.width.min(match dialog {
        Dialog::Form { .. } => FORM_WIDTH,
        Dialog::Frontier { .. } | Dialog::Help { .. } => u16::MAX,
        Dialog::Import(import) => match import.stage {
            Stage::Working { .. } => USUAL_WIDTH,
            Stage::Mapping => u16::MAX,
            Stage::Fit(_) => BARS_WIDTH,
        },
        Dialog::Levers { .. }
        | Dialog::Upgrades { .. }
        | Dialog::Scenarios { .. }
        | Dialog::Notes { .. } => BARS_WIDTH,
        _ => USUAL_WIDTH,
    });
    let width = usize::from(outer_width.saturating_sub(2));
    let height = usize::from(screen.height.saturating_sub(2));
    let (title, content) = match dialog {
        Dialog::Help { scroll } => ("Help", reading::help(app, *scroll, width, height)),
        Dialog::Form { form, row } => (
            form::title(*form),
            form::content(app, *form, *row, width, height),
        ),
        Dialog::Open(picker) if picker.wants_log => (
            "Open a log onto this line",
            open(app, picker, width, height),
        ),
        Dialog::Open(picker) => ("Open", open(app, picker, width, height)),
        Dialog::SaveAs { field, .. } => ("Save as", prompt(app, field, width)),
        Dialog::Export(field) => ("Export", prompt(app, field, width)),
        Dialog::Frontier { cursor } => ("Frontier", frontier::content(app, *cursor, width, height)),
        Dialog::Alternatives { cursor } => {
            ("Runners-up", alternatives::content(app, *cursor, width))
        }
        Dialog::Import(import) => match &import.stage {
            Stage::Working { step, done } => ("Reading", log::working(app, step, *done, width)),
            Stage::Mapping => ("Columns", mapping::content(app, import, width, height)),
            Stage::Fit(report) => ("Log", log::content(app, import, report, width, height)),
        },
        Dialog::Notes { scroll } => ("Notes", reading::notes(app, *scroll, width, height)),
        Dialog::Find(_) | Dialog::Watch(_) => return,
        Dialog::Levers { cursor, order } => (
            "What to fix first",
            levers::content(app, *cursor, *order, width, height),
        ),
        // It leaves the lower panes in view, where there is room for them.
        Dialog::Upgrades { row, column } => {
            let rows = usize::from(screen.height / 2)
                .saturating_sub(2)
                .max(LEAST_UPGRADE_ROWS);
            (
                "Options",
                upgrades::content(app, *row, *column, width, rows.min(height)),
            )
        }
        Dialog::Scenarios { cursor } => {
            ("Scenarios", scenarios::content(app, *cursor, width, height))
        }
        Dialog::NameScenario(field) => ("Pin as a scenario", prompt(app, field, width)),
        Dialog::Question(question) => ("Question", ask(app, question, width)),
    };
    let outer_height = (content.lines.len().min(height) as u16 + 2).min(screen.height);
    let (x, y) = if is_editing {
        (0, 0)
    } else {
        (
            (screen.width - outer_width) / 2,
            (screen.height - outer_height) / 2,
        )
    };
    let area = Rect::new(screen.x + x, screen.y + y, outer_width, outer_height);
    frame.render_widget(Clear, area);
    content.draw(frame, area, title, app.theme, true);
}

/// On the status line, so that the station it finds stays in view.
pub fn draw_find(frame: &mut Frame, app: &App, find: &Find, area: Rect) {
    const LABEL: &str = " Find a station ";
    let (spans, caret) = text_field(&find.field, FIND_WIDTH, app.theme);
    let matches = app.stations_matching(find.field.text());
    let outcome = match matches.iter().position(|&station| station == app.station()) {
        _ if find.field.text().is_empty() => String::new(),
        Some(rank) => format!(" {} of {}", rank + 1, matches.len()),
        None => " no station has that in its name".into(),
    };
    frame.render_widget(Clear, area);
    frame.render_widget(
        Line::from_iter(
            [LABEL.into()]
                .into_iter()
                .chain(spans)
                .chain([outcome.into()]),
        ),
        area,
    );
    let caret = (LABEL.len() + caret) as u16;
    if caret < area.width && area.height > 0 {
        frame.set_cursor_position((area.x + caret, area.y));
    }
}

fn prompt(app: &App, field: &TextField, width: usize) -> Content {
    let (spans, caret) = text_field(field, width, app.theme);
    Content {
        lines: vec![spans.into()],
        caret: Some((caret, 0)),
        ..Content::default()
    }
}

fn open(app: &App, picker: &Picker, width: usize, height: usize) -> Content {
    let mut content = prompt(app, &picker.field, width);
    let room = height.saturating_sub(1).min(PICKER_ROWS);
    for index in page(picker.cursor, picker.entries.len(), room) {
        let entry = &picker.entries[index];
        let is_cursor = index == picker.cursor;
        let text = fit(
            &format!("{}{:<23}{}", marker(is_cursor), entry.path, entry.about),
            width,
        );
        content.lines.push(Line::styled(
            text,
            if is_cursor {
                app.theme.cursor()
            } else {
                Style::new()
            },
        ));
    }
    content.lines.resize(room + 1, Line::default());
    content.corner = position(picker.cursor, picker.entries.len(), room);
    content
}

fn ask(app: &App, question: &Question, width: usize) -> Content {
    let text = match question {
        Question::Unsaved(_) => {
            format!(
                "{} has unsaved edits. Leave without saving?",
                app.workspace.source.label
            )
        }
        Question::Overwrite { path, .. } | Question::ReplaceExport(path) => {
            format!("{} exists. Replace it?", disk::shown(path))
        }
        Question::ChangedOnDisk { path, conflict, .. } => {
            let news = match conflict {
                Conflict::SinceOpened => "has changed on disk since it was opened",
                Conflict::SinceEdits => "has changed on disk since the recovered edits were made",
                Conflict::Possible => {
                    "may have changed on disk since the recovered edits were made"
                }
            };
            format!("{} {news}. Replace it?", disk::shown(path))
        }
        Question::Pasted { block, .. } => {
            let names = Vec::from_iter(
                block
                    .study()
                    .line
                    .stations
                    .iter()
                    .map(|station| station.name.as_str()),
            );
            format!(
                "The block has {} ({}). Is that the whole line, or more for it?",
                counted(names.len() as u64, "station"),
                excerpt(&names.join(", "))
            )
        }
        Question::Recover(found) => {
            format!(
                "An earlier run left unsaved edits to {}. Recover them?",
                found.origin
            )
        }
    };
    let mut content = Content::default();
    content.say(&text, width, app.theme.strong());
    if let Question::Pasted { at_stake, .. } = question
        && !at_stake.is_empty()
    {
        let warning = format!("Replacing the line also drops {}.", at_stake.join(", "));
        content.say(&warning, width, app.theme.bad());
    }
    content.say(&keys(app).join("   "), width, Style::new());
    content
}
