//! Exit statuses, JSON keys, CSV columns, and the tabs and headings of workbooks.

use calamine::{Reader, Xlsx, open_workbook};
use serde_json::Value;

use crate::support::Desk;

/// What these hold is a finding, which a later version may not make.
const FINDINGS: [&str; 6] = [
    "alternatives",
    "bottleneck_ties",
    "enough",
    "notes",
    "other_options",
    "warnings",
];

/// A `*` in the path stands for some item of a list. A key that was null may come to hold a value.
fn holds(value: &Value, path: &[&str], kind: &str) -> bool {
    let is_empty = |found: &Value| found.is_null() || found.as_array().is_some_and(Vec::is_empty);
    match path {
        ["*", rest @ ..] => items(value).any(|item| holds(item, rest, kind)),
        [key, rest @ ..] => value.get(key).is_some_and(|found| {
            holds(found, rest, kind) || (FINDINGS.contains(key) && is_empty(found))
        }),
        [] => match kind {
            "object" => value.is_object(),
            "array" => value.is_array(),
            "string" => value.is_string(),
            "bool" => value.is_boolean(),
            "integer" => value.is_u64(),
            "number" => value.is_number(),
            _ => kind == "null",
        },
    }
}

fn items(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().into_iter().flatten()
}

/// New columns may follow the released ones.
#[track_caller]
fn assert_columns(command: &str, csv: &str, released: &str) {
    let headings = format!("{},", csv.lines().next().unwrap());
    let is_kept = headings.starts_with(&format!("{released},"));
    assert!(is_kept, "{command}: {released} is now {headings}");
}

/// New tabs may stand anywhere.
fn assert_tabs(command: &str, desk: &Desk, released: &serde_json::Map<String, Value>) {
    let mut workbook: Xlsx<_> = open_workbook(desk.path("a.xlsx")).unwrap();
    for (name, wanted) in released {
        let tab = workbook.worksheet_range(name);
        let tab = tab.unwrap_or_else(|error| panic!("{command}: {error}"));
        let headings = Vec::from_iter(tab.headers().unwrap().into_iter().map(Value::from));
        let is_kept = headings.starts_with(wanted.as_array().unwrap());
        assert!(is_kept, "{command}: {name} has {headings:?}");
    }
}

#[test]
fn each_command_keeps_its_status_keys_columns_and_tabs() {
    for row in Desk::with("v2").rows("commands.jsonl") {
        let desk = Desk::with("v2");
        let command = row["command"].as_str().unwrap();
        let output = desk.run(command);
        let status = output.status.code().map(i64::from);
        assert_eq!(status, row["status"].as_i64(), "{command}: {output:?}");
        let printed = String::from_utf8(output.stdout).unwrap();
        if let Some(keys) = row["json"].as_object() {
            let json: Value = serde_json::from_str(&printed).unwrap();
            for (key, kind) in keys {
                let path = Vec::from_iter(key.split('/').skip(1));
                let is_kept = holds(&json, &path, kind.as_str().unwrap());
                assert!(is_kept, "{command}: {key} was {kind}, in {json}");
            }
        }
        if let Some(released) = row["csv"].as_str() {
            assert_columns(command, &printed, released);
        }
        if let Some(released) = row["exported_csv"].as_str() {
            assert_columns(command, &desk.read("a.csv"), released);
        }
        if let Some(released) = row["tabs"].as_object() {
            assert_tabs(command, &desk, released);
        }
        for name in items(&row["writes"]) {
            let size = desk.path(name.as_str().unwrap()).metadata().unwrap().len();
            assert!(size > 0, "{command}: {name}");
        }
    }
}
