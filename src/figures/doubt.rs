//! Why a simulation's figures cannot be trusted, with what is known of the way out.

use serde::Serialize;

use super::Termination;
use crate::line::BufferId;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Doubt {
    /// The line had not forgotten its empty start after this many steps.
    Drifting {
        steps: u64,
        deep: Option<DeepBuffer>,
        parts: f64,
    },
    /// The warm-up could not span a rhythm.
    Unwarmed { slowest: Slowest, parts: f64 },
    /// The interval is wider than `precision`.
    Imprecise {
        precision: f64,
        slowest: Option<Slowest>,
        parts: f64,
    },
    /// The run failed its audit.
    Breach { found: Breach, parts: f64 },
}

impl Doubt {
    /// The length of a run that would lift the doubt, or where that is not known, a far longer one.
    pub fn parts(self) -> f64 {
        let (Self::Drifting { parts, .. }
        | Self::Unwarmed { parts, .. }
        | Self::Imprecise { parts, .. }
        | Self::Breach { parts, .. }) = self;
        parts
    }

    pub fn termination(self) -> Termination {
        match self {
            Self::Imprecise { .. } => Termination::Imprecise,
            Self::Drifting { .. } | Self::Unwarmed { .. } | Self::Breach { .. } => {
                Termination::Unsettled
            }
        }
    }
}

/// A WIP that still moved a little at the end of a long warm-up, on a line that passes its audit.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Creep {
    /// Its change over the last doubling, as a share of it.
    pub share: f64,
    /// The warm-up of each replication.
    pub parts: u64,
}

/// A buffer whose level moves too slowly for any warm-up, and the places with which it would not.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DeepBuffer {
    pub buffer: BufferId,
    pub places: u32,
}

/// What makes a line slow to repeat itself. The numbers are indices of stations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slowest {
    /// A cycle that takes or makes many parts.
    Batch(usize),
    /// Many machines side by side.
    Bank(usize),
    Ride(BufferId),
    /// A stop after a number of cycles.
    CountedStop(usize),
    /// A long stop or cycle that comes seldom, and at random.
    RareTime(usize),
    /// The hours of a day or a week.
    Hours,
    /// A round of the sequence.
    Sequence,
    /// Long lots in random order.
    Lots,
}

/// Something that holds on every line in its steady state, and did not hold in a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Breach {
    /// More parts than there is room for.
    Room(BufferId),
    /// More parts on the loop than there are pallets or CONWIP cards.
    Cards,
    Ceiling,
    /// What entered a buffer is not what its station took. `None` stands for the exit.
    Flow(Option<BufferId>),
    /// A station's time at work is not its cycles times their mean.
    Work(usize),
    /// Fewer parts than the flow through a buffer keeps on its conveyor and its machines.
    Little(BufferId),
}
