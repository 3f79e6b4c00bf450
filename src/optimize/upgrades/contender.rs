//! One way to spend a budget: a set of options, and places for the rest.

use std::sync::Arc;

use crate::experiment::{Objective, Standing};
use crate::figures::{Basis, Method, Performance};
use crate::line::{Allocation, Line, OptionSet};
use crate::optimize::goal::Goal;
use crate::optimize::ranking::{NEGLIGIBLE_GAIN, Scored};
use crate::ordering::Order;

/// Noise excuses a cheaper set from matching the best by at most this share of the score.
const MOST_EXCUSED: f64 = 1e-3;
/// WIP, time and blocking move this many times as much as throughput, with a method or a few places.
const LESS_SURE_THAN_THROUGHPUT: f64 = 6.0;

#[derive(Clone, Debug)]
pub struct Contender {
    /// With the options bought, and today's buffers.
    pub line: Arc<Line>,
    pub scored: Scored,
    /// What gave the score.
    pub method: Method,
    /// Half the 95% interval of its merit less the leader's, if they were simulated together.
    pub noise: f64,
}

/// A way to spend the budget that lost.
#[derive(Clone, Debug)]
pub struct Rival {
    pub contender: Contender,
    pub checked: Option<Performance>,
}

impl Contender {
    pub fn option_set(&self) -> OptionSet {
        self.line.bought
    }

    pub fn basis(&self) -> Basis {
        Basis {
            method: self.method,
            termination: self.scored.totals.termination,
        }
    }

    pub fn price(&self) -> u64 {
        self.line.price_of(self.option_set())
    }

    pub fn allocation(&self) -> &Allocation {
        &self.scored.allocation
    }

    pub fn used(&self, goal: &Goal) -> u64 {
        goal.spent(&self.line, self.allocation())
    }

    /// Whether it could pass the leader if its figures were better by this share.
    pub fn is_near(&self, leader: &Self, margin: f64, goal: &Goal) -> bool {
        let (own, its) = (self.scored.score, leader.scored.score);
        let hoped = own.throughput * (1.0 + margin) + self.noise;
        if its.standing != Standing::Valid {
            return hoped >= its.throughput;
        }
        let slack = match goal.objective {
            Objective::Throughput | Objective::Profit => margin,
            _ => margin * LESS_SURE_THAN_THROUGHPUT,
        };
        goal.target.is_none_or(|target| hoped >= target)
            && goal.metric().merit_of(own.value) + self.noise >= its.merit - slack * its.merit.abs()
    }

    fn is_as_good_as(&self, best: &Self) -> bool {
        let size = best.scored.score.merit.abs();
        let excused = self
            .noise
            .clamp(NEGLIGIBLE_GAIN * size, MOST_EXCUSED * size);
        self.scored.score.standing == best.scored.score.standing
            && best.scored.score.merit - self.scored.score.merit <= excused
    }
}

pub fn sort(field: &mut [Contender]) {
    field.order_by(|a, b| {
        a.scored
            .score
            .rank(&b.scored.score)
            .then(a.price().cmp(&b.price()))
    });
}

/// Sorts, and then puts first the cheapest options that are as good as the best: nothing is bought for
/// a gain that cannot be shown.
pub fn rank(field: &mut [Contender]) {
    sort(field);
    let as_good = (0..field.len()).filter(|&place| field[place].is_as_good_as(&field[0]));
    let cheapest =
        as_good.min_by_key(|&at| (field[at].price(), field[at].option_set().iter().count()));
    if let Some(place) = cheapest {
        field[..=place].rotate_right(1);
    }
}
