//! What a search is asked for, and how it ranks what it finds.

use std::cmp::Ordering;

use serde::Serialize;

use crate::evaluate::Totals;
use crate::line::text::{figure, percent};
use crate::line::{TimeUnit, limits};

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

impl Objective {
    pub(crate) const NAMED: [(&'static str, Self); 5] = [
        ("throughput", Self::Throughput),
        ("wip", Self::Wip),
        ("cycle_time", Self::CycleTime),
        ("blocking", Self::Blocking),
        ("weighted", Self::Weighted),
    ];

    pub(crate) fn name(self) -> &'static str {
        Self::NAMED[self as usize].0
    }

    pub(crate) fn aim(self) -> &'static str {
        [
            "most throughput",
            "least WIP",
            "least cycle time",
            "least blocking",
            "best weighted score",
        ][self as usize]
    }

    /// The heading of a column of scores.
    pub(crate) fn heading(self, unit: Option<TimeUnit>) -> &'static str {
        [
            TimeUnit::rate_label(unit),
            "WIP",
            "cycle time",
            "blocking",
            "score",
        ][self as usize]
    }

    pub(crate) fn show(self, unit: Option<TimeUnit>, value: f64) -> String {
        match self {
            Self::Throughput => figure(TimeUnit::rate_for_people(unit, value), 5),
            Self::CycleTime => TimeUnit::show_time(unit, value),
            Self::Blocking => percent(value),
            Self::Wip | Self::Weighted => figure(value, 5),
        }
    }

    /// Higher is better.
    pub(crate) fn merit(self, value: f64) -> f64 {
        if matches!(self, Self::Throughput | Self::Weighted) {
            value
        } else {
            -value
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

/// What to optimise, and within which limits.
#[derive(Clone, Debug, PartialEq)]
pub struct Goal {
    pub(crate) budget: Option<u64>,
    pub(crate) target: Option<f64>,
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
            target: None,
            objective,
            keep: 2,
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

    /// Sets the least throughput. Without a budget, the search finds the smallest budget that reaches it.
    pub fn with_target(self, throughput: f64) -> Self {
        Self {
            target: Some(throughput),
            ..self
        }
    }

    /// Sets what to optimise.
    pub fn with_objective(self, objective: Objective) -> Self {
        Self { objective, ..self }
    }

    pub(crate) fn checked_keep(keep: u64) -> Result<usize, String> {
        if keep == 0 {
            return Err("the DP cannot keep 0 allocations for a state; use 1 or more".into());
        }
        limits::KEEP.check(keep).map(|()| keep as usize)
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
            _ if !totals.converged => (Standing::Unconverged, 0.0),
            Some(target) if totals.throughput < target * (1.0 - 1e-9) => {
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
            Ordering::Equal => self.merit > other.merit + 1e-7 * other.merit.abs(),
            order => order.is_gt(),
        }
    }
}
