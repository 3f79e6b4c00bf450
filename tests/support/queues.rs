//! Single queues with heavy tails, whose WIP is known from Pollaczek and Khinchine.

use serde_json::{Value, json};

const LOAD: f64 = 0.6;

pub struct Queue {
    pub name: String,
    pub line: Value,
    pub wip: f64,
}

pub fn heavy_tailed() -> [Queue; 4] {
    let tails = [
        ("lognormal", 4.0),
        ("gamma", 8.0),
        ("weibull", 5.0),
        ("phase", 20.0),
    ];
    tails.map(|(family, scv)| Queue {
        name: format!("{family}, scv {scv}"),
        line: json!({
            "arrivals": {"mean": 1, "scv": 1},
            "station": [{"mean": LOAD, "scv": scv, "distribution": family, "buffer": 10_000}],
        }),
        wip: LOAD + LOAD * LOAD * (1.0 + scv) / (2.0 * (1.0 - LOAD)),
    })
}
