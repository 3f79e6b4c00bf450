//! The times and the scrap of the next few parts, which all allocations share.

use super::arrivals::Arrivals;
use super::machines::{Fates, Inspector};
use crate::evaluate::simulation::draws::{LaneStream, Laws, VECTORS_PER_DRAW, derived_seed};
use crate::evaluate::simulation::lanes::Lanes;
use crate::line::{Line, Stop};

/// More allocations than this do not fit the cache together, so each runs `MOST_PARTS` in its turn.
const FEW_ALLOCATIONS: usize = 8;
/// Vectors of times that fit the fastest cache beside the history, and the bounds of a block.
pub const CACHED_VECTORS: usize = 384;
const LEAST_PARTS: usize = 16;
const MOST_PARTS: usize = 64;

#[derive(Clone)]
pub struct Block {
    pub streams: Vec<LaneStream>,
    inspectors: Vec<Option<Inspector>>,
    pub parts: usize,
    /// A row for each stream.
    pub times: Vec<Lanes>,
    /// A row for each station. Empty on a line with no scrap.
    pub fates: Vec<Fates>,
}

/// One for each station, and then those of the arrivals.
pub fn streams_of(line: &Line, laws: &Laws, seed: u64) -> Vec<LaneStream> {
    let stations = line.stations.iter().zip(1..).map(|(station, number)| {
        let stops: Vec<Stop> = station.all_stops().collect();
        LaneStream::new(&station.cycle, &stops, laws, derived_seed(seed, number))
    });
    let of_arrivals = line.arrivals.iter().flat_map(Arrivals::times).zip(0..);
    let arrivals = of_arrivals.map(|(time, row)| {
        LaneStream::new(&time, &[], laws, derived_seed(derived_seed(seed, 0), row))
    });
    stations.chain(arrivals).collect()
}

impl Block {
    pub fn new(line: &Line, allocations: usize, laws: &Laws, seed: u64) -> Self {
        let streams = streams_of(line, laws, seed);
        let numbered = line.stations.iter().zip(1..);
        let inspectors = Vec::from_iter(
            numbered.map(|(station, number)| Inspector::of(station, derived_seed(!seed, number))),
        );
        let parts = if allocations > FEW_ALLOCATIONS {
            MOST_PARTS
        } else {
            (CACHED_VECTORS / streams.len())
                .clamp(LEAST_PARTS, MOST_PARTS)
                .next_multiple_of(VECTORS_PER_DRAW)
        };
        let has_scrap = inspectors.iter().any(Option::is_some);
        let cells = (parts + 1) * streams.len();
        Self {
            times: vec![Lanes::default(); cells],
            fates: vec![Fates::default(); if has_scrap { cells } else { 0 }],
            streams,
            inspectors,
            parts,
        }
    }

    /// It is odd, so that the rows fall in different sets of the cache.
    #[inline(always)]
    pub fn stride(&self) -> usize {
        self.parts + 1
    }

    pub fn draw(&mut self) {
        let stride = self.stride();
        for (stream, row) in self.streams.iter_mut().zip(self.times.chunks_mut(stride)) {
            stream.fill(&mut row[..self.parts]);
        }
        let mut is_gone = [false; MOST_PARTS];
        let rows = self
            .inspectors
            .iter_mut()
            .zip(self.fates.chunks_mut(stride));
        for (kept, row) in rows.filter_map(|(kept, row)| Some((kept.as_mut()?, row))) {
            // A copy stays in registers.
            let mut inspector = kept.clone();
            for (fates, is_gone) in row[..self.parts].iter_mut().zip(&mut is_gone) {
                if !*is_gone {
                    *fates = inspector.next_fates();
                    *is_gone = fates.is_scrap();
                }
            }
            *kept = inspector;
        }
    }
}
