//! The bottleneck, against each station made 2% faster in a line file of its own.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;
use serde_json::{Value, json};
use slackline::{Method, Performance};

use crate::by;
use crate::reference::{number, study};

fn figures(method: Method, keys: &Value) -> Performance {
    by(method, study(keys).line())
}

/// The bottleneck, and then its ties.
fn named(figures: &Performance) -> Vec<String> {
    let ties = serde_json::to_value(figures).unwrap()["bottleneck_ties"].take();
    [
        vec![figures.bottleneck.clone()],
        serde_json::from_value(ties).unwrap(),
    ]
    .concat()
}

fn random_line(random: &mut Random, is_plain: bool) -> Value {
    let station = |index: u32| {
        let mut keys = json!({
            "name": index.to_string(),
            "mean": random.random_range(0.8..1.1),
            "scv": ([0.5, 1.0, 3.0][random.random_range(0..3)]),
            "buffer": if index == 0 { 0 } else { random.random_range(0..4) },
        });
        match random.random_range(0..8) {
            _ if is_plain => {}
            0 | 1 => {
                keys["mtbf"] = 20.into();
                keys["mttr"] = 2.into();
            }
            2 => keys["scrap"] = 0.05.into(),
            _ => {}
        }
        keys
    };
    json!({"station": Vec::from_iter((0..4).map(station))})
}

fn buys_most(method: Method, keys: &Value) -> String {
    let faster = |index: usize| {
        let mut keys = keys.clone();
        keys["station"][index]["mean"] = (0.98 * number(&keys["station"][index]["mean"])).into();
        figures(method, &keys).throughput
    };
    let throughputs = (0..4).map(|index| (faster(index), index));
    throughputs
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .unwrap()
        .1
        .to_string()
}

#[test]
fn each_method_names_the_station_that_buys_most_by_its_own_figures() {
    let mut random = Random::seed_from_u64(2002);
    for _ in 0..40 {
        let keys = random_line(&mut random, false);
        let truth = buys_most(Method::Exact, &keys);
        assert_eq!(
            named(&figures(Method::Exact, &keys)),
            [truth.as_str()],
            "{keys}"
        );
        let simulated = named(&figures(Method::Simulation, &keys));
        assert!(simulated.contains(&truth) && simulated.len() <= 2, "{keys}");
        for (method, keys) in [
            (Method::Pair, keys),
            (Method::Cox2, random_line(&mut random, true)),
        ] {
            let named = named(&figures(method, &keys));
            assert!(
                named.contains(&buys_most(method, &keys)) && named.len() <= 2,
                "{keys}"
            );
        }
    }
}

#[test]
fn equal_stations_cannot_be_told_apart() {
    // A line of two stations makes as much when it is reversed.
    let station = |name, mean, scv| json!({"name": name, "mean": mean, "scv": scv});
    let pair = json!({"station": [station("A", 1, 1), station("B", 1, 1)]});
    for method in [Method::Exact, Method::Pair, Method::Simulation] {
        let mut both = named(&figures(method, &pair));
        both.sort();
        assert_eq!(both, ["A", "B"], "{method:?}");
    }
    let fixed = json!({"station": [station("A", 30, 0), station("B", 40, 0), station("C", 40, 0)]});
    assert_eq!(named(&figures(Method::Auto, &fixed)), ["B", "C"]);
}

#[test]
fn a_large_chain_has_the_last_word_on_a_short_list() {
    let station = |index: u32| json!({"name": index.to_string(), "mean": if index == 4 { 1.2 } else { 1.0 }, "scv": 1, "buffer": index.min(1) * 5});
    let solved = figures(
        Method::Exact,
        &json!({"station": Vec::from_iter((0..7).map(station))}),
    );
    assert_eq!(named(&solved), ["4"]);
    assert_eq!(
        serde_json::to_value(solved).unwrap()["bottleneck_method"],
        "exact"
    );
}
