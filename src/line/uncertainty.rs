//! How well a line's cycles and stops are known.

use super::quantity::Quantity;
use super::text::joined;
use super::{Key, as_percent};

/// For each kind of figure, the share u such that the truth is within 1 + u times it either way, 19 times in 20.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Uncertainty {
    pub mean: Option<f64>,
    pub mtbf: Option<f64>,
    pub mttr: Option<f64>,
}

impl Uncertainty {
    pub const KEYS: [Key; 3] = [Key::Mean, Key::Mtbf, Key::Mttr];

    /// The same share for how often stops come and how long they last.
    pub fn of_stops(share: f64) -> Self {
        Self {
            mean: None,
            mtbf: Some(share),
            mttr: Some(share),
        }
    }

    /// A share as it is typed. A bare 30 would be 3,000%, so it is refused as a slip.
    pub fn share(given: Quantity) -> Result<f64, String> {
        let share = match given {
            Quantity::Bare(number) if number > 1.0 => {
                return Err(format!("{number} has no per cent sign; write {number}%"));
            }
            _ => given.ratio()?,
        };
        Key::Uncertainty
            .checked(share)
            .map_err(|invalid| invalid.reason)
    }

    /// What it has under one of [`Self::KEYS`].
    pub fn of(mut self, key: Key) -> Option<f64> {
        *self.slot(key)
    }

    pub fn slot(&mut self, key: Key) -> &mut Option<f64> {
        match key {
            Key::Mtbf => &mut self.mtbf,
            Key::Mttr => &mut self.mttr,
            _ => &mut self.mean,
        }
    }

    /// With another's shares where it has none.
    pub fn or(self, wider: Self) -> Self {
        Self {
            mean: self.mean.or(wider.mean),
            mtbf: self.mtbf.or(wider.mtbf),
            mttr: self.mttr.or(wider.mttr),
        }
    }

    /// As it is typed in a cell, such as `mtbf 30%; mttr 20%`, or `30%` for both.
    pub fn typed(self) -> String {
        if let Some(share) = self.mtbf.filter(|&it| self == Self::of_stops(it)) {
            return as_percent(share);
        }
        let each = Self::KEYS
            .into_iter()
            .filter_map(|key| Some(format!("{} {}", key.name(), as_percent(self.of(key)?))));
        joined(each, "; ")
    }
}
