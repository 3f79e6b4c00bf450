//! Who waits for whom, at one instant of a run.

use super::state::{BufferState, Machine, StationState};
use crate::line::PerBuffer;
use crate::model::StationId;
use crate::simulate::common::{MachineId, Waits};

pub struct Instant<'a> {
    pub stations: &'a Vec<StationState>,
    pub machines: &'a Vec<Machine>,
    pub buffers: &'a PerBuffer<BufferState>,
}

impl Waits for Instant<'_> {
    type Machine = MachineId;

    #[inline(always)]
    fn stuck_on(&self, station: StationId) -> Option<usize> {
        let own = &self.stations[station];
        own.circuit.filter(|_| own.blocked_machines == own.machines)
    }

    fn machines(&self, station: StationId) -> impl Iterator<Item = MachineId> {
        self.stations[station].machine_ids()
    }

    fn awaited_by(&self, machine: MachineId) -> impl Iterator<Item = StationId> {
        let machine = &self.machines[machine];
        let buffers = self.stations[machine.station]
            .draws
            .awaited(machine.destination);
        buffers.map(|buffer| self.buffers[buffer].taker)
    }

    fn blocked_since(&self, machine: MachineId) -> f64 {
        self.machines[machine].since
    }
}
