//! The same line and buffers have one figure, whichever command gives it.

use serde_json::Value;

use crate::run;

const MIXED: &str = "
station = [
    {mean = 2.0, scv = 0.3, machines = 2, mtbf = 80, mttr = 6, distribution = 'lognormal'},
    {mean = 0.9, scv = 0.1, buffer = 1, scrap = 0.02},
    {mean = 2.9, scv = 0.5, buffer = 0, machines = 3, mtbf = 200, mttr = 12},
    {mean = 1.0, scv = 0.0, buffer = 5},
]";

fn assert_as_evaluated(shown: &Value, buffers: &Value) {
    let words = format!("evaluate - --format json --buffers {buffers}");
    let evaluated = run(&words, MIXED).json();
    for key in ["throughput", "half_width", "method"] {
        assert_eq!(shown[key], evaluated[key], "{key} of {buffers}");
    }
}

#[test]
fn the_best_and_the_runners_up_have_the_figures_of_an_evaluation() {
    let answer = run("optimize - --budget 6 --format json", MIXED).json();
    assert_eq!(answer["checked"]["method"], "simulation");
    assert_as_evaluated(&answer["checked"], &answer["buffers"]);
    assert_as_evaluated(&answer["today"], &serde_json::json!([0, 1, 0, 5]));
    let others = answer["alternatives"].as_array().unwrap();
    assert!(others.len() >= 3);
    for other in others {
        assert_as_evaluated(other, &other["buffers"]);
    }
}

#[test]
fn each_point_of_a_frontier_has_the_figures_of_an_evaluation() {
    let frontier = run("frontier - --budget 6 --format json", MIXED).json();
    let points = frontier["points"].as_array().unwrap();
    assert_eq!(points.len(), 7);
    for point in points.iter().chain([&frontier["today"]]) {
        assert_as_evaluated(point, &point["buffers"]);
    }
}

#[test]
fn a_frontier_by_a_named_method_is_that_methods_own() {
    let frontier = run("frontier - --budget 3 --method pair --format json", MIXED).json();
    assert_eq!(frontier["method"], "pair");
    assert!(frontier["points"][3]["half_width"].is_null());
}
