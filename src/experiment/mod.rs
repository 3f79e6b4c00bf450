//! How long to simulate, and what the counts then mean.
//!
//! A [`Simulation`](simulation::Simulation) is a fixed set of replications of some allocations of one
//! model. It runs on however many threads there are, so a result depends on the seed alone. There
//! are four things to do with one:
//!
//! - [`simulate`] gives one variant's figures. It warms up (`warm_up`), counts until the interval is
//!   narrow enough (`run_length`), sharpens it (`control_variates`), and checks the counts (`audit`).
//! - [`ShortRun`] gives an instant, rough estimate.
//! - [`count_periods`] gives the output of each period of a quota. [`lead_times`] has a run of its own.
//! - [`race`] compares any variants on common random numbers, by a [`Metric`]. Allocations, the
//!   bottleneck, levers, options and scenarios all go through it.
//!
//! `rhythm` and `rare_times` say from the model alone how long a run must be before its spread means
//! anything. Lengths are planned in [`Effort`](crate::effort::Effort), never by a clock. A run that
//! could not be long enough is marked, and is never passed off as settled.

mod audit;
mod control_variates;
mod critical_path;
mod field;
mod first_warm_up;
mod growth;
mod lead_times;
mod measurement;
mod metric;
mod path_shares;
mod periods;
mod race;
mod rare_times;
mod reference;
mod rhythm;
mod run_length;
mod run_plan;
mod short_run;
mod simulation;
mod steady;
mod warm_up;

pub use critical_path::CriticalPaths;
pub use field::{Pacing, Start};
pub use lead_times::lead_times;
pub use metric::{Metric, Objective, Prospects, ROUNDING, SOLVER_ERROR, Score, Standing, Weights};
pub use path_shares::PathShares;
pub use periods::{Aim, count_periods};
pub use race::{Entrant, Race, Ranking, Rule, race, race_gaps};
pub use reference::Reference;
pub use run_length::{Simulated, simulate};
pub use run_plan::RunPlan;
pub use short_run::ShortRun;
