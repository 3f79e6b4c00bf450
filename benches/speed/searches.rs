//! Checked answers, targets and frontiers on series, timed on the whole command.

use serde_json::{Value, json};
use slackline::Options;

use crate::families::{MIXED, problem, respending};
use crate::measure::{Run, program, report, shown};
use crate::priced::{repriced, with_options};
use crate::reference::{rows, study};

/// Those of up to 12 stations.
const FAMILIES: [&str; 5] = ["open", "manual", "automated", "parallel", MIXED];

pub fn run(words: &str, keys: &Value) -> Run {
    program(words, &toml::to_string(keys).unwrap())
}

fn report_spread(what: &str, runs: impl Iterator<Item = Run>, targets: [&str; 2]) {
    let mut runs = Vec::from_iter(runs);
    runs.sort_by_key(|run| run.time);
    let count = runs.len();
    let median = format!("{what}, median of {count} short series");
    report(&median, &runs[count / 2], targets[0]);
    report("The slowest of those", &runs[count - 1], targets[1]);
}

fn short_series(each: u64) -> impl Iterator<Item = Value> {
    (0..each).flat_map(|seed| FAMILIES.map(|family| respending(family, seed)))
}

pub fn budgets() {
    let solve = |keys: &Value| run("optimize FILE", keys);
    let slowest = rows("paper-allocations.jsonl")
        .iter()
        .map(|row| solve(&row.json["line"]))
        .max_by_key(|run| run.time);
    report(
        "Checked answer, slowest of the paper's problems",
        slowest.unwrap(),
        "2 s",
    );
    let runs = short_series(8).map(|keys| solve(&keys));
    report_spread("Checked answer", runs, ["1 s", "3 s"]);
    for (name, stations, budget, target) in [
        ("automated", 12, 240, "3 s"),
        ("automated", 12, 2400, "ten times the row above"),
        ("long", 30, 120, ""),
        ("long", 30, 1200, "ten times the row above"),
        ("long", 100, 500, "10 s"),
        ("long", 1000, 5000, "20 s, 1 GB"),
    ] {
        report(
            &format!("Checked answer, {stations} `{name}` stations, budget {budget}"),
            solve(&problem(name, stations, budget)),
            target,
        );
    }
}

/// The target is what the line makes today.
pub fn targets() {
    let size = |mut keys: Value| {
        let today = slackline::evaluate(study(&keys).line(), &Options::default()).unwrap();
        keys["optimize"] = json!({"target": today.throughput});
        run("optimize FILE", &keys)
    };
    let runs = short_series(4).map(size);
    report_spread("Least budget for a target", runs, ["", "3 s"]);
}

pub fn frontiers() {
    let runs = short_series(3).map(|keys| run("frontier FILE --budget 30", &keys));
    report_spread("Frontier of 30 budgets", runs, ["", "15 s"]);
}

pub fn levers() {
    let improve = |family, stations| run("improve FILE", &problem(family, stations, 0));
    let slowest = FAMILIES
        .map(|family| improve(family, 12))
        .into_iter()
        .max_by_key(|run| run.time);
    report(
        "`improve`, 12 stations, slowest family",
        slowest.unwrap(),
        "5 s",
    );
    for family in ["long", MIXED] {
        report(
            &format!("`improve`, 100 `{family}` stations"),
            improve(family, 100),
            "30 s",
        );
    }
}

/// New money for some thirty places, or for a few options.
pub fn options() {
    let priced = |family, stations, count| {
        let mut keys = with_options(problem(family, stations, 30_000), count, 500, 1);
        keys["optimize"]["keep_buffers"] = true.into();
        keys
    };
    let each = FAMILIES.map(|family| (family, run("optimize FILE", &priced(family, 12, 10))));
    let (slowest, time) = each.into_iter().max_by_key(|(_, run)| run.time).unwrap();
    report(
        &format!("12 stations with 10 options, slowest family (`{slowest}`)"),
        time,
        "20 s",
    );
    let in_cents = run("optimize FILE", &repriced(&priced(slowest, 12, 10), 100));
    report("The same in cents", in_cents, "the row above");
    report(
        "The same with 30 options",
        run("optimize FILE", &priced(slowest, 12, 30)),
        "",
    );
    report(
        "Its frontier, with 10 options",
        run("frontier FILE", &priced(slowest, 12, 10)),
        "",
    );
    report(
        "100 `long` stations with 10 options",
        run("optimize FILE", &priced("long", 100, 10)),
        "",
    );
}

/// Lines that are slow in a way of their own.
pub fn plants() {
    let mut plants = rows("layouts.jsonl");
    plants.retain(|row| row.json["family"] == "plant");
    let runs = plants
        .iter()
        .step_by(3)
        .map(|row| run("improve FILE", &row.json["line"]).time);
    let times = Vec::from_iter(runs.map(shown));
    report(
        "`improve`, every third `plant` line",
        times.join(", "),
        "8 s",
    );
    let priced = include_str!("../../tests/data/faults/priced-line.toml");
    report(
        "Checked answer, `priced-line.toml`",
        program("optimize FILE", priced),
        "3 s",
    );
    let bottling = include_str!("../../tests/data/faults/bottling.toml");
    report(
        "Frontier of `bottling.toml` to 6,000 places",
        program("frontier FILE --budget 6000", bottling),
        "15 s",
    );
}
