//! Lines with known answers.

use serde_json::Value;
use slackline::Study;

pub struct Row {
    pub name: String,
    pub study: Study,
    pub json: Value,
}

/// A line given as JSON with the keys of a line file.
pub fn study(line: &Value) -> Study {
    Study::from_toml(&toml::to_string(line).unwrap())
        .unwrap_or_else(|error| panic!("{error}\n{line}"))
}

pub fn rows(file: &str) -> Vec<Row> {
    let text = std::fs::read_to_string(format!("{}/tests/data/{file}", env!("CARGO_MANIFEST_DIR")))
        .unwrap();
    let row = |text| {
        let json: Value = serde_json::from_str(text).unwrap();
        Row {
            name: json["line"]["name"].as_str().unwrap().into(),
            study: study(&json["line"]),
            json,
        }
    };
    text.lines().map(row).collect()
}

pub fn family(name: &str) -> Vec<Row> {
    rows("lines.jsonl")
        .into_iter()
        .filter(|row| row.json["family"] == name)
        .collect()
}

pub fn number(value: &Value) -> f64 {
    value
        .as_f64()
        .unwrap_or_else(|| panic!("not a number: {value}"))
}

pub fn numbers(value: &Value) -> Vec<f64> {
    value.as_array().unwrap().iter().map(number).collect()
}

pub fn buffers(value: &Value) -> Vec<u32> {
    numbers(value)
        .into_iter()
        .map(|places| places as u32)
        .collect()
}
