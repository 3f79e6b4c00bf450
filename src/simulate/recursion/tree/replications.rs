//! Eight replications of each of several allocations, round by round.

use std::ops::Range;
use std::sync::Arc;

use super::round::Round;
use super::run::Run;
use crate::simulate::engine::Engine;
use crate::simulate::streams::{Streams, VECTORS_PER_DRAW, VectorStream};

use crate::line::Allocation;
use crate::model::Model;
use crate::simulate::recursion::block::{CACHED_VECTORS, streams_of};
use crate::simulate::recursion::controls::Controls;
use crate::simulate::tally::Tally;
use crate::simulate::vector::Vector;

/// Where one stream's times stand among those drawn.
#[derive(Clone, Copy)]
struct Stretch {
    first: usize,
    per_round: usize,
}

impl Stretch {
    fn cells(self, rounds: &Range<usize>) -> Range<usize> {
        self.first + rounds.start * self.per_round..self.first + rounds.end * self.per_round
    }
}

pub struct Tree {
    round: Arc<Round>,
    streams: Vec<VectorStream>,
    rows: Vec<Stretch>,
    times: Vec<Vector>,
    /// Rounds whose times are drawn at once, and how many of them have been run.
    drawn: usize,
    used: usize,
    runs: Vec<Run>,
    controls: Controls,
    good_per_count: f64,
}

impl Tree {
    pub fn new(
        model: &Model,
        round: Arc<Round>,
        allocations: &[Allocation],
        streams: &Streams,
    ) -> Self {
        let run = |allocation| Run::new(model, &round, allocation, streams);
        let runs = allocations.iter().map(run).collect();
        let streams = streams_of(model, streams);
        let drawn = (CACHED_VECTORS / round.moves.len() + 1).next_multiple_of(VECTORS_PER_DRAW);
        let mut cells = 0;
        let row = |stream| {
            let per_round = round.cycles.get(stream).copied().unwrap_or(round.arrivals);
            let first = cells;
            cells += drawn * per_round;
            Stretch { first, per_round }
        };
        let rows = (0..streams.len()).map(row).collect();
        Self {
            runs,
            round,
            streams,
            rows,
            times: vec![Vector::default(); cells],
            drawn,
            used: drawn,
            controls: Controls::of(model),
            good_per_count: model.meter.good_per_count,
        }
    }
}

impl Engine for Tree {
    fn advance(&mut self, steps: u64) {
        let mut left = (steps as usize).div_ceil(self.round.steps());
        let mut cursors = Vec::new();
        while left > 0 {
            if self.used == self.drawn {
                for (stream, row) in self.streams.iter_mut().zip(&self.rows) {
                    stream.fill(&mut self.times[row.cells(&(0..self.drawn))]);
                }
                self.used = 0;
            }
            let rounds = self.used..self.drawn.min(self.used + left);
            for run in &mut self.runs {
                cursors.clear();
                cursors.extend(self.rows.iter().map(|row| row.cells(&rounds).start));
                run.advance(&self.round, rounds.len(), &self.times, &mut cursors);
            }
            self.controls
                .add(|station| &self.times[self.rows[station].cells(&rounds)]);
            left -= rounds.len();
            self.used = rounds.end;
        }
    }

    fn start_counting(&mut self) {
        self.runs.iter_mut().for_each(Run::start_counting);
        self.controls.start_counting();
    }

    fn observe_only(&mut self, allocations: usize) {
        self.controls = Controls::default();
        for (index, run) in self.runs.iter_mut().enumerate() {
            run.is_detailed = index < allocations;
        }
    }

    fn tallies(&self, allocation: usize) -> Vec<Tally> {
        let mut elements = self.runs[allocation].tallies(&self.round, self.good_per_count);
        self.controls.record(&mut elements);
        elements
    }

    fn retain(&mut self, keep: &[bool]) {
        let mut keep = keep.iter();
        self.runs.retain(|_| keep.next() == Some(&true));
    }
}
