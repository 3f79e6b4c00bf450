//! Eight replications of each of several allocations, round by round.

use std::ops::Range;
use std::sync::Arc;

use super::round::Round;
use super::run::Run;
use crate::evaluate::simulation::draws::{LaneStream, Laws, VECTORS_PER_DRAW};
use crate::evaluate::simulation::engine::Engine;
use crate::evaluate::simulation::events::Meter;
use crate::evaluate::simulation::lanes::Lanes;
use crate::evaluate::simulation::recursion::block::{CACHED_VECTORS, streams_of};
use crate::evaluate::simulation::recursion::excess::Excesses;
use crate::evaluate::simulation::tally::Tally;
use crate::line::{Allocation, Line};

/// Where one stream's times stand among those drawn.
#[derive(Clone, Copy)]
struct Row {
    first: usize,
    per_round: usize,
}

impl Row {
    fn cells(self, rounds: &Range<usize>) -> Range<usize> {
        self.first + rounds.start * self.per_round..self.first + rounds.end * self.per_round
    }
}

#[derive(Clone)]
pub struct Tree {
    round: Arc<Round>,
    streams: Vec<LaneStream>,
    rows: Vec<Row>,
    times: Vec<Lanes>,
    /// Rounds whose times are drawn at once, and how many of them have been run.
    drawn: usize,
    used: usize,
    runs: Vec<Run>,
    excesses: Excesses,
    good_per_count: f64,
}

impl Tree {
    pub fn new(
        line: &Line,
        round: Arc<Round>,
        allocations: &[Allocation],
        meter: Meter,
        laws: &Laws,
        seed: u64,
    ) -> Self {
        let streams = streams_of(line, laws, seed);
        let drawn = (CACHED_VECTORS / round.moves.len() + 1).next_multiple_of(VECTORS_PER_DRAW);
        let mut cells = 0;
        let row = |stream| {
            let per_round = round.cycles.get(stream).copied().unwrap_or(round.arrivals);
            let first = cells;
            cells += drawn * per_round;
            Row { first, per_round }
        };
        let rows = (0..streams.len()).map(row).collect();
        let run = |allocation| {
            Run::new(
                line,
                &round,
                allocation,
                meter.station.unwrap_or(0),
                laws,
                seed,
            )
        };
        Self {
            runs: allocations.iter().map(run).collect(),
            round,
            streams,
            rows,
            times: vec![Lanes::default(); cells],
            drawn,
            used: drawn,
            excesses: Excesses::of(line),
            good_per_count: meter.good_per_count,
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
            self.excesses
                .add(|station| &self.times[self.rows[station].cells(&rounds)]);
            left -= rounds.len();
            self.used = rounds.end;
        }
    }

    fn start_counting(&mut self) {
        self.runs.iter_mut().for_each(Run::start_counting);
        self.excesses.start_counting();
    }

    fn detail_only(&mut self, allocations: usize) {
        self.excesses = Excesses::default();
        for (index, run) in self.runs.iter_mut().enumerate() {
            run.is_detailed = index < allocations;
        }
    }

    fn tallies(&self, allocation: usize) -> Vec<Tally> {
        let mut lanes = self.runs[allocation].tallies(&self.round, self.good_per_count);
        self.excesses.record(&mut lanes);
        lanes
    }

    fn with_shorter_cycle(&self, station: usize, share: f64) -> Box<dyn Engine> {
        let mut copy = self.clone();
        copy.streams[station].shorten(share);
        Box::new(copy)
    }

    fn retain(&mut self, keep: &[bool]) {
        let mut keep = keep.iter();
        self.runs.retain(|_| keep.next() == Some(&true));
    }
}
