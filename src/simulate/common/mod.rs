//! What a line's stations do, whichever engine runs them.
//!
//! An engine says *when* things happen. *What* happens is drawn here: [`Draws`] gives a station's next
//! cycle as a time or as steps, and the way of each part that it makes. [`Parts`] follows each part's
//! product. Engines that share these meet the same cycles, stops and routes, and so can be held to each
//! other part by part.

mod draws;
mod gridlock;
mod lots;
mod operations;
mod owed;
mod parts;
mod queue;
mod routing;
mod stops;
mod sums;
mod turnstile;
mod work;

pub use draws::{Draws, Outcome};
pub use gridlock::Waits;
pub use lots::Lots;
pub use operations::Operations;
pub use owed::OwedStops;
pub use parts::{Part, Parts};
pub use queue::EventQueue;
pub use routing::{Destination, way_out};
pub use stops::Folding;
pub use sums::{StationSums, Sums};
pub use turnstile::Turnstile;
pub use work::{MachineId, Routine, Task, Work};
