//! Runs of like lines on the same random numbers, so that the ratio of two throughputs is far surer
//! than either.

use super::Simulation;
use super::draws::Laws;
use super::kernel::Kernel;
use super::rare_times::RareTimes;
use super::rhythm::Reach;
use super::tally::{Interval, Tally, gap_between, residuals};
use crate::cancel::{Cancel, Cancelled};
use crate::evaluate::{Totals, USUAL_PRECISION};
use crate::line::Line;

/// What finding the length of the warm-up may cost, in nanoseconds.
const MOST_WARMING: f64 = 6e8;
/// It grows by up to this many times, to be worth so many first spells of a slow rhythm.
const MOST_GROWTH: f64 = 8.0;
const SPELLS: f64 = 8.0;
/// The share of the throughput that a gain is known to. Stops that lose far less need not be met often.
const PRECISION: f64 = 0.004;
/// A run follows the rhythms that it is at least this share of, and is then made a whole one.
const LEAST_SHARE_OF_RHYTHM: f64 = 0.5;
/// The share by which a run may fail its audit.
const TOLERANCE: f64 = 0.01;

#[derive(Clone, Debug)]
pub struct Run {
    throughput: f64,
    /// Each replication's error, as a share of the throughput.
    residuals: Vec<f64>,
    /// The share by which slow rhythms can put the throughput off.
    blur: f64,
    /// Whether it passed its audit.
    pub is_sound: bool,
}

/// All the figures of a run.
pub struct FullRun {
    pub pooled: Totals,
    pub replications: Vec<Totals>,
    pub run: Run,
}

pub struct Pairing {
    laws: Laws,
    seed: u64,
    groups: u64,
    warming: u64,
    has_settled: bool,
    /// The nanoseconds for one more part in every replication.
    pub cost_per_step: f64,
    /// Shorter runs have not met the line's rare stops and slow rhythms often enough for an interval.
    pub least_steps: f64,
}

impl Run {
    /// The share by which this throughput is above another's.
    pub fn gain_over(&self, base: &Self) -> Interval {
        let ratio = self.throughput / base.throughput;
        Interval {
            mean: ratio - 1.0,
            half_width: ratio * gap_between(&self.residuals, &base.residuals)
                + self.blur_against(base),
        }
    }

    /// What slow rhythms can do to its gain, as a share. A rhythm that both lines have moves them alike.
    pub fn blur_against(&self, base: &Self) -> f64 {
        let gain = self.throughput / base.throughput - 1.0;
        (self.blur - base.blur).abs() + gain.abs() * base.blur
    }

    fn of(simulation: &Simulation) -> Self {
        let tallies = simulation.tallies(0);
        let throughput = Interval::ratio(&tallies, |it| it.good_parts, |it: &Tally| it.time);
        let today = simulation.line.today();
        Self {
            throughput: throughput.mean,
            residuals: residuals(&tallies),
            blur: f64::from(u8::from(simulation.rhythm.is_slow())) * simulation.blur().total(),
            is_sound: simulation.audit(&today, TOLERANCE).is_none(),
        }
    }
}

impl Pairing {
    /// `share` is of the usual effort for finding the warm-up.
    pub fn of(line: &Line, seed: u64, share: f64, cancel: &Cancel) -> Result<Self, Cancelled> {
        let today = line.today();
        let groups = Kernel::of(line, today.total_places()).least_groups();
        let laws = Laws::default();
        let reaching = |steps| {
            let reach = Reach::new(steps, USUAL_PRECISION);
            Simulation::drawing_on(
                &laws,
                line,
                std::slice::from_ref(&today),
                seed,
                groups,
                reach,
            )
        };
        let unbounded = reaching(f64::INFINITY);
        let for_rhythm = unbounded.steps_to_compare(USUAL_PRECISION);
        let rare_times = RareTimes::of(line, PRECISION);
        let least_steps = (rare_times.trusted / unbounded.replications as f64)
            .max(unbounded.whole(for_rhythm.max(unbounded.rhythm.period as f64)) as f64);
        let effort = share * MOST_WARMING;
        let mut simulation = reaching(effort / SPELLS / unbounded.cost_per_step());
        let effort = effort
            .max(SPELLS * simulation.rhythm.first_spell() * simulation.cost_per_step())
            .min(MOST_GROWTH * effort);
        let warm_up = simulation.warm_up(&today, effort, cancel)?;
        Ok(Self {
            laws,
            seed,
            groups,
            warming: warm_up.steps(),
            has_settled: warm_up.termination().is_converged(),
            cost_per_step: simulation.cost_per_step(),
            least_steps,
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
        let reach = Reach::new(steps as f64 / LEAST_SHARE_OF_RHYTHM, USUAL_PRECISION);
        let today = [line.today()];
        let mut simulation =
            Simulation::drawing_on(&self.laws, line, &today, self.seed, self.groups, reach);
        simulation.detail_only(is_detailed.into());
        simulation.put_out_of_step(cancel)?;
        simulation.advance(self.warming.min(steps), cancel)?;
        simulation.start_counting();
        simulation.advance(simulation.whole(steps as f64), cancel)?;
        Ok(simulation)
    }

    pub fn run(&self, line: &Line, steps: u64, cancel: &Cancel) -> Result<Run, Cancelled> {
        Ok(Run::of(&self.simulated(line, steps, false, cancel)?))
    }

    pub fn full_run(&self, line: &Line, steps: u64, cancel: &Cancel) -> Result<FullRun, Cancelled> {
        let simulation = self.simulated(line, steps, true, cancel)?;
        Ok(FullRun {
            pooled: simulation.totals(0),
            replications: simulation.totals_of_each_replication(0),
            run: Run::of(&simulation),
        })
    }
}
