//! One allocation's clocks and sums.

use super::round::{Move, Round};
use crate::evaluate::flow::{FeedTraffic, Traffic};
use crate::evaluate::simulation::draws::{Laws, derived_seed};
use crate::evaluate::simulation::lanes::{LANES, Lanes, with_best_instructions};
use crate::evaluate::simulation::recursion::arrivals::Arrivals;
use crate::evaluate::simulation::recursion::machines::Machines;
use crate::evaluate::simulation::tally::{SAME_INSTANT, StationTally, Tally};
use crate::line::{Allocation, BufferId, Line, Station};

#[derive(Clone)]
struct Input {
    /// The times at which the next cycle's parts came, summed.
    entries: Lanes,
    stay: Lanes,
    times_full: Lanes,
    /// When each place came free. Parts take them in turn from `next`, and free them from `oldest`.
    room: Box<[Lanes]>,
    next: usize,
    oldest: usize,
    station: usize,
    takes: usize,
    ride: f64,
    is_endless: bool,
}

#[derive(Clone)]
struct Node {
    /// When the next cycle has its parts and a machine.
    ready: Lanes,
    finish: Lanes,
    /// When a machine last came free.
    release: Lanes,
    blocked: Lanes,
    starved: Lanes,
    machines: Machines,
    /// Those that are not endless.
    inputs: Box<[usize]>,
}

#[derive(Clone)]
pub struct Run {
    nodes: Vec<Node>,
    inputs: Vec<Input>,
    arrivals: Option<Arrivals>,
    meter: usize,
    counted_from: Lanes,
    rounds: usize,
    /// Otherwise only the throughput is known.
    pub is_detailed: bool,
}

impl Input {
    #[inline(always)]
    fn after(&self, place: usize) -> usize {
        if place + 1 == self.room.len() {
            0
        } else {
            place + 1
        }
    }

    #[inline(always)]
    fn free<const SUMS: bool>(&mut self, release: Lanes) {
        for _ in 0..self.takes {
            self.room[self.oldest] = release;
            self.oldest = self.after(self.oldest);
        }
        if SUMS {
            self.stay = self.stay + (release * Lanes::splat(self.takes as f64) - self.entries);
            self.entries = Lanes::splat(0.0);
        }
    }
}

impl Run {
    pub fn new(
        line: &Line,
        round: &Round,
        allocation: &Allocation,
        meter: usize,
        laws: &Laws,
        seed: u64,
    ) -> Self {
        let input = |(buffer, &places): (BufferId, &u32)| Input {
            entries: Lanes::default(),
            stay: Lanes::default(),
            times_full: Lanes::default(),
            room: if line.has_buffer(buffer) {
                vec![Lanes::default(); (places + line.takes(buffer)) as usize].into()
            } else {
                Box::default()
            },
            next: if round.held[line.station_after(buffer)] > 0 {
                (line.takes(buffer) % (places + line.takes(buffer))) as usize
            } else {
                0
            },
            oldest: 0,
            station: line.station_after(buffer),
            takes: line.takes(buffer) as usize,
            ride: line.buffer(buffer).ride(places),
            is_endless: !line.has_buffer(buffer),
        };
        let node = |(station, inputs): (&Station, Vec<BufferId>)| {
            let buffered = inputs.into_iter().filter(|&one| line.has_buffer(one));
            Node {
                ready: Lanes::default(),
                finish: Lanes::default(),
                release: Lanes::default(),
                blocked: Lanes::default(),
                starved: Lanes::default(),
                machines: Machines::of(station),
                inputs: buffered.map(BufferId::position).collect(),
            }
        };
        let arrivals = |gap| Arrivals::new(gap, laws, derived_seed(seed, u64::MAX));
        let stations = line.stations.iter().zip(line.layout.inputs());
        Self {
            nodes: stations.map(node).collect(),
            inputs: allocation.iter().map(input).collect(),
            arrivals: line.arrivals.as_ref().map(arrivals),
            meter,
            counted_from: Lanes::default(),
            rounds: 0,
            is_detailed: true,
        }
    }

    /// `cursors` say where the next time is: one for each station, and then those of the arrivals.
    pub fn advance(
        &mut self,
        round: &Round,
        rounds: usize,
        times: &[Lanes],
        cursors: &mut [usize],
    ) {
        self.rounds += rounds;
        with_best_instructions(
            #[inline(always)]
            || {
                for _ in 0..rounds {
                    for &one in &round.moves {
                        if self.is_detailed {
                            self.make::<true>(one, times, cursors);
                        } else {
                            self.make::<false>(one, times, cursors);
                        }
                    }
                }
            },
        );
    }

    #[inline(always)]
    fn make<const SUMS: bool>(&mut self, one: Move, times: &[Lanes], cursors: &mut [usize]) {
        let Self { nodes, inputs, .. } = self;
        let to = one.to.map(usize::from);
        let room_at = match to {
            Some(to) => inputs[to].room[inputs[to].next],
            None => Lanes::splat(0.0),
        };
        let mut entry = room_at;
        if let Some(from) = one.from.map(usize::from) {
            let node = &mut nodes[from];
            if one.is_first {
                let start = node.ready.max(node.release);
                node.finish = node.machines.next_finish(start + times[cursors[from]]);
                cursors[from] += 1;
                if SUMS {
                    node.starved = node.starved + (start - node.release);
                }
            }
            entry = node.finish.max(room_at);
            if SUMS && let Some(to) = to {
                let is_full = Lanes::splat(1.0)
                    .where_below(node.finish, room_at * Lanes::splat(SAME_INSTANT));
                inputs[to].times_full = inputs[to].times_full + is_full;
            }
            if one.is_last {
                if SUMS {
                    node.blocked = node.blocked + (entry - node.finish);
                }
                node.release = entry;
                for &input in &node.inputs {
                    inputs[input].free::<SUMS>(entry);
                }
            }
        } else if let Some(arrivals) = &mut self.arrivals {
            let rows = &mut cursors[nodes.len()..];
            entry = arrivals.admit(
                #[inline(always)]
                |row| times[rows[row]],
                room_at,
            );
            rows.iter_mut().for_each(|cursor| *cursor += 1);
        }
        if let Some(to) = to {
            let input = &mut inputs[to];
            input.next = input.after(input.next);
            if SUMS {
                input.entries = input.entries + entry;
            }
            let taker = &mut nodes[input.station];
            taker.ready = taker.ready.max(entry + Lanes::splat(input.ride));
        }
    }

    pub fn start_counting(&mut self) {
        self.counted_from = self.nodes[self.meter].release;
        self.rounds = 0;
        for node in &mut self.nodes {
            [node.blocked, node.starved] = Default::default();
        }
        for input in &mut self.inputs {
            [input.stay, input.times_full] = Default::default();
        }
        self.arrivals.iter_mut().for_each(Arrivals::start_counting);
    }

    fn tally(&self, lane: usize, round: &Round, good_per_count: f64) -> Tally {
        let time = self.nodes[self.meter].release.0[lane] - self.counted_from.0[lane];
        let cycles = Vec::from_iter(round.cycles.iter().map(|each| (each * self.rounds) as f64));
        let lost = self.arrivals.as_ref().map_or(0.0, |all| all.lost(lane));
        let traffic = |(index, input): (usize, &Input)| {
            let lost = if index == 0 { lost } else { 0.0 };
            let node = &self.nodes[input.station];
            let others = time * node.machines.others() as f64;
            // Each entry is set against the release of a cycle that began so many cycles earlier. An
            // endless input has parts only on its machines.
            let unseen = if input.is_endless {
                others + time - node.starved.0[lane]
            } else {
                others
            };
            FeedTraffic {
                parts: input.stay.0[lane] + unseen * input.takes as f64,
                offered: cycles[input.station] * input.takes as f64 + lost,
                found_full: input.times_full.0[lane] + lost,
            }
        };
        let mut inputs = Vec::from_iter(self.inputs.iter().enumerate().map(traffic));
        let feeds = inputs.split_off(self.nodes.len());
        let station = |(node, input): (&Node, FeedTraffic)| StationTally {
            parts: input.parts,
            blocked: node.blocked.0[lane],
            starved: node.starved.0[lane],
            offered: input.offered,
            found_full: input.found_full,
        };
        Tally {
            time,
            good_parts: cycles[self.meter] * good_per_count,
            stations: self.nodes.iter().zip(inputs).map(station).collect(),
            traffic: Some(Traffic {
                sent: vec![Vec::new(); cycles.len()],
                crew_waits: vec![Vec::new(); cycles.len()],
                cycles,
                feeds,
                gridlocks: 0.0,
                arrived: (round.arrivals * self.rounds) as f64 + lost,
                lost,
            }),
            excess: Vec::new(),
        }
    }

    /// One for each lane. `good_per_count` is what a cycle of the meter comes to at the end of the line.
    pub fn tallies(&self, round: &Round, good_per_count: f64) -> Vec<Tally> {
        let of_lane = |lane| self.tally(lane, round, good_per_count);
        (0..LANES).map(of_lane).collect()
    }
}
