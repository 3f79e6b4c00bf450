//! The default search: the DP on the estimate, then exchanges, then a final choice on the real
//! line.

use super::descent::MOST_EXCHANGED;
use super::exchange::step_for;
use super::failure::Result;
use super::problem::Problem;
use super::progress::Phase;
use super::run::Run;
use super::score::Standing;
use crate::evaluate::{Estimator, Method, Settings};
use crate::line::Allocation;

/// The whole DP runs where it costs less than this, in the nanoseconds of `Estimator::cost`.
const MOST_FOR_DP: f64 = 6e8;
/// A band of it gets this share of that, since exchanges have come close already.
const BAND_SHARE: f64 = 0.3;
/// What exchanges may cost, and the rounds that they get whatever that allows.
const MOST_FOR_EXCHANGES: f64 = 2e10;
const MOST_FOR_NOISY_EXCHANGES: f64 = 1e9;
/// Where a fast simulation has the last word, the estimate need only come near.
const MOST_FOR_PROPOSING: f64 = 2e8;
const LEAST_ROUNDS: f64 = 2.0;
const MOST_ROUNDS: f64 = 400.0;
/// The first exchange moves the mean buffer over this: far from an even split, and little once the
/// DP has come close.
const COARSE: u64 = 2;
const FINE: u64 = 16;
/// Places that a banded DP may stray from the leader. A wider band costs its square.
const WIDEST_BAND: f64 = 8.0;
/// Where even a band of one place would cost this many times `MOST_FOR_DP` in short simulations, some
/// buffers are held fixed. After a descent, the DP is then left out.
const MOST_OVERRUN: f64 = 4.0;
/// A target is hopeless where it is this many times the estimate, and the simulation too. Each is
/// more than that method's usual error.
const BEYOND_ESTIMATE: f64 = 1.06;
const BEYOND_ROUGH_SIMULATION: f64 = 1.04;
const ROUGH_PARTS: u64 = 100_000;

impl Problem<'_> {
    /// What a planner would try first: the even split, and today's buffers where they are allowed.
    pub fn obvious(&self) -> Vec<Allocation> {
        let today = self.line.today();
        let mut today = self.with_pallets_near(today.places, today.pallets);
        self.fill(&mut today, self.bounds.ids());
        [self.even_split(self.budget), today]
            .into_iter()
            .filter(|allocation| self.allows(allocation))
            .collect()
    }
}

impl Run<'_> {
    pub fn start_from(&mut self, problem: &Problem, hint: Option<&Allocation>) -> Result<()> {
        let mut starts = problem.obvious();
        starts.extend(hint.map(|hint| problem.scaled(hint, problem.budget)));
        starts.extend(
            hint.filter(|hint| !problem.spends_all() && problem.allows(hint))
                .cloned(),
        );
        if !problem.spends_all() {
            // Each budget is two thirds of the last.
            let smaller = std::iter::successors(Some(problem.budget), |&budget| {
                (budget > 0).then_some(budget * 2 / 3)
            });
            starts.extend(smaller.map(|budget| {
                let mut start = problem.even_split(budget);
                problem.fill(&mut start, problem.bounds.ids());
                start
            }));
        }
        self.scorer.score(problem, starts)?;
        self.choose_pallets(problem)
    }

    pub fn improve(&mut self, problem: &Problem, phase: Phase, fraction: u64) -> Result<()> {
        if self.descend(problem, phase)? {
            return Ok(());
        }
        let Some(leader) = self.scorer.leaders.first() else {
            return Ok(());
        };
        let round =
            2.0 * problem.bounds.len() as f64 * self.scorer.estimator.cost(&leader.allocation);
        let most = if self.is_estimate_noisy() {
            MOST_FOR_NOISY_EXCHANGES
        } else if self.is_method_free && problem.bounds.len() <= MOST_EXCHANGED {
            MOST_FOR_PROPOSING
        } else {
            MOST_FOR_EXCHANGES
        };
        let most_rounds = (self.share * most / round).clamp(LEAST_ROUNDS, MOST_ROUNDS) as u32;
        self.exchange(
            problem,
            phase,
            step_for(&leader.allocation, fraction),
            most_rounds,
        )
    }

    pub fn estimate_auto(&mut self, problem: &Problem, hint: Option<&Allocation>) -> Result<()> {
        self.start_from(problem, hint)?;
        self.record(Phase::Start);
        let buffers = problem.bounds.len() as f64;
        // A partial line is half as long as the whole, on average.
        let per_transition = 0.5
            * buffers
            * problem.goal.keep as f64
            * self
                .scorer
                .estimator
                .cost(&problem.even_split(problem.budget));
        let transitions = self.share * MOST_FOR_DP / per_transition;
        let reach = 0.5 * transitions.sqrt();
        let band = (reach * BAND_SHARE.sqrt()).clamp(1.0, WIDEST_BAND) as u32;
        if self.descend(problem, Phase::CriticalPath)? {
            self.record(Phase::CriticalPath);
            if reach.powi(-2) > MOST_OVERRUN {
                return Ok(());
            }
            return self.dp(&problem.banded(&self.descended[0], band, 1));
        }
        if 0.5 * (problem.budget as f64).powi(2) <= transitions {
            self.dp(problem)?;
        } else {
            // Too large for every state, so the DP searches a band around a leader that exchanges
            // have found.
            self.improve(problem, Phase::Exchange, COARSE)?;
            self.record(Phase::Exchange);
            let Some(leader) = self.scorer.leaders.first() else {
                return Ok(());
            };
            let nth = if self.is_estimate_noisy() {
                (reach.powi(-2) / MOST_OVERRUN).ceil() as usize
            } else {
                1
            };
            self.dp(&problem.banded(&leader.allocation, band, nth))?;
        }
        self.improve(problem, Phase::Exchange, FINE)?;
        self.record(Phase::Exchange);
        Ok(())
    }

    /// Whether the estimate misses the target by far, and a rough simulation agrees.
    pub fn is_hopeless(&self, problem: &Problem) -> Result<bool> {
        let Some(leader) = self.scorer.leaders.first() else {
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
            ..self.settings
        };
        let simulated = Estimator::new(problem.line, rough)?
            .totals(std::slice::from_ref(&leader.allocation), self.cancel)?;
        Ok(simulated[0].termination.is_converged()
            && misses(BEYOND_ROUGH_SIMULATION * simulated[0].throughput))
    }
}
