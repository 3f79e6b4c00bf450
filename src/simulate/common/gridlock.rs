//! Finding a circuit that has filled so that nothing in it can move.

use crate::model::StationId;

/// Who waits for whom, at one point of a run.
pub trait Waits {
    type Machine: Copy;

    /// The number of the circuit that a station is on, if all its machines are blocked.
    fn stuck_on(&self, station: StationId) -> Option<usize>;
    fn machines(&self, station: StationId) -> impl Iterator<Item = Self::Machine>;
    /// The stations whose buffers a blocked machine waits for.
    fn awaited_by(&self, machine: Self::Machine) -> impl Iterator<Item = StationId>;
    fn blocked_since(&self, machine: Self::Machine) -> f64;

    /// A station and all that it waits for, at any remove, if every one of them is stuck.
    fn gridlock_at(&self, station: StationId) -> Option<Vec<StationId>> {
        let circuit = self.stuck_on(station)?;
        let is_stuck = |station| self.stuck_on(station) == Some(circuit);
        let onward = |station| {
            self.machines(station)
                .flat_map(|machine| self.awaited_by(machine))
        };
        if !onward(station).all(is_stuck) {
            return None;
        }
        let mut reached = vec![station];
        let mut done = 0;
        while let Some(&from) = reached.get(done) {
            for to in onward(from) {
                if !is_stuck(to) {
                    return None;
                } else if !reached.contains(&to) {
                    reached.push(to);
                }
            }
            done += 1;
        }
        Some(reached)
    }

    /// The machines whose parts must swap places to free the gridlock that a station is in. They are
    /// found by following each station's longest-blocked part until that closes.
    fn ring_from(&self, mut station: StationId) -> Vec<Self::Machine> {
        let (mut passed, mut path) = (Vec::new(), Vec::new());
        loop {
            if let Some(start) = passed.iter().position(|&it| it == station) {
                return path.split_off(start);
            }
            passed.push(station);
            let by_age = |a: &_, b: &_| self.blocked_since(*a).total_cmp(&self.blocked_since(*b));
            if let Some(longest) = self.machines(station).min_by(by_age) {
                path.push(longest);
                station = self.awaited_by(longest).next().unwrap_or(station);
            }
        }
    }
}
