//! Lines with very large counts and very long times, whose figures are right or marked.

use serde_json::{Value, json};

use crate::stretched::{Evaluation, KINDS, Verdict, known_line, stretched_layout, verdict};
use crate::{figure, run};

const PRECISION: f64 = 0.002;
const MOST_ERROR: f64 = 0.004;

/// `rounding` is the share by which the known throughput may itself be off.
#[track_caller]
fn assert_right(line: &Value, throughput: f64, rounding: f64) {
    let found = Evaluation::of(line, "");
    assert!(found.is_sound(), "{}\n{line}", found.errors);
    let (error, half_width) = ((found.throughput() - throughput).abs(), found.half_width());
    assert!(
        half_width <= PRECISION * throughput
            && error <= MOST_ERROR * throughput
            && error <= half_width + rounding * throughput,
        "{} +/-{half_width}, and not {throughput}\n{line}",
        found.throughput()
    );
}

#[test]
fn the_reference_lines_are_within_their_intervals() {
    let rows = Vec::from_iter(include_str!("../data/scales.jsonl").lines());
    assert_eq!(rows.len(), 3 * KINDS.len());
    for row in rows {
        let row: Value = serde_json::from_str(row).unwrap();
        // The formula for a reel is right to within two cycles, and a reel has at least 2,000.
        let rounding = if row["family"] == "reel" { 1e-3 } else { 1e-6 };
        assert_right(&row["line"], figure(&row["throughput"]), rounding);
    }
}

#[test]
fn a_fresh_line_of_each_kind_is_within_its_interval() {
    for kind in KINDS {
        let known = known_line(kind, 0);
        assert_right(&known.line, known.throughput, 1e-9);
    }
}

fn coil() -> Value {
    json!({"time_unit": "s", "station": [
        {"name": "Load", "mean": 1801, "scv": 0, "makes": 3000},
        {"name": "Press", "mean": 1, "scv": 0}]})
}

#[test]
fn a_press_waits_for_each_new_coil() {
    assert_right(&coil(), 2250.0 / 3600.0, 1e-9);
    let estimate = Evaluation::of(&coil(), "--method short_simulation");
    assert!((estimate.throughput() * 3600.0 / 2250.0 - 1.0).abs() < 0.02);
}

#[test]
fn levers_and_the_frontier_follow_the_coil_too() {
    let line = toml::to_string(&coil()).unwrap();
    let levers = run("improve - --format json", &*line).json();
    let faster = |station: &str| {
        let mut all = levers["levers"].as_array().unwrap().iter();
        let lever = all.find(|it| it["lever"] == "cycle" && it["station"] == station);
        figure(&lever.unwrap()["gain"])
    };
    // A coil takes 1,801 s to load, and its loader then waits for 2,999 cycles of the press.
    assert!((faster("Load") - (4800.0 / (4800.0 - 180.1) - 1.0)).abs() < 0.002);
    assert!((faster("Press") - (4800.0 / (4800.0 - 299.9) - 1.0)).abs() < 0.002);
    let frontier = run("frontier - --budget 4 --format json", &*line).json();
    for point in frontier["points"].as_array().unwrap() {
        let wanted = 3000.0 / (4800.0 - figure(&point["buffers"][1]));
        let error = figure(&point["throughput"]) / wanted - 1.0;
        assert!(error.abs() < PRECISION, "{point}");
    }
}

#[test]
fn a_stop_that_never_comes_does_not_pass_for_luck() {
    // The stamp's stop is in its mean time, and no run is long enough to meet it.
    let line = json!({"station": [
        {"name": "Stamp", "mean": 1e-7, "scv": 0, "mtbf": 100, "mttr": 10},
        {"mean": 1, "scv": 0.1, "buffer": 4, "mtbf": 20, "mttr": 2}]});
    let holds = |seed: &u32| {
        let found = Evaluation::of(&line, &format!("--seed {seed} --parts 100000"));
        (found.throughput() - 1.0 / 1.1).abs() <= found.half_width() + 1e-6
    };
    assert!((1..=20).filter(holds).count() >= 17);
}

#[test]
fn a_deep_buffer_on_a_pallet_loop_is_as_deep_as_its_pallets() {
    let station = json!({"mean": 1, "scv": 1, "buffer": 100_000});
    let line = json!({"pallets": {"count": 10}, "station": [station, station, station]});
    let found = Evaluation::of(&line, "--method simulation");
    // A closed loop of m equal exponential stations and n pallets gives n / (n + m - 1).
    assert!(found.is_sound() && (found.throughput() * 1.2 - 1.0).abs() < MOST_ERROR);
}

#[test]
fn a_precision_that_is_missed_ends_with_status_1_and_its_remedy_works() {
    let die = json!({"every": 900_000_000, "mttr": "3000 h"});
    let line = json!({"time_unit": "s", "station": [
        {"name": "Press", "mean": 1, "scv": 0.1, "stop": [die]},
        {"mean": 0.1, "scv": 0.1, "buffer": 2}]});
    let text = toml::to_string(&line).unwrap();
    for command in ["evaluate -", "optimize -", "frontier - --budget 2"] {
        let missed = run(command, &*text);
        assert!(
            missed.out.to_uppercase().contains("IMPRECISE"),
            "{}",
            missed.out
        );
        missed.fails(1, "precision of 0.2% was not met|Press|--precision 2%");
    }
    let found = Evaluation::of(&line, "--precision 2%");
    assert!(found.is_sound());
    assert!((found.throughput() - 1.0 / 1.012).abs() <= found.half_width());
}

#[test]
fn a_line_whose_wip_only_creeps_gets_an_answer() {
    let words = "evaluate tests/data/faults/never-settles.toml --parts 10000 --format json";
    let got = run(words, "");
    assert!(got.errors.contains("WIP and cycle time were still"));
    // Turn and Mill call their operator at one instant, so Turn waits 19 s, loads for 17 and works for 36.
    assert!((figure(&got.json()["throughput"]) * 72.0 - 1.0).abs() < MOST_ERROR);
}

#[test]
fn stretched_layouts_agree_with_a_far_longer_run_or_are_marked() {
    // These are the first seeds whose long runs are quick. The accuracy benchmark takes every seed.
    let seeds = [
        2, 4, 7, 9, 10, 11, 12, 14, 16, 17, 18, 20, 25, 27, 31, 37, 41,
    ];
    let verdicts = seeds.map(|seed| verdict(&stretched_layout(seed), 0.02));
    let confirmed = verdicts.iter().filter(|&&it| it == Verdict::Confirmed);
    assert!(
        !verdicts.contains(&Verdict::Wrong) && confirmed.count() >= 15,
        "{verdicts:?}"
    );
}
