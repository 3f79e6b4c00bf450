//! One allocation's clocks and sums.

use std::ops::Range;

use super::arrivals::Arrivals;
use super::block::Block;
use super::machines::Machines;
use crate::evaluate::simulation::draws::{Laws, derived_seed};
use crate::evaluate::simulation::lanes::{LANES, Lanes, with_best_instructions};
use crate::evaluate::simulation::tally::{SAME_INSTANT, StationTally, Tally};
use crate::line::{Allocation, Line, Series, Station};

#[derive(Clone, Copy, Default)]
struct Sums {
    stay: Lanes,
    blocked: Lanes,
    starved: Lanes,
    times_blocked: Lanes,
}

#[derive(Clone)]
struct Node {
    /// When a machine last came free.
    release: Lanes,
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
    history: Vec<Lanes>,
    arrivals: Option<Arrivals>,
    /// The station whose releases time the run.
    meter: usize,
    counted_from: Lanes,
    /// Parts that have entered since then.
    entered: u64,
    /// Otherwise only the throughput is known, in under half the time.
    pub is_detailed: bool,
}

impl Run {
    pub fn new(line: &Line, allocation: &Allocation, meter: usize, laws: &Laws, seed: u64) -> Self {
        let mut end = 0;
        let node = |(station, &buffer): (&Station, &u32)| {
            let first = end;
            end += buffer as usize + 1;
            Node {
                release: Lanes::default(),
                sums: Sums::default(),
                first,
                end,
                oldest: first,
                machines: Machines::of(station),
                scrapped: 0,
            }
        };
        let series = Series::new(line, allocation);
        let arrivals = |gap| Arrivals::new(gap, laws, derived_seed(seed, u64::MAX));
        Self {
            nodes: line
                .stations
                .iter()
                .zip(series.places())
                .map(node)
                .collect(),
            history: vec![Lanes::default(); end + 1],
            arrivals: line.arrivals.as_ref().map(arrivals),
            meter,
            counted_from: Lanes::default(),
            entered: 0,
            is_detailed: true,
        }
    }

    pub fn advance(&mut self, block: &Block, parts: Range<usize>) {
        self.entered += parts.len() as u64;
        match (self.is_detailed, block.fates.is_empty()) {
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

    /// One for each lane. `good_per_count` is the yield from the meter on.
    pub fn tallies(&self, good_per_count: f64) -> Vec<Tally> {
        let reaching = self.nodes.iter().scan(self.entered, |left, node| {
            Some(std::mem::replace(left, *left - node.scrapped) as f64)
        });
        let reaching: Vec<f64> = reaching.collect();
        let tally = |lane: usize| {
            let time = self.nodes[self.meter].release.0[lane] - self.counted_from.0[lane];
            let lost = self.arrivals.as_ref().map_or(0.0, |all| all.lost(lane));
            let station = |(index, node): (usize, &Node)| StationTally {
                // Each entry is set against the release of a part that came so many parts earlier.
                parts: node.sums.stay.0[lane] + time * node.machines.others() as f64,
                blocked: node.sums.blocked.0[lane],
                starved: node.sums.starved.0[lane],
                offered: reaching[index] + if index == 0 { lost } else { 0.0 },
                found_full: match index.checked_sub(1) {
                    None => lost,
                    Some(before) => self.nodes[before].sums.times_blocked.0[lane],
                },
            };
            Tally {
                time,
                good_parts: reaching[self.meter] * good_per_count,
                stations: self.nodes.iter().enumerate().map(station).collect(),
                ..Tally::default()
            }
        };
        (0..LANES).map(tally).collect()
    }
}

/// One part enters, and one leaves each station, until one is scrapped.
#[inline(always)]
fn pass_down<const SUMS: bool, const SCRAP: bool>(
    mut nodes: &mut [Node],
    history: &mut [Lanes],
    block: &Block,
    part: usize,
    mut entry: Lanes,
) {
    let mut cell = part;
    while let [node, later @ ..] = nodes {
        let fates = if SCRAP {
            block.fates[cell]
        } else {
            Default::default()
        };
        // The last slot of the history stays 0, so it never blocks.
        let room_at = history[match later.first() {
            Some(next) if !fates.is_scrap() => next.oldest,
            _ => history.len() - 1,
        }];
        let start = entry.max(node.release);
        let finish = node.machines.next_finish(start + block.times[cell]);
        let departure = finish.max(room_at);
        let release = if SCRAP {
            node.machines.next_release(departure, fates)
        } else {
            departure
        };
        if SUMS {
            let sums = &mut node.sums;
            sums.stay = sums.stay + (release - entry);
            sums.blocked = sums.blocked + (departure - finish);
            sums.starved = sums.starved + (start - node.release);
            sums.times_blocked = sums.times_blocked
                + Lanes::splat(1.0).where_below(finish, room_at * Lanes::splat(SAME_INSTANT));
        }
        node.release = release;
        history[node.oldest] = release;
        node.oldest = if node.oldest + 1 == node.end {
            node.first
        } else {
            node.oldest + 1
        };
        if fates.is_scrap() {
            node.scrapped += 1;
            return;
        }
        entry = departure;
        cell += block.stride();
        nodes = later;
    }
}
