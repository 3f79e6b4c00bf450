//! From a line to its performance, by each method, and the choice among them.

mod bottleneck;
mod cox2;
pub mod decomposition;
mod doubt;
mod estimator;
mod evaluation;
mod exact;
mod failure;
mod flow;
mod leverage;
mod losses;
mod method;
pub mod pair;
mod performance;
mod scope;
pub mod simulation;
mod termination;
mod trace;

pub use decomposition::{Step, TOLERANCE};
pub use doubt::{Breach, Creep, DeepBuffer, Doubt, Slowest};
pub use estimator::Estimator;
pub use evaluation::{evaluate, measure, quickly_solved};
pub use exact::{exact_cost, is_quick, size as exact_states};
pub use failure::{Cause, Failure, Place, TimeRole};
pub use flow::Totals;
pub use losses::{FeedPerformance, StopPerformance};
pub use method::{Basis, Method, Settings, USUAL_PRECISION};
pub use performance::{Performance, StationPerformance};
pub use scope::models;
pub use termination::Termination;
pub use trace::{Frame, Sweeps, Trace};
