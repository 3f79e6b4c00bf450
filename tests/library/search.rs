use proptest::prelude::*;
use serde_json::{Value, json};
use slackline::{Error, Method, Options, Performance, Recommendation};

use crate::reference::{buffers, rows, study};
use crate::{assert_near, by, seeded};

fn solve(keys: &Value) -> Result<Recommendation, Error> {
    let study = study(keys);
    slackline::optimize(study.line(), study.goal(), &Options::default())
}

#[test]
fn matches_the_best_known_allocations_of_the_papers_problems() {
    for row in rows("paper-allocations.jsonl") {
        let found = solve(&row.json["line"]).unwrap();
        let known = row
            .study
            .line()
            .with_buffers(&buffers(&row.json["best_known"]["buffers"]))
            .unwrap();
        let ratio = found.checked.unwrap().throughput / by(Method::Auto, &known).throughput;
        assert!(
            ratio > 0.9997,
            "{}: {:?} gives {ratio}",
            row.name,
            found.buffers
        );
    }
}

#[test]
fn impossible_requests_name_the_number_that_would_work() {
    let stations =
        json!([{"mean": 1, "scv": 1}, {"name": "Oven", "mean": 2, "scv": 1, "min_buffer": 2}]);
    for (goal, words) in [
        (json!({"target": 0.6}), vec!["0.50000", "Oven"]),
        (json!({"budget": 1}), vec!["budget of 2"]),
        // M/M/1/K at a load of 2 passes 0.499 from 8 places, two of which are machines.
        (json!({"budget": 2, "target": 0.499}), vec!["about 6"]),
    ] {
        let error = solve(&json!({"station": stations, "optimize": goal}))
            .unwrap_err()
            .to_string();
        assert!(words.iter().all(|word| error.contains(word)), "{error}");
    }
}

#[test]
fn a_simulated_target_is_confirmed_on_fresh_numbers() {
    let station = json!({"mean": 1, "scv": 0.2, "distribution": "lognormal"});
    let found = solve(&json!({"station": vec![station; 5], "optimize": {"target": 0.85}})).unwrap();
    assert_eq!(found.target_confirmed, Some(true));
    let fewer = solve(
        &json!({"station": vec![json!({"mean": 1, "scv": 0.2, "distribution": "lognormal"}); 5], "optimize": {"budget": found.budget - 1}}),
    );
    assert!(fewer.unwrap().checked.unwrap().throughput < 0.852);
}

#[test]
fn a_target_within_reach_is_never_refused() {
    // The first machine is up ten elevenths of the time, and nothing else limits the line.
    let stations = json!([{"mean": 1, "scv": 0, "mtbf": 100, "mttr": 10}, {"mean": 0.5, "scv": 0}]);
    assert_eq!(
        solve(&json!({"station": stations, "optimize": {"budget": 0, "target": 0.908}}))
            .unwrap()
            .used,
        0
    );
    // A tie between fixed times is no loss.
    let fixed = json!({"mean": 1, "scv": 0});
    assert_eq!(
        solve(&json!({"arrivals": fixed, "station": [fixed, fixed], "optimize": {"target": 0.9}}))
            .unwrap()
            .budget,
        0
    );
}

#[test]
fn a_long_line_gets_its_places_where_the_times_vary() {
    // Only the five stations in the middle vary, and the rest have time to spare.
    let station = |at| match at {
        18..23 => json!({"mean": 1, "scv": 1}),
        _ => json!({"mean": 0.3, "scv": 0}),
    };
    let stations = Vec::from_iter((0..40).map(station));
    let found = solve(&json!({"station": stations, "optimize": {"budget": 40}})).unwrap();
    assert!(
        found.buffers[19..23].iter().all(|&places| places >= 8),
        "{:?}",
        found.buffers
    );
}

#[test]
fn a_target_is_not_overbought_where_rare_stops_make_the_search_noisy() {
    let station =
        |mean: f64| json!({"mean": mean, "scv": 0.05, "mtbf": 300, "mttr": 15, "scrap": 0.01});
    let solved = |goal: Value| {
        solve(&json!({"station": [station(0.95), station(1.0), station(0.9)], "optimize": goal}))
            .unwrap()
    };
    let reached = solved(json!({"budget": 24})).checked.unwrap().throughput;
    let sized = solved(json!({"target": 0.996 * reached}));
    assert!(
        sized.budget <= 24 && sized.target_confirmed == Some(true),
        "{}",
        sized.budget
    );
}

fn small_problem() -> impl Strategy<Value = Value> {
    let station = (0.6..1.4, prop::sample::select(vec![1.0, 1.0, 2.0]), 0..2_u32, 2..6_u32, 1..3_u32)
        .prop_map(|(mean, scv, min, max, slot)| json!({"mean": mean, "scv": scv, "min_buffer": min, "max_buffer": max, "slot_size": slot}));
    prop::collection::vec(station, 3)
        .prop_map(|stations| json!({"arrivals": {"mean": 1.1, "scv": 1}, "station": stations}))
}

struct Tried {
    cost: u64,
    /// The cheapest place that could still be added.
    next_place: u64,
    performance: Performance,
}

fn enumerate(keys: &Value) -> Vec<Tried> {
    let key = |index: usize, name: &str| keys["station"][index][name].as_u64().unwrap();
    let all = (0..216_u64).map(|code| [code / 36, code / 6 % 6, code % 6]);
    all.filter(|places| {
        (0..3).all(|at| (key(at, "min_buffer")..=key(at, "max_buffer")).contains(&places[at]))
    })
    .map(|places| Tried {
        cost: (0..3).map(|at| places[at] * key(at, "slot_size")).sum(),
        next_place: (0..3)
            .filter(|&at| places[at] < key(at, "max_buffer"))
            .map(|at| key(at, "slot_size"))
            .min()
            .unwrap_or(99),
        performance: by(
            Method::Exact,
            &study(keys)
                .line()
                .with_buffers(&places.map(|places| places as u32))
                .unwrap(),
        ),
    })
    .collect()
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn every_goal_agrees_with_enumeration(mut keys in small_problem(), budget in 6..12_u64) {
        let all = enumerate(&keys);
        let within = || all.iter().filter(|tried| tried.cost <= budget);
        let fastest = within().map(|tried| tried.performance.throughput).fold(0.0, f64::max);
        let target = 0.96 * fastest;
        let merit = |objective: &str, got: &Performance, cost: u64| match objective {
            "throughput" => got.throughput,
            "wip" => -got.wip,
            "cycle_time" => -got.cycle_time,
            "blocking" => -got.blocking,
            _ => 100.0 * got.throughput - got.wip - 0.5 * cost as f64,
        };
        for objective in ["throughput", "wip", "cycle_time", "blocking", "weighted"] {
            for target in [1e-6, target] {
                let spends_all = matches!(objective, "throughput" | "blocking");
                let allowed = within().filter(|tried| !spends_all || tried.cost + tried.next_place > budget);
                let allowed = allowed.filter(|tried| tried.performance.throughput >= target);
                let best = allowed.map(|tried| merit(objective, &tried.performance, tried.cost)).fold(f64::MIN, f64::max);
                let weights = json!({"throughput": 100, "wip": 1, "budget": 0.5});
                keys["optimize"] = json!({"budget": budget, "objective": objective, "target": target, "weights": weights});
                let found = solve(&keys).unwrap();
                assert_near(merit(objective, &found.checked.unwrap(), found.used), best, 1e-6, objective);
            }
        }
        keys["optimize"] = json!({"target": target});
        let least = all.iter().filter(|tried| tried.performance.throughput >= target).map(|tried| tried.cost).min();
        prop_assert_eq!(Some(solve(&keys).unwrap().budget), least);

        let mut command = assert_cmd::Command::new(env!("CARGO_BIN_EXE_slackline"));
        command.args(["frontier", "-", "--format", "json", "--budget", &budget.to_string()]);
        let printed = command.write_stdin(toml::to_string(&keys).unwrap()).assert().success().get_output().stdout.clone();
        for point in serde_json::from_slice::<Value>(&printed).unwrap()["points"].as_array().unwrap() {
            let affordable = all.iter().filter(|tried| Some(tried.cost) <= point["budget"].as_u64());
            let best = affordable.map(|tried| tried.performance.throughput).fold(0.0, f64::max);
            assert_near(point["throughput"].as_f64().unwrap(), best, 1e-7, "frontier");
        }
    }
}
