//! What a column or a row of a form holds: its label, its help, and its steps up and down.

use std::sync::LazyLock;

use crate::figures::Method;
use crate::line::quantity::{Decimal, Quantity, number, split_number};
use crate::line::text::plain;
use crate::line::{Editing, Key, Kind, Named, Preset, Table};
use crate::optimize::Search;

/// A key of the line file, or one of the options that are not saved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Field {
    Key(Key),
    /// All that an option sets.
    Settings,
    Method,
    Search,
}

/// The most used columns come first, so that they show at 80 columns. Any other key follows these.
const LEADING_COLUMNS: &[Key] = &[
    Key::Name,
    Key::Mean,
    Key::Scv,
    Key::Buffer,
    Key::Machines,
    Key::Mtbf,
    Key::Mttr,
    Key::Scrap,
    Key::MinBuffer,
    Key::MaxBuffer,
    Key::SlotSize,
    Key::Distribution,
    Key::Skewness,
    Key::RepairScv,
    Key::Samples,
    Key::Triangular,
];

pub const LAYOUT_COLUMNS: [Key; 6] = [
    Key::Next,
    Key::Takes,
    Key::Makes,
    Key::Travel,
    Key::TravelPerPlace,
    Key::Crew,
];

/// What a station's form has after its stops.
pub const WORK_COLUMNS: [Key; 6] = [
    Key::Operator,
    Key::Load,
    Key::Unload,
    Key::Changeover,
    Key::MtbfScv,
    Key::Uncertainty,
];

pub const UPGRADE_COLUMNS: [Field; 5] = [
    Field::Key(Key::UpgradeName),
    Field::Key(Key::Cost),
    Field::Key(Key::UpgradeStation),
    Field::Settings,
    Field::Key(Key::Buy),
];

pub fn keys_with_cells(table: Table) -> impl Iterator<Item = Key> {
    Key::of(table).filter(|key| matches!(key.spec().editing, Editing::Cell(_)))
}

pub static COLUMNS: LazyLock<Vec<Field>> = LazyLock::new(|| {
    let listed = [LEADING_COLUMNS, &LAYOUT_COLUMNS, &WORK_COLUMNS].concat();
    let others = keys_with_cells(Table::Station).filter(|key| !listed.contains(key));
    listed
        .iter()
        .copied()
        .chain(others)
        .map(Field::Key)
        .collect()
});

/// Steps in percentage points. Scrap is a few points, and other percentages many.
const SHARE_STEP: f64 = 0.5;
const PERCENT_STEP: f64 = 1.0;
/// A plain number moves by a tenth, or a hundredth when it is under that, or more when it is large.
const LEAST_STEP: f64 = 0.01;
const USUAL_STEP: f64 = 0.1;
/// The share by which a value is moved before its decade is taken, so that 100 going down takes the
/// step of 99, and up and down undo each other.
const TOWARDS: f64 = 1e-9;

/// Whether the text is a clock time, or a time in two units.
fn is_compound(text: &str) -> bool {
    split_number(text).1.contains(|c: char| c.is_ascii_digit())
}

impl Field {
    pub fn label(self) -> &'static str {
        match self {
            Self::Key(key) => match key.spec().editing {
                Editing::Cell(label) => label,
                Editing::Nowhere | Editing::Under(_) | Editing::Within(_) => key.name(),
            },
            Self::Settings => "Sets",
            Self::Method => "Method",
            Self::Search => "Search",
        }
    }

    pub fn help(self) -> &'static str {
        match self {
            Self::Key(key) => key.spec().help,
            Self::Settings => {
                "Any keys, with their new values: machines = 2; mttr = 5 min; cycle = 40 s"
            }
            Self::Method => "How the search estimates: + and - go through the methods. Not saved",
            Self::Search => "auto, dp (the paper's) or exhaustive. Not saved",
        }
    }

    pub fn key(self) -> Option<Key> {
        match self {
            Self::Key(key) => Some(key),
            Self::Settings | Self::Method | Self::Search => None,
        }
    }

    /// The field's key, and then the other keys that are typed in its cell.
    pub fn keys(self) -> impl Iterator<Item = Key> {
        self.key().into_iter().flat_map(|own| {
            let rivals = own.spec().rivals.iter().copied();
            [own]
                .into_iter()
                .chain(rivals.filter(move |rival| rival.spec().editing == Editing::Under(own)))
        })
    }

    /// What holds where nothing is typed.
    pub fn default_text(self) -> String {
        let Self::Key(key) = self else {
            return "auto".into();
        };
        match key.spec().default {
            None => String::new(),
            Some(Preset::Word(word)) => word.into(),
            Some(Preset::Number(share)) if key.kind() == Kind::Share => {
                format!("{}%", plain(100.0 * share))
            }
            Some(Preset::Number(number)) => plain(number),
        }
    }

    /// The words to choose among, if it is such a field.
    pub fn words(self) -> Option<Vec<&'static str>> {
        match self {
            Self::Method => Some(Method::names()),
            Self::Search => Some(Search::names()),
            Self::Settings => None,
            Self::Key(key) => match key.kind() {
                Kind::Word(words) => Some(words.into()),
                Kind::Flag => Some(vec!["false", "true"]),
                _ => None,
            },
        }
    }

    /// The text one step up or down, in the unit that it has. Money moves by the price of a place.
    pub fn nudged(self, text: &str, up: bool, place: u64) -> Option<String> {
        if let Some(words) = self.words() {
            let step = if up { 1 } else { words.len() - 1 };
            let at = words
                .iter()
                .position(|word| word.eq_ignore_ascii_case(text));
            return Some(words[at.map_or(0, |at| (at + step) % words.len())].into());
        }
        if is_compound(text)
            && let Ok(Quantity::Seconds(seconds)) = Quantity::parse(text, Decimal::Unknown)
        {
            return self.nudged(&format!("{seconds} s"), up, place);
        }
        let (prefix, rest) = text.split_at(text.find(|c: char| c.is_ascii_digit() || c == '.')?);
        let digits = split_number(rest).0;
        let value = number(digits, Decimal::Unknown).ok()?;
        let unit = &rest[digits.len()..];
        let sign = if up { 1.0 } else { -1.0 };
        let decade = 10_f64.powf((value * (1.0 + sign * TOWARDS)).log10().floor());
        let step = match self.key()?.kind() {
            Kind::Text
            | Kind::Word(_)
            | Kind::Flag
            | Kind::Times
            | Kind::Route
            | Kind::Names
            | Kind::Pairs
            | Kind::Uncertainty => return None,
            Kind::Count if matches!(self, Self::Key(Key::Budget | Key::Cost)) => place as f64,
            Kind::Count => 1.0,
            Kind::Share => SHARE_STEP,
            _ if unit.trim() == "%" => PERCENT_STEP,
            // A time of 0 has no decade to take a step from.
            Kind::Time | Kind::Rate if value == 0.0 => 1.0,
            Kind::Time | Kind::Rate => decade / 10.0,
            Kind::Number | Kind::Ratio => decade.clamp(LEAST_STEP, USUAL_STEP).max(decade / 10.0),
        };
        Some(format!(
            "{prefix}{}{unit}",
            plain((value + sign * step).max(0.0))
        ))
    }
}
