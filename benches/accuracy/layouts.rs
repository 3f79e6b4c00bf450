//! The simulator and the estimates on layouts.

use slackline::{Method, Options};

use crate::by;
use crate::random_layouts::{Times, random_layout};
use crate::reference::{self, number, numbers, rows, study};

const FRESH_LAYOUTS: u64 = 400;

/// How one reference layout comes out. Errors are in percent.
struct Agreement {
    is_covered: bool,
    share_error: f64,
    wip_error: f64,
    short_error: f64,
    estimate_error: f64,
}

fn agreement(row: &reference::Row) -> Agreement {
    let line = row.study.line();
    let reference = &row.json["reference"];
    let truth = number(&reference["throughput"]);
    let error = |got: f64, wanted: f64| 100.0 * (got / wanted - 1.0).abs();
    let got = by(Method::Simulation, line).unwrap();
    let noise = got
        .half_width
        .unwrap()
        .hypot(number(&reference["half_width"]));
    let shares = got
        .stations
        .iter()
        .enumerate()
        .flat_map(|(index, station)| {
            [("blocked", station.blocked), ("down", station.down)]
                .map(|(key, share)| (share - number(&reference[key][index])).abs())
        });
    let short = by(Method::ShortSimulation, line).unwrap().throughput;
    Agreement {
        is_covered: (got.throughput - truth).abs() <= noise,
        share_error: shares.fold(0.0, f64::max),
        wip_error: error(got.wip, numbers(&reference["mean_parts"]).iter().sum()),
        short_error: error(short, truth),
        estimate_error: error(
            by(Method::Pair, line).map_or(short, |pair| pair.throughput),
            truth,
        ),
    }
}

fn print_layouts() {
    println!(
        "\n| Family | Intervals that agree | Shares, worst | WIP, worst | Estimate, mean | \
         Estimate, worst | Short simulation, mean |\n{}|",
        "| --- ".repeat(7)
    );
    for family in rows("layouts.jsonl").chunk_by(|a, b| a.json["family"] == b.json["family"]) {
        let all: Vec<Agreement> = family.iter().map(agreement).collect();
        let worst = |of: fn(&Agreement) -> f64| all.iter().map(of).fold(0.0, f64::max);
        let mean = |of: fn(&Agreement) -> f64| all.iter().map(of).sum::<f64>() / all.len() as f64;
        println!(
            "| {} | {} of {} | {:.3} | {:.1}% | {:.2}% | {:.2}% | {:.2}% |",
            family[0].json["family"].as_str().unwrap(),
            all.iter().filter(|one| one.is_covered).count(),
            all.len(),
            worst(|one| one.share_error),
            worst(|one| one.wip_error),
            mean(|one| one.estimate_error),
            worst(|one| one.estimate_error),
            mean(|one| one.short_error),
        );
    }
}

/// Small random layouts, whose chain gives the truth.
fn print_fresh_layouts() {
    let mut covered = [0, 0];
    for seed in 0..FRESH_LAYOUTS {
        let keys = random_layout(seed, 2, Times::Exponential);
        let line = study(&keys).line().clone();
        let truth = by(Method::Exact, &line).unwrap().throughput;
        for (covered, method) in covered
            .iter_mut()
            .zip([Method::Simulation, Method::ShortSimulation])
        {
            let options = Options::default().with_method(method).with_seed(seed);
            let got = slackline::evaluate(&line, &options).unwrap();
            *covered += u32::from((got.throughput - truth).abs() <= got.half_width.unwrap());
        }
    }
    let [full, short] = covered;
    println!(
        "\nOf {FRESH_LAYOUTS} small layouts, the interval holds the exact throughput on {full} \
         by simulation, and on {short} by short simulation."
    );
}

pub fn all() {
    print_layouts();
    print_fresh_layouts();
}
