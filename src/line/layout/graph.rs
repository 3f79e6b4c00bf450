//! Sources, loops and the order of flow, found from the routes.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{Dfs, DfsPostOrder, Walker};

use super::names::Named;
use super::wiring::{Layout, Route, Supply};
use crate::line::{BufferId, Station};

/// Stations, and which leads to which.
pub struct Graph(DiGraph<(), ()>);

#[derive(Clone, Copy)]
pub struct Link {
    pub from: usize,
    pub to: usize,
}

impl Graph {
    pub fn new(stations: usize, links: impl IntoIterator<Item = Link>) -> Self {
        let mut graph = DiGraph::new();
        for _ in 0..stations {
            graph.add_node(());
        }
        graph.extend_with_edges(
            links
                .into_iter()
                .map(|link| (link.from as u32, link.to as u32)),
        );
        Self(graph)
    }

    /// For each station, the first in the file of those that it can reach and come back from.
    fn circles(&self) -> Vec<usize> {
        let mut first = vec![0; self.0.node_count()];
        for circle in kosaraju_scc(&self.0) {
            let least = circle.iter().min().map_or(0, |node| node.index());
            circle.iter().for_each(|node| first[node.index()] = least);
        }
        first
    }

    /// The same, for the stations that are on a loop.
    pub fn loops(&self) -> Vec<Option<usize>> {
        let circles = self.circles();
        let on_loop = |node: NodeIndex| {
            let circle = circles[node.index()];
            let mut onward = self.0.neighbors(node);
            onward
                .any(|next| circles[next.index()] == circle)
                .then_some(circle)
        };
        self.0.node_indices().map(on_loop).collect()
    }

    pub fn reached_from(&self, starts: impl IntoIterator<Item = usize>) -> Vec<bool> {
        let mut search = Dfs::empty(&self.0);
        search.stack.extend(starts.into_iter().map(NodeIndex::new));
        let mut reached = vec![false; self.0.node_count()];
        search
            .iter(&self.0)
            .for_each(|node| reached[node.index()] = true);
        reached
    }

    fn flow_order(&self) -> Vec<usize> {
        let mut search = DfsPostOrder::empty(&self.0);
        let mut order = Vec::new();
        for start in self.0.node_indices() {
            search.move_to(start);
            order.extend((&mut search).iter(&self.0).map(NodeIndex::index));
        }
        order.reverse();
        order
    }
}

/// The first station has `supply`. Any other that nothing leads to is never starved, and so is the
/// first of a loop that nothing enters.
fn supplies(routes: &[Route], first: Supply) -> Vec<Supply> {
    let count = routes.len();
    let links = || {
        routes.iter().enumerate().flat_map(move |(from, route)| {
            let own = route
                .ways
                .iter()
                .filter_map(|way| way.to)
                .filter(move |to| to.0 < count);
            own.map(move |to| Link { from, to: to.0 })
        })
    };
    let circles = Graph::new(count, links()).circles();
    let mut is_entered = vec![false; count];
    let mut is_led_to = vec![false; count];
    for Link { from, to } in links() {
        is_entered[circles[to]] |= circles[from] != circles[to];
        is_led_to[to] = true;
    }
    let supply = |station: usize| match station {
        0 if first != Supply::Endless => first,
        1.. if circles[station] != station || is_entered[station] => Supply::Routes,
        _ if is_led_to[station] => Supply::EndlessAndReturns,
        _ => Supply::Endless,
    };
    (0..count).map(supply).collect()
}

impl Layout {
    /// `first` is the first station's supply. `routes` are those of all products together, with the ways
    /// that have no share.
    pub(super) fn of(
        stations: &[Station],
        first: Supply,
        named: &Named,
        mut routes: Vec<Route>,
    ) -> Self {
        let count = stations.len();
        let supply = supplies(&routes, first);
        let fed = &named.fed;

        let turns = |&station: &usize| {
            let onward = Some(BufferId(station + 1)).filter(|next| next.0 < count);
            !matches!(routes[station].ways[..], [only] if only.to == onward)
        };
        let first_turn = (0..count).find(turns);
        let (mut own_routes, mut product_routes) =
            (named.routes.clone(), named.product_routes.clone());
        let of_products = product_routes
            .iter_mut()
            .flat_map(|routes| routes.values_mut());
        for route in routes.iter_mut().chain(&mut own_routes).chain(of_products) {
            route.ways.retain(|way| way.share > 0.0);
        }
        let mut layout = Self {
            first_turn,
            routes,
            own_routes,
            product_routes,
            supply: supply
                .into_iter()
                .chain(fed.iter().map(|_| Supply::Routes))
                .collect(),
            taker: (0..count).chain(fed.iter().copied()).collect(),
            feeders: (0..count)
                .filter(|&at| stations[at].feed().is_some())
                .collect(),
            flow_order: Vec::new(),
            loops: Vec::new(),
            on_pallets: Vec::new(),
        };
        let graph = Graph::new(count, layout.links());
        layout.flow_order = graph.flow_order();
        layout.on_pallets = graph.reached_from((first == Supply::Pallets).then_some(0));
        let carrying = (0..count).filter(|&station| layout.on_pallets[station]);
        let returns = carrying.map(|from| Link { from, to: 0 });
        layout.loops = Graph::new(count, layout.links().chain(returns)).loops();
        layout
    }

    /// For each station, whether parts that start at this one can come to it.
    pub fn downstream_of(&self, station: usize) -> Vec<bool> {
        Graph::new(self.station_count(), self.links()).reached_from([station])
    }

    /// For each station, whether its parts can leave the line, by these links.
    pub(super) fn can_leave(&self, links: impl Iterator<Item = Link>) -> Vec<bool> {
        let count = self.station_count();
        let exits = |&station: &usize| self.routes[station].ways.iter().any(|way| way.to.is_none());
        let backwards = links.map(|Link { from, to }| Link { from: to, to: from });
        Graph::new(count, backwards).reached_from((0..count).filter(exits))
    }

    /// For each station, whether its parts count as output themselves, and are no components.
    pub fn makes_output(&self) -> Vec<bool> {
        self.can_leave(
            self.links()
                .filter(|link| self.feeders.binary_search(&link.from).is_err()),
        )
    }

    /// By routes and by feeds.
    pub(super) fn links(&self) -> impl Iterator<Item = Link> {
        (0..self.station_count()).flat_map(move |from| {
            self.targets(from).map(move |to| Link {
                from,
                to: self.taker[to],
            })
        })
    }
}
