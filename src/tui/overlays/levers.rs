//! The levers as bars, which fill in as they are measured.

use ratatui::style::Style;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use crate::line::Lever;
use crate::optimize::{Improvement, Measured};
use crate::report::levers::{
    after_words, change_words, lift_text, place_words, progress_words, provenance, rebalanced_words,
};
use crate::report::terms::{self, Activity};
use crate::tui::app::App;
use crate::tui::sorting::LeverOrder;
use crate::tui::widgets::{Content, fit, fit_name, marker, page, position};

/// Columns at most for a place and a change, and those of the figures.
const MOST_PLACE_COLUMNS: usize = 14;
const MOST_CHANGE_COLUMNS: usize = 28;
const FIGURE_COLUMNS: usize = 21;
/// Rows above the bars, and under them.
const HEAD_ROWS: usize = 2;
const DETAIL_ROWS: usize = 3;

fn details(found: &Improvement, chosen: &Measured) -> Vec<String> {
    let moved = chosen.rebalanced.iter().map(|moved| {
        format!(
            "With places moved: {}",
            rebalanced_words(&found.line, moved)
        )
    });
    let alone = found
        .rebalanced
        .iter()
        .filter(|moved| moved.lift.is_distinct());
    let alone = alone.map(|moved| {
        format!(
            "Moving them alone: {}",
            rebalanced_words(&found.line, moved)
        )
    });
    let after = after_words(found, chosen).map(|after| format!("Then {after}"));
    after.into_iter().chain(moved).chain(alone).collect()
}

fn bars(
    app: &App,
    found: &Improvement,
    in_view: &[&Measured],
    cursor: Option<Lever>,
    width: usize,
) -> Vec<Line<'static>> {
    let line = &found.line;
    let widest =
        |of: &dyn Fn(Lever) -> usize| in_view.iter().map(|it| of(it.lever)).max().unwrap_or(0);
    let places = widest(&|lever| place_words(line, lever).width()).clamp(5, MOST_PLACE_COLUMNS);
    let changes = widest(&|lever| change_words(line, lever).width()).clamp(6, MOST_CHANGE_COLUMNS);
    let room = width.saturating_sub(places + changes + FIGURE_COLUMNS + 1);
    let row = |mark: &str, place: &str, change: &str, [gain, noise]: [String; 2]| {
        format!(
            "{mark}{} {} {gain:>8} {noise:>8} ",
            fit_name(place, places),
            fit(change, changes)
        )
    };
    let most = found.levers.first().map_or(1.0, |best| best.lift.gain);
    let each = in_view.iter().map(|measured| {
        let is_cursor = Some(measured.lever) == cursor;
        let Measured { lever, lift, .. } = **measured;
        let text = row(
            marker(is_cursor),
            place_words(line, lever),
            &change_words(line, lever),
            lift_text(lift),
        );
        let share = if lift.is_distinct() && most > 0.0 {
            lift.gain / most
        } else {
            0.0
        };
        let fill = app.theme.fill(Activity::Working);
        Line::from(vec![
            Span::styled(
                text,
                if is_cursor {
                    app.theme.cursor()
                } else {
                    Style::new()
                },
            ),
            Span::styled(
                fill.content.repeat((share * room as f64).ceil() as usize),
                fill.style,
            ),
        ])
    });
    let heading = row(" ", "Where", "Change", ["Gain", "95%"].map(String::from));
    [Line::styled(heading, app.theme.strong())]
        .into_iter()
        .chain(each)
        .collect()
}

pub fn content(
    app: &App,
    cursor: Option<Lever>,
    order: LeverOrder,
    width: usize,
    height: usize,
) -> Content {
    let mut content = Content::default();
    let found = match &app.levers {
        Some(Ok(found)) => found,
        other => {
            let error = other.as_ref().and_then(|outcome| outcome.as_ref().err());
            content.say(
                &error.map_or("Simulating the line...".into(), ToString::to_string),
                width,
                Style::new(),
            );
            return content;
        }
    };
    let today = format!(
        " {} {} ({}), limited by {}",
        app.own_buffers(),
        terms::throughput(&found.today),
        terms::source(found.today.basis()),
        found.today.bottleneck
    );
    content.lines.push(fit(&today, width).into());
    let rows = height
        .saturating_sub(HEAD_ROWS + DETAIL_ROWS)
        .min(found.count);
    let (listed, row) = order.listed(found, cursor);
    let in_view = &listed[page(row, listed.len(), rows)];
    let chosen = listed.get(row);
    content
        .lines
        .extend(bars(app, found, in_view, chosen.map(|it| it.lever), width));
    content.lines.resize(HEAD_ROWS + rows, Line::default());
    let details = chosen.into_iter().flat_map(|chosen| details(found, chosen));
    content.lines.extend(
        details.map(|text| Line::styled(fit(&format!(" {text}"), width), app.theme.strong())),
    );
    content
        .lines
        .resize(HEAD_ROWS + rows + DETAIL_ROWS, Line::default());
    content.heading = match order {
        LeverOrder::ByGain => "throughput gained, with the buffers as they are".into(),
        LeverOrder::ByStation => "by station, with the buffers as they are".into(),
    };
    content.corner = position(row, listed.len(), rows);
    content.foot = if found.is_finished() {
        provenance(found)
    } else {
        format!("{}, {:.0}% done", progress_words(found), 100.0 * found.done)
    };
    content
}
