//! Routes between buffers, and what follows from them.

use std::collections::BTreeMap;

use crate::line::{BufferId, PerBuffer};

/// One place that a finished part can go.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Way {
    /// `None` for the exit.
    pub to: Option<BufferId>,
    /// Of the good parts. The ways of a list count as equal.
    pub share: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Choice {
    Drawn,
    Roomiest,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Route {
    pub choice: Choice,
    /// Never empty. A way with no share is not among them.
    pub ways: Vec<Way>,
}

/// Where a buffer's parts come from, beside the routes that lead to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Supply {
    /// From nowhere else.
    Routes,
    /// The station is never starved, and has no buffer.
    Endless,
    /// It is never starved, and has a buffer for parts that come back.
    EndlessAndReturns,
    Arrivals,
    Pallets,
}

impl Supply {
    pub fn is_endless(self) -> bool {
        matches!(self, Self::Endless | Self::EndlessAndReturns)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Layout {
    /// For each station, where the parts of all products go together.
    pub routes: Vec<Route>,
    /// For each station, where the parts of a product go that has no route of its own there.
    pub own_routes: Vec<Route>,
    pub product_routes: Vec<BTreeMap<usize, Route>>,
    pub supply: PerBuffer<Supply>,
    /// The station that takes from each buffer.
    pub taker: PerBuffer<usize>,
    /// The stations that have `feeds`, whose buffers follow the stations' own in an allocation.
    pub feeders: Vec<usize>,
    /// The stations, each before those that it leads to, but for ways back.
    pub flow_order: Vec<usize>,
    /// For each station that a part or its pallet can come back to, a number that those on its
    /// loop share.
    pub loops: Vec<Option<usize>>,
    pub on_pallets: Vec<bool>,
    /// The first station whose parts do not simply go to the next in the file.
    pub first_turn: Option<usize>,
}

impl Layout {
    pub fn station_count(&self) -> usize {
        self.routes.len()
    }

    pub fn route_of(&self, station: usize, product: usize) -> &Route {
        self.product_routes[station]
            .get(&product)
            .unwrap_or(&self.own_routes[station])
    }

    pub fn has_product_routes(&self) -> bool {
        self.product_routes.iter().any(|routes| !routes.is_empty())
    }

    /// The station whose `feeds` this buffer is.
    pub fn feeder(&self, buffer: BufferId) -> Option<usize> {
        let feed = buffer.0.checked_sub(self.station_count())?;
        Some(self.feeders[feed])
    }

    pub fn feed_buffers(&self) -> impl Iterator<Item = BufferId> + use<> {
        self.taker.ids().skip(self.station_count())
    }

    /// For each station, its own buffer and then those that feed it.
    pub fn inputs(&self) -> Vec<Vec<BufferId>> {
        let mut inputs = vec![Vec::new(); self.station_count()];
        for (buffer, &station) in self.taker.iter() {
            inputs[station].push(buffer);
        }
        inputs
    }

    /// For each buffer, the stations that send it parts.
    pub fn senders(&self) -> PerBuffer<Vec<usize>> {
        let mut senders = self.taker.map(|_, _| Vec::new());
        for station in 0..self.station_count() {
            self.targets(station)
                .for_each(|to| senders[to].push(station));
        }
        senders
    }

    /// The buffers that a station's good parts can enter.
    pub fn targets(&self, station: usize) -> impl Iterator<Item = BufferId> {
        self.routes[station].ways.iter().filter_map(|way| way.to)
    }

    pub fn has_lists(&self) -> bool {
        self.routes
            .iter()
            .any(|route| route.choice == Choice::Roomiest)
    }

    /// Whether each station makes the same number of cycles for a good part, whatever the buffers.
    pub fn has_fixed_visits(&self) -> bool {
        let sources = self
            .supply
            .values()
            .filter(|&&supply| supply != Supply::Routes);
        !self.has_lists() && sources.count() == 1 + self.feeders.len()
    }

    /// The buffers of the lanes that a list chooses among, up to where they meet.
    pub fn lane_buffers(&self) -> Vec<BufferId> {
        let senders = self.senders();
        let lists =
            (0..self.station_count()).filter(|&at| self.routes[at].choice == Choice::Roomiest);
        let mut found: Vec<BufferId> = lists.flat_map(|station| self.targets(station)).collect();
        let mut is_found = self.taker.map(|buffer, _| found.contains(&buffer));
        let mut done = 0;
        while let Some(&buffer) = found.get(done) {
            for to in self.targets(self.taker[buffer]) {
                if senders[to].len() == 1 && !std::mem::replace(&mut is_found[to], true) {
                    found.push(to);
                }
            }
            done += 1;
        }
        found
    }
}
