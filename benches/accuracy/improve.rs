//! The gains that `improve` lists, against long simulations of the changed lines.

use serde_json::Value;

use crate::levers::{output, with_lever};
use crate::reference::{number, rows};

/// The best few levers of each line, and then every so many.
const LEADING: usize = 4;
const EVERY: usize = 12;

pub fn all() {
    println!(
        "\n| Lines | Levers checked | Mean error, in points | Worst |\n| --- | --- | --- | --- |"
    );
    for (family, count, precision) in [("mixed", 12, "0.03%"), ("plant", 6, "0.08%")] {
        let simulated = |keys: &Value| {
            number(
                &output(&format!("evaluate --seed 7 --precision {precision}"), keys)["throughput"],
            )
        };
        let mut errors = Vec::new();
        for row in rows("layouts.jsonl")
            .iter()
            .filter(|row| row.json["family"] == family)
            .take(count)
        {
            let keys = &row.json["line"];
            let today = simulated(keys);
            let found = output("improve", keys);
            let levers = found["levers"].as_array().unwrap().iter().enumerate();
            for (_, lever) in levers.filter(|(rank, _)| *rank < LEADING || rank % EVERY == 0) {
                let gain = simulated(&with_lever(keys, lever)) / today - 1.0;
                errors.push(100.0 * (number(&lever["gain"]) - gain).abs());
            }
        }
        let mean = errors.iter().sum::<f64>() / errors.len() as f64;
        let worst = errors.iter().copied().fold(0.0, f64::max);
        println!(
            "| {count} `{family}` | {} | {mean:.2} | {worst:.2} |",
            errors.len()
        );
    }
}
