//! `fit` on long logs.

use crate::measure::{program, report};
use crate::plant::{Plant, SHIFTS, random_stations};

const ROWS: usize = 1_000_000;
/// Enough for a million rows of states or parts.
const HOURS: f64 = 8_000.0;

/// A plant stops too seldom for so many rows, so these stop every few minutes.
fn stop_log() -> String {
    let mut stations = random_stations(3, &[1.0]);
    for stop in stations.iter_mut().flat_map(|station| &mut station.stops) {
        stop.mtbf /= 80.0;
        stop.mttr /= 80.0;
    }
    Plant::run(stations, HOURS, 3).stop_log()
}

/// Its first rows in time, which stand in the given column.
fn earliest(log: &str, column: usize, count: usize) -> String {
    let mut rows: Vec<&str> = log.lines().collect();
    rows[1..].sort_by_cached_key(|row| row.split(',').nth(column));
    assert!(rows.len() > count, "only {} rows", rows.len());
    rows[..=count].join("\n")
}

pub fn all() {
    let plant = Plant::run(random_stations(3, &[1.0]), HOURS, 3);
    let line = tempfile::Builder::new().suffix(".toml").tempfile().unwrap();
    std::fs::write(&line, plant.line()).unwrap();
    let command = format!("fit {} FILE", line.path().display());
    let stops = stop_log();
    let comment = ",MX-200,\"Crew, early\",880109,\"<p>Seen: stuck in the guide; freed, checked and restarted</p>\"\n";
    let wide =
        stops
            .replace('\n', comment)
            .replacen(comment, ",Model,Reported by,Ticket,Comment\n", 1);
    let with_shifts = format!("{command} --shifts '{SHIFTS}'");
    for (what, log, column, words) in [
        ("stops", stops, 1, &with_shifts),
        ("stops, 140 bytes each", wide, 1, &with_shifts),
        ("states", plant.state_log(), 0, &command),
        (
            "parts, with no line",
            plant.part_log(true),
            2,
            &"fit FILE".into(),
        ),
    ] {
        let [tenth, whole] =
            [ROWS / 10, ROWS].map(|rows| program(words, &earliest(&log, column, rows)));
        let ratio = whole.time.as_secs_f64() / tenth.time.as_secs_f64();
        report(
            &format!("`fit`, a million rows of {what}"),
            format!("{whole}; {ratio:.1} times a tenth of them"),
            "10 s, 300 MB; 12 times",
        );
    }
}
