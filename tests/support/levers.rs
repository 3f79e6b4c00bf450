//! `improve`'s levers, made by hand in a line's keys.

use serde_json::{Value, json};

/// The JSON that a command prints for a line.
pub fn output(words: &str, keys: &Value) -> Value {
    let output = assert_cmd::Command::new(env!("CARGO_BIN_EXE_slackline"))
        .args(words.split(' '))
        .args(["-", "--format", "json"])
        .write_stdin(toml::to_string(keys).unwrap())
        .output()
        .unwrap();
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    serde_json::from_slice(&output.stdout).unwrap()
}

fn scale(table: &mut Value, key: &str, by: f64) {
    table[key] = json!(table[key].as_f64().unwrap() * by);
}

fn add_one(table: &mut Value, key: &str, usual: f64) {
    table[key] = json!(table[key].as_f64().unwrap_or(usual) + 1.0);
}

/// One with no name is called by its number.
fn named<'a>(tables: &'a mut Value, name: &Value) -> &'a mut Value {
    let all = (1..).zip(tables.as_array_mut().unwrap());
    let mut all = all
        .filter(|(number, table)| table["name"] == *name || *name == format!("Station {number}"));
    all.next().unwrap().1
}

fn stop<'a>(station: &'a mut Value, lever: &Value) -> &'a mut Value {
    if let Some(up) = station.as_object_mut().unwrap().remove("availability") {
        let up = up.as_f64().unwrap();
        station["mtbf"] = json!(station["mttr"].as_f64().unwrap() * up / (1.0 - up));
    }
    match &lever["stop"] {
        Value::Null => station,
        name => named(&mut station["stop"], name),
    }
}

/// For a line that gives its times as `mean` and `scv`.
pub fn with_lever(keys: &Value, lever: &Value) -> Value {
    let mut keys = keys.clone();
    match lever["lever"].as_str().unwrap() {
        "pallets" => keys["pallets"]["count"] = lever["pallets"].clone(),
        "crew" => add_one(named(&mut keys["crew"], &lever["crew"]), "size", 1.0),
        "buffer" if lever["from"].is_string() => add_one(
            &mut named(&mut keys["station"], &lever["from"])["feeds"],
            "buffer",
            0.0,
        ),
        kind => {
            let station = named(&mut keys["station"], &lever["station"]);
            match kind {
                "cycle" => scale(station, "mean", 0.9),
                "variability" => scale(station, "scv", 0.25),
                "repair" => scale(stop(station, lever), "mttr", 0.5),
                "stops" => {
                    let stop = stop(station, lever);
                    let key = if stop["every"].is_null() {
                        "mtbf"
                    } else {
                        "every"
                    };
                    scale(stop, key, 2.0)
                }
                "scrap" => scale(station, "scrap", 0.5),
                "machine" => add_one(station, "machines", 1.0),
                "buffer" => add_one(station, "buffer", 0.0),
                other => panic!("no lever is called {other}"),
            }
        }
    }
    keys
}
