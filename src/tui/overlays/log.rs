//! A log being fitted: its progress, its questions, and the time lost by reason.

use ratatui::style::Style;
use ratatui::text::{Line, Span};

use crate::files::sheet::Offer;
use crate::line::text::grouped;
use crate::report::fit::{FitReport, hours_text};
use crate::report::numbers::percent;
use crate::report::terms::Activity;
use crate::tui::app::App;
use crate::tui::log_dialog::{LogRequest, LogStage};
use crate::tui::text_field::TextField;
use crate::tui::widgets::{Content, fit, fit_name, marker, text_field, wrapped};
use unicode_width::UnicodeWidthStr;

/// Columns of the figures before a bar, and at most of a station's and a reason's name.
const FIGURE_COLUMNS: usize = 26;
const MOST_STATION_COLUMNS: usize = 14;
const MOST_REASON_COLUMNS: usize = 20;
const LABEL_COLUMNS: usize = 12;
/// The room on a screen of 80x24, by which the lines scroll.
const USUAL_WIDTH: usize = 78;
const USUAL_HEIGHT: usize = 19;

fn bar(app: &App, activity: Activity, cells: usize) -> Span<'static> {
    let solid = app.theme.fill(Activity::Working).content.repeat(cells);
    Span::styled(solid, app.theme.fill(activity).style)
}

fn working(app: &App, step: &str, done: f64, width: usize) -> Content {
    let room = width.saturating_sub(7);
    let filled = (done.clamp(0.0, 1.0) * room as f64) as usize;
    let rest = app
        .theme
        .fill(Activity::Starved)
        .content
        .repeat(room - filled);
    let bar = vec![
        " ".into(),
        bar(app, Activity::Working, filled),
        format!("{rest} {:3.0}%", 100.0 * done).into(),
    ];
    Content {
        lines: vec![fit(&format!(" {step}"), width).into(), bar.into()],
        ..Content::default()
    }
}

fn asking(
    app: &App,
    text: &str,
    offers: &[Offer],
    cursor: usize,
    field: &TextField,
    width: usize,
    height: usize,
) -> Content {
    let mut content = Content::default();
    content.say(text, width, app.theme.strong());
    for (index, Offer { flags, effect }) in offers.iter().enumerate() {
        let style = if index == cursor {
            app.theme.cursor()
        } else {
            Style::new()
        };
        let margins = [marker(index == cursor)]
            .into_iter()
            .chain(std::iter::repeat(" "));
        let lines = margins.zip(wrapped(
            format!("{flags} {effect}").trim(),
            width.saturating_sub(2),
        ));
        content
            .lines
            .extend(lines.map(|(margin, line)| Line::styled(format!("{margin} {line}"), style)));
    }
    content.lines.truncate(height.saturating_sub(2));
    content.lines.push("Flags:".into());
    let (spans, caret) = text_field(field, width, app.theme);
    content.caret = Some((caret, content.lines.len()));
    content.lines.push(spans.into());
    content
}

fn losses(app: &App, report: &FitReport, width: usize) -> Vec<Line<'static>> {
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
        Line::from(vec![text.into(), bar(app, Activity::Down, cells)])
    });
    [Line::default(), Line::styled(heading, app.theme.strong())]
        .into_iter()
        .chain(each)
        .collect()
}

fn hanging(
    label: &str,
    text: &str,
    indent: usize,
    width: usize,
    style: Style,
) -> Vec<Line<'static>> {
    let labels = [label].into_iter().chain(std::iter::repeat(""));
    let lines = labels.zip(wrapped(text, width.saturating_sub(indent).max(1)));
    lines
        .map(|(label, line)| Line::styled(format!("{label:indent$}{line}"), style))
        .collect()
}

fn lines(app: &App, report: &FitReport, width: usize) -> Vec<Line<'static>> {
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
            app.theme.bad(),
        ));
    }
    lines.extend(losses(app, report, width));
    lines.extend([
        Line::default(),
        Line::styled(" How the log was read", app.theme.strong()),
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

pub fn scroll_positions(app: &App, report: &FitReport) -> usize {
    lines(app, report, USUAL_WIDTH)
        .len()
        .saturating_sub(USUAL_HEIGHT)
        + 1
}

pub fn content(
    app: &App,
    request: &LogRequest,
    stage: &LogStage,
    width: usize,
    height: usize,
) -> Content {
    match stage {
        LogStage::Working { step, done } => working(app, step, *done, width),
        LogStage::Asking {
            text,
            offers,
            cursor,
            field,
        } => asking(app, text, offers, *cursor, field, width, height),
        LogStage::Shown { report, scroll } => {
            let mut lines = lines(app, report, width);
            let start = (*scroll).min(lines.len().saturating_sub(height));
            let has_more = start + height < lines.len();
            let outcome = if request.replaces_edit {
                "now in the line"
            } else {
                "as the line has them"
            };
            Content {
                heading: format!("{}, {outcome}", report.headline()),
                lines: lines.split_off(start),
                corner: if has_more {
                    "j for the notes and the fit"
                } else {
                    ""
                }
                .into(),
                ..Content::default()
            }
        }
    }
}
