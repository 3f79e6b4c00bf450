//! Everything that is known of the best allocation. The library, the commands, the app and the
//! exports all draw on this.

use std::sync::{Arc, OnceLock};

use serde::Serialize;

use super::check::Check;
use super::drawback::{Drawback, drawbacks};
use super::failure::{Failure, Result};
use super::frontier::{Frontier, FrontierRequest, Known, Plan, solve_frontier};
use super::goal::Goal;
use super::options::{Options, Search};
use super::progress::{PhaseGain, Progress};
use super::ranking::{Ranked, Scored};
use super::stages::Stage;
use super::upgrades::Rival;
use crate::cancel::Cancel;
use crate::evaluate::{Spread, spread};
use crate::experiment::{Objective, Standing};
use crate::figures::{Appraisal, Basis, Delivery, Difference, Performance};
use crate::line::{Allocation, BufferId, Line, OptionSet};

#[derive(Clone, Debug)]
pub struct Answer {
    /// With the chosen options, and today's buffers.
    pub line: Line,
    /// Today's line, where there were options to choose among.
    pub(super) unbought: Option<Line>,
    /// Other sets of options, the closest first.
    pub rivals: Vec<Rival>,
    pub goal: Goal,
    pub options: Options,
    pub budget: Budget,
    pub best: Scored,
    /// Best first.
    pub runners_up: Vec<RunnerUp>,
    /// An allocation that is as good as the best, and spends clearly less.
    pub enough: Option<Scored>,
    /// How the search scored the best, the runners-up and `enough`.
    pub ranked_by: Basis,
    /// The best allocation by the method that searched.
    pub estimate: Performance,
    pub check: Option<Check>,
    pub phases: Vec<PhaseGain>,
    pub stages: Vec<Arc<Stage>>,
    /// Allocations, whole or partial, that were evaluated.
    pub evaluations: u64,
    /// Those of them that did not converge, and so could not win.
    pub unconverged: u64,
    pub completion: Completion,
    /// It takes seconds and few readers want it, so it is added on demand. Clones share it.
    pub(super) frontier: Arc<OnceLock<Frontier>>,
    /// The same holds for the range that uncertain inputs give the best.
    pub(super) spread: Arc<OnceLock<Option<Spread>>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Budget {
    Given(u64),
    /// The smallest found to reach the target.
    Smallest(u64, Least),
    /// None was given, and this is what pays best.
    Open(u64),
}
impl Budget {
    pub fn units(self) -> u64 {
        let (Self::Given(units) | Self::Smallest(units, _) | Self::Open(units)) = self;
        units
    }

    /// `None` for a budget that was given.
    pub fn least(self) -> Option<Least> {
        match self {
            Self::Given(_) | Self::Open(_) => None,
            Self::Smallest(_, least) => Some(least),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Completion {
    Finished,
    /// The allocation is only the best so far.
    StoppedInSearch,
    StoppedInCheck,
}

/// How sure it is that no smaller budget reaches a target, from the surest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Least {
    /// A full search with one place fewer clearly misses, or the bounds allow no fewer.
    Proved,
    /// That search comes within the noise of the target.
    TooClose,
    /// The search was stopped, or ranked by an estimate.
    Unproved,
}

/// An allocation that came close.
#[derive(Clone, Debug)]
pub struct RunnerUp {
    /// As the search saw it.
    pub scored: Scored,
    /// It cannot be told from the best.
    pub is_tied: bool,
    /// `None` where the search's figures stand.
    pub checked: Option<Performance>,
}

impl From<Ranked> for RunnerUp {
    fn from(
        Ranked {
            scored, is_tied, ..
        }: Ranked,
    ) -> Self {
        Self {
            scored,
            is_tied,
            checked: None,
        }
    }
}

/// A reason to trust an answer less.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Caveat {
    /// The search could not tell the best throughput from the target.
    TooCloseToTarget,
    /// This many estimates did not converge.
    LeftOut(u64),
    /// The final choice ran out of effort before its warm-up was long enough.
    RankingUnsettled,
    TargetUnconfirmed(f64),
    ServiceUnconfirmed(f64),
    CheckUnsettled,
    TodayUnsettled,
}

impl Answer {
    /// The line with no option bought.
    pub fn line_today(&self) -> &Line {
        self.unbought.as_ref().unwrap_or(&self.line)
    }

    /// The most trustworthy figures at hand.
    pub fn performance(&self) -> &Performance {
        self.checked().unwrap_or(&self.estimate)
    }

    pub fn checked(&self) -> Option<&Performance> {
        self.check.as_ref().map(|check| &check.best)
    }

    /// Today's buffers, checked in the same way.
    pub fn today(&self) -> Option<&Performance> {
        self.check.as_ref()?.today.as_ref()
    }

    /// The units of budget that the best allocation uses.
    pub fn used(&self) -> u64 {
        self.goal.spent(&self.line, &self.best.allocation)
    }

    /// A runner-up that scores a little higher, and lost since it moves more places or has more pallets.
    pub fn spared(&self) -> Option<&Allocation> {
        let scores_higher = |other: &&RunnerUp| other.scored.score.beats(&self.best.score);
        Some(
            &self
                .runners_up
                .iter()
                .find(scores_higher)?
                .scored
                .allocation,
        )
    }

    /// A buffer that the budget left over could buy a place in, and why it does not.
    pub fn reason_to_leave_budget(&self) -> Option<(BufferId, Drawback)> {
        let spare = self.budget.units().saturating_sub(self.used());
        let is_sought = self.is_finished()
            && matches!(
                self.goal.objective,
                Objective::Throughput | Objective::Blocking
            );
        let could_grow = |buffer: BufferId| {
            let bounds = self.line.buffer(buffer).bounds;
            is_sought && self.best.allocation[buffer] < bounds.max && bounds.cost(1) <= spare
        };
        let drawbacks = drawbacks(&self.line);
        let reasons = drawbacks
            .iter()
            .filter_map(|(buffer, drawback)| Some((buffer, (*drawback)?)));
        reasons
            .filter(|&(buffer, _)| could_grow(buffer))
            .min_by_key(|&(_, drawback)| drawback)
    }

    pub fn is_finished(&self) -> bool {
        self.completion == Completion::Finished
    }

    /// Whether the check bears out the target and the service. `None` with neither, or until they are checked.
    pub fn confirms_target(&self) -> Option<bool> {
        let each = [
            self.goal.target.map(|_| self.confirms_throughput()),
            self.goal.service.map(|_| self.confirms_service()),
        ];
        each.into_iter()
            .flatten()
            .reduce(|one, other| Some(one? && other?))?
    }

    fn confirms_throughput(&self) -> Option<bool> {
        Some(self.check.as_ref()?.confirms(self.goal.target?))
    }

    fn confirms_service(&self) -> Option<bool> {
        Some(self.demand()?.confirms(self.goal.service?))
    }

    /// The best against the line's quota, once that is checked.
    pub fn demand(&self) -> Option<&Delivery> {
        self.check.as_ref()?.demand.as_ref()
    }

    pub fn demand_today(&self) -> Option<&Delivery> {
        self.check.as_ref()?.demand_today.as_ref()
    }

    pub fn changes_the_line(&self) -> bool {
        !self.line.bought.is_empty() || self.best.allocation != self.line.today()
    }

    /// The options and the new places.
    pub fn spend(&self) -> u64 {
        self.line.new_spending(&self.best.allocation)
    }

    /// `None` without `[money]`, or until the best and today's are checked.
    pub fn appraisal(&self) -> Option<Appraisal> {
        let today = self.today()?;
        Appraisal::of(
            self.line_today(),
            today.throughput,
            &self.line,
            Difference::between(today, self.checked()?),
            self.spend(),
        )
    }

    pub fn caveats(&self) -> Vec<Caveat> {
        let is_unsettled = |figures: &Performance| !figures.termination.is_converged();
        let is_too_close = self.completion != Completion::StoppedInSearch
            && self.best.score.standing == Standing::BelowTarget
            && self.confirms_service() != Some(true);
        let unconfirmed = self
            .goal
            .target
            .filter(|_| self.confirms_throughput() == Some(false));
        let unserved = self
            .goal
            .service
            .filter(|_| self.confirms_service() == Some(false));
        let other_today = self.today().filter(|today| {
            today.allocation != self.best.allocation || !self.line.bought.is_empty()
        });
        [
            is_too_close.then_some(Caveat::TooCloseToTarget),
            (self.unconverged > 0).then_some(Caveat::LeftOut(self.unconverged)),
            (!self.ranked_by.termination.is_converged()).then_some(Caveat::RankingUnsettled),
            unconfirmed.map(Caveat::TargetUnconfirmed),
            unserved.map(Caveat::ServiceUnconfirmed),
            self.checked()
                .is_some_and(is_unsettled)
                .then_some(Caveat::CheckUnsettled),
            other_today
                .is_some_and(is_unsettled)
                .then_some(Caveat::TodayUnsettled),
        ]
        .into_iter()
        .flatten()
        .collect()
    }

    /// What other budgets would buy, once [`Self::add_frontier`] has worked it out.
    pub fn frontier(&self) -> Option<&Frontier> {
        self.frontier.get()
    }

    /// Asks for a plot that agrees with this answer wherever it has the same budget or buffers.
    pub fn frontier_to(&self, reach: u64) -> FrontierRequest<'_> {
        let runners_up = self.runners_up.iter().flat_map(|one| &one.checked);
        let of_best = self.checked().into_iter().chain(runners_up);
        let mut known = Vec::from_iter(of_best.map(|figures| Known {
            option_set: self.line.bought,
            figures,
        }));
        known.extend(self.today().map(|figures| Known {
            option_set: OptionSet::EMPTY,
            figures,
        }));
        known.extend(self.rivals.iter().filter_map(|rival| {
            Some(Known {
                option_set: rival.contender.option_set(),
                figures: rival.checked.as_ref()?,
            })
        }));
        let is_fastest = self.goal.objective == Objective::Throughput
            && self.options.search == Search::Auto
            && self.is_finished();
        FrontierRequest {
            landmark: Some(self.budget.units()).filter(|&budget| budget <= reach),
            recommended: is_fastest.then_some(Plan {
                line: &self.line,
                allocation: &self.best.allocation,
            }),
            known,
            ..FrontierRequest::plot(self.line_today(), &self.goal, reach, self.options.settings)
        }
    }

    /// Works the frontier out, unless that has been done.
    pub fn add_frontier(
        &self,
        cancel: &Cancel,
        watch: &mut dyn FnMut(&Progress),
    ) -> Result<&Frontier> {
        if let Some(frontier) = self.frontier() {
            return Ok(frontier);
        }
        let reach = Frontier::reach(self.line_today(), &self.goal, self.budget.units());
        let frontier = solve_frontier(&self.frontier_to(reach), cancel, watch)?;
        if !frontier.finished {
            return Err(Failure::Cancelled);
        }
        Ok(self.frontier.get_or_init(|| frontier))
    }

    /// Of the best's true throughput, once [`Self::add_spread`] has worked it out. `None` too where nothing is uncertain.
    pub fn spread(&self) -> Option<&Spread> {
        self.spread.get()?.as_ref()
    }

    pub fn add_spread(&self, cancel: &Cancel) -> Result<()> {
        if self.spread.get().is_none() {
            let found = spread(
                &self.line,
                self.performance(),
                1.0,
                self.options.settings.seed,
                cancel,
            )?;
            self.spread.get_or_init(|| found);
        }
        Ok(())
    }

    /// The objective's figure for checked buffers.
    pub fn value_of(&self, figures: &Performance) -> f64 {
        let used = self.goal.spent(&self.line, &figures.allocation);
        self.goal.on(&self.line).score(figures.totals(), used).value
    }
}
