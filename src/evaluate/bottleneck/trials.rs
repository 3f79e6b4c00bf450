//! How each method tries a shorter cycle.

use super::verdict::{TRIAL_CYCLE, Trial, Verdict, named};
use crate::analytic::Decomposition;
use crate::analytic::exact::{self, Patience, exact_cost};
use crate::cancel::{Cancel, Cancelled};
use crate::effort::Effort;
use crate::experiment::{
    Metric, Pacing, PathShares, Race, Rule, RunPlan, Simulated, Start, race, simulate,
};
use crate::figures::{Method, Performance, Settings, Suspect};
use crate::line::Line;
use crate::model::{Model, Variant};
use crate::ordering::Order;
use crate::simulate::Kernel;
use crate::threads;
use crate::tuning::bottleneck;

/// The most that the trials add to a run whose length the user has set.
const SHARE_OF_A_SET_RUN: f64 = 0.1;
/// A decomposition tries the likeliest few, and up to so many more if they have this much promise.
const LEAST_SUSPECTS: usize = 3;
const MOST_SUSPECTS: usize = 8;
const LEAST_PROMISE: f64 = 0.4;
/// The errors of a trial, as shares of the throughput.
const ESTIMATE_ERROR: f64 = 3e-5;
const EXACT_ERROR: f64 = 1e-7;
/// A race takes so many stations, and fewer where they are dear to warm up.
const LEAST_RACED: usize = 4;
const MOST_RACED: usize = 12;
/// A race's effort is for this many times its first round.
const FIRST_ROUNDS: f64 = 8.0;
/// A critical path is worth finding first if the race would cost this many times as much. A station is raced if it may have
/// this share of the leader's part of it, which allows for what a path cannot see.
const RACES_IN_A_PATH: f64 = 1.5;
const LEAST_OF_THE_PATH: f64 = 0.8;
/// A smaller share of the throughput is no gap, however small the noise.
const NEGLIGIBLE: f64 = 2e-5;
/// Where there are too many chains to solve, a simulation to this precision draws up a short list.
const ROUGH_PRECISION: f64 = 0.005;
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
        let solve_within = |most: Effort, suspects: &[Suspect]| {
            if each * suspects.len() as f64 > most {
                return Ok(None);
            }
            solve_chains(line, figures, suspects, patience, cancel)
        };
        if let Some(verdict) = solve_within(bottleneck::EVERY_CHAIN, &figures.suspects)? {
            return Ok(verdict);
        }
        let rough = Settings {
            precision: ROUGH_PRECISION,
            ..Settings::default()
        };
        let variant = Variant::of(line).with_allocation(figures.allocation.clone());
        let simulated = simulate(&variant, rough, cancel, &mut |_| {})?;
        let raced = simulate_trials(&variant, &simulated, &figures.suspects, rough, cancel)?;
        // The runner-up is solved too, so that the chain has the last word.
        let mut listed = figures.suspects.clone();
        let runner_up = listed
            .iter()
            .find(|&one| !raced.leaders.contains(one))
            .copied();
        listed.retain(|one| {
            raced.leaders.contains(one) || (raced.leaders.len() == 1 && Some(*one) == runner_up)
        });
        Ok(solve_within(bottleneck::SHORT_LIST, &listed)?.unwrap_or(raced))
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
        most_effort: Some(bottleneck::STEADY_TRIAL),
        ..Settings::default()
    };
    let throughput_of = |line: &Line| -> Result<f64, Cancelled> {
        if is_at_ceiling {
            return Ok(line.ceiling());
        }
        let variant = Variant::of(line).with_allocation(figures.allocation.clone());
        let run = simulate(&variant, settings, cancel, &mut |_| {})?;
        Ok(run.performance.throughput)
    };
    let try_out = |&suspect: &Suspect| {
        Ok(Trial {
            suspect,
            throughput: throughput_of(&line.with_shorter_cycle(suspect.station, TRIAL_CYCLE))?,
        })
    };
    let mut busiest = figures.suspects.clone();
    busiest.order_by(|a, b| b.load.total_cmp(&a.load).then(a.station.cmp(&b.station)));
    let trials = threads::try_map(busiest.iter().take(MOST_SUSPECTS), try_out)?;
    let noise = figures.half_width.unwrap_or(0.0) / figures.throughput;
    Ok(Verdict::of(
        Method::Simulation,
        throughput_of(line)?,
        &trials,
        noise.max(EXACT_ERROR),
    ))
}

/// Leaves out the suspects that have clearly less of the critical path than another. Where fixed cycles of one pace
/// tie, the path is given to any of them, so each is kept for the share of all.
fn keep_those_on_the_path(suspects: &mut Vec<Suspect>, model: &Model, shares: &PathShares) {
    let pace = |station: usize| {
        let own = &model.stations[station];
        (own.cycle.scv() == 0.0)
            .then(|| own.cycle.mean() * own.cycles_at_ceiling / f64::from(own.machines))
    };
    let ties = |one: usize, other: usize| {
        one == other
            || pace(one)
                .zip(pace(other))
                .is_some_and(|(a, b)| (a / b - 1.0).abs() < NEGLIGIBLE)
    };
    let each = Vec::from_iter((0..model.stations.len()).map(|station| shares.of_cycle(station)));
    let surely = each
        .iter()
        .map(|it| it.mean - it.half_width)
        .fold(0.0, f64::max);
    suspects.retain(|one| {
        let tied = (0..each.len()).filter(|&other| ties(one.station, other));
        tied.map(|it| each[it].mean + each[it].half_width)
            .sum::<f64>()
            >= LEAST_OF_THE_PATH * surely
    });
}

/// Races the line against itself with each suspect's cycle shorter. `needed` is the effort that the
/// line's own figures took.
fn race_suspects(
    unchanged: &Variant,
    plan: &RunPlan,
    suspects: &[Suspect],
    needed: Effort,
    cancel: &Cancel,
) -> Result<Verdict, Cancelled> {
    let affordable = bottleneck::WARM_UPS / (plan.cost_per_step * plan.warm_up as f64);
    let most = (affordable as usize)
        .clamp(LEAST_RACED, MOST_RACED)
        .min(suspects.len());
    let mut effort = needed.clamp(bottleneck::LEAST_RACE, bottleneck::MOST_RACE);
    let mut suspects = suspects.to_vec();
    if !unchanged.model.is_series
        && effort > RACES_IN_A_PATH * bottleneck::PATH
        && let Some(shares) = PathShares::of(
            unchanged,
            plan.warm_up,
            plan.seed(),
            bottleneck::PATH,
            cancel,
        )?
    {
        keep_those_on_the_path(&mut suspects, &unchanged.model, &shares);
    }
    suspects.truncate(most);
    let share = (suspects.len() + 1) as f64 / (most + 1) as f64;
    effort = effort * share;
    let faster = |suspect: &Suspect| {
        let line = (unchanged.model.line).with_shorter_cycle(suspect.station, TRIAL_CYCLE);
        unchanged
            .changed_to(&line)
            .with_allocation(unchanged.allocation.clone())
    };
    let variants = Vec::from_iter(suspects.iter().map(faster).chain([unchanged.clone()]));
    let for_all = plan.cost_per_step * variants.len() as f64;
    let first_steps = (effort / FIRST_ROUNDS / for_all).max(plan.least_steps);
    let pacing = Pacing {
        first_steps,
        most_steps: f64::INFINITY,
        effort: (FIRST_ROUNDS * first_steps * for_all).min(share * bottleneck::RACE_WITH_RHYTHM),
    };
    let terms = Race {
        metric: Metric::default(),
        reference: None,
        rule: Rule::BestAndTies {
            negligible: NEGLIGIBLE,
        },
        start: Start::Planned(plan, pacing),
    };
    let mut tied = race(&variants, terms, cancel)?.entrants;
    tied.retain(|entrant| entrant.is_tied(NEGLIGIBLE));
    let leaders = tied.iter().filter_map(|it| suspects.get(it.variant));
    let verdict = Verdict {
        method: Method::Simulation,
        leaders: leaders.copied().collect(),
    };
    let gains_nothing = verdict.leaders.len() < tied.len();
    Ok(if gains_nothing {
        verdict.by_load()
    } else {
        verdict
    })
}

fn simulate_trials(
    variant: &Variant,
    simulated: &Simulated,
    suspects: &[Suspect],
    settings: Settings,
    cancel: &Cancel,
) -> Result<Verdict, Cancelled> {
    let figures = &simulated.performance;
    let Some(plan) = &simulated.plan else {
        return try_steady_line(&variant.model.line, figures, cancel);
    };
    // A run may have been told to go on far past its precision, or to take only so long.
    let noise = figures.half_width.unwrap_or(0.0) / figures.throughput;
    let most = settings.parts.map_or(1.0, |_| SHARE_OF_A_SET_RUN);
    let parts = figures.parts.unwrap_or(0) as f64 * (noise / settings.precision).powi(2).min(most);
    let kernel = Kernel::for_one(&variant.model, &variant.allocation);
    race_suspects(
        variant,
        plan,
        suspects,
        parts * kernel.cost_per_part(),
        cancel,
    )
}

pub fn by_simulation(
    variant: &Variant,
    simulated: &Simulated,
    settings: Settings,
    cancel: &Cancel,
) -> Performance {
    named(simulated.performance.clone(), |figures| {
        simulate_trials(variant, simulated, &figures.suspects, settings, cancel)
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::reference_lines;

    /// The share of the best gain that is lost by speeding up the named station instead.
    fn regret(line: Line) -> f64 {
        let (settings, cancel, today) =
            (Settings::default(), Cancel::default(), Variant::of(&line));
        let simulated = simulate(&today, settings, &cancel, &mut |_| {}).unwrap();
        let named = by_simulation(&today, &simulated, settings, &cancel);
        let gain = |station| {
            let faster = line.with_shorter_cycle(station, 0.96);
            let run = simulate(&Variant::of(&faster), settings, &cancel, &mut |_| {}).unwrap();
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
