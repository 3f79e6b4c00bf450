//! Waiting places, and what a search may do with them.

use super::{Invalid, Key, Values, limits};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Buffer {
    /// Today's.
    pub places: u32,
    pub bounds: Bounds,
    pub travel: f64,
    pub travel_per_place: f64,
    /// It never blocks. Its places and bounds are then 0.
    pub is_unlimited: bool,
    /// Some of its places were given as a time, so results show both.
    pub is_timed: bool,
    /// Those times, until the line is put together and its station's speed is known.
    times: Option<Times>,
}

/// `buffer`, `min_buffer` and `max_buffer`, as far as each is a time.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Times {
    places: Option<f64>,
    min: Option<f64>,
    max: Option<f64>,
}

/// The value of a `buffer` that never blocks.
pub const UNLIMITED: &str = "unlimited";
/// More parts than any run puts into a buffer.
pub const UNLIMITED_ROOM: u32 = 1 << 30;

/// The places that are emptied in a time, at so many parts in a unit of it.
pub fn places_in(time: f64, speed: f64) -> f64 {
    (time * speed).round()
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
        is_unlimited: false,
        is_timed: false,
        times: None,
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
        let count = |key, or: u32| {
            values
                .optional(key)
                .map(|count| count.map_or(or, |it| it as u32))
        };
        let places = count(Key::Buffer, 0)?;
        let slot_size = values.number(Key::SlotSize)? as u32;
        let min = count(Key::MinBuffer, 0)?;
        let max = count(Key::MaxBuffer, Bounds::FREE.max)?;
        let times = Times {
            places: values.duration(Key::Buffer),
            min: values.duration(Key::MinBuffer),
            max: values.duration(Key::MaxBuffer),
        };
        let is_timed = times.places.or(times.min).or(times.max).is_some();
        let buffer = Self {
            places,
            is_unlimited: values.text(Key::Buffer) == Some(UNLIMITED),
            is_timed,
            times: is_timed.then_some(times),
            bounds: Bounds {
                min,
                max,
                slot_size,
            },
            travel: values.number(Key::Travel)?,
            travel_per_place: values.number(Key::TravelPerPlace)?,
        };
        if !buffer.is_unlimited {
            return buffer.checked();
        }
        let needs_a_count = [
            (Key::MinBuffer, min > 0 || times.min.is_some()),
            (
                Key::MaxBuffer,
                max != Bounds::FREE.max || times.max.is_some(),
            ),
            (Key::TravelPerPlace, buffer.travel_per_place > 0.0),
        ];
        match needs_a_count.into_iter().find(|(_, is_given)| *is_given) {
            Some((key, _)) => {
                let reason = format!(
                    "an unlimited buffer has no count of places; remove `{}`, or give `buffer` a number",
                    key.name()
                );
                Err(Invalid::new(key, reason))
            }
            None => Ok(Self {
                bounds: Self::NONE.bounds,
                ..buffer
            }),
        }
    }

    fn checked(self) -> Result<Self, Invalid> {
        let Bounds { min, max, .. } = self.bounds;
        if min > max {
            let reason = format!("{min} is above max_buffer, {max}; lower it or raise that");
            return Err(Invalid::new(Key::MinBuffer, reason));
        }
        Ok(self)
    }

    /// With places for what was given as a time. Its station takes `speed` parts in a unit of time.
    pub(super) fn counted(mut self, speed: f64) -> Result<Self, Invalid> {
        let Some(times) = self.times.take() else {
            return Ok(self);
        };
        for (key, time, places) in [
            (Key::Buffer, times.places, &mut self.places),
            (Key::MinBuffer, times.min, &mut self.bounds.min),
            (Key::MaxBuffer, times.max, &mut self.bounds.max),
        ] {
            if let Some(time) = time {
                *places = key.checked(places_in(time, speed))? as u32;
            }
        }
        self.checked()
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
            Key::MaxBuffer => (max != Bounds::FREE.max && !self.is_unlimited).then_some(max.into()),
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
