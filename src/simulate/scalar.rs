//! One replication of each of several allocations, by either of the engines that follow single parts.

use std::sync::Arc;

use super::common::{Operations, Turnstile};
use super::engine::Engine;
use super::streams::Streams;
use super::tally::Tally;
use crate::line::Allocation;
use crate::model::{Clock, LINE_CLOCK, Meter, Model};

/// A run has stalled once the meter has not moved for this many events, and so many more for each
/// that a count usually takes, and those that filling the buffers could.
const LEAST_PATIENCE: f64 = 5e5;
const PATIENCE_PER_VISIT: f64 = 1e3;
/// An unlimited buffer counts as having this much room.
const MOST_FILLED: u32 = 20_000_000;

/// How far a run goes.
#[derive(Clone, Copy)]
pub enum Horizon {
    /// Until the meter has counted so many since the start.
    Count(u64),
    /// Until the next event is after this time.
    Time(f64),
}

/// Why a run came to a halt.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    AtHorizon,
    OutOfEvents,
    /// Nothing can ever move again.
    Standstill,
}

/// One replication of one allocation.
pub trait Replication: Send + Sync {
    /// An empty line at its first instant, with everything observed. `operations` are each station's.
    fn started(
        model: &Model,
        allocation: &Allocation,
        operations: &[Arc<Operations>],
        streams: &Streams,
    ) -> Self;
    fn advance(&mut self, to: Horizon, most_events: u64) -> Halt;
    /// The meter's count since the start.
    fn count(&self) -> u64;
    /// From here on its tally has only its time.
    fn stop_observing(&mut self);
    /// Since the start, and without the good parts.
    fn tally(&self) -> Tally;
    fn turnstile(&self) -> Option<&Turnstile>;
    fn turnstile_mut(&mut self) -> Option<&mut Turnstile>;
}

struct Counted<Run> {
    run: Run,
    /// The meter and the tally when counting began.
    count_from: u64,
    earlier: Tally,
    /// The meter will never count again.
    has_stalled: bool,
}

impl<Run: Replication> Counted<Run> {
    fn advance_to(&mut self, horizon: Horizon, patience: u64) {
        while !self.has_stalled {
            let before = self.run.count();
            let halt = self.run.advance(horizon, patience);
            if halt == Halt::AtHorizon {
                return;
            }
            self.has_stalled = halt == Halt::Standstill || self.run.count() == before;
        }
    }
}

pub struct Scalar<Run> {
    runs: Vec<Counted<Run>>,
    meter: Meter,
    line_clock: Clock,
    patience: u64,
    /// Since the start.
    steps: u64,
}

impl<Run: Replication> Scalar<Run> {
    pub fn new(model: &Model, allocations: &[Allocation], streams: &Streams) -> Self {
        let (meter, operations) = (model.meter, Operations::of(model, streams.samplers));
        let counted = |allocation| {
            let run = Run::started(model, allocation, &operations, streams);
            Counted {
                earlier: run.tally(),
                run,
                count_from: 0,
                has_stalled: false,
            }
        };
        let room = |allocation: &Allocation| {
            let each = allocation
                .iter()
                .map(|(id, &places)| model.buffers[id].room(places));
            each.map(|room| f64::from(room.min(MOST_FILLED))).sum()
        };
        let filling =
            allocations.iter().map(room).fold(0.0, f64::max) * model.stations.len() as f64;
        let visits: f64 = model.stations.iter().map(|it| it.cycles_at_ceiling).sum();
        let visits_per_count = visits / (meter.steps_per_time * meter.counts_per_step);
        Self {
            runs: allocations.iter().map(counted).collect(),
            meter,
            line_clock: model.clocks[LINE_CLOCK].clone(),
            patience: (LEAST_PATIENCE + PATIENCE_PER_VISIT * visits_per_count + filling) as u64,
            steps: 0,
        }
    }
}

impl<Run: Replication> Engine for Scalar<Run> {
    fn advance(&mut self, steps: u64) {
        self.steps += steps;
        let steps = self.steps as f64;
        for own in &mut self.runs {
            let horizon = match self.meter.period {
                Some(period) => Horizon::Time(
                    self.line_clock
                        .moment_at(period.time * (steps / period.steps as f64)),
                ),
                None => Horizon::Count(
                    ((steps * self.meter.counts_per_step).ceil() as u64).max(own.count_from + 1),
                ),
            };
            own.advance_to(horizon, self.patience);
        }
    }

    fn start_counting(&mut self) {
        for own in &mut self.runs {
            own.count_from = own.run.count();
            own.earlier = own.run.tally();
            own.run
                .turnstile_mut()
                .into_iter()
                .for_each(Turnstile::forget);
        }
    }

    fn observe_only(&mut self, allocations: usize) {
        (self.runs.iter_mut().skip(allocations)).for_each(|it| it.run.stop_observing());
    }

    fn tallies(&self, allocation: usize) -> Vec<Tally> {
        let own = &self.runs[allocation];
        let good_parts = match own.has_stalled {
            true => f64::NAN,
            false => (own.run.count() - own.count_from) as f64 * self.meter.good_per_count,
        };
        vec![Tally {
            good_parts,
            ..own.run.tally().since(&own.earlier)
        }]
    }

    fn outputs(&self, allocation: usize) -> Vec<&[u32]> {
        vec![
            self.runs[allocation]
                .run
                .turnstile()
                .map_or(&[], Turnstile::whole_periods),
        ]
    }

    fn retain(&mut self, keep: &[bool]) {
        let mut keep = keep.iter();
        self.runs.retain(|_| keep.next() == Some(&true));
    }
}
