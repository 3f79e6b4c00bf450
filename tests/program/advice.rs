//! Advice that would buy nothing, and doubts that must be told.

use serde_json::json;

use crate::run;

fn line(scv: f64, stations: &[(u32, u32)]) -> String {
    let station = |(mean, buffer): &(u32, u32)| {
        format!("[[station]]\nmean = {mean}\nscv = {scv}\nbuffer = {buffer}\n")
    };
    stations.iter().map(station).collect()
}

#[test]
fn fixed_cycles_keep_todays_buffers_and_fewer_would_do() {
    let fixed = line(0.0, &[(40, 0), (25, 6), (30, 6)]);
    let answer = run("optimize - --format json", &*fixed).json();
    assert_eq!(answer["buffers"], json!([0, 6, 6]));
    assert_eq!(answer["enough"]["used"], 0);
    assert!(
        run("optimize -", &*fixed)
            .answer()
            .contains("fewer places would do")
    );
    assert!(
        run("optimize - --format csv", &*fixed)
            .errors
            .contains("fewer places would do")
    );
    // Another budget is still spent, and adds or takes places without moving any.
    for budget in [8, 15] {
        let answer = run(
            &format!("optimize - --budget {budget} --format json"),
            &*fixed,
        )
        .json();
        let places = [1, 2].map(|index| answer["buffers"][index].as_u64().unwrap());
        assert_eq!(places.iter().sum::<u64>(), budget);
        assert_eq!(
            places.map(|places| places.abs_diff(6)).iter().sum::<u64>(),
            budget.abs_diff(12)
        );
    }
}

#[test]
fn a_move_is_advised_only_for_more_than_a_negligible_gain() {
    // The first station is four times as slow, so a buffer of 6 after it is almost never full.
    let ample = line(1.0, &[(40, 0), (10, 6), (10, 14)]);
    let lopsided = line(1.0, &[(40, 0), (10, 0), (10, 20)]);
    for method in ["auto", "exact"] {
        let words = format!("optimize - --format json --method {method}");
        assert_eq!(run(&words, &*ample).json()["buffers"], json!([0, 6, 14]));
        let best = run(&format!("{words} --search exhaustive"), &*lopsided).json();
        let advised = run(&words, &*lopsided).json();
        let throughput =
            |answer: &serde_json::Value| answer["checked"]["throughput"].as_f64().unwrap();
        assert!(throughput(&advised) >= 0.9998 * throughput(&best));
        // Blocking is about 0.25 to the power of the places and 2: 0.02% at four, 0.005% at five.
        assert!(
            (4..=5).contains(&advised["buffers"][1].as_u64().unwrap()),
            "{advised}"
        );
    }
    assert!(
        run("optimize -", &*ample)
            .answer()
            .contains("moving more places would gain under 0.02%")
    );
    let tight = run(
        "optimize - --format json",
        line(1.0, &[(40, 0), (40, 3), (40, 3)]),
    )
    .json();
    assert!(tight["enough"].is_null());
}

#[test]
fn a_tie_for_the_bottleneck_is_told() {
    let equal = line(1.0, &[(1, 0), (1, 2)]);
    let doubt = "Station 1, which cannot be told apart from Station 2";
    assert!(run("evaluate -", &*equal).answer().contains(doubt));
    assert!(
        run("evaluate - --format csv", &*equal)
            .errors
            .contains(doubt)
    );
}
