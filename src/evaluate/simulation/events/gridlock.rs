//! A loop that has filled so that nothing in it can move, and the swap that frees it.

use super::run::Run;

impl Run {
    /// The stations whose inputs a blocked machine waits for.
    fn awaited_stations(&self, machine: usize) -> impl Iterator<Item = usize> {
        let machine = &self.machines[machine];
        let inputs = self.awaited(machine.station as usize, machine.bound);
        inputs.map(|input| self.inputs[input].station as usize)
    }

    /// Whether every machine here is blocked, and so is every machine that any of them waits for.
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
        if on_loop.is_none() || !is_stuck(station) || !onward(station).all(is_stuck) {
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

    /// For a station that has just blocked.
    #[inline]
    pub(super) fn clear_any_gridlock(&mut self, station: usize) {
        if !self.is_gridlocked(station) {
            return;
        }
        self.counts.gridlocks += 1;
        for index in self.ring_from(station) {
            let machine = &self.machines[index];
            let bound = machine.bound;
            let input = self
                .awaited(machine.station as usize, bound)
                .next()
                .unwrap_or(0);
            self.let_in(input, index, bound);
        }
        if let Some(first) = self.emptied.pop() {
            self.release(first as usize);
        }
    }
}
