//! A log being fitted: its progress, and the time lost by reason.

use ratatui::style::Style;
use ratatui::text::{Line, Span};

use crate::line::text::grouped;
use crate::report::fit::{FitReport, hours_text};
use crate::report::numbers::percent;
use crate::report::terms::Activity;
use crate::tui::state::Request;
use crate::tui::widgets::{Content, Scroll, Theme, fit, fit_name, hanging, progress_bar};
use unicode_width::UnicodeWidthStr;

/// Columns of the figures before a bar, and at most of a station's and a reason's name.
const FIGURE_COLUMNS: usize = 26;
const MOST_STATION_COLUMNS: usize = 14;
const MOST_REASON_COLUMNS: usize = 20;
const LABEL_COLUMNS: usize = 12;

fn bar(theme: Theme, activity: Activity, cells: usize) -> Span<'static> {
    let solid = theme.fill(Activity::Working).content.repeat(cells);
    Span::styled(solid, theme.fill(activity).style)
}

pub fn working(step: &str, done: f64, width: usize, theme: Theme) -> Content {
    let mut bar = Line::from(" ");
    bar.extend(progress_bar(done, width.saturating_sub(7), theme));
    bar.push_span(format!(" {:3.0}%", 100.0 * done));
    Content {
        lines: vec![fit(&format!(" {step}"), width).into(), bar],
        ..Content::default()
    }
}

fn losses(theme: Theme, report: &FitReport, width: usize) -> Vec<Line<'static>> {
    let losses = report.losses();
    let Some(most) = losses.first().map(|loss| loss.share) else {
        return Vec::new();
    };
    let widest = |widths: &mut dyn Iterator<Item = usize>| widths.max().unwrap_or(0);
    let station =
        widest(&mut losses.iter().map(|loss| loss.station.width())).clamp(7, MOST_STATION_COLUMNS);
    let reason =
        widest(&mut losses.iter().map(|loss| loss.reason.width())).clamp(6, MOST_REASON_COLUMNS);
    let room = width.saturating_sub(station + reason + FIGURE_COLUMNS + 3);
    let row = |names: [&str; 2], [count, lost, share]: [&str; 3]| {
        format!(
            " {} {} {count:>7} {lost:>9} {share:>6} ",
            fit_name(names[0], station),
            fit(names[1], reason)
        )
    };
    let heading = row(["Station", "Reason"], ["Stops", "Lost", "Share"]) + "of running time";
    let each = losses.iter().map(|loss| {
        let figures = [
            grouped(loss.stop.count),
            hours_text(loss.stop.lost),
            percent(loss.share),
        ];
        let cells = (loss.share / most * room as f64).ceil() as usize;
        let text = row(
            [loss.station, loss.reason],
            figures.each_ref().map(String::as_str),
        );
        Line::from(vec![text.into(), bar(theme, Activity::Down, cells)])
    });
    [Line::default(), Line::styled(heading, theme.strong())]
        .into_iter()
        .chain(each)
        .collect()
}

fn lines(theme: Theme, report: &FitReport, width: usize) -> Vec<Line<'static>> {
    let mut lines = Vec::new();
    for row in report.figures() {
        lines.extend(hanging(
            &format!(" {}", row[0]),
            &row[1],
            LABEL_COLUMNS,
            width,
            Style::new(),
        ));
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
    lines.extend(losses(theme, report, width));
    lines.extend([
        Line::default(),
        Line::styled(" How the log was read", theme.strong()),
    ]);
    for note in &report.notes {
        lines.extend(hanging(" -", note, 3, width, Style::new()));
    }
    lines.extend(
        report
            .tables()
            .lines()
            .map(|line| Line::from(fit(&format!(" {line}"), width))),
    );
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
