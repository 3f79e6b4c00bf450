//! `risk` on the reference quotas, and how often the range from a fit holds a plant's true throughput.

use std::process::Command;

use serde_json::Value;

use crate::plant::{Plant, random_stations};
use crate::reference::{number, rows};
use crate::trials::{Kept, Trial};

const PLANTS: u64 = 200;
/// Two shifts on five days.
const WEEK: f64 = 80.0;
/// Enough to know a plant's throughput to a tenth of the narrowest range.
const LONG_RUN: f64 = 4000.0;

fn risk(line: &str) -> Value {
    let file = tempfile::NamedTempFile::with_suffix(".toml").unwrap();
    std::fs::write(&file, line).unwrap();
    let output = Command::new(env!("CARGO_BIN_EXE_slackline"))
        .arg("risk")
        .arg(file.path())
        .args(["--format", "json"])
        .output();
    serde_json::from_slice(&output.unwrap().stdout).unwrap()
}

pub fn quotas() {
    println!(
        "\n| Line | Chance, points off | Output, worst percentile | Lead time, worst percentile | Shortfall | Stock |"
    );
    println!("|{}", " --- |".repeat(6));
    for row in rows("quotas.jsonl") {
        let (got, wanted) = (
            risk(&toml::to_string(&row.json["line"]).unwrap()),
            &row.json["reference"],
        );
        let off = |got: &Value, wanted: &Value| 100.0 * (number(got) / number(wanted) - 1.0).abs();
        let demand = &got["demand"];
        let output = ["p5", "p50", "p95"].map(|key| off(&demand["output"][key], &wanted[key]));
        let lead_time = [0, 1, 2].map(|at| {
            off(
                &got["lead_time"][["p50", "p95", "p99"][at]],
                &wanted["lead_time"][at],
            )
        });
        let [output, lead_time] =
            [output, lead_time].map(|all| all.into_iter().fold(0.0, f64::max));
        println!(
            "| {} | {:+.1} | {output:.1}% | {lead_time:.1}% | {:.2} for {} | {} for {} |",
            row.name,
            100.0 * (number(&demand["chance"]) - number(&wanted["chance"])),
            number(&demand["shortfall"]),
            wanted["shortfall"],
            demand["stock"],
            wanted["stock"]
        );
    }
}

/// Half of the plants have exponential repairs, and the others lognormal ones.
pub fn ranges() {
    println!("\n| Log of a week | Held by the range of `fit` | Under it | Over it | Mean width |");
    println!("|{}", " --- |".repeat(5));
    let stations = |seed| {
        random_stations(
            seed,
            if seed % 2 == 0 {
                &[1.0]
            } else {
                &[0.3, 0.8, 2.0]
            },
        )
    };
    let truths = Vec::from_iter(
        (0..PLANTS).map(|seed| Plant::run(stations(seed), LONG_RUN, PLANTS + seed).throughput()),
    );
    for kept in [Kept::States, Kept::Stops, Kept::Parts] {
        let (mut under, mut over, mut width) = (0.0, 0.0, 0.0);
        for (seed, truth) in (0..).zip(&truths) {
            let plant = Plant::run(stations(seed), WEEK, seed);
            let trial = Trial::of(&plant, &plant.line(), kept);
            let ends = |range: &Value| [number(&range["low"]), number(&range["high"])];
            let each = 100.0 / PLANTS as f64;
            let [low, high] = ends(&trial.summary["range"]);
            under += each * f64::from(u8::from(*truth < low));
            over += each * f64::from(u8::from(*truth > high));
            width += each * (high - low) / truth;
        }
        println!(
            "| {kept:?} | {:.1}% | {under:.1}% | {over:.1}% | {width:.1}% |",
            100.0 - under - over
        );
    }
}
