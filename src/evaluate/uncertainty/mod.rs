//! What uncertain inputs do to a line's throughput.
//!
//! `draws` gives a few hundred lines that the plant may be, and simulates each briefly. Such a run is noisy, and so few
//! would leave the ends of a range rough. So a [`Surrogate`](surrogate::Surrogate) is fitted to them all, on the inputs and
//! on the stations' `loads`, and stands in for many thousand more. `spread` makes a range and a ranking of that, and
//! [`Draws::gaps`] sets other buffers and options against each other in the same draws.

mod draws;
mod loads;
mod spread;
mod surrogate;

pub use draws::{Contestant, Draws};
pub use spread::{Range, Share, Spread, spread};
