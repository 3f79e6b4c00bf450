//! Prints the accuracy tables: `cargo bench --bench accuracy [-- PART...]`.

#[path = "../tests/support/awkward.rs"]
mod awkward;
#[path = "../tests/support/families.rs"]
mod families;
#[allow(dead_code, reason = "shared with the tests, which use the rest")]
#[path = "../tests/support/layouts.rs"]
mod layouts;
#[path = "../tests/support/reference.rs"]
mod reference;

use awkward::{family_of, unconverged};
use families::{FAMILIES, MIXED, random_line};
use layouts::{Times, random_layout};
use reference::{buffers, family, number, numbers, rows, study};
use slackline::{Line, Method, Options, Performance};

/// Seeds that played no part in fitting `pair`'s constants.
const FRESH_SEEDS: std::ops::Range<u64> = 900_000..900_100;

/// Forty awkward lines of each family, at each of these lengths.
const AWKWARD_SEEDS: std::ops::Range<u64> = 0..200;
const LENGTHS: [usize; 3] = [60, 100, 300];

const FRESH_LAYOUTS: u64 = 400;

struct Truth {
    line: Line,
    throughput: f64,
    wip: f64,
}

fn by(method: Method, line: &Line) -> Option<Performance> {
    slackline::evaluate(line, &Options::default().with_method(method)).ok()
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

/// Both allocations run on the same parts, which the search never saw.
fn throughput_on_fresh_parts(row: &reference::Row, places: &[u32]) -> f64 {
    let mut command = assert_cmd::Command::new(env!("CARGO_BIN_EXE_slackline"));
    command.args(
        "evaluate - --method simulation --parts 30000000 --seed 77 --format json --buffers"
            .split(' '),
    );
    let output = command
        .arg(format!("{places:?}"))
        .write_stdin(toml::to_string(&row.json["line"]).unwrap())
        .output()
        .unwrap();
    number(&serde_json::from_slice::<serde_json::Value>(&output.stdout).unwrap()["throughput"])
}

fn print_search(files: &[&str]) {
    println!("\nThe recommendation's throughput against the best known:");
    let mut gaps = Vec::new();
    for row in files.iter().copied().flat_map(rows) {
        let found = slackline::optimize(
            row.study.line(),
            row.study.goal(),
            &Options::default().without_check(),
        )
        .unwrap()
        .buffers;
        let known = buffers(&row.json["best_known"]["buffers"]);
        let gap = if found == known {
            0.0
        } else {
            100.0
                * (throughput_on_fresh_parts(&row, &found)
                    / throughput_on_fresh_parts(&row, &known)
                    - 1.0)
        };
        println!(
            "{:<20} {gap:+.3}% {}",
            row.name,
            if found == known {
                "the same allocation"
            } else {
                ""
            }
        );
        gaps.push(gap);
    }
    println!(
        "mean {:+.3}%, worst {:+.3}%",
        gaps.iter().sum::<f64>() / gaps.len() as f64,
        gaps.iter().copied().fold(0.0, f64::min)
    );
}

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

fn print_unconverged() {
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
}

fn main() {
    let wanted: Vec<String> = std::env::args()
        .skip(1)
        .filter(|word| !word.starts_with('-'))
        .collect();
    let is_wanted = |part: &str| wanted.is_empty() || wanted.iter().any(|word| word == part);
    if is_wanted("methods") {
        print_table(
            &FAMILIES,
            &[Method::Cox2, Method::Pair, Method::Auto, Method::Simulation],
            against_reference,
        );
    }
    if is_wanted("fresh") {
        print_table(
            &[&FAMILIES[..], &[MIXED]].concat(),
            &[Method::Pair],
            against_simulator,
        );
    }
    if is_wanted("search") {
        print_search(&["paper-allocations.jsonl", "allocations.jsonl"]);
    }
    if is_wanted("layouts") {
        print_layouts();
        print_fresh_layouts();
    }
    if is_wanted("layout-search") {
        print_search(&["layout-allocations.jsonl"]);
    }
    if is_wanted("long") {
        print_unconverged();
    }
}
