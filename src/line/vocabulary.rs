//! The terms in which the table of keys is written.

use strum::VariantArray;

/// A kind of table in a line file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, VariantArray)]
pub enum Table {
    Top,
    Arrivals,
    Station,
    Feed,
    Stop,
    /// One entry of a station's `product` table.
    Recipe,
    Product,
    Crew,
    Pallets,
    Conwip,
    Upgrade,
    /// What an option sets, which has the keys of the table that it changes.
    Set,
    Demand,
    Money,
    Goal,
    Weights,
    /// It has the keys and tables of a whole file.
    Scenario,
}

/// One table of a line file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Section {
    #[default]
    Top,
    Arrivals,
    Station(usize),
    /// Of this station.
    Feed(usize),
    Stop {
        station: usize,
        stop: usize,
    },
    /// What a station does for the product that has this place among the line's.
    Recipe {
        station: usize,
        product: usize,
    },
    Product(usize),
    Crew(usize),
    Pallets,
    Conwip,
    Upgrade(usize),
    /// Of this option.
    Set(usize),
    Demand,
    Money,
    Goal,
    Weights,
    Scenario(usize),
}

impl Section {
    pub fn table(self) -> Table {
        match self {
            Self::Top => Table::Top,
            Self::Arrivals => Table::Arrivals,
            Self::Station(_) => Table::Station,
            Self::Feed(_) => Table::Feed,
            Self::Stop { .. } => Table::Stop,
            Self::Crew(_) => Table::Crew,
            Self::Pallets => Table::Pallets,
            Self::Conwip => Table::Conwip,
            Self::Product(_) => Table::Product,
            Self::Recipe { .. } => Table::Recipe,
            Self::Upgrade(_) => Table::Upgrade,
            Self::Set(_) => Table::Set,
            Self::Scenario(_) => Table::Scenario,
            Self::Demand => Table::Demand,
            Self::Money => Table::Money,
            Self::Goal => Table::Goal,
            Self::Weights => Table::Weights,
        }
    }

    /// The table that holds it. `None` for the top of the file.
    pub fn parent(self) -> Option<Self> {
        Some(match self {
            Self::Top => return None,
            Self::Feed(station) | Self::Stop { station, .. } | Self::Recipe { station, .. } => {
                Self::Station(station)
            }
            Self::Weights => Self::Goal,
            Self::Set(upgrade) => Self::Upgrade(upgrade),
            Self::Upgrade(_) | Self::Scenario(_) | Self::Product(_) | Self::Conwip => Self::Top,
            Self::Demand | Self::Money => Self::Top,
            Self::Arrivals | Self::Station(_) | Self::Crew(_) | Self::Pallets | Self::Goal => {
                Self::Top
            }
        })
    }

    /// Its place among its kind, for a table that comes many times.
    pub fn index(self) -> Option<usize> {
        match self {
            Self::Station(index)
            | Self::Crew(index)
            | Self::Product(index)
            | Self::Upgrade(index)
            | Self::Scenario(index)
            | Self::Stop { stop: index, .. } => Some(index),
            Self::Top
            | Self::Arrivals
            | Self::Feed(_)
            | Self::Set(_)
            | Self::Recipe { .. }
            | Self::Conwip
            | Self::Pallets
            | Self::Demand
            | Self::Money
            | Self::Goal
            | Self::Weights => None,
        }
    }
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
            Self::Feed => under(Self::Station, "feeds", "[station.feeds]"),
            Self::Stop => under(Self::Station, "stop", "[[station.stop]]"),
            Self::Recipe => under(Self::Station, "product", "[station.product]"),
            Self::Product => under(Self::Top, "product", "[[product]]"),
            Self::Conwip => under(Self::Top, "conwip", "[conwip]"),
            Self::Crew => under(Self::Top, "crew", "[[crew]]"),
            Self::Pallets => under(Self::Top, "pallets", "[pallets]"),
            Self::Upgrade => under(Self::Top, "option", "[[option]]"),
            Self::Set => under(Self::Upgrade, "set", "[option.set]"),
            Self::Scenario => under(Self::Top, "scenario", "[[scenario]]"),
            Self::Demand => under(Self::Top, "demand", "[demand]"),
            Self::Money => under(Self::Top, "money", "[money]"),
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
    /// A name, a list of names, or names with shares.
    Route,
    /// A list of texts.
    Names,
    /// Times by the product that is left and the product that is begun.
    Pairs,
    /// A share for each of `mean`, `mtbf` and `mttr`.
    Uncertainty,
}

impl Kind {
    pub fn has_time_unit(self) -> bool {
        match self {
            Self::Time | Self::Rate | Self::Times | Self::Pairs => true,
            Self::Text
            | Self::Word(_)
            | Self::Flag
            | Self::Count
            | Self::Number
            | Self::Ratio
            | Self::Share
            | Self::Names
            | Self::Uncertainty
            | Self::Route => false,
        }
    }
}

/// What holds where a key is not given.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Preset {
    Number(f64),
    Word(&'static str),
}
