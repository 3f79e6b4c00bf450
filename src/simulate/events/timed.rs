//! A run that follows each part, for the spread of their lead times.

use super::observer::Unobserved;
use super::run::Run;
use crate::line::Allocation;
use crate::model::{Model, with_exact_ties};
use crate::simulate::common::{Folding, Operations};
use crate::simulate::scalar::{Halt, Horizon};
use crate::simulate::streams::Streams;

/// A run whose meter has not moved in so many events has stalled.
const PATIENCE: u64 = 20_000_000;

pub struct TimedRun {
    run: Run,
    counts_per_step: f64,
}

impl TimedRun {
    pub fn new(model: &Model, allocation: &Allocation, streams: &Streams) -> Self {
        let model = &*with_exact_ties(model);
        let operations = Operations::of(model, streams.samplers);
        let run = Run::at_rest(
            model,
            allocation,
            model.meter.filled,
            Folding::WherePossible,
            &operations,
            streams,
        );
        Self {
            run: run.timing_parts(model, streams).started(),
            counts_per_step: model.meter.counts_per_step,
        }
    }

    /// Runs so many more steps, and gives the lead times of the good parts that left in them.
    pub fn lead_times(&mut self, steps: f64) -> Vec<f32> {
        let to = Horizon::Count(self.run.count + (steps * self.counts_per_step).ceil() as u64);
        let mut before = None;
        while before.replace(self.run.count) != Some(self.run.count)
            && self.run.advance(to, PATIENCE, &mut Unobserved) == Halt::OutOfEvents
        {}
        let kept = self
            .run
            .parts
            .as_mut()
            .and_then(|parts| parts.lead_times.as_mut());
        kept.map(std::mem::take).unwrap_or_default()
    }
}
