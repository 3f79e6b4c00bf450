//! The recommendation beside the baseline, and the line drawn station by station.

use ratatui::style::Style;

use super::gains::{bought, chance, daily, measures, payback};
use crate::figures::FeedPerformance;
use crate::line::text::joined;
use crate::line::{self, Named};
use crate::optimize::Completion;
use crate::report::document::{Cell, Face, Table};
use crate::report::numbers::percent;
use crate::report::terms::{self, Activity};
use crate::report::{
    Comparison, Description, Measure, SideNames, losses, numbers, performance, products,
};
use crate::tui::screens::{Context, Framing, Place, Screen};
use crate::tui::state::{Pane, Shared, Sides, SolveState};
use crate::tui::widgets::{Content, OLD, TableView, fit, hanging, page, position};

/// Rows that the pane needs to keep some for the remarks, however many stations there are.
const ROOM_FOR_REMARKS: usize = 18;
/// A table needs a blank line, its headings and a row.
const LEAST_TABLE_ROWS: usize = 3;
/// Columns for a station's name on the status line, which must hold its shares too.
const STATUS_NAME: usize = 12;

#[derive(Default)]
pub struct AllocationPane {
    /// Which of the tables below the stations comes first.
    first_table: usize,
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
        let against_baseline = |after| Comparison::new(line, Some(baseline), after);
        if let Some(best) = best {
            content
                .lines
                .extend(measures(against_baseline(best), width, theme));
            let answer = solution
                .answer
                .as_deref()
                .filter(|it| it.checked() == Some(best));
            let chance = answer.and_then(|it| chance(it, solution.is_pinned));
            let said = |before| {
                joined(
                    [daily(line, before, best), chance.clone()]
                        .into_iter()
                        .flatten(),
                    ", ",
                )
            };
            let said = Some(said(Some(baseline)))
                .filter(|it| it.len() < width)
                .unwrap_or_else(|| said(None));
            content
                .lines
                .extend((!said.is_empty()).then(|| format!(" {said}").into()));
            content.lines.extend(
                answer
                    .and_then(|it| payback(it, width))
                    .map(|it| fit(&it, width).into()),
            );
            content
                .lines
                .extend(line.offers_upgrades().then(|| bought(line, width, theme)));
            if let Some((today, chosen)) = against_baseline(best)
                .cards()
                .filter(|_| line.chooses_cards())
            {
                content
                    .lines
                    .push(format!(" {} {today} -> {chosen}", numbers::cards(line)).into());
            }
            if let Some(today) = today {
                let gain = against_baseline(today).change_text(Measure::Throughput);
                let rate = Measure::Throughput.marked(today);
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
            let (comparison, after) = match best {
                Some(best) => (Comparison::new(line, own, best), "Best"),
                None => (
                    Comparison::new(line, None, stations.after),
                    shared.own_buffers(),
                ),
            };
            let names = SideNames::new(shared.own_buffers(), after);
            // The products, the crews and the lost time get the rows that are left.
            let view = TableView::new(width, theme);
            let tables = [products::table, losses::crews, losses::stops]
                .map(|table| view.paragraph(&table(comparison, names)));
            let mut tables = Vec::from_iter(tables.into_iter().filter(|lines| !lines.is_empty()));
            let count = tables.len();
            tables.rotate_left(self.first_table % count.max(1));
            let has_room = height >= content.lines.len() + LEAST_TABLE_ROWS;
            for lines in tables {
                let room = height.saturating_sub(content.lines.len());
                if has_room && count > 1 && lines.len() > room && content.corner.is_empty() {
                    content.corner = "l next table".into();
                }
                if room >= LEAST_TABLE_ROWS {
                    content.lines.extend(lines.into_iter().take(room));
                }
            }
        }
        content
    }

    /// The selected station's shares, which are the bars' key too.
    fn status(&self, shared: &Shared) -> Option<String> {
        let Sides { baseline, best, .. } = shared.solution().compared();
        let station = best.or(baseline)?.stations.get(shared.station())?;
        let mut text = fit(&station.name, STATUS_NAME).trim_end().to_owned();
        let all = Vec::from_iter(Activity::of(&shared.solution().line));
        for &activity in &all {
            // Five whole names would not fit in 80 columns.
            let name = if all.contains(&Activity::Unattended) {
                activity.brief().to_lowercase()
            } else {
                activity.name().into()
            };
            let share = if all.contains(&Activity::Unattended) {
                format!("{:.0}%", 100.0 * activity.share(station))
            } else {
                percent(activity.share(station))
            };
            text += &format!("  {} {name} {share}", shared.theme.fill(activity));
        }
        Some(text)
    }

    fn move_down(&mut self, shared: &mut Shared, by: isize) {
        shared.move_among_stations(by);
    }

    fn move_right(&mut self, _: &mut Shared, by: isize) {
        // Two tables and three both come round in six steps.
        self.first_table = (self.first_table as isize + by.signum()).rem_euclid(6) as usize;
    }
}

fn list_stations(
    content: &mut Content,
    shared: &Shared,
    comparison: Comparison,
    width: usize,
    height: usize,
) {
    let stations = &comparison.after.stations;
    // The headings take a row.
    let room = height.saturating_sub(content.lines.len() + 1);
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
    let all = Vec::from_iter(comparison.stations());
    let listed = &entries[in_view.clone()];
    let rows = Vec::from_iter(listed.iter().map(|&(index, _)| all[index]));
    let has_best = shared.solution().best_allocation().is_some();
    let own = shared.own_buffers();
    let names = SideNames::new(own, if has_best { "Best" } else { own });
    let mut table = performance::stations(line, &rows, names, Face::Pane);
    for (row, &(_, feed)) in listed.iter().enumerate() {
        if let Some(feed) = feed {
            put_feed(&mut table, row, line, feed);
        }
    }
    // Until there is a best, the bars are of the line's own buffers, and the best's column waits.
    let mut columns = table.columns.iter_mut().filter(|_| !has_best);
    if let Some(best) = columns.find(|it| it.key.as_deref() == Some("buffer")) {
        best.heading = Some("Best".into());
        best.cells.fill("-".into());
    }
    let has_focus = shared.cursor.focus == Pane::Allocation;
    let view = TableView {
        cursor: place.checked_sub(in_view.start).filter(|_| has_focus),
        highlights: false,
        gap: 1,
        ..TableView::new(width, shared.theme)
    };
    content.lines.extend(view.lines(&table));
    content.corner = position(place, entries.len(), room);
}

/// Makes a row of the table of stations into that of a feed.
fn put_feed(table: &mut Table, row: usize, line: &line::Line, feed: &FeedPerformance) {
    let today = line.buffer(feed.id).places;
    for column in &mut table.columns {
        column.cells[row] = match column.key.as_deref() {
            Some("name") => " feed".into(),
            Some("buffer_today" | "buffer") if line.buffer(feed.id).is_unlimited => {
                numbers::places_briefly(line, feed.id, 0).into()
            }
            Some("buffer_today") => today.into(),
            Some("buffer") => Cell::from(feed.buffer).strong_if(today != feed.buffer),
            _ if column.holds_bars() => format!("to {}", feed.station).into(),
            _ => Cell::default(),
        };
    }
}
