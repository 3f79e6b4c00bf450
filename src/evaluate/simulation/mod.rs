//! Simulation of the whole model. A fixed set of independent replications runs on however many
//! threads there are, so the result depends on the seed alone.

mod engine;
mod events;
mod lanes;
mod law;
mod luck;
mod recursion;
mod replications;
mod run_length;
mod short;
mod stream;
mod tally;
mod warm_up;

pub use recursion::MOST_PLACES;
pub use replications::Simulation;
pub use run_length::{Settled, Simulated, is_steady, simulate};
pub use short::ShortRun;
pub use stream::derived_seed;
pub use tally::Interval;
pub use warm_up::WarmUp;
