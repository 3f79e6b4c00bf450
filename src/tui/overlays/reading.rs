//! Pages to read: the help, and the notes.

use ratatui::style::Style;
use ratatui::text::{Line, Span};

use crate::report::{DailyTarget, Description};
use crate::tui::app::{App, Message};
use crate::tui::widgets::{Content, fit, hanging};

const HELP: &str = include_str!("help.txt");
/// What starts the help's second column, where there is room for two.
const TERMS: &str = " Terms\n";
const HELP_COLUMNS: usize = 78;

fn help_line(app: &App, text: &str) -> Line<'static> {
    let style = if text.starts_with("  ") {
        Style::new()
    } else {
        app.theme.strong()
    };
    Line::from(Span::styled(fit(text, HELP_COLUMNS), style))
}

pub fn help(app: &App, scroll: usize, width: usize, height: usize) -> Content {
    let split = HELP.find(TERMS).filter(|_| width >= 2 * HELP_COLUMNS);
    let (left, right) = HELP.split_at(split.unwrap_or(HELP.len()));
    let count = left.lines().count().max(right.lines().count());
    let row = |index| {
        let halves =
            [left, right].map(|text| help_line(app, text.lines().nth(index).unwrap_or("")));
        Line::from_iter(halves.into_iter().flatten())
    };
    let mut content = Content::default();
    if content.scroll(
        (0..count).map(row).collect(),
        scroll,
        height,
        &app.most_scroll,
    ) {
        content.corner = "j for more keys, and the terms".into();
    }
    content
}

pub fn notes(app: &App, scroll: usize, width: usize, height: usize) -> Content {
    let mut lines = Vec::new();
    let mut list = |title: String, notes: Vec<&str>| {
        lines.extend(
            notes
                .first()
                .map(|_| Line::styled(fit(&format!(" {title}"), width), app.theme.strong())),
        );
        lines.extend(
            notes
                .iter()
                .flat_map(|note| hanging("  -", note, 4, width, Style::new())),
        );
    };
    let description = app.answer().map(|answer| Description::of(answer));
    let daily = DailyTarget::of(&app.study().line, &app.study().goal).map(DailyTarget::note);
    let said = description
        .iter()
        .flat_map(|it| it.warnings.iter().chain(&it.remarks));
    list(
        "About the answer".into(),
        said.chain(&daily).map(String::as_str).collect(),
    );
    let own = &app.workspace.source.notes;
    list(
        "About the line".into(),
        app.study().notes.iter().map(String::as_str).collect(),
    );
    list(
        "How its file was read".into(),
        own.iter().map(String::as_str).collect(),
    );
    if let Some(origin) = app.origin.as_ref().filter(|origin| origin.notes != *own) {
        list(
            format!("How {} was read", origin.request.label()),
            origin.notes.iter().map(String::as_str).collect(),
        );
    }
    list(
        "Messages, the latest first".into(),
        app.messages.iter().rev().map(Message::text).collect(),
    );
    if lines.is_empty() {
        lines.push(" There are no notes on this line, and there have been no messages.".into());
    }
    let mut content = Content::default();
    if content.scroll(lines, scroll, height, &app.most_scroll) {
        content.corner = "j for more".into();
    }
    content
}
