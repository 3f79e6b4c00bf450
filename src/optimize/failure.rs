//! Why a search has no answer.

use super::Count;
use crate::cancel::Cancelled;
use crate::figures;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Failure {
    Cancelled,
    Evaluation(figures::Failure),
    BudgetPastLimit(u64),
    /// The objective is `Weighted`, and every weight is 0.
    NoWeights,
    /// The objective is `Profit`, and the line has no `[money]`.
    NoMoney,
    /// A service is asked for, and the line has no quota.
    NoQuota,
    /// Not even unlimited buffers make the quota on average.
    QuotaPastCeiling,
    ServiceOutOfReach {
        service: f64,
        /// `None` where there is no bound on it.
        budget: Option<u64>,
        /// The best chance that was found.
        reached: f64,
    },
    NeedPastBudget {
        need: Need,
        least: u64,
        budget: u64,
    },
    /// The `max_buffer` values leave too little room for the fewest pallets allowed.
    NoRoomForPallets {
        count: u32,
    },
    TargetNotPositive,
    /// Not even unlimited buffers give this throughput.
    PastCeiling {
        target: f64,
    },
    OutOfReach {
        target: f64,
        budget: u64,
        /// The most throughput that the budget gives.
        reached: f64,
        /// A budget that would do, by the estimate.
        enough: Option<u64>,
    },
    OutOfReachWithUpgrades {
        target: f64,
        /// `None` where there is no bound on it.
        budget: Option<u64>,
        reached: f64,
    },
    TooManyAllocations {
        count: Count,
        most: f64,
    },
    NothingConverged,
    /// The method cannot model the line once it has this option.
    WithUpgrade(usize, figures::Failure),
    /// An exhaustive search would have more sets of options to try than this.
    TooManyOptionSets {
        most: usize,
    },
}

/// What a budget must pay for before a search has any say.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Need {
    Minimums,
    Pallets,
    /// Those that are bought whatever they gain.
    Upgrades,
}

pub type Result<T> = std::result::Result<T, Failure>;

impl From<Cancelled> for Failure {
    fn from(_: Cancelled) -> Self {
        Self::Cancelled
    }
}

impl From<figures::Failure> for Failure {
    fn from(failure: figures::Failure) -> Self {
        if failure == figures::Failure::Cancelled {
            Self::Cancelled
        } else {
            Self::Evaluation(failure)
        }
    }
}
