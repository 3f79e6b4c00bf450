//! The priced options of a line file, and sets of them.

use strum::{IntoStaticStr, VariantArray, VariantNames};

use super::{Key, Kind, Section, Values};

/// Whether a search is free to choose an option.
#[derive(Clone, Copy, Debug, PartialEq, Eq, IntoStaticStr, VariantArray, VariantNames)]
#[strum(serialize_all = "lowercase")]
pub enum Buy {
    Auto,
    Yes,
    No,
}

/// New values for some keys of one table.
#[derive(Clone, Debug, PartialEq)]
pub struct Edit {
    pub section: Section,
    /// What the table gives without the option.
    pub given: Values,
    pub set: Values,
}

/// An `[[option]]`: a change that can be bought.
#[derive(Clone, Debug, PartialEq)]
pub struct Upgrade {
    pub name: String,
    /// In units of the budget.
    pub cost: u64,
    pub buy: Buy,
    /// The station, stop or crew that it names.
    pub subject: Section,
    pub edits: Vec<Edit>,
    /// The stops that take the place of all its station's.
    pub stops: Option<Vec<Values>>,
}

impl Upgrade {
    fn replaces_stop_of(&self, other: &Self) -> bool {
        self.stops.is_some()
            && (other.subject.parent() == Some(self.subject)
                || (other.stops.is_some() && other.subject == self.subject))
    }

    /// Whether both may be sound alone and not together. Times at different stations never are.
    pub fn may_clash_with(&self, other: &Self) -> bool {
        let is_of_layout =
            |key: Key| matches!(key.kind(), Kind::Count | Kind::Route) && key != Key::Machines;
        let alters_layout = |it: &Self| it.edits.iter().any(|it| it.set.keys().any(is_of_layout));
        !self.excludes(other)
            && (self.subject == other.subject || (alters_layout(self) && alters_layout(other)))
    }

    /// Whether both set the same thing, so that only one can be bought.
    pub fn excludes(&self, other: &Self) -> bool {
        let collide = |one: &Edit, other: &Edit| {
            let collides = |key: Key| other.set.keys().any(|its| key.collides_with(its));
            one.section == other.section && one.set.keys().any(collides)
        };
        self.replaces_stop_of(other)
            || other.replaces_stop_of(self)
            || (self.edits.iter()).any(|own| other.edits.iter().any(|its| collide(own, its)))
    }
}

/// Some of a line's options, by their places in its list.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct OptionSet(u32);

impl OptionSet {
    pub const EMPTY: Self = Self(0);

    pub fn has(self, upgrade: usize) -> bool {
        self.0 >> upgrade & 1 == 1
    }

    pub fn with(self, upgrade: usize) -> Self {
        Self(self.0 | 1 << upgrade)
    }

    pub fn without(self, others: Self) -> Self {
        Self(self.0 & !others.0)
    }

    pub fn and(self, others: Self) -> Self {
        Self(self.0 | others.0)
    }

    pub fn shares_any(self, others: Self) -> bool {
        self.0 & others.0 != 0
    }

    pub fn only(upgrade: usize) -> Self {
        Self::EMPTY.with(upgrade)
    }

    pub fn is_empty(self) -> bool {
        self == Self::EMPTY
    }

    pub fn iter(self) -> impl DoubleEndedIterator<Item = usize> + Clone {
        (0..(u32::BITS - self.0.leading_zeros()) as usize).filter(move |&upgrade| self.has(upgrade))
    }
}

impl FromIterator<usize> for OptionSet {
    fn from_iter<Upgrades: IntoIterator<Item = usize>>(upgrades: Upgrades) -> Self {
        upgrades.into_iter().fold(Self::EMPTY, Self::with)
    }
}
