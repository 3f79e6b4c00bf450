//! What the app costs to draw: time on a long line, and bytes while a line is watched.

use std::time::{Duration, Instant};

use crate::app::on;
use crate::families::problem;
use crate::measure::{median, report, shown, timed};
use crate::terminal::{SLACKLINE, Terminal};

const WATCHED: Duration = Duration::from_secs(4);

/// A key, and what the screen shows once it is drawn and not before.
type Step = (&'static str, fn(&str) -> bool);

fn time_keys(terminal: &mut Terminal, what: &str, steps: &[Step]) {
    let mut answer = |&(key, is_drawn): &Step| {
        timed(|| {
            terminal
                .send(key)
                .until(|it| is_drawn(&it.screen()))
                .received
                .len()
        })
    };
    let times = Vec::from_iter(steps.iter().cycle().take(20 * steps.len()).map(&mut answer));
    let worst = shown(*times.iter().max().unwrap());
    let count = times.len();
    report(
        what,
        format!(
            "{} median, {worst} worst of {count}",
            shown(median(times.into_iter()))
        ),
        "16 ms",
    );
}

pub fn keys_on_a_long_line() {
    let moving: [Step; 12] = [
        (">", |screen| screen.contains(" 1000/1000 ═")),
        ("<j", |screen| screen.contains("╚ 1/1000")),
        ("T", |screen| screen.contains("falling")),
        ("T", |screen| screen.contains("rising")),
        ("T", |screen| screen.contains("order of the line")),
        ("/", |screen| screen.contains("Find a station")),
        ("9", |screen| screen.contains("1 of ")),
        ("\x03", |screen| screen.contains("q quit")),
        ("3", |screen| screen.contains("╔ 3 DP")),
        ("4z", |screen| !screen.contains("1 Stations")),
        ("z", |screen| screen.contains("1 Stations")),
        ("1", |screen| screen.contains("╔ 1 Stations")),
    ];
    let editing: [Step; 2] = [
        ("+", |screen| screen.contains("line.toml *")),
        ("u", |screen| !screen.contains("line.toml *")),
    ];
    let folder = tempfile::tempdir().unwrap();
    let mut terminal = on(&problem("long", 1000, 5000), &folder);
    terminal.expect("best so far");
    time_keys(
        &mut terminal,
        "Moving, finding or sorting on 1,000 stations, while solving",
        &moving,
    );
    time_keys(&mut terminal, "An edit or an undo there", &editing);
    drop(terminal);

    let mut line = problem("long", 1000, 5000);
    for (index, station) in line["station"]
        .as_array_mut()
        .unwrap()
        .iter_mut()
        .enumerate()
    {
        station["name"] = format!("S{index}").into();
        if index % 10 == 5 {
            station["next"] = serde_json::json!({ format!("S{}", index + 1): 0.95, format!("S{}", index - 1): 0.05 });
        }
    }
    let mut terminal = on(&line, &folder);
    terminal.expect("q quit");
    time_keys(
        &mut terminal,
        "Moving, finding or sorting, with 100 rework loops among them",
        &moving,
    );
    time_keys(&mut terminal, "An edit or an undo there", &editing);
}

pub fn watching() {
    let folder = tempfile::tempdir().unwrap();
    let rates = |example: &str| {
        let mut terminal = Terminal::run(
            &[SLACKLINE, &format!("example:{example}")],
            folder.path(),
            &[],
        );
        terminal.expect("solved in");
        ["w", "+++", "+++", "++++++"].map(|keys| {
            let before = terminal.send(keys).received.len();
            let started = Instant::now();
            terminal.until(|_| started.elapsed() >= WATCHED);
            (terminal.received.len() - before) as f64 / started.elapsed().as_secs_f64() / 1e3
        })
    };
    let all = ["gearbox", "machining", "pumps", "bottling", "pallet-loop"].map(rates);
    let most = |speeds: std::ops::Range<usize>| {
        all.iter()
            .flat_map(|rates| &rates[speeds.clone()])
            .copied()
            .fold(0.0, f64::max)
    };
    report(
        "Watching at 80x24, the most of five examples",
        format!(
            "{:.1} KB/s at first, {:.1} KB/s at the worst speed",
            most(0..1),
            most(0..4)
        ),
        "20 KB/s",
    );
}
