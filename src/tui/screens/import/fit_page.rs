//! A log being fitted: its progress, and the time lost by reason.

use ratatui::style::Style;
use ratatui::text::Line;

use crate::report::document::{Face, KeyFigure};
use crate::report::fit::FitReport;
use crate::tui::state::Request;
use crate::tui::widgets::{Content, Scroll, TableView, Theme, fit, hanging, progress_bar};

const LABEL_COLUMNS: usize = 12;

pub fn working(step: &str, done: f64, width: usize, theme: Theme) -> Content {
    let mut bar = Line::from(" ");
    bar.extend(progress_bar(done, width.saturating_sub(7), theme));
    bar.push_span(format!(" {:3.0}%", 100.0 * done));
    Content {
        lines: vec![fit(&format!(" {step}"), width).into(), bar],
        ..Content::default()
    }
}

fn lines(theme: Theme, report: &FitReport, width: usize) -> Vec<Line<'static>> {
    let mut lines = Vec::new();
    let view = TableView::new(width, theme);
    for KeyFigure { label, text } in report.key_figures().all() {
        let label = format!(" {label}");
        lines.extend(hanging(&label, text, LABEL_COLUMNS, width, Style::new()));
    }
    for warning in report.warnings() {
        lines.extend(hanging(
            " ! Warning",
            &warning,
            LABEL_COLUMNS,
            width,
            theme.bad(),
        ));
    }
    lines.extend(view.paragraph(&report.lost_time()));
    lines.extend([
        Line::default(),
        Line::styled(" How the log was read", theme.strong()),
    ]);
    for note in &report.notes {
        lines.extend(hanging(" -", note, 3, width, Style::new()));
    }
    for (_, table) in report.tables(Face::Pane) {
        lines.extend(view.paragraph(&table));
    }
    lines.push(Line::default());
    lines.extend(hanging("", &report.method(), 1, width, Style::new()));
    lines
}

pub fn content(
    request: &Request,
    report: &FitReport,
    scroll: &Scroll,
    width: usize,
    height: usize,
    theme: Theme,
) -> Content {
    let outcome = if request.made_an_edit() {
        "now in the line"
    } else {
        "as the line has them"
    };
    let mut content = Content {
        heading: format!("{}, {outcome}", report.headline()),
        ..Content::default()
    };
    if content.scroll(lines(theme, report, width), scroll, height) {
        content.corner = "j for the notes and the fit".into();
    }
    content
}
