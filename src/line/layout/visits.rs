//! Following parts through a layout's loops.

use nalgebra::{DMatrix, DVector};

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

impl Layout {
    /// The mean time that a part spends from the first station to the exit, of those that get there.
    /// `chance` is that of a station's part being good and taking its nth way, and `stay` the time
    /// from entering a buffer to leaving its station. `None` where no such part gets there.
    pub fn time_through(
        &self,
        chance: impl Fn(usize, usize) -> f64,
        stay: &PerBuffer<f64>,
    ) -> Option<f64> {
        let count = self.station_count();
        let hops_of = |station: usize| {
            let ways = self.routes[station].ways.iter().enumerate();
            let hop = |(nth, way): (usize, &Way)| Hop {
                to: way.to.map(|to| self.taker[to]),
                chance: chance(station, nth),
            };
            ways.map(hop).collect()
        };
        let mut rank = vec![0; count];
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
            hops: (0..count).map(hops_of).collect(),
            returned_to,
        };

        let unknowns = walk.returned_to.len();
        let mut balance = DMatrix::identity(unknowns, unknowns);
        for (mut column, &station) in balance.column_iter_mut().zip(&walk.returned_to) {
            column -= walk.pass(walk.alone(station)).1;
        }
        let balance = balance.lu();
        let visits = |mut entering: Vec<f64>| {
            if unknowns > 0 {
                let returns = balance.solve(&walk.pass(entering.clone()).1)?;
                for (&station, returns) in walk.returned_to.iter().zip(&returns) {
                    entering[station] += returns;
                }
            }
            Some(walk.pass(entering).0)
        };

        // Time spent at a station travels on with the part, and counts if the part leaves as good.
        let parts = visits(walk.alone(0))?;
        let mut spent = vec![0.0; count];
        spent[0] = stay[BufferId(0)];
        for (station, route) in self.routes.iter().enumerate() {
            for (way, hop) in route.ways.iter().zip(&walk.hops[station]) {
                if let Some(to) = way.to {
                    spent[self.taker[to]] += parts[station] * hop.chance * stay[to];
                }
            }
        }
        Some(walk.leaving(&visits(spent)?) / walk.leaving(&parts)).filter(|time| time.is_finite())
    }
}
