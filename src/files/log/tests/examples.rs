//! The logs in `tests/data/logs`, against what their authors meant.

use std::path::Path;

use serde_json::Value;

use super::fit_files;
use crate::line::Station;

fn mean_stop(station: &Station) -> f64 {
    let rate = |stop: &crate::line::Stop| stop.trigger.per_work(station.cycle.mean());
    station.down_per_work() / station.stops.iter().map(rate).sum::<f64>()
}

/// What is wrong with the reading of one case.
fn faults(folder: &Path, case: &Value) -> Vec<String> {
    let texts = |key: &str| {
        case[key]
            .as_array()
            .into_iter()
            .flatten()
            .filter_map(Value::as_str)
    };
    let line = (case["no_line"] != true).then_some("line.toml");
    let names = line
        .into_iter()
        .chain(case["file"].as_str())
        .chain(texts("files"));
    let files: Vec<_> = names.map(|name| folder.join(name)).collect();
    let fitted = match fit_files(&files, &shell_words::join(texts("flags"))) {
        Ok(_) if case["must_ask"].is_array() => return vec!["no question".into()],
        Ok(fitted) => fitted,
        Err(question) => {
            let is_asked = |word: &str| question.to_lowercase().contains(&word.to_lowercase());
            let is_right = case["must_ask"].is_array() && texts("must_ask").all(is_asked);
            return (!is_right).then_some(question).into_iter().collect();
        }
    };
    let stations = &fitted.document.study().line.stations;
    let mean_cycle: fn(&Station) -> f64 = |station| station.cycle.mean();
    let figures = [("mean_cycle", mean_cycle), ("mean_stop", mean_stop)];
    let mut faults = Vec::new();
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
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data/logs");
    let folders = root.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let mut cases = 0;
    let mut wrong = Vec::new();
    for folder in folders.filter(|path| path.is_dir()) {
        for row in std::fs::read_to_string(folder.join("expected.jsonl"))
            .unwrap()
            .lines()
        {
            let faults = faults(&folder, &serde_json::from_str(row).unwrap());
            wrong.extend((!faults.is_empty()).then(|| format!("{row}\n  {faults:?}")));
            cases += 1;
        }
    }
    assert!(cases >= 177 && wrong.is_empty(), "{}", wrong.join("\n"));
}
