//! What the table of keys says of each.

use std::ops::Bound::{Included, Unbounded};

use strum::VariantNames;

use super::range::Range;
use super::vocabulary::{Kind, Preset, Table};
use super::{Family, Key, TimeUnit, limits};

pub struct Spec {
    pub name: &'static str,
    pub tables: &'static [Table],
    pub kind: Kind,
    pub range: Range,
    pub default: Option<Preset>,
    /// The keys that say the same thing, this one among them. A table holds one at most.
    pub rivals: &'static [Key],
    pub editing: Editing,
    /// One line, for the app's status line.
    pub help: &'static str,
    /// What sheets call it, in lower case without spaces or accents, the surest first.
    pub headings: &'static str,
}

/// Where the app lets a key be typed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Editing {
    Nowhere,
    /// In a cell with this label.
    Cell(&'static str),
    /// In a rival's cell.
    Under(Key),
    /// As a part of what is typed in another key's cell.
    Within(Key),
}

pub const TOP: &[Table] = &[Table::Top];
pub const TIMED: &[Table] = &[Table::Arrivals, Table::Station, Table::Recipe];
pub const BY_PRODUCT: &[Table] = &[Table::Station, Table::Recipe];
pub const STATION: &[Table] = &[Table::Station];
pub const INPUTS: &[Table] = &[Table::Station, Table::Feed];
pub const STOPPING: &[Table] = &[Table::Station, Table::Stop];
pub const GOAL: &[Table] = &[Table::Goal];
pub const WEIGHTS: &[Table] = &[Table::Weights];

pub const SIZES: &[Key] = &[Key::Mean, Key::Rate, Key::Samples, Key::Triangular];
pub const SPREADS: &[Key] = &[Key::Scv, Key::Cv, Key::Sd];
pub const UPTIMES: &[Key] = &[Key::Mtbf, Key::Availability];

pub const UNITS: &[&str] = <TimeUnit as VariantNames>::VARIANTS;
pub const FAMILIES: &[&str] = <Family as VariantNames>::VARIANTS;
/// The value of `on`.
pub const ON_CHANGEOVER: &str = "changeover";
/// The names of `optimize::Objective`, which a test holds to this list.
pub const OBJECTIVES: &[&str] = &[
    "throughput",
    "wip",
    "cycle_time",
    "blocking",
    "weighted",
    "profit",
];

pub const PLACES: Range = Range::UpTo(&limits::BUFFER);
pub const SPREAD: Range = Range::Between {
    least: Included(0.0),
    most: Unbounded,
    refusal: "a spread cannot be negative; use 0 for a fixed time",
};
pub const WEIGHT: Range = Range::Between {
    least: Included(0.0),
    most: Included(1e15),
    refusal: "use a weight from 0 to 1e15; costs are subtracted already",
};

impl Spec {
    pub(super) const fn new(name: &'static str, tables: &'static [Table], kind: Kind) -> Self {
        Self {
            name,
            tables,
            kind,
            range: Range::Any,
            default: None,
            rivals: &[],
            editing: Editing::Nowhere,
            help: "",
            headings: "",
        }
    }
}
