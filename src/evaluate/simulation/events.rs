//! The event-by-event simulator, for any line. Its memory does not depend on the buffers.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::engine::{Engine, station_streams};
use super::stream::{Buffered, derived_seed};
use super::tally::{SAME_INSTANT, StationTally, Tally, is_lost_in_rounding, skippable};
use crate::line::{Allocation, Line, Series, Time};

/// Vectors of times drawn at once for a station: few, since a long line has many stations to hold.
const DRAWN_AHEAD: usize = 4;

/// A finish: its time's bits, which sort as the time does, and below them the station.
type Finish = Reverse<u128>;

#[derive(Clone)]
struct Node {
    times: Buffered<DRAWN_AHEAD>,
    scrap_dice: Xoshiro256PlusPlus,
    scrap: f64,
    machines: u32,
    places: u32,
    parts: u32,
    blocked: u32,
    /// When a machine last became blocked, and how many did at that instant.
    blocked_at: f64,
    just_blocked: u32,
    /// When the tally was last brought up to date.
    since: f64,
    tally: StationTally,
}

impl Node {
    #[inline(always)]
    fn account(&mut self, now: f64) {
        let elapsed = now - std::mem::replace(&mut self.since, now);
        self.tally.parts += elapsed * f64::from(self.parts);
        self.tally.blocked += elapsed * f64::from(self.blocked);
        self.tally.starved += elapsed * f64::from(self.machines.saturating_sub(self.parts));
    }
}

#[derive(Clone)]
struct Arrivals {
    gap: Time,
    gaps: Buffered<DRAWN_AHEAD>,
    next: f64,
}

#[derive(Clone)]
struct Run {
    nodes: Vec<Node>,
    finishes: BinaryHeap<Finish>,
    arrivals: Option<Arrivals>,
    now: f64,
    counted_from: f64,
}

impl Run {
    fn new(series: Series, seed: u64) -> Self {
        let line = series.line;
        let mut streams = station_streams(line, seed).into_iter().map(Buffered::new);
        // In the long run, the buffers up to the bottleneck are the ones that fill.
        let filled = line
            .ceiling()
            .station
            .map_or(0, |bottleneck| bottleneck + 1);
        let nodes = (line
            .stations
            .iter()
            .zip(series.places())
            .zip(streams.by_ref())
            .enumerate())
        .map(|(index, ((station, &buffer), times))| Node {
            times,
            scrap_dice: Xoshiro256PlusPlus::seed_from_u64(derived_seed(!seed, index as u64)),
            scrap: station.scrap,
            machines: station.machines,
            places: buffer + station.machines,
            parts: if index < filled {
                buffer + station.machines
            } else {
                0
            },
            blocked: 0,
            blocked_at: 0.0,
            just_blocked: 0,
            since: 0.0,
            tally: StationTally::default(),
        })
        .collect();
        let arrivals = line
            .arrivals
            .clone()
            .zip(streams.next())
            .map(|(gap, gaps)| Arrivals {
                gap,
                gaps,
                next: 0.0,
            });
        let mut run = Self {
            nodes,
            finishes: BinaryHeap::new(),
            arrivals,
            now: 0.0,
            counted_from: 0.0,
        };
        for index in 0..filled {
            (0..run.nodes[index].machines).for_each(|_| run.start(index));
        }
        run
    }

    #[inline(always)]
    fn start(&mut self, index: usize) {
        let finish = self.now + self.nodes[index].times.next_time().abs();
        // Of finishes at one instant, the last station's goes first and makes room.
        self.finishes.push(Reverse(
            u128::from(finish.to_bits()) << u64::BITS | u128::from(!(index as u64)),
        ));
    }

    #[inline(always)]
    fn enter(&mut self, index: usize) {
        let node = &mut self.nodes[index];
        node.account(self.now);
        node.parts += 1;
        if node.parts <= node.machines {
            self.start(index);
        }
    }

    /// A part leaves, and the room that it makes passes up the line.
    #[inline(always)]
    fn depart(&mut self, mut index: usize) {
        loop {
            let is_refilled = if index == 0 {
                self.arrivals.is_none()
            } else {
                self.nodes[index - 1].blocked > 0
            };
            let node = &mut self.nodes[index];
            node.parts -= u32::from(!is_refilled);
            if node.parts >= node.machines {
                self.start(index);
            }
            if index == 0 || !is_refilled {
                return;
            }
            index -= 1;
            let node = &mut self.nodes[index];
            node.account(self.now);
            // Rounding can put a finish just before the one that makes room for it.
            let was_tie =
                self.now * SAME_INSTANT <= node.blocked_at && node.blocked <= node.just_blocked;
            node.blocked -= 1;
            let found_full = &mut self.nodes[index + 1].tally.found_full;
            *found_full = (*found_full - f64::from(was_tie)).max(0.0);
        }
    }

    /// Deals with the arrivals that come before the next finish.
    #[inline(always)]
    fn arrive(&mut self) {
        while let Some(arrivals) = &mut self.arrivals {
            let finish = self.finishes.peek().map_or(f64::INFINITY, |first| {
                f64::from_bits((first.0 >> u64::BITS) as u64)
            });
            let at = arrivals.next;
            let first = &mut self.nodes[0];
            if at >= finish * SAME_INSTANT {
                return;
            }
            arrivals.next = at.max(self.now) + arrivals.gaps.next_time();
            first.tally.offered += 1.0;
            if first.parts < first.places {
                self.now = self.now.max(at);
                self.enter(0);
            } else {
                let skipped = skippable(finish - arrivals.next, &arrivals.gap);
                arrivals.next += skipped * arrivals.gap.mean();
                first.tally.offered += skipped;
                first.tally.found_full += 1.0 + skipped;
                if is_lost_in_rounding(&arrivals.gap, at) {
                    arrivals.next = finish;
                }
            }
        }
    }

    /// Runs until the metered station has finished so many parts.
    fn advance(&mut self, meter: usize, mut steps: u64) {
        while steps > 0 {
            self.arrive();
            let Some(Reverse(finish)) = self.finishes.pop() else {
                return;
            };
            let index = !(finish as u64) as usize;
            self.now = self.now.max(f64::from_bits((finish >> u64::BITS) as u64));
            steps -= u64::from(index == meter);
            let node = &mut self.nodes[index];
            node.account(self.now);
            let is_good = node.scrap == 0.0 || node.scrap_dice.random::<f64>() >= node.scrap;
            if let Some(next) = self.nodes.get_mut(index + 1).filter(|_| is_good) {
                next.tally.offered += 1.0;
                if next.parts == next.places {
                    next.tally.found_full += 1.0;
                    let node = &mut self.nodes[index];
                    node.just_blocked = if self.now * SAME_INSTANT <= node.blocked_at {
                        node.just_blocked + 1
                    } else {
                        1
                    };
                    node.blocked += 1;
                    node.blocked_at = self.now;
                    continue;
                }
                self.enter(index + 1);
            }
            self.depart(index);
        }
        let now = self.now;
        self.nodes.iter_mut().for_each(|node| node.account(now));
    }
}

#[derive(Clone)]
pub struct Events {
    runs: Vec<Run>,
    meter: usize,
    /// The share of the metered station's parts that end as good ones. Using it spares the noise of
    /// scrap.
    good_share: f64,
    steps: f64,
}

impl Events {
    pub fn new(line: &Line, allocations: &[Allocation], seed: u64) -> Self {
        let meter = line.ceiling().station.unwrap_or(0);
        Self {
            runs: allocations
                .iter()
                .map(|allocation| Run::new(Series::new(line, allocation), seed))
                .collect(),
            meter,
            good_share: line.stations[meter..]
                .iter()
                .map(|station| 1.0 - station.scrap)
                .product(),
            steps: 0.0,
        }
    }
}

impl Engine for Events {
    fn advance(&mut self, steps: u64) {
        self.runs
            .iter_mut()
            .for_each(|run| run.advance(self.meter, steps));
        self.steps += steps as f64;
    }

    fn start_counting(&mut self) {
        self.steps = 0.0;
        for run in &mut self.runs {
            run.counted_from = run.now;
            run.nodes
                .iter_mut()
                .for_each(|node| node.tally = StationTally::default());
        }
    }

    fn tallies(&self, allocation: usize) -> Vec<Tally> {
        let run = &self.runs[allocation];
        let stations = run.nodes.iter().map(|node| node.tally).collect();
        vec![Tally {
            time: run.now - run.counted_from,
            good_parts: self.steps * self.good_share,
            stations,
        }]
    }

    fn with_shorter_cycle(&self, station: usize, share: f64) -> Box<dyn Engine> {
        let mut copy = self.clone();
        for run in &mut copy.runs {
            run.nodes[station].times.stream.shorten(share);
        }
        Box::new(copy)
    }

    fn retain(&mut self, keep: &[bool]) {
        let mut keep = keep.iter();
        self.runs.retain(|_| keep.next() == Some(&true));
    }
}
