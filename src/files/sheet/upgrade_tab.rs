//! A workbook's tab of priced options. What a row sets may stand in one cell, in a pair of columns for
//! a key and its value, or under headings like those of the stations.

use toml_edit::{InlineTable, Value};

use super::cells::{Cell, Grid, Kind as CellKind, Row};
use super::hints::{Hints, Layout, Span};
use super::question::{Asked, Notes, Question, listed};
use super::stations::{Records, UpgradeRecord, Values, written};
use super::table::{Column, Table};
use super::words::Meaning::{self, Of};
use super::words::{Basis, is_listed, words};
use crate::files::routes::station_named;
use crate::files::settings;
use crate::line::quantity::{Quantity, could_be_grouped, split_number};
use crate::line::text::excerpt;
use crate::line::{self, Key, Kind};

const TABS: &str = "option options pricedoptions upgrades investments improvements optionen \
    investitionen massnahmen opciones";
/// Rows within which the header stands.
const TITLE_ROWS: usize = 20;
const CURRENCIES: [&str; 10] = ["€", "$", "£", "¥", "₹", "EUR", "USD", "GBP", "CHF", "kr"];
const THOUSANDS: &str = "k keur kusd kgbp teur tsd thousand thousands 000 000s 1000";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Of(Key),
    Settings,
    SettingKey,
    SettingValue,
    /// What an export adds, which is a result.
    Chosen,
}

const HEADINGS: [(Role, &str); 10] = [
    (
        Role::Of(Key::UpgradeName),
        "option name optionname upgrade investment improvement project massnahme opcion description",
    ),
    (
        Role::Of(Key::Cost),
        "cost costs price capex kosten preis cout prix coste precio",
    ),
    (
        Role::Of(Key::UpgradeStation),
        "station stationname where workstation machine poste estacion",
    ),
    (Role::Of(Key::UpgradeStop), "stop reason"),
    (Role::Of(Key::UpgradeCrew), "crew"),
    (Role::Of(Key::Buy), "buy"),
    (Role::Settings, "set sets change changes settings effect"),
    (Role::SettingKey, "key parameter field setting"),
    (Role::SettingValue, "value newvalue to"),
    (Role::Chosen, "chosen"),
];

/// A cost's heading may go on to name its currency.
fn role(heading: &str) -> Option<Role> {
    let words = words(heading);
    let has = |(role, list): &&(Role, &str)| match role {
        Role::Of(Key::Cost) => words.first().is_some_and(|first| is_listed(first, list)),
        _ => is_listed(&words.concat(), list),
    };
    HEADINGS.iter().find(has).map(|(role, _)| *role)
}

/// The station's key that a heading names outright. `Extra machines` is no count of machines.
fn key_under(column: &Column) -> Option<Key> {
    let heading = &column.heading;
    let meant = match heading.key.filter(|_| heading.basis == Basis::Phrase) {
        Some(Of(key)) if key != Key::Name => Some(key),
        Some(Meaning::BufferBefore) => Some(Key::Buffer),
        _ => None,
    };
    let label = heading.label.to_lowercase();
    let own = settings::key_called(label.trim_start_matches("new ").trim_start_matches("set."));
    own.or(meant).filter(|_| role(&column.text).is_none())
}

pub struct UpgradeTab {
    grid: Grid,
    table: Table,
    hints: Hints,
}

impl UpgradeTab {
    /// Takes the tab out from among a workbook's.
    pub fn set_apart(tabs: &mut Vec<Grid>, given: &Hints) -> Option<Self> {
        let table_in = |grid: &Grid| {
            let is_named =
                is_listed(&words(grid.tab.as_deref()?).concat(), TABS) && !grid.is_hidden;
            let has = |row: Row, key| {
                row.cells()
                    .any(|cell| role(cell.text) == Some(Role::Of(key)))
            };
            let is_header = |&row: &Row| {
                has(row, Key::Cost) && (has(row, Key::UpgradeStation) || has(row, Key::UpgradeCrew))
            };
            let header = grid
                .rows()
                .take(TITLE_ROWS)
                .find(is_header)
                .filter(|_| is_named)?
                .index;
            let hints = Hints {
                layout: Some(Layout::Stations),
                header: Some(Span(header..=header)),
                hidden_rows: given.hidden_rows,
                decimal: given.decimal,
                ..Hints::default()
            };
            Some((Table::in_grid(grid, &hints)?, hints))
        };
        let found = tabs
            .iter()
            .enumerate()
            .find_map(|(at, grid)| Some((at, table_in(grid)?)));
        let (at, (mut table, hints)) = found?;
        for column in &mut table.columns {
            column.meaning = key_under(column).map(Of);
        }
        let grid = tabs.remove(at);
        Some(Self { grid, table, hints })
    }

    fn name(&self) -> &str {
        self.grid.tab.as_deref().unwrap_or("")
    }

    fn column(&self, wanted: Role) -> Option<&Column> {
        self.table
            .columns
            .iter()
            .find(|column| role(&column.text) == Some(wanted))
    }

    fn cell<'a>(&self, wanted: Role, row: Row<'a>) -> Option<(&Column, Cell<'a>)> {
        let column = self.column(wanted)?;
        Some((column, column.cell(row)?))
    }

    fn text<'a>(&self, key: Key, row: Row<'a>) -> Option<&'a str> {
        Some(self.cell(Role::Of(key), row)?.1.text)
    }

    fn rows(&self, notes: &mut Notes) -> Vec<Row<'_>> {
        let header = self.table.columns[0].at.row;
        let mut rows = Vec::from_iter(self.grid.rows().filter(|row| row.index > header));
        rows.retain(|&row| {
            let is_hidden = self.grid.hidden_rows.holds(row.index) || row.first().is_struck;
            let changes = self.table.columns.iter().any(|column| {
                let is_sum = matches!(
                    role(&column.text),
                    Some(Role::Of(Key::UpgradeName | Key::Cost))
                );
                !is_sum && column.cell(row).is_some()
            });
            let why = match () {
                _ if is_hidden && !self.hints.hidden_rows => "it is hidden or struck through",
                _ if !changes => "it names no station and no change",
                _ => return true,
            };
            let (tab, row) = (excerpt(self.name()), self.grid.row_name(row.index));
            notes.add(format!("tab `{tab}`, {row} is left out: {why}"));
            false
        });
        rows
    }

    pub fn add_to(&self, records: &mut Records, notes: &mut Notes) -> Asked<()> {
        let rows = self.rows(notes);
        let mut profiled = self.table.clone();
        profiled.profile(&rows);
        let values = &mut Values::new(&self.grid, &profiled, &rows, &self.hints, notes);
        let names: Vec<String> = records.records.iter().map(|it| it.name.clone()).collect();
        let names: Vec<&str> = names.iter().map(String::as_str).collect();
        for &row in &rows {
            (self.add_row(row, &profiled.columns, values, &names, records))
                .map_err(|question| question.in_tab(Some(self.name())))?;
        }
        let tab = excerpt(self.name());
        let unread = profiled.columns.iter().filter(|column| {
            column.meaning.is_none() && role(&column.text).is_none() && !column.profile.is_empty()
        });
        let unread = listed(unread.map(|column| column.handle.as_str()));
        let without = if unread.is_empty() {
            ""
        } else {
            ", and is read without "
        };
        notes.add(format!(
            "tab `{tab}` gives the priced options{without}{unread}"
        ));
        Ok(())
    }

    /// A row with no name and no cost, or with those of the last, adds to the last one's changes.
    fn add_row(
        &self,
        row: Row,
        columns: &[Column],
        values: &mut Values,
        names: &[&str],
        records: &mut Records,
    ) -> Asked<()> {
        let mut keys = InlineTable::new();
        if let Some(name) = self.text(Key::UpgradeName, row) {
            keys.insert(Key::UpgradeName.name(), name.into());
        }
        if let Some((column, cell)) = self.cell(Role::Of(Key::Cost), row) {
            keys.insert(Key::Cost.name(), cost(cell, column, values)?);
        }
        if let Some(station) = self.text(Key::UpgradeStation, row) {
            keys.insert(
                Key::UpgradeStation.name(),
                station_named(station, names).into(),
            );
        }
        for key in [Key::UpgradeStop, Key::UpgradeCrew, Key::Buy] {
            keys.extend(self.text(key, row).map(|text| (key.name(), text)));
        }
        let at = row.first().at;
        let set = self.settings(row, columns, values, names)?;
        if records.has_units
            && let Some(key) = bare_time(&set)
        {
            let reason =
                format!("`{key}` has no unit, and the stations' times have; add one, as in 5 min");
            return Err(Question::at(at, "", reason));
        }
        let is_like = |last: &&mut UpgradeRecord| {
            let is_same = |(key, value): (&str, &Value)| {
                last.keys
                    .get(key)
                    .is_some_and(|it| it.to_string() == value.to_string())
            };
            keys.iter().all(is_same) && set.iter().all(|(key, _)| !last.set.contains_key(key))
        };
        match records.upgrades.last_mut().filter(is_like) {
            Some(last) => last.set.extend(set),
            None => records.upgrades.push(UpgradeRecord {
                tab: self.name().into(),
                at,
                keys,
                set,
            }),
        }
        Ok(())
    }

    fn settings(
        &self,
        row: Row,
        columns: &[Column],
        values: &mut Values,
        names: &[&str],
    ) -> Asked<InlineTable> {
        let mut set = InlineTable::new();
        let value = self
            .cell(Role::SettingValue, row)
            .map(|(_, cell)| cell.text);
        let typed = self
            .cell(Role::SettingKey, row)
            .or(self.cell(Role::Settings, row));
        if let Some((column, cell)) = typed {
            let text = value.map_or(cell.text.into(), |value| format!("{} = {value}", cell.text));
            set = settings::parse(&text, names).map_err(|reason| column.fault(cell, reason))?;
        }
        for column in columns {
            let (Some(Of(key)), Some(cell)) = (column.meaning, column.cell(row)) else {
                continue;
            };
            let text = match key.kind() {
                Kind::Time | Kind::Rate => written(values.time(cell, column, None)?),
                Kind::Share | Kind::Ratio => written(values.share(cell, column)?),
                Kind::Count | Kind::Number => written(values.parse(cell, column)?),
                _ => cell.text.into(),
            };
            let value = settings::value(Some(key), &text, names);
            let value = value.map_err(|reason| column.fault(cell, reason))?;
            if set.insert(key.name(), value).is_some() {
                return Err(column.fault(cell, "this row sets the key twice; keep one"));
            }
        }
        if set.is_empty() {
            let reason = "nothing says what this option changes; add a column `Set`, with text such as \
                          machines = 2; mttr = 5 min";
            return Err(Question::at(row.first().at, "", reason));
        }
        Ok(set)
    }
}

/// The first key that is given a time with no unit.
fn bare_time(set: &InlineTable) -> Option<&str> {
    fn is_bare(value: &Value) -> bool {
        let number = value
            .as_float()
            .or(value.as_integer().map(|whole| whole as f64));
        number.is_some_and(|it| it != 0.0)
            || value.as_array().is_some_and(|all| all.iter().any(is_bare))
    }
    set.iter()
        .find_map(|(name, value)| match value.as_inline_table() {
            Some(feed) if name == line::Table::Feed.name() => bare_time(feed),
            _ => (settings::key_called(name)?.kind().has_time_unit() && is_bare(value))
                .then_some(name),
        })
}

/// Money is whole, so a mark before three digits groups them.
fn cost(cell: Cell, column: &Column, values: &mut Values) -> Asked<Value> {
    let bare = CURRENCIES
        .iter()
        .fold(cell.text.to_owned(), |text, sign| text.replace(sign, ""));
    let (digits, unit) = split_number(bare.trim().trim_end_matches(",-"));
    let in_thousands = |text: &str| words(text).iter().any(|word| is_listed(word, THOUSANDS));
    let is_in_thousands = in_thousands(unit) || in_thousands(&column.text);
    if !(unit.is_empty() || in_thousands(unit) || cell.text.starts_with(['=', '#'])) {
        let reason = format!(
            "`{}` is not a price; write one such as 42000",
            excerpt(cell.text)
        );
        return Err(column.fault(cell, reason));
    }
    let is_grouped = cell.kind == CellKind::Text
        && !is_in_thousands
        && ['.', ',']
            .into_iter()
            .any(|mark| could_be_grouped(digits, |c| c == mark));
    let text = match digits {
        "" => cell.text.into(),
        _ if is_grouped => digits.replace(['.', ','], ""),
        _ => digits.to_owned(),
    };
    let mut price = values
        .parse(
            Cell {
                text: &text,
                ..cell
            },
            column,
        )?
        .size();
    if is_in_thousands {
        values.notes.add(format!(
            "{} is read as thousands where it says so",
            column.name()
        ));
        price *= 1e3;
    }
    settings::value(None, &written(Quantity::Bare(price)), &[])
        .map_err(|reason| column.fault(cell, reason))
}
