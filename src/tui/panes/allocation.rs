//! The recommendation beside the baseline, and the line drawn station by station.

use ratatui::style::Style;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use crate::evaluate::{Measure, Performance, StationPerformance};
use crate::line::text::percent;
use crate::tui::app::{App, Pane};
use crate::tui::solution::State;
use crate::tui::theme::Theme;
use crate::tui::widgets::{Content, fit, fit_name, marker, page, position};

fn comparison(
    measure: Measure,
    baseline: &Performance,
    best: &Performance,
    theme: Theme,
) -> Line<'static> {
    let is_better = (measure.of(best) > measure.of(baseline)) == (measure == Measure::Throughput);
    let remark = measure.remark(baseline, best);
    let style = if is_better && remark.ends_with('%') {
        theme.good()
    } else {
        Style::new()
    };
    let label = measure.label(best.time_unit);
    let figures = format!(
        " {label:<11}{:>8} ->{:>9}",
        measure.show(baseline),
        measure.show(best)
    );
    let weight = if measure == Measure::Throughput {
        theme.strong()
    } else {
        Style::new()
    };
    Line::from(vec![
        Span::styled(figures, weight),
        Span::styled(format!("{remark:>8}"), style),
    ])
}

fn bar(station: &StationPerformance, width: usize, theme: Theme) -> Vec<Span<'static>> {
    let mut share_so_far = 0.0;
    let mut drawn = 0;
    let part = |(share, (glyph, style)): (f64, (&str, Style))| {
        share_so_far += share;
        let cells = ((share_so_far * width as f64).round() as usize)
            .min(width)
            .saturating_sub(drawn);
        drawn += cells;
        Span::styled(glyph.repeat(cells), style)
    };
    station
        .shares()
        .into_iter()
        .zip(theme.shares())
        .map(part)
        .collect()
}

/// The selected station's shares, which are the bars' key too.
pub fn explanation(app: &App) -> Option<String> {
    let [baseline, best] = app.solution.compared();
    let station = best.or(baseline)?.stations.get(app.station())?;
    let parts = (StationPerformance::SHARES
        .into_iter()
        .zip(station.shares())
        .zip(app.theme.shares()))
    .map(|((name, share), (glyph, _))| format!("{glyph} {name} {}", percent(share)));
    Some(format!(
        "{}  {}",
        fit(&station.name, 12).trim_end(),
        parts.collect::<Vec<_>>().join("  ")
    ))
}

pub fn content(app: &App, width: usize, height: usize) -> Content {
    let solution = &app.solution;
    let theme = app.theme;
    let mut content = Content::default();
    let before = if solution.is_pinned {
        "Pinned"
    } else {
        "Today"
    };
    let [baseline, best] = solution.compared();
    content.heading = match (&solution.state, best) {
        _ if app.is_stale() => super::OLD.into(),
        (_, None) => String::new(),
        (State::Searching { .. }, _) => "best so far".into(),
        _ if solution.found.as_ref().is_some_and(|found| !found.finished) => {
            "best so far, stopped".into()
        }
        _ => format!("{} -> best", before.to_lowercase()),
    };
    if let State::Failed(reason) = &solution.state {
        content.say(reason, width, theme.bad());
    }
    for note in solution.found.iter().flat_map(|found| &found.notes) {
        content.say(note, width, theme.bad());
    }
    let Some(baseline) = baseline else {
        return content;
    };
    let drawn = best.unwrap_or(baseline);
    content.foot = if baseline.source() == drawn.source() {
        drawn.source_with_noise()
    } else {
        format!("{} -> {}", baseline.source(), drawn.source())
    };
    if let Some(best) = best {
        content
            .lines
            .extend(Measure::ALL.map(|measure| comparison(measure, baseline, best, theme)));
        if solution.is_pinned
            && let Some(today) = &solution.today
        {
            let gain = Measure::Throughput.remark(baseline, today);
            content.lines.push(
                format!(
                    " With today's buffers  {:>9}{gain:>8}",
                    Measure::Throughput.show(today)
                )
                .into(),
            );
        }
    } else {
        content
            .lines
            .push(format!(" {before}: {}", baseline.throughput_text()).into());
    }

    let widest = drawn
        .stations
        .iter()
        .map(|station| station.name.width())
        .max()
        .unwrap_or(0);
    let name_width = widest.min(width / 4);
    let has_figures = width >= 72;
    let bar_width = width
        .saturating_sub(name_width + 19 + if has_figures { 24 } else { 0 })
        .min(40);
    let key = if has_figures {
        "  Work  Down Block Starv"
    } else {
        ""
    };
    let labels = format!(
        " {:name_width$}{:>6}{:>5} {:bar_width$}{key}",
        "", "Today", "Best", "Use of time"
    );
    content.lines.push(Line::styled(labels, theme.strong()));
    let room = height.saturating_sub(content.lines.len());
    let today = solution.study.line.buffers();
    let cursor = app.station().min(drawn.stations.len() - 1);
    for index in page(cursor, drawn.stations.len(), room) {
        let station = &drawn.stations[index];
        let places = |places: Option<u32>| match places {
            Some(places) if index >= solution.study.line.first_buffer() => places.to_string(),
            _ => "-".into(),
        };
        let now = places(today.get(index).copied());
        let then = places(best.map(|_| station.buffer));
        let mark = marker(index == cursor && app.focus == Pane::Allocation);
        let mut line = Line::from(format!(
            "{mark}{}{now:>6}",
            fit_name(&station.name, name_width)
        ));
        line.push_span(Span::styled(
            format!("{then:>5} "),
            if now == then {
                Style::new()
            } else {
                theme.strong()
            },
        ));
        line.extend(bar(station, bar_width, theme));
        if has_figures {
            line.extend(
                station
                    .shares()
                    .map(|share| Span::raw(format!("{:>5.0}%", 100.0 * share))),
            );
        }
        if index == drawn.bottleneck_index {
            line.push_span(Span::styled(" limit", theme.bad()));
        }
        content.lines.push(line);
    }
    content.corner = position(cursor, drawn.stations.len(), room);
    content
}
