//! One replication of each of several allocations, event by event.

use super::observer::Unobserved;
use super::run::{Halt, Horizon, Run};
use super::state::Operations;
use super::stops::Folding;
use super::tallies::Tallies;
use crate::line::Allocation;
use crate::model::{LINE_CLOCK, Meter, Model};
use crate::simulate::engine::Engine;
use crate::simulate::streams::Streams;
use crate::simulate::tally::Tally;

/// A run has stalled once the meter has not moved for this many events, and so many more for each
/// that a count usually takes, and those that filling the buffers could.
const LEAST_PATIENCE: f64 = 5e5;
const PATIENCE_PER_VISIT: f64 = 1e3;
/// An unlimited buffer counts as having this much room.
const MOST_FILLED: u32 = 20_000_000;

/// A run, and what is being counted of it.
struct Counted {
    run: Run,
    /// `None` where only the throughput is wanted.
    tallies: Option<Tallies>,
    /// The clock and the meter when counting began.
    time_from: f64,
    count_from: u64,
    /// The meter will never count again.
    has_stalled: bool,
}

impl Counted {
    fn start_counting(&mut self) {
        (self.time_from, self.count_from) = (self.run.time_on(LINE_CLOCK), self.run.count);
        self.tallies.iter_mut().for_each(|it| it.restart(&self.run));
    }

    /// How far so many steps since the start take the run.
    fn horizon(&self, meter: Meter, steps: u64) -> Horizon {
        let Some(period) = meter.period else {
            let count = (steps as f64 * meter.counts_per_step).ceil() as u64;
            return Horizon::Count(count.max(self.count_from + 1));
        };
        Horizon::Time(
            self.run
                .clocks
                .clock(LINE_CLOCK)
                .moment_at(period.time * (steps as f64 / period.steps as f64)),
        )
    }

    fn advance_to(&mut self, horizon: Horizon, patience: u64) {
        while !self.has_stalled {
            let before = self.run.count;
            let halt = match &mut self.tallies {
                Some(tallies) => self.run.advance(horizon, patience, tallies),
                None => self.run.advance(horizon, patience, &mut Unobserved),
            };
            if halt == Halt::AtHorizon {
                return;
            }
            self.has_stalled = halt == Halt::Standstill || self.run.count == before;
        }
    }
}

pub struct Events {
    runs: Vec<Counted>,
    meter: Meter,
    patience: u64,
    /// Since the start.
    steps: u64,
}

impl Events {
    pub fn new(model: &Model, allocations: &[Allocation], streams: &Streams) -> Self {
        let (meter, operations) = (model.meter, Operations::of(model, streams.samplers));
        let counted = |allocation| {
            let folding = Folding::WherePossible;
            let mut counted = Counted {
                run: Run::at_rest(
                    model,
                    allocation,
                    meter.filled,
                    folding,
                    &operations,
                    streams,
                )
                .started(),
                tallies: Some(Tallies::of(model)),
                time_from: 0.0,
                count_from: 0,
                has_stalled: false,
            };
            counted.start_counting();
            counted
        };
        let runs = Vec::from_iter(allocations.iter().map(counted));
        let room = |it: &Counted| {
            it.run
                .buffers
                .values()
                .map(|it| f64::from(it.room.min(MOST_FILLED)))
                .sum()
        };
        let filling = runs.iter().map(room).fold(0.0, f64::max) * model.stations.len() as f64;
        let visits: f64 = model.stations.iter().map(|it| it.cycles_at_ceiling).sum();
        let visits_per_count = visits / (meter.steps_per_time * meter.counts_per_step);
        Self {
            runs,
            meter,
            patience: (LEAST_PATIENCE + PATIENCE_PER_VISIT * visits_per_count + filling) as u64,
            steps: 0,
        }
    }
}

impl Engine for Events {
    fn advance(&mut self, steps: u64) {
        self.steps += steps;
        for run in &mut self.runs {
            run.advance_to(run.horizon(self.meter, self.steps), self.patience);
        }
    }

    fn start_counting(&mut self) {
        self.runs.iter_mut().for_each(Counted::start_counting);
    }

    fn observe_only(&mut self, allocations: usize) {
        (self.runs.iter_mut().skip(allocations)).for_each(|it| it.tallies = None);
    }

    fn tallies(&self, allocation: usize) -> Vec<Tally> {
        let own = &self.runs[allocation];
        let mut tally = Tally {
            time: own.run.time_on(LINE_CLOCK) - own.time_from,
            good_parts: match own.has_stalled {
                true => f64::NAN,
                false => (own.run.count - own.count_from) as f64 * self.meter.good_per_count,
            },
            ..Tally::default()
        };
        if let Some(tallies) = own.tallies.clone() {
            tallies.fill_in(&own.run, &mut tally);
        }
        vec![tally]
    }

    fn retain(&mut self, keep: &[bool]) {
        let mut keep = keep.iter();
        self.runs.retain(|_| keep.next() == Some(&true));
    }
}
