use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rayon::prelude::*;
use serde_json::{Value, json};
use slackline::Method;

use crate::families::{FAMILIES, random_line};
use crate::lines::line;
use crate::reference::{family, number, numbers};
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
        // Two alike unreliable machines as a fluid: 1 / (1 + d + 2 d r / (2 r + N (1 + d))), d = r
        // / mtbf.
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

fn awkward_line(seed: u64) -> Value {
    let random = &mut rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(seed);
    let mut keys = random_line(FAMILIES[seed as usize % 5], seed);
    let stations = keys["station"].as_array_mut().unwrap();
    let kind = seed / 5 % 8;
    // Every family and kind comes at the greatest length once, and at a great one ten times more.
    let length = match seed {
        ..40 => 1000,
        40..440 => random.random_range(100..=400),
        _ => stations.len(),
    };
    *stations = stations.iter().cycle().take(length).cloned().collect();
    for station in stations.iter_mut() {
        match kind {
            1 => station["buffer"] = 0.into(),
            2 | 3 => station["buffer"] = 100_000.into(),
            4 => station["buffer"] = (*[0, 3, 200, 100_000].choose(random).unwrap()).into(),
            5 => station["mean"] = (*[0.03, 1.0, 30.0].choose(random).unwrap()).into(),
            _ => {}
        }
    }
    if kind == 3 || kind == 6 {
        stations[0]["mean"] = (1.5 * number(&stations[0]["mean"])).into();
        let twin = random.random_range(1..stations.len());
        stations[twin] = stations[0].clone();
    }
    keys
}

#[test]
fn converges_on_ten_thousand_awkward_lines() {
    let fails = |&seed: &u64| !by(Method::Pair, &line(awkward_line(seed))).converged;
    let failed: Vec<u64> = (0..10_000).into_par_iter().filter(fails).collect();
    assert!(failed.is_empty(), "{} failed: {failed:?}", failed.len());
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
