//! Products, shifts and operators, against the reference, sums done on paper and the laws that any line obeys.

use proptest::prelude::*;
use serde_json::{Value, json};
use slackline::{Goal, Method, Options, Study};

use crate::reference::{number, numbers, rows, study};
use crate::{assert_near, by, seeded};

/// Two products in turn, on these stations.
fn in_turn(stations: Value) -> Value {
    json!({"time_unit": "s", "sequence": ["A", "B"], "product": [{"name": "A"}, {"name": "B"}], "station": stations})
}

fn figures(line: &Value) -> Value {
    serde_json::to_value(by(Method::Auto, study(line).line())).unwrap()
}

#[track_caller]
fn assert_within(got: &Value, wanted: f64, share: f64) {
    assert_near(number(got), wanted, share * wanted.abs(), "the figure");
}

#[test]
fn the_default_method_gives_the_exact_rows() {
    for row in rows("operations-exact.jsonl") {
        let got = by(Method::Auto, row.study.line());
        assert!(got.converged, "{}", row.name);
        assert_near(
            got.throughput / number(&row.json["throughput"]),
            1.0,
            4e-3,
            &row.name,
        );
    }
}

/// The accuracy benchmark has them all.
#[test]
fn the_simulator_agrees_with_reference_lines_of_each_family() {
    let mut misses = 0;
    for row in rows("operations.jsonl").into_iter().step_by(8) {
        let reference = &row.json["reference"];
        let got = serde_json::to_value(by(Method::Simulation, row.study.line())).unwrap();
        let [throughput, truth] = [&got, reference].map(|it| number(&it["throughput"]));
        let noise = number(&got["half_width"]).hypot(number(&reference["half_width"]));
        assert_near(throughput, truth, 2.0 * noise, &row.name);
        misses += u32::from((throughput - truth).abs() > noise);
        let wip: f64 = numbers(&reference["mean_parts"]).iter().sum();
        assert_near(number(&got["wip"]) / wip, 1.0, 0.04, &row.name);
        for share in ["blocked", "starved", "down", "unattended"] {
            for (station, wanted) in numbers(&reference[share]).into_iter().enumerate() {
                assert_near(
                    number(&got["stations"][station][share]),
                    wanted,
                    0.02,
                    &row.name,
                );
            }
        }
        for (index, product) in got["products"].as_array().into_iter().flatten().enumerate() {
            let wanted = number(&reference["products"][index]) / truth;
            assert_near(
                number(&product["throughput"]) / throughput,
                wanted,
                0.02,
                &row.name,
            );
        }
    }
    assert!(misses <= 2, "{misses} intervals miss");
}

/// Exponential stations, whose throughput the exact chain gives.
fn small_series() -> impl Strategy<Value = Value> {
    let station =
        (20..60, 0..4).prop_map(|(mean, buffer)| json!({"mean": mean, "scv": 1, "buffer": buffer}));
    prop::collection::vec(station, 2..5).prop_map(|mut stations| {
        stations[0].as_object_mut().unwrap().remove("buffer");
        json!({"time_unit": "s", "station": stations})
    })
}

fn stations_of(line: &mut Value) -> &mut Vec<Value> {
    line["station"].as_array_mut().unwrap()
}

/// The simulated figures of `changed` are the exact ones of `plain`.
#[track_caller]
fn assert_simulated_as(plain: &Value, changed: &Value) {
    let exact = by(Method::Exact, study(plain).line());
    let got = by(Method::Simulation, study(changed).line());
    assert_near(
        got.throughput,
        exact.throughput,
        2.0 * got.half_width.unwrap(),
        "throughput",
    );
    assert_near(got.wip / exact.wip, 1.0, 0.02, "WIP");
}

proptest! {
    #![proptest_config(seeded(6))]

    #[test]
    fn identical_products_change_nothing(plain in small_series(), lot in 1..30) {
        let mut line = plain.clone();
        line["product"] = json!([{"name": "A", "share": 0.3, "lot": lot}, {"name": "B", "share": 0.7}]);
        prop_assert_eq!(&figures(&line)["throughput"], &figures(&plain)["throughput"]);
        // A difference too small to matter makes the simulator follow each part.
        for station in stations_of(&mut line) {
            station["product"] = json!({"B": {"mean": number(&station["mean"]) + 1e-6}});
        }
        assert_simulated_as(&plain, &line);
    }

    #[test]
    fn shared_hours_change_nothing(plain in small_series(), end in 10..23) {
        let mut line = plain.clone();
        line["shifts"] = json!(format!("Mon-Fri 06:00-{end}:00"));
        line["breaks"] = json!(["09:00-09:30"]);
        let (got, wanted) = (figures(&line), figures(&plain));
        for key in ["method", "throughput", "wip", "cycle_time"] {
            prop_assert_eq!(&got[key], &wanted[key]);
        }
        let hours = 5.0 * (f64::from(end) - 6.5);
        assert_within(&got["weekly_output"], 3600.0 * hours * number(&wanted["throughput"]), 1e-9);
        // A minute more at one station puts each on a clock of its own.
        stations_of(&mut line)[0]["breaks"] = json!(["09:00-09:29"]);
        assert_within(&figures(&line)["throughput"], number(&wanted["throughput"]), 0.012);
    }

    #[test]
    fn ample_operators_equal_none(plain in small_series()) {
        let mut line = plain.clone();
        line["crew"] = json!([{"name": "Hands", "size": stations_of(&mut line).len()}]);
        stations_of(&mut line).iter_mut().for_each(|station| station["operator"] = json!("Hands"));
        assert_simulated_as(&plain, &line);
    }

    #[test]
    fn each_products_flow_balances(mut line in small_series(), share in 0.2..0.8, scrap in 0.0..0.3, rework in 0.0..0.3) {
        line["product"] = json!([{"name": "A", "share": share, "lot": 3}, {"name": "B", "share": 1.0 - share}]);
        let stations = stations_of(&mut line);
        stations[0]["product"] = json!({"A": {"scrap": scrap}});
        let last = stations.last_mut().unwrap();
        last["name"] = json!("Test");
        last["product"] = json!({"B": {"next": {"Test": rework, "exit": 1.0 - rework}}});
        let [first_time, last_time] = [0, stations.len() - 1].map(|at| number(&stations[at]["mean"]));
        let last = stations.len() - 1;
        let got = figures(&line);
        let started = number(&got["stations"][0]["working"]) / first_time;
        let [a, b] = [started * share * (1.0 - scrap), started * (1.0 - share)];
        assert_within(&got["products"][0]["throughput"], a, 0.025);
        assert_within(&got["products"][1]["throughput"], b, 0.025);
        assert_within(&got["stations"][last]["working"], (a + b / (1.0 - rework)) * last_time, 0.015);
        let of_products = [0, 1].map(|at| number(&got["products"][at]["throughput"]));
        assert_within(&got["throughput"], of_products.iter().sum(), 1e-9);
    }
}

mod ties {
    use super::*;

    /// Two stations with fixed times that one crew tends.
    fn cell(crew: Value, station: Value) -> Value {
        let mut line = json!({"time_unit": "s", "crew": [crew], "station": [station, station]});
        line["crew"][0]["name"] = json!("Hands");
        for station in stations_of(&mut line) {
            (station["operator"], station["scv"]) = (json!("Hands"), json!(0));
        }
        line["station"][1]["buffer"] = json!(3);
        line
    }

    #[test]
    fn the_latest_stations_step_ends_first() {
        // So the first lane is always free again as the next part is ready, and the second gets none.
        let got = figures(&json!({"station": [
            {"mean": 8, "scv": 0, "load": 2, "next": ["X", "Y"]},
            {"name": "X", "mean": 10, "scv": 0, "next": "exit"},
            {"name": "Y", "mean": 10, "scv": 0},
        ]}));
        assert_near(
            number(&got["stations"][2]["working"]),
            0.0,
            1e-9,
            "the second lane",
        );
    }

    #[test]
    fn a_step_ends_before_an_arrival_comes() {
        let line = json!({"arrivals": {"mean": 10, "scv": 0}, "station": [{"mean": 8, "scv": 0, "load": 2}]});
        assert_within(&figures(&line)["throughput"], 0.1, 2e-3);
    }

    #[test]
    fn work_ends_with_its_shift_and_none_starts_then() {
        let got = figures(&json!({"time_unit": "h", "station": [
            {"mean": 1, "scv": 0, "shifts": "06:00-07:00"},
            {"mean": 1, "scv": 0, "shifts": "07:00-08:00"},
        ]}));
        assert_within(&got["throughput"], 1.0 / 24.0, 2e-3);
        assert_within(&got["cycle_time"], 2.0, 2e-3);
    }

    #[test]
    fn members_choose_last_and_of_equal_calls_the_latest_stations() {
        // Each part is carried to the end before the next is begun: two jobs and two walks.
        for serves in ["first_come", "downstream"] {
            let got = figures(&cell(
                json!({"size": 1, "walk": 5, "serves": serves}),
                json!({"mean": 10}),
            ));
            assert_within(&got["throughput"], 1.0 / 30.0, 2e-3);
            assert_within(&got["stations"][1]["mean_parts"], 0.5, 2e-3);
        }
    }

    #[test]
    fn a_member_who_has_unloaded_loads_before_leaving() {
        let line = cell(
            json!({"size": 1, "walk": 10}),
            json!({"mean": 1, "load": 1, "unload": 1}),
        );
        assert_within(&figures(&line)["throughput"], 1.0 / 24.0, 2e-3);
    }

    #[test]
    fn a_call_goes_to_the_member_who_is_there() {
        let line = cell(json!({"size": 2, "walk": 100}), json!({"mean": 10}));

        assert_within(&figures(&line)["throughput"], 0.1, 2e-3);
    }

    #[test]
    fn times_that_are_equal_on_paper_tie_in_any_unit() {
        let in_unit = |unit: &str, seconds: f64| {
            let mut line = cell(
                json!({"size": 1, "walk": "0.1 s"}),
                json!({"mean": "0.7 s", "load": "0.1 s", "unload": "0.2 s"}),
            );
            line["station"][1]["mean"] = json!("0.5 s");
            line["time_unit"] = json!(unit);
            number(&figures(&line)["throughput"]) / seconds
        };
        for (unit, seconds) in [("min", 60.0), ("h", 3600.0)] {
            assert_near(in_unit(unit, seconds) / in_unit("s", 1.0), 1.0, 1e-3, unit);
        }
    }
}

#[test]
fn a_part_on_its_way_back_is_not_taken_for_a_new_one() {
    let got = figures(&in_turn(json!([
        {"name": "S", "mean": 10, "scv": 0, "buffer": 50, "travel": 100},
        {"mean": 1, "scv": 0, "product": {"A": {"next": {"S": 0.5, "exit": 0.5}}}},
    ])));
    // A takes two turns on average, and B takes one.
    assert_within(&got["products"][0]["throughput"], 1.0 / 30.0, 0.01);
    assert_within(&got["products"][1]["throughput"], 1.0 / 30.0, 0.01);
}

#[test]
fn a_loop_that_a_product_never_enters_need_have_no_exit_for_it() {
    let got = figures(&in_turn(json!([
        {"name": "S", "mean": 1, "scv": 0, "product": {"A": {"next": "exit"}}},
        {"name": "X", "mean": 10, "scv": 0, "buffer": 5},
        {"mean": 1, "scv": 0, "buffer": 5, "next": "X", "product": {"B": {"next": "exit"}}},
    ])));
    assert_within(&got["throughput"], 0.2, 2e-3);
    assert_eq!(got["products"][0]["bottleneck"], "S");
}

#[test]
fn a_products_bottleneck_allows_for_surplus_feeders_and_the_crews_hours() {
    let surplus = in_turn(
        json!([{"mean": 10, "scv": 0}, {"name": "Limit", "mean": 20, "scv": 0, "buffer": "unlimited"}]),
    );
    let feeder = in_turn(json!([
        {"name": "Limit", "mean": 1, "scv": 0, "product": {"A": {"next": "exit"}}},
        {"name": "Join", "mean": 1, "scv": 0, "next": "exit"},
        {"mean": 9, "scv": 0, "feeds": {"station": "Join"}},
    ]));
    let mut by_day = in_turn(
        json!([{"mean": 200, "scv": 0}, {"name": "Limit", "mean": 100, "scv": 0, "operator": "Days"}]),
    );
    by_day["crew"] = json!([{"name": "Days", "size": 1, "shifts": "08:00-16:00"}]);
    for line in [surplus, feeder, by_day] {
        assert_eq!(
            figures(&line)["products"][0]["bottleneck"],
            "Limit",
            "{line}"
        );
    }
}

#[test]
fn a_line_on_which_no_time_would_pass_is_refused() {
    for (skip, buffer) in [
        (json!({"skip": true, "next": "exit"}), json!(1)),
        (json!({"skip": true}), json!("unlimited")),
    ] {
        let line = in_turn(
            json!([{"mean": 1, "scv": 0, "product": {"A": skip, "B": skip}}, {"mean": 1, "scv": 0, "buffer": buffer}]),
        );
        let error = Study::from_toml(&toml::to_string(&line).unwrap()).unwrap_err();
        assert!(error.to_string().contains("in no time"), "{error}");
    }
}

#[test]
fn a_slip_in_a_quota_or_a_break_is_refused() {
    let read = |top: &str, target: &str| {
        Study::from_toml(&format!(
            "time_unit = \"s\"\nshifts = \"6-14\"\n{top}\nstation = [{{mean = 9, scv = 1}}]\noptimize.target = \"{target}\""
        ))
    };
    assert!(read("breaks = [\"09:30-09:45\"]", "650 parts/week").is_ok());
    assert!(read("breaks = [\"09:45-09:30\"]", "650/week").is_err());
    for target in ["6.5k/week", "6.5k/h", "1 thousand/day", "60/h/shift"] {
        assert!(read("", target).is_err(), "{target}");
    }
}

#[test]
fn a_queue_that_grows_for_good_leaves_the_throughput_of_the_slower_side() {
    let got = figures(
        &json!({"station": [{"mean": 1, "scv": 1}, {"mean": 2, "scv": 1, "buffer": "unlimited"}]}),
    );
    assert_within(&got["throughput"], 0.5, 4e-3);
    assert_eq!(got["converged"], true);
    assert_eq!(got["growing"], json!([1]));
    assert_near(number(&got["stations"][0]["blocked"]), 0.0, 0.0, "blocked");
}

#[test]
fn a_target_above_a_ceiling_that_is_not_proved_is_searched_for() {
    // Each tray has A first, so B's long time is never taken.
    let line = in_turn(json!([
        {"mean": 1, "scv": 0},
        {"mean": 10, "scv": 0, "takes": 2, "makes": 2, "buffer": 4, "product": {"B": {"mean": 100}}},
    ]));
    let found = slackline::optimize(
        study(&line).line(),
        &Goal::default().with_target(0.1),
        &Options::default(),
    );
    assert!(found.unwrap().checked.unwrap().throughput >= 0.1);
}

#[test]
fn a_search_finds_the_banks_on_both_sides_of_a_night_shift() {
    // The oven makes 96 parts in the night if it has them and room for them. One bank alone gains nothing.
    let line = json!({"time_unit": "min", "shifts": "06:00-22:00", "station": [
        {"mean": 3, "scv": 0},
        {"mean": 5, "scv": 0, "shifts": "24/7"},
        {"mean": 3, "scv": 0},
    ]});
    let found = slackline::optimize(
        study(&line).line(),
        &Goal::default().with_budget(192),
        &Options::default(),
    )
    .unwrap();
    assert_near(
        found.checked.unwrap().throughput * 16.0 * 60.0,
        288.0,
        1.5,
        "parts a day",
    );
}
