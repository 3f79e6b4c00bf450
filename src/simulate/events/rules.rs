//! The rules that a run is compiled for, so that a line pays nothing to look for what it lacks.

pub trait Rules {
    /// Feeds, packs, conveyors and pallets.
    const FULL: bool;
    /// Products, hours, operators, CONWIP and the order of ties that goes with them.
    const OPERATIONS: bool;
}

pub struct Plain;
pub struct Full;
pub struct Operated;

impl Rules for Plain {
    const FULL: bool = false;
    const OPERATIONS: bool = false;
}

impl Rules for Full {
    const FULL: bool = true;
    const OPERATIONS: bool = false;
}

impl Rules for Operated {
    const FULL: bool = true;
    const OPERATIONS: bool = true;
}
