//! Commands, flags, exit statuses, JSON keys and CSV columns.

use serde_json::Value;

use crate::support::{Desk, number};

/// A key that was null may come to hold a value.
fn is_of_kind(value: &Value, kind: &str) -> bool {
    match kind {
        "object" => value.is_object(),
        "array" => value.is_array(),
        "string" => value.is_string(),
        "bool" => value.is_boolean(),
        "integer" => value.is_u64(),
        "number" => value.is_number(),
        _ => kind == "null",
    }
}

/// New columns may follow the released ones.
fn starts_with_columns(csv: &str, released: &str) -> bool {
    let headings: Vec<&str> = csv.lines().next().unwrap().split(',').collect();
    headings.starts_with(&released.split(',').collect::<Vec<_>>())
}

#[test]
fn each_command_keeps_its_status_keys_and_columns() {
    for row in Desk::with("v1").rows("commands.jsonl") {
        let desk = Desk::with("v1");
        let command = row["command"].as_str().unwrap();
        let output = desk.run(command);
        let status = output.status.code().map(i64::from);
        assert_eq!(status, row["status"].as_i64(), "{command}: {output:?}");
        let printed = String::from_utf8(output.stdout).unwrap();
        if let Some(keys) = row["json"].as_object() {
            let json: Value = serde_json::from_str(&printed).unwrap();
            for (key, kind) in keys {
                let value = json.pointer(key);
                let is_kept = value.is_some_and(|value| is_of_kind(value, kind.as_str().unwrap()));
                assert!(is_kept, "{command}: {key} was {kind}, and is {value:?}");
            }
        }
        if let Some(released) = row["csv"].as_str() {
            assert!(starts_with_columns(&printed, released), "{command}");
        }
        if let Some(released) = row["exported_csv"].as_str() {
            assert!(starts_with_columns(&desk.read("a.csv"), released));
        }
        for name in row["writes"].as_array().into_iter().flatten() {
            let size = desk.path(name.as_str().unwrap()).metadata().unwrap().len();
            assert!(size > 0, "{command}: {name}");
        }
    }
}

#[test]
fn each_example_keeps_its_name() {
    let desk = Desk::with("v1");
    for name in desk.read("examples.txt").lines() {
        let got = desk.json(&format!("evaluate example:{name} --method pair"));
        assert!(number(&got["throughput"]) > 0.0, "{name}");
    }
}

#[test]
fn a_bare_target_is_in_the_files_unit_of_time() {
    let got = Desk::with("v1").json("optimize comments.toml --target 0.9");
    assert_eq!(got["target"], 0.9);
    assert_eq!(got["checked"]["time_unit"], "min");
}

#[test]
fn an_evaluation_that_does_not_settle_prints_its_figures_and_exits_with_1() {
    let desk = Desk::with("v1");
    let line = "station = [{ mean = 1, scv = 1 }, { mean = 1, scv = 1, buffer = 100000 }]";
    std::fs::write(desk.path("deep.toml"), line).unwrap();
    let output = desk.run("evaluate deep.toml --method simulation --format json");
    let got: Value = serde_json::from_slice(&output.stdout).unwrap();
    // A later simulator may settle this line, but never says so with a status of 1.
    let wanted = if got["converged"] == true { 0 } else { 1 };
    assert_eq!(output.status.code(), Some(wanted));
}
