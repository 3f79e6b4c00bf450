//! Clocks, memory and the rows of the table.

use std::io::Write;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use crate::terminal::SLACKLINE;

pub fn report(what: &str, measured: impl std::fmt::Display, target: &str) {
    println!("| {what} | {measured} | {target} |");
}

pub fn shown(time: Duration) -> String {
    match time.as_secs_f64() {
        seconds @ ..1e-3 => format!("{:.0} µs", 1e6 * seconds),
        seconds @ ..1e-2 => format!("{:.1} ms", 1e3 * seconds),
        seconds @ ..1.0 => format!("{:.0} ms", 1e3 * seconds),
        seconds => format!("{seconds:.1} s"),
    }
}

pub fn timed<T>(work: impl FnOnce() -> T) -> Duration {
    let started = Instant::now();
    std::hint::black_box(work());
    started.elapsed()
}

pub fn median(times: impl Iterator<Item = Duration>) -> Duration {
    let mut times: Vec<_> = times.collect();
    times.sort();
    times[times.len() / 2]
}

pub struct Run {
    pub time: Duration,
    pub megabytes: u64,
    pub succeeded: bool,
}

impl std::fmt::Display for Run {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(
            out,
            "{}, {} MB{}",
            shown(self.time),
            self.megabytes,
            if self.succeeded { "" } else { ", refused" }
        )
    }
}

/// Runs the program under a 2 GB cap, with `input` as the file that `FILE` stands for.
pub fn program(words: &str, input: &str) -> Run {
    run_of(SLACKLINE, words, input)
}

pub fn run_of(build: &str, words: &str, input: &str) -> Run {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    file.write_all(input.as_bytes()).unwrap();
    let script = format!(
        "ulimit -v 2000000; exec \"$0\" {}",
        words.replace("FILE", "\"$1\"")
    );
    let started = Instant::now();
    let mut kilobytes = 0;
    let mut child = Command::new("sh")
        .args(["-c", &script, build])
        .arg(file.path())
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    while child.try_wait().unwrap().is_none() {
        let status =
            std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap_or_default();
        let peak = status
            .split_whitespace()
            .skip_while(|word| *word != "VmHWM:")
            .nth(1);
        kilobytes = peak.map_or(kilobytes, |peak| peak.parse().unwrap());
        std::thread::sleep(Duration::from_millis(3));
    }
    let code = child.wait().unwrap().code();
    assert!(matches!(code, Some(0 | 2)), "`{words}` ended with {code:?}");
    Run {
        time: started.elapsed(),
        megabytes: kilobytes / 1000,
        succeeded: code == Some(0),
    }
}
