//! Simulation of the whole model. A fixed set of independent replications runs on however many
//! threads there are, so the result depends on the seed alone.

mod draws;
mod engine;
mod events;
mod first_spell;
mod kernel;
mod lanes;
mod luck;
mod pairing;
mod recursion;
mod replications;
mod run_length;
mod short;
mod steady;
mod tally;
mod warm_up;

pub use draws::derived_seed;
pub use events::{LiveRun, Machines};
pub use pairing::{Pairing, Run};
pub use recursion::{CriticalPaths, MOST_PLACES};
pub use replications::Simulation;
pub use run_length::{Settled, Simulated, simulate};
pub use short::ShortRun;
pub use steady::is_steady;
pub use tally::{Interval, gap_between};
pub use warm_up::WarmUp;
