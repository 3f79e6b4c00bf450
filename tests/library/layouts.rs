//! The figures of layouts, against the reference, closed forms, the exact chain and the laws that
//! any line obeys.

use proptest::prelude::*;
use serde_json::{Value, json};
use slackline::{Method, Options, Performance};

use crate::random_layouts::{Times, random_layout};
use crate::reference::{number, numbers, rows, study};
use crate::{assert_near, by, seeded};

fn in_json(figures: &Performance) -> Value {
    serde_json::to_value(figures).unwrap()
}

fn figures(method: Method, line: &Value) -> Value {
    in_json(&by(method, study(line).line()))
}

#[track_caller]
fn assert_within(got: &Value, wanted: f64, share: f64, what: &str) {
    assert_near(number(got), wanted, share * wanted.abs(), what);
}

#[test]
fn the_default_method_gives_the_exact_rows() {
    for row in rows("layouts-exact.jsonl") {
        let got = by(Method::Auto, row.study.line());
        let within = if got.method == Method::Exact {
            2e-6
        } else {
            4e-3
        };
        assert!(got.converged, "{}", row.name);
        assert_near(
            got.throughput / number(&row.json["throughput"]),
            1.0,
            within,
            &row.name,
        );
    }
}

/// The accuracy benchmark has them all.
#[test]
fn the_simulator_and_the_estimate_agree_with_reference_layouts_of_each_family() {
    let mut misses = 0;
    let mut errors = Vec::new();
    for row in rows("layouts.jsonl").into_iter().skip(12).step_by(6) {
        let reference = &row.json["reference"];
        let truth = number(&reference["throughput"]);
        let got = by(Method::Simulation, row.study.line());
        let noise = got
            .half_width
            .unwrap()
            .hypot(number(&reference["half_width"]));
        assert_near(got.throughput, truth, 2.0 * noise, &row.name);
        misses += u32::from((got.throughput - truth).abs() > noise);
        let wip: f64 = numbers(&reference["mean_parts"]).iter().sum();
        assert_near(got.wip / wip, 1.0, 0.04, &row.name);
        for (index, station) in got.stations.iter().enumerate() {
            assert_near(
                station.blocked,
                number(&reference["blocked"][index]),
                0.02,
                &row.name,
            );
            assert_near(
                station.down,
                number(&reference["down"][index]),
                0.02,
                &row.name,
            );
        }
        let gridlocks = number(&reference["gridlocks"]);
        assert_near(
            number(&in_json(&got)["gridlocks"]),
            gridlocks,
            0.1 * gridlocks + 2e-4 * truth,
            &row.name,
        );
        errors.push((by(Method::ShortSimulation, row.study.line()).throughput / truth - 1.0).abs());
    }
    assert!(misses <= 3, "{misses} of {} intervals miss", errors.len());
    assert!(
        errors.iter().sum::<f64>() / (errors.len() as f64) < 0.015,
        "{errors:?}"
    );
}

/// The machine-repair queue: with a repair half as long as the work between stops, none, one and two
/// machines are down with chances of 0.4, 0.4 and 0.2.
#[test]
fn one_fitter_for_two_machines_has_the_waits_of_the_repair_queue() {
    let line = json!({
        "crew": [{"name": "Fitters", "size": 1}],
        "station": [{"mean": 1, "scv": 1, "machines": 2, "crew": "Fitters",
            "stop": [{"name": "Jam", "mtbf": 15, "mttr": 5}, {"name": "Fault", "mtbf": 30, "mttr": 5}]}],
    });
    for (method, within) in [(Method::Exact, 1e-8), (Method::Simulation, 0.02)] {
        let got = figures(method, &line);
        assert_within(&got["throughput"], 1.2, within, "throughput");
        assert_within(&got["crews"][0]["busy"], 0.6, within, "busy");
        assert_within(&got["crews"][0]["mean_wait"], 0.2 / 0.12, within, "wait");
        assert_within(&got["stations"][0]["down"], 0.4, within, "down");
        assert_within(
            &got["stations"][0]["stops"][0]["down"],
            0.4 * 2.0 / 3.0,
            within,
            "jams",
        );
        assert_within(
            &got["stations"][0]["stops"][1]["waiting"],
            0.1 / 3.0,
            within,
            "faults",
        );
    }
}

#[test]
fn stations_with_the_same_every_stop_on_the_same_part() {
    let station = |every| json!({"mean": 1, "scv": 0, "stop": [{"every": every, "mttr": 20}]});
    // The second meets the 101st part only once the first has stopped for it, so neither hides any.
    let same = figures(
        Method::Auto,
        &json!({"station": [station(100), station(100)]}),
    );
    assert_within(&same["throughput"], 100.0 / 140.0, 1e-3, "no buffer");
    let mut buffered = json!({"station": [station(100), station(100)]});
    buffered["station"][1]["buffer"] = json!(20);
    assert_within(
        &figures(Method::Auto, &buffered)["throughput"],
        100.0 / 120.0,
        1e-3,
        "a buffer",
    );
}

#[test]
fn stops_that_count_cycles_are_met_however_seldom_they_come() {
    let tape = json!([{"every": 500, "mttr": 1800}]);
    let packer = json!({"station": [
        {"mean": 1, "scv": 0.01},
        {"mean": 30, "scv": 0, "takes": 24, "buffer": 48, "stop": tape},
    ]});
    let long =
        json!({"station": [{"mean": 1, "scv": 0.1, "stop": [{"every": 100_000, "mttr": 20_000}]}]});

    for (line, wanted) in [(packer, 500.0 / 16_800.0), (long, 1.0 / 1.2)] {
        assert_within(
            &figures(Method::Simulation, &line)["throughput"],
            wanted,
            3e-3,
            "throughput",
        );
    }
}

#[test]
fn the_unit_of_time_breaks_no_tie_between_fixed_cycles() {
    let parts_in_six_seconds = |second: f64| {
        let line = json!({"station": [
            {"mean": 6.0 * second, "scv": 0, "next": ["A", "B"]},
            {"name": "A", "mean": 12.0 * second, "scv": 0, "next": "exit"},
            {"name": "B", "mean": 54.0 * second, "scv": 0},
        ]});
        number(&figures(Method::Simulation, &line)["throughput"]) * 6.0 * second
    };
    for second in [1.0 / 60.0, 1.0 / 3600.0, 0.1] {
        assert_near(
            parts_in_six_seconds(second),
            parts_in_six_seconds(1.0),
            1e-6,
            "parts",
        );
    }
}

#[test]
fn a_never_starved_packer_makes_up_a_set_with_new_parts() {
    let line = json!({"station": [
        {"name": "A", "mean": 1, "scv": 1, "takes": 3, "next": "exit"},
        {"mean": 1, "scv": 1, "next": "A"},
    ]});
    for method in [Method::Exact, Method::Simulation] {
        assert_within(
            &figures(method, &line)["throughput"],
            1.0,
            5e-3,
            "throughput",
        );
    }
}

#[test]
fn cycle_time_is_that_of_the_good_parts_from_the_first_station() {
    // One pallet, so nothing waits. A good part is mended a quarter of a time, on average: it goes
    // round again with a chance of 0.4 and survives that with one of 0.5.
    let line = json!({
        "pallets": {"count": 1},
        "station": [
            {"mean": 1, "scv": 1},
            {"name": "Test", "mean": 2, "scv": 1, "next": {"exit": 0.6, "Mend": 0.4}},
            {"name": "Mend", "mean": 10, "scv": 1, "scrap": 0.5, "next": "Test"},
        ],
    });
    let got = figures(Method::Exact, &line);
    assert_within(
        &got["cycle_time"],
        1.0 + 2.0 + 0.25 * 12.0,
        1e-8,
        "cycle time",
    );
    assert_within(
        &got["throughput"],
        0.75 / (1.0 + 1.25 * 2.0 + 0.5 * 10.0),
        1e-8,
        "throughput",
    );
}

#[test]
fn a_way_that_no_part_takes_and_a_list_that_never_lets_parts_out_do_no_harm() {
    let unused = json!({"station": [
        {"mean": 1, "scv": 1, "next": {"exit": 1, "Mend": 0}}, {"name": "Mend", "mean": 9, "scv": 1},
    ]});
    for method in [Method::Exact, Method::Simulation, Method::ShortSimulation] {
        let got = figures(method, &unused);
        assert_within(&got["throughput"], 1.0, 0.05, "throughput");
        assert_eq!(got["stations"][1]["mean_time"], 0.0);
    }
    // The way back always has more room than the way out.
    let endless = json!({"station": [
        {"name": "A", "mean": 1, "scv": 1, "next": ["B", "C"]},
        {"name": "B", "mean": 1, "scv": 1, "buffer": 9, "next": "A"},
        {"name": "C", "mean": 1, "scv": 1},
    ], "pallets": {"count": 2}});
    assert!(!by(Method::ShortSimulation, study(&endless).line()).converged);
}

#[test]
fn intervals_with_luck_taken_out_cover_the_exact_throughput() {
    let line = study(&json!({"station": [
        {"name": "A", "mean": 1, "scv": 1, "mtbf": 20, "mttr": 3, "next": "C"},
        {"name": "B", "mean": 0.4, "scv": 1, "feeds": {"station": "C", "takes": 2, "buffer": 2}},
        {"name": "C", "mean": 1, "scv": 0.5, "buffer": 2},
    ]}));
    let truth = by(Method::Exact, line.line()).throughput;
    let covers = |&seed: &u64| {
        let options = Options::default()
            .with_method(Method::Simulation)
            .with_seed(seed);
        let got = slackline::evaluate(line.line(), &options).unwrap();
        (got.throughput - truth).abs() <= got.half_width.unwrap()
    };
    let covered = (0..30).filter(covers).count();
    assert!(covered >= 26, "{covered} of 30");
}

fn given(station: &Value, key: &str, default: f64) -> f64 {
    station.get(key).map_or(default, number)
}

/// Checks that each station takes what the others send it. The lanes of a list count as one.
fn assert_balance(line: &Value, got: &Value, within: f64) {
    let stations = line["station"].as_array().unwrap();
    let index = |name: &str| name[1..].parse::<usize>().unwrap();
    let cycles = |at: usize| {
        number(&got["stations"][at]["working"]) * number(&stations[at]["machines"])
            / number(&stations[at]["mean"])
    };
    let mut pools: Vec<usize> = (0..stations.len()).collect();
    let mut sent = vec![0.0; stations.len()];
    for (at, station) in stations.iter().enumerate() {
        let good = cycles(at) * given(station, "makes", 1.0) * (1.0 - given(station, "scrap", 0.0));
        match &station["next"] {
            Value::String(exit) if exit == "exit" => {
                assert_within(&got["throughput"], good, within, "the exit")
            }
            Value::String(name) => sent[index(name)] += good,
            Value::Object(shares) => shares
                .iter()
                .for_each(|(name, share)| sent[index(name)] += good * number(share)),
            Value::Array(lanes) => {
                let lanes = Vec::from_iter(lanes.iter().map(|lane| index(lane.as_str().unwrap())));
                lanes.iter().for_each(|&lane| pools[lane] = lanes[0]);
                sent[lanes[0]] += good;
            }
            _ => {
                let taken = 2.0 * cycles(index(station["feeds"]["station"].as_str().unwrap()));
                assert_near(good, taken, within * taken, "a feed");
            }
        }
    }
    for pool in (1..stations.len()).filter(|&at| sent[at] > 0.0) {
        let members = (0..stations.len()).filter(|&at| pools[at] == pool);
        let taken: f64 = members
            .map(|at| cycles(at) * given(&stations[at], "takes", 1.0))
            .sum();
        assert_near(
            sent[pool],
            taken,
            within * taken,
            &format!("station {pool} of {line}"),
        );
    }
}

/// With no scrap, the parts on the main line are its throughput times their time on it.
fn assert_little(mut line: Value, method: Method, within: f64) {
    let stations = line["station"].as_array_mut().unwrap();
    stations
        .iter_mut()
        .for_each(|station| station["scrap"] = json!(0));
    let is_main = Vec::from_iter(
        stations
            .iter()
            .map(|station| station.get("feeds").is_none()),
    );
    let got = by(method, study(&line).line());
    let main = got
        .stations
        .iter()
        .zip(is_main)
        .filter(|(_, is_main)| *is_main);
    let parts: f64 = main.map(|(station, _)| station.mean_parts).sum();
    assert_near(
        got.throughput * got.cycle_time,
        parts,
        within * parts,
        &line.to_string(),
    );
    let all = in_json(&got);
    let inputs = all["stations"]
        .as_array()
        .unwrap()
        .iter()
        .chain(all["feeds"].as_array().unwrap());
    assert_within(
        &all["wip"],
        inputs.map(|input| number(&input["mean_parts"])).sum(),
        1e-9,
        "wip",
    );
}

proptest! {
    #![proptest_config(seeded(14))]

    #[test]
    fn simulated_layouts_keep_flow_balance_and_littles_law(seed in any::<u64>()) {
        let line = random_layout(seed, 6, Times::Any);
        assert_balance(&line, &figures(Method::Simulation, &line), 0.03);
assert_little(line, Method::Simulation, 0.01);
}

    #[test]
    fn the_chain_keeps_those_laws_exactly_and_the_simulator_agrees_with_it(seed in any::<u64>()) {
        let line = random_layout(seed, 2, Times::Exponential);
        prop_assume!(line["station"].as_array().unwrap().len() <= 4);
        let exact = figures(Method::Exact, &line);
        assert_balance(&line, &exact, 1e-7);
        assert_little(line.clone(), Method::Exact, 1e-7);
        let simulated = figures(Method::Simulation, &line);
        assert_balance(&line, &simulated, 0.03);
        for (key, within) in [("throughput", 0.005), ("wip", 0.02), ("cycle_time", 0.02)] {
            assert_within(&simulated[key], number(&exact[key]), within, &format!("{key} of {line}"));
        }
        for key in ["blocking", "gridlocks", "loss_probability"] {
            assert_near(number(&simulated[key]), number(&exact[key]), 0.01, &format!("{key} of {line}"));
        }
    }

    #[test]
    fn a_series_written_with_next_gives_the_series_own_figures(
        means in prop::collection::vec(0.5..2.0, 3..5), places in 0..3, scrap in prop::sample::select(vec![0.0, 0.1]),
    ) {
        let station = |(at, mean)| json!({"name": format!("S{at}"), "mean": mean, "scv": 1, "buffer": places, "scrap": scrap});
        let plain = json!({"station": Vec::from_iter(means.iter().enumerate().map(station))});
        let mut named = plain.clone();
        for at in 0..means.len() {
            named["station"][at]["next"] = json!(if at + 1 < means.len() { format!("S{}", at + 1) } else { "exit".into() });
        }
        for method in [Method::Pair, Method::Exact, Method::ShortSimulation] {
            prop_assert_eq!(figures(method, &named), figures(method, &plain));
        }
        // Out of file order it is a layout, which another chain solves.
        named["station"].as_array_mut().unwrap()[1..].reverse();
        let wanted = figures(Method::Exact, &plain);
        let got = figures(Method::Exact, &named);
        for key in ["throughput", "wip", "cycle_time", "blocking"] {
            assert_within(&got[key], number(&wanted[key]), 1e-7, key);
        }
    }
}
