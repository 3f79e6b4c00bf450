//! Runs of like lines on the same random numbers, so that the ratio of two throughputs is far surer
//! than either.

use super::Simulation;
use super::draws::Laws;
use super::kernel::Kernel;
use super::run_length::least_parts;
use super::tally::{Interval, Tally, gap_between, residuals};
use crate::cancel::{Cancel, Cancelled};
use crate::evaluate::Totals;
use crate::line::Line;

/// What finding the length of the warm-up may cost, in nanoseconds.
const MOST_WARMING: f64 = 6e8;
/// Stops that lose less than a tenth of this share need not be met often.
const PRECISION: f64 = 0.004;

#[derive(Clone, Debug)]
pub struct Run {
    throughput: f64,
    /// Each replication's error, as a share of the throughput.
    residuals: Vec<f64>,
}

/// All the figures of a run.
pub struct FullRun {
    pub pooled: Totals,
    pub replications: Vec<Totals>,
}

pub struct Pairing {
    laws: Laws,
    seed: u64,
    groups: u64,
    warming: u64,
    has_settled: bool,
    /// The nanoseconds for one more part in every replication.
    pub cost_per_step: f64,
    /// Shorter runs have not met the line's rare stops often enough for an interval.
    pub least_steps: f64,
}

impl Run {
    /// The share by which this throughput is above another's.
    pub fn gain_over(&self, base: &Self) -> Interval {
        let ratio = self.throughput / base.throughput;
        Interval {
            mean: ratio - 1.0,
            half_width: ratio * gap_between(&self.residuals, &base.residuals),
        }
    }
}

impl Pairing {
    /// `share` is of the usual effort for finding the warm-up.
    pub fn of(line: &Line, seed: u64, share: f64, cancel: &Cancel) -> Result<Self, Cancelled> {
        let today = line.today();
        let groups = Kernel::of(line, today.total_places()).least_groups();
        let laws = Laws::default();
        let mut simulation =
            Simulation::drawing_on(&laws, line, std::slice::from_ref(&today), seed, groups);
        let warm_up = simulation.warm_up(&today, share * MOST_WARMING, cancel)?;
        Ok(Self {
            laws,
            seed,
            groups,
            warming: warm_up.steps(),
            has_settled: warm_up.termination().is_converged(),
            cost_per_step: simulation.cost_per_step(),
            least_steps: least_parts(line, PRECISION) / simulation.replications as f64,
        })
    }

    /// Whether a run of this length starts from a line that has forgotten that it was empty.
    pub fn warms_fully(&self, steps: u64) -> bool {
        self.has_settled && steps >= self.warming
    }

    fn simulated<'a>(
        &self,
        line: &'a Line,
        steps: u64,
        is_detailed: bool,
        cancel: &Cancel,
    ) -> Result<Simulation<'a>, Cancelled> {
        let mut simulation =
            Simulation::drawing_on(&self.laws, line, &[line.today()], self.seed, self.groups);
        simulation.detail_only(is_detailed.into());
        simulation.advance(self.warming.min(steps), cancel)?;
        simulation.start_counting();
        simulation.advance(steps, cancel)?;
        Ok(simulation)
    }

    pub fn run(&self, line: &Line, steps: u64, cancel: &Cancel) -> Result<Run, Cancelled> {
        let tallies = self.simulated(line, steps, false, cancel)?.tallies(0);
        let throughput = Interval::ratio(&tallies, |it| it.good_parts, |it: &Tally| it.time);
        Ok(Run {
            throughput: throughput.mean,
            residuals: residuals(&tallies),
        })
    }

    pub fn full_run(&self, line: &Line, steps: u64, cancel: &Cancel) -> Result<FullRun, Cancelled> {
        let simulation = self.simulated(line, steps, true, cancel)?;
        Ok(FullRun {
            pooled: simulation.totals(0),
            replications: simulation.totals_of_each_replication(0),
        })
    }
}
