//! The result as one HTML page that needs nothing beside it.

use super::{Export, charts};
use crate::evaluate::{Measure, Performance, StationPerformance};
use crate::files::tables::{self, Cell};
use crate::line::text::{grouped, harmless, joined, plain, rounded};
use crate::line::{Line, TimeUnit};
use crate::optimize::{Frontier, Recommendation};

fn escaped(text: &str) -> String {
    harmless(text)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}

/// The cells are HTML already.
fn table(headings: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let head: String = headings
        .iter()
        .map(|heading| format!("<th>{heading}</th>"))
        .collect();
    let row = |cells: Vec<String>| format!("<tr><td>{}</td></tr>\n", cells.join("</td><td>"));
    format!(
        "<div class=\"scroll\"><table><tr>{head}</tr>\n{}</table></div>\n",
        rows.into_iter().map(row).collect::<String>()
    )
}

fn verdict(line: &Line, found: &Recommendation) -> String {
    let best = found.performance();
    let against = found.today.as_ref().map_or(String::new(), |today| {
        match Measure::Throughput.remark(today, best).as_str() {
            "~noise" => ", which cannot be told from today's".into(),
            "same" => ", the same as today".into(),
            change => format!(", <b>{change}</b> on today"),
        }
    });
    let unfinished =
        (!found.finished).then_some("the search was stopped, and this is only the best so far");
    let warnings = unfinished
        .into_iter()
        .chain(found.notes.iter().map(String::as_str));
    format!(
        "<p class=\"note\">Goal: {}.</p>\n<p class=\"lead\">The recommended buffers give <b>{}</b>{against}. They use {} of the \
         budget, where today's use {}. The bottleneck is then {}.</p>\n{}",
        found.aim(),
        best.throughput_text().replace("+/-", "&plusmn;"),
        grouped(found.used),
        grouped(line.cost(&line.buffers())),
        escaped(&best.bottleneck),
        warnings
            .map(|warning| format!("<p class=\"warning\">Warning: {}.</p>\n", escaped(warning)))
            .collect::<String>(),
    )
}

fn comparison(line: &Line, found: &Recommendation) -> String {
    let today = found.today.as_ref();
    let best = found.performance();
    let row = |label: &str, show: &dyn Fn(&Performance) -> String, remark: Option<String>| {
        vec![
            label.into(),
            today.map_or("not checked".into(), show),
            show(best),
            remark.unwrap_or_default().replace("~noise", "within noise"),
        ]
    };
    let measures = Measure::ALL.map(|measure| {
        row(
            measure.label(line.unit),
            &|of| measure.show(of),
            today.map(|today| measure.remark(today, best)),
        )
    });
    table(
        &["", "Today", "Recommended", "Change"],
        measures
            .into_iter()
            .chain([row("method", &Performance::source_with_noise, None)]),
    )
}

fn stations(line: &Line, found: &Recommendation) -> String {
    let best = found.performance();
    let row = |(index, station): (usize, &StationPerformance)| {
        let places = |places: u32| {
            if index < line.first_buffer() {
                "-".into()
            } else {
                places.to_string()
            }
        };
        let mut cells = vec![
            escaped(&station.name),
            places(line.stations[index].buffer),
            format!("<b>{}</b>", places(station.buffer)),
        ];
        cells.extend(
            found
                .today
                .iter()
                .map(|today| charts::shares(&today.stations[index])),
        );
        cells.push(charts::shares(station));
        cells
    };
    let mut headings = vec!["Station", "Places today", "Recommended"];
    headings.extend(found.today.as_ref().map(|_| "Use of time today"));
    headings.push("Use of time as recommended");
    let key: String = StationPerformance::SHARES
        .iter()
        .map(|name| format!("<span class=\"key {name}\">{name}</span>"))
        .collect();
    table(&headings, best.stations.iter().enumerate().map(row))
        + &format!(
            "<p>{key}</p><p class=\"note\">Places stand in front of their station. A blocked machine holds a finished part that cannot leave; a starved one waits for a part.</p>\n"
        )
}

fn frontier_section(frontier: &Frontier, budget: u64) -> String {
    let here = frontier
        .points
        .iter()
        .rposition(|point| point.budget <= budget);
    let next = here
        .and_then(|here| frontier.next_gain(here))
        .map_or(String::new(), |gain| {
            let gain = TimeUnit::rate_difference(frontier.time_unit, gain);
            format!(
                " The next unit of budget would buy about {gain} {}.",
                TimeUnit::rate_label(frontier.time_unit)
            )
        });
    format!(
        "<p>The best throughput at each budget ({}).{next}</p>\n{}\n",
        frontier.method.source(),
        charts::frontier(frontier, budget)
    )
}

fn alternatives(line: &Line, found: &Recommendation) -> String {
    let Some(first) = found.alternatives.first() else {
        return String::new();
    };
    let row = |other: &crate::optimize::Alternative| {
        let remark = if other.tied {
            "as good, within noise"
        } else {
            "worse"
        };
        vec![
            joined(&other.buffers, " "),
            found.objective.show(line.unit, other.score),
            remark.into(),
        ]
    };
    let winner = vec![
        format!("<b>{}</b>", joined(&found.buffers, " ")),
        found.objective.show(line.unit, found.score),
        "recommended".into(),
    ];
    let heading = format!(
        "{} ({}, in the search)",
        found.objective.heading(line.unit),
        first.method.source()
    );
    "<h2>Runners-up</h2>\n".to_owned()
        + &table(
            &["Buffers", &heading, ""],
            [winner]
                .into_iter()
                .chain(found.alternatives.iter().map(row)),
        )
}

fn inputs(line: &Line) -> String {
    let inputs = tables::inputs(line);
    let text = |row: &[Cell], column: usize| match (inputs.headings[column], row.get(column)) {
        ("unit", _) => String::new(),
        (_, Some(Cell::Text(text))) => escaped(text),
        ("mean" | "mtbf" | "mttr", Some(&Cell::Number(time))) => {
            TimeUnit::show_time(line.unit, time).replace(' ', "&nbsp;")
        }
        ("scrap", Some(Cell::Number(share))) => format!("{}%", plain(100.0 * share)),
        (_, Some(&Cell::Number(number))) => plain(if number.fract() == 0.0 {
            number
        } else {
            rounded(number, 3)
        }),
        _ => String::new(),
    };
    let is_used = |&column: &usize| inputs.rows.iter().any(|row| !text(row, column).is_empty());
    let columns: Vec<usize> = (0..inputs.headings.len()).filter(is_used).collect();
    let headings: Vec<String> = columns
        .iter()
        .map(|&column| inputs.headings[column].replace('_', " "))
        .collect();
    let rows = inputs
        .rows
        .iter()
        .map(|row| columns.iter().map(|&column| text(row, column)).collect());
    table(
        &headings.iter().map(String::as_str).collect::<Vec<_>>(),
        rows,
    ) + "<p class=\"note\">The scv is variance over squared mean: 0 for a fixed time.</p>\n"
}

fn methods(
    Export {
        found, settings, ..
    }: &Export,
    frontier: &Frontier,
) -> String {
    let phases: Vec<String> = found
        .phases
        .iter()
        .map(|gain| format!("{} ({})", gain.phase.label(), gain.method.source()))
        .collect();
    let mut rows = vec![
        (
            "Recommended figures",
            found.performance().provenance()
                + if found.checked.is_some() {
                    ""
                } else {
                    "; NOT CHECKED"
                },
        ),
        (
            "Search",
            format!(
                "{} evaluations: {}",
                grouped(found.evaluations),
                phases.join(", then ")
            ),
        ),
        ("Frontier", frontier.method.source().into()),
        (
            "Program",
            format!(
                "slackline {}, seed {}",
                env!("CARGO_PKG_VERSION"),
                settings.seed
            ),
        ),
    ];
    rows.splice(
        1..1,
        found
            .today
            .iter()
            .map(|today| ("Today's figures", today.provenance())),
    );
    format!(
        "<div class=\"words\">{}</div><p class=\"note\">An estimate is an approximation, usually within about 1% on throughput. A \
         simulated check uses random numbers that the search did not. Every figure is a long-run average of the model above, and is \
         only as good as its inputs.</p>\n",
        table(
            &[],
            rows.into_iter().map(|(what, how)| vec![what.into(), how])
        )
    )
}

pub fn page(export: &Export, frontier: &Frontier) -> String {
    let Export { line, found, .. } = export;
    let title = escaped(
        &line
            .name
            .as_ref()
            .map_or("Buffer allocation".into(), |name| {
                format!("Buffer allocation: {name}")
            }),
    );
    [
        "<!doctype html>\n<html lang=\"en\"><meta charset=\"utf-8\"><meta name=\"viewport\" content=\"width=device-width\">\n",
        "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n",
        &format!("<title>{title}</title>\n<style>\n{}</style>\n<h1>{title}</h1>\n", include_str!("report.css")),
        &verdict(line, found),
        &comparison(line, found),
        "<h2>Where the places go</h2>\n",
        &stations(line, found),
        "<h2>What more places would buy</h2>\n",
        &frontier_section(frontier, found.budget),
        &alternatives(line, found),
        "<h2>Inputs</h2>\n",
        &inputs(line),
        "<h2>How the figures were obtained</h2>\n",
        &methods(export, frontier),
        "</html>\n",
    ]
    .concat()
}
