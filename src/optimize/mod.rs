//! From a line and a goal to an [`Answer`], by the one call [`solve`].
//!
//! A [`Goal`] made definite for one line is a `Problem`, which says what is allowed. A `Run` holds a
//! search's state, and each strategy is a function on those two that only proposes allocations:
//!
//! 1. `auto` starts from the obvious allocations and runs the paper's `dp`, then `exchange`s, or on a
//!    long series a `descent`. All are scored on a quick estimate, by the `scorer`.
//! 2. `final_choice` sets the leaders against each other on the real line: exactly where that is
//!    quick, and otherwise by `racing` them. `tie_breaking` then prefers the one that changes least.
//! 3. `check` gives the winner its figures, on random numbers that the search never saw.
//!
//! The first two are the search within `one_budget`. `search` repeats it to reach a `target` or a `service`, or to
//! find the `best_paying` spend under the bound that `profit` sets, and `upgrades` repeats it over sets of priced
//! options. `frontier`, `levers`, `risk` and `advice` answer their own questions from the same parts. Work that is
//! stopped gives the best that it has, and says that it was stopped. Nothing here makes text.

mod advice;
mod answer;
mod auto;
mod banks;
mod best_paying;
mod budget_scale;
mod cards;
mod check;
mod checked_rivals;
mod count;
mod descent;
mod design;
mod dp;
mod drawback;
mod exchange;
mod exhaustive;
mod failure;
mod final_choice;
mod frontier;
mod goal;
mod levers;
mod one_budget;
mod options;
mod overall;
mod problem;
mod profit;
mod progress;
mod racing;
mod ranking;
mod risk;
mod run;
mod scenario;
mod scorer;
mod search;
mod service;
mod solve;
mod spare_budget;
mod stages;
mod target;
mod tie_breaking;
mod upgrades;

pub use crate::experiment::{Objective, Standing, Weights};
pub use advice::Advice;
pub use answer::{Answer, Budget, Caveat, Completion, Least};
pub use count::Count;
pub use drawback::Drawback;
pub use failure::{Failure, Need};
pub use frontier::{Coverage, Frontier, FrontierRequest, Point, Worth, solve_frontier};
pub use goal::Goal;
pub use levers::{Gain, Improvement, Measured, OptionGain, Rebalanced, improve};
pub use options::{Options, Search};
pub use overall::Overall;
pub use progress::{Phase, PhaseGain, Progress};
pub use ranking::{NEGLIGIBLE_GAIN, Scored};
pub use risk::{Recommended, Risk, RiskStep, assess};
pub use scenario::{Scenario, race_close_scenarios};
pub use solve::{Event, Request, solve};
pub use stages::{Candidate, Stage, StageRow};

pub use upgrades::Rival;
