//! What the rest of a line asks of one station: its mix of products, its changeovers and its hours.

use std::sync::Arc;

/// It is worked out as a line is put together, so that a station knows its own capacity.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Duty {
    /// For each product, its share of the station's cycles, skips included.
    pub shares: Arc<[f64]>,
    /// For each of the station's stops, the mean time in a cycle if it is a changeover.
    pub changeovers: Vec<f64>,
    /// `None` where it and all its crews keep the line's hours.
    pub hours: Option<OtherHours>,
    /// One of its crews walks, or does not serve the oldest call first.
    pub is_dispatched: bool,
}

/// Hours in a week, as multiples of the line's.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct OtherHours {
    pub own: f64,
    /// Those in which the station or any of its crews works.
    pub with_crews: f64,
}
