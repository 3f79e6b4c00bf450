//! What makes one variant better than another.

use std::cmp::Ordering;

use serde::Serialize;

use crate::figures::Totals;
use crate::line::{Earnings, Invalid, Key, Line, Named, Values};

/// The share of a merit within which two converged solutions of one line may differ.
pub const SOLVER_ERROR: f64 = 1e-7;

/// A throughput may miss a target or a ceiling by this share, which is rounding.
pub const ROUNDING: f64 = 1e-9;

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
    /// The most profit under the `[money]` of a line file. A budget is then only a ceiling on new spending.
    Profit,
}

impl Named for Objective {
    const ALL: &'static [Self] = &[
        Self::Throughput,
        Self::Wip,
        Self::CycleTime,
        Self::Blocking,
        Self::Weighted,
        Self::Profit,
    ];

    fn name(self) -> &'static str {
        match self {
            Self::Throughput => "throughput",
            Self::Wip => "wip",
            Self::CycleTime => "cycle_time",
            Self::Blocking => "blocking",
            Self::Weighted => "weighted",
            Self::Profit => "profit",
        }
    }
}

impl Objective {
    /// Higher is better.
    pub(crate) fn merit(self, value: f64) -> f64 {
        match self {
            Self::Throughput | Self::Weighted | Self::Profit => value,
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

/// What a profit is worked out from.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Prospects {
    pub earnings: Earnings,
    /// What today's line earns over all the years.
    pub today: f64,
}

/// An objective, held to a least throughput. By default it is the throughput alone.
#[derive(Clone, Copy, Debug, Default)]
pub struct Metric {
    pub objective: Objective,
    pub weights: Weights,
    pub prospects: Prospects,
    pub target: Option<f64>,
    /// The chance of the quota stands in for the throughput, in a race of a model that counts periods.
    pub is_by_chance: bool,
}

impl Metric {
    /// For a line whose options may have changed the mix of its good parts, and so what one earns.
    pub fn on(mut self, line: &Line) -> Self {
        if self.objective == Objective::Profit {
            self.prospects.earnings = line.earnings().unwrap_or(self.prospects.earnings);
        }
        self
    }

    /// Whether it needs more of a run than the throughput.
    pub fn needs_totals(self) -> bool {
        match self.objective {
            Objective::Throughput => false,
            Objective::Profit => self.prospects.earnings.wip_cost > 0.0,
            _ => true,
        }
    }

    /// The objective's own figure, for a variant that uses so many units of budget.
    fn value(self, totals: Totals, spend: u64) -> f64 {
        let weights = self.weights;
        match self.objective {
            Objective::Throughput if self.is_by_chance => totals.chance,
            Objective::Throughput => totals.throughput,
            Objective::Profit => {
                let Prospects { earnings, today } = self.prospects;
                earnings.years * earnings.yearly(totals.throughput, totals.wip)
                    - today
                    - spend as f64
            }
            Objective::Wip => totals.wip,
            Objective::CycleTime => totals.cycle_time,
            Objective::Blocking => totals.blocking,
            Objective::Weighted => {
                weights.throughput * totals.throughput
                    - weights.wip * totals.wip
                    - weights.cycle_time * totals.cycle_time
                    - weights.blocking * totals.blocking
                    - weights.budget * spend as f64
            }
        }
    }

    /// That figure with the sign that makes higher better, whether or not the target is met.
    pub fn merit(self, totals: Totals, spend: u64) -> f64 {
        self.merit_of(self.value(totals, spend))
    }

    /// A profit gets today's earnings back, since noise and what is negligible are shares of all that a line earns.
    pub fn merit_of(self, value: f64) -> f64 {
        match self.objective {
            Objective::Profit => value + self.prospects.today,
            objective => objective.merit(value),
        }
    }

    pub fn score(self, totals: Totals, spend: u64) -> Score {
        let (standing, merit) = match self.target {
            _ if !totals.termination.is_converged() => (Standing::Unconverged, 0.0),
            Some(target) if totals.throughput < target * (1.0 - ROUNDING) => {
                (Standing::BelowTarget, totals.throughput)
            }
            _ => (Standing::Valid, self.merit(totals, spend)),
        };
        Score {
            standing,
            merit,
            value: self.value(totals, spend),
            throughput: totals.throughput,
        }
    }
}

/// From worst to best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Standing {
    Unconverged,
    BelowTarget,
    Valid,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Score {
    pub standing: Standing,
    /// Higher is better among scores of one standing.
    pub merit: f64,
    /// The objective's own figure.
    pub value: f64,
    pub throughput: f64,
}

impl Score {
    /// Sorts the best first. Throughput settles a tie.
    pub fn rank(&self, other: &Self) -> Ordering {
        (other.standing.cmp(&self.standing))
            .then(other.merit.total_cmp(&self.merit))
            .then(other.throughput.total_cmp(&self.throughput))
    }

    /// Better by more than rounding.
    pub fn beats(&self, other: &Self) -> bool {
        match self.standing.cmp(&other.standing) {
            Ordering::Equal => self.merit > other.merit + SOLVER_ERROR * other.merit.abs(),
            order => order.is_gt(),
        }
    }
}
