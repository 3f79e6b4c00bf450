//! The simulator, timed on the whole `evaluate` command.

use serde_json::{Value, json};
use slackline::{Method, Options};

use crate::measure::{program, report};
use crate::reference::rows;
use crate::solver::{evaluation, example};

/// Parts times stations in a run in lanes, and in one event by event.
const VISITS_IN_LANES: usize = 1_200_000_000;
const VISITS_BY_EVENTS: usize = 50_000_000;
/// Reference lines of each family that are timed.
const LINES: usize = 3;
const REPEATS: usize = 5;

/// In seconds. Other work on the machine only ever slows a run, and would spoil a ratio.
fn fastest(words: &str, input: &str, repeats: usize) -> f64 {
    let times = (0..repeats).map(|_| program(words, input).time.as_secs_f64());
    times.fold(f64::INFINITY, f64::min)
}

fn beside_cimba() {
    const PARTS: f64 = 2e8;
    let speed = |threads: u32| {
        let words = format!(
            "evaluate example:table-6 --method simulation --parts {PARTS} --threads {threads}"
        );
        PARTS / fastest(&words, "", REPEATS)
    };
    let one = speed(1);
    report(
        "`simulation`, Table 6, one thread",
        format!("{:.0} million parts/s", one / 1e6),
        "",
    );
    report(
        "The same on two threads",
        format!("{:.2} times as fast", speed(2) / one),
        "1.8",
    );
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/cimba_table_6.py");
    let printed = std::process::Command::new("python3")
        .arg(script)
        .output()
        .map(|output| output.stdout)
        .unwrap_or_default();
    let figures: Vec<f64> = String::from_utf8_lossy(&printed)
        .split_whitespace()
        .filter_map(|word| word.parse().ok())
        .collect();
    let [peer, throughput] = figures[..] else {
        return report("Beside cimba", "not run: `pip install cimba`", "");
    };
    let line = example("table-6").line().clone();
    assert!(
        (slackline::evaluate(&line, &Options::default())
            .unwrap()
            .throughput
            / throughput
            - 1.0)
            .abs()
            < 0.01
    );
    report(
        "One thread beside cimba",
        format!("{:.0} times its {peer:.0} parts/s", one / peer),
        "250",
    );
    let cox2 = evaluation(Method::Cox2, &line, 2001).as_secs_f64();
    report(
        "One `cox2` evaluation beside 100,000 parts in cimba",
        format!("{:.0} times as fast", 1e5 / peer / cox2),
        "3,000",
    );
}

/// Nanoseconds for one part at one station, on one thread.
fn visit_cost(line: &Value, visits: usize, repeats: usize) -> f64 {
    let parts = visits / line["station"].as_array().unwrap().len();
    let words = format!("evaluate FILE --method simulation --threads 1 --parts {parts}");
    let text = toml::to_string(line).unwrap();
    1e9 * fastest(&words, &text, repeats) / visits as f64
}

fn twelve_stations() {
    let cost = |keys: Value| {
        let station = |index: u32| {
            let mut station = keys.clone();
            station["mean"] = json!(1.0 + 0.01 * f64::from(index % 5));
            station["buffer"] = json!(3);
            station
        };
        let line = json!({"station": Vec::from_iter((0..12).map(station))});
        visit_cost(&line, VISITS_IN_LANES, REPEATS)
    };
    let exponential = cost(json!({"scv": 1}));
    report(
        "A part at one of 12 exponential stations",
        format!("{exponential:.2} ns"),
        "",
    );
    let beside = |what: &str, cost: f64, target| {
        let times = format!("{:.2} times that", cost / exponential);
        report(&format!("The same with {what}"), times, target);
    };
    let families = [
        "phase",
        "gamma",
        "lognormal",
        "weibull",
        "normal",
        "uniform",
    ];
    let costs = families.map(|family| cost(json!({"scv": 0.1, "distribution": family})));
    let dearest = costs.into_iter().fold(0.0, f64::max);
    beside("the dearest of six distributions", dearest, "1.5");
    let unreliable = json!({"scv": 1, "mtbf": 100, "mttr": 5});
    beside("a breakdown in 100 cycles", cost(unreliable), "1.5");
    beside("1% scrap", cost(json!({"scv": 1, "scrap": 0.01})), "4");
    let parallel = json!({"scv": 1, "machines": 3});
    beside("three machines at each", cost(parallel), "");
}

fn routes_and_crews() {
    let rows = rows("layouts.jsonl");
    for family in ["lanes", "rework", "crews"] {
        let lines = rows.iter().filter(|row| row.json["family"] == family);
        let costs = lines.map(|row| visit_cost(&row.json["line"], VISITS_BY_EVENTS, 2));
        report(
            &format!("A part at a station, mean of {LINES} `{family}` lines"),
            format!("{:.0} ns", costs.take(LINES).sum::<f64>() / LINES as f64),
            "50 ns",
        );
    }
}

pub fn all() {
    beside_cimba();
    twelve_stations();
    routes_and_crews();
}
