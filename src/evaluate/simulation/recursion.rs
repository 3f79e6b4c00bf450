//! The departure-time recursion, for a series without scrap. Eight replications share the vector
//! lanes, and any number of allocations share the random times.
//!
//! A station starts a part once one has come and a machine is free, and lets one go once it is
//! finished and the next station has room. With several machines the part finished is the earliest
//! of those in work.

use super::engine::Engine;
use super::lanes::{LANES, Lanes, with_best_instructions};
use super::stream::{Buffered, Stream, derived_seed};
use super::tally::{SAME_INSTANT, StationTally, Tally, is_lost_in_rounding, skippable};
use crate::evaluate::scope::support;
use crate::line::{Allocation, Line, Series, Stop, Time};

/// Each machine costs a step of an insertion sort, so past this many the event simulator is faster.
const MOST_MACHINES: u32 = 64;
/// Each place is a vector in the history, so past this many it outgrows the cache.
pub const MOST_PLACES: u64 = 20_000;
/// Vectors of gaps drawn at once for lost arrivals.
const RETRIES_AHEAD: usize = 32;
/// Lost arrivals in a row that show a flood, of which the rest can be counted without being drawn.
const TRIES_BEFORE_SKIPPING: u32 = 24;
/// More allocations than this do not fit the cache together, so each runs `LONG_BLOCK` parts in its
/// turn. Blocks are odd, so that the stations' rows fall in different sets of the cache.
const FEW_ALLOCATIONS: usize = 8;
const LONG_BLOCK: usize = 127;
/// Vectors of times that fit the fastest cache beside the history, and the bounds of a block.
const CACHED_VECTORS: usize = 384;
const LEAST_BLOCK: usize = 16;
const MOST_BLOCK: usize = 63;

#[derive(Clone, Default)]
struct Node {
    departure: Lanes,
    sums: Sums,
    /// This station's last `buffer + 1` departures are a ring in the history. `oldest` moves round
    /// it.
    first: usize,
    end: usize,
    oldest: usize,
    /// When the parts on the other machines finish, in order.
    in_work: Vec<Lanes>,
}

#[derive(Clone, Copy, Default)]
struct Sums {
    stay: Lanes,
    blocked: Lanes,
    starved: Lanes,
    times_blocked: Lanes,
}

#[derive(Clone)]
struct Arrivals {
    gap: Time,
    /// The gaps after a lost arrival. The first gap after an accepted one is common to all
    /// allocations.
    retries: Buffered<RETRIES_AHEAD>,
    clock: Lanes,
    lost: Lanes,
}

impl Arrivals {
    #[inline(always)]
    fn admit(&mut self, gap: Lanes, freed: Lanes) -> Lanes {
        let mut clock = self.clock + gap;
        let mut lost = self.lost;
        let mut tries = 0;
        let room_at = freed * Lanes::splat(SAME_INSTANT);
        while clock.any_below(room_at) {
            let early = clock.below(room_at);
            clock = clock + early * self.retries.next_lanes();
            lost = lost + early;
            tries += 1;
            if tries == TRIES_BEFORE_SKIPPING {
                let skipped = (room_at - clock).map(|wait| skippable(wait, &self.gap));
                clock = clock + skipped * Lanes::splat(self.gap.mean());
                lost = lost + skipped;

                clock = clock.zip(room_at, |now, room| {
                    if is_lost_in_rounding(&self.gap, now) {
                        now.max(room)
                    } else {
                        now
                    }
                });
            }
        }
        // Closing a tie keeps rounding from parting the two clocks.
        self.clock = clock.max(freed);
        self.lost = lost;
        self.clock
    }
}

#[derive(Clone)]
struct Run {
    nodes: Vec<Node>,
    history: Vec<Lanes>,
    arrivals: Option<Arrivals>,
    counted_from: Lanes,
}

impl Run {
    /// `times` has a row of `block` times for each station, and then one of gaps.
    #[inline(always)]
    fn advance(&mut self, times: &[Lanes], block: usize, steps: usize) {
        let nodes = &mut self.nodes[..];
        let history = &mut self.history[..];
        for step in 0..steps {
            let mut entry = match &mut self.arrivals {
                Some(arrivals) => {
                    arrivals.admit(times[nodes.len() * block + step], history[nodes[0].oldest])
                }
                None => nodes[0].departure,
            };
            for index in 0..nodes.len() {
                // The last slot of the history stays 0, so the last station is never blocked.
                let room_at = history[nodes
                    .get(index + 1)
                    .map_or(history.len() - 1, |next| next.oldest)];
                let node = &mut nodes[index];
                let start = entry.max(node.departure);
                let mut finish = start + times[index * block + step];
                for other in node.in_work.iter_mut().rev() {
                    (finish, *other) = (finish.min(*other), finish.max(*other));
                }
                let departure = finish.max(room_at);
                let sums = &mut node.sums;
                sums.stay = sums.stay + (departure - entry);
                sums.blocked = sums.blocked + (departure - finish);
                sums.starved = sums.starved + (start - node.departure);
                sums.times_blocked =
                    sums.times_blocked + finish.below(room_at * Lanes::splat(SAME_INSTANT));
                node.departure = departure;
                history[node.oldest] = departure;
                entry = departure;
                node.oldest = if node.oldest + 1 == node.end {
                    node.first
                } else {
                    node.oldest + 1
                };
            }
        }
    }
}

/// A stream for each station, and then one for the arrivals.
fn station_streams(line: &Line, seed: u64) -> Vec<Stream> {
    let stations = line.stations.iter().zip(1..).map(|(station, number)| {
        let stops: Vec<Stop> = station.all_stops().collect();
        Stream::new(&station.cycle, &stops, derived_seed(seed, number))
    });
    let arrivals = line
        .arrivals
        .iter()
        .map(|gap| Stream::new(gap, &[], derived_seed(seed, 0)));
    stations.chain(arrivals).collect()
}

#[derive(Clone)]
pub struct Recursion {
    streams: Vec<Stream>,
    times: Vec<Lanes>,
    runs: Vec<Run>,
    meter: usize,
    steps: f64,
}

impl Recursion {
    pub fn suits(line: &Line, places: u64) -> bool {
        places <= MOST_PLACES
            && line
                .stations
                .iter()
                .all(|station| station.machines <= MOST_MACHINES)
            && line
                .features()
                .all(|(_, feature)| support(feature).recursion)
    }

    pub fn new(line: &Line, allocations: &[Allocation], seed: u64) -> Self {
        let run = |allocation: &Allocation| {
            let mut end = 0;
            let nodes = line
                .stations
                .iter()
                .zip(Series::new(line, allocation).places())
                .map(|(station, &buffer)| {
                    let first = end;
                    end += buffer as usize + 1;
                    let in_work = vec![Lanes::default(); station.machines as usize - 1];
                    Node {
                        first,
                        end,
                        oldest: first,
                        in_work,
                        ..Node::default()
                    }
                });
            let arrivals = line.arrivals.as_ref().map(|gap| Arrivals {
                gap: gap.clone(),
                retries: Buffered::new(Stream::new(gap, &[], derived_seed(seed, u64::MAX))),
                clock: Lanes::default(),
                lost: Lanes::default(),
            });
            Run {
                nodes: nodes.collect(),
                history: vec![Lanes::default(); end + 1],
                arrivals,
                counted_from: Lanes::default(),
            }
        };
        let streams = station_streams(line, seed);

        let block = if allocations.len() > FEW_ALLOCATIONS {
            LONG_BLOCK
        } else {
            (CACHED_VECTORS / streams.len()).clamp(LEAST_BLOCK, MOST_BLOCK) | 1
        };
        Self {
            times: vec![Lanes::default(); block * streams.len()],
            streams,
            runs: allocations.iter().map(run).collect(),
            meter: line.rates_at_ceiling().slowest().unwrap_or(0),
            steps: 0.0,
        }
    }
}

impl Engine for Recursion {
    fn advance(&mut self, steps: u64) {
        let block = self.times.len() / self.streams.len();
        for done in (0..steps as usize).step_by(block) {
            let count = block.min(steps as usize - done);
            for (stream, row) in self.streams.iter_mut().zip(self.times.chunks_mut(block)) {
                stream.fill(&mut row[..count]);
            }
            for run in &mut self.runs {
                with_best_instructions(
                    #[inline(always)]
                    || run.advance(&self.times, block, count),
                );
            }
        }
        self.steps += steps as f64;
    }

    fn start_counting(&mut self) {
        self.steps = 0.0;
        for run in &mut self.runs {
            run.counted_from = run.nodes[self.meter].departure;
            run.nodes
                .iter_mut()
                .for_each(|node| node.sums = Sums::default());
            run.arrivals
                .iter_mut()
                .for_each(|arrivals| arrivals.lost = Lanes::default());
        }
    }

    fn tallies(&self, allocation: usize) -> Vec<Tally> {
        let run = &self.runs[allocation];
        let tally = |lane: usize| {
            let time = run.nodes[self.meter].departure.0[lane] - run.counted_from.0[lane];
            let lost = run
                .arrivals
                .as_ref()
                .map_or(0.0, |arrivals| arrivals.lost.0[lane]);
            let station = |(index, node): (usize, &Node)| StationTally {
                // Each entry is set against the departure of a part that came `in_work` parts
                // earlier.
                parts: node.sums.stay.0[lane] + time * node.in_work.len() as f64,
                blocked: node.sums.blocked.0[lane],
                starved: node.sums.starved.0[lane],
                offered: self.steps + if index == 0 { lost } else { 0.0 },
                found_full: if index == 0 {
                    lost
                } else {
                    run.nodes[index - 1].sums.times_blocked.0[lane]
                },
            };
            Tally {
                time,
                good_parts: self.steps,
                stations: run.nodes.iter().enumerate().map(station).collect(),
                ..Tally::default()
            }
        };
        (0..LANES).map(tally).collect()
    }

    fn with_shorter_cycle(&self, station: usize, share: f64) -> Box<dyn Engine> {
        let mut copy = self.clone();
        copy.streams[station].shorten(share);
        Box::new(copy)
    }

    fn retain(&mut self, keep: &[bool]) {
        let mut keep = keep.iter();
        self.runs.retain(|_| keep.next() == Some(&true));
    }
}
