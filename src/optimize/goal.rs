//! What a search is asked for.

use serde::Serialize;

use super::score::{Score, Standing};
use crate::evaluate::Totals;
use crate::line::{Invalid, Key, Line, Named, PerBuffer, Values, limits};

/// A throughput may miss a target or a ceiling by this share, which is rounding.
pub const ROUNDING: f64 = 1e-9;
/// Allocations that the DP keeps for each state, as in the paper.
const USUAL_KEEP: usize = 2;

/// What makes one allocation better than another.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Objective {
    /// The most good parts in a unit of time.
    #[default]
    Throughput,
    /// The fewest parts in the line.
    Wip,
    /// The shortest time through the line.
    CycleTime,
    /// The fewest parts that find a station full.
    Blocking,
    /// The best balance under the weights of a line file.
    Weighted,
}

impl Named for Objective {
    const ALL: &'static [Self] = &[
        Self::Throughput,
        Self::Wip,
        Self::CycleTime,
        Self::Blocking,
        Self::Weighted,
    ];

    fn name(self) -> &'static str {
        match self {
            Self::Throughput => "throughput",
            Self::Wip => "wip",
            Self::CycleTime => "cycle_time",
            Self::Blocking => "blocking",
            Self::Weighted => "weighted",
        }
    }
}

impl Objective {
    /// Higher is better.
    pub(crate) fn merit(self, value: f64) -> f64 {
        match self {
            Self::Throughput | Self::Weighted => value,
            Self::Wip | Self::CycleTime | Self::Blocking => -value,
        }
    }
}

/// The worth of a unit of throughput, and the cost of a unit of each of the others.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Weights {
    pub throughput: f64,
    pub wip: f64,
    pub cycle_time: f64,
    pub blocking: f64,
    pub budget: f64,
}

impl Weights {
    pub fn from_values(values: &Values) -> Result<Self, Invalid> {
        Ok(Self {
            throughput: values.number(Key::ThroughputWeight)?,
            wip: values.number(Key::WipWeight)?,
            cycle_time: values.number(Key::CycleTimeWeight)?,
            blocking: values.number(Key::BlockingWeight)?,
            budget: values.number(Key::BudgetWeight)?,
        })
    }
}

/// What to optimise, and within which limits.
#[derive(Clone, Debug, PartialEq)]
pub struct Goal {
    pub(crate) budget: Option<u64>,
    /// Today's places stay, and use none of the budget.
    pub(crate) keeps_buffers: bool,
    pub(crate) target: Option<f64>,
    /// The target was given by the day, which has 24 running hours.
    pub(crate) is_target_daily: bool,
    pub(crate) objective: Objective,
    pub(crate) keep: usize,
    pub(crate) spend_all: bool,
    pub(crate) weights: Weights,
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
            is_target_daily: false,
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
            is_target_daily: false,
            ..self
        }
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
        let paid = line.cost(&line.paid_places(self.keeps_buffers));
        line.cost(places).saturating_sub(paid) + line.price_of(line.bought)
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
            ..self.clone()
        }
    }

    /// For scoring buffers that are given, whatever they cost.
    pub(crate) fn with_ample_budget(&self) -> Self {
        self.clone().with_budget(limits::BUDGET.most)
    }

    /// Whether the search is for the smallest budget that reaches the target.
    pub(crate) fn sizes_budget(&self) -> bool {
        self.budget.is_none() && self.target.is_some()
    }

    /// From `[optimize]`, with no weights yet.
    pub(crate) fn from_values(values: &Values) -> Result<Self, Invalid> {
        Ok(Self {
            budget: values.optional(Key::Budget)?.map(|budget| budget as u64),
            keeps_buffers: values.flag(Key::KeepBuffers),
            target: values.optional(Key::Target)?,
            is_target_daily: false,
            objective: values.word(Key::Objective)?,
            keep: values.number(Key::Keep)? as usize,
            spend_all: values.flag(Key::SpendAll),
            weights: Weights::default(),
        })
    }

    pub(crate) fn score(&self, totals: Totals, used: u64) -> Score {
        let value = match self.objective {
            Objective::Throughput => totals.throughput,
            Objective::Wip => totals.wip,
            Objective::CycleTime => totals.cycle_time,
            Objective::Blocking => totals.blocking,
            Objective::Weighted => {
                let weights = self.weights;
                weights.throughput * totals.throughput
                    - weights.wip * totals.wip
                    - weights.cycle_time * totals.cycle_time
                    - weights.blocking * totals.blocking
                    - weights.budget * used as f64
            }
        };
        let (standing, merit) = match self.target {
            _ if !totals.termination.is_converged() => (Standing::Unconverged, 0.0),
            Some(target) if totals.throughput < target * (1.0 - ROUNDING) => {
                (Standing::BelowTarget, totals.throughput)
            }
            _ => (Standing::Valid, self.objective.merit(value)),
        };
        Score {
            standing,
            merit,
            value,
            throughput: totals.throughput,
        }
    }
}
