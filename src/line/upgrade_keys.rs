//! The rows of the table of keys for priced options.

use strum::VariantNames;

use super::range::Range;
use super::spec::{Editing, Spec};
use super::upgrade::Buy;
use super::vocabulary::{Kind, Preset, Table};
use super::{Key, limits};

const UPGRADE: &[Table] = &[Table::Upgrade];

pub const NAME: Spec = Spec {
    editing: Editing::Cell("Option"),
    help: "What results call this option",
    ..Spec::new("name", UPGRADE, Kind::Text)
};
pub const COST: Spec = Spec {
    range: Range::UpTo(&limits::BUDGET),
    editing: Editing::Cell("Cost"),
    help: "Its price, in the units of the budget and of Slot, the price of a place",
    ..Spec::new("cost", UPGRADE, Kind::Count)
};
pub const STATION: Spec = Spec {
    editing: Editing::Cell("Where"),
    help: "The station that it changes, or Station / Stop, or a crew or a product",
    ..Spec::new("station", UPGRADE, Kind::Text)
};
pub const STOP: Spec = Spec {
    editing: Editing::Within(Key::UpgradeStation),
    ..Spec::new("stop", UPGRADE, Kind::Text)
};
pub const CREW: Spec = Spec {
    editing: Editing::Within(Key::UpgradeStation),
    ..Spec::new("crew", UPGRADE, Kind::Text)
};
pub const PRODUCT: Spec = Spec {
    editing: Editing::Within(Key::UpgradeStation),
    ..Spec::new("product", UPGRADE, Kind::Text)
};

pub const BUY: Spec = Spec {
    default: Some(Preset::Word("auto")),
    editing: Editing::Cell("Buy"),
    help: "auto lets the search choose. yes buys it whatever it gains, and no leaves it out",
    ..Spec::new("buy", UPGRADE, Kind::Word(<Buy as VariantNames>::VARIANTS))
};

impl Key {
    /// Whether its value is in the units of the budget.
    pub fn is_money(self) -> bool {
        matches!(self, Self::Budget | Self::Cost | Self::SlotSize)
    }

    /// Whether it counts places, which may be given as a time.
    pub fn is_places(self) -> bool {
        matches!(self, Self::Buffer | Self::MinBuffer | Self::MaxBuffer)
    }
}
