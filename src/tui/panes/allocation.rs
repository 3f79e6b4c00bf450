//! The recommendation beside the baseline, and the line drawn station by station.

use ratatui::style::Style;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use crate::evaluate::FeedPerformance;
use crate::line::text::grouped;
use crate::line::{self, Named};
use crate::optimize::Completion;
use crate::report::layout::{Listing, Side};
use crate::report::numbers::percent;
use crate::report::terms::{self, Activity};
use crate::report::text::{self, Align};
use crate::report::{Comparison, Description, Limit, Measure, MeasureRow, layout, purchase};
use crate::tui::screens::{Context, Framing, Place, Screen};
use crate::tui::state::{Pane, Shared, Sides, SolveState};
use crate::tui::widgets::{
    Content, OLD, Theme, fit, fit_name, hanging, marker, page, position, use_of_time,
};

/// Columns that a station's row takes for the cursor, both sizes and the mark of the bottleneck.
const FIXED_COLUMNS: usize = 20;
/// The part of those columns that comes before its bar.
const LABEL_COLUMNS: usize = 13;
const SHARE_LABELS: &str = "  Work  Down Block Starv";
/// Columns that the pane needs to show the shares as figures beside a useful bar.
const WIDE: usize = 72;
/// Columns that the measures need for their whole labels.
const ROOM_FOR_LABELS: usize = 42;
/// Rows that the pane needs to keep some for the remarks, however many stations there are.
const ROOM_FOR_REMARKS: usize = 18;
const LONGEST_BAR: usize = 40;
/// Columns for a station's name on the status line, which must hold four shares too.
const STATUS_NAME: usize = 12;

pub struct AllocationPane;

/// Throughput, WIP and cycle time. An estimate is marked, and gets neither weight nor colour.
fn measures(comparison: Comparison, width: usize, theme: Theme) -> Vec<Line<'static>> {
    let roughly = terms::roughly(comparison.after.method);
    let cells = |row: &MeasureRow| {
        let before = row.before.as_ref().zip(comparison.before);
        let is_cramped = row.measure == Measure::CycleTime && width < ROOM_FOR_LABELS;
        [
            if is_cramped { "cycle" } else { row.label }.into(),
            before.map_or(String::new(), |(figure, of)| {
                terms::roughly(of.method).to_owned() + &figure.text
            }),
            roughly.to_owned() + &row.after.text,
            row.change
                .map(|change| comparison.change_text(change))
                .unwrap_or_default(),
        ]
    };
    let rows = Vec::from_iter(comparison.rows());
    let all = Vec::from_iter(rows.iter().map(cells));
    let [labels, befores, afters, changes] = std::array::from_fn(|column| {
        all.iter()
            .map(|cells| cells[column].len())
            .max()
            .unwrap_or(0)
    });
    let spare = width.saturating_sub(labels + befores + afters + changes + 3);
    let arrow = [" -> ", " > "]
        .into_iter()
        .find(|arrow| arrow.len() <= spare)
        .unwrap_or(">");
    let line = |(row, [label, before, after, change]): (&MeasureRow, &[String; 4])| {
        let weight = match row.measure {
            _ if !roughly.is_empty() => theme.provisional(),
            Measure::Throughput => theme.strong(),
            Measure::Wip | Measure::CycleTime => Style::new(),
        };
        Line::from(vec![
            Span::styled(
                format!(" {label:labels$} {before:>befores$}{arrow}{after:>afters$} "),
                weight,
            ),
            Span::styled(
                format!("{change:>changes$}"),
                if roughly.is_empty() && row.is_better() {
                    theme.good()
                } else {
                    weight
                },
            ),
        ])
    };
    rows.iter().zip(&all).map(line).collect()
}

/// The options by name, or by their count where the names do not fit.
fn bought(line: &line::Line, width: usize, theme: Theme) -> Line<'static> {
    let count = line.bought.iter().count();
    let price = match count {
        0 => String::new(),
        _ => format!(" {}", grouped(line.price_of(line.bought))),
    };
    let room = width.saturating_sub(price.len());
    let mut names = format!(
        " buy {}",
        purchase::named_or(line, line.bought, "no option")
    );
    if names.width() > room && count > 1 {
        names = format!(" buy {count} options, which O lists");
    }
    Line::styled(fit(&names, room) + &price, theme.strong())
}

fn heading(shared: &Shared, before: &str) -> String {
    let solution = shared.solution();
    let completion = solution.answer.as_ref().map(|answer| answer.completion);
    match (&solution.state, solution.best_allocation()) {
        _ if shared.is_stale() => OLD.into(),
        (_, None) => String::new(),
        (SolveState::Searching { .. }, _) => "best so far".into(),
        _ if completion == Some(Completion::StoppedInSearch) => "best so far, stopped".into(),
        _ => format!("{} -> best", before.to_lowercase()),
    }
}

impl Screen for AllocationPane {
    fn context(&self, _: &Shared) -> Context {
        Context::Allocation
    }

    fn framing(&self) -> Framing {
        Place::Pane.titled(Pane::Allocation.name())
    }

    fn content(&self, shared: &Shared, width: usize, height: usize) -> Content {
        let solution = shared.solution();
        let theme = shared.theme;
        let before = if solution.is_pinned {
            "Pinned"
        } else {
            shared.own_buffers()
        };
        let mut content = Content {
            heading: heading(shared, before),
            ..Content::default()
        };
        if let SolveState::Failed(reason) = &solution.state {
            content.say(reason, width, theme.bad());
        }
        let description = solution.answer.as_deref().map(Description::of);
        for warning in description.iter().flat_map(|it| &it.warnings) {
            content.say(warning, width, theme.bad());
        }
        let remarks = description.map(|it| it.remarks).unwrap_or_default();
        let Sides {
            baseline: Some(baseline),
            today,
            best,
        } = solution.compared()
        else {
            return content;
        };
        let drawn = best.unwrap_or(baseline);
        if let Some(sort) = shared
            .cursor
            .sort
            .filter(|sort| sort.is_of_results() && !shared.is_stale())
        {
            content.heading = sort.in_words();
        }
        content.foot = if baseline.basis() == drawn.basis() {
            terms::source_with_noise(drawn)
        } else {
            format!(
                "{} -> {}",
                terms::source(baseline.basis()),
                terms::source(drawn.basis())
            )
        };
        let line = &*solution.line;
        let against_baseline = |after| Comparison {
            line,
            before: Some(baseline),
            after,
        };
        if let Some(best) = best {
            content
                .lines
                .extend(measures(against_baseline(best), width, theme));
            content
                .lines
                .extend(line.offers_upgrades().then(|| bought(line, width, theme)));
            if let Some((today, chosen)) = against_baseline(best)
                .pallets()
                .filter(|_| line.chooses_pallets())
            {
                content
                    .lines
                    .push(format!(" pallets {today} -> {chosen}").into());
            }
            if let Some(today) = today {
                let row = against_baseline(today).row(Measure::Throughput);
                let gain = row
                    .change
                    .map(|change| against_baseline(today).change_text(change))
                    .unwrap_or_default();
                let rate = terms::roughly(today.method).to_owned() + &row.after.text;
                content
                    .lines
                    .push(format!(" With today's buffers {rate} {gain}").into());
            }
        } else {
            let roughly = terms::roughly(baseline.method);
            content
                .lines
                .push(format!(" {before}: {roughly}{}", terms::throughput(baseline)).into());
        }
        // A pinned line may have other stations than this one.
        let stations = against_baseline(best.or(today).unwrap_or(baseline));
        if best.is_some() || today.is_some() || !solution.is_pinned {
            let remarks = Vec::from_iter(
                remarks
                    .iter()
                    .flat_map(|remark| hanging(" -", remark, 3, width, Style::new())),
            );
            let kept = if shared.cursor.is_zoomed || height >= ROOM_FOR_REMARKS {
                remarks.len().min(height / 3)
            } else {
                0
            };
            list_stations(&mut content, shared, stations, width, height - kept);
            if content.lines.len() + remarks.len() > height {
                content.corner = format!("{} z remarks", content.corner).trim().into();
            } else {
                content.lines.extend(remarks);
            }
            let own = today.or((!solution.is_pinned).then_some(baseline));
            let sides = [(shared.own_buffers(), own), ("Best", best)].into_iter();
            let sides = sides.filter_map(|(name, figures)| {
                Some(Side {
                    name,
                    figures: figures?,
                })
            });
            list_losses(
                &mut content,
                shared,
                line,
                &Vec::from_iter(sides),
                width,
                height,
            );
        }
        content
    }

    /// The selected station's shares, which are the bars' key too.
    fn status(&self, shared: &Shared) -> Option<String> {
        let Sides { baseline, best, .. } = shared.solution().compared();
        let station = best.or(baseline)?.stations.get(shared.station())?;
        let mut text = fit(&station.name, STATUS_NAME).trim_end().to_owned();
        for &activity in Activity::ALL {
            let share = percent(activity.share(station));
            text += &format!(
                "  {} {} {share}",
                shared.theme.fill(activity),
                activity.name()
            );
        }
        Some(text)
    }

    fn move_down(&mut self, shared: &mut Shared, by: isize) {
        shared.move_among_stations(by);
    }
}

fn list_stations(
    content: &mut Content,
    shared: &Shared,
    comparison: Comparison,
    width: usize,
    height: usize,
) {
    let theme = shared.theme;
    let stations = &comparison.after.stations;
    let widest = stations
        .iter()
        .map(|station| station.name.width())
        .max()
        .unwrap_or(0);
    let name_width = widest.min(width / 4);
    let share_labels = if width >= WIDE { SHARE_LABELS } else { "" };
    let bar_width = width
        .saturating_sub(name_width + FIXED_COLUMNS + share_labels.len())
        .min(LONGEST_BAR);
    let has_best = shared.solution().best_allocation().is_some();
    let whose = match has_best {
        true => "best".into(),
        false => shared.own_buffers().to_lowercase(),
    };
    let uses = [format!("Use of time, {whose}"), format!("Time, {whose}")];
    let is_roomy =
        uses[0].len() <= width.saturating_sub(name_width + LABEL_COLUMNS + share_labels.len());
    let labels = format!(
        " {:name_width$}{:>6}{:>5} {:bar_width$}{share_labels}",
        "",
        shared.own_buffers(),
        "Best",
        uses[usize::from(!is_roomy)]
    );
    content.lines.push(Line::styled(labels, theme.strong()));
    let room = height.saturating_sub(content.lines.len());
    let cursor = shared.station().min(stations.len() - 1);
    let line = comparison.line;
    let feed_of = |index| {
        comparison
            .after
            .feeds
            .iter()
            .find(|feed| line.layout.feeder(feed.id) == Some(index))
    };
    // Each feed has a row under its feeder, and comes into view with it.
    let mut entries = Vec::new();
    for index in shared.order_of(stations.len()) {
        entries.push((index, None));
        entries.extend(feed_of(index).map(|feed| (index, Some(feed))));
    }
    let place = entries
        .iter()
        .position(|entry| entry.0 == cursor)
        .unwrap_or(0);
    let mut in_view = page(place, entries.len(), room);
    if room > 1
        && entries
            .get(in_view.end)
            .is_some_and(|next| next.0 == cursor)
    {
        in_view = in_view.start + 1..in_view.end + 1;
    }
    let rows = Vec::from_iter(comparison.stations());
    for &(index, feed) in &entries[in_view] {
        if let Some(feed) = feed {
            content
                .lines
                .push(feed_row(line, feed, has_best, name_width, width, theme));
            continue;
        }
        let row = rows[index];
        let station = row.after;
        let now = row.places(row.places_today);
        let then = if has_best {
            row.places(station.buffer)
        } else {
            "-".into()
        };
        let mark = marker(index == cursor && shared.cursor.focus == Pane::Allocation);
        let name = fit_name(&station.name, name_width);
        let mut line = Line::from(format!("{mark}{name}{now:>6}"));
        let is_kept = !row.has_buffer || (has_best && row.places_today == station.buffer);
        let style = theme.strong_if(!is_kept);
        line.push_span(Span::styled(format!("{then:>5} "), style));
        line.extend(use_of_time(
            |activity| activity.share(station),
            bar_width,
            theme,
        ));
        if width >= WIDE {
            let share = |activity: &Activity| format!("{:>5.0}%", 100.0 * activity.share(station));
            line.extend(Activity::ALL.iter().map(share).map(Span::raw));
        }
        let limit = row.limit.map(|limit| match limit {
            Limit::Sure => " limit",
            Limit::Possible => " limit?",
        });
        line.extend(limit.map(|limit| Span::styled(limit, theme.bad())));
        content.lines.push(line);
    }
    content.corner = position(place, entries.len(), room);
}

fn feed_row(
    line: &line::Line,
    feed: &FeedPerformance,
    has_best: bool,
    name_width: usize,
    width: usize,
    theme: Theme,
) -> Line<'static> {
    let today = line.buffer(feed.id).places;
    let best = if has_best {
        feed.buffer.to_string()
    } else {
        "-".into()
    };
    let style = theme.strong_if(!has_best || today != feed.buffer);
    let mut row = Line::from(format!(" {}{today:>6}", fit(" feed", name_width)));
    row.push_span(Span::styled(format!("{best:>5} "), style));
    row.push_span(fit(
        &format!("to {}", feed.station),
        width.saturating_sub(row.width()),
    ));
    row
}

/// Lost time by reason and the crews, as far as there are rows to spare.
fn list_losses(
    content: &mut Content,
    shared: &Shared,
    line: &line::Line,
    sides: &[Side],
    width: usize,
    height: usize,
) {
    for listing in [layout::crews, layout::stops] {
        let room = height.saturating_sub(content.lines.len() + 1);
        if room < 2 {
            return;
        }
        // Where both lines do not fit, today's is the one to act on.
        let each = (1..=sides.len())
            .rev()
            .filter_map(|count| listing(line, &sides[..count]));
        let mut each = Vec::from_iter(each);
        let fits = |it: &Listing| {
            let text = text::columns(&it.rows, Align::Figures(it.named_columns));
            text.lines().all(|row| row.width() < width)
        };
        each.truncate(each.iter().position(fits).map_or(each.len(), |at| at + 1));
        let Some(listing) = each.pop() else {
            continue;
        };
        let shown = &listing.rows[..listing.rows.len().min(room)];
        content.lines.push(Line::default());
        for (index, row) in text::columns(shown, Align::Figures(listing.named_columns))
            .lines()
            .enumerate()
        {
            let style = shared.theme.strong_if(index == 0);
            content
                .lines
                .push(Line::styled(fit(&format!(" {row}"), width), style));
        }
    }
}
