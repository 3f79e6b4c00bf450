//! Eight replications of each of several allocations, part by part.

use std::sync::Arc;

use super::block::Block;
use super::chains::{Chains, yield_of};
use super::run::Run;
use super::schedule::{Move, Schedule};
use super::series::pass_down_series;
use super::tally::Reckoner;
use crate::line::Allocation;
use crate::model::{Clock, LINE_CLOCK, Model};
use crate::simulate::common::Turnstile;
use crate::simulate::engine::Engine;
use crate::simulate::streams::Streams;
use crate::simulate::tally::{SAME_INSTANT, Tally};
use crate::simulate::vector::{Places, Simd, Vector, WIDTH, with_best_instructions};

/// The line's clock, and the time on it after which all hours repeat.
struct Period {
    clock: Arc<Clock>,
    time: f64,
}

/// One element's tallies since the start.
#[derive(Clone, Default)]
struct Marks {
    /// When counting began.
    start: Tally,
    /// At the last end of a period before that, and at the latest. Elements go by their count and not by the clock,
    /// so they count from one of these to the other, and leave no night or weekend half measured.
    first_end: Option<Tally>,
    latest_end: Option<Tally>,
}

/// A run, and what is being counted of it.
struct Counted {
    run: Run,
    is_observed: bool,
    marks: Vec<Marks>,
    /// The moment at which each element's period ends.
    period_ends: Vector,
}

/// What all the runs of an engine share.
struct Course {
    chains: Arc<Chains>,
    reckoner: Reckoner,
    period: Option<Period>,
    is_series: bool,
}

impl Counted {
    fn make(&mut self, moves: &[Move], blocks: &[Block], course: &Course) {
        if !course.is_series {
            return match (self.is_observed, course.period.is_some()) {
                (true, true) => self.make_any::<true, true>(moves, blocks, course),
                (true, false) => self.make_any::<true, false>(moves, blocks, course),
                (false, true) => self.make_any::<false, true>(moves, blocks, course),
                (false, false) => self.make_any::<false, false>(moves, blocks, course),
            };
        }
        for one in moves {
            let (Move::Passes { passes, .. }, block) = (one, &blocks[0]) else {
                continue;
            };
            match self.is_observed {
                true => pass_down_series::<true>(&mut self.run, block, passes.clone()),
                false => pass_down_series::<false>(&mut self.run, block, passes.clone()),
            }
        }
    }

    fn make_any<const SUMS: bool, const HOURS: bool>(
        &mut self,
        moves: &[Move],
        blocks: &[Block],
        course: &Course,
    ) {
        with_best_instructions!(simd => self.make_with::<_, SUMS, HOURS>(simd, moves, blocks, course));
    }

    #[inline(always)]
    fn make_with<S: Simd, const SUMS: bool, const HOURS: bool>(
        &mut self,
        simd: S,
        moves: &[Move],
        blocks: &[Block],
        course: &Course,
    ) {
        let chains = &course.chains.all;
        for one in moves {
            match *one {
                Move::Passes { chain, ref passes } => {
                    for pass in passes.clone() {
                        self.run.pass_down::<S, SUMS, HOURS>(
                            simd,
                            chains[chain].nodes.clone(),
                            &blocks[chain],
                            pass,
                        );
                        self.run.passes[chain] += 1;
                        if HOURS && let Some(period) = &course.period {
                            let ended = self
                                .period_ends
                                .on(simd)
                                .below(&self.run.nodes[course.reckoner.meter].release);
                            if ended.any() {
                                self.mark(ended.each(), period, course);
                            }
                        }
                    }
                }
                Move::Send {
                    chain,
                    ref parts,
                    is_last,
                } => {
                    self.run.send_several::<S, SUMS, HOURS>(
                        simd,
                        chains[chain].nodes.end - 1,
                        parts.clone(),
                        is_last,
                    );
                }
            }
        }
    }

    fn tally(&self, element: usize, course: &Course) -> Tally {
        course
            .reckoner
            .tally(&course.chains, &self.run, element, self.is_observed)
    }

    /// For the elements whose meter has just passed the end of a period.
    #[cold]
    fn mark(&mut self, elements: Places, period: &Period, course: &Course) {
        for element in elements {
            let tally = self.tally(element, course);
            let ended = (tally.time / period.time / SAME_INSTANT).floor();
            self.period_ends.0[element] = period.clock.moment_at((ended + 1.0) * period.time);
            self.marks[element].latest_end = Some(Tally {
                time: ended * period.time,
                ..tally
            });
        }
    }

    fn counted(&self, element: usize, course: &Course) -> Tally {
        let marks = &self.marks[element];
        match (&marks.first_end, &marks.latest_end) {
            (Some(first), Some(latest)) if latest.time > first.time => latest.clone().since(first),
            _ => self.tally(element, course).since(&marks.start),
        }
    }
}

pub struct Recursion {
    course: Course,
    /// For each chain.
    blocks: Vec<Block>,
    schedule: Schedule,
    moves: Vec<Move>,
    runs: Vec<Counted>,
    shares_scrap: bool,
    /// Of the chain that has the meter.
    passes_per_step: f64,
    /// Since the start.
    steps: u64,
}

impl Recursion {
    /// Whether the elements of a vector share their scrap, and so count as one replication.
    pub fn shares_scrap(model: &Model) -> bool {
        model.stations.iter().any(|station| station.scrap > 0.0)
    }

    /// The chains must [be able to run](Chains::can_run) each allocation.
    pub fn new(
        model: &Model,
        chains: &Arc<Chains>,
        allocations: &[Allocation],
        streams: &Streams,
    ) -> Self {
        let waiting = allocations
            .iter()
            .filter_map(|it| chains.waiting(model, it));
        let lags = waiting.flat_map(|it| chains.lags(model, &it));
        let lag = lags.flatten().max().unwrap_or(0);
        let block = |chain| Block::new(model, chains, chain, allocations.len(), lag, streams);
        let blocks = Vec::from_iter(chains.all.iter().map(block));
        let clocks = Vec::from_iter(model.clocks.iter().cloned().map(Arc::new));
        let period = model.meter.period.map(|it| Period {
            clock: Arc::clone(&clocks[LINE_CLOCK.position()]),
            time: it.time,
        });
        let counted = |allocation| Counted {
            run: Run::new(model, chains, allocation, &blocks, &clocks, streams),
            is_observed: true,
            marks: vec![Marks::default(); WIDTH],
            period_ends: Vector::splat(
                period
                    .as_ref()
                    .map_or(0.0, |it| it.clock.moment_at(it.time)),
            ),
        };
        // Where no station is metered, good parts are counted as the last one makes them.
        let (meter, good_per_count, counts_per_cycle) = match model.meter.station {
            Some(station) => (chains.node_of[station], model.meter.good_per_count, 1.0),
            None => {
                let last = &model.stations[chains.stations[chains.stations.len() - 1]];
                let good = f64::from(last.makes) * (1.0 - last.scrap);
                (chains.stations.len() - 1, good, good)
            }
        };
        let pacing = chains.all.partition_point(|it| it.nodes.end <= meter);
        let before = chains.stations[chains.all[pacing].nodes.start..meter].iter();
        Self {
            runs: allocations.iter().map(counted).collect(),
            blocks,
            schedule: Schedule::new(chains, pacing),
            moves: Vec::new(),
            shares_scrap: Self::shares_scrap(model),
            passes_per_step: model.meter.counts_per_step
                / counts_per_cycle
                / yield_of(before.map(|&it| &model.stations[it])),
            steps: 0,
            course: Course {
                chains: Arc::clone(chains),
                reckoner: Reckoner::new(model, chains, meter, good_per_count),
                period,
                is_series: model.is_series,
            },
        }
    }
}

impl Engine for Recursion {
    fn advance(&mut self, steps: u64) {
        // Rounding the total keeps variants on the same parts, however their runs are sliced.
        self.steps += steps.next_multiple_of(self.course.chains.round);
        let until = (self.steps as f64 * self.passes_per_step).round() as u64;
        while self.schedule.passes < until {
            (self.schedule).plan(
                &self.course.chains,
                &mut self.blocks,
                until,
                &mut self.moves,
            );
            for run in &mut self.runs {
                run.make(&self.moves, &self.blocks, &self.course);
            }
        }
    }

    fn start_counting(&mut self) {
        for run in &mut self.runs {
            run.run.exits.iter_mut().for_each(|exits| exits.forget());
            for element in 0..WIDTH {
                run.marks[element].start = run.tally(element, &self.course);
                run.marks[element].first_end = run.marks[element].latest_end.clone();
            }
        }
    }

    fn observe_only(&mut self, allocations: usize) {
        for run in self.runs.iter_mut().skip(allocations) {
            run.is_observed = false;
            let ends = run.marks.iter_mut().flat_map(|it| &mut it.latest_end);
            ends.for_each(|it| {
                *it = Tally {
                    good_parts: it.good_parts,
                    ..Tally::of_time(it.time)
                }
            });
        }
    }

    fn tallies(&self, allocation: usize) -> Vec<Tally> {
        let each = (0..WIDTH).map(|element| self.runs[allocation].counted(element, &self.course));
        let elements = Vec::from_iter(each);
        if self.shares_scrap {
            vec![Tally::pooled(&elements)]
        } else {
            elements
        }
    }

    fn outputs(&self, allocation: usize) -> Vec<&[u32]> {
        let turnstiles = self.runs[allocation]
            .run
            .exits
            .iter()
            .flat_map(|exits| &exits.turnstiles);
        turnstiles.map(Turnstile::whole_periods).collect()
    }

    fn retain(&mut self, keep: &[bool]) {
        let mut keep = keep.iter();
        self.runs.retain(|_| keep.next() == Some(&true));
    }
}
