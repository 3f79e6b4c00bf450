//! The methods that need no random numbers. Each takes a line and an allocation, and gives a
//! [`Flow`](crate::figures::flow::Flow).
//!
//! `cox2` is the paper's decomposition, and `pair` a wider one for any series. Both cut the line
//! into the two-station queues of `markov`, and sweep until those agree. They share the
//! [`Decomposition`] trait, by which the app steps through their sweeps. `exact` solves the whole
//! Markov chain of a small line.
//!
//! They read the line as it was written, and share no code with the simulator, so that each side
//! tests the other. None answers for a line that has more than [`scope`](crate::figures::scope)
//! grants it.

mod cox2;
pub mod decomposition;
pub mod exact;
pub mod pair;

pub use cox2::Cox2;
pub use decomposition::Decomposition;
pub use pair::Pair;
