//! A first line from a log of parts alone: the order of its stations, their routes, machines,
//! buffers and scrap.

use std::collections::BTreeMap;

use super::history::Scans;
use crate::ordering::Order;

/// A rarer way that only skips stations is a missed scan.
const LEAST_SHARE: f64 = 0.03;
/// A station has as many machines as it has parts in, but at this share of its starts.
const ODD_STARTS: f64 = 0.01;

/// One station, under the index that its visits have.
#[derive(Clone, Debug, PartialEq)]
pub struct Stage {
    pub station: usize,
    pub machines: u32,
    /// The most parts that were seen to wait for it.
    pub buffer: u32,
    /// The share of its parts that were never seen again.
    pub scrap: f64,
    /// The stations that its parts go on to, with their shares. `None` is the exit.
    pub ways: Vec<(Option<usize>, f64)>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Outline {
    /// In the order that parts visit them.
    pub stages: Vec<Stage>,
    /// Moves that skip a station, and are taken for missed scans.
    pub skips: u64,
}

/// How many parts went from one station to each other.
type Moves = Vec<BTreeMap<usize, u64>>;

struct Floor<'a> {
    scans: &'a Scans,
    by_station: Vec<Vec<usize>>,
    moves: Moves,
}

impl Floor<'_> {
    /// Each time, the station with the least share of its parts from those still to come.
    fn order(&self) -> Vec<usize> {
        let count = self.by_station.len();
        let mut from_later = vec![0; count];
        for (from, moves) in self.moves.iter().enumerate() {
            for (&to, &parts) in moves.iter().filter(|(to, _)| **to != from) {
                from_later[to] += parts;
            }
        }
        let first_start = |station: usize| {
            let first = self.by_station[station].first();
            first.map_or(f64::MAX, |&index| self.scans.visits[index].start)
        };
        let mut left = Vec::from_iter((0..count).filter(|&it| !self.by_station[it].is_empty()));
        left.order_by(|&a, &b| first_start(a).total_cmp(&first_start(b)));
        let mut order: Vec<usize> = Vec::new();
        while !left.is_empty() {
            let rank = |station: usize| {
                let visits = self.by_station[station].len().max(1) as f64;
                let from_last = order
                    .last()
                    .and_then(|&last| self.moves[last].get(&station));
                let share = (from_later[station] as f64 / visits / LEAST_SHARE) as u64;
                (share, std::cmp::Reverse(from_last.copied()))
            };
            let best = (0..left.len()).min_by_key(|&place| rank(left[place]));
            let station = left.remove(best.unwrap_or(0));
            for (&to, &parts) in self.moves[station].iter().filter(|(to, _)| **to != station) {
                from_later[to] -= parts;
            }
            order.push(station);
        }
        order
    }

    /// The parts in work at a station just after each of its starts.
    fn busy(&self, station: usize) -> Vec<u32> {
        let visits = || {
            self.by_station[station]
                .iter()
                .map(|&index| &self.scans.visits[index])
        };
        let mut ends: Vec<f64> = visits().map(|visit| visit.end).collect();
        ends.sort_unstable_by(f64::total_cmp);
        let busy = visits().enumerate().map(|(earlier, visit)| {
            let ended = ends.partition_point(|&end| end <= visit.start + self.scans.tick / 2.0);
            (earlier + 1).saturating_sub(ended).max(1) as u32
        });
        busy.collect()
    }

    /// A machine that starts a part has passed on its last one, so at that moment the finished
    /// parts that wait are in the buffer, but for one on each of its idle fellows.
    fn buffer(&self, station: usize, machines: &[u32], busy: &[Vec<u32>]) -> u32 {
        let mut arrivals = Vec::new();
        let mut starts = Vec::new();
        let mut pieces: f32 = 1.0;
        for &index in self.by_station[station].iter().filter(|&&index| index > 0) {
            if let Some(visit) = self.scans.after(index - 1) {
                arrivals.push(self.scans.visits[index - 1].end.min(visit.start));
                starts.push(visit.start);
                pieces = pieces.max(visit.pieces);
            }
        }
        arrivals.sort_unstable_by(f64::total_cmp);
        let senders = (0..machines.len()).filter(|&from| self.moves[from].contains_key(&station));
        let main = senders.max_by_key(|&from| self.moves[from][&station]);
        let waiting = main.into_iter().flat_map(|from| {
            let each = self.by_station[from].iter().zip(&busy[from]);
            let (arrivals, starts) = (&arrivals, &starts);
            each.map(move |(&index, &busy)| {
                let now = self.scans.visits[index].start + self.scans.tick / 2.0;
                let by_now = |times: &[f64]| times.partition_point(|&time| time <= now) as u32;
                (by_now(arrivals).saturating_sub(by_now(starts)))
                    .saturating_sub(machines[from].saturating_sub(busy))
            })
        });
        waiting.max().unwrap_or(0).saturating_mul(pieces as u32)
    }

    /// Parts that end here, though the log goes on long enough to have shown them move.
    fn ending(&self, station: usize) -> u64 {
        let indices = &self.by_station[station];
        let goes_on = |index: &&usize| self.scans.after(**index).is_some();
        let last_moved = indices.iter().filter(goes_on);
        let last_moved = last_moved.map(|&index| self.scans.visits[index].end);
        // Parts that only ever come back to it must leave in the end.
        let leads_on = self.moves[station].keys().any(|&to| to != station);
        let until = last_moved
            .max_by(f64::total_cmp)
            .filter(|_| leads_on)
            .unwrap_or(f64::MAX);
        let ending = indices.iter().filter(|index| !goes_on(index));
        ending
            .filter(|&&index| self.scans.visits[index].end < until)
            .count() as u64
    }
}

impl Outline {
    /// Under the indices that the visits have.
    pub fn machines(&self, stations: usize) -> Vec<u32> {
        let mut machines = vec![1; stations];
        self.stages
            .iter()
            .for_each(|stage| machines[stage.station] = stage.machines);
        machines
    }

    /// Of one product's parts alone.
    pub fn of_product(scans: &Scans, stations: usize, product: usize) -> Self {
        let visits = scans
            .visits
            .iter()
            .filter(|it| usize::from(it.product) == product)
            .copied()
            .collect();
        Self::of(
            &Scans {
                visits,
                tick: scans.tick,
            },
            stations,
        )
    }

    /// A station with no visits is left out.
    pub fn of(scans: &Scans, stations: usize) -> Self {
        let mut moves: Moves = vec![BTreeMap::new(); stations];
        for (index, visit) in scans.visits.iter().enumerate() {
            if let Some(next) = scans.after(index) {
                *moves[usize::from(visit.station)]
                    .entry(next.station.into())
                    .or_default() += 1;
            }
        }
        let floor = Floor {
            scans,
            by_station: scans.by_station(stations),
            moves,
        };
        let order = floor.order();
        let mut place = vec![0; stations];
        (order.iter().enumerate()).for_each(|(index, &station)| place[station] = index);
        let busy: Vec<Vec<u32>> = (0..stations).map(|station| floor.busy(station)).collect();
        let most = |busy: &Vec<u32>| {
            let mut busy = busy.clone();
            busy.sort_unstable();
            let odd = (ODD_STARTS * busy.len() as f64) as usize;
            busy.into_iter().rev().nth(odd).unwrap_or(1)
        };
        let machines: Vec<u32> = busy.iter().map(most).collect();

        let mut skips = 0;
        let mut stage = |&station: &usize| {
            let mut moves = floor.moves[station].clone();
            let mut ending = floor.ending(station);
            // What mostly goes back to the first station is a pallet, whose part has left.
            let returning = moves.get(&order[0]).copied().unwrap_or(0);
            if 2 * returning > moves.values().sum() && station != order[0] {
                moves.remove(&order[0]);
                ending += returning;
            }
            let onward: u64 = moves.values().sum();
            let main = moves.iter().max_by_key(|(_, parts)| **parts);
            if let Some(main) = main.map(|(&to, _)| to) {
                let is_skip = |&(to, parts): &(usize, u64)| {
                    place[to] > place[main]
                        && floor.moves[main].contains_key(&to)
                        && (parts == 1 || (parts as f64) < LEAST_SHARE * onward as f64)
                };
                for (to, parts) in moves.clone().into_iter().filter(is_skip) {
                    moves.remove(&to);
                    *moves.entry(main).or_default() += parts;
                    skips += parts;
                }
            }
            // Where most parts end, they are finished. Elsewhere those that end are scrap.
            let is_exit = ending >= onward || moves.keys().all(|&to| to == station);
            let exits = if is_exit { ending.max(1) } else { 0 };
            let share = |parts: u64| parts as f64 / (onward + exits) as f64;
            let ways = moves
                .into_iter()
                .map(|(to, parts)| (Some(to), share(parts)));
            Stage {
                station,
                machines: machines[station],
                buffer: floor.buffer(station, &machines, &busy),
                scrap: if is_exit {
                    0.0
                } else {
                    ending as f64 / (ending + onward) as f64
                },
                ways: (is_exit
                    .then(|| (None, share(exits)))
                    .into_iter()
                    .chain(ways))
                .collect(),
            }
        };
        let stages = order.iter().map(&mut stage).collect();
        Self { stages, skips }
    }
}
