//! Searches on layouts.

use serde_json::{Value, json};
use slackline::{Goal, Method, Objective, Options, Recommendation, Search};

use crate::reference::{buffers, rows, study};
use crate::{assert_near, by};

fn best(line: &Value, goal: &Goal) -> Recommendation {
    slackline::optimize(study(line).line(), goal, &Options::default()).unwrap()
}

fn enumerated(line: &Value, goal: &Goal) -> Recommendation {
    let options = Options::default()
        .with_method(Method::Exact)
        .with_search(Search::Exhaustive)
        .without_check();
    slackline::optimize(study(line).line(), goal, &options).unwrap()
}

fn assembly() -> Value {
    json!({"station": [
        {"name": "A", "mean": 1, "scv": 1},
        {"name": "B", "mean": 0.9, "scv": 1, "max_buffer": 3},
        {"name": "C", "mean": 0.7, "scv": 1, "next": "exit", "min_buffer": 1},
        {"name": "F", "mean": 0.45, "scv": 1, "feeds": {"station": "B", "takes": 2, "slot_size": 2}},
    ]})
}

#[test]
fn every_objective_matches_enumeration_within_bounds_and_slot_sizes() {
    for objective in [
        Objective::Throughput,
        Objective::Wip,
        Objective::CycleTime,
        Objective::Blocking,
    ] {
        let goal = Goal::default()
            .with_budget(7)
            .with_objective(objective)
            .with_target(0.62);
        let found = best(&assembly(), &goal);
        assert_eq!(
            found.buffers,
            enumerated(&assembly(), &goal).buffers,
            "{objective:?}"
        );
        let [a, b, c, feeder, feed] = found.buffers[..] else {
            panic!("{:?} lacks the feed", found.buffers);
        };
        assert!(a + feeder == 0 && b <= 3 && c >= 1);
        assert_eq!(found.used, u64::from(b + c + 2 * feed));
    }
}

#[test]
fn a_target_gets_the_smallest_budget_that_reaches_it() {
    let found = best(&assembly(), &Goal::default().with_target(0.68));
    assert_eq!(found.target_confirmed, Some(true));
    let with_less = enumerated(&assembly(), &Goal::default().with_budget(found.budget - 1));
    assert!(with_less.estimate.throughput < 0.68);
}

#[test]
fn the_dp_scores_each_stage_with_the_rest_of_the_line_attached() {
    let goal = Goal::default().with_budget(7);
    let options = Options::default()
        .with_method(Method::Exact)
        .with_search(Search::Dp)
        .without_check();
    let found = slackline::optimize(study(&assembly()).line(), &goal, &options).unwrap();
    let wanted = enumerated(&assembly(), &goal).estimate.throughput;
    assert_near(found.estimate.throughput / wanted, 1.0, 0.005, "the DP");
}

#[test]
fn a_conveyor_that_only_slows_the_line_is_left_short() {
    // With n places a part is on it for 1 + 3n, and it holds n + 1: best with none.
    let line = json!({"station": [
        {"mean": 0.1, "scv": 0}, {"mean": 1, "scv": 0, "buffer": 4, "travel_per_place": 3},
    ]});
    let found = best(&line, &Goal::default().with_budget(8));
    assert_eq!((found.buffers, found.used), (vec![0, 0], 0));
    assert_near(
        found.checked.unwrap().throughput,
        1.0,
        1e-3,
        "with no places",
    );
}

#[test]
fn the_fewest_pallets_that_reach_the_most_throughput_are_chosen() {
    // A lap takes 1 + 2 + 1 and a ride of 5, and the slowest station 2: five pallets keep it busy.
    let station = |mean| json!({"mean": mean, "scv": 0, "buffer": 4});
    let mut line = json!({"pallets": {"count": 2, "min": 1, "max": 14}, "station": [station(1), station(2), station(1)]});
    line["station"][0]["travel"] = json!(5);
    let found = best(&line, &Goal::default());
    assert_eq!(
        (found.pallets, &found.buffers[..]),
        (Some(5), &[4, 4, 4][..])
    );
    assert_near(found.checked.unwrap().throughput, 0.5, 1e-3, "throughput");
}

#[test]
fn pallets_and_places_are_chosen_together_as_by_enumeration() {
    let station = |mean| json!({"mean": mean, "scv": 1});
    let line = json!({"pallets": {"count": 2, "min": 2, "max": 9}, "station": [station(1.0), station(1.4), station(0.8)]});
    let goal = Goal::default().with_budget(3);
    let found = best(&line, &goal);
    let wanted = enumerated(&line, &goal);
    assert_eq!(
        (&found.buffers, found.pallets),
        (&wanted.buffers, wanted.pallets)
    );
    assert!(found.pallets < Some(6), "the loop holds six");
}

#[test]
fn finds_the_best_known_allocation_of_a_reference_layout() {
    let rows = rows("layout-allocations.jsonl");
    let row = rows
        .iter()
        .find(|row| row.json["family"] == "conveyors")
        .unwrap();
    let found = slackline::optimize(
        row.study.line(),
        row.study.goal(),
        &Options::default().without_check(),
    )
    .unwrap();
    assert_eq!(found.buffers, buffers(&row.json["best_known"]["buffers"]));
    assert_eq!(found.estimate.method, Method::ShortSimulation);
    let alone = by(
        Method::ShortSimulation,
        &row.study.line().with_buffers(&found.buffers).unwrap(),
    );
    assert_near(
        found.estimate.throughput,
        alone.throughput,
        3.0 * alone.half_width.unwrap(),
        "the estimate",
    );
}
