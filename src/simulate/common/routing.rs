//! Where a station's parts go.

use crate::line::{BufferId, Choice, Route, Way};
use crate::model::{CompiledStation, Model};

/// Where a made part goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Destination {
    Buffer(BufferId),
    /// Out of the line, with a card to give back to this buffer.
    CardReturn(BufferId),
    /// To whichever way of a list first has room. The list is that of its station's nth operation.
    AnyLane(u16),
    Out,
}

impl Destination {
    /// The buffer that must have room first, where there is just one.
    #[inline(always)]
    pub fn buffer(self) -> Option<BufferId> {
        match self {
            Self::Buffer(to) | Self::CardReturn(to) => Some(to),
            Self::AnyLane(_) | Self::Out => None,
        }
    }
}

/// Several ways on from one station.
pub struct Fork {
    pub choice: Choice,
    pub ways: Vec<Destination>,
    /// For each way but the last, the chance of it or an earlier one.
    pub chances_so_far: Vec<f64>,
}

pub struct Routing {
    /// Where good parts go, if there is no fork.
    pub onward: Destination,
    pub fork: Option<Box<Fork>>,
    pub scrap: f64,
}

impl Routing {
    /// `out` is where a part goes that leaves the line.
    pub fn of(route: &Route, scrap: f64, out: Destination) -> Self {
        let destination = |way: &Way| way.to.map_or(out, Destination::Buffer);
        let ways = &route.ways;
        let chances = ways.iter().scan(0.0, |so_far, way| {
            *so_far += way.share;
            Some(*so_far)
        });
        let fork = (ways.len() > 1).then(|| Fork {
            choice: route.choice,
            ways: ways.iter().map(destination).collect(),
            chances_so_far: chances.take(ways.len() - 1).collect(),
        });
        Self {
            onward: destination(&ways[0]),
            fork: fork.map(Box::new),
            scrap,
        }
    }
}

/// Where a station's scrap goes, and parts that are finished.
pub fn way_out(model: &Model, station: &CompiledStation) -> Destination {
    let entry = model.closed_loop.as_ref().and_then(|it| it.entry);
    entry
        .filter(|_| model.is_on_loop(station.id))
        .map_or(Destination::Out, Destination::CardReturn)
}
