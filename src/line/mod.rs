//! What a line is: stations, times, buffers, units, limits and the keys that set them. A [`Line`]
//! that exists is valid.

mod allocation;
mod breakdowns;
mod buffer;
mod family;
mod invalid;
mod keys;
pub mod limits;
mod moments;
mod named;
mod plant;
pub mod quantity;
mod range;
mod series;
mod shape;
mod station;
pub mod text;
mod time;
mod time_keys;
mod units;
mod values;
mod vocabulary;

pub use allocation::{Allocation, BufferId, PerBuffer};
pub use breakdowns::Breakdowns;
pub use buffer::{Bounds, Buffer};
pub use family::Family;
pub use invalid::Invalid;
pub use keys::{Editing, Key};
pub use moments::{LEAST_COXIAN_SCV, Moments, SCV_ROUNDING};
pub use named::Named;
pub use plant::Line;
#[cfg(test)]
pub use range::Range;
pub use series::Series;
pub use shape::{ErlangMix, Shape};
pub use station::{Feature, Station};
pub use time::Time;
pub use time_keys::SHAPING_KEYS;
pub use units::{DAY, HOUR, MINUTE, TimeUnit};
pub use values::{Value, Values};
pub use vocabulary::{Kind, Preset, Table};
