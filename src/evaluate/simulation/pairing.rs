//! Runs of like lines on the same random numbers, so that the ratio of two throughputs is far surer
//! than either.

use super::Simulation;
use super::draws::Laws;
use super::kernel::Kernel;
use super::luck::Luck;
use super::run_length::least_parts;
use super::tally::{Interval, Tally, residuals};
use crate::cancel::{Cancel, Cancelled};
use crate::line::Line;

/// What finding the length of the warm-up may cost, in nanoseconds.
const MOST_WARMING: f64 = 6e8;
/// A run is cut into so many, for the regression that takes out its luck.
const ROUNDS: u64 = 16;
/// Stops that lose less than a tenth of this share need not be met often.
const PRECISION: f64 = 0.004;

/// One throughput, and each replication's error as a share of it.
#[derive(Clone, Debug)]
struct Reading {
    throughput: f64,
    residuals: Vec<f64>,
}

#[derive(Clone, Debug)]
pub struct Run {
    plain: Reading,
    /// With the luck of its draws taken out, where that can be done.
    usual: Option<Reading>,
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

impl Reading {
    fn over(&self, base: &Self) -> Interval {
        let ratio = self.throughput / base.throughput;
        let noise = |errors: &[f64]| Interval::of(errors.iter().copied()).half_width;
        let half_width = if self.residuals.len() == base.residuals.len() {
            let gaps = self.residuals.iter().zip(&base.residuals);
            Interval::of(gaps.map(|(own, its)| own - its)).half_width
        } else {
            noise(&self.residuals).hypot(noise(&base.residuals))
        };
        Interval {
            mean: ratio - 1.0,
            half_width: ratio * half_width,
        }
    }
}

impl Run {
    /// The share by which this throughput is above another's.
    pub fn gain_over(&self, base: &Self) -> Interval {
        let plain = self.plain.over(&base.plain);
        let usual = self
            .usual
            .as_ref()
            .zip(base.usual.as_ref())
            .map(|(own, its)| own.over(its));
        // Where both runs met the same luck, taking it out only adds the regression's own noise.
        usual
            .filter(|usual| 2.0 * usual.half_width < plain.half_width)
            .unwrap_or(plain)
    }
}

impl Pairing {
    pub fn of(line: &Line, seed: u64, cancel: &Cancel) -> Result<Self, Cancelled> {
        let today = line.today();
        // These give 16 independent replications, or 8 where the lanes are tied.
        let groups = if Kernel::of(line, today.total_places()).engines_in_a_group() == 1 {
            2
        } else {
            4
        };
        let laws = Laws::default();
        let mut simulation =
            Simulation::drawing_on(&laws, line, std::slice::from_ref(&today), seed, groups);
        let warm_up = simulation.warm_up(&today, MOST_WARMING, cancel)?;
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

    pub fn run(&self, line: &Line, steps: u64, cancel: &Cancel) -> Result<Run, Cancelled> {
        let mut simulation =
            Simulation::drawing_on(&self.laws, line, &[line.today()], self.seed, self.groups);
        simulation.detail_only(0);
        simulation.advance(self.warming.min(steps), cancel)?;
        simulation.start_counting();
        let mut luck =
            Luck::new(simulation.tallies(0)).filter(|_| steps as f64 >= self.least_steps);
        let rounds = if luck.is_some() { ROUNDS } else { 1 };
        for _ in 0..rounds {
            simulation.advance(steps.div_ceil(rounds), cancel)?;
            if let Some(luck) = &mut luck {
                luck.observe(&simulation.tallies(0), (steps / rounds) as f64);
            }
        }
        let tallies = simulation.tallies(0);
        let throughput = Interval::ratio(
            &tallies,
            |tally| tally.good_parts,
            |tally: &Tally| tally.time,
        )
        .mean;
        let usual = luck.and_then(|luck| luck.taken_out()).map(|usual| Reading {
            throughput: usual.throughput.mean,
            residuals: usual.residuals,
        });
        Ok(Run {
            plain: Reading {
                throughput,
                residuals: residuals(&tallies),
            },
            usual,
        })
    }
}
