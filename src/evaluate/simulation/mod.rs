//! Simulation of the whole model. A fixed set of independent replications runs on however many
//! threads there are, so the result depends on the seed alone.
//!
//! `kernel` picks an engine, and `replications` runs it. `rhythm` and `rare_times` say from the model how
//! long a run must be, `warm_up` and `run_length` run that long, and `audit` checks what was counted.

mod audit;
mod draws;
mod engine;
mod events;
mod figures;
mod first_spell;
mod kernel;
mod lanes;
mod luck;
mod pairing;
mod rare_times;
mod recursion;
mod replications;
mod rhythm;
mod run_length;
mod short;
mod steady;
mod tally;
mod warm_up;

pub use draws::derived_seed;
pub use events::{LiveRun, Machines};
pub use pairing::{Pairing, Run};
pub use recursion::{CriticalPaths, MOST_PLACES};
pub use replications::{Following, Simulation};
pub use run_length::{Settled, Simulated, simulate};
pub use short::ShortRun;
pub use steady::is_steady;
pub use tally::{Interval, gap_between};
pub use warm_up::WarmUp;
