//! One allocation's clocks and sums.

use std::ops::Range;

use super::arrivals::Arrivals;
use super::block::Block;
use super::machines::Machines;
use crate::line::Allocation;
use crate::model::{CompiledStation, Model};
use crate::simulate::streams::Streams;
use crate::simulate::tally::{SAME_INSTANT, StationTally, Tally};
use crate::simulate::vector::{Vector, WIDTH, with_best_instructions};

#[derive(Clone, Copy, Default)]
struct Sums {
    stay: Vector,
    blocked: Vector,
    starved: Vector,
    times_blocked: Vector,
}

#[derive(Clone)]
struct Node {
    /// When a machine last came free.
    release: Vector,
    sums: Sums,
    /// The last `buffer + 1` releases are a ring in the history. `oldest` moves round
    /// it.
    first: usize,
    end: usize,
    oldest: usize,
    machines: Machines,
    scrapped: u64,
}

#[derive(Clone)]
pub struct Run {
    nodes: Vec<Node>,
    history: Vec<Vector>,
    arrivals: Option<Arrivals>,
    /// The station whose releases time the run.
    meter: usize,
    counted_from: Vector,
    /// Parts that have entered since then.
    entered: u64,
    /// Otherwise only the throughput is known, in under half the time.
    pub is_detailed: bool,
}

impl Run {
    pub fn new(model: &Model, allocation: &Allocation, streams: &Streams) -> Self {
        let mut end = 0;
        let node = |(station, &buffer): (&CompiledStation, &u32)| {
            let first = end;
            end += buffer as usize + 1;
            Node {
                release: Vector::default(),
                sums: Sums::default(),
                first,
                end,
                oldest: first,
                machines: Machines::of(station),
                scrapped: 0,
            }
        };

        let arrivals = |gap| Arrivals::new(gap, streams);
        Self {
            nodes: model
                .stations
                .iter()
                .zip(allocation.values())
                .map(node)
                .collect(),
            history: vec![Vector::default(); end + 1],
            arrivals: model.arrivals.as_ref().map(arrivals),
            meter: model.meter.station.unwrap_or_default().position(),
            counted_from: Vector::default(),
            entered: 0,
            is_detailed: true,
        }
    }

    pub fn advance(&mut self, block: &Block, parts: Range<usize>) {
        self.entered += parts.len() as u64;
        match (self.is_detailed, block.scrap.is_empty()) {
            (true, true) => self.advance_with::<true, false>(block, parts),
            (true, false) => self.advance_with::<true, true>(block, parts),
            (false, true) => self.advance_with::<false, false>(block, parts),
            (false, false) => self.advance_with::<false, true>(block, parts),
        }
    }

    fn advance_with<const SUMS: bool, const SCRAP: bool>(
        &mut self,
        block: &Block,
        parts: Range<usize>,
    ) {
        let Self {
            nodes,
            history,
            arrivals,
            ..
        } = self;
        let gaps = nodes.len() * block.stride();
        with_best_instructions(
            #[inline(always)]
            || {
                for part in parts {
                    let entry = match arrivals {
                        Some(arrivals) => arrivals.admit(
                            #[inline(always)]
                            |row| block.times[gaps + row * block.stride() + part],
                            history[nodes[0].oldest],
                        ),
                        None => nodes[0].release,
                    };
                    pass_down::<SUMS, SCRAP>(nodes, history, block, part, entry);
                }
            },
        );
    }

    pub fn start_counting(&mut self) {
        self.counted_from = self.nodes[self.meter].release;
        self.entered = 0;
        for node in &mut self.nodes {
            node.sums = Sums::default();
            node.scrapped = 0;
        }
        self.arrivals.iter_mut().for_each(Arrivals::start_counting);
    }

    /// One for each element. `good_per_count` is the yield from the meter on.
    pub fn tallies(&self, good_per_count: f64) -> Vec<Tally> {
        let reaching = self.nodes.iter().scan(self.entered, |left, node| {
            Some(std::mem::replace(left, *left - node.scrapped) as f64)
        });
        let reaching: Vec<f64> = reaching.collect();
        let tally = |element: usize| {
            let time = self.nodes[self.meter].release.0[element] - self.counted_from.0[element];
            let lost = self.arrivals.as_ref().map_or(0.0, |all| all.lost(element));
            let station = |(index, node): (usize, &Node)| StationTally {
                // Each entry is set against the release of a part that came so many parts earlier.
                parts: node.sums.stay.0[element] + time * node.machines.others() as f64,
                blocked: node.sums.blocked.0[element],
                starved: node.sums.starved.0[element],
                offered: reaching[index] + if index == 0 { lost } else { 0.0 },
                found_full: match index.checked_sub(1) {
                    None => lost,
                    Some(before) => self.nodes[before].sums.times_blocked.0[element],
                },
            };
            let observed = self.nodes.iter().enumerate().filter(|_| self.is_detailed);
            Tally {
                time,
                good_parts: reaching[self.meter] * good_per_count,
                stations: observed.map(station).collect(),
                ..Tally::default()
            }
        };
        (0..WIDTH).map(tally).collect()
    }
}

/// One part enters, and one leaves each station, until one is scrapped.
#[inline(always)]
fn pass_down<const SUMS: bool, const SCRAP: bool>(
    mut nodes: &mut [Node],
    history: &mut [Vector],
    block: &Block,
    part: usize,
    mut entry: Vector,
) {
    let mut cell = part;
    while let [node, later @ ..] = nodes {
        let scrap = if SCRAP {
            block.scrap[cell]
        } else {
            Default::default()
        };
        // The last slot of the history stays 0, so it never blocks.
        let room_at = history[match later.first() {
            Some(next) if !scrap.is_scrap() => next.oldest,
            _ => history.len() - 1,
        }];
        let start = entry.max(node.release);
        let finish = node.machines.next_finish(start + block.times[cell]);
        let departure = finish.max(room_at);
        let release = if SCRAP {
            node.machines.next_release(departure, scrap)
        } else {
            departure
        };
        if SUMS {
            let sums = &mut node.sums;
            sums.stay = sums.stay + (release - entry);
            sums.blocked = sums.blocked + (departure - finish);
            sums.starved = sums.starved + (start - node.release);
            sums.times_blocked = sums.times_blocked
                + Vector::splat(1.0).where_below(finish, room_at * Vector::splat(SAME_INSTANT));
        }
        node.release = release;
        history[node.oldest] = release;
        node.oldest = if node.oldest + 1 == node.end {
            node.first
        } else {
            node.oldest + 1
        };
        if scrap.is_scrap() {
            node.scrapped += 1;
            return;
        }
        entry = departure;
        cell += block.stride();
        nodes = later;
    }
}
