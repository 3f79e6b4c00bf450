//! Finding a circuit that has filled so that nothing in it can move.

use super::state::{BufferState, Machine, MachineId, StationState};
use crate::line::PerBuffer;
use crate::model::StationId;

/// Who waits for whom, at one instant of a run.
pub struct Waits<'a> {
    pub stations: &'a Vec<StationState>,
    pub machines: &'a Vec<Machine>,
    pub buffers: &'a PerBuffer<BufferState>,
}

impl Waits<'_> {
    /// The stations whose buffers a blocked machine waits for.
    fn awaited_by(&self, machine: MachineId) -> impl Iterator<Item = StationId> {
        let machine = &self.machines[machine];
        let buffers = self.stations[machine.station].awaited(machine.destination);
        buffers.map(|buffer| self.buffers[buffer].taker)
    }

    /// For a station on a circuit whose machines are all blocked: whether every machine is, that any
    /// of them waits for.
    fn is_gridlocked(&self, station: StationId) -> bool {
        let circuit = self.stations[station].circuit;
        let is_stuck = |station: StationId| {
            let own = &self.stations[station];
            own.circuit == circuit && own.blocked_machines == own.machines
        };
        let onward = |station: StationId| {
            (self.stations[station].machine_ids()).flat_map(|machine| self.awaited_by(machine))
        };
        if !onward(station).all(is_stuck) {
            return false;
        }
        let mut reached = vec![station];
        let mut done = 0;
        while let Some(&from) = reached.get(done) {
            for to in onward(from) {
                if !is_stuck(to) {
                    return false;
                } else if !reached.contains(&to) {
                    reached.push(to);
                }
            }
            done += 1;
        }
        true
    }

    /// The machines whose parts must swap places to free the gridlock that a station is in, if it is
    /// in one. They are found by following each station's longest-blocked part until that closes.
    #[inline(never)]
    pub fn ring_from(&self, mut station: StationId) -> Option<Vec<MachineId>> {
        if !self.is_gridlocked(station) {
            return None;
        }
        let mut path: Vec<MachineId> = Vec::new();
        loop {
            let is_here = |&machine: &MachineId| self.machines[machine].station == station;
            if let Some(start) = path.iter().position(is_here) {
                return Some(path.split_off(start));
            }
            let since = |&machine: &MachineId| self.machines[machine].since;
            let machines = self.stations[station].machine_ids();
            let longest = machines.min_by(|a, b| since(a).total_cmp(&since(b)))?;
            path.push(longest);
            station = self.awaited_by(longest).next().unwrap_or(station);
        }
    }

    /// A quick test for a machine that has just blocked, which nearly always rules a gridlock out.
    #[inline(always)]
    pub fn may_be_gridlocked(&self, machine: MachineId) -> bool {
        let is_all_blocked = |station: StationId| {
            let own = &self.stations[station];
            own.circuit.is_some() & (own.blocked_machines == own.machines)
        };
        let machine = &self.machines[machine];
        is_all_blocked(machine.station)
            && (machine.destination.buffer())
                .is_none_or(|to| is_all_blocked(self.buffers[to].taker))
    }
}
