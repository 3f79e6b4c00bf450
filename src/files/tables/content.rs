//! What kind of thing a cell holds.

use super::cells::{Cell, Kind, Moment, quantity};
use super::words::{Distribution, Unit};
use crate::line::quantity::{Decimal, Quantity, split_number};

/// A cell at a glance, before its column and the sheet's decimal mark are known.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Content {
    Figure(Quantity),
    Clock(f64),
    /// With or without a time of day.
    Date {
        has_time: bool,
    },
    /// A time of day that can be no length: `5:25 PM`, or `1899-12-30 06:30:00` from a database.
    TimeOfDay,
    /// A number with a unit such as `°C`.
    Physical,
    /// A distribution with its parameters, or a range: `TRIA(1, 2, 4)`, `20-40`.
    Notation,
    /// A distribution's name.
    DistributionKind,
    /// A formula's error, or one with no saved value.
    Broken,
    Text,
}

impl Content {
    pub fn of(cell: Cell) -> Self {
        let text = cell.text;
        if cell.kind == Kind::Unsaved
            || (text.starts_with('#') && text.contains(char::is_uppercase))
            || text.starts_with('=')
        {
            return Self::Broken;
        }
        let moment = Moment::parse(text);
        match moment {
            Some(it) if it.is_on_day_zero() && it.time > Some(0.0) => return Self::TimeOfDay,
            Some(it) if it.has_date() => {
                return Self::Date {
                    has_time: it.time.is_some(),
                };
            }
            _ => {}
        }
        if !cell.starts_like_a_number() && moment.is_none() {
            return match Distribution::parse(text) {
                Some(law) if law.parameters.is_empty() => Self::DistributionKind,
                Some(_) => Self::Notation,
                None => Self::Text,
            };
        }
        let read =
            |text| quantity(text, Decimal::Unknown).or_else(|_| quantity(text, Decimal::Comma));
        let (digits, unit) = split_number(text);
        match (read(text), moment) {
            (Ok(Quantity::Seconds(seconds)), _) if text.contains(':') => Self::Clock(seconds),
            (Ok(quantity), _) => Self::Figure(quantity),
            (Err(_), Some(_)) => Self::TimeOfDay,
            _ if Unit::is_physical(unit) => Self::Physical,
            _ if Unit::counts_parts(unit) && !unit.starts_with('-') => {
                read(digits).map_or(Self::Text, Self::Figure)
            }
            _ if unit
                .strip_prefix(['-', '\u{2013}'])
                .is_some_and(|most| read(most).is_ok()) =>
            {
                Self::Notation
            }
            _ => Self::Text,
        }
    }

    pub fn size(self) -> Option<f64> {
        match self {
            Self::Figure(quantity) => Some(quantity.size()),
            Self::Clock(seconds) => Some(seconds),
            _ => None,
        }
    }

    pub fn is_a_moment(self) -> bool {
        matches!(self, Self::Date { .. } | Self::TimeOfDay)
    }

    pub fn is_wordy(self) -> bool {
        matches!(self, Self::Text | Self::DistributionKind)
    }
}
