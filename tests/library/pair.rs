use serde_json::json;
use slackline::Method;

use crate::awkward::unconverged;
use crate::families::{FAMILIES, MIXED, random_line};
use crate::lines::line;
use crate::reference::{family, number, numbers, rows};
use crate::{assert_near, by};

fn assert_accurate(family: &str, errors: &[f64]) {
    let mean = errors.iter().map(|error| error.abs()).sum::<f64>() / errors.len() as f64;
    let worst = errors
        .iter()
        .fold(0.0, |worst, error| error.abs().max(worst));
    assert!(
        mean <= 0.012 && worst <= 0.05,
        "{family}: mean {mean}, worst {worst}"
    );
}

#[test]
fn is_close_to_every_family_of_reference_lines() {
    let mut wip_errors = Vec::new();
    for name in FAMILIES {
        let mut errors = Vec::new();
        for row in family(name) {
            let got = by(Method::Pair, row.study.line());
            let wanted = &row.json["reference"];
            assert!(
                got.converged && got.iterations <= 60,
                "{} took {} sweeps",
                row.name,
                got.iterations
            );
            errors.push(got.throughput / number(&wanted["throughput"]) - 1.0);
            wip_errors
                .push((got.wip / numbers(&wanted["mean_parts"]).iter().sum::<f64>() - 1.0).abs());
        }
        assert_accurate(name, &errors);
    }
    assert!(wip_errors.iter().sum::<f64>() / wip_errors.len() as f64 <= 0.05);
}

#[test]
fn is_close_to_reference_lines_whose_parallel_machines_break_down() {
    let mixed = rows("layouts.jsonl")
        .into_iter()
        .filter(|row| row.json["family"] == MIXED);
    let errors = mixed.map(|row| {
        by(Method::Pair, row.study.line()).throughput / number(&row.json["reference"]["throughput"])
            - 1.0
    });
    assert_accurate(MIXED, &errors.collect::<Vec<_>>());
}

#[test]
fn is_close_to_the_simulator_on_fresh_lines() {
    for name in FAMILIES {
        let error = |seed| {
            let line = line(random_line(name, seed));
            by(Method::Pair, &line).throughput / by(Method::Simulation, &line).throughput - 1.0
        };
        assert_accurate(name, &(0..12).map(error).collect::<Vec<_>>());
    }
}

#[test]
fn two_stations_give_their_closed_forms() {
    let fixed = json!({"mean": 1, "scv": 0, "mtbf": 200, "mttr": 10});
    for (first, mut second, buffer, wanted, within) in [
        (
            json!({"mean": 1, "scv": 1}),
            json!({"mean": 1, "scv": 1}),
            5,
            7.0 / 8.0,
            1e-6,
        ),
        (
            json!({"mean": 1, "scv": 0}),
            json!({"mean": 1.25, "scv": 0}),
            2,
            0.8,
            1e-4,
        ),
        // Two alike unreliable machines as a fluid, with d = r / mtbf:
        // 1 / (1 + d + 2 d r / (2 r + N (1 + d))).
        (fixed.clone(), fixed, 20, 1.0 / (1.05 + 1.0 / 41.0), 0.002),
    ] {
        second["buffer"] = buffer.into();
        assert_near(
            by(Method::Pair, &line(json!({"station": [first, second]}))).throughput,
            wanted,
            within,
            "rate",
        );
    }
}

#[test]
fn is_smooth_in_a_stations_variability() {
    let at = |step: u32| {
        let middle = json!({"mean": 1.05, "scv": f64::from(step) * 0.002, "buffer": 2});
        let other = json!({"mean": 1, "scv": 0.2, "buffer": 1});
        by(
            Method::Pair,
            &line(json!({"station": [other, middle, other]})),
        )
        .throughput
    };
    let curve: Vec<f64> = (0..800).map(at).collect();
    assert!(
        curve
            .windows(2)
            .all(|pair| (pair[0] - pair[1]).abs() < 0.001)
    );
}

/// The accuracy benchmark goes on to ten thousand.
#[test]
fn converges_on_thousands_of_awkward_lines() {
    let failed = unconverged(0..3_000, |seed| (seed < 5).then_some(1000));
    assert!(failed.is_empty(), "{} failed: {failed:?}", failed.len());
}

/// The manual gives these shares, and the accuracy benchmark measures longer lines.
#[test]
fn converges_on_awkward_lines_of_sixty_stations_and_nearly_all_of_a_hundred() {
    for (stations, most_failures) in [(60, 0), (100, 2)] {
        let failed = unconverged(0..200, |_| Some(stations));
        assert!(
            failed.len() <= most_failures,
            "{stations} stations: {failed:?}"
        );
    }
}

#[test]
fn a_thousand_machines_give_erlangs_loss() {
    let station = json!({"mean": 1000, "scv": 1, "machines": 1000});
    let got = by(
        Method::Pair,
        &line(json!({"arrivals": {"mean": 1, "scv": 1}, "station": [station]})),
    );
    let lost = (1..=1000).fold(1.0, |lost, machines| {
        1000.0 * lost / (f64::from(machines) + 1000.0 * lost)
    });
    assert_near(got.throughput, 1.0 - lost, 1e-4, "throughput");
    assert!(
        by(
            Method::Pair,
            &line(json!({"station": [station, station, station]}))
        )
        .converged
    );
}

#[test]
fn fixed_arrivals_into_a_fixed_cycle_wait_for_whole_gaps() {
    let fixed = |mean: f64| json!({"mean": mean, "scv": 0});
    // A repair of mean 5 comes in 1% of cycles, and costs 1 / (1 - exp(-1 / 5)) arrivals.
    let with_repairs = 1.0 / (1.0 + 0.01 / (1.0 - (-0.2_f64).exp()));
    for (stations, wanted) in [
        (json!([fixed(1.0)]), 1.0),
        (json!([fixed(1.0), fixed(1.0), fixed(0.7)]), 1.0),
        (json!([fixed(0.9999)]), 1.0),
        (json!([fixed(1.0001)]), 0.5),
        (json!([fixed(3.0)]), 1.0 / 3.0),
        (json!([{"mean": 2.1, "scv": 0, "machines": 2}]), 2.0 / 3.0),
        (
            json!([fixed(1.0), {"mean": 1.2, "scv": 0, "buffer": 2}]),
            1.0 / 1.2,
        ),
        (
            json!([{"mean": 1, "scv": 0, "mtbf": 100, "mttr": 5}]),
            with_repairs,
        ),
    ] {
        let keys = json!({"arrivals": fixed(1.0), "station": stations});
        let got = by(Method::Pair, &line(keys));
        assert!(got.converged, "{stations}");
        assert_near(got.throughput / wanted, 1.0, 1e-3, &stations.to_string());
    }
}
