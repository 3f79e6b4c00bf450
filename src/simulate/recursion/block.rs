//! The times and the scrap of the next few parts, which all allocations share.

use super::arrivals::Arrivals;
use super::machines::{Inspector, ScrapMask};
use crate::model::Model;
use crate::simulate::streams::{Purpose, Streams, VECTORS_PER_DRAW, VectorStream};
use crate::simulate::vector::Vector;

/// More allocations than this do not fit the cache together, so each runs `MOST_PARTS` in its turn.
const FEW_ALLOCATIONS: usize = 8;
/// Vectors of times that fit the fastest cache beside the history, and the bounds of a block.
pub const CACHED_VECTORS: usize = 384;
const LEAST_PARTS: usize = 16;
const MOST_PARTS: usize = 64;

#[derive(Clone)]
pub struct Block {
    pub streams: Vec<VectorStream>,
    inspectors: Vec<Option<Inspector>>,
    pub parts: usize,
    /// A row for each stream.
    pub times: Vec<Vector>,
    /// A row for each station. Empty on a line with no scrap.
    pub scrap: Vec<ScrapMask>,
}

/// One for each station, and then those of the arrivals.
pub fn streams_of(model: &Model, streams: &Streams) -> Vec<VectorStream> {
    let stations = model.stations.iter().map(|it| streams.vector_cycles(it));
    let of_arrivals = model.arrivals.iter().flat_map(Arrivals::times).zip(0..);
    let arrivals = of_arrivals.map(|(time, row)| streams.vector_arrivals(&time, row));
    stations.chain(arrivals).collect()
}

impl Block {
    pub fn new(model: &Model, allocations: usize, streams: &Streams) -> Self {
        let inspectors = (model.stations.iter())
            .map(|it| Inspector::of(it, streams.seed(it.id, Purpose::Scrap)));
        let inspectors = Vec::from_iter(inspectors);
        let streams = streams_of(model, streams);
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
            times: vec![Vector::default(); cells],
            scrap: vec![ScrapMask::default(); if has_scrap { cells } else { 0 }],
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
            .zip(self.scrap.chunks_mut(stride));
        for (kept, row) in rows.filter_map(|(kept, row)| Some((kept.as_mut()?, row))) {
            // A copy stays in registers.
            let mut inspector = kept.clone();
            for (scrap, is_gone) in row[..self.parts].iter_mut().zip(&mut is_gone) {
                if !*is_gone {
                    *scrap = inspector.next_mask();
                    *is_gone = scrap.is_scrap();
                }
            }
            *kept = inspector;
        }
    }
}
