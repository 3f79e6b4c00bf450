//! One method, ready to evaluate many allocations of one line.

use std::sync::{Arc, OnceLock};

use super::bottleneck;
use crate::analytic::exact::{self, Patience, exact_cost};
use crate::analytic::{Cox2, Decomposition, Pair};
use crate::cancel::{Cancel, Cancelled};
use crate::effort::Effort;
use crate::experiment::{ShortRun, simulate};
use crate::figures::{Failure, Method, Performance, Settings, Totals, scope};
use crate::line::{Allocation, Line, Series};
use crate::model::{Model, Variant};
use crate::simulate::Kernel;
use crate::threads;
use crate::tuning::cost;

/// A larger chain is refused anyway, and counting it as this keeps its cost finite.
const MOST_COSTED_STATES: f64 = 1e9;
/// Parts that a simulation usually needs to reach the default precision.
const USUAL_PARTS: f64 = 2e6;

/// Stations, summed over a batch, that take about 20 ms: news of a search then keeps up with the
/// screen.
const COX2_BATCH_STATIONS: usize = 4096;
const PAIR_BATCH_STATIONS: usize = 1024;
/// Allocations in a batch. The least keeps the cores busy, and the most a very short line's news
/// frequent.
const LEAST_BATCH: usize = 8;
const MOST_COX2_BATCH: usize = 512;
const MOST_PAIR_BATCH: usize = 128;
/// A batch is cut into runs for the threads to share: at least this many, where it can be.
const LEAST_RUNS: usize = 4;
/// Allocations in a run, each of which starts from the solution of the last, or shares its draws.
const LONGEST_RUN: usize = 8;

fn solve_exactly(
    line: &Line,
    allocation: &Allocation,
    cancel: &Cancel,
) -> Result<Performance, Failure> {
    let flow = exact::solve(line, allocation, Patience::Minutes, cancel)?;
    Ok(Performance::new(&flow, line, allocation, Method::Exact))
}

#[derive(Clone)]
pub struct Estimator<'a> {
    line: &'a Line,
    pub settings: Settings,
    /// Compiled when first needed, which for a decomposition may be never.
    model: OnceLock<Arc<Model>>,
    short_run: OnceLock<ShortRun>,
}

impl<'a> Estimator<'a> {
    /// Refuses a method that cannot model the line.
    pub fn new(line: &'a Line, mut settings: Settings) -> Result<Self, Failure> {
        match settings.method {
            Method::Auto if scope::models(Method::Pair, line) => settings.method = Method::Pair,
            Method::Auto => settings.method = Method::ShortSimulation,
            Method::Exact => drop(exact::states(line, &line.today())?),
            Method::Cox2 | Method::Pair | Method::Simulation | Method::ShortSimulation => {}
        }
        scope::check(settings.method, line)?;
        Ok(Self {
            line,
            settings,
            model: OnceLock::new(),
            short_run: OnceLock::new(),
        })
    }

    pub fn model(&self) -> &Arc<Model> {
        self.model.get_or_init(|| Model::compile(self.line).into())
    }

    /// Whether an allocation of the leading buffers can stand for the line cut off after them.
    pub fn takes_partial_lines(&self) -> bool {
        self.settings.method != Method::ShortSimulation && scope::models(Method::Pair, self.line)
    }

    /// The short simulation's figures as it goes. `None` where the method is another.
    pub(super) fn settling(
        &self,
        allocation: &Allocation,
        cancel: &Cancel,
    ) -> Option<Result<Vec<Performance>, Cancelled>> {
        (self.settings.method == Method::ShortSimulation)
            .then(|| self.short_run().settling(allocation, cancel))
    }

    fn short_run(&self) -> &ShortRun {
        (self.short_run).get_or_init(|| ShortRun::of(self.model(), self.settings.seed))
    }

    /// The cost of one evaluation.
    pub fn cost(&self, allocation: &Allocation) -> Effort {
        let stations = allocation.len() as f64;
        let places = allocation.total_places();
        match self.settings.method {
            Method::Cox2 => cost::COX2_STATION * stations + cost::COX2_PLACE * places as f64,
            Method::Exact => exact_cost(exact::size(self.line, allocation).min(MOST_COSTED_STATES)),
            Method::Simulation => {
                USUAL_PARTS * Kernel::for_one(self.model(), allocation).cost_per_part()
            }
            Method::ShortSimulation => self.short_run().cost(allocation),
            Method::Pair | Method::Auto if self.line.has_breakdowns() => {
                stations * cost::PAIR_STATION_WITH_STOPS
            }
            Method::Pair | Method::Auto => stations * cost::PAIR_STATION,
        }
    }

    /// Enough allocations to fill the cores, and few enough to report progress often.
    pub fn batch_size(&self) -> usize {
        let stations = self.line.stations.len();
        match self.settings.method {
            Method::Cox2 => (COX2_BATCH_STATIONS / stations).clamp(LEAST_BATCH, MOST_COX2_BATCH),
            Method::Pair | Method::Auto => {
                (PAIR_BATCH_STATIONS / stations).clamp(LEAST_BATCH, MOST_PAIR_BATCH)
            }
            Method::Exact | Method::Simulation | Method::ShortSimulation => LEAST_BATCH,
        }
    }

    /// `cox2` where that is the method, and otherwise `pair`.
    pub(super) fn decomposition<'b>(
        &'b self,
        allocation: &'b Allocation,
    ) -> Box<dyn Decomposition + 'b> {
        let series = Series::new(self.line, allocation);
        match self.settings.method {
            Method::Cox2 => Box::new(Cox2::new(series)),
            _ => Box::new(Pair::new(series)),
        }
    }

    /// An allocation of the leading buffers stands for the line cut off after their stations.
    pub fn totals(&self, batch: &[Allocation], cancel: &Cancel) -> Result<Vec<Totals>, Failure> {
        // Runs of a fixed length keep each start, and so each result, the same on any number of
        // threads.
        let run = match self.settings.method {
            Method::Exact | Method::Simulation => 1,
            _ => (batch.len() / LEAST_RUNS).clamp(1, LONGEST_RUN),
        };
        let runs = threads::try_map(batch.chunks(run), |run| self.totals_in_turn(run, cancel))?;
        Ok(runs.concat())
    }

    fn totals_in_turn(&self, run: &[Allocation], cancel: &Cancel) -> Result<Vec<Totals>, Failure> {
        if self.settings.method == Method::ShortSimulation {
            return Ok(self.short_run().totals(run, cancel)?);
        }
        let mut last: Option<Pair> = None;
        let mut all = Vec::with_capacity(run.len());
        for allocation in run {
            let series = Series::new(self.line, allocation);
            all.push(match self.settings.method {
                Method::Pair | Method::Auto => {
                    let mut pair = match last
                        .take()
                        .filter(|pair| pair.status().termination().is_converged())
                    {
                        Some(pair) => pair.restarted(series),
                        None => Pair::new(series),
                    };
                    pair.finish(cancel)?;
                    last.insert(pair).flow().totals(self.line)
                }
                Method::Cox2 => {
                    let mut cox2 = Cox2::new(series);
                    cox2.finish(cancel)?;
                    cox2.flow().totals(self.line)
                }
                Method::Exact => {
                    solve_exactly(&self.line.covered_by(allocation), allocation, cancel)?.totals()
                }
                Method::Simulation | Method::ShortSimulation => {
                    let model = Model::compile(&self.line.covered_by(allocation)).into();
                    let variant = Variant::new(&model, allocation.clone());
                    simulate(&variant, self.settings, cancel, &mut |_| {})?
                        .performance
                        .totals()
                }
            });
        }
        Ok(all)
    }

    /// With the bottleneck found by trials, which a short simulation is too rough for.
    pub fn performance(
        &self,
        allocation: &Allocation,
        cancel: &Cancel,
    ) -> Result<Performance, Failure> {
        let line = self.line;
        Ok(match self.settings.method {
            Method::Cox2 | Method::Pair | Method::Auto => {
                let mut decomposition = self.decomposition(allocation);
                decomposition.finish(cancel)?;
                bottleneck::by_decomposition(&*decomposition, cancel)
            }
            Method::Exact => {
                let solved = solve_exactly(line, allocation, cancel)?;
                bottleneck::by_exact(line, solved, Patience::Minutes, cancel)
            }
            Method::ShortSimulation => self.short_run().performance(allocation, cancel)?,
            Method::Simulation => {
                let variant = Variant::new(self.model(), allocation.clone());
                let simulated = simulate(&variant, self.settings, cancel, &mut |_| {})?;
                bottleneck::by_simulation(&variant, &simulated, self.settings, cancel)
            }
        })
    }
}
