//! The simulator against exact values.

use serde_json::{Value, json};
use slackline::{Method, Options};

use crate::by;
use crate::queues::heavy_tailed;
use crate::reference::study;

const SEEDS: u64 = 1_000;

fn queue_lengths() {
    println!("\n| M/G/1 queue | WIP against Pollaczek-Khinchine |\n| --- | --- |");
    for queue in heavy_tailed() {
        let got = by(Method::Simulation, study(&queue.line).line()).unwrap();
        let error = 100.0 * (got.wip / queue.wip - 1.0);
        println!("| {} | {error:+.2}% |", queue.name);
    }
}

fn three_stations(mut keys: Value) -> Value {
    keys["buffer"] = json!(2);
    let station = |mean: f64| {
        let mut station = keys.clone();
        station["mean"] = json!(mean);
        station
    };
    json!({"station": ([1.0, 1.1, 0.9].map(station))})
}

fn coverage() {
    let mut open = three_stations(json!({"scv": 2}));
    open["arrivals"] = json!({"mean": 1.2, "scv": 4});
    let unreliable = json!({"scv": 1, "mtbf": 100, "mttr": 8});
    let scrapping = json!({"scv": 1, "machines": 2, "scrap": 0.05});
    println!("\n| Three stations | Intervals that hold the exact throughput |\n| --- | --- |");
    for (name, keys) in [
        ("Exponential", three_stations(json!({"scv": 1}))),
        ("Bursty arrivals", open),
        ("Breakdowns", three_stations(unreliable)),
        ("Parallel machines and scrap", three_stations(scrapping)),
    ] {
        let line = study(&keys).line().clone();
        let truth = by(Method::Exact, &line).unwrap().throughput;
        let covers = |&seed: &u64| {
            let options = Options::default().with_method(Method::Simulation);
            let got = slackline::evaluate(&line, &options.with_seed(seed)).unwrap();
            (got.throughput - truth).abs() <= got.half_width.unwrap()
        };
        let covered = (0..SEEDS).filter(covers).count();
        println!("| {name} | {covered} of {SEEDS} |");
    }
}

pub fn all() {
    queue_lengths();
    coverage();
}
