//! The observer that gives an evaluation its figures.

use super::observer::Observer;
use super::run::Run;
use super::state::{Machine, MachineState};
use crate::line::BufferId;
use crate::model::{LINE_CLOCK, ProductId, ResourceId, StationId};
use crate::simulate::common::Sums;
use crate::simulate::tally::Tally;

/// All that has been counted since the start of a run.
pub fn tally_of(run: &Run, mut sums: Sums) -> Tally {
    for machine in &run.machines {
        sums.state_ended(machine, run.time_on(run.stations[machine.station].clock));
    }
    for (own, station) in sums.stations.iter_mut().zip(&run.stations) {
        station.draws.record(own);
    }
    for (id, buffer) in run.buffers.iter() {
        sums.buffers[id].level = buffer.level().into();
    }
    for (own, crew) in sums.crews.iter_mut().zip(&run.crews) {
        own.busy += run.time_on(crew.clock) * f64::from(crew.busy());
    }
    let lots = run.parts.as_ref().map(|it| it.lot_excess());
    sums.tally(run.time_on(LINE_CLOCK), lots.unwrap_or_default())
}

impl Observer for Sums {
    #[inline(always)]
    fn entered(&mut self, buffer: BufferId, _: f64) {
        self.buffers[buffer].offered += 1.0;
    }

    #[inline(always)]
    fn level_changed(&mut self, buffer: BufferId, by: f64, now: f64) {
        self.buffers[buffer].stays -= now * by;
    }

    #[inline(always)]
    fn found_full(&mut self, buffer: BufferId, _: StationId) {
        self.buffers[buffer].found_full += 1.0;
    }

    #[inline(always)]
    fn state_ended(&mut self, machine: &Machine, now: f64) {
        let (own, time) = (&mut self.stations[machine.station], now - machine.since);
        match machine.state {
            MachineState::Starved => own.starved += time,
            MachineState::Blocked => own.blocked += time,
            MachineState::Waiting => own.waited(machine.task, time),
            MachineState::Working | MachineState::Stopped => own.spent(machine.task, time),
        }
    }

    #[inline(always)]
    fn job_taken(&mut self, crew: ResourceId, waited: f64, walk: f64, now: f64) {
        let own = &mut self.crews[crew];
        own.busy -= now;
        own.walking += walk;
        own.waited += waited + walk;
        own.calls += 1.0;
    }

    #[inline(always)]
    fn job_done(&mut self, crew: ResourceId, now: f64) {
        self.crews[crew].busy += now;
    }

    #[inline(always)]
    fn product_left(&mut self, product: ProductId, lead_time: f64) {
        self.products[product].good += 1.0;
        self.products[product].lead_times += lead_time;
    }

    #[inline(always)]
    fn cycle_ended(&mut self, station: StationId) {
        self.stations[station].cycles += 1.0;
    }

    #[inline(always)]
    fn chose_way(&mut self, station: StationId, way: usize) {
        self.stations[station].chose(way);
    }

    #[inline(always)]
    fn arrived(&mut self, count: f64, lost: f64) {
        self.arrived += count;
        self.lost += lost;
    }

    fn gridlock_cleared(&mut self) {
        self.gridlocks += 1.0;
    }
}
