//! Who waits for whom, as far as that is known.

use super::buffer::{Buffer, InputId, MachineAt};
use super::station::{Machine, Station};
use crate::model::StationId;
use crate::simulate::common::Waits;

pub struct Known<'a> {
    pub stations: &'a Vec<Station>,
    pub buffers: &'a Vec<Buffer>,
}

impl Known<'_> {
    fn machine(&self, at: MachineAt) -> &Machine {
        &self.stations[at.station].machines[at.nth as usize]
    }

    /// The buffers that a blocked machine waits for.
    pub fn awaited(&self, at: MachineAt) -> impl Iterator<Item = InputId> {
        let own = &self.stations[at.station];
        let drawn = own.draws.awaited(self.machine(at).destination);
        (own.pace.onward.into_iter()).chain(drawn.map(InputId::from))
    }

    #[inline(always)]
    fn may_be_stuck(&self, station: StationId) -> bool {
        let own = &self.stations[station];
        let blocked = if own.pace.onward.is_some() {
            own.unknown == 0
        } else {
            own.held == own.machines.len()
        };
        blocked & !self.buffers[own.awaited].has_room()
    }

    /// A quick test, which nearly always rules a gridlock out: whether one way on from a station is blocked for ever.
    #[inline(always)]
    pub fn may_be_gridlocked(&self, mut station: StationId) -> bool {
        self.stations.iter().all(|_| {
            let next = self.buffers[self.stations[station].awaited].taker;
            self.may_be_stuck(std::mem::replace(&mut station, next))
        })
    }
}

impl Waits for Known<'_> {
    type Machine = MachineAt;

    fn stuck_on(&self, station: StationId) -> Option<usize> {
        let mut awaited = self.machines(station).flat_map(|it| self.awaited(it));
        let is_stuck = self.may_be_stuck(station) && !awaited.any(|it| self.buffers[it].has_room());
        self.stations[station].circuit.filter(|_| is_stuck)
    }

    fn machines(&self, station: StationId) -> impl Iterator<Item = MachineAt> {
        let count = self.stations[station].machines.len() as u64;
        (0..count).map(move |nth| MachineAt { station, nth })
    }

    fn awaited_by(&self, machine: MachineAt) -> impl Iterator<Item = StationId> {
        self.awaited(machine).map(|it| self.buffers[it].taker)
    }

    fn blocked_since(&self, at: MachineAt) -> f64 {
        match self.stations[at.station].pace.onward {
            // Such a station's machines are taken in the order that they are due.
            Some(_) => self.stations[at.station].dues[at.nth as usize].0,
            None => self.machine(at).finish,
        }
    }
}
