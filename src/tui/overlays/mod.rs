//! The dialogs, drawn over the panes.

mod alternatives;
mod form;
mod frontier;
mod levers;
mod log;
mod scenarios;
mod upgrades;

pub use log::scroll_positions;

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Line;
use ratatui::widgets::Clear;

use super::app::App;
use super::dialog::{Dialog, Question};

use super::key_hints::keys;
use super::log_dialog::{LogDialog, LogStage};
use super::picker::Picker;
use super::text_field::TextField;
use super::widgets::{Content, fit, marker, page, position, text_field, wrapped};
use crate::files::disk;

const HELP: &str = include_str!("help.txt");
/// Columns of a dialog at most. A form leaves the Allocation pane in view.
const FORM_WIDTH: u16 = 38;
const FRONTIER_WIDTH: u16 = 132;
const BARS_WIDTH: u16 = 110;
const USUAL_WIDTH: u16 = 80;
/// Rows at most.
const FRONTIER_ROWS: usize = 30;
const PICKER_ROWS: usize = 16;
const LEAST_UPGRADE_ROWS: usize = 9;

pub fn draw(frame: &mut Frame, app: &App, dialog: &Dialog, screen: Rect) {
    let outer_width = screen.width.min(match dialog {
        Dialog::Form { .. } => FORM_WIDTH,
        Dialog::Frontier { .. } => FRONTIER_WIDTH,
        Dialog::Levers { .. }
        | Dialog::Upgrades { .. }
        | Dialog::Scenarios { .. }
        | Dialog::Log(LogDialog::Open(_, LogStage::Shown { .. })) => BARS_WIDTH,
        _ => USUAL_WIDTH,
    });
    let width = usize::from(outer_width.saturating_sub(2));
    let height = usize::from(screen.height.saturating_sub(2));
    let (title, content) = match dialog {
        Dialog::Help { scroll } => ("Help", help(app, *scroll, height)),
        Dialog::Form { form, row } => (
            form::title(*form),
            form::content(app, *form, *row, width, height),
        ),
        Dialog::Open(picker) => ("Open", open(app, picker, width, height)),
        Dialog::SaveAs { field, .. } => ("Save as", prompt(app, field, width)),
        Dialog::Export(field) => ("Export", prompt(app, field, width)),
        Dialog::Frontier { cursor } => (
            "Frontier",
            frontier::content(app, *cursor, width, height.min(FRONTIER_ROWS)),
        ),
        Dialog::Alternatives { cursor } => {
            ("Runners-up", alternatives::content(app, *cursor, width))
        }
        Dialog::Log(LogDialog::Choosing(picker)) => (
            "Open a log onto this line",
            open(app, picker, width, height),
        ),
        Dialog::Log(LogDialog::Open(request, stage)) => {
            ("Log", log::content(app, request, stage, width, height))
        }
        Dialog::Levers { cursor } => (
            "What to fix first",
            levers::content(app, *cursor, width, height),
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
    // A form keeps to the left, so that the answer can be seen to follow it.
    let (x, y) = match dialog {
        Dialog::Form { .. } | Dialog::Upgrades { .. } => (0, 0),
        _ => (
            (screen.width - outer_width) / 2,
            (screen.height - outer_height) / 2,
        ),
    };
    let area = Rect::new(screen.x + x, screen.y + y, outer_width, outer_height);
    frame.render_widget(Clear, area);
    content.draw(frame, area, title, app.theme, true);
}

/// The notes on the open file, and then the keys and the terms.
pub fn help_lines(app: &App) -> Vec<String> {
    const NOTE_WIDTH: usize = 72;
    let listed = |note| {
        let margins = ["  - "].into_iter().chain(std::iter::repeat("    "));
        let lines = margins.zip(wrapped(note, NOTE_WIDTH));
        lines.map(|(margin, line)| format!("{margin}{line}"))
    };
    let mut lines: Vec<String> = app.source_notes().flat_map(listed).collect();
    if !lines.is_empty() {
        lines.insert(0, " How this file was read".into());
    }
    lines.extend(HELP.lines().map(String::from));
    lines
}

fn help(app: &App, scroll: usize, height: usize) -> Content {
    let lines = help_lines(app);
    let count = lines.len();
    let start = scroll.min(count.saturating_sub(height));
    let style = |line: &str| {
        if line.starts_with("  ") {
            Style::new()
        } else {
            app.theme.strong()
        }
    };
    let lines = lines[start..]
        .iter()
        .map(|line| Line::styled(line.clone(), style(line)))
        .collect();
    let corner = if start + height < count {
        "j for more keys, and the terms"
    } else {
        ""
    };
    Content {
        lines,
        corner: corner.into(),
        ..Content::default()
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
        Question::ChangedOnDisk { path, .. } => {
            format!(
                "{} has changed on disk since it was opened. Replace it?",
                disk::shown(path)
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
    content.say(&keys(app).join("   "), width, Style::new());
    content
}
