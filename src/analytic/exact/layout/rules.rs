//! What happens at once in a layout: parts enter, cycles start, and a full loop is swapped.

use petgraph::unionfind::UnionFind;

use super::state::{Busy, Destination, State};
use crate::figures::flow::{FeedTraffic, Traffic};
use crate::line::{Allocation, BufferId, Choice, Line, PerBuffer};

/// The rates of events, each weighted by the chance of the state that it starts from.
pub struct Ledger {
    pub good_parts: f64,
    pub inputs: PerBuffer<FeedTraffic>,
    pub traffic: Traffic,
}

impl Ledger {
    pub fn new(line: &Line) -> Self {
        let lanes = line.layout.routes.iter().map(|route| match route.choice {
            Choice::Roomiest => vec![0.0; route.ways.len()],
            Choice::Drawn => Vec::new(),
        });
        Self {
            good_parts: 0.0,
            inputs: line.layout.taker.map(|_, _| FeedTraffic::default()),
            traffic: Traffic {
                cycles: vec![0.0; line.stations.len()],
                sent: lanes.collect(),
                crew_waits: line
                    .stations
                    .iter()
                    .map(|station| vec![0.0; station.all_stops().count()])
                    .collect(),
                ..Traffic::default()
            },
        }
    }
}

pub struct Rules<'a> {
    pub line: &'a Line,
    room: PerBuffer<u32>,
    inputs: Vec<Vec<BufferId>>,
    /// Stations whose blocked parts can want the same room share a number.
    rivalry: Vec<usize>,
}

impl<'a> Rules<'a> {
    pub fn new(line: &'a Line, allocation: &Allocation) -> Self {
        let layout = &line.layout;
        let count = line.stations.len();
        let mut rivals = UnionFind::new(count + line.buffer_count());
        for station in 0..count {
            let pallets = layout.on_pallets[station].then(|| line.buffer_before(0));
            for to in layout.targets(station).chain(pallets) {
                rivals.union(station, count + to.position());
            }
        }
        let room = |buffer, &places: &u32| {
            line.room(buffer, if line.has_buffer(buffer) { places } else { 0 })
        };
        Self {
            line,
            room: allocation.map(room),
            inputs: layout.inputs(),
            rivalry: rivals.into_labeling(),
        }
    }

    pub fn used(&self, state: &State, input: BufferId) -> u32 {
        state.waiting[input]
            + self.line.takes(input) * state.occupied(self.line.station_after(input))
    }

    pub fn free(&self, state: &State, input: BufferId) -> u32 {
        self.room[input].saturating_sub(self.used(state, input))
    }

    fn awaited(&self, station: usize, destination: Destination) -> impl Iterator<Item = BufferId> {
        let (own, lanes) = match destination {
            Destination::Input(to) => (Some(to), None),
            Destination::AnyLane => (None, Some(self.line.layout.targets(station))),
        };
        own.into_iter().chain(lanes.into_iter().flatten())
    }

    /// One part of a blocked machine enters an input.
    fn let_in(
        &self,
        state: &mut State,
        machine: usize,
        part: usize,
        to: BufferId,
        weight: f64,
        ledger: &mut Ledger,
    ) {
        let blocked = &mut state.blocked[machine];
        if blocked.parts.remove(part) == Destination::AnyLane {
            let way = self
                .line
                .layout
                .targets(blocked.station)
                .position(|lane| lane == to);
            ledger.traffic.sent[blocked.station][way.unwrap_or(0)] += weight;
        }
        state.waiting[to] += 1;
        ledger.inputs[to].offered += weight;
        ledger.inputs[to].found_full += weight;
    }

    /// Lets in the longest-blocked part that has room, if any has.
    fn admit_one(&self, state: &mut State, weight: f64, ledger: &mut Ledger) -> bool {
        let first = self.line.buffer_before(0);
        if state.pallets_to_load > 0 && self.free(state, first) > 0 {
            state.pallets_to_load -= 1;
            state.waiting[first] += 1;
            return true;
        }
        let with_room = state
            .blocked
            .iter()
            .enumerate()
            .find_map(|(machine, blocked)| {
                blocked
                    .parts
                    .iter()
                    .enumerate()
                    .find_map(|(part, &destination)| {
                        let to = self
                            .awaited(blocked.station, destination)
                            .find(|&to| self.free(state, to) > 0)?;
                        Some((machine, part, to))
                    })
            });
        with_room
            .map(|(machine, part, to)| self.let_in(state, machine, part, to, weight, ledger))
            .is_some()
    }

    fn start_cycles(&self, state: &mut State) {
        for (station, inputs) in self.inputs.iter().enumerate() {
            let can_take = |state: &State, input: BufferId| {
                let takes = self.line.takes(input);
                state.waiting[input] >= takes
                    || (self.line.layout.supply[input].is_endless()
                        && state.waiting[input] + self.free(state, input) >= takes)
            };
            while state.occupied(station) < self.line.stations[station].machines
                && inputs.iter().all(|&input| can_take(state, input))
            {
                for &input in inputs {
                    state.waiting[input] =
                        state.waiting[input].saturating_sub(self.line.takes(input));
                }
                state.busy.push(Busy {
                    station: station as u32,
                    phase: 0,
                    repair: None,
                });
            }
        }
    }

    /// Moves all that can move, and puts the state in its one form.
    pub fn settle(&self, state: &mut State, weight: f64, ledger: &mut Ledger) {
        loop {
            state.blocked.retain(|blocked| !blocked.parts.is_empty());
            if !self.admit_one(state, weight, ledger) {
                break;
            }
        }
        self.start_cycles(state);
        state.busy.sort_unstable();
        state
            .blocked
            .sort_by_key(|blocked| self.rivalry[blocked.station]);
    }

    fn is_gridlocked(&self, state: &State, station: usize) -> bool {
        let loops = &self.line.layout.loops;
        let mut reached = vec![station];
        let mut done = 0;
        while let Some(&from) = reached.get(done) {
            if loops[from].is_none()
                || loops[from] != loops[station]
                || state.blocked_at(from) < self.line.stations[from].machines
            {
                return false;
            }
            let held = state
                .blocked
                .iter()
                .filter(|blocked| blocked.station == from);
            for to in held.flat_map(|blocked| self.awaited(from, blocked.parts[0])) {
                let to = self.line.station_after(to);
                reached.extend((!reached.contains(&to)).then_some(to));
            }
            done += 1;
        }
        true
    }

    /// For a settled state in which `station` may just have blocked.
    pub fn clear_any_gridlock(
        &self,
        state: &mut State,
        mut station: usize,
        weight: f64,
        ledger: &mut Ledger,
    ) {
        if !self.is_gridlocked(state, station) {
            return;
        }
        let mut path: Vec<(usize, BufferId)> = Vec::new();
        let start = loop {
            let longest = state
                .blocked
                .iter()
                .position(|blocked| blocked.station == station)
                .unwrap_or(0);
            if let Some(start) = path.iter().position(|&(machine, _)| machine == longest) {
                break start;
            }
            let Some(to) = self
                .awaited(station, state.blocked[longest].parts[0])
                .next()
            else {
                return;
            };
            path.push((longest, to));
            station = self.line.station_after(to);
        };
        for &(machine, to) in &path[start..] {
            self.let_in(state, machine, 0, to, weight, ledger);
        }
        ledger.traffic.gridlocks += weight;
        self.settle(state, weight, ledger);
    }
}
