//! What a search is asked for.

use crate::experiment::{Metric, Objective, Prospects, Score, Weights};
use crate::figures::Totals;
use crate::line::{Invalid, Key, Line, PerBuffer, Quota, Values, limits};

/// Allocations that the DP keeps for each state, as in the paper.
const USUAL_KEEP: usize = 2;

/// What to optimise, and within which limits.
#[derive(Clone, Debug, PartialEq)]
pub struct Goal {
    pub(crate) budget: Option<u64>,
    /// Today's places stay, and use none of the budget.
    pub(crate) keeps_buffers: bool,
    pub(crate) target: Option<f64>,
    /// The target as it was given, if that was by the shift, the day or the week.
    pub(crate) quota: Option<Quota>,
    /// The share of periods that must make the line's quota.
    pub(crate) service: Option<f64>,
    pub(crate) objective: Objective,
    pub(crate) keep: usize,
    pub(crate) spend_all: bool,
    pub(crate) weights: Weights,
    /// For the objective `profit`, once the goal has been made definite for a line.
    pub(crate) profit: Option<ProfitTerms>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ProfitTerms {
    pub prospects: Prospects,
    /// New places that cost more than this cannot pay.
    pub most_for_places: u64,
}

impl Default for Goal {
    /// The most throughput from the places that the line has today.
    fn default() -> Self {
        let objective = Objective::default();
        let weights = Weights::default();
        Self {
            budget: None,
            keeps_buffers: false,
            target: None,
            quota: None,
            service: None,
            profit: None,
            objective,
            keep: USUAL_KEEP,
            spend_all: false,
            weights,
        }
    }
}

impl Goal {
    /// Sets the units of budget that the buffers may use.
    pub fn with_budget(self, budget: u64) -> Self {
        Self {
            budget: Some(budget),
            ..self
        }
    }

    /// Sets the least throughput. Without a budget, the search finds the smallest budget that
    /// reaches it.
    pub fn with_target(self, throughput: f64) -> Self {
        Self {
            target: Some(throughput),
            quota: None,
            ..self
        }
    }

    /// Sets the target that makes a quota in the line's hours.
    pub(crate) fn with_quota(self, quota: Quota, line: &Line) -> Result<Self, String> {
        Ok(Self {
            target: Some(line.rate_for(quota)?),
            quota: Some(quota),
            ..self
        })
    }

    /// Sets what to optimise.
    pub fn with_objective(self, objective: Objective) -> Self {
        Self { objective, ..self }
    }

    /// Leaves today's places where they are, so that the budget is new money only.
    pub fn keeping_buffers(self) -> Self {
        Self {
            keeps_buffers: true,
            ..self
        }
    }

    /// The units of budget that a line's bought options and these buffers use.
    pub(crate) fn spent(&self, line: &Line, places: &PerBuffer<u32>) -> u64 {
        if self.counts_new_spending() {
            return line.new_spending(places);
        }
        let paid = line.cost(&line.paid_places(self.keeps_buffers));
        line.cost(places).saturating_sub(paid) + line.price_of(line.bought)
    }

    /// Whether today's places are free, and giving one up brings nothing back.
    pub(crate) fn counts_new_spending(&self) -> bool {
        self.objective == Objective::Profit || self.profit.is_some()
    }

    pub(crate) fn has_target(&self) -> bool {
        self.target.is_some() || self.service.is_some()
    }

    /// The least budget that any allowed allocation uses.
    pub(crate) fn least_budget(&self, line: &Line) -> u64 {
        let bounds = line.bounds_above(&line.paid_places(self.keeps_buffers));
        self.spent(line, &line.least_places(&bounds))
    }

    /// The budget that holds where none is given, and no target either.
    pub(crate) fn usual_budget(&self, line: &Line) -> u64 {
        self.spent(line, &line.today())
    }

    pub(crate) fn without_target(&self) -> Self {
        Self {
            target: None,
            service: None,
            ..self.clone()
        }
    }

    /// For scoring buffers that are given, whatever they cost.
    pub(crate) fn with_ample_budget(&self) -> Self {
        self.clone().with_budget(limits::BUDGET.most)
    }

    /// Whether the search is for the smallest budget that reaches the target.
    pub(crate) fn sizes_budget(&self) -> bool {
        self.budget.is_none() && self.has_target() && self.objective != Objective::Profit
    }

    /// From `[optimize]`, with no weights yet.
    pub(crate) fn from_values(values: &Values) -> Result<Self, Invalid> {
        Ok(Self {
            budget: values.optional(Key::Budget)?.map(|budget| budget as u64),
            keeps_buffers: values.flag(Key::KeepBuffers),
            target: values.optional(Key::Target)?,
            quota: None,
            service: values.optional(Key::TargetService)?,
            profit: None,
            objective: values.word(Key::Objective)?,
            keep: values.number(Key::Keep)? as usize,
            spend_all: values.flag(Key::SpendAll),
            weights: Weights::default(),
        })
    }

    /// With the margins of a line that has options bought.
    pub(crate) fn on(&self, line: &Line) -> Self {
        let own = |terms: ProfitTerms| ProfitTerms {
            prospects: self.metric().on(line).prospects,
            ..terms
        };
        Self {
            profit: self.profit.map(own),
            ..self.clone()
        }
    }

    pub(crate) fn metric(&self) -> Metric {
        Metric {
            objective: self.objective,
            weights: self.weights,
            prospects: self.profit.map(|it| it.prospects).unwrap_or_default(),
            target: self.target,
            is_by_chance: false,
        }
    }

    pub(crate) fn score(&self, totals: Totals, used: u64) -> Score {
        self.metric().score(totals, used)
    }
}
