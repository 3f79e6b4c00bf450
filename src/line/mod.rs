//! What a line is: stations, times, buffers, units and limits. A [`Line`] that exists is valid.

mod allocation;
mod buffer;
mod invalid;
pub mod limits;
mod moments;
mod named;
mod plant;
pub mod quantity;
mod series;
mod station;
pub mod text;
mod time;
mod units;

pub use allocation::{Allocation, BufferId, PerBuffer};
pub use buffer::{Bounds, Buffer};
pub use invalid::Invalid;
pub use moments::Moments;
pub use named::Named;
pub use plant::Line;
pub use series::Series;
pub use station::{Breakdowns, Feature, Station};
pub use time::{ErlangMix, Family, Shape, Time};
pub use units::TimeUnit;
