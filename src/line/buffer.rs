//! Waiting places, and what a search may do with them.

use super::limits;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Buffer {
    /// Today's.
    pub places: u32,
    pub bounds: Bounds,
}

impl Buffer {
    /// No places today, and any number allowed.
    pub const EMPTY: Self = Self {
        places: 0,
        bounds: Bounds::FREE,
    };
    /// What stands in front of a station that is never starved.
    pub const NONE: Self = Self {
        places: 0,
        bounds: Bounds {
            min: 0,
            max: 0,
            slot_size: 1,
        },
    };
}

/// What a search may do with one buffer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bounds {
    pub min: u32,
    pub max: u32,
    /// Units of the budget that one place uses.
    pub slot_size: u32,
}

impl Bounds {
    pub const FREE: Self = Self {
        min: 0,
        max: limits::BUFFER.most as u32,
        slot_size: 1,
    };

    pub fn cost(self, places: u32) -> u64 {
        u64::from(places) * u64::from(self.slot_size)
    }

    pub fn allows(self, places: u32) -> bool {
        (self.min..=self.max).contains(&places)
    }
}
