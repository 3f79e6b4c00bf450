//! Results as tables for people.

use unicode_width::UnicodeWidthStr;

use crate::evaluate::{Measure, Performance};
use crate::line::text::{figure, grouped, harmless, joined, percent};
use crate::line::{Line, TimeUnit};
use crate::optimize::{Frontier, Recommendation};

#[derive(Clone, Copy, PartialEq)]
pub enum Align {
    Left,
    /// The first column to the left, and figures to the right.
    Figures,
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
    line.name
        .as_ref()
        .map(|name| format!("{}\n\n", harmless(name)))
        .unwrap_or_default()
}

fn summary(line: &Line, performance: &Performance) -> Vec<Vec<String>> {
    let mut rows = vec![
        words(&["Throughput", &performance.throughput_text()]),
        words(&["WIP", &format!("{} parts", figure(performance.wip, 4))]),
        words(&[
            "Cycle time",
            &TimeUnit::show_time(line.unit, performance.cycle_time),
        ]),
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
    rows.push(words(&["Bottleneck", &performance.bottleneck]));
    if let Some(printed) = performance.eq14_throughput {
        let printed = TimeUnit::show_rate(line.unit, printed);
        rows.push(words(&[
            "Equation 14",
            &format!("{printed}, the paper's figure; not the throughput"),
        ]));
    }
    rows.push(words(&["Method", &performance.provenance()]));
    rows
}

fn stations(line: &Line, performance: &Performance, with_today: bool) -> String {
    let mut rows = vec![words(&[
        "Station", "Today", "Buffer", "Parts", "Time", "Working", "Down", "Blocked", "Starved",
    ])];
    for (station, today) in performance.stations.iter().zip(line.buffers()) {
        let mut row = vec![
            harmless(&station.name),
            today.to_string(),
            station.buffer.to_string(),
        ];
        row.extend([
            format!("{:.2}", station.mean_parts),
            TimeUnit::show_time(line.unit, station.mean_time),
        ]);
        row.extend(
            [
                station.working,
                station.down,
                station.blocked,
                station.starved,
            ]
            .map(percent),
        );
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

fn against_today(line: &Line, today: &Performance, best: &Performance) -> String {
    let mut rows = vec![words(&["", "Today", "Best", "Change"])];
    for measure in Measure::ALL {
        rows.push(words(&[
            measure.label(line.unit),
            &measure.show(today),
            &measure.show(best),
            &measure.remark(today, best),
        ]));
    }
    rows.push(words(&[
        "method",
        &today.source_with_noise(),
        &best.source_with_noise(),
    ]));
    columns(&rows, Align::Figures)
}

fn search_record(line: &Line, found: &Recommendation) -> String {
    let heading = found.objective.heading(line.unit);
    let show = |score| found.objective.show(line.unit, score);
    let mut rows = vec![words(&["Phase", heading, "Gain", "Method"])];
    rows.extend(found.phases.iter().map(|gain| {
        words(&[
            gain.phase.label(),
            &show(gain.score),
            &gain.change(),
            gain.method.source(),
        ])
    }));
    let mut text = if rows.len() > 2 {
        format!("\n{}", columns(&rows, Align::Left))
    } else {
        String::new()
    };
    if let Some(first) = found.alternatives.first() {
        let against = format!(
            "{}, against the winner's {}",
            first.method.source(),
            show(found.score)
        );
        let mut rows = vec![words(&["Runners-up", heading, &against])];
        for other in &found.alternatives {
            rows.push(words(&[
                &joined(&other.buffers, " "),
                &show(other.score),
                if other.tied {
                    "cannot be told from it"
                } else {
                    ""
                },
            ]));
        }
        text = text + "\n" + &columns(&rows, Align::Left);
    }
    text
}

pub fn recommendation(line: &Line, found: &Recommendation) -> String {
    let unfinished = if found.finished {
        ""
    } else {
        "  (UNFINISHED: the best so far)"
    };
    let best = found.performance();
    let mut rows = vec![
        words(&[
            "Buffers",
            &format!("{}{unfinished}", joined(&found.buffers, " ")),
        ]),
        words(&["Goal", &found.aim()]),
    ];
    rows.extend(summary(line, best));
    rows.push(words(&[
        "Search",
        &format!(
            "{}, {} evaluations",
            found.search.name(),
            grouped(found.evaluations)
        ),
    ]));
    let comparison = found
        .today
        .as_ref()
        .map(|today| against_today(line, today, best) + "\n");
    title(line)
        + &columns(&rows, Align::Left)
        + "\n"
        + &comparison.unwrap_or_default()
        + &stations(line, best, true)
        + &search_record(line, found)
}

pub fn frontier(line: &Line, frontier: &Frontier) -> String {
    let rate = |rate| TimeUnit::show_rate(line.unit, rate);
    let unfinished = if frontier.finished {
        ""
    } else {
        "  (UNFINISHED: the points so far)"
    };
    let facts = [
        words(&[
            "Today",
            &format!(
                "{} with a budget of {}",
                rate(frontier.today.throughput),
                frontier.today.budget
            ),
        ]),
        words(&[
            "Ceiling",
            &format!(
                "{}, set by {}",
                rate(frontier.ceiling),
                line.ceiling().cause(line)
            ),
        ]),
        words(&[
            "Method",
            &format!("{}{unfinished}", frontier.method.source()),
        ]),
    ];
    let mut rows = vec![words(&[
        "Budget",
        TimeUnit::rate_label(line.unit),
        "WIP",
        "Next buys",
        "Buffers",
    ])];
    for (index, point) in frontier.points.iter().enumerate() {
        let next = frontier
            .next_gain(index)
            .map(|gain| format!("+{}", TimeUnit::rate_difference(line.unit, gain)));
        let throughput = TimeUnit::rate_figure(line.unit, point.throughput);
        rows.push(vec![
            point.budget.to_string(),
            throughput,
            figure(point.wip, 3),
            next.unwrap_or_default(),
            joined(&point.buffers, " "),
        ]);
    }
    title(line) + &columns(&facts, Align::Left) + "\n" + &columns(&rows, Align::Left)
}

/// The line as it was read.
pub fn understood(line: &Line) -> String {
    let time = |time| TimeUnit::show_time(line.unit, time);
    let timed = |name: &str, of: &crate::line::Time| {
        words(&[
            name,
            &time(of.mean()),
            &figure(of.scv(), 2),
            of.shape_name(),
        ])
    };
    let mut rows = vec![words(&[
        "Station",
        "Time",
        "SCV",
        "Shape",
        "Machines",
        "MTBF",
        "MTTR",
        "Scrap",
        "Buffer before",
    ])];
    rows.extend(line.arrivals.iter().map(|gap| timed("Arrivals", gap)));
    for station in &line.stations {
        let [mtbf, mttr] = station
            .breakdowns
            .as_ref()
            .map_or(["-".into(), "-".into()], |stops| {
                [stops.mtbf, stops.repair.mean()].map(time)
            });
        let rest = vec![
            station.machines.to_string(),
            mtbf,
            mttr,
            percent(station.scrap),
            station.buffer.to_string(),
        ];
        rows.push([timed(&station.name, &station.cycle), rest].concat());
    }
    columns(&rows, Align::Figures)
}

pub fn stages(line: &Line, found: &Recommendation) -> String {
    let mut text = String::new();
    for stage in &found.stages {
        let mut rows = vec![words(&[
            "Spent",
            "Buffers",
            found.objective.heading(line.unit),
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
                    joined(&kept.buffers(), " "),
                    found.objective.show(line.unit, kept.score.value),
                ]);
            }
        }
        let name = harmless(&line.stations[stage.station].name);
        let source = found.estimate.source();
        text += &format!(
            "\nStage {}: {name} ({source})\n{}",
            stage.station + 1,
            columns(&rows, Align::Left)
        );
    }
    text
}
