//! Results as tables for people.

use unicode_width::UnicodeWidthStr;

use crate::evaluate::Performance;
use crate::line::text::{figure, grouped, harmless, joined, percent};
use crate::line::{Line, TimeUnit};
use crate::optimize::Recommendation;

#[derive(Clone, Copy, PartialEq)]
pub enum Align {
    Left,
    /// The first column to the left, and figures to the right.
    Figures,
}

pub fn columns(rows: &[Vec<String>], align: Align) -> String {
    let count = rows.iter().map(Vec::len).max().unwrap_or(0);
    let width = |column: usize| rows.iter().filter_map(|row| row.get(column)).map(|cell| cell.width()).max();
    let widths: Vec<usize> = (0..count).filter_map(width).collect();
    let line = |row: &Vec<String>| {
        let padded = row.iter().zip(&widths).enumerate().map(|(column, (cell, width))| {
            let padding = " ".repeat(width - cell.width());
            if column == 0 || align == Align::Left {
                format!("{cell}{padding}")
            } else {
                format!("{padding}{cell}")
            }
        });
        format!("{}\n", padded.collect::<Vec<_>>().join("  ").trim_end())
    };
    rows.iter().map(line).collect()
}

fn words(cells: &[&str]) -> Vec<String> {
    cells.iter().map(|cell| harmless(cell)).collect()
}

fn title(line: &Line) -> String {
    line.name.as_ref().map(|name| format!("{}\n\n", harmless(name))).unwrap_or_default()
}

fn summary(line: &Line, performance: &Performance) -> Vec<Vec<String>> {
    let mut rows = vec![
        words(&["Throughput", &performance.throughput_text()]),
        words(&["WIP", &format!("{} parts", figure(performance.wip, 4))]),
        words(&["Cycle time", &TimeUnit::show_time(line.unit, performance.cycle_time)]),
    ];
    if line.arrivals.is_some() {
        rows.push(words(&["Lost", &format!("{} of arrivals", percent(performance.loss_probability))]));
    }
    rows.push(words(&[
        "Blocking",
        &format!("{} of parts find a station full", percent(performance.blocking)),
    ]));
    rows.push(words(&["Bottleneck", &performance.bottleneck]));
    if let Some(printed) = performance.eq14_throughput {
        let printed = TimeUnit::show_rate(line.unit, printed);
        rows.push(words(&["Equation 14", &format!("{printed}, the paper's figure; not the throughput")]));
    }
    rows.push(words(&["Method", &performance.provenance()]));
    rows
}

fn stations(line: &Line, performance: &Performance, with_today: bool) -> String {
    let mut rows = vec![words(&[
        "Station", "Today", "Buffer", "Parts", "Time", "Working", "Down", "Blocked", "Starved",
    ])];
    for (station, today) in performance.stations.iter().zip(line.buffers()) {
        let mut row = vec![harmless(&station.name), today.to_string(), station.buffer.to_string()];
        row.extend([format!("{:.2}", station.mean_parts), TimeUnit::show_time(line.unit, station.mean_time)]);
        row.extend([station.working, station.down, station.blocked, station.starved].map(percent));
        rows.push(row);
    }
    if !with_today {
        rows.iter_mut().for_each(|row| drop(row.remove(1)));
    }
    columns(&rows, Align::Figures)
}

pub fn performance(line: &Line, performance: &Performance) -> String {
    title(line)
        + &columns(&summary(line, performance), Align::Left)
        + "\n"
        + &stations(line, performance, false)
}

pub fn recommendation(line: &Line, found: &Recommendation) -> String {
    let unfinished = if found.finished { "" } else { "  (UNFINISHED: the best so far)" };
    let mut rows = vec![
        words(&["Buffers", &format!("{}{unfinished}", joined(&found.buffers, " "))]),
        words(&[
            "Goal",
            &format!("{}, using {} of a budget of {}", found.objective.aim(), found.used, found.budget),
        ]),
    ];
    rows.extend(summary(line, found.performance()));
    rows.push(words(&[
        "Search",
        &format!("{}, {} evaluations", found.search.name(), grouped(found.evaluations)),
    ]));
    let mut text =
        title(line) + &columns(&rows, Align::Left) + "\n" + &stations(line, found.performance(), true);
    if !found.alternatives.is_empty() {
        let mut rows = vec![words(&["Runners-up", TimeUnit::rate_label(line.unit)])];
        for other in &found.alternatives {
            rows.push(vec![joined(&other.buffers, " "), TimeUnit::rate_figure(line.unit, other.throughput)]);
        }
        text = text + "\n" + &columns(&rows, Align::Left);
    }
    text
}

pub fn stages(line: &Line, found: &Recommendation) -> String {
    let mut text = String::new();
    for stage in &found.stages {
        let mut rows = vec![words(&["Spent", "Buffers", found.objective.heading(line.unit)])];
        for row in &stage.rows {
            for (rank, kept) in row.kept().iter().enumerate() {
                let state = if rank == 0 { row.state.to_string() } else { String::new() };
                rows.push(vec![
                    state,
                    joined(&kept.buffers(), " "),
                    found.objective.show(line.unit, kept.score.value),
                ]);
            }
        }
        let (name, source) = (harmless(&line.stations[stage.station].name), found.estimate.source());
        text += &format!("\nStage {}: {name} ({source})\n{}", stage.station + 1, columns(&rows, Align::Left));
    }
    text
}
