//! Fresh random lines, drawn from the ranges of the reference families.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde_json::{Value, json};

pub const FAMILIES: [&str; 5] = ["open", "manual", "automated", "parallel", "long"];
/// Its reference lines stand among the layouts.
pub const MIXED: &str = "mixed";

fn one_of(random: &mut Xoshiro256PlusPlus, values: &[f64]) -> f64 {
    *values.choose(random).unwrap()
}

/// Parallel machines, variable cycles, breakdowns and scrap, all at once.
fn mixed_station(random: &mut Xoshiro256PlusPlus, mean: f64) -> Value {
    let machines = one_of(random, &[1.0, 1.0, 1.0, 2.0, 2.0, 3.0]);
    let mut station = json!({
        "mean": mean * machines,
        "machines": machines,
        "scv": one_of(random, &[0.0, 0.0, 0.02, 0.05, 0.1, 0.3, 0.5]),
        "scrap": one_of(random, &[0.0, 0.0, 0.0, 0.0, 0.0, 0.01, 0.06]),
        "buffer": one_of(random, &[0.0, 1.0, 2.0, 2.0, 3.0, 5.0, 8.0, 12.0, 25.0]),
    });
    if random.random_bool(0.6) {
        station["mttr"] = random.random_range(2.0..30.0).into();
        station["availability"] = random.random_range(0.85..0.98).into();
        station["repair_scv"] = one_of(random, &[0.5, 1.0, 1.0, 2.0]).into();
    }
    station
}

/// The keys of a line file.
pub fn random_line(family: &str, seed: u64) -> Value {
    let random = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
    let count = if family == "long" {
        random.random_range(20..=60)
    } else {
        random.random_range(3..=12)
    };
    let mut stations = Vec::new();
    for _ in 0..count {
        let mean: f64 = random.random_range(0.8..1.2);
        stations.push(match family {
            "open" => json!({"mean": mean, "scv": one_of(random, &[0.5, 1.0, 2.0, 4.0]), "buffer": random.random_range(0..=8)}),
            "manual" => json!({
                "mean": mean, "scv": one_of(random, &[0.02, 0.05, 0.1, 0.25, 0.5]), "buffer": random.random_range(0..=5),
                "distribution": (["phase", "gamma", "lognormal"].choose(random)),
            }),
            "automated" => json!({
                "mean": 0.5 + 0.5 * mean, "scv": one_of(random, &[0.0, 0.0, 0.01]), "mttr": random.random_range(3.0..30.0),
                "availability": random.random_range(0.85..0.98), "repair_scv": one_of(random, &[0.5, 1.0, 1.0, 3.0]),
                "buffer": one_of(random, &[0.0, 2.0, 5.0, 10.0, 20.0, 30.0, 60.0]),
            }),
            MIXED => mixed_station(random, mean),
            "parallel" => {
                let machines = one_of(random, &[1.0, 1.0, 2.0, 3.0, 4.0, 5.0]);
                json!({
                    "mean": mean * machines, "machines": machines, "scv": one_of(random, &[0.1, 0.25, 0.5, 1.0, 2.0]),
                    "scrap": one_of(random, &[0.0, 0.0, 0.02, 0.08]), "buffer": random.random_range(0..=6),
                })
            }
            _ => json!({"mean": mean, "scv": one_of(random, &[0.1, 0.25, 0.5, 1.0, 2.0]), "buffer": random.random_range(0..=10)}),
        });
    }
    let mut line = json!({"station": stations});
    if family == "open" || (["parallel", MIXED].contains(&family) && random.random_bool(0.3)) {
        line["arrivals"] = json!({"mean": random.random_range(0.8..1.6), "scv": one_of(random, &[0.5, 1.0, 2.0, 4.0])});
    }
    line
}

/// Random lines of a family, joined or cut to this many stations, with a budget.
pub fn problem(family: &str, stations: usize, budget: usize) -> Value {
    let mut keys = random_line(family, 1);
    let of_line = |seed| {
        random_line(family, seed)["station"]
            .as_array()
            .unwrap()
            .clone()
    };
    keys["station"] = (1..).flat_map(of_line).take(stations).collect();
    keys["optimize"] = json!({"budget": budget});
    keys
}

/// A random line whose budget is the places that it has today.
pub fn respending(family: &str, seed: u64) -> Value {
    let mut keys = random_line(family, seed);
    let first = usize::from(keys.get("arrivals").is_none());
    let stations = &keys["station"].as_array().unwrap()[first..];
    let places = stations.iter().filter_map(|one| one["buffer"].as_f64());
    keys["optimize"] = json!({"budget": places.sum::<f64>()});
    keys
}
