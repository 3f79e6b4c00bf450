//! Layouts, options, scenarios, fits, exported workbooks and a recovery file, as they were saved.

use std::fs;

use serde_json::{Value, json};
use slackline::Study;

use crate::support::{Desk, number};
use crate::terminal::{SLACKLINE, Terminal};

/// Whether `whole` has all that `part` has. Its objects may have more keys.
fn includes(whole: &Value, part: &Value) -> bool {
    match (whole, part) {
        (_, Value::Object(keys)) => keys.iter().all(|(key, own)| includes(&whole[key], own)),
        (Value::Array(all), Value::Array(own)) => {
            all.len() == own.len() && all.iter().zip(own).all(|(all, own)| includes(all, own))
        }
        _ => whole == part,
    }
}

#[test]
fn each_line_file_describes_the_line_that_it_did() {
    let desk = Desk::with("v2");
    for wanted in desk.rows("lines.jsonl") {
        let command = wanted["command"].as_str().unwrap();
        let output = desk.run(&format!("{command} --format json"));
        let got: Value = serde_json::from_slice(&output.stdout).unwrap();
        for key in ["stations", "feeds", "crews"] {
            assert!(includes(&got[key], &wanted[key]), "{command}: {got}");
        }
        // Only an exact throughput is recorded.
        if let Some(exact) = wanted["throughput"].as_f64() {
            let error = number(&got["throughput"]) / exact - 1.0;
            assert!(error.abs() < 1e-6, "{command}: {got}");
        }
    }
}

#[test]
fn a_line_file_is_saved_again_whole() {
    let desk = Desk::with("v2");
    for name in [
        "layout",
        "pallets",
        "scenarios",
        "bought",
        "fitted",
        "first-line",
    ] {
        let file = format!("{name}.toml");
        assert_eq!(desk.printed(&format!("import {file}")), desk.read(&file));
    }
}

#[test]
fn options_and_scenarios_mean_what_they_did() {
    let got = Desk::with("v2").json("compare scenarios.toml");
    let answer = |name: &str| {
        json!({
            "name": name, "options": ["Chip guard"], "buffers": [0, 3],
            "budget": 9000, "used": 9000, "keep_buffers": true,
        })
    };
    let wanted = json!([answer("scenarios.toml"), answer("Faster lathe")]);
    assert!(includes(&got["scenarios"], &wanted), "{got}");
}

#[test]
fn an_exported_workbook_opens_as_the_line_that_it_did() {
    let desk = Desk::with("v2");
    for name in ["layout", "pallets", "options"] {
        let [got, wanted] = [
            desk.printed(&format!("import {name}.xlsx")),
            desk.read(&format!("{name}-imported.toml")),
        ]
        .map(|text| Study::from_toml(&text).unwrap());
        assert_eq!(got.line(), wanted.line(), "{name}");
    }
}

#[test]
fn a_recovery_file_is_restored_with_its_options_and_scenarios() {
    const NAME: &str = "recovery-1798183288444-13819.toml";
    let desk = Desk::with("v2");
    fs::create_dir(desk.path("slackline")).unwrap();
    fs::copy(desk.path(NAME), desk.path("slackline").join(NAME)).unwrap();
    let mut terminal = Terminal::run(&[SLACKLINE], &desk.path(""), &[]);
    terminal.expect("Recover").send("y").expect("Bandsaw");
    terminal
        .send("S\x15saved.toml\r")
        .until(|_| desk.path("saved.toml").exists());
    assert_eq!(
        desk.read("saved.toml"),
        desk.read(NAME).split_once('\n').unwrap().1
    );
}
