//! A line compiled for simulation.
//!
//! [`Model::compile`] takes a valid [`Line`](crate::line::Line), and works out once what every run
//! needs: names become ids, a station's breakdowns and stops become one list, crews become
//! resources, pallets and CONWIP become a loop with a count, hours become clocks, and the ceiling
//! gives each station its load. A
//! model is flat and never changes, so threads share it. It holds no buffer sizes.
//!
//! A [`Variant`] is a model with an allocation: one thing that can be simulated. An allocation that
//! a search proposes, a lever, a set of options and a trial of the bottleneck are all variants.
//! Those of one model share its `Arc`, and so their draws. A changed line is compiled with
//! [`Variant::changed_to`], which keeps its random numbers in step with the original's.

mod clock;
mod compiled;
mod ids;
mod meter;
mod parts;
mod ties;
mod variant;

pub use clock::{Clock, LINE_CLOCK, Turn};
pub use compiled::{Influence, LEAST_WORKED, Model};
pub(crate) use ids::typed_id;
pub use ids::{ClockId, ProductId, ResourceId, StationId};
pub use meter::Meter;
pub use parts::{
    CompiledBuffer, CompiledCrew, CompiledMix, CompiledOperation, CompiledStation, CompiledStop,
    Lengths,
};
pub use ties::with_exact_ties;
pub use variant::Variant;
