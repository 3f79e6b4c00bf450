//! Results as tables for people.

use unicode_width::UnicodeWidthStr;

use super::layout::{self, Listing, Side};
use super::numbers::{figure, percent, rate_label, show_rate, show_time, spaced, with_pallets};
use super::terms::{self, Activity};
use super::{Comparison, Description, Headline, Rank, doubts, purchase};
use crate::evaluate::Performance;
use crate::line::text::{grouped, sanitised};
use crate::line::{Allocation, Line, Named, OptionSet};
use crate::optimize::{Answer, Coverage, Frontier, Point};

/// What prose is wrapped to.
pub const SCREEN_WIDTH: usize = 80;

#[derive(Clone, Copy, PartialEq)]
pub enum Align {
    Left,
    /// So many columns to the left, and figures to the right.
    Figures(usize),
}

pub fn columns(rows: &[Vec<String>], align: Align) -> String {
    let count = rows.iter().map(Vec::len).max().unwrap_or(0);
    let width = |column: usize| {
        rows.iter()
            .filter_map(|row| row.get(column))
            .map(|cell| cell.width())
            .max()
    };
    let widths: Vec<usize> = (0..count).filter_map(width).collect();
    let line = |row: &Vec<String>| {
        let padded = row
            .iter()
            .zip(&widths)
            .enumerate()
            .map(|(column, (cell, width))| {
                let padding = " ".repeat(width - cell.width());
                if !matches!(align, Align::Figures(named) if column >= named) {
                    format!("{cell}{padding}")
                } else {
                    format!("{padding}{cell}")
                }
            });
        format!("{}\n", padded.collect::<Vec<_>>().join("  ").trim_end())
    };
    rows.iter().map(line).collect()
}

pub(super) fn words(cells: &[&str]) -> Vec<String> {
    cells.iter().map(|cell| sanitised(cell)).collect()
}

pub(super) fn title(line: &Line) -> String {
    line.name
        .as_ref()
        .map(|name| format!("{}\n\n", sanitised(name)))
        .unwrap_or_default()
}

fn summary(line: &Line, performance: &Performance) -> Vec<Vec<String>> {
    let creep = doubts::creep_word(performance).map(|word| format!(", and still {word} slowly"));
    let creep = creep.unwrap_or_default();
    let mut rows = vec![
        words(&["Throughput", &terms::throughput(performance)]),
        words(&[
            "WIP",
            &format!("{} parts{creep}", figure(performance.wip, 4)),
        ]),
        words(&["Cycle time", &show_time(line.unit, performance.cycle_time)]),
    ];
    if line.arrivals.is_some() {
        rows.push(words(&[
            "Lost",
            &format!("{} of arrivals", percent(performance.loss_probability)),
        ]));
    }
    rows.push(words(&[
        "Blocking",
        &format!(
            "{} of parts find a station full",
            percent(performance.blocking)
        ),
    ]));
    rows.extend(layout::gridlock_rate(performance).map(|rate| words(&["Gridlocks", &rate])));
    rows.push(words(&["Bottleneck", &terms::bottleneck(performance)]));
    if let Some(printed) = performance.eq14_throughput {
        let printed = show_rate(line.unit, printed);
        rows.push(words(&[
            "Equation 14",
            &format!("{printed}, the paper's figure; not the throughput"),
        ]));
    }
    rows.push(words(&["Method", &terms::provenance(performance)]));
    rows
}

fn stations(comparison: Comparison, with_today: bool) -> String {
    let names = with_today.then_some(["Today", "Best"]);
    let places = names.map_or("Buffer", |[_, best]| best);
    let headings = [
        "Station", "Today", places, "Parts", "Time", "Working", "Down", "Blocked", "Starved",
    ];
    let mut rows = vec![words(&headings)];
    for row in comparison.stations() {
        let station = row.after;
        let mut cells = vec![
            sanitised(&station.name),
            row.places_today.to_string(),
            station.buffer.to_string(),
            format!("{:.2}", station.mean_parts),
            show_time(comparison.line.unit, station.mean_time),
        ];
        cells.extend(
            Activity::ALL
                .iter()
                .map(|activity| percent(activity.share(station))),
        );
        rows.push(cells);
    }
    if !with_today {
        rows.iter_mut().for_each(|row| drop(row.remove(1)));
    }
    let Comparison { line, after, .. } = comparison;
    let sides = names.map_or(Side::alone(after), |names| Side::both(comparison, names));
    let listings = [
        layout::feeds(comparison, names),
        layout::stops(line, &sides),
        layout::crews(line, &sides),
    ];
    columns(&rows, Align::Figures(1)) + &listed(listings)
}

/// Each after a blank line.
pub(super) fn listed(listings: impl IntoIterator<Item = Option<Listing>>) -> String {
    let each = |listing: Listing| {
        format!(
            "\n{}",
            columns(&listing.rows, Align::Figures(listing.named_columns))
        )
    };
    listings.into_iter().flatten().map(each).collect()
}

pub fn performance(line: &Line, performance: &Performance) -> String {
    let alone = Comparison {
        line,
        before: None,
        after: performance,
    };
    title(line)
        + &columns(&summary(line, performance), Align::Left)
        + "\n"
        + &stations(alone, false)
}

fn against_today(comparison: Comparison) -> Option<String> {
    let mut rows = vec![words(&["", "Today", "Best", "Change"])];
    for row in comparison.rows() {
        rows.push(words(&[
            row.label,
            &row.before?.text,
            &row.after.text,
            &row.change?.brief(),
        ]));
    }
    rows.push(words(&[
        "method",
        &terms::source_with_noise(comparison.before?),
        &terms::source_with_noise(comparison.after),
    ]));
    Some(columns(&rows, Align::Figures(1)) + "\n")
}

fn search_record(description: &Description) -> String {
    let heading = description.score_heading;
    let mut text = String::new();
    if description.phases.len() > 1 {
        let mut rows = vec![words(&["Phase", heading, "Gain", "Method, in the search"])];
        for phase in &description.phases {
            rows.push(words(&[
                phase.name,
                &phase.score,
                &phase.gain,
                phase.source,
            ]));
        }
        text += &format!("\n{}", columns(&rows, Align::Left));
    }
    if let [best, others @ ..] = &description.ranked[..]
        && !others.is_empty()
    {
        let against = format!("against the winner's {}", best.score);
        let mut rows = vec![words(&["Runners-up", heading, "Method", &against])];
        for other in others {
            let remark = match other.rank {
                Rank::Tied => "cannot be told from it",
                Rank::Best | Rank::Worse => "",
            };
            rows.push(words(&[
                &with_pallets(other.allocation, description.answer.line.chooses_pallets()),
                &other.score,
                &other.source,
                remark,
            ]));
        }
        text += &format!("\n{}", columns(&rows, Align::Left));
    }
    text
}

pub fn answer(description: &Description) -> String {
    let Description {
        answer, comparison, ..
    } = *description;
    let unfinished = if answer.is_finished() {
        ""
    } else {
        "  (UNFINISHED: the best so far)"
    };
    let buffers = spaced(&answer.best.allocation) + unfinished;
    let search = format!(
        "{}, {} evaluations",
        answer.options.search.name(),
        grouped(answer.evaluations)
    );
    let mut rows = Vec::from_iter(purchase::verdict(answer).map(|it| words(&["Buy", &it])));
    rows.push(words(&["Buffers", &buffers]));
    if let Some((today, best)) = comparison.pallets() {
        rows.push(words(&["Pallets", &format!("{best} (today {today})")]));
    }
    rows.push(words(&["Goal", &description.goal]));
    rows.extend(
        description
            .remarks
            .iter()
            .map(|remark| words(&["Remark", remark])),
    );
    rows.push(words(&[
        "Figures",
        "of the recommended line, which the tables call best",
    ]));
    rows.extend(summary(&answer.line, comparison.after));
    rows.push(words(&["Search", &search]));
    title(&answer.line)
        + &textwrap::fill(&Headline::of(answer).full, SCREEN_WIDTH)
        + "\n\n"
        + &columns(&rows, Align::Left)
        + "\n"
        + &against_today(comparison).unwrap_or_default()
        + "Parts, times and shares are of the best line.\n"
        + &stations(comparison, true)
        + &listed([
            purchase::options(answer.line_today(), Some(answer.line.bought)),
            purchase::rivals(answer),
        ])
        + &search_record(description)
}

pub fn frontier(line: &Line, frontier: &Frontier) -> String {
    let unfinished = if frontier.finished {
        ""
    } else {
        "  (UNFINISHED: the points so far)"
    };
    let facts = [
        words(&["Today", &terms::today_on(frontier)]),
        words(&["Ceiling", &terms::ceiling_of(line, frontier)]),
        words(&[
            "Method",
            &format!("{}{unfinished}", terms::frontier_source(frontier)),
        ]),
    ];
    let facts = title(line) + &columns(&facts, Align::Left) + "\n";
    if frontier.coverage != Coverage::Budgets {
        return facts + &steps(line, frontier);
    }
    let mut rows = vec![words(&[
        "Budget",
        rate_label(line.unit),
        "WIP",
        "Next buys",
        "Buffers",
    ])];
    let numbered = frontier.points.iter().enumerate();
    // Of the budgets that a place's price makes alike, the first stands for all.
    let is_listed = |(_, point): &(usize, &Point)| {
        let is_first = (point.budget - frontier.points[0].budget).is_multiple_of(frontier.grain);
        point.was_tried && (is_first || point.budget == frontier.reach)
    };
    for (index, point) in numbered.filter(is_listed) {
        let next = frontier
            .next_worth(index)
            .map(|worth| format!("+{}", terms::worth(line.unit, worth)));
        let throughput = terms::point_figure(line.unit, point);
        rows.push(vec![
            point.budget.to_string(),
            throughput,
            figure(point.wip, 3),
            next.unwrap_or_default(),
            with_pallets(&point.allocation, line.chooses_pallets()),
        ]);
    }
    let has_gaps = frontier.stretches().iter().any(|it| !it.was_tried);
    let gaps = has_gaps.then(|| "Budgets between these rows were not tried.".into());
    let notes = gaps.into_iter().chain(terms::untried_end(frontier));
    let notes = notes.map(|note| format!("\n{}\n", textwrap::fill(&note, SCREEN_WIDTH)));
    facts + &columns(&rows, Align::Left) + &String::from_iter(notes)
}

/// A frontier of the budgets at which the answer changes.
fn steps(line: &Line, frontier: &Frontier) -> String {
    let options = if line.offers_upgrades() {
        "Options"
    } else {
        ""
    };
    let mut rows = vec![words(&[
        "Budget",
        rate_label(line.unit),
        "On today",
        "WIP",
        "Buffers",
        options,
    ])];
    let mut before = OptionSet::EMPTY;
    for point in &frontier.points {
        rows.push(vec![
            grouped(point.budget),
            terms::point_figure(line.unit, point),
            terms::on_today(frontier, point).unwrap_or("~noise".into()),
            figure(point.wip, 3),
            with_pallets(&point.allocation, line.chooses_pallets()),
            purchase::coming_and_going(line, before, point.option_set),
        ]);
        before = point.option_set;
    }
    let note = textwrap::fill(terms::coverage(frontier.coverage), SCREEN_WIDTH);
    let entries = listed([purchase::entries(line, frontier)]);
    format!("{}{entries}\n{note}\n", columns(&rows, Align::Left))
}

pub fn stages(answer: &Answer) -> String {
    let line = &answer.line;
    let objective = answer.goal.objective;
    let mut text = String::new();
    for stage in &answer.stages {
        let mut rows = vec![words(&[
            terms::state_heading(&answer.goal),
            "Buffers",
            terms::score_heading(objective, line.unit),
        ])];
        for row in &stage.rows {
            for (rank, kept) in row.kept().iter().enumerate() {
                let state = if rank == 0 {
                    row.state.to_string()
                } else {
                    String::new()
                };
                rows.push(vec![
                    state,
                    spaced(&kept.allocation()),
                    terms::score(objective, line.unit, kept.score.value),
                ]);
            }
        }
        let name = sanitised(&line.buffer_name(stage.buffer));
        let source = terms::source(answer.estimate.basis());
        let later = stage.rest.as_ref().map(|rest| {
            rest.values()
                .skip(stage.buffer.position() + 1)
                .copied()
                .collect()
        });
        let later = later.filter(|later: &Allocation| later.len() > 0);
        let later = later
            .map(|later| format!(", with {} in the later buffers", spaced(&later)))
            .unwrap_or_default();
        text += &format!(
            "\nStage {}: {name} ({source}{later})\n{}",
            stage.buffer.position() + 1,
            columns(&rows, Align::Left)
        );
    }
    text
}
