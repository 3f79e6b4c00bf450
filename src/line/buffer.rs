//! Waiting places, and what a search may do with them.

use super::{Invalid, Key, Values, limits};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Buffer {
    /// Today's.
    pub places: u32,
    pub bounds: Bounds,
    pub travel: f64,
    pub travel_per_place: f64,
}

impl Buffer {
    pub const KEYS: [Key; 6] = [
        Key::Buffer,
        Key::MinBuffer,
        Key::MaxBuffer,
        Key::SlotSize,
        Key::Travel,
        Key::TravelPerPlace,
    ];

    /// No places today, and any number allowed.
    pub const EMPTY: Self = Self {
        places: 0,
        bounds: Bounds::FREE,
        travel: 0.0,
        travel_per_place: 0.0,
    };
    /// What stands in front of a station that is never starved.
    pub const NONE: Self = Self {
        bounds: Bounds {
            min: 0,
            max: 0,
            slot_size: 1,
        },
        ..Self::EMPTY
    };

    pub fn from_values(values: &Values) -> Result<Self, Invalid> {
        let places = values.number(Key::Buffer)? as u32;
        let slot_size = values.number(Key::SlotSize)? as u32;
        let min = values.number(Key::MinBuffer)? as u32;
        let max = values
            .optional(Key::MaxBuffer)?
            .map_or(Bounds::FREE.max, |max| max as u32);
        if min > max {
            let reason = format!("{min} is above max_buffer, {max}; lower it or raise that");
            return Err(Invalid::new(Key::MinBuffer, reason));
        }
        Ok(Self {
            places,
            bounds: Bounds {
                min,
                max,
                slot_size,
            },
            travel: values.number(Key::Travel)?,
            travel_per_place: values.number(Key::TravelPerPlace)?,
        })
    }

    /// The time from a part's entry until it can be worked on, with so many places.
    pub fn ride(&self, places: u32) -> f64 {
        self.travel + f64::from(places) * self.travel_per_place
    }

    pub fn is_conveyor(&self) -> bool {
        self.ride(1) > 0.0
    }

    /// The number that it holds under one of [`Self::KEYS`].
    pub fn number(&self, key: Key) -> Option<f64> {
        let Bounds {
            min,
            max,
            slot_size,
        } = self.bounds;
        match key {
            Key::Buffer => Some(self.places.into()),
            Key::MinBuffer => Some(min.into()),
            Key::MaxBuffer => (max != Bounds::FREE.max).then_some(max.into()),
            Key::SlotSize => Some(slot_size.into()),
            Key::Travel => Some(self.travel),
            Key::TravelPerPlace => Some(self.travel_per_place),
            _ => None,
        }
    }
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
