//! Levers with their gains.

use crate::experiment::Entrant;
use crate::figures::{Appraisal, Difference, Method, Performance};
use crate::line::{Allocation, Lever, Line};

/// A change of throughput, as a share of today's.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Gain {
    pub share: f64,
    /// Of its 95% interval. 0 where it is exact.
    pub half_width: f64,
    pub method: Method,
    /// The parts that it adds to the line. A race measures them only where they cost money.
    pub wip: f64,
    /// It was not raced to the end, and its interval is what the critical path allows.
    pub is_bound: bool,
}

impl Gain {
    /// An exact gain below this is the solver's rounding.
    const ROUNDING: f64 = 1e-6;
    /// The ends of a run leave about this much in a gain, however alike its replications are.
    const LEAST_HALF_WIDTH: f64 = 5e-5;

    pub fn of(entrant: &Entrant) -> Self {
        Self {
            share: entrant.gain.mean,
            wip: entrant.extra_wip,
            half_width: entrant.gain.half_width.max(Self::LEAST_HALF_WIDTH),
            method: match entrant.is_trusted {
                true => Method::Simulation,
                false => Method::ShortSimulation,
            },
            is_bound: false,
        }
    }

    /// Of one line's figures over another's, in the same unit of time.
    pub fn between(before: &Performance, after: &Performance) -> Self {
        let by = Difference::between(before, after);
        Self {
            share: by.throughput / before.throughput,
            half_width: after.throughput / before.throughput * after.noise_against(before),
            wip: by.wip,
            method: after.method,
            is_bound: false,
        }
    }

    /// What it is worth on today's line, where `changed` has it for a price. A gain that cannot be told from 0 earns nothing.
    pub fn appraised(
        self,
        line: &Line,
        today: &Performance,
        changed: &Line,
        price: u64,
    ) -> Option<Appraisal> {
        let by = Difference {
            throughput: today.throughput * if self.is_distinct() { self.share } else { 0.0 },
            throughput_half_width: today.throughput * self.half_width,
            wip: if today.growing.is_empty() {
                self.wip
            } else {
                0.0
            },
            wip_half_width: 0.0,
        };
        Appraisal::of(line, today.throughput, changed, by, price)
    }

    pub fn between_nothing_and(most: f64) -> Self {
        Self {
            share: most / 2.0,
            wip: 0.0,
            half_width: (most / 2.0).max(Self::LEAST_HALF_WIDTH),
            method: Method::ShortSimulation,
            is_bound: true,
        }
    }

    pub fn is_distinct(self) -> bool {
        self.share.abs() > self.half_width.max(Self::ROUNDING)
    }
}

/// With the same places, moved to suit.
#[derive(Clone, Debug, PartialEq)]
pub struct Rebalanced {
    pub gain: Gain,
    pub allocation: Allocation,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Measured {
    pub lever: Lever,
    pub gain: Gain,
    /// With nothing spent, where the line has `[money]`.
    pub money: Option<Appraisal>,
    /// For the leaders.
    pub rebalanced: Option<Rebalanced>,
    /// For the leaders: the changed line with today's buffers, which names the next bottleneck.
    pub after: Option<Performance>,
}

#[derive(Clone, Debug)]
pub struct Improvement {
    pub line: Line,
    pub today: Performance,
    /// The best first.
    pub levers: Vec<Measured>,
    /// Those that the line has, measured or not.
    pub count: usize,
    /// The stations whose levers are among them.
    pub stations: usize,
    /// What moving the places gains with no lever.
    pub rebalanced: Option<Rebalanced>,
    /// The share of the work that is done.
    pub done: f64,
}

impl Improvement {
    /// 0 for none, or one that is not measured.
    pub fn rank_of(&self, lever: Option<Lever>) -> usize {
        let rank = self.levers.iter().position(|it| Some(it.lever) == lever);
        rank.unwrap_or(0)
    }

    pub fn is_finished(&self) -> bool {
        self.done >= 1.0
    }
}
