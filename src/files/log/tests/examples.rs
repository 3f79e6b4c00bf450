//! The logs in `tests/data/logs`, against what their authors meant.

use std::path::{Path, PathBuf};

use serde_json::Value;

use super::{Fitted, fit_files};
use crate::files::tables::Trust;
use crate::files::tables::saved::tests::settling_flags;
use crate::line::Station;

fn mean_stop(station: &Station) -> f64 {
    let rate = |stop: &crate::line::Stop| stop.trigger.per_work(station.cycle.mean());
    station.down_per_work() / station.stops.iter().map(rate).sum::<f64>()
}

fn texts<'a>(case: &'a Value, key: &str) -> impl Iterator<Item = &'a str> + use<'a> {
    case[key]
        .as_array()
        .into_iter()
        .flatten()
        .filter_map(Value::as_str)
}

fn cases(folder: &Path) -> Vec<Value> {
    let text = std::fs::read_to_string(folder.join("expected.jsonl")).unwrap();
    text.lines()
        .map(|row| serde_json::from_str(row).unwrap())
        .collect()
}

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data/logs")
}

fn files(folder: &Path, case: &Value) -> Vec<PathBuf> {
    let line = (case["no_line"] != true && case["alone"] != true).then_some("line.toml");
    let names = line
        .into_iter()
        .chain(case["file"].as_str())
        .chain(texts(case, "files"));
    names.map(|name| folder.join(name)).collect()
}

/// What is wrong with the reading of one case. Those of `field-2` are asked about as under `--strict`.
fn faults(folder: &Path, case: &Value) -> Vec<String> {
    let trust = Trust {
        strict: folder.ends_with("field-2") && case["must_ask"].is_array(),
        ..Trust::default()
    };
    let sure = |fitted: Fitted| match trust.require_sure("", &fitted.confidence) {
        Ok(()) => Ok(fitted),
        Err(question) => Err(question.to_string()),
    };
    let fitted = match fit_files(
        &files(folder, case),
        &shell_words::join(texts(case, "flags")),
    )
    .and_then(sure)
    {
        Ok(_) if case["must_ask"].is_array() => return vec!["no question".into()],
        Ok(fitted) => fitted,
        Err(question) => {
            let is_asked = |word: &str| question.to_lowercase().contains(&word.to_lowercase());
            let is_right = case["must_ask"].is_array() && texts(case, "must_ask").all(is_asked);
            return (!is_right).then_some(question).into_iter().collect();
        }
    };
    let stations = &fitted.document.study().line.stations;
    let mean_cycle: fn(&Station) -> f64 = |station| station.cycle.mean();
    let figures = [("mean_cycle", mean_cycle), ("mean_stop", mean_stop)];
    let mut faults = Vec::new();
    if case["order"].is_array()
        && !stations
            .iter()
            .map(|it| it.name.as_str())
            .eq(texts(case, "order"))
    {
        faults.push("the stations are in another order".into());
    }
    if let Some(wanted) = case["plant_per_hour"].as_f64() {
        let got = fitted
            .report
            .check
            .plant
            .map_or(0.0, |it| 3600.0 * it.throughput);
        faults
            .extend(((got / wanted - 1.0).abs() > 0.005).then(|| format!("the plant made {got}")));
    }
    for (key, figure) in figures {
        for (name, wanted) in case[key].as_object().into_iter().flatten() {
            let got = stations
                .iter()
                .find(|station| station.name == *name)
                .map(figure);
            if !got.is_some_and(|got| (got / wanted.as_f64().unwrap() - 1.0).abs() < 0.005) {
                faults.push(format!("{key} of {name} is {got:?}, and not {wanted}"));
            }
        }
    }
    faults
}

#[test]
fn each_log_is_read_as_its_author_meant() {
    let folders = root()
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let mut count = 0;
    let mut wrong = Vec::new();
    for folder in folders.filter(|path| path.is_dir()) {
        for case in cases(&folder) {
            let faults = faults(&folder, &case);
            wrong.extend((!faults.is_empty()).then(|| format!("{case}\n  {faults:?}")));
            count += 1;
        }
    }
    assert!(count >= 207 && wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn confirming_each_doubt_or_using_a_saved_reading_gives_the_same_line_and_is_sure() {
    let folder = root().join("field-2");
    let mut count = 0;
    for case in cases(&folder) {
        let given = Vec::from_iter(texts(&case, "flags").map(String::from));
        let fit = |words: &[String]| fit_files(&files(&folder, &case), &shell_words::join(words));
        let Ok(first) = fit(&given) else { continue };
        let file = tempfile::NamedTempFile::new().unwrap();
        for words in settling_flags(&given, &first.confidence, file.path())
            .iter()
            .filter(|it| **it != given)
        {
            let again = fit(words).unwrap_or_else(|error| panic!("{case} {words:?}: {error}"));
            assert_eq!(again.confidence.doubts, [], "{case} {words:?}");
            assert_eq!(again.report.line, first.report.line, "{case} {words:?}");
            count += 1;
        }
    }
    assert!(count >= 15, "{count}");
}
