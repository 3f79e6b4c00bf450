//! The pallets that close a line.

use std::ops::RangeInclusive;

use super::{Invalid, Key, Values, limits};

#[derive(Clone, Debug, PartialEq)]
pub struct Pallets {
    /// Today's.
    pub count: u32,
    /// The counts that a search may choose among, if it may.
    pub choice: Option<RangeInclusive<u32>>,
}

impl Pallets {
    pub fn from_values(values: &Values) -> Result<Self, Invalid> {
        let Some(count) = values.optional(Key::PalletCount)? else {
            let reason = "nothing says how many there are today; add `count`";
            return Err(Invalid::new(Key::PalletCount, reason));
        };
        let min = values
            .optional(Key::MinPallets)?
            .map_or(1, |min| min as u32);
        let max = values.optional(Key::MaxPallets)?;
        let max = max.map_or(limits::PALLETS.most as u32, |max| max as u32);
        if min > max {
            let reason = format!("{min} is above max, {max}; lower it or raise that");
            return Err(Invalid::new(Key::MinPallets, reason));
        }
        let may_choose = values.one_of(&[Key::MinPallets, Key::MaxPallets]).is_some();
        Ok(Self {
            count: count as u32,
            choice: may_choose.then_some(min..=max),
        })
    }

    /// The counts that a recommendation may have.
    pub fn allowed(&self) -> RangeInclusive<u32> {
        self.choice.clone().unwrap_or(self.count..=self.count)
    }
}
