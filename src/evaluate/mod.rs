//! From a line to its [`Performance`], by the method asked for or the one that suits it.
//!
//! [`evaluate`] solves a line exactly where that is quick, and otherwise simulates it. It then tries
//! shorter cycles by the same method, to name the bottleneck. An [`Estimator`] is one method made
//! ready for many allocations of one line, as a search needs, and knows what each will cost. A
//! [`Trace`] records an estimate step by step, for the app to replay. [`delivery`] sets a line against its
//! quota, and [`spread`] gives the range of its throughput where its inputs are uncertain.
//!
//! Nothing here or above makes text. It gives facts and enums, and `report` has the words.

mod bottleneck;
mod delivery;
mod estimator;
mod evaluation;
mod trace;
mod uncertainty;

pub use crate::analytic::exact::{exact_cost, is_quick, size as exact_states};
pub use delivery::delivery;
pub use estimator::Estimator;
pub use evaluation::{cost_per_part, evaluate, measure, quickly_solved};
pub use trace::{Frame, Sweeps, Trace};
pub use uncertainty::{Contestant, Draws, Range, Share, Spread, spread};
