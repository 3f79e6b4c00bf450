//! The cells of the Stations pane and the goal, made from the table of keys.

use std::sync::LazyLock;

use toml_edit::Value;

use crate::files::{Document, Section};
use crate::line::text::plain;
use crate::line::{Buffer, Editing, Key, Kind, Line, Preset, Table, Time};

/// A key of the line file, or one of the options that are not saved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Field {
    Key(Key),
    /// All that an option sets.
    Settings,
    Method,
    Search,
}

/// One value of the study.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cell {
    pub section: Section,
    pub field: Field,
}

/// The most used come first, so that they show at 80 columns. Any other key follows these.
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

const LAYOUT_COLUMNS: [Key; 6] = [
    Key::Next,
    Key::Takes,
    Key::Makes,
    Key::Travel,
    Key::TravelPerPlace,
    Key::Crew,
];

pub const UPGRADE_COLUMNS: [Field; 5] = [
    Field::Key(Key::UpgradeName),
    Field::Key(Key::Cost),
    Field::Key(Key::UpgradeStation),
    Field::Settings,
    Field::Key(Key::Buy),
];

fn keys_with_cells(table: Table) -> impl Iterator<Item = Key> {
    Key::of(table).filter(|key| matches!(key.spec().editing, Editing::Cell(_)))
}

pub static COLUMNS: LazyLock<Vec<Field>> = LazyLock::new(|| {
    let listed = [LEADING_COLUMNS, &LAYOUT_COLUMNS].concat();
    let others = keys_with_cells(Table::Station).filter(|key| !listed.contains(key));
    listed
        .iter()
        .copied()
        .chain(others)
        .map(Field::Key)
        .collect()
});

static GOAL: LazyLock<Vec<Cell>> = LazyLock::new(|| {
    let options = [Field::Method, Field::Search].map(|field| Cell {
        section: Section::Goal,
        field,
    });
    // It comes after the released rows, so that the keys which reach those stay the same.
    let (kept, usual): (Vec<_>, Vec<_>) =
        cells(Section::Goal).partition(|cell| cell.key() == Some(Key::KeepBuffers));
    usual
        .into_iter()
        .chain(options)
        .chain(kept)
        .chain(cells(Section::Weights))
        .chain(cells(Section::Top))
        .collect()
});

fn cells(section: Section) -> impl Iterator<Item = Cell> {
    keys_with_cells(section.table()).map(move |key| Cell::new(section, key))
}

/// A list of cells that opens over the panes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Goal,
    /// The route, the feed and the stops of this station.
    Station(usize),
    CrewsAndPallets,
}

impl Form {
    pub fn cells(self, line: &Line) -> Vec<Cell> {
        match self {
            Self::Goal => GOAL.clone(),
            Self::Station(index) => {
                let own = |key| Cell::new(Section::Station(index), key);
                let mut all = Vec::from(LAYOUT_COLUMNS.map(own));
                // An undo may have taken the station away.
                let Some(station) = line.stations.get(index) else {
                    return Vec::new();
                };
                all.extend(
                    cells(Section::Feed(index))
                        .filter(|cell| station.feed().is_some() || cell.key() == Some(Key::Fed)),
                );
                all.extend((0..station.stops.len()).flat_map(|stop| {
                    cells(Section::Stop {
                        station: index,
                        stop,
                    })
                }));
                all
            }
            Self::CrewsAndPallets => {
                let crews = (0..line.crews.len()).flat_map(|crew| cells(Section::Crew(crew)));
                cells(Section::Pallets).chain(crews).collect()
            }
        }
    }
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

    fn help(self) -> &'static str {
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

    /// Its key, and then the others that are typed in its cell.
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
}

impl Cell {
    pub fn new(section: Section, key: Key) -> Self {
        Self {
            section,
            field: Field::Key(key),
        }
    }

    /// Row 0 is the arrivals.
    pub fn of_table(row: usize, column: usize) -> Self {
        Self {
            section: row
                .checked_sub(1)
                .map_or(Section::Arrivals, Section::Station),
            field: COLUMNS[column],
        }
    }

    /// `None` where the line has no such option.
    pub fn of_upgrade(line: &Line, row: usize, column: usize) -> Option<Self> {
        (row < line.upgrades.len()).then_some(Self {
            section: Section::Upgrade(row),
            field: UPGRADE_COLUMNS[column],
        })
    }

    pub fn key(self) -> Option<Key> {
        self.field.key()
    }

    /// Why there is no such value here.
    pub fn absence(self, document: &Document) -> Option<&'static str> {
        let line = &document.study().line;
        match (self.section, self.key()?) {
            (Section::Arrivals, Key::Mean) => None,
            (Section::Arrivals, _) if line.arrivals.is_none() => {
                Some("The line is never starved. Give the arrivals a Time to change that")
            }
            (Section::Arrivals, key) if !key.is_in(Table::Arrivals) => {
                Some("Arrivals have only a time and its spread. x removes them")
            }
            (Section::Station(index), key)
                if Buffer::KEYS.contains(&key) && !line.has_buffer(line.buffer_before(index)) =>
            {
                Some(match index {
                    0 => "Without arrivals the first station is never starved, and has no buffer",
                    _ => "Nothing leads here, so it is never starved. m shows its feed's buffer",
                })
            }
            (Section::Pallets, Key::MinPallets | Key::MaxPallets) if line.pallets.is_none() => {
                Some("The line has no pallets. Give them a Count first")
            }
            _ => None,
        }
    }

    pub fn hint(self, document: &Document) -> &'static str {
        if self == Self::new(Section::Arrivals, Key::Mean) {
            return "Time between arrivals, or their rate: 50 s, 70/h. Empty: never starved";
        }
        if matches!(self.section, Section::Stop { .. }) && self.key() == Some(Key::Mtbf) {
            return "Working time between stops of this kind, in place of Every: 40 min";
        }
        if matches!(self.section, Section::Feed(_)) && self.key() == Some(Key::Buffer) {
            return "Places today between this feeder and the station that it feeds";
        }
        self.absence(document).unwrap_or(self.field.help())
    }

    /// The cycle or the gap of this cell's row.
    pub(super) fn time(self, document: &Document) -> Option<&Time> {
        let line = &document.study().line;
        match self.section {
            Section::Arrivals => line.arrivals.as_ref(),
            Section::Station(index) => line.stations.get(index).map(|station| &station.cycle),
            _ => None,
        }
    }

    pub(super) fn given(self, document: &Document) -> Option<(Key, &Value)> {
        self.field
            .keys()
            .find_map(|key| Some((key, document.value(self.section, key)?)))
    }
}
