//! Advice that would buy nothing, and doubts that must be told.

use serde_json::json;

use crate::{figure, run, run_in};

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

#[test]
fn the_least_budget_is_one_more_than_a_full_search_fails_with() {
    let words = "optimize tests/data/faults/least-budget.toml --budget none --format json";
    let answer = run(words, "").json();
    assert_eq!(answer["used"], 14);
    assert_eq!(answer["target_confirmed"], true);
    assert_eq!(answer["least"], "proved");
}

#[test]
fn a_budget_whose_neighbour_is_too_close_to_tell_says_so() {
    // Two equal exponential stations with n places give (n + 2) / (n + 3), which is 0.8 for two.
    let equals = line(1.0, &[(1, 0), (1, 0)]);
    let sized = |flags: &str| run(&format!("optimize - --budget none {flags}"), &*equals);
    let proved = sized("--target 0.82 --format json").json();
    assert_eq!(
        [&proved["used"], &proved["least"]],
        [&json!(3), &json!("proved")]
    );
    // With lognormal times, a long simulation gives two places 0.8187 +/-0.0002.
    let skewed = equals.replace("scv", "distribution = 'lognormal'\nscv");
    let close = run("optimize - --budget none --target 0.8187", skewed).answer();
    assert!(close.contains("3 places; one fewer is too close to tell"));
    let estimated = sized("--target 0.82 --method pair --search dp --format json").json();
    assert_eq!(estimated["least"], "unproved");
}

const PRICED: &str = r#"
time_unit = "s"
optimize = { budget = 60000, keep_buffers = true }
option = [{ name = "Quick-change stones", cost = 12000, station = "Hone", stop = "Stone change", set = { mttr = "4 min" } }]

[[station]]
name = "Saw"
mean = 50
scv = 1
mtbf = "2 h"
mttr = "10 min"

[[station]]
name = "Hone"
mean = 53
scv = 1
buffer = 2
slot_size = 1500
stop = [{ name = "Stone change", mtbf = "1 h", mttr = "9 min" }]
"#;

/// The numbers in each tag that starts so.
fn tags(page: &str, start: &str) -> Vec<Vec<f64>> {
    let numbers = |rest: &str| {
        let tag = rest.split('>').next().unwrap();
        let words = tag.split(|it: char| !it.is_ascii_digit() && it != '.');
        words.filter_map(|word| word.parse().ok()).collect()
    };
    page.split(start).skip(1).map(numbers).collect()
}

#[test]
fn a_report_spreads_its_frontier_and_says_whose_lost_time_it_gives() {
    let folder = tempfile::tempdir().unwrap();
    let table = run_in(folder.path(), "optimize - --output report.html", PRICED).answer();
    let page = std::fs::read_to_string(folder.path().join("report.html")).unwrap();

    let dots = tags(&page, r#"<circle class="point""#);
    let width = dots.last().unwrap()[0] - dots[0][0];
    for pair in dots.windows(2) {
        assert!(pair[1][0] - pair[0][0] <= width / 8.0 + 1.0, "{dots:?}");
    }
    // Each place buys something, so a solid stretch is one place wide at most: 1,500 of 120,000.
    for stretch in tags(&page, r#"<path class="tried""#) {
        assert!(stretch[2] - stretch[0] <= width / 80.0 + 1.0, "{stretch:?}");
    }
    assert!(!tags(&page, r#"<path class="untried""#).is_empty());
    assert!(page.contains("Dashes cross budgets that were not tried"));

    assert!(page.find("Down, today").unwrap() < page.find("Down, recommended").unwrap());
    let today = run("evaluate - --format json", PRICED).json();
    let down = 100.0 * figure(&today["stations"][1]["down"]);
    let row = table.lines().find(|row| row.starts_with("Hone      Stone"));
    let shares = Vec::from_iter(row.unwrap().split_whitespace().skip(3));
    assert_eq!(shares[0], format!("{down:.1}%"));
    assert_ne!(shares[1], shares[0]);
}

#[test]
fn budgets_that_a_frontier_passes_over_are_marked_and_left_out_of_its_table() {
    let equals = line(1.0, &[(1, 0), (1, 0)]);
    let frontier = run("frontier - --budget 300 --format json", &*equals).json();
    let points = frontier["points"].as_array().unwrap();
    let tried = Vec::from_iter(points.iter().filter(|point| point["tried"] == true));
    assert!(points.len() == 301 && tried.len() < 200);
    for point in &tried {
        let places = figure(&point["budget"]);
        assert!((figure(&point["throughput"]) - (places + 2.0) / (places + 3.0)).abs() < 1e-6);
    }
    let table = run("frontier - --budget 300", &*equals).answer();
    let is_row = |row: &&str| row.starts_with(|first: char| first.is_ascii_digit());
    assert_eq!(table.lines().filter(is_row).count(), tried.len());
    assert!(table.contains("Budgets between these rows were not tried."));
}
