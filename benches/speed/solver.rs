//! The methods and the searches.

use std::time::Duration;

use serde_json::{Value, json};
use slackline::{Line, Method, Options, Search, Study};

use crate::families::{FAMILIES, random_line};
use crate::measure::{median, program, report, shown, timed};
use crate::reference::{family, rows};

fn example(name: &str) -> Study {
    Study::from_toml(
        &std::fs::read_to_string(format!(
            "{}/configs/{name}.toml",
            env!("CARGO_MANIFEST_DIR")
        ))
        .unwrap(),
    )
    .unwrap()
}

fn evaluation(method: Method, line: &Line, repeats: usize) -> Duration {
    median((0..repeats).map(|_| {
        timed(|| slackline::evaluate(line, &Options::default().with_method(method)).unwrap())
    }))
}

/// A random line of a family, repeated or cut to this many stations, with a budget.
pub fn problem(name: &str, stations: usize, budget: usize) -> Value {
    let mut keys = random_line(name, 1);
    let more = (1..).flat_map(|seed| {
        random_line(name, seed)["station"]
            .as_array()
            .unwrap()
            .clone()
    });
    keys["station"] = more.take(stations).collect();
    keys["optimize"] = json!({"budget": budget});
    keys
}

pub fn estimates() {
    report(
        "`cox2`, Table 6's seven stations",
        shown(evaluation(Method::Cox2, example("table-6").line(), 2001)),
        "200 µs",
    );
    let row_6 = example("table-7-row-6");
    let options = Options::default()
        .with_method(Method::Cox2)
        .with_search(Search::Dp)
        .without_check();
    let times = (0..9)
        .map(|_| timed(|| slackline::optimize(row_6.line(), row_6.goal(), &options).unwrap()));
    report(
        "`dp` on `cox2`, Table 7 row 6, keep 2",
        shown(median(times)),
        "200 ms",
    );
    for name in FAMILIES {
        let time = median(
            family(name)
                .iter()
                .map(|row| evaluation(Method::Pair, row.study.line(), 9)),
        );
        report(
            &format!("`pair`, median `{name}` line"),
            shown(time),
            if matches!(name, "automated" | "long") {
                "10 ms"
            } else {
                "1 ms"
            },
        );
    }
    let deep = example("table-6")
        .line()
        .with_buffers(&[100_000; 7])
        .unwrap();
    report(
        "`pair`, Table 6 with buffers of 100,000",
        shown(evaluation(Method::Pair, &deep, 9)),
        "linear at most",
    );
}

pub fn exact() {
    report(
        "`exact`, Table 4 (199,446 states)",
        program("evaluate example:table-4 --method exact", ""),
        "2 s",
    );
    let line = "[[station]]\nmean = 1\nscv = 1\nbuffer = 11\n".repeat(7);
    report(
        "`exact`, seven stations with buffers of 11 (7.3 million states)",
        program("evaluate FILE --method exact", &line),
        "5 million in 2 GB",
    );
}

pub fn simulation() {
    const PARTS: f64 = 2e8;
    let speed = |threads: u32| {
        let words = format!(
            "evaluate example:table-6 --method simulation --parts {PARTS} --threads {threads}"
        );
        PARTS / median((0..3).map(|_| program(&words, "").time)).as_secs_f64()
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
        "50, aiming for 150",
    );
    let cox2 = evaluation(Method::Cox2, &line, 2001).as_secs_f64();
    report(
        "One `cox2` evaluation beside 100,000 parts in cimba",
        format!("{:.0} times as fast", 1e5 / peer / cox2),
        "3,000",
    );
}

pub fn search() {
    let solve = |keys: &Value| program("optimize FILE", &toml::to_string(keys).unwrap());
    let slowest = rows("paper-allocations.jsonl")
        .iter()
        .map(|row| solve(&row.json["line"]))
        .max_by_key(|run| run.time);
    report(
        "Checked answer, slowest of the paper's problems",
        slowest.unwrap(),
        "2 s",
    );
    for (name, stations, budget, target) in [
        ("open", 12, 36, "10 s"),
        ("manual", 12, 24, "10 s"),
        ("parallel", 12, 36, "10 s"),
        ("automated", 12, 240, "10 s"),
        ("automated", 12, 2400, "ten times the row above"),
        ("long", 30, 120, "30 s"),
        ("long", 30, 1200, "ten times the row above"),
        ("long", 100, 500, "60 s, 500 MB"),
    ] {
        report(
            &format!("Checked answer, {stations} `{name}` stations, budget {budget}"),
            solve(&problem(name, stations, budget)),
            target,
        );
    }
}
