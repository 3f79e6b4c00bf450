//! What the searches find, judged on parts that they never saw.

use serde_json::{Value, json};
use slackline::Options;

use crate::families::{MIXED, problem, random_line};
use crate::reference::{buffers, number, rows, study};

const PARTS: u64 = 30_000_000;
const PARTS_FOR_A_POINT: u64 = 10_000_000;
const PARTS_ON_A_LONG_LINE: u64 = 1_000_000;

fn answer(words: &str, line: &Value) -> Value {
    let output = assert_cmd::Command::new(env!("CARGO_BIN_EXE_slackline"))
        .args(words.split(' '))
        .args(["-", "--format", "json"])
        .write_stdin(toml::to_string(line).unwrap())
        .output()
        .unwrap();
    serde_json::from_slice(&output.stdout).unwrap()
}

/// Every allocation runs on the same parts.
fn true_throughput(line: &Value, places: &[u32], parts: u64) -> f64 {
    let places = json!(places);
    let words =
        format!("evaluate --method simulation --parts {parts} --seed 77 --buffers {places}");
    number(&answer(&words, line)["throughput"])
}

fn recommended(line: &Value) -> Vec<u32> {
    let study = study(line);
    let options = Options::default().without_check();
    slackline::optimize(study.line(), study.goal(), &options)
        .unwrap()
        .buffers
}

/// In percent.
fn gain(line: &Value, found: &[u32], other: &[u32], parts: u64) -> f64 {
    if found == other {
        return 0.0;
    }
    100.0 * (true_throughput(line, found, parts) / true_throughput(line, other, parts) - 1.0)
}

pub fn against_best_known(files: &[&str]) {
    println!("\nThe recommendation's throughput against the best known:");
    let mut gaps = Vec::new();
    for row in files.iter().copied().flat_map(rows) {
        let line = &row.json["line"];
        let found = recommended(line);
        let known = buffers(&row.json["best_known"]["buffers"]);
        let gap = gain(line, &found, &known, PARTS);
        let remark = if found == known { "the same" } else { "" };
        println!("{:<20} {gap:+.3}% {found:?} {remark}", row.name);
        gaps.push(gap);
    }
    println!(
        "mean {:+.3}%, worst {:+.3}%",
        gaps.iter().sum::<f64>() / gaps.len() as f64,
        gaps.iter().copied().fold(0.0, f64::min)
    );
}

pub fn on_series() {
    against_best_known(&["paper-allocations.jsonl", "allocations.jsonl"]);
    for stations in [100, 1000] {
        let line = problem("long", stations, 5 * (stations - 1));
        let even = [vec![0], vec![5; stations - 1]].concat();
        let gain = gain(&line, &recommended(&line), &even, PARTS_ON_A_LONG_LINE);
        println!("{stations} `long` stations: {gain:+.1}% on five places in every buffer");
    }
}

pub fn on_layouts() {
    against_best_known(&["layout-allocations.jsonl"]);
}

pub fn frontiers() {
    let mut errors = Vec::new();
    for family in ["open", "automated", "parallel", MIXED] {
        for line in (0..2).map(|seed| random_line(family, seed)) {
            let frontier = answer("frontier --budget 30", &line);
            errors.extend(frontier["points"].as_array().unwrap().iter().map(|point| {
                let truth = true_throughput(&line, &buffers(&point["buffers"]), PARTS_FOR_A_POINT);
                100.0 * (number(&point["throughput"]) / truth - 1.0).abs()
            }));
        }
    }
    println!(
        "\n{} frontier points against a long simulation: mean {:.2}%, worst {:.2}%",
        errors.len(),
        errors.iter().sum::<f64>() / errors.len() as f64,
        errors.iter().copied().fold(0.0, f64::max)
    );
}
