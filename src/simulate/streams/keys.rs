//! Which random numbers go to what. A stream is keyed by its replication, its station and its
//! purpose, and by nothing that a variant can change.

use super::sampler::Samplers;
use super::seeds::derived_seed;
use super::times::{Stream, VectorStream};
use crate::line::Time;
use crate::model::{CompiledStation, CompiledStop, StationId};

/// What a station draws numbers for.
#[derive(Clone, Copy)]
pub enum Purpose {
    /// Its cycles, and the failures that are folded into them.
    Cycles,
    /// Its scrap, in a recursion.
    Scrap,
    /// Its scrap and then the way of each good part, outside the recursion.
    Routing,
    /// The stops that are not folded into its cycles.
    Stops,
    /// The product of each lot that it starts.
    Lots,
}

/// The random streams of one replication, or of the eight that share a vector.
pub struct Streams<'a> {
    pub samplers: &'a Samplers,
    seed: u64,
}

impl<'a> Streams<'a> {
    pub fn of_replication(samplers: &'a Samplers, seed: u64, replication: u64) -> Self {
        let seed = derived_seed(seed, replication);
        Self { samplers, seed }
    }

    pub fn seed(&self, station: StationId, purpose: Purpose) -> u64 {
        let number = station.position() as u64;
        match purpose {
            // Number 0 is the arrivals'.
            Purpose::Cycles => derived_seed(self.seed, number + 1),
            Purpose::Scrap => derived_seed(!self.seed, number + 1),
            Purpose::Routing => derived_seed(!self.seed, number),
            Purpose::Stops => derived_seed(derived_seed(!self.seed, number), 1),
            Purpose::Lots => derived_seed(derived_seed(!self.seed, number), 2),
        }
    }

    /// A station's cycles, with the repairs of the random ones among these stops in them.
    pub fn cycles(&self, station: &CompiledStation, folded: &[CompiledStop]) -> Stream {
        let seed = self.seed(station.id, Purpose::Cycles);
        Stream::new(&station.cycle, folded, self.samplers, seed)
    }

    pub fn vector_cycles(&self, station: &CompiledStation) -> VectorStream {
        let seed = self.seed(station.id, Purpose::Cycles);
        VectorStream::new(&station.cycle, &station.stops, self.samplers, seed)
    }

    pub fn arrivals(&self, gap: &Time) -> Stream {
        Stream::new(gap, &[], self.samplers, derived_seed(self.seed, 0))
    }

    /// The nth of the times that a recursion draws for each accepted arrival.
    pub fn vector_arrivals(&self, time: &Time, nth: u64) -> VectorStream {
        let seed = derived_seed(derived_seed(self.seed, 0), nth);
        VectorStream::new(time, &[], self.samplers, seed)
    }

    /// The gaps that follow lost arrivals, in a recursion.
    pub fn after_lost_arrivals(&self, gap: &Time) -> VectorStream {
        VectorStream::new(gap, &[], self.samplers, derived_seed(self.seed, u64::MAX))
    }
}
