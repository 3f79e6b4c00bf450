//! Shorter cycles simulated side by side on common random numbers. Each goes on from where the
//! line's own run ended, and is dropped once it is clearly behind.

use super::verdict::{TRIAL_CYCLE, Verdict};
use crate::cancel::{Cancel, Cancelled};
use crate::evaluate::Method;
use crate::evaluate::leverage::Suspect;
use crate::evaluate::simulation::{Interval, Settled, Simulation};
use crate::threads;

/// A trial takes this fraction of the run's replications, since differences need fewer.
const FRACTION: usize = 4;
/// Fewer stations are tried where warming them all up would cost more than `MOST_WARMING`.
const LEAST_SUSPECTS: usize = 4;
const MOST_SUSPECTS: usize = 12;
const MOST_WARMING: f64 = 1e9;
/// The effort of a race, in nanoseconds, is that of the run, within these bounds.
const LEAST_EFFORT: f64 = 3e7;
const MOST_EFFORT: f64 = 1e9;
const ROUNDS: u32 = 8;
/// A round is long enough for slow rhythms to move a gap by no more than this share. There are fewer
/// rounds where they would then cost more than this.
const BLUR: f64 = 0.004;
const MOST_FOR_RHYTHM: f64 = 2e9;
/// Half widths by which a station must trail to be dropped. It is looked at in every round, so one
/// would drop too many by chance.
const CLEARLY: f64 = 1.6;
/// A smaller share of the throughput is no gap, however small the noise.
const NEGLIGIBLE: f64 = 2e-5;

struct Runner<'a> {
    /// `None` for the line as it is.
    suspect: Option<Suspect>,
    simulation: Simulation<'a>,
    /// For each replication.
    throughputs: Vec<f64>,
}

impl Runner<'_> {
    fn advance(&mut self, steps: f64, cancel: &Cancel) -> Result<(), Cancelled> {
        self.simulation
            .advance(self.simulation.whole(steps), cancel)?;
        let totals = self.simulation.totals_of_each_replication(0);
        self.throughputs = totals.iter().map(|totals| totals.throughput).collect();
        Ok(())
    }

    fn trails(&self, leader: &[f64], half_widths: f64) -> bool {
        let gap = Interval::of(
            leader
                .iter()
                .zip(&self.throughputs)
                .map(|(its, own)| its / own - 1.0),
        );
        gap.mean > NEGLIGIBLE.max(half_widths * gap.half_width)
    }
}

/// `parts` are those that the line's own figures needed.
pub fn race(
    settled: &Settled,
    suspects: &[Suspect],
    parts: f64,
    cancel: &Cancel,
) -> Result<Verdict, Cancelled> {
    let Settled {
        simulation,
        warming_steps,
    } = settled;
    let mut as_it_is = simulation.with_shorter_cycle(0, 1.0, FRACTION);
    as_it_is.detail_only(0);
    let cost_per_step = as_it_is.cost_per_step();
    let affordable = (MOST_WARMING / (cost_per_step * warming_steps)) as usize;
    let entrants = suspects
        .iter()
        .take(affordable.clamp(LEAST_SUSPECTS, MOST_SUSPECTS));
    let warmed = |suspect: Option<Suspect>| {
        let mut simulation = match suspect {
            Some(suspect) => as_it_is.with_shorter_cycle(suspect.station, TRIAL_CYCLE, 1),
            None => as_it_is.with_shorter_cycle(0, 1.0, 1),
        };
        simulation.advance(*warming_steps as u64, cancel)?;
        simulation.start_counting();
        Ok(Runner {
            suspect,
            simulation,
            throughputs: Vec::new(),
        })
    };
    let mut runners = threads::try_map(entrants.copied().map(Some).chain([None]), warmed)?;
    let effort = (parts * simulation.cost_per_part).clamp(LEAST_EFFORT, MOST_EFFORT);
    let for_rhythm = as_it_is.steps_to_compare(BLUR);
    let mut left = MOST_FOR_RHYTHM;
    for round in 1..=ROUNDS {
        let for_all = cost_per_step * runners.len() as f64;
        let steps = (effort / f64::from(ROUNDS) / for_all).max(for_rhythm);
        left -= steps * for_all;
        let is_last = round == ROUNDS || left < steps * for_all;
        threads::try_map(&mut runners, |runner| runner.advance(steps, cancel))?;
        let total = |runner: &Runner| runner.throughputs.iter().sum::<f64>();
        runners.sort_by(|a, b| total(b).total_cmp(&total(a)));
        let leader = runners[0].throughputs.clone();
        let half_widths = if is_last { 1.0 } else { CLEARLY };
        runners.retain(|runner| !runner.trails(&leader, half_widths));
        if runners.len() == 1 || is_last {
            break;
        }
    }
    let verdict = Verdict {
        method: Method::Simulation,
        leaders: runners.iter().filter_map(|runner| runner.suspect).collect(),
    };
    let gains_nothing = verdict.leaders.len() < runners.len();
    Ok(if gains_nothing {
        verdict.by_load()
    } else {
        verdict
    })
}
