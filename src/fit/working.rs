//! The time that machines worked, where a log tells only when they were up.
//!
//! A machine fails only while it works, and how long it waits depends on every station's stops. So
//! the line is simulated, each station's up time is split as the simulation splits it, and the
//! stops are fitted again, until nothing moves.

use crate::cancel::{Cancel, Cancelled};
use crate::experiment::simulate;
use crate::figures::Settings;
use crate::line::Line;
use crate::model::Variant;
use crate::tuning::fit;

/// A change of the shares that no longer shows in throughput.
const TOLERANCE: f64 = 1e-3;
/// Enough to know a share to within that, since it is a ratio of times that err together.
const PRECISION: f64 = 0.003;
pub const FEW_STATIONS: usize = 20;
const MOST_ROUNDS: usize = 25;
/// A machine that worked less of its up time has stops that the line cannot explain.
const LEAST_SHARE: f64 = 1e-3;
/// Steps that shrink more slowly than this are not extrapolated in full.
const MOST_RATIO: f64 = 0.8;

pub struct Shares {
    /// Of each station's up time, the share at work.
    pub working: Vec<f64>,
    pub is_settled: bool,
}

fn distance(from: &[f64], to: &[f64]) -> f64 {
    let each = from.iter().zip(to);
    each.map(|(from, to)| (to / from).ln()).sum::<f64>() / from.len() as f64
}

/// `line_with` gives the line whose stops are fitted to some shares, if that is valid.
pub fn shares(
    stations: usize,
    line_with: &dyn Fn(&[f64]) -> Option<Line>,
    seed: u64,
    cancel: &Cancel,
    watch: &mut dyn FnMut(f64),
) -> Result<Shares, Cancelled> {
    let mut settings = Settings {
        seed,
        precision: PRECISION,
        most_effort: Some(fit::WORKING_SHARES * stations.max(FEW_STATIONS) as f64),
        ..Settings::default()
    };
    let mut working = vec![1.0; stations];
    let mut last_step: Option<f64> = None;
    for round in 0..MOST_ROUNDS {
        let Some(line) = line_with(&working) else {
            break;
        };
        watch(1.0 - 0.6_f64.powi(round as i32));
        let figures = simulate(&Variant::of(&line), settings, cancel, &mut |_| {})?.performance;
        // The same length keeps the same random numbers, so that the rounds can settle.
        settings.parts = settings.parts.or(figures.parts);
        let found = figures.stations.iter().map(|station| {
            (station.working / (1.0 - station.down).max(LEAST_SHARE)).clamp(LEAST_SHARE, 1.0)
        });
        let mut found: Vec<f64> = found.collect();
        let step = distance(&working, &found);
        if round > 0 && step.abs() < TOLERANCE {
            return Ok(Shares {
                is_settled: found.iter().any(|&share| share > LEAST_SHARE),
                working: found,
            });
        }
        // The steps shrink by a steady ratio, so every other one jumps to their sum (Aitken).
        match last_step.take() {
            Some(last) => {
                let ratio = (step / last).clamp(0.0, MOST_RATIO);
                let jump = (step * ratio / (1.0 - ratio)).exp();
                for share in &mut found {
                    *share = (*share * jump).clamp(LEAST_SHARE, 1.0);
                }
            }
            None => last_step = Some(step),
        }
        working = found;
    }
    Ok(Shares {
        working,
        is_settled: false,
    })
}
