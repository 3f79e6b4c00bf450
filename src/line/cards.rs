//! The pallets or the CONWIP cards that cap the parts in a line.

use std::ops::RangeInclusive;

use super::{Invalid, Key, Section, Values, limits};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CardKind {
    /// They take room, and wait in the first station's buffer when they are empty.
    Pallets,
    /// They take none.
    Conwip,
}

impl CardKind {
    pub const ALL: [Self; 2] = [Self::Pallets, Self::Conwip];

    /// The name of its table, and of its count in results.
    pub fn key(self) -> &'static str {
        self.section().table().name()
    }

    pub fn section(self) -> Section {
        match self {
            Self::Pallets => Section::Pallets,
            Self::Conwip => Section::Conwip,
        }
    }
}

/// A fixed count of things, of which each part in the line holds one.
#[derive(Clone, Debug, PartialEq)]
pub struct Cards {
    pub kind: CardKind,
    /// Today's.
    pub count: u32,
    /// The counts that a search may choose among, if it may.
    pub choice: Option<RangeInclusive<u32>>,
}

impl Cards {
    pub fn from_values(kind: CardKind, values: &Values) -> Result<Self, Invalid> {
        let Some(count) = values.optional(Key::CardCount)? else {
            let reason = "nothing says how many there are today; add `count`";
            return Err(Invalid::new(Key::CardCount, reason));
        };
        let min = values.optional(Key::MinCards)?.map_or(1, |min| min as u32);
        let max = values.optional(Key::MaxCards)?;
        let max = max.map_or(limits::PALLETS.most as u32, |max| max as u32);
        if min > max {
            let reason = format!("{min} is above max, {max}; lower it or raise that");
            return Err(Invalid::new(Key::MinCards, reason));
        }
        let may_choose = values.one_of(&[Key::MinCards, Key::MaxCards]).is_some();
        Ok(Self {
            kind,
            count: count as u32,
            choice: may_choose.then_some(min..=max),
        })
    }

    /// The counts that a recommendation may have.
    pub fn allowed(&self) -> RangeInclusive<u32> {
        self.choice.clone().unwrap_or(self.count..=self.count)
    }
}
