//! A run of the event engine, and what is being counted of it.

use std::sync::Arc;

use super::observer::Unobserved;
use super::run::Run;
use super::tallies::tally_of;
use crate::line::Allocation;
use crate::model::{LINE_CLOCK, Model};
use crate::simulate::common::{Folding, Operations, Sums, Turnstile};
use crate::simulate::scalar::{Halt, Horizon, Replication};
use crate::simulate::streams::Streams;
use crate::simulate::tally::Tally;

pub struct EventRun {
    run: Run,
    /// `None` where only the throughput is wanted.
    sums: Option<Sums>,
}

impl Replication for EventRun {
    fn started(
        model: &Model,
        allocation: &Allocation,
        operations: &[Arc<Operations>],
        streams: &Streams,
    ) -> Self {
        let (filled, folding) = (model.meter.filled, Folding::WherePossible);

        let run = Run::at_rest(model, allocation, filled, folding, operations, streams);
        Self {
            run: run.started(),
            sums: Some(Sums::of(model)),
        }
    }

    fn advance(&mut self, to: Horizon, most_events: u64) -> Halt {
        match &mut self.sums {
            Some(sums) => self.run.advance(to, most_events, sums),
            None => self.run.advance(to, most_events, &mut Unobserved),
        }
    }

    fn count(&self) -> u64 {
        self.run.count
    }

    fn turnstile(&self) -> Option<&Turnstile> {
        self.run.turnstile.as_deref()
    }

    fn turnstile_mut(&mut self) -> Option<&mut Turnstile> {
        self.run.turnstile.as_deref_mut()
    }

    fn stop_observing(&mut self) {
        self.sums = None;
    }

    fn tally(&self) -> Tally {
        match self.sums.clone() {
            Some(sums) => tally_of(&self.run, sums),
            None => Tally::of_time(self.run.time_on(LINE_CLOCK)),
        }
    }
}
