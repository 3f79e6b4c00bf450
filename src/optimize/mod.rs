//! From a line and a goal to an [`Answer`], by the one call [`solve`].
//!
//! Effort is counted in the rough nanoseconds of `Estimator::cost` and never with a clock, so that
//! a slow machine gives the same answer.

mod answer;
mod auto;
mod check;
mod checked_rivals;
mod count;
mod descent;
mod dp;
mod drawback;
mod exchange;
mod exhaustive;
mod failure;
mod final_choice;
mod frontier;
mod goal;
mod least;
mod levers;
mod options;
mod overall;
mod pallets;
mod problem;
mod progress;
mod race;
mod ranking;
mod reference;
mod run;
mod runner_up;
mod scenario;
mod score;
mod scorer;
mod search;
mod solve;
mod spread;
mod stages;
mod target;
mod tariff;
mod thrift;
mod upgrades;

pub use answer::{Answer, Budget, Caveat, Completion};
pub use count::Count;
pub use drawback::Drawback;
pub use failure::{Failure, Need};
pub use frontier::{Coverage, Frontier, FrontierRequest, Point, Worth};
pub use goal::{Goal, Objective, Weights};
pub use least::Least;
pub use levers::{Gain, Improvement, Measured, Rebalanced, improve};
pub use options::{Options, Search};
pub use overall::Overall;
pub use progress::{Phase, PhaseGain, Progress};
pub use scenario::Scenario;
pub use score::{Scored, Standing};
pub use solve::{Event, Request, solve};
pub use stages::{Candidate, Row, Stage};
pub use thrift::NEGLIGIBLE_GAIN;
pub use upgrades::Rival;
