//! The terms in which the table of keys is written.

use strum::VariantArray;

/// A kind of table in a line file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, VariantArray)]
pub enum Table {
    Top,
    Arrivals,
    Station,
    Goal,
    Weights,
}

/// Where a table stands in the file.
pub struct Nesting {
    pub parent: Table,
    pub name: &'static str,
    pub header: &'static str,
}

impl Table {
    /// `None` for the top of the file.
    pub fn nesting(self) -> Option<Nesting> {
        let under = |parent, name, header| {
            Some(Nesting {
                parent,
                name,
                header,
            })
        };
        match self {
            Self::Top => None,
            Self::Arrivals => under(Self::Top, "arrivals", "[arrivals]"),
            Self::Station => under(Self::Top, "station", "[[station]]"),
            Self::Goal => under(Self::Top, "optimize", "[optimize]"),
            Self::Weights => under(Self::Goal, "weights", "[optimize.weights]"),
        }
    }

    pub fn name(self) -> &'static str {
        self.nesting().map_or("", |nesting| nesting.name)
    }

    pub fn header(self) -> &'static str {
        self.nesting().map_or("", |nesting| nesting.header)
    }

    pub fn children(self) -> impl Iterator<Item = Self> {
        let is_child = move |table: &Self| table.nesting().is_some_and(|at| at.parent == self);
        Self::VARIANTS.iter().copied().filter(is_child)
    }
}

/// What a key's value is, which settles how it is typed, read and shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Text,
    Word(&'static [&'static str]),
    Flag,
    Count,
    Number,
    /// A number that may be written as a percentage.
    Ratio,
    /// A ratio up to the whole.
    Share,
    Time,
    Rate,
    /// A list of times.
    Times,
}

impl Kind {
    pub fn has_time_unit(self) -> bool {
        match self {
            Self::Time | Self::Rate | Self::Times => true,
            Self::Text
            | Self::Word(_)
            | Self::Flag
            | Self::Count
            | Self::Number
            | Self::Ratio
            | Self::Share => false,
        }
    }
}

/// What holds where a key is not given.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Preset {
    Number(f64),
    Word(&'static str),
}
