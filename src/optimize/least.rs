//! How sure it is that no smaller budget reaches a target.

use serde::Serialize;

/// From the surest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Least {
    /// A full search with one place fewer clearly misses, or the bounds allow no fewer.
    Proved,
    /// That search comes within the noise of the target.
    TooClose,
    /// The search was stopped, or ranked by an estimate.
    Unproved,
}
