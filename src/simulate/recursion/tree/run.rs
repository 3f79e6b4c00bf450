//! One allocation's clocks and sums.

use super::round::{Move, Round};
use crate::figures::flow::{FeedTraffic, Traffic};
use crate::line::{Allocation, BufferId};
use crate::model::{CompiledStation, Model};
use crate::simulate::recursion::arrivals::Arrivals;
use crate::simulate::recursion::machines::Machines;
use crate::simulate::streams::Streams;
use crate::simulate::tally::{SAME_INSTANT, StationTally, Tally};
use crate::simulate::vector::{Vector, WIDTH, with_best_instructions};

#[derive(Clone)]
struct Input {
    /// The times at which the next cycle's parts came, summed.
    entries: Vector,
    stay: Vector,
    times_full: Vector,
    /// When each place came free. Parts take them in turn from `next`, and free them from `oldest`.
    room: Box<[Vector]>,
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
    ready: Vector,
    finish: Vector,
    /// When a machine last came free.
    release: Vector,
    blocked: Vector,
    starved: Vector,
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
    counted_from: Vector,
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
    fn free<const SUMS: bool>(&mut self, release: Vector) {
        for _ in 0..self.takes {
            self.room[self.oldest] = release;
            self.oldest = self.after(self.oldest);
        }
        if SUMS {
            self.stay = self.stay + (release * Vector::splat(self.takes as f64) - self.entries);
            self.entries = Vector::splat(0.0);
        }
    }
}

impl Run {
    pub fn new(model: &Model, round: &Round, allocation: &Allocation, streams: &Streams) -> Self {
        let input = |(id, &places): (BufferId, &u32)| {
            let buffer = &model.buffers[id];
            let room = (places + buffer.takes) as usize;
            let has_begun = round.held[buffer.taker] > 0;
            Input {
                entries: Vector::default(),
                stay: Vector::default(),
                times_full: Vector::default(),
                room: vec![Vector::default(); if buffer.has_places() { room } else { 0 }].into(),
                next: if has_begun {
                    buffer.takes as usize % room
                } else {
                    0
                },
                oldest: 0,
                station: buffer.taker.position(),
                takes: buffer.takes as usize,
                ride: buffer.ride(places),
                is_endless: !buffer.has_places(),
            }
        };
        let node = |station: &CompiledStation| {
            let buffered = (station.inputs.iter()).filter(|&&one| model.buffers[one].has_places());
            Node {
                ready: Vector::default(),
                finish: Vector::default(),
                release: Vector::default(),
                blocked: Vector::default(),
                starved: Vector::default(),
                machines: Machines::of(station),
                inputs: buffered.map(|id| id.position()).collect(),
            }
        };
        Self {
            nodes: model.stations.iter().map(node).collect(),
            inputs: allocation.iter().map(input).collect(),
            arrivals: (model.arrivals.as_ref()).map(|gap| Arrivals::new(gap, streams)),
            meter: model.meter.station.unwrap_or_default().position(),
            counted_from: Vector::default(),
            rounds: 0,
            is_detailed: true,
        }
    }

    /// `cursors` say where the next time is: one for each station, and then those of the arrivals.
    pub fn advance(
        &mut self,
        round: &Round,
        rounds: usize,
        times: &[Vector],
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
    fn make<const SUMS: bool>(&mut self, one: Move, times: &[Vector], cursors: &mut [usize]) {
        let Self { nodes, inputs, .. } = self;
        let to = one.to.map(usize::from);
        let room_at = match to {
            Some(to) => inputs[to].room[inputs[to].next],
            None => Vector::splat(0.0),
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
                let is_full = Vector::splat(1.0)
                    .where_below(node.finish, room_at * Vector::splat(SAME_INSTANT));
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
            taker.ready = taker.ready.max(entry + Vector::splat(input.ride));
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

    fn tally(&self, element: usize, round: &Round, good_per_count: f64) -> Tally {
        let time = self.nodes[self.meter].release.0[element] - self.counted_from.0[element];
        let cycles = Vec::from_iter(round.cycles.iter().map(|each| (each * self.rounds) as f64));
        let good_parts = cycles[self.meter] * good_per_count;
        if !self.is_detailed {
            return Tally {
                time,
                good_parts,
                ..Tally::default()
            };
        }
        let lost = self.arrivals.as_ref().map_or(0.0, |all| all.lost(element));
        let traffic = |(index, input): (usize, &Input)| {
            let lost = if index == 0 { lost } else { 0.0 };
            let node = &self.nodes[input.station];
            let others = time * node.machines.others() as f64;
            // Each entry is set against the release of a cycle that began so many cycles earlier. An
            // endless input has parts only on its machines.
            let unseen = if input.is_endless {
                others + time - node.starved.0[element]
            } else {
                others
            };
            FeedTraffic {
                parts: input.stay.0[element] + unseen * input.takes as f64,
                offered: cycles[input.station] * input.takes as f64 + lost,
                found_full: input.times_full.0[element] + lost,
            }
        };
        let mut inputs = Vec::from_iter(self.inputs.iter().enumerate().map(traffic));
        let feeds = inputs.split_off(self.nodes.len());
        let station = |(node, input): (&Node, FeedTraffic)| StationTally {
            parts: input.parts,
            blocked: node.blocked.0[element],
            starved: node.starved.0[element],
            offered: input.offered,
            found_full: input.found_full,
        };
        Tally {
            time,
            good_parts,
            stations: self.nodes.iter().zip(inputs).map(station).collect(),
            traffic: Some(Traffic {
                operations: None,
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

    /// One for each element. `good_per_count` is what a cycle of the meter comes to at the end of the line.
    pub fn tallies(&self, round: &Round, good_per_count: f64) -> Vec<Tally> {
        let of_element = |element| self.tally(element, round, good_per_count);
        (0..WIDTH).map(of_element).collect()
    }
}
