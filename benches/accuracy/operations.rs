//! The simulator and the search on lines with products, shifts and operators.

use serde_json::Value;
use slackline::Method;

use crate::by;
use crate::reference::{Row, number, numbers, rows};
use crate::searches::against_best_known;

/// As JSON, since the library's type keeps products and crews to itself.
fn simulated(row: &Row) -> Value {
    serde_json::to_value(by(Method::Simulation, row.study.line()).unwrap()).unwrap()
}

/// In percent.
fn error(got: f64, wanted: f64) -> f64 {
    100.0 * (got / wanted - 1.0).abs()
}

fn print_exact() {
    println!("\n| Line with a derived throughput | Error |\n| --- | --- |");
    let mut worst = 0.0_f64;
    for row in rows("operations-exact.jsonl") {
        let error = error(
            number(&simulated(&row)["throughput"]),
            number(&row.json["throughput"]),
        );
        println!("| {} | {error:.3}% |", row.name);
        worst = worst.max(error);
    }
    println!("| Worst, with a target of 0.4% | {worst:.3}% |");
}

/// How one reference line comes out.
struct Agreement {
    is_covered: bool,
    /// Of a station's time or a crew's.
    share_error: f64,
    /// In percent.
    wip_error: f64,
    /// In points of the output.
    product_error: f64,
}

fn agreement(row: &Row) -> Agreement {
    let (got, reference) = (simulated(row), &row.json["reference"]);
    let [throughput, truth] = [&got, reference].map(|it| number(&it["throughput"]));
    let noise = number(&got["half_width"]).hypot(number(&reference["half_width"]));
    let pairs = |list: &str, key: &str, wanted: &str| {
        let each = got[list].as_array().unwrap().iter().enumerate();
        Vec::from_iter(
            each.map(|(index, it)| (number(&it[key]), number(&reference[wanted][index]))),
        )
    };
    let shares = ["blocked", "down", "starved", "unattended"]
        .into_iter()
        .flat_map(|key| pairs("stations", key, key))
        .chain(pairs("crews", "busy", "busy"))
        .map(|(share, wanted)| (share - wanted).abs());
    let products = pairs("products", "throughput", "products")
        .into_iter()
        .map(|(rate, wanted)| 100.0 * (rate / throughput - wanted / truth).abs());
    Agreement {
        is_covered: (throughput - truth).abs() <= noise,
        share_error: shares.fold(0.0, f64::max),
        wip_error: error(
            number(&got["wip"]),
            numbers(&reference["mean_parts"]).iter().sum(),
        ),
        product_error: products.fold(0.0, f64::max),
    }
}

fn print_row(name: &str, all: &[Agreement]) {
    let worst = |of: fn(&Agreement) -> f64| all.iter().map(of).fold(0.0, f64::max);
    println!(
        "| {name} | {} of {} | {:.3} | {:.1}% | {:.2} |",
        all.iter().filter(|one| one.is_covered).count(),
        all.len(),
        worst(|one| one.share_error),
        worst(|one| one.wip_error),
        worst(|one| one.product_error),
    );
}

fn print_families() {
    println!(
        "\n| Family | Intervals that agree | Shares of time, worst | WIP, worst | \
         Product shares, worst in points |\n{}|",
        "| --- ".repeat(5)
    );
    let mut all = Vec::new();
    for family in rows("operations.jsonl").chunk_by(|a, b| a.json["family"] == b.json["family"]) {
        let own = Vec::from_iter(family.iter().map(agreement));
        print_row(family[0].json["family"].as_str().unwrap(), &own);
        all.extend(own);
    }
    print_row("All", &all);
    println!("| Target | about 95% | 0.020 | 4.0% | 2.00 |");
}

pub fn all() {
    print_exact();
    print_families();
    against_best_known(&["operation-allocations.jsonl"]);
    println!("target: mean -0.100%, worst -0.500%");
}
