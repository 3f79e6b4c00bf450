//! An estimate recorded step by step, to be watched and replayed.

use std::sync::Arc;

use super::Estimator;
use crate::analytic::decomposition::{Decomposition, Fit, Status, Step};
use crate::cancel::{Cancel, Cancelled};
use crate::figures::{Method, Performance};
use crate::line::Allocation;

/// A distribution is summed into at most this many bars.
const BARS: usize = 64;
/// Frames are thinned to keep about this many stations' figures.
const MOST_RECORDS: usize = 40_000;

#[derive(Clone, Debug)]
pub struct StationRecord {
    pub mean_parts: f64,
    pub found_full: f64,
    pub fit: Fit,
    /// Shares of time, each for `bar_width` queue lengths. Empty before the queue is first solved.
    pub bars: Vec<f32>,
    pub bar_width: usize,
}

#[derive(Clone, Debug)]
pub struct Frame {
    pub status: Status,
    pub throughput: Option<f64>,
    pub stations: Vec<StationRecord>,
}

#[derive(Clone, Debug)]
pub struct Sweeps {
    pub method: Method,

    /// Never empty.
    pub frames: Vec<Arc<Frame>>,
    /// One for each sweep.
    pub residuals: Vec<f64>,
}

impl Frame {
    fn of(decomposition: &dyn Decomposition, stations: usize) -> Self {
        let status = decomposition.status();
        let flow = (status.step != Step::Preparation).then(|| decomposition.flow());
        let record = |index| {
            let figures = flow
                .as_ref()
                .map(|flow| flow.stations[index])
                .unwrap_or_default();
            let shares = if flow.is_some() {
                decomposition.distribution(index)
            } else {
                Vec::new()
            };
            let bar_width = shares.len().div_ceil(BARS).max(1);
            StationRecord {
                mean_parts: figures.mean_parts,
                found_full: figures.found_full,
                fit: decomposition.fit(index),
                bars: shares
                    .chunks(bar_width)
                    .map(|bar| bar.iter().sum::<f64>() as f32)
                    .collect(),
                bar_width,
            }
        };
        Self {
            status,
            stations: (0..stations).map(record).collect(),
            throughput: flow.map(|flow| flow.throughput),
        }
    }
}

impl Sweeps {
    /// Runs the estimator's decomposition to its end. `watch` sees the trace after each recorded
    /// step.
    fn record(
        estimator: &Estimator,
        allocation: &Allocation,
        cancel: &Cancel,
        watch: &mut dyn FnMut(&Self),
    ) -> Result<Self, Cancelled> {
        let mut decomposition = estimator.decomposition(allocation);
        let frames = vec![Frame::of(&*decomposition, allocation.len()).into()];
        let method = decomposition.method();
        let mut trace = Self {
            method,

            frames,
            residuals: Vec::new(),
        };
        let mut stride = 1;
        for step in 1_usize.. {
            decomposition.step(cancel)?;
            let status = decomposition.status();
            if status.step == Step::ReviseService {
                trace.residuals.push(status.residual);
            }
            if step % stride == 0 || status.finished() {
                trace
                    .frames
                    .push(Frame::of(&*decomposition, allocation.len()).into());
                watch(&trace);
            }
            if status.finished() {
                break;
            }
            if trace.frames.len() * allocation.len() > MOST_RECORDS {
                trace.frames = trace.frames.into_iter().step_by(2).collect();
                stride *= 2;
            }
        }
        Ok(trace)
    }
}

#[derive(Clone, Debug)]
pub enum Trace {
    Sweeps(Sweeps),
    /// A short simulation's figures as it goes on. Never empty.
    Settling(Arc<[Performance]>),
}

impl Trace {
    /// `watch` sees a decomposition after each recorded step.
    pub fn record(
        estimator: &Estimator,
        allocation: &Allocation,
        cancel: &Cancel,
        watch: &mut dyn FnMut(&Sweeps),
    ) -> Result<Self, Cancelled> {
        match estimator.settling(allocation, cancel) {
            Some(figures) => Ok(Self::Settling(figures?.into())),
            None => Sweeps::record(estimator, allocation, cancel, watch).map(Self::Sweeps),
        }
    }

    pub fn frame_count(&self) -> usize {
        match self {
            Self::Sweeps(sweeps) => sweeps.frames.len(),
            Self::Settling(figures) => figures.len(),
        }
    }
}
