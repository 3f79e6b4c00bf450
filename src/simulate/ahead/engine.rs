//! How far a run goes ahead, and what it has counted when it halts.

use std::sync::Arc;

use super::crew::{Crew, Seat};
use super::mode::{InShifts, Operated, Plain};
use super::run::Run;
use super::station::{MOST_MACHINES, Station};
use crate::line::{Allocation, Supply};
use crate::model::{ClockId, CompiledBuffer, LINE_CLOCK, Meter, Model};
use crate::simulate::common::{Operations, StationSums, Turnstile};
use crate::simulate::scalar::{Halt, Horizon, Replication};
use crate::simulate::streams::Streams;
use crate::simulate::tally::Tally;

/// Each place is a time in a ring, so with more than this the event engine takes far less memory.
const MOST_PLACES: u64 = 200_000;
/// The limit moves on by this share of the least time that the parts still to be counted can take.
const SHARE_OF_THE_REST: f64 = 0.8;

pub struct AheadRun {
    run: Run,
    meter: Meter,
    has_operations: bool,
    has_hours: bool,
    is_observed: bool,
    /// The moment that it has run to.
    limit: f64,
    /// The first time after the limit at which anything happens.
    next_post: f64,
}

impl AheadRun {
    /// A buffer with no limit would let its sender run ahead for ever. A part that keeps its place, or a new
    /// one at a station that is never starved, must not pass those that ride there, or start at a later time
    /// than its machine falls free.
    pub fn suits(model: &Model, places: u64) -> bool {
        let fits = |buffer: &CompiledBuffer| {
            let station = &model.stations[buffer.taker];
            let takes_returns = buffer.supply == Supply::EndlessAndReturns;
            let starts_at_once = station.inputs.len() == 1
                && buffer.takes == 1
                && model.clocks.len() == 1
                && model.closed_loop.is_none();
            let is_passed = takes_returns || buffer.senders.contains(&buffer.taker);
            !(buffer.written.is_unlimited
                || station.machines as usize > MOST_MACHINES
                || (is_passed && buffer.written.is_conveyor())
                || (takes_returns && !starts_at_once)
                || (buffer.supply == Supply::Pallets && !buffer.senders.is_empty()))
        };
        let on_machines: u64 = model
            .buffers
            .values()
            .map(|it| u64::from(it.room_on_machines))
            .sum();
        places + on_machines <= MOST_PLACES && model.buffers.values().all(fits)
    }

    fn run_to(&mut self, limit: f64) {
        self.limit = limit;
        self.next_post = match self.has_operations {
            _ if self.has_hours => self.run.run_to::<InShifts>(limit),
            true => self.run.run_to::<Operated>(limit),
            false => self.run.run_to::<Plain>(limit),
        };
    }

    /// The time that a clock has run since a moment, if that has come.
    fn time_since(&self, clock: ClockId, moment: f64) -> f64 {
        let dials = &self.run.floor.dials;
        dials.glance(clock, self.limit) - dials.glance(clock, moment.min(self.limit))
    }

    /// The time that a station's idle machines have been so, on some clock.
    fn idle_time(&self, own: &Station, clock: ClockId) -> f64 {
        (own.started..own.freed)
            .map(|nth| self.time_since(clock, own.free_for(nth).0))
            .sum()
    }

    /// With the waits for parts and room that are under way.
    fn sums_of(&self, own: &Station) -> StationSums {
        let mut sums = own.sums.clone();
        own.draws.record(&mut sums);
        sums.cycles = own.cycles as f64;
        sums.starved += self.idle_time(own, own.clock);
        let unseen = own
            .dues
            .iter()
            .map(|due| due.0)
            .filter(|_| own.pace.onward.is_some());
        let holding = own
            .machines
            .iter()
            .filter(|it| it.holding > 0 || it.is_leaving);
        sums.blocked += (unseen.chain(holding.map(|it| it.finish)))
            .map(|finish| self.time_since(own.clock, finish))
            .sum::<f64>();
        sums
    }
}

impl Replication for AheadRun {
    fn started(
        model: &Model,
        allocation: &Allocation,
        operations: &[Arc<Operations>],
        streams: &Streams,
    ) -> Self {
        let mut own = Self {
            run: Run::at_rest(model, allocation, operations, streams),
            meter: model.meter,
            has_operations: model.has_operations,
            has_hours: model.clocks.len() > 1,
            is_observed: true,
            limit: 0.0,
            next_post: 0.0,
        };
        own.run_to(0.0);
        own
    }

    /// A count is reached in ever shorter strides of time, down to one step.
    fn advance(&mut self, to: Horizon, most_events: u64) -> Halt {
        let count = match to {
            Horizon::Count(count) => count,
            Horizon::Time(time) => {
                self.run_to(time.max(self.limit));
                return Halt::AtHorizon;
            }
        };
        let mut events = 0.0;
        while let Some(left) = count.checked_sub(self.count() + 1) {
            if self.next_post.is_infinite() {
                return Halt::Standstill;
            } else if events > most_events as f64 {
                return Halt::OutOfEvents;
            }
            let steps = (SHARE_OF_THE_REST * left as f64 / self.meter.counts_per_step).max(1.0);
            events += steps;
            self.run_to((self.limit + steps / self.meter.steps_per_time).max(self.next_post));
        }
        Halt::AtHorizon
    }

    fn count(&self) -> u64 {
        let departed = |own: &Station| match own.pace.onward {
            Some(onward) if self.run.buffers[onward].of_parts.is_none() => own.cycles,
            _ => own.departed,
        };
        match self.meter.station {
            Some(station) => self.run.stations[station].cycles,
            None => self.run.stations.iter().map(departed).sum(),
        }
    }

    fn turnstile(&self) -> Option<&Turnstile> {
        self.run.turnstile.as_deref()
    }

    fn turnstile_mut(&mut self) -> Option<&mut Turnstile> {
        self.run.turnstile.as_deref_mut()
    }

    fn stop_observing(&mut self) {
        self.is_observed = false;
    }

    fn tally(&self) -> Tally {
        let run = &self.run;
        let time = run.floor.dials.glance(LINE_CLOCK, self.limit);
        if !self.is_observed {
            return Tally::of_time(time);
        }
        let mut sums = run.sums.clone();
        sums.crews.clone_from(&run.floor.traffic);
        sums.stations = run.stations.iter().map(|own| self.sums_of(own)).collect();
        for Seat { machine, call, .. } in run.floor.crews.iter().flat_map(Crew::waiting) {
            let time = self.time_since(run.stations[machine.station].clock, call.made);
            sums.stations[machine.station].waited(call.task, time);
        }
        let each = run
            .stations
            .iter()
            .zip(&mut sums.stations)
            .map(|(own, sums)| {
                let machines = own.machines.len() as f64;
                sums.work.working =
                    machines * self.time_since(own.clock, 0.0) - sums.time_not_at_work();
                machines * time
                    - if self.has_hours {
                        own.empty_time + self.idle_time(own, LINE_CLOCK)
                    } else {
                        sums.starved
                    }
            });
        let occupied = Vec::from_iter(each);
        for (id, buffer) in sums.buffers.ids().zip(&run.buffers) {
            let own = &mut sums.buffers[id];
            own.found_full = buffer.found_full as f64;
            own.offered = if buffer.is_endless() {
                0.0
            } else {
                (buffer.entered - buffer.new_parts) as f64
            };
            // Where no parts wait, there are only those on the machines.
            (own.stays, own.level) = match buffer.of_parts {
                Some(_) => (buffer.stays, buffer.level() as f64),
                None => (f64::from(buffer.takes) * occupied[buffer.taker], 0.0),
            };
        }
        sums.tally(
            time,
            run.parts
                .as_ref()
                .map(|it| it.lot_excess())
                .unwrap_or_default(),
        )
    }
}
