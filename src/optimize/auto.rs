//! The default search: the DP on the estimate, then exchanges, then a final choice on the real
//! line.

use super::cards::choose_cards;
use super::descent::{MOST_EXCHANGED, descend};
use super::exchange::{exchange, step_for};
use super::failure::Result;
use super::problem::Problem;
use super::progress::Phase;
use super::run::Run;
use crate::evaluate::Estimator;
use crate::experiment::Standing;
use crate::figures::{Method, Settings};
use crate::line::Allocation;
use crate::tuning::search;

/// A band of the DP gets this share of the DP's effort, since exchanges have come close already.
const BAND_SHARE: f64 = 0.3;
/// The rounds that exchanges get, whatever their effort allows. Fine ones on a short simulation may get none, since
/// they would mostly follow its noise.
const LEAST_ROUNDS: f64 = 2.0;
const MOST_ROUNDS: f64 = 400.0;
/// The first exchange moves the mean buffer over this: far from an even split, and little once the
/// DP has come close.
const COARSE: u64 = 2;
const FINE: u64 = 16;
/// Places that a banded DP may stray from the leader. A wider band costs its square.
const WIDEST_BAND: f64 = 8.0;
/// Where even a band of one place would cost this many times the DP's effort in short simulations, some
/// buffers are held fixed. After a descent, the DP is then left out.
const MOST_OVERRUN: f64 = 4.0;
/// A target is hopeless where it is this many times the estimate, and the simulation too. Each is
/// more than that method's usual error.
const BEYOND_ESTIMATE: f64 = 1.06;
const BEYOND_ROUGH_SIMULATION: f64 = 1.04;
const ROUGH_PARTS: u64 = 100_000;

pub fn start_from(run: &mut Run, problem: &Problem, hint: Option<&Allocation>) -> Result<()> {
    let mut starts = [problem.obvious(), problem.banked()].concat();
    starts.extend(hint.map(|hint| problem.scaled(hint, problem.budget)));
    starts.extend(
        hint.filter(|hint| !problem.spends_all() && problem.allows(hint))
            .cloned(),
    );
    if !problem.spends_all() {
        // Each budget is two thirds of the last.
        let free = problem.free_budget();
        let smaller = std::iter::successors(Some(problem.budget), |&budget| {
            (budget > free).then(|| free + (budget - free) * 2 / 3)
        });
        starts.extend(smaller.map(|budget| {
            let mut start = problem.even_split(budget);
            problem.fill(&mut start, problem.bounds.ids());
            start
        }));
    }
    run.scorer.score(problem, starts)?;
    choose_cards(run, problem)
}

pub fn improve(run: &mut Run, problem: &Problem, phase: Phase, fraction: u64) -> Result<()> {
    if descend(run, problem, phase)? {
        return Ok(());
    }
    let Some(leader) = run.scorer.leaders.first() else {
        return Ok(());
    };
    let round = 2.0 * problem.bounds.len() as f64 * run.scorer.estimator.cost(&leader.allocation);
    let most = if run.is_estimate_noisy() {
        search::NOISY_EXCHANGES
    } else if run.is_method_free && problem.bounds.len() <= MOST_EXCHANGED {
        search::PROPOSING_EXCHANGES
    } else {
        search::EXCHANGES
    };
    let least = if run.is_estimate_noisy() && fraction == FINE {
        0.0
    } else {
        LEAST_ROUNDS
    };
    let most_rounds = (run.share * most / round).clamp(least, MOST_ROUNDS) as u32;
    exchange(
        run,
        problem,
        phase,
        step_for(&leader.allocation, fraction),
        most_rounds,
    )
}

pub fn estimate_auto(run: &mut Run, problem: &Problem, hint: Option<&Allocation>) -> Result<()> {
    start_from(run, problem, hint)?;
    run.record(Phase::Start);
    let buffers = problem.bounds.len() as f64;
    // A partial line is half as long as the whole, on average.
    let per_transition = 0.5
        * buffers
        * problem.goal.keep as f64
        * run
            .scorer
            .estimator
            .cost(&problem.even_split(problem.budget));
    let effort = if run.is_estimate_noisy() {
        search::NOISY_DP
    } else {
        search::DP
    };
    let transitions = run.share * effort / per_transition;
    let reach = 0.5 * transitions.sqrt();
    let band = (reach * BAND_SHARE.sqrt()).clamp(1.0, WIDEST_BAND) as u32;
    if descend(run, problem, Phase::CriticalPath)? {
        run.record(Phase::CriticalPath);
        if reach.powi(-2) > MOST_OVERRUN {
            return Ok(());
        }
        return run.dp(&problem.banded(&run.descended[0], band, 1));
    }
    if 0.5 * (problem.budget as f64).powi(2) <= transitions {
        run.dp(problem)?;
    } else {
        // Too large for every state, so the DP searches a band around a leader that exchanges
        // have found.
        improve(run, problem, Phase::Exchange, COARSE)?;
        run.record(Phase::Exchange);
        let Some(leader) = run.scorer.leaders.first() else {
            return Ok(());
        };
        let nth = if run.is_estimate_noisy() {
            (reach.powi(-2) / MOST_OVERRUN).ceil() as usize
        } else {
            1
        };
        run.dp(&problem.banded(&leader.allocation, band, nth))?;
    }
    improve(run, problem, Phase::Exchange, FINE)?;
    run.record(Phase::Exchange);
    Ok(())
}

/// Whether the estimate misses the target by far, and a rough simulation agrees.
pub fn is_hopeless(run: &Run, problem: &Problem) -> Result<bool> {
    let Some(leader) = run.scorer.leaders.first() else {
        return Ok(true);
    };
    let misses = |throughput: f64| Some(throughput) < problem.goal.target;
    if leader.score.standing != Standing::BelowTarget
        || !misses(BEYOND_ESTIMATE * leader.score.throughput)
    {
        return Ok(false);
    }
    let rough = Settings {
        method: Method::Simulation,
        parts: Some(ROUGH_PARTS),
        ..run.settings
    };
    let simulated = Estimator::new(problem.line, rough)?
        .totals(std::slice::from_ref(&leader.allocation), run.cancel)?;
    Ok(simulated[0].termination.is_converged()
        && misses(BEYOND_ROUGH_SIMULATION * simulated[0].throughput))
}
