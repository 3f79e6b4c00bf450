//! The simulator, timed on the whole `evaluate` command.

use std::process::Command;

use serde_json::{Value, json};
use slackline::{Line, Method, Options, Study};

use crate::measure::{program, report, run_of};
use crate::reference::rows;
use crate::solver::{evaluation, example};
use crate::terminal::SLACKLINE;

/// Parts times stations in a run of a series, of any other line in vectors, and of one that goes part by part.
const VISITS_OF_A_SERIES: usize = 1_200_000_000;
const VISITS_IN_VECTORS: usize = 100_000_000;
const VISITS_BY_PARTS: usize = 20_000_000;
const REPEATS: usize = 5;
/// It names an earlier build of the program, to be timed on the same lines.
const EARLIER: &str = "SLACKLINE_EARLIER";
const CREW_LINE: &str = include_str!("../crew-line.toml");

/// In seconds. Other work on the machine only ever slows a run, and would spoil a ratio.
fn fastest(words: &str, input: &str, repeats: usize) -> f64 {
    let times = (0..repeats).map(|_| program(words, input).time.as_secs_f64());
    times.fold(f64::INFINITY, f64::min)
}

/// cimba's parts a second on one of the script's lines, which must give the same throughput as this one.
fn speed_of_cimba(name: &str, line: &Line) -> Option<f64> {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/cimba_lines.py");
    let output = Command::new("python3").args([script, name]).output().ok()?;
    let printed = String::from_utf8_lossy(&output.stdout);
    let figures = Vec::<f64>::from_iter(
        printed
            .split_whitespace()
            .filter_map(|word| word.parse().ok()),
    );
    let [speed, throughput] = figures[..] else {
        return None;
    };
    let own = slackline::evaluate(line, &Options::default()).unwrap();
    assert!((own.throughput / throughput - 1.0).abs() < 0.01);
    Some(speed)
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
    let line = example("table-6").line().clone();
    let Some(peer) = speed_of_cimba("table-6", &line) else {
        return report("Beside cimba", "not run: `pip install cimba`", "");
    };
    report(
        "One thread beside cimba",
        format!("{:.0} times its {peer:.0} parts/s", one / peer),
        "500",
    );
    let cox2 = evaluation(Method::Cox2, &line, 2001).as_secs_f64();
    report(
        "One `cox2` evaluation beside 100,000 parts in cimba",
        format!("{:.0} times as fast", 1e5 / peer / cox2),
        "3,000",
    );
    const CREW_PARTS: f64 = 1e7;
    let words = format!("evaluate FILE --method simulation --parts {CREW_PARTS} --threads 1");
    let own = CREW_PARTS / fastest(&words, CREW_LINE, REPEATS);
    let peer = speed_of_cimba("crew-line", Study::from_toml(CREW_LINE).unwrap().line()).unwrap();
    report(
        "Six stations with breakdowns and a fitter, one thread beside cimba",
        format!("{:.0} times its {peer:.0} parts/s", own / peer),
        "",
    );
}

/// Nanoseconds for one part at one station, on one thread.
/// `None` where that build cannot run the line.
fn visit_cost(build: &str, line: &Value, visits: usize, repeats: usize) -> Option<f64> {
    let parts = visits / line["station"].as_array().unwrap().len();
    let words = format!("evaluate FILE --method simulation --threads 1 --parts {parts}");
    let text = toml::to_string(line).unwrap();
    let runs = (0..repeats)
        .map(|_| run_of(build, &words, &text))
        .filter(|run| run.succeeded);
    Some(1e9 * runs.map(|run| run.time).min()?.as_secs_f64() / visits as f64)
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
        visit_cost(SLACKLINE, &line, VISITS_OF_A_SERIES, REPEATS).unwrap()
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

pub fn all() {
    beside_cimba();
    twelve_stations();
}

pub fn reference_families() {
    let rows = Vec::from_iter(
        ["layouts.jsonl", "operations.jsonl"]
            .into_iter()
            .flat_map(rows),
    );
    let groups: [(&[&str], usize, &str); 3] = [
        (
            &["stops", "pallets", "mix", "lots", "shifts", "conwip"],
            VISITS_IN_VECTORS,
            "8 ns",
        ),
        (&["lanes", "rework", "crews"], VISITS_BY_PARTS, "25 ns"),
        (&["tended", "by-hand"], VISITS_BY_PARTS, "60 ns"),
    ];
    for (families, visits, target) in groups {
        for &family in families {
            let median_cost = |build: &str, visits| {
                let lines = rows.iter().filter(|row| row.json["family"] == family);
                let costs = lines.map(|row| visit_cost(build, &row.json["line"], visits, 1));
                let mut costs: Vec<f64> = costs.collect::<Option<_>>()?;
                costs.sort_by(f64::total_cmp);
                Some(costs[costs.len() / 2].midpoint(costs[(costs.len() - 1) / 2]))
            };
            let cost = median_cost(SLACKLINE, visits).unwrap();
            let earlier = std::env::var(EARLIER)
                .ok()
                .and_then(|build| median_cost(&build, VISITS_BY_PARTS));
            let ratio =
                earlier.map(|it| format!(", {:.1} times as fast as the earlier build", it / cost));
            report(
                &format!("A part at a station, median `{family}` line"),
                format!("{cost:.1} ns{}", ratio.unwrap_or_default()),
                target,
            );
        }
    }
}
