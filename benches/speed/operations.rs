//! Products, shifts and operators: the reference problems, and a line with many products.

use serde_json::{Map, Value, json};

use crate::app::{on, shows_an_allocation};
use crate::measure::{program, report, shown, timed};
use crate::reference::rows;

const PRODUCTS: usize = 50;
const STATIONS: usize = 50;

fn reference_problems() {
    let folder = tempfile::tempdir().unwrap();
    for row in rows("operation-allocations.jsonl") {
        let (name, line) = (&row.name, &row.json["line"]);
        let first = timed(|| on(line, &folder).until(shows_an_allocation).received.len());
        report(
            &format!("Start to a first answer, `{name}`"),
            shown(first),
            "250 ms",
        );
        let checked = program("optimize FILE", &toml::to_string(line).unwrap());
        report(&format!("Checked answer, `{name}`"), checked, "10 s");
    }
}

/// Each product has a time of its own at each station, and every fifth station changes over.
fn many_products() -> Value {
    let name = |product: usize| format!("P{product}");
    let station = |index: usize| {
        let time = |product| {
            (
                name(product),
                json!({"mean": 40 + (7 * product + 11 * index) % 21}),
            )
        };
        let mut station = json!({
            "mean": 50,
            "scv": 0.1,
            "mtbf": 10_000,
            "mttr": 300,
            "buffer": if index == 0 { 0 } else { 5 },
            "product": Map::from_iter((0..PRODUCTS).map(time)),
        });
        if index.is_multiple_of(5) {
            station["changeover"] = json!(120);
        }
        station
    };
    let product = |index| json!({"name": name(index), "lot": 20, "share": 1.0 / PRODUCTS as f64});
    json!({
        "time_unit": "s",
        "product": Vec::from_iter((0..PRODUCTS).map(product)),
        "station": Vec::from_iter((0..STATIONS).map(station)),
    })
}

pub fn all() {
    reference_problems();
    report(
        &format!("`evaluate`, {PRODUCTS} products on {STATIONS} stations"),
        program("evaluate FILE", &toml::to_string(&many_products()).unwrap()),
        "500 MB",
    );
}
