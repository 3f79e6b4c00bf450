//! Version 1 of the line file and of the recovery file.

use std::fs;

use crate::support::{Desk, number};
use crate::terminal::{SLACKLINE, Terminal};

#[test]
fn each_line_file_describes_the_line_that_it_did() {
    let desk = Desk::with("v1");
    for wanted in desk.rows("figures.jsonl") {
        let file = wanted["file"].as_str().unwrap();
        let got = desk.json(&format!("evaluate {file} --precision 0.05%"));
        let error = |key: &str| (number(&got[key]) / number(&wanted[key]) - 1.0).abs();
        assert!(error("throughput") < 0.0015, "{file}: {got}");
        assert!(error("wip") < 0.01, "{file}: {got}");
        assert_eq!(got["time_unit"], wanted["time_unit"]);
        let stations = [&got, &wanted].map(|line| line["stations"].as_array().unwrap());
        assert_eq!(stations[0].len(), stations[1].len());
        for (got, wanted) in stations[0].iter().zip(stations[1]) {
            assert_eq!(got["name"], wanted["name"]);
            assert_eq!(got["buffer"], wanted["buffer"]);
            for share in ["working", "down", "blocked", "starved"] {
                let gap = number(&got[share]) - number(&wanted[share]);
                assert!(gap.abs() < 0.003, "{file}: {share} of {got}");
            }
        }
    }
}

#[test]
fn the_goal_and_the_bounds_mean_what_they_did() {
    let desk = Desk::with("v1");
    let got = desk.json("optimize every-key.toml --search dp --method pair --no-check --stages");
    assert_eq!(got["objective"], "weighted");
    assert_eq!(got["budget"], 12);
    assert_eq!(got["used"], 12);
    assert!((3600.0 * number(&got["target"]) - 50.0).abs() < 1e-9);

    let figure = |key: &str| number(&got["estimate"][key]);
    let costs = figure("wip") + 0.01 * figure("cycle_time") + 2.0 * figure("blocking") + 0.5 * 12.0;
    let score = 90_000.0 * figure("throughput") - costs;
    assert!((number(&got["score"]) / score - 1.0).abs() < 1e-4);

    let rows = got["stages"][3]["rows"].as_array().unwrap();
    let kept = |row: &serde_json::Value| row["kept"].as_array().unwrap().clone();
    assert!(kept(rows.last().unwrap()).len() >= 3);
    for row in rows {
        for candidate in kept(row) {
            let places = |buffer: usize| number(&candidate["buffers"][buffer]);
            assert!((1.0..=6.0).contains(&places(1)));
            let spent = places(0) + places(1) + 2.0 * places(2) + places(3);
            assert_eq!(spent, number(&row["state"]));
        }
    }
}

#[test]
fn a_line_file_is_saved_again_whole() {
    let desk = Desk::with("v1");
    for file in [
        "every-key.toml",
        "imported.toml",
        "time-study.toml",
        "comments.toml",
    ] {
        assert_eq!(desk.printed(&format!("import {file}")), desk.read(file));
    }
    desk.printed("optimize comments.toml --budget 0 --output again.toml");
    let emptied = desk
        .read("comments.toml")
        .replace("buffer = 3", "buffer = 0");
    assert_eq!(
        desk.read("again.toml"),
        emptied.replace("buffer = 2", "buffer = 0")
    );
}

#[test]
fn a_recovery_file_is_offered_and_restored_whole() {
    const NAME: &str = "recovery-1797894156628-6082.toml";
    let desk = Desk::with("v1");
    fs::create_dir(desk.path("slackline")).unwrap();
    fs::copy(desk.path(NAME), desk.path("slackline").join(NAME)).unwrap();
    let mut terminal = Terminal::run(&[SLACKLINE], &desk.path(""), &[]);
    terminal.expect("Recover").send("y").expect("Kiln");
    terminal
        .send("Ssaved.toml\r")
        .until(|_| desk.path("saved.toml").exists());
    assert_eq!(
        desk.read("saved.toml"),
        desk.read(NAME).split_once('\n').unwrap().1
    );
}
