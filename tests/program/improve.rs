//! `improve`, against the changed lines themselves.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::levers::{output, with_lever};
use crate::{figure, run, run_in};

fn levers(found: &Value) -> &[Value] {
    found["levers"].as_array().unwrap()
}

fn small_line() -> Value {
    json!({"station": [
        {"name": "Saw", "mean": 1.0, "scv": 2, "mtbf": 20, "mttr": 3},
        {"name": "Lathe", "mean": 1.2, "scv": 1, "buffer": 0, "scrap": 0.1},
        {"name": "Wash", "mean": 0.6, "scv": 1, "buffer": 3, "stop": [{"name": "Leak", "mtbf": 30, "mttr": 2}]},
    ]})
}

#[test]
fn on_a_small_line_every_gain_is_the_exact_one() {
    let keys = small_line();
    let found = output("improve", &keys);
    let exactly = |keys: &Value| figure(&output("evaluate --method exact", keys)["throughput"]);
    let today = exactly(&keys);
    assert_eq!(levers(&found).len(), 3 + 3 + 4 + 1 + 3 + 2);
    assert!(levers(&found).is_sorted_by(|a, b| figure(&a["gain"]) >= figure(&b["gain"])));
    for lever in levers(&found) {
        let changed = with_lever(&keys, lever);
        let gain = exactly(&changed) / today - 1.0;
        assert!(
            (figure(&lever["gain"]) - gain).abs() < 1e-6 + 2.0 * figure(&lever["half_width"]),
            "{lever}: {gain}"
        );
    }
    let leader = &levers(&found)[0];
    let changed = with_lever(&keys, leader);
    let best = output(
        "optimize --budget 3 --search exhaustive --method exact",
        &changed,
    );
    let moved = figure(&best["checked"]["throughput"]) / today - 1.0;
    assert!(
        (figure(&leader["gain_rebalanced"]) - moved).abs() < 1e-3,
        "{leader}: {moved}"
    );
    assert_eq!(
        leader["next_bottleneck"],
        output("evaluate", &changed)["bottleneck"]
    );
}

#[test]
fn a_lever_that_cannot_help_shows_no_gain() {
    let fixed = json!({"name": "Oven", "mean": 10, "scv": 0});
    for scv in [0.0, 0.01] {
        let keys =
            json!({"station": [fixed, {"name": "Pack", "mean": 4, "scv": scv, "buffer": 2}]});
        for lever in levers(&output("improve", &keys)) {
            let helps = lever["station"] == "Oven";
            assert_eq!(lever["distinct"], helps, "{lever}");
            assert!(helps || figure(&lever["gain"]).abs() < 1e-4, "{lever}");
        }
    }
}

#[test]
fn a_layout_has_levers_for_its_feeds_crews_and_pallets() {
    let keys = json!({
        "crew": [{"name": "Fitters", "size": 1}],
        "pallets": {"count": 2},
        "station": [
            {"name": "Load", "mean": 1, "scv": 0.2, "buffer": 2, "mtbf": 15, "mttr": 2, "crew": "Fitters"},
            {"name": "Fit", "mean": 1, "scv": 0.2, "buffer": 3, "next": "exit", "stop": [{"name": "Tool", "every": 10, "mttr": 2, "crew": "Fitters"}]},
            {"name": "Seals", "mean": 0.9, "scv": 0.5, "feeds": {"station": "Fit", "buffer": 0}},
        ],
    });
    let found = output("improve", &keys);
    let simulated =
        |keys: &Value| figure(&output("evaluate --precision 0.1% --seed 7", keys)["throughput"]);
    let today = simulated(&keys);
    let is_of_layout = |lever: &&Value| {
        ["from", "crew", "pallets", "stop"]
            .iter()
            .any(|key| !lever[key].is_null())
    };
    let mut kinds = BTreeSet::new();
    for lever in levers(&found).iter().filter(is_of_layout) {
        let gain = simulated(&with_lever(&keys, lever)) / today - 1.0;
        assert!(
            (figure(&lever["gain"]) - gain).abs() < 0.004,
            "{lever}: {gain}"
        );
        kinds.insert(lever["lever"].as_str().unwrap());
    }
    assert_eq!(
        Vec::from_iter(kinds),
        ["buffer", "crew", "pallets", "repair", "stops"]
    );
    let pallets = levers(&found)
        .iter()
        .find(|lever| lever["lever"] == "pallets")
        .unwrap();
    let with_count = |count: u32| {
        simulated(&with_lever(
            &keys,
            &json!({"lever": "pallets", "pallets": count}),
        ))
    };
    let best = (1..=6).map(with_count).fold(0.0, f64::max);
    assert!(figure(&pallets["gain"]) > best / today - 1.004, "{pallets}");
}

#[test]
fn the_ranking_is_the_same_on_any_threads_and_reaches_the_reports() {
    let on = |threads| {
        run(
            &format!("improve example:machining --format json --threads {threads}"),
            "",
        )
        .answer()
    };
    assert_eq!(on(1), on(3));
    let folder = tempfile::tempdir().unwrap();
    let line = toml::to_string(&small_line()).unwrap();
    let improve = |words: &str| run_in(folder.path(), &format!("improve - {words}"), &*line);
    assert!(improve("").answer().contains("The best 10 of 16 levers"));
    assert_eq!(
        improve("--top 2 --format csv -o levers.html -o levers.xlsx")
            .answer()
            .lines()
            .count(),
        3
    );
    let page = std::fs::read_to_string(folder.path().join("levers.html")).unwrap();
    assert!(page.contains("one more machine") && folder.path().join("levers.xlsx").exists());
    improve("-o line.toml").fails(2, "line.toml is no report");
    improve("--top 0").fails(2, "--top");
}
