//! What a run is compiled for, so that it pays nothing to look for what it lacks. Its sums cost next to nothing,
//! so it always keeps them.

pub trait Mode {
    const OPERATIONS: bool = false;
    /// Stations or crews keep different hours.
    const HOURS: bool = false;
}

pub struct Plain;
pub struct Operated;
pub struct InShifts;

impl Mode for Plain {}

impl Mode for Operated {
    const OPERATIONS: bool = true;
}

impl Mode for InShifts {
    const OPERATIONS: bool = true;
    const HOURS: bool = true;
}
