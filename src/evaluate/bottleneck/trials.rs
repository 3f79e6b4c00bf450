//! How each method tries a shorter cycle. Costs are the nanoseconds of `Estimator::cost`.

use super::race::race;
use super::verdict::{TRIAL_CYCLE, Trial, Verdict, named};
use crate::cancel::{Cancel, Cancelled};
use crate::evaluate::decomposition::Decomposition;
use crate::evaluate::exact::{self, Patience, exact_cost};
use crate::evaluate::leverage::Suspect;
use crate::evaluate::simulation::{Simulated, simulate};
use crate::evaluate::{Method, Performance, Settings};
use crate::line::Line;
use crate::threads;

/// The most that the trials add to a run whose length the user has set.
const SHARE_OF_A_SET_RUN: f64 = 0.1;
/// A decomposition tries the likeliest few, and up to so many more if they have this much promise.
const LEAST_SUSPECTS: usize = 3;
const MOST_SUSPECTS: usize = 8;
const LEAST_PROMISE: f64 = 0.4;
/// The errors of a trial, as shares of the throughput.
const ESTIMATE_ERROR: f64 = 3e-5;
const EXACT_ERROR: f64 = 1e-7;
/// Every station's chain is solved where that costs no more than a second. Otherwise a rough
/// simulation draws up a short list, whose chains are solved if that costs no more than twenty.
const MOST_FOR_EVERY_CHAIN: f64 = 1e9;
const MOST_FOR_A_SHORT_LIST: f64 = 2e10;
const ROUGH_PRECISION: f64 = 0.005;
const MOST_FOR_A_STEADY_TRIAL: f64 = 1e9;
/// Larger chains are solved one at a time, to spare memory.
const MOST_STATES_AT_ONCE: f64 = 3e5;

fn likeliest(suspects: &[Suspect]) -> &[Suspect] {
    let promising = suspects
        .iter()
        .take_while(|suspect| suspect.promise >= LEAST_PROMISE);
    let count = promising.count().clamp(LEAST_SUSPECTS, MOST_SUSPECTS);
    &suspects[..count.min(suspects.len())]
}

pub fn by_decomposition(solved: &dyn Decomposition, cancel: &Cancel) -> Performance {
    named(solved.performance(), |figures| {
        let try_out = |&suspect: &Suspect| {
            let mut faster = solved.with_shorter_cycle(suspect.station, TRIAL_CYCLE);
            faster.refine(cancel)?;
            Ok(Trial {
                suspect,
                throughput: faster.flow().throughput,
            })
        };
        let trials: Vec<Trial> = likeliest(&figures.suspects)
            .iter()
            .map(try_out)
            .collect::<Result<_, _>>()?;
        Ok(Verdict::of(
            figures.method,
            figures.throughput,
            &trials,
            ESTIMATE_ERROR,
        ))
    })
}

/// `None` where a chain did not converge.
fn solve_chains(
    line: &Line,
    figures: &Performance,
    suspects: &[Suspect],
    patience: Patience,
    cancel: &Cancel,
) -> Result<Option<Verdict>, Cancelled> {
    let try_out = |&suspect: &Suspect| {
        let faster = line.with_shorter_cycle(suspect.station, TRIAL_CYCLE);
        let flow = exact::solve(&faster, &figures.allocation, patience, cancel).ok();
        let throughput = flow
            .filter(|flow| flow.termination.is_converged())
            .ok_or(())?
            .throughput;
        Ok(Trial {
            suspect,
            throughput,
        })
    };
    let trials: Result<Vec<Trial>, ()> =
        if exact::size(line, &figures.allocation) <= MOST_STATES_AT_ONCE {
            threads::try_map(suspects, try_out)
        } else {
            suspects.iter().map(try_out).collect()
        };
    cancel.check()?;
    Ok(trials
        .ok()
        .map(|trials| Verdict::of(Method::Exact, figures.throughput, &trials, EXACT_ERROR)))
}

pub fn by_exact(
    line: &Line,
    solved: Performance,
    patience: Patience,
    cancel: &Cancel,
) -> Performance {
    named(solved, |figures| {
        let each = exact_cost(exact::size(line, &figures.allocation));
        let solve_within = |most: f64, suspects: &[Suspect]| {
            if each * suspects.len() as f64 > most {
                return Ok(None);
            }
            solve_chains(line, figures, suspects, patience, cancel)
        };
        if let Some(verdict) = solve_within(MOST_FOR_EVERY_CHAIN, &figures.suspects)? {
            return Ok(verdict);
        }
        let rough = Settings {
            precision: ROUGH_PRECISION,
            ..Settings::default()
        };
        let simulated = simulate(line, &figures.allocation, rough, cancel, &mut |_| {})?;
        let raced = simulate_trials(line, &simulated, &figures.suspects, rough, cancel)?;
        // The runner-up is solved too, so that the chain has the last word.
        let mut listed = figures.suspects.clone();
        let runner_up = listed
            .iter()
            .find(|&one| !raced.leaders.contains(one))
            .copied();
        listed.retain(|one| {
            raced.leaders.contains(one) || (raced.leaders.len() == 1 && Some(*one) == runner_up)
        });
        Ok(solve_within(MOST_FOR_A_SHORT_LIST, &listed)?.unwrap_or(raced))
    })
}

/// A series with no randomness runs at its ceiling, unless it turns arrivals away.
fn try_steady_line(
    line: &Line,
    figures: &Performance,
    cancel: &Cancel,
) -> Result<Verdict, Cancelled> {
    let is_at_ceiling =
        line.is_series() && (line.arrivals.is_none() || figures.throughput == line.ceiling());
    let settings = Settings {
        most_effort: Some(MOST_FOR_A_STEADY_TRIAL),
        ..Settings::default()
    };
    let throughput_of = |line: &Line| -> Result<f64, Cancelled> {
        if is_at_ceiling {
            return Ok(line.ceiling());
        }
        let run = simulate(line, &figures.allocation, settings, cancel, &mut |_| {})?;
        Ok(run.performance.throughput)
    };
    let try_out = |&suspect: &Suspect| {
        Ok(Trial {
            suspect,
            throughput: throughput_of(&line.with_shorter_cycle(suspect.station, TRIAL_CYCLE))?,
        })
    };
    let mut busiest = figures.suspects.clone();
    busiest.sort_by(|a, b| b.load.total_cmp(&a.load).then(a.station.cmp(&b.station)));
    let trials = threads::try_map(busiest.iter().take(MOST_SUSPECTS), try_out)?;
    let noise = figures.half_width.unwrap_or(0.0) / figures.throughput;
    Ok(Verdict::of(
        Method::Simulation,
        throughput_of(line)?,
        &trials,
        noise.max(EXACT_ERROR),
    ))
}

fn simulate_trials(
    line: &Line,
    simulated: &Simulated,
    suspects: &[Suspect],
    settings: Settings,
    cancel: &Cancel,
) -> Result<Verdict, Cancelled> {
    let figures = &simulated.performance;
    let Some(settled) = &simulated.settled else {
        return try_steady_line(line, figures, cancel);
    };
    // A run may have been told to go on far past its precision, or to take only so long.
    let noise = figures.half_width.unwrap_or(0.0) / figures.throughput;
    let most = settings.parts.map_or(1.0, |_| SHARE_OF_A_SET_RUN);
    let parts = figures.parts.unwrap_or(0) as f64 * (noise / settings.precision).powi(2).min(most);
    race(settled, suspects, parts, cancel)
}

pub fn by_simulation(
    line: &Line,
    simulated: &Simulated,
    settings: Settings,
    cancel: &Cancel,
) -> Performance {
    named(simulated.performance.clone(), |figures| {
        simulate_trials(line, simulated, &figures.suspects, settings, cancel)
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::reference_lines;

    /// The share of the best gain that is lost by speeding up the named station instead.
    fn regret(line: Line) -> f64 {
        let (settings, cancel, today) = (Settings::default(), Cancel::default(), line.today());
        let simulated = simulate(&line, &today, settings, &cancel, &mut |_| {}).unwrap();
        let named = by_simulation(&line, &simulated, settings, &cancel);
        let gain = |station| {
            let faster = line.with_shorter_cycle(station, 0.96);
            let run = simulate(&faster, &today, settings, &cancel, &mut |_| {}).unwrap();
            run.performance.throughput - named.throughput
        };
        let gains: Vec<f64> = (0..line.stations.len()).map(gain).collect();
        1.0 - gains[named.bottleneck_index] / gains.iter().copied().fold(0.0, f64::max)
    }

    #[test]
    fn the_bottleneck_is_nearly_always_where_speed_buys_most() {
        let short = reference_lines().filter(|line| line.stations.len() <= 5);
        let regrets: Vec<f64> = short.map(regret).collect();
        // The gains are simulated, so a close call can go the other way.
        let right = regrets.iter().filter(|&&regret| regret < 0.01).count();
        let mean = regrets.iter().sum::<f64>() / regrets.len() as f64;
        assert!(
            regrets.len() > 20 && 100 * right >= 85 * regrets.len() && mean <= 0.05,
            "{regrets:.2?}"
        );
    }
}
