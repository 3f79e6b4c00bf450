//! Each method's error on series.

use slackline::{Line, Method};

use crate::awkward::{family_of, unconverged};
use crate::by;
use crate::families::{FAMILIES, MIXED, random_line};
use crate::reference::{self, family, number, numbers, study};

/// Seeds that played no part in fitting `pair`'s constants.
const FRESH_SEEDS: std::ops::Range<u64> = 900_000..900_100;

/// Forty awkward lines of each family, at each of these lengths.
const AWKWARD_SEEDS: std::ops::Range<u64> = 0..200;
const LENGTHS: [usize; 3] = [60, 100, 300];

struct Truth {
    line: Line,
    throughput: f64,
    wip: f64,
}

fn print_errors(name: &str, method: Method, truths: &[Truth]) {
    let error = |truth: &Truth| {
        // `Auto` takes the exact chain only where it is quick.
        let got = by(method, &truth.line)
            .filter(|got| method != Method::Auto || got.method == Method::Exact)?;
        Some(
            [got.throughput / truth.throughput, got.wip / truth.wip]
                .map(|ratio| 100.0 * (ratio - 1.0).abs()),
        )
    };
    let errors: Vec<[f64; 2]> = truths.iter().filter_map(error).collect();
    let mean =
        |figure: usize| errors.iter().map(|error| error[figure]).sum::<f64>() / errors.len() as f64;
    let worst = errors.iter().map(|error| error[0]).fold(0.0, f64::max);
    let method = format!("{method:?}")
        .to_lowercase()
        .replace("auto", "exact");
    if !errors.is_empty() {
        println!(
            "| {name} | {method} | {} | {:.2}% | {worst:.2}% | {:.1}% |",
            errors.len(),
            mean(0),
            mean(1)
        );
    }
}

fn print_table(families: &[&str], methods: &[Method], truths: impl Fn(&str) -> Vec<Truth>) {
    println!(
        "\n| Family | Method | Lines | Throughput, mean | Throughput, worst | WIP, mean |\n{}|",
        "| --- ".repeat(6)
    );
    for name in families {
        let truths = truths(name);
        methods
            .iter()
            .for_each(|&method| print_errors(name, method, &truths));
    }
}

fn against_reference(name: &str) -> Vec<Truth> {
    let truth = |row: reference::Row| Truth {
        line: row.study.line().clone(),
        throughput: number(&row.json["reference"]["throughput"]),
        wip: numbers(&row.json["reference"]["mean_parts"]).iter().sum(),
    };
    family(name).into_iter().map(truth).collect()
}

fn against_simulator(name: &str) -> Vec<Truth> {
    let truth = |seed| {
        let line = study(&random_line(name, seed)).line().clone();
        let simulated = by(Method::Simulation, &line).unwrap();
        Truth {
            line,
            throughput: simulated.throughput,
            wip: simulated.wip,
        }
    };
    FRESH_SEEDS.map(truth).collect()
}

pub fn on_reference_lines() {
    let methods = [Method::Cox2, Method::Pair, Method::Auto, Method::Simulation];
    print_table(&FAMILIES, &methods, against_reference);
}

pub fn on_fresh_lines() {
    let families = [&FAMILIES[..], &[MIXED]].concat();
    print_table(&families, &[Method::Pair], against_simulator);
}

pub fn on_awkward_lines() {
    println!(
        "\n| Stations | {} |\n{}|",
        FAMILIES.join(" | "),
        "| --- ".repeat(6)
    );
    for length in LENGTHS {
        let failed = unconverged(AWKWARD_SEEDS, |_| Some(length));
        let count = |name| {
            failed
                .iter()
                .filter(|&&seed| family_of(seed) == name)
                .count()
        };
        let counts = FAMILIES.map(|name| count(name).to_string());
        println!("| {length} | {} |", counts.join(" | "));
    }
    let failed = unconverged(0..10_000, |seed| (seed < 5).then_some(1000));
    assert!(
        failed.is_empty(),
        "of ten thousand lines of their own lengths, these failed: {failed:?}"
    );
}
