//! What the unit tests share.

use proptest::test_runner::{Config, RngSeed};

use crate::line::{Key, Line, Parts, Station, Table, Time, Value, Values};

/// Property tests draw the same cases on every run.
pub fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(2002),
        failure_persistence: None,
        ..Config::default()
    }
}

fn values(table: Table, json: &serde_json::Value) -> Values {
    let value = |key: Key| {
        let given = json.get(key.name())?;
        let text = || given.as_str().map(|text| Value::Text(text.into()));
        Some((key, given.as_f64().map(Value::Number).or_else(text)?))
    };
    Values(Key::of(table).filter_map(value).collect())
}

/// The line with a line file's keys, without the reader of files.
pub fn line_of(json: &serde_json::Value) -> Line {
    let gap = |json| Time::from_values(&values(Table::Arrivals, json), &mut Vec::new()).unwrap();
    let station =
        |json| Station::from_values(&values(Table::Station, json), &mut Vec::new()).unwrap();
    let stations = json["station"].as_array().unwrap().iter().map(station);
    let parts = Parts {
        arrivals: json.get("arrivals").map(gap),
        stations: stations.collect(),
        ..Parts::default()
    };
    Line::assemble(parts).unwrap()
}

pub fn reference_lines() -> impl Iterator<Item = Line> {
    let rows = include_str!("../tests/data/lines.jsonl").lines();
    rows.map(|row| line_of(&serde_json::from_str::<serde_json::Value>(row).unwrap()["line"]))
}
