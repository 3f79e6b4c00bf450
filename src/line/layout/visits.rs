//! Following parts through a layout's loops.

use nalgebra::{DMatrix, DVector, Dyn, LU};

use super::graph::{Graph, Link};
use super::wiring::{Layout, Way};
use crate::line::{BufferId, PerBuffer};

/// The chance that a part made at one station is next worked on at another, or leaves as a good one.
struct Hop {
    to: Option<usize>,
    chance: f64,
}

struct Walk<'a> {
    order: &'a [usize],
    hops: Vec<Vec<Hop>>,
    /// The stations that a way back leads to, whose returns are the unknowns.
    returned_to: Vec<usize>,
}

impl Walk<'_> {
    /// One trip down the line, on which ways back are not followed. Gives the visits to each
    /// station, and what is sent back.
    fn pass(&self, mut entering: Vec<f64>) -> (Vec<f64>, DVector<f64>) {
        let mut visits = vec![0.0; entering.len()];
        for &station in self.order {
            visits[station] = std::mem::take(&mut entering[station]);
            for hop in &self.hops[station] {
                if let Some(to) = hop.to {
                    entering[to] += visits[station] * hop.chance;
                }
            }
        }
        let returns = self.returned_to.iter().map(|&station| entering[station]);
        (
            visits,
            DVector::from_iterator(self.returned_to.len(), returns),
        )
    }

    fn alone(&self, station: usize) -> Vec<f64> {
        let mut entering = vec![0.0; self.hops.len()];
        entering[station] = 1.0;
        entering
    }

    fn leaving(&self, visits: &[f64]) -> f64 {
        let exits = |hops: &[Hop]| -> f64 {
            hops.iter()
                .filter(|hop| hop.to.is_none())
                .map(|hop| hop.chance)
                .sum()
        };
        visits
            .iter()
            .zip(&self.hops)
            .map(|(visits, hops)| visits * exits(hops))
            .sum()
    }
}

/// A walk with its returns solved for.
struct Solved<'a> {
    walk: Walk<'a>,
    balance: LU<f64, Dyn, Dyn>,
}

impl Solved<'_> {
    /// The visits to each station by what enters at each, ways back included.
    fn visits(&self, mut entering: Vec<f64>) -> Option<Vec<f64>> {
        let walk = &self.walk;
        if !walk.returned_to.is_empty() {
            let returns = self.balance.solve(&walk.pass(entering.clone()).1)?;
            for (&station, returns) in walk.returned_to.iter().zip(&returns) {
                entering[station] += returns;
            }
        }
        Some(walk.pass(entering).0)
    }
}

impl Layout {
    /// `hops` are each station's, and follow the layout's routes.
    fn solved(&self, hops: Vec<Vec<Hop>>) -> Solved<'_> {
        let mut rank = vec![0; self.station_count()];
        self.flow_order
            .iter()
            .enumerate()
            .for_each(|(place, &station)| rank[station] = place);
        let back = self.links().filter(|link| rank[link.to] <= rank[link.from]);
        let mut returned_to: Vec<usize> = back.map(|link| link.to).collect();
        returned_to.sort_unstable();
        returned_to.dedup();
        let walk = Walk {
            order: &self.flow_order,
            hops,
            returned_to,
        };

        let unknowns = walk.returned_to.len();
        let mut balance = DMatrix::identity(unknowns, unknowns);
        for (mut column, &station) in balance.column_iter_mut().zip(&walk.returned_to) {
            column -= walk.pass(walk.alone(station)).1;
        }
        Solved {
            walk,
            balance: balance.lu(),
        }
    }

    /// `chance` is that of a station's part being good and taking its nth way.
    fn solved_by(&self, chance: impl Fn(usize, usize) -> f64) -> Solved<'_> {
        let hops_of = |station: usize| {
            let ways = self.routes[station].ways.iter().enumerate();
            let hop = |(nth, way): (usize, &Way)| Hop {
                to: way.to.map(|to| self.taker[to]),
                chance: chance(station, nth),
            };
            ways.map(hop).collect()
        };
        self.solved((0..self.station_count()).map(hops_of).collect())
    }

    /// The stations that a product comes to from the first, by the ways that `is_followed` from a station to a buffer.
    pub(crate) fn reached_by(
        &self,
        product: usize,
        is_followed: impl Fn(usize, BufferId) -> bool,
    ) -> Vec<bool> {
        let links_from = |from: usize| {
            let buffers = self
                .route_of(from, product)
                .ways
                .iter()
                .filter_map(|way| way.to);
            let is_followed = &is_followed;
            buffers
                .filter(move |&to| is_followed(from, to))
                .map(move |to| Link {
                    from,
                    to: self.taker[to],
                })
        };
        let count = self.station_count();
        Graph::new(count, (0..count).flat_map(links_from)).reached_from([0])
    }

    /// The assembly that a feeder's parts end in. Any other station is its own.
    pub(crate) fn assembly_of(&self, mut station: usize) -> usize {
        while self.feeders.binary_search(&station).is_ok() {
            let onward = self.routes[station]
                .ways
                .iter()
                .filter_map(|way| way.to)
                .map(|to| self.taker[to]);
            let rank = |station: &usize| self.flow_order.iter().position(|it| it == station);
            match onward
                .max_by_key(rank)
                .filter(|next| rank(next) > rank(&station))
            {
                Some(next) => station = next,
                None => break,
            }
        }
        station
    }

    /// The parts that come to each station for one part of a product that the first station starts.
    /// `passed_on` is the good parts that a station sends on for each that comes.
    pub(super) fn visits_of(
        &self,
        product: usize,
        passed_on: impl Fn(usize) -> f64,
    ) -> Option<Vec<f64>> {
        let is_reached = self.reached_by(product, |_, _| true);
        let hops_of = |station: usize| {
            let hop = |way: &Way| Hop {
                to: way.to.map(|to| self.taker[to]),
                chance: passed_on(station) * way.share,
            };
            // A loop that this product never enters may have no way out for it.
            self.route_of(station, product)
                .ways
                .iter()
                .filter(|_| is_reached[station])
                .map(hop)
                .collect()
        };
        let solved = self.solved((0..self.station_count()).map(hops_of).collect());
        solved.visits(solved.walk.alone(0))
    }

    /// Those of the busiest station, on a line of one product whose stations each take one part and make one.
    pub(crate) fn most_visits_for_a_good_part(
        &self,
        good_share: impl Fn(usize) -> f64,
    ) -> Option<f64> {
        let solved = self
            .solved_by(|station, nth| good_share(station) * self.routes[station].ways[nth].share);
        let visits = solved.visits(solved.walk.alone(0))?;
        Some(visits.iter().copied().fold(0.0, f64::max) / solved.walk.leaving(&visits))
    }

    /// The mean time that a part spends from the first station to the exit, of those that get there.
    /// `chance` is that of a station's part being good and taking its nth way, and `stay` the time
    /// from entering a buffer to leaving its station. `None` where no such part gets there.
    pub fn time_through(
        &self,
        chance: impl Fn(usize, usize) -> f64,
        stay: &PerBuffer<f64>,
    ) -> Option<f64> {
        let count = self.station_count();
        let solved = self.solved_by(chance);
        let walk = &solved.walk;
        // Time spent at a station travels on with the part, and counts if the part leaves as good.
        let parts = solved.visits(walk.alone(0))?;
        let mut spent = vec![0.0; count];
        spent[0] = stay[BufferId(0)];
        for (station, route) in self.routes.iter().enumerate() {
            for (way, hop) in route.ways.iter().zip(&walk.hops[station]) {
                if let Some(to) = way.to {
                    spent[self.taker[to]] += parts[station] * hop.chance * stay[to];
                }
            }
        }
        Some(walk.leaving(&solved.visits(spent)?) / walk.leaving(&parts))
            .filter(|time| time.is_finite())
    }
}
