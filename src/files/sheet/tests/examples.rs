//! The sheets under `tests/data`, against what their authors meant.

use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::files::Source;
use crate::files::sheet::{Hints, SheetArgs};
use crate::files::tables::saved::tests::settling_flags;
use crate::line::{Line, Station};

fn folder(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests/data/sheets")
        .join(name)
}

fn expectations(name: &str) -> Vec<Value> {
    let text = std::fs::read_to_string(folder(name).join("expected.jsonl")).unwrap();
    text.lines()
        .map(|row| serde_json::from_str(row).unwrap())
        .collect()
}

fn holds_all(text: &str, words: &Value) -> bool {
    words.as_array().is_some_and(|words| {
        words
            .iter()
            .all(|word| text.contains(word.as_str().unwrap()))
    })
}

/// The sheet as read with its row's `flags`. One whose row has `must_ask` must first ask in those words,
/// and is then read with the flags of its `answer`. `None` if it has none.
fn read(name: &str, row: &Value) -> Option<Source> {
    let open = |keys: &[&str]| {
        let words = keys.iter().filter_map(|&key| row[key].as_array()).flatten();
        let words = Vec::from_iter(words.map(|word| word.as_str().unwrap().to_owned()));
        let path = folder(name).join(row["file"].as_str().unwrap());
        Source::open(&path, &SheetArgs::read(&words).unwrap().hints())
    };
    if row["must_ask"].is_array() {
        let question = open(&["flags"]).err().map(|it| it.to_string());
        let is_asked = |question: &String| holds_all(question, &row["must_ask"]);
        assert!(
            question.as_ref().is_some_and(is_asked),
            "{row}: {question:?}"
        );
        row["answer"].as_array()?;
    }
    Some(open(&["flags", "answer"]).unwrap_or_else(|question| panic!("{row}: {question}")))
}

#[test]
fn each_field_sheet_is_read_rightly_or_asks_the_right_question() {
    let rows = expectations("field");
    assert_eq!(rows.len(), 32);
    for row in rows {
        let Some(source) = read("field", &row) else {
            continue;
        };
        let line = source.study().unwrap().line;
        assert_eq!(
            Some(line.stations.len() as u64),
            row["stations"].as_u64(),
            "{row}"
        );
        assert!(
            row["note_mentions"].is_null()
                || holds_all(&source.notes.concat(), &row["note_mentions"]),
            "{row}"
        );
        assert_output(&line, &row, 0.006);
    }
}

fn assert_output(line: &Line, row: &Value, within: f64) {
    let hours = |hours: f64| hours * 3600.0 / line.unit.unwrap().seconds();
    let hourly = row["parts_per_hour"].as_f64().map(|it| it / hours(1.0));
    let weekly = row["weekly_output"].as_f64();
    if let Some(wanted) = hourly.or(row["throughput"].as_f64()).or(weekly) {
        let figures = crate::evaluate(line, &Default::default()).unwrap();
        let got = weekly.map_or(figures.throughput, |_| figures.weekly_output.unwrap());
        assert!((got / wanted - 1.0).abs() < within, "{row}: {got}");
    }
}

#[test]
fn a_strict_reading_is_right_or_asks_about_what_would_have_been_misread() {
    for (name, count) in [("field-2", 13), ("operations", 6), ("varied-2", 38)] {
        let rows = expectations(name);
        assert_eq!(rows.len(), count);
        for row in rows {
            let path = folder(name).join(row["file"].as_str().unwrap());
            let hints = SheetArgs::read(&["--strict".into()]).unwrap().hints();
            let strict = |source: Source| {
                hints
                    .trust
                    .require_sure("", source.reading().unwrap())
                    .map(|()| source)
            };
            match Source::open(&path, &hints).and_then(strict) {
                Ok(source) => {
                    let line = source.study().unwrap().line;
                    assert_eq!(
                        Some(line.stations.len() as u64),
                        row["stations"].as_u64(),
                        "{row}"
                    );
                    assert_output(&line, &row, 0.006);
                }
                Err(question) => {
                    let is_asked = |key| holds_all(&question.to_string(), &row[key]);
                    assert!(
                        is_asked("must_ask") || is_asked("may_ask"),
                        "{row}: {question}"
                    );
                }
            }
        }
    }
}

#[test]
fn tidy_sheets_are_sure() {
    let is_read = |row: &Value| row["stations_in_seconds"].is_array();
    let rows = Vec::from_iter(expectations(".").into_iter().filter(is_read));
    assert!(rows.len() >= 6);
    for row in rows {
        let source = read(".", &row).unwrap();
        assert_eq!(source.reading().unwrap().doubts, [], "{row}");
    }
}

#[test]
fn confirming_each_doubt_or_using_a_saved_reading_gives_the_same_line_and_is_sure() {
    let mut unsure = 0;
    for name in ["field", "field-2", "operations", "varied"] {
        for row in expectations(name) {
            let path = folder(name).join(row["file"].as_str().unwrap());
            let open =
                |words: &[String]| Source::open(&path, &SheetArgs::read(words).unwrap().hints());
            let Some((reading, first)) = open(&[])
                .ok()
                .and_then(|it| Some((it.reading()?.clone(), it)))
            else {
                continue;
            };
            unsure += usize::from(!reading.is_sure());
            let file = tempfile::NamedTempFile::new().unwrap();
            for words in settling_flags(&[], &reading, file.path()) {
                let again =
                    open(&words).unwrap_or_else(|error| panic!("{path:?} {words:?}: {error}"));
                assert_eq!(again.reading().unwrap().doubts, [], "{path:?} {words:?}");
                assert_eq!(
                    again.study().unwrap().line,
                    first.study().unwrap().line,
                    "{path:?} {words:?}"
                );
            }
        }
    }
    assert!(unsure > 20, "{unsure}");
}

fn is_as_meant(station: &Station, meant: &Value) -> bool {
    let mean = station.cycle.mean();
    let repair = station
        .breakdowns
        .as_ref()
        .map_or(0.0, |stops| stops.repair.mean());
    let sd = mean * station.cycle.scv().sqrt();
    [
        ("mean", mean, f64::NAN),
        ("sd", sd, f64::NAN),
        ("machines", station.machines.into(), 1.0),
        ("buffer", station.input.places.into(), 0.0),
        ("availability", (1.0 + station.down_per_work()).recip(), 1.0),
        ("mttr", repair, 0.0),
        ("scrap", station.scrap, 0.0),
    ]
    .iter()
    .all(|&(key, got, usual)| (got - meant[key].as_f64().unwrap_or(usual)).abs() <= 0.002 * got)
}

#[test]
fn sheets_in_other_words_and_languages_are_read_as_meant() {
    let rows = expectations("varied");
    assert!(rows.len() > 60);
    for row in rows {
        let Some(source) = read("varied", &row) else {
            continue;
        };
        let stations = source.study().unwrap().line.stations;
        let meant = row["line"].as_array().unwrap();
        assert_eq!(stations.len(), meant.len(), "{row}");
        for (station, meant) in stations.iter().zip(meant) {
            assert!(
                is_as_meant(station, meant),
                "{}: {meant}\n{}",
                row["file"],
                source.text
            );
        }
    }
}

#[test]
fn a_log_is_named_for_what_it_is() {
    let logs =
        "clock-cells.xlsx intervals.csv loss-type.csv midnight.csv state-codes.csv tag-stream.csv";
    for name in logs.split(' ') {
        let refusal = Source::open(&folder("../logs/field").join(name), &Hints::default())
            .unwrap_err()
            .to_string();
        assert!(refusal.contains("sheet is a log"), "{refusal}");
    }
}
