//! Fresh lines with very large counts and very long times: seven kinds with a closed form, and random
//! layouts that are stretched in several such ways at once.

use std::io::Write;
use std::process::{Command, Stdio};

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde_json::{Map, Value, json};

use crate::random_layouts::{Times, random_layout};

pub const KINDS: [&str; 7] = ["coil", "ride", "count", "rare", "kiln", "reel", "bays"];
/// How many times as long the run is that a result is set against.
const LONGER: u64 = 30;
/// Two runs agree within this many times their joint half width, which chance passes once in 10,000.
const LEEWAY: f64 = 2.0;

pub struct Known {
    pub line: Value,
    pub throughput: f64,
}

struct Sizes(Xoshiro256PlusPlus);

impl Sizes {
    fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    /// Each order of magnitude is as likely as another.
    fn between(&mut self, least: f64, most: f64) -> f64 {
        self.0.random_range(least.ln()..most.ln()).exp()
    }

    fn count(&mut self, least: f64, most: f64) -> u32 {
        self.between(least, most).round() as u32
    }
}

/// A line of one of the `KINDS`. The `source` of its kind in `tests/data/scales.jsonl` has the formula.
pub fn known_line(kind: &str, seed: u64) -> Known {
    let mut sizes = Sizes::new(seed);
    let cycle = sizes.between(0.05, 50.0);
    let batch = sizes.count(300.0, 1e4);
    let load = f64::from(batch) * cycle;
    let change = load * sizes.between(0.05, 2.0);
    let (mut stations, throughput) = match kind {
        "coil" => (
            json!([{"mean": change, "makes": batch}, {"mean": cycle}]),
            f64::from(batch) / (change + load - cycle),
        ),
        "ride" => {
            let ride = load * sizes.between(1.1, 5.0);
            (
                json!([{"mean": cycle}, {"mean": cycle / 2.0, "buffer": batch, "travel": ride}]),
                f64::from(batch + 1) / (ride + cycle / 2.0),
            )
        }
        "count" => {
            let every = sizes.count(1e4, 2e6);
            let loss = sizes.between(0.01, 0.5);
            let stop = json!({"every": every, "mttr": f64::from(every) * cycle * loss});
            (
                json!([{"mean": cycle, "stop": [stop]}, {"mean": cycle / 2.0, "buffer": 20}]),
                1.0 / cycle / (1.0 + loss),
            )
        }
        "rare" => {
            let mtbf = cycle * sizes.between(1e4, 1e6);
            let loss = sizes.between(0.005, 0.05);
            let again = json!({"exit": 0.95, "Form": 0.05});
            (
                json!([{"mean": cycle / 5.0}, {"name": "Form", "mean": cycle, "buffer": 20,
                    "mtbf": mtbf, "mttr": mtbf * loss, "next": again}]),
                0.95 / cycle / (1.0 + loss),
            )
        }
        "kiln" => (
            json!([{"mean": cycle},
                {"mean": load + change, "takes": batch, "makes": batch, "buffer": batch},
                {"mean": cycle, "buffer": batch}]),
            f64::from(batch) / (load + change),
        ),
        "reel" => (
            json!([{"mean": cycle / 2.0},
                {"name": "Place", "mean": cycle, "buffer": 2, "next": "exit"},
                {"mean": change, "makes": batch, "feeds": {"station": "Place"}}]),
            f64::from(batch) / (change + load - cycle),
        ),
        _ => {
            let bays = sizes.count(100.0, 1e3);
            let soak = f64::from(bays) * cycle * sizes.between(1.5, 20.0);
            (
                json!([{"mean": cycle}, {"mean": soak, "machines": bays, "buffer": bays},
                    {"mean": cycle, "buffer": bays}]),
                f64::from(bays) / soak,
            )
        }
    };
    for station in stations.as_array_mut().unwrap() {
        station["scv"] = json!(0);
    }
    let line = json!({"time_unit": "s", "station": stations});
    Known { line, throughput }
}

fn multiply(table: &mut Value, key: &str, by: f64) {
    if let Some(number) = table[key].as_f64() {
        table[key] = json!(number * by);
    }
}

fn change_unit(value: &mut Value, by: f64) {
    if value.is_object() {
        for key in ["mean", "mtbf", "mttr", "travel", "travel_per_place"] {
            if value.get(key).is_some() {
                multiply(value, key, by);
            }
        }
    }
    match value {
        Value::Object(table) => table.values_mut().for_each(|one| change_unit(one, by)),
        Value::Array(list) => list.iter_mut().for_each(|one| change_unit(one, by)),
        _ => {}
    }
}

fn add_stop(station: &mut Value, mut stop: Value) {
    let mut stops = station["stop"].as_array().cloned().unwrap_or_default();
    stop["name"] = json!(format!("Long {}", stops.len()));
    stops.push(stop);
    station["stop"] = stops.into();
}

/// Makes one thing at a station large or small, and keeps its pace near 1.
fn stretch(station: &mut Value, sizes: &mut Sizes, may_batch: bool) {
    let mean = station["mean"].as_f64().unwrap();
    let loss = sizes.between(0.003, 0.3);
    match sizes.0.random_range(0..7) {
        0 if may_batch && station.get("takes").is_none() => {
            let batch = sizes.count(3.0, 1e4);
            (station["takes"], station["makes"]) = (json!(batch), json!(batch));
            station["buffer"] = json!([0, batch].choose(&mut sizes.0));
            multiply(station, "mean", f64::from(batch) * sizes.between(0.1, 1.0));
        }
        1 => {
            let machines = sizes.count(3.0, 1e3);
            let more = f64::from(machines) / station["machines"].as_f64().unwrap();
            station["machines"] = json!(machines);
            multiply(station, "mean", more);
        }
        2 if station.get("travel_per_place").is_none() => {
            let ride = sizes.between(3.0, 1e4);
            station["travel"] = json!(ride);
            station["buffer"] = json!((ride * sizes.between(0.3, 2.0)) as u32 + 1);
        }
        3 => {
            let every = sizes.count(10.0, 1e6);
            let mttr = f64::from(every) * mean * loss;
            add_stop(station, json!({"every": every, "mttr": mttr}));
        }
        4 => {
            let mtbf = mean * sizes.between(10.0, 1e6);
            add_stop(station, json!({"mtbf": mtbf, "mttr": mtbf * loss}));
        }
        5 => station["buffer"] = json!(sizes.count(10.0, 1e5)),
        _ => multiply(station, "mean", sizes.between(1e-6, 0.1)),
    }
}

/// Its counts go from 1 to a million, and its unit of time varies as much.
pub fn stretched_layout(seed: u64) -> Value {
    let mut sizes = Sizes::new(!seed);
    let mut line = random_layout(seed, sizes.0.random_range(2..5), Times::Any);
    // No station in a loop may take a batch, and only a rework loop sends on 30% of its parts.
    let mut routes = line["station"].as_array().unwrap().iter();
    let reworks = |next: &Map<String, Value>| next.values().any(|share| share == 0.3);
    let may_batch = line.get("pallets").is_none()
        && !routes.any(|station| station["next"].as_object().is_some_and(reworks));
    let stations = line["station"].as_array_mut().unwrap();
    if sizes.0.random_bool(0.3) {
        for station in stations.iter_mut().filter_map(Value::as_object_mut) {
            station.retain(|key, _| !["stop", "crew", "scrap"].contains(&key.as_str()));
            station["scv"] = json!(0);
        }
    }
    for _ in 0..sizes.0.random_range(1..=3) {
        let at = sizes.0.random_range(0..stations.len());
        stretch(&mut stations[at], &mut sizes, may_batch);
    }
    change_unit(&mut line, sizes.between(1e-3, 1e3));
    line
}

pub struct Evaluation {
    pub figures: Value,
    pub status: Option<i32>,
    pub errors: String,
}

impl Evaluation {
    pub fn of(line: &Value, flags: &str) -> Self {
        let mut child = Command::new(env!("CARGO_BIN_EXE_slackline"))
            .args(["evaluate", "-", "--format", "json"])
            .args(flags.split_whitespace())
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let text = toml::to_string(line).unwrap();
        (child.stdin.take().unwrap().write_all(text.as_bytes())).unwrap();
        let output = child.wait_with_output().unwrap();
        let errors = String::from_utf8_lossy(&output.stderr).into_owned();
        Self {
            figures: serde_json::from_slice(&output.stdout).expect(&errors),
            status: output.status.code(),
            errors,
        }
    }

    pub fn throughput(&self) -> f64 {
        self.figures["throughput"].as_f64().unwrap()
    }

    pub fn half_width(&self) -> f64 {
        self.figures["half_width"].as_f64().unwrap_or(0.0)
    }

    /// Panics unless the JSON and the exit status say the same.
    pub fn is_sound(&self) -> bool {
        let converged = self.figures["converged"].as_bool().unwrap();
        assert_eq!(self.status, Some(i32::from(!converged)), "{}", self.errors);
        converged
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// Given as sound, and the far longer run agrees.
    Confirmed,
    Marked,
    Wrong,
}

/// Simulates a line to a precision, and sets the result against a far longer run on other random numbers.
pub fn verdict(line: &Value, precision: f64) -> Verdict {
    let flags = format!("--method simulation --precision {}%", 100.0 * precision);
    let first = Evaluation::of(line, &flags);
    if !first.is_sound() {
        return Verdict::Marked;
    }
    let parts = LONGER * first.figures["parts"].as_u64().unwrap();
    let long = Evaluation::of(
        line,
        &format!("--method simulation --seed 2 --parts {parts}"),
    );
    let noise = LEEWAY * first.half_width().hypot(long.half_width());
    let gap = (first.throughput() - long.throughput()).abs();
    let is_precise = first.half_width() <= precision * first.throughput();
    match is_precise && gap <= noise + 1e-6 * long.throughput() {
        true => Verdict::Confirmed,
        false => Verdict::Wrong,
    }
}
