//! A line's routes, cut into tracks that each go on one row.

use petgraph::algo::has_path_connecting;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{DfsPostOrder, Walker};

use crate::line::{BufferId, CardKind, Choice, Line, Supply, Way};
use crate::ordering::Order;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Piece {
    Arrivals,
    Station(usize),
    Buffer(BufferId),
    /// Of a station's parts, those that take this track.
    Share(f64),
    Pallets,
    Exit,
    /// An arrow on a track that runs from right to left.
    Back,
    /// Where tracks meet.
    Junction,
}

/// Its pieces are indices into the diagram's, from left to right. Those at its ends may be the
/// junctions of other tracks.
#[derive(Clone, Debug, Default)]
pub(super) struct Track {
    pub pieces: Vec<usize>,
    pub is_backward: bool,
    /// Nothing leads to it, so it is drawn close to where it leads.
    pub is_source: bool,
}

#[derive(Clone, Debug)]
pub struct Diagram {
    pub(super) pieces: Vec<Piece>,
    /// For each piece, the track that it is drawn on.
    pub(super) owners: Vec<usize>,
    /// The first is the main line.
    pub(super) tracks: Vec<Track>,
    /// An edge leads to each piece from the one on its left.
    pub(super) order: DiGraph<(), ()>,
}

/// Stations that follow each other, with the ways into the first and out of the last.
struct Chain {
    from: Option<(usize, Way)>,
    stations: Vec<usize>,
    to: Option<BufferId>,
}

struct Chains<'a> {
    line: &'a Line,
    is_taken: Vec<bool>,
    all: Vec<Chain>,
}

/// The way that most parts take, but for a way back to the station itself.
fn main_way(line: &Line, station: usize) -> usize {
    let ways = line.layout.routes[station].ways.iter().enumerate().rev();
    let onward = ways.filter(|(_, way)| way.to != Some(line.buffer_before(station)));
    onward
        .max_by(|a, b| a.1.share.total_cmp(&b.1.share))
        .map_or(0, |(index, _)| index)
}

impl Chains<'_> {
    fn follow(&mut self, from: Option<(usize, Way)>, mut to: Option<BufferId>) {
        let line = self.line;
        let mut stations = Vec::new();
        while let Some(station) = to
            .filter(|&to| line.layout.feeder(to).is_none())
            .map(BufferId::position)
            && !std::mem::replace(&mut self.is_taken[station], true)
        {
            stations.push(station);
            to = line.layout.routes[station].ways[main_way(line, station)].to;
        }
        self.all.push(Chain { from, stations, to });
    }

    /// Follows a source, and then every way that branches from what it reaches.
    fn spread_from(&mut self, source: usize) {
        let line = self.line;
        let mut done = self.all.len();
        self.follow(None, Some(line.buffer_before(source)));
        while let Some(chain) = self.all.get(done) {
            for station in chain.stations.clone() {
                let ways = line.layout.routes[station].ways.iter().enumerate();
                for (_, &way) in ways.filter(|&(index, _)| index != main_way(line, station)) {
                    self.follow(Some((station, way)), way.to);
                }
            }
            done += 1;
        }
    }

    fn of(line: &Line) -> Vec<Chain> {
        let count = line.stations.len();
        let makes_output = line.layout.makes_output();
        let mut sources = Vec::from_iter(0..count);
        sources.order_by_key(|&at| {
            (
                line.layout.supply[line.buffer_before(at)] == Supply::Routes,
                !makes_output[at],
            )
        });
        let mut chains = Chains {
            line,
            is_taken: vec![false; count],
            all: Vec::new(),
        };
        for source in sources {
            if !chains.is_taken[source] {
                chains.spread_from(source);
            }
        }
        let mut all = chains.all;
        // A main line that ends by going back has no row above it to go back on.
        if let Some((&last, back)) = all[0].stations.last().zip(all[0].to) {
            all[0].to = None;
            let way = line.layout.routes[last].ways[main_way(line, last)];
            all.push(Chain {
                from: Some((last, way)),
                stations: Vec::new(),
                to: Some(back),
            });
        }
        all
    }
}

/// The junctions around a station, as far as it needs them.
#[derive(Clone, Copy, Default)]
struct Junctions {
    before_buffer: Option<usize>,
    for_feeds: Option<usize>,
    after: Option<usize>,
}

struct Builder<'a> {
    line: &'a Line,
    diagram: Diagram,
    junctions: Vec<Junctions>,
}

impl Builder<'_> {
    fn add(&mut self, piece: Piece) -> usize {
        self.diagram.pieces.push(piece);
        self.diagram.owners.push(0);
        self.diagram.order.add_node(()).index()
    }

    fn junction(
        &mut self,
        station: usize,
        which: fn(&mut Junctions) -> &mut Option<usize>,
    ) -> usize {
        let known = *which(&mut self.junctions[station]);
        let junction = known.unwrap_or_else(|| self.add(Piece::Junction));
        *which(&mut self.junctions[station]).insert(junction)
    }

    fn junction_before(&mut self, buffer: BufferId) -> usize {
        let station = self.line.station_after(buffer);
        match self.line.layout.feeder(buffer) {
            Some(_) => self.junction(station, |all| &mut all.for_feeds),
            None => self.junction(station, |all| &mut all.before_buffer),
        }
    }

    fn ends_of(&mut self, chain: &Chain) -> [Option<usize>; 2] {
        [
            chain
                .from
                .map(|(station, _)| self.junction(station, |all| &mut all.after)),
            chain.to.map(|buffer| self.junction_before(buffer)),
        ]
    }

    /// In the order of flow.
    fn pieces_of(&mut self, chain: &Chain) -> Vec<usize> {
        let line = self.line;
        let mut own = Vec::new();
        let is_drawn =
            |&(station, _): &(usize, Way)| line.layout.routes[station].choice == Choice::Drawn;
        if let Some((_, way)) = chain.from.filter(is_drawn) {
            own.push(self.add(Piece::Share(way.share)));
        }
        for &station in &chain.stations {
            let buffer = line.buffer_before(station);
            let junctions = self.junctions[station];
            own.extend(
                (line.layout.supply[buffer] == Supply::Arrivals).then(|| self.add(Piece::Arrivals)),
            );
            own.extend(junctions.before_buffer);
            own.extend(
                line.has_buffer(buffer)
                    .then(|| self.add(Piece::Buffer(buffer))),
            );
            own.extend(junctions.for_feeds);
            own.push(self.add(Piece::Station(station)));
            own.extend(junctions.after);
        }
        let leaves = |&last: &usize| {
            line.layout.routes[last].ways[main_way(line, last)]
                .to
                .is_none()
        };
        match chain.to {
            Some(feed) if line.layout.feeder(feed).is_some() => {
                own.push(self.add(Piece::Buffer(feed)))
            }
            None if chain.stations.last().is_none_or(leaves) => own.push(self.add(Piece::Exit)),
            _ => {}
        }
        own
    }

    fn lay(&mut self, mut own: Vec<usize>, [from, to]: [Option<usize>; 2]) {
        let order = &self.diagram.order;
        let leads =
            |(from, to)| has_path_connecting(order, NodeIndex::new(to), NodeIndex::new(from), None);
        let is_backward = from.zip(to).is_some_and(leads);
        own.extend(is_backward.then(|| self.add(Piece::Back)));
        let diagram = &mut self.diagram;
        own.iter()
            .for_each(|&piece| diagram.owners[piece] = diagram.tracks.len());
        let mut pieces = Vec::from_iter(from.into_iter().chain(own).chain(to));
        if is_backward {
            pieces.reverse();
        }
        diagram.order.extend_with_edges(
            pieces
                .windows(2)
                .map(|pair| (pair[0] as u32, pair[1] as u32)),
        );
        diagram.tracks.push(Track {
            pieces,
            is_backward,
            is_source: from.is_none() && to.is_some(),
        });
    }
}

impl Diagram {
    pub fn of(line: &Line) -> Self {
        let chains = Chains::of(line);
        let mut builder = Builder {
            line,
            diagram: Self {
                pieces: Vec::new(),
                owners: Vec::new(),
                tracks: Vec::new(),
                order: DiGraph::new(),
            },
            junctions: vec![Junctions::default(); line.stations.len()],
        };
        let ends = Vec::from_iter(chains.iter().map(|chain| builder.ends_of(chain)));
        let carrying = chains
            .iter()
            .find(|chain| chain.stations.first() == Some(&0));
        let last = carrying
            .and_then(|chain| chain.stations.last())
            .filter(|_| line.cards_of(CardKind::Pallets).is_some());
        let pallet_return = last.map(|&last| {
            [
                builder.junction(last, |all| &mut all.after),
                builder.junction_before(line.buffer_before(0)),
            ]
            .map(Some)
        });
        for (chain, ends) in chains.iter().zip(ends) {
            let own = builder.pieces_of(chain);
            builder.lay(own, ends);
        }
        if let Some(ends) = pallet_return {
            let own = vec![builder.add(Piece::Pallets)];
            builder.lay(own, ends);
        }
        builder.diagram
    }

    /// Each piece before those on its right.
    pub(super) fn left_to_right(&self) -> Vec<usize> {
        let mut search = DfsPostOrder::empty(&self.order);
        let mut all = Vec::new();
        for start in self.order.node_indices() {
            search.move_to(start);
            all.extend((&mut search).iter(&self.order).map(NodeIndex::index));
        }
        all.reverse();
        all
    }
}
