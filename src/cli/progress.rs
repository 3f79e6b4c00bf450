//! The progress bar, which shows only on a terminal, and Ctrl-C.

use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use signal_hook::consts::SIGINT;

use crate::cancel::Cancel;
use crate::evaluate::Performance;
use crate::line::TimeUnit;
use crate::optimize::Progress;
use crate::report::numbers::show_rate;
use crate::report::terms;

/// Positions of the bar, far finer than a terminal can show.
const STEPS: u64 = 1_000;
/// Often enough that the clock beside the bar never seems stuck.
const TICK: Duration = Duration::from_millis(200);

/// The first Ctrl-C asks for the best so far, and a second ends the program.
pub fn on_interrupt() -> std::io::Result<Cancel> {
    let cancel = Cancel::default();
    signal_hook::flag::register_conditional_default(SIGINT, cancel.flag())?;
    signal_hook::flag::register(SIGINT, cancel.flag())?;
    Ok(cancel)
}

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
            bar.enable_steady_tick(TICK);
        }
        Self(bar)
    }

    fn show(&self, done: f64, message: String) {
        self.0.set_position((done.min(1.0) * STEPS as f64) as u64);
        self.0.set_message(message);
    }

    pub fn search(&self, progress: &Progress, unit: Option<TimeUnit>) {
        let best = progress.best.map(|best| {
            format!(
                ", best estimate {}",
                show_rate(unit, best.totals.throughput)
            )
        });
        self.show(
            progress.done,
            format!(
                "{}{}",
                terms::phase(progress.phase),
                best.unwrap_or_default()
            ),
        );
    }

    pub fn simulation(&self, so_far: &Performance, precision: f64) {
        let done = (precision * so_far.throughput / so_far.half_width.unwrap_or(0.0)).powi(2);
        self.show(done, format!("simulating: {}", terms::throughput(so_far)));
    }
}

impl Drop for Bar {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}
