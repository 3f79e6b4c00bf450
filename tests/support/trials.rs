//! Fits of a simulated plant's logs, scored against what the plant really is.

use std::process::Command;

use serde_json::Value;

use crate::plant::{Plant, SHIFTS, random_stations};

/// The running hours of a week of `SHIFTS`.
pub const WEEK: f64 = 80.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kept {
    Stops,
    States,
    Parts,
    /// A visit ends when the part leaves, so it holds the time blocked.
    PartsLeaving,
    /// With no line file.
    PartsAlone,
}

pub const KINDS: [Kept; 5] = [
    Kept::Stops,
    Kept::States,
    Kept::Parts,
    Kept::PartsLeaving,
    Kept::PartsAlone,
];

pub struct Trial {
    pub summary: Value,
    /// The fitted line file.
    pub line: String,
    /// The model's throughput over the plant's, less 1.
    pub error: f64,
    /// For each parameter, whether its interval holds the truth.
    pub covered: Vec<bool>,
}

fn holds(interval: &Value, truth: f64) -> bool {
    (interval[0].as_f64().unwrap()..=interval[1].as_f64().unwrap()).contains(&truth)
}

fn coverage(plant: &Plant, summary: &Value) -> Vec<bool> {
    let mut covered = Vec::new();
    for (station, fitted) in plant
        .stations
        .iter()
        .zip(summary["stations"].as_array().unwrap())
    {
        assert_eq!(fitted["name"], *station.name);
        if !fitted["cycle"].is_null() {
            covered.push(holds(&fitted["cycle"]["mean_interval"], station.mean));
        }
        for stop in fitted["stops"].as_array().unwrap() {
            // A log of parts gives no reasons, so its one kind stands for them all.
            let is_named = station.stops.iter().any(|kind| stop["name"] == kind.name);
            let kinds = station
                .stops
                .iter()
                .filter(|kind| !is_named || stop["name"] == kind.name);
            let rate: f64 = kinds.clone().map(|kind| kind.mtbf.recip()).sum();
            let mttr = kinds.map(|kind| kind.mttr / kind.mtbf).sum::<f64>() / rate;
            covered.push(holds(&stop["mtbf_interval"], rate.recip()));
            covered.push(holds(&stop["mttr_interval"], mttr));
        }
    }
    covered
}

impl Trial {
    pub fn of(plant: &Plant, line: &str, kept: Kept) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let log = match kept {
            Kept::Stops => plant.stop_log(),
            Kept::States => plant.state_log(),
            _ => plant.part_log(kept == Kept::PartsLeaving),
        };
        std::fs::write(folder.path().join("log.csv"), log).unwrap();
        std::fs::write(folder.path().join("line.toml"), line).unwrap();
        let mut command = Command::new(env!("CARGO_BIN_EXE_slackline"));
        command.current_dir(&folder).env("TZ", "UTC").arg("fit");
        command.args((kept != Kept::PartsAlone).then_some("line.toml"));
        command.args(["log.csv", "--output", "fitted.toml", "--format", "json"]);
        if matches!(kept, Kept::Stops | Kept::States) {
            command.args(plant.machine_flags());
        }
        if kept == Kept::Stops {
            command.args(["--shifts", SHIFTS]);
        }
        let output = command.output().unwrap();
        assert!(
            output.status.success(),
            "{kept:?}: {}",
            String::from_utf8_lossy(&output.stderr)
        );
        let summary: Value = serde_json::from_slice(&output.stdout).unwrap();
        Self {
            line: std::fs::read_to_string(folder.path().join("fitted.toml")).unwrap(),
            error: summary["model"]["throughput"].as_f64().unwrap() / plant.throughput() - 1.0,
            covered: coverage(plant, &summary),
            summary,
        }
    }

    pub fn warns(&self) -> bool {
        self.summary["plant"]["agrees"] == false
    }

    pub fn is_sure(&self) -> bool {
        self.summary["reading"]["sure"] == true
    }

    pub fn changes(&self) -> &[Value] {
        self.summary["changes"].as_array().unwrap()
    }
}

/// The change that a fit reports for a kind of stop which triples after some weeks, in a log that goes
/// on for two more. `kind` is its place among its station's stops.
pub fn tripled(seed: u64, kind: usize, weeks_before: f64) -> Option<Value> {
    let mut stations = random_stations(seed, &[0.3, 1.0, 2.0]);
    let at = seed as usize % stations.len();
    stations[at].stops[kind].triples_at = Some(weeks_before * WEEK * 3600.0);
    let plant = Plant::run(stations, (weeks_before + 2.0) * WEEK, seed);
    let station = &plant.stations[at];
    let is_it = |it: &&Value| {
        it["station"] == *station.name
            && it["stop"] == station.stops[kind].name
            && it["key"] == "mtbf"
    };
    Trial::of(&plant, &plant.line(), Kept::Stops)
        .changes()
        .iter()
        .find(is_it)
        .cloned()
}
