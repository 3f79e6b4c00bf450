//! The progress bar, which shows only on a terminal.

use std::thread;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use crate::figures::Performance;
use crate::optimize::{Event, Progress};
use crate::report::numbers::show_rate;
use crate::report::terms;

/// Positions of the bar, far finer than a terminal can show.
const STEPS: u64 = 1_000;
/// Often enough that the clock beside the bar never seems stuck.
const TICK: Duration = Duration::from_millis(200);

/// It clears itself when it is dropped.
pub struct Bar(ProgressBar);

impl Bar {
    pub fn new() -> Self {
        let style = ProgressStyle::with_template("{elapsed:>3} [{bar:24}] {wide_msg}");
        let style = style
            .unwrap_or_else(|_| ProgressStyle::default_bar())
            .progress_chars("=> ");
        let bar = ProgressBar::new(STEPS).with_style(style);
        if !bar.is_hidden() {
            // indicatif's own ticker panics where no thread can start.
            let ticked = bar.clone();
            let _ = thread::Builder::new().spawn(move || {
                while !ticked.is_finished() {
                    ticked.tick();
                    thread::sleep(TICK);
                }
            });
        }
        Self(bar)
    }

    pub fn show(&self, done: f64, message: String) {
        self.0.set_position((done.min(1.0) * STEPS as f64) as u64);
        self.0.set_message(message);
    }

    /// `done` is the share of the whole solve.
    pub fn solve(&self, event: &Event, done: f64) {
        match event {
            Event::Searching(progress) => self.show(done, searching(progress)),
            Event::Found(_) | Event::Checked(_) => {}
            Event::Checking(so_far) => self.show(done, simulating(so_far)),
        }
    }

    pub fn search(&self, progress: &Progress) {
        self.show(progress.done, searching(progress));
    }

    pub fn simulation(&self, so_far: &Performance, precision: f64) {
        self.show(so_far.share_done(precision), simulating(so_far));
    }
}

fn searching(progress: &Progress) -> String {
    let best = progress.best.map(|best| {
        format!(
            ", best estimate {}",
            show_rate(progress.line.unit, best.totals.throughput)
        )
    });
    format!(
        "{}{}",
        terms::phase(progress.phase),
        best.unwrap_or_default()
    )
}

fn simulating(so_far: &Performance) -> String {
    format!("simulating: {}", terms::throughput(so_far))
}

impl Drop for Bar {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}
