//! Layouts: the reference problems, and how the simulator scales.

use serde_json::{Value, json};
use slackline::{Method, Options};

use crate::app::{on, shows_an_allocation};
use crate::measure::{median, program, report, shown, timed};
use crate::random_layouts::{Times, random_layout};
use crate::reference::rows;

/// Parts times stations in the shorter of two runs. Their difference leaves out the warm-up and the
/// trials.
const VISITS: usize = 100_000_000;

fn reference_problems() {
    let folder = tempfile::tempdir().unwrap();
    let rows = rows("layout-allocations.jsonl");
    let first = rows.iter().map(|row| {
        timed(|| {
            on(&row.json["line"], &folder)
                .until(shows_an_allocation)
                .received
                .len()
        })
    });
    report(
        "Start to a first answer, slowest of ten layouts",
        shown(first.max().unwrap()),
        "250 ms",
    );
    let options = Options::default().with_method(Method::ShortSimulation);
    let estimates = rows
        .iter()
        .map(|row| timed(|| slackline::evaluate(row.study.line(), &options).unwrap()));
    report(
        "`short_simulation`, median of those",
        shown(median(estimates)),
        "",
    );
    let mut runs = Vec::from_iter(rows.iter().map(|row| {
        program(
            "optimize FILE",
            &toml::to_string(&row.json["line"]).unwrap(),
        )
    }));
    runs.sort_by_key(|run| run.time);
    report(
        "Checked answer, median of those",
        &runs[runs.len() / 2],
        "1 s",
    );
    report(
        "Checked answer, slowest of those",
        &runs[runs.len() - 1],
        "4 s",
    );
}

/// Without scrap, so that parts reach the end of a long one.
fn layout(stations: usize) -> Value {
    let mut open = (0..).map(|seed| random_layout(seed, stations, Times::Any));
    let mut line = open.find(|line| line.get("pallets").is_none()).unwrap();
    let stations = line["station"].as_array_mut().unwrap();
    stations
        .iter_mut()
        .for_each(|station| station["scrap"] = json!(0));
    line
}

fn scaling() {
    let cost = |stations: usize| {
        let line = layout(stations);
        let count = line["station"].as_array().unwrap().len();
        let run = |visits: usize| {
            let words = format!("evaluate FILE --threads 1 --parts {}", visits / count);
            program(&words, &toml::to_string(&line).unwrap())
                .time
                .as_secs_f64()
        };
        1e9 * (run(3 * VISITS) - run(VISITS)) / (2 * VISITS) as f64
    };
    let short = cost(20);
    let long = cost(200);
    report(
        "A part at a station of a layout of 20, one thread",
        format!("{short:.0} ns"),
        "",
    );
    report(
        "The same in a layout of 200",
        format!("{long:.0} ns"),
        "twice the row above",
    );
    let whole = program("evaluate FILE", &toml::to_string(&layout(200)).unwrap());
    report("`evaluate`, that layout of 200", whole, "500 MB");
}

pub fn all() {
    reference_problems();
    scaling();
}
