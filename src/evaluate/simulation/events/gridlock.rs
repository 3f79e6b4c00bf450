//! A loop that has filled so that nothing in it can move, and the swap that frees it.

use super::parts::{Bound, Machine};
use super::run::Run;
use crate::evaluate::simulation::tally::SAME_INSTANT;

impl Run {
    /// The stations whose inputs a blocked machine waits for.
    fn awaited_stations(&self, machine: usize) -> impl Iterator<Item = usize> {
        let machine = &self.machines[machine];
        let inputs = self.awaited(machine.station as usize, machine.bound);
        inputs.map(|input| self.inputs[input].station as usize)
    }

    /// For a station on a loop whose machines are all blocked: whether every machine is, that any of
    /// them waits for.
    fn is_gridlocked(&self, station: usize) -> bool {
        let on_loop = self.nodes[station].on_loop;
        let is_stuck = |station: usize| {
            let node = &self.nodes[station];
            node.on_loop == on_loop && node.blocked_machines == node.machines
        };
        let onward = |station: usize| {
            self.nodes[station]
                .machine_range()
                .flat_map(|machine| self.awaited_stations(machine))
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

    /// The machines met by following each station's longest-blocked part, from where that closes.
    fn ring_from(&self, mut station: usize) -> Vec<usize> {
        let mut path: Vec<usize> = Vec::new();
        loop {
            let is_here = |&machine: &usize| self.machines[machine].station as usize == station;
            if let Some(start) = path.iter().position(is_here) {
                return path.split_off(start);
            }
            let since = |machine: &usize| self.machines[*machine].since;
            let machines = self.nodes[station].machine_range();
            let longest = machines
                .min_by(|a, b| since(a).total_cmp(&since(b)))
                .unwrap_or(0);
            path.push(longest);
            station = self.awaited_stations(longest).next().unwrap_or(station);
        }
    }

    /// For a machine that has just blocked.
    #[inline(always)]
    pub(super) fn clear_any_gridlock(&mut self, machine: usize) {
        let is_all_blocked = |station: u32| {
            let node = &self.nodes[station as usize];
            node.on_loop.is_some() & (node.blocked_machines == node.machines)
        };
        let Machine { station, bound, .. } = self.machines[machine];
        let may_be_stuck = is_all_blocked(station)
            && match bound {
                Bound::Input(to) => is_all_blocked(self.inputs[to as usize].station),
                Bound::PalletReturn => is_all_blocked(0),
                Bound::AnyLane | Bound::Out => true,
            };
        if may_be_stuck && self.is_gridlocked(station as usize) {
            self.swap_ring(station as usize);
        }
    }

    #[inline(never)]
    fn swap_ring(&mut self, station: usize) {
        self.counts.gridlocks += 1;
        for index in self.ring_from(station) {
            let machine = &self.machines[index];
            let bound = machine.bound;
            let input = self
                .awaited(machine.station as usize, bound)
                .next()
                .unwrap_or(0);
            // Even the part that closed the ring found no room.
            self.inputs[input].found_full += u64::from(machine.since >= self.now * SAME_INSTANT);
            self.let_in::<true>(input, index, bound);
        }
        if let Some(first) = self.emptied.pop() {
            self.release::<true>(first as usize);
        }
    }
}
