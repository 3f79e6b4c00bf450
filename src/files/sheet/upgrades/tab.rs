//! One tab of priced options. What a row sets may stand in one cell, in a pair of columns for a key and
//! its value, or under headings like those of the stations.

use toml_edit::{InlineTable, Value};

use super::changes::{bare_time, drop_what_stays, with_own_names};
use super::headings::{COST, NAME, Role, key_in, roles, says_new};
use crate::files::routes::station_named;
use crate::files::settings;
use crate::files::sheet::hints::Hints;
use crate::files::sheet::stations::{Record, Records, UpgradeRecord, Values, written};
use crate::files::sheet::table::{Column, Profile, Table};
use crate::files::tables::Notes;
use crate::files::tables::cells::{Cell, Grid, Kind as CellKind, Row};
use crate::files::tables::question::{Asked, Question, listed};
use crate::files::tables::words::Meaning::Of;
use crate::files::tables::words::{Heading, Label, Unit, words};
use crate::line::money::{self, Sum};
use crate::line::text::excerpt;
use crate::line::{self, Key, Kind};

/// From this price on, its cents are under 1% of it.
const ROUNDED_FROM: f64 = 100.0;

pub struct UpgradeTab {
    pub grid: Grid,
    table: Table,
    hints: Hints,
    /// For each column.
    roles: Vec<Option<Role>>,
}

impl UpgradeTab {
    pub fn new(grid: Grid, mut table: Table, hints: Hints) -> Self {
        let roles = roles(&Vec::from_iter(
            table.columns.iter().map(|it| it.text.as_str()),
        ));
        for (column, role) in table.columns.iter_mut().zip(&roles) {
            let key = key_in(&Heading::parse(&column.text));
            column.meaning = key.filter(|_| role.is_none()).map(Of);
        }
        // Beside `New MTTR`, a plain `MTTR` is today's.
        let new = table.columns.iter().filter(|column| says_new(&column.text));
        let new = Vec::from_iter(new.map(|column| column.meaning));
        for column in table.columns.iter_mut().filter(|it| !says_new(&it.text)) {
            column.meaning.take_if(|&mut it| new.contains(&Some(it)));
        }
        Self {
            grid,
            table,
            hints,
            roles,
        }
    }

    fn name(&self) -> &str {
        self.grid.tab.as_deref().unwrap_or("")
    }

    fn column(&self, wanted: Role) -> Option<&Column> {
        let at = self.roles.iter().position(|&role| role == Some(wanted))?;
        Some(&self.table.columns[at])
    }

    fn has_pairs(&self) -> bool {
        self.column(Role::SettingValue).is_some() && self.key_column().is_some()
    }

    fn key_column(&self) -> Option<&Column> {
        self.column(Role::SettingKey)
            .or(self.column(Role::Settings))
    }

    /// A column called `Change` may hold only prose.
    fn has_settings(&self) -> bool {
        self.key_column().is_some_and(|column| {
            let sets = |row| {
                column
                    .cell(row)
                    .is_some_and(|it| settings::parse(it.text, &[]).is_ok())
            };
            words(&column.text) == [line::Table::Set.name()] || self.grid.rows().any(sets)
        })
    }

    fn keyed_columns(&self) -> impl Iterator<Item = &Column> {
        self.table.columns.iter().filter(|it| it.meaning.is_some())
    }

    pub fn has_keyed_columns(&self) -> bool {
        self.keyed_columns().next().is_some()
    }

    pub fn speaks_of_change(&self) -> bool {
        self.has_pairs() || self.has_settings() || self.keyed_columns().any(|it| says_new(&it.text))
    }

    fn body(&self) -> impl Iterator<Item = Row<'_>> {
        (self.grid.rows()).filter(|row| self.table.body.contains(&row.index))
    }

    /// The columns that hold something, and are not read.
    fn unread(&self) -> String {
        let columns = self.table.columns.iter().zip(&self.roles);
        let holds = |column: &Column| self.body().any(|row| column.cell(row).is_some());
        let unread =
            columns.filter(|(it, role)| it.meaning.is_none() && role.is_none() && holds(it));
        listed(unread.map(|(column, _)| column.handle.as_str()))
    }

    fn cell<'a>(&self, wanted: Role, row: Row<'a>) -> Option<(&Column, Cell<'a>)> {
        let column = self.column(wanted)?;
        Some((column, column.cell(row)?))
    }

    fn text<'a>(&self, key: Key, row: Row<'a>) -> Option<&'a str> {
        Some(self.cell(Role::Of(key), row)?.1.text)
    }

    fn is_a_total(&self, row: Row) -> bool {
        matches!(Label::of(row.first().text), Label::Summary { .. })
            && self.text(Key::UpgradeStation, row).is_none()
    }

    fn rows(&self, notes: &mut Notes) -> Vec<Row<'_>> {
        let mut rows = Vec::from_iter(self.body());
        rows.retain(|&row| {
            let is_hidden = self.grid.hidden_rows.holds(row.index)
                || row.first().is_struck
                || self.cell(NAME, row).is_some_and(|(_, name)| name.is_struck);
            let changes = (self.table.columns.iter().zip(&self.roles)).any(|(column, &role)| {
                let is_read =
                    column.meaning.is_some() || role.is_some_and(|it| it != NAME && it != COST);
                is_read && column.cell(row).is_some()
            });
            let why = match () {
                _ if is_hidden && !self.hints.hidden_rows => "it is hidden or struck through",
                _ if self.is_a_total(row) => "it is a total",
                _ if !changes => "it names no station and no change",
                _ => return true,
            };
            let (tab, row) = (excerpt(self.name()), self.grid.row_name(row.index));
            notes.add(format!("tab `{tab}`, row {row} is left out: {why}"));
            false
        });
        rows
    }

    pub fn add_to(&self, records: &mut Records, notes: &mut Notes) -> Asked<()> {
        notes.add_of_tab(&self.grid);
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
        let unread = self.unread();
        let without = if unread.is_empty() {
            ""
        } else {
            ", and is read without "
        };
        notes.add(format!("tab `{tab}` gives priced options{without}{unread}"));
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
        for (column, role) in columns.iter().zip(&self.roles) {
            let cell = column
                .cell(row)
                .filter(|_| role.is_some() || column.meaning.is_some());
            cell.map_or(Ok(()), |cell| values.refuse_struck(cell, column))?;
        }
        let mut keys = InlineTable::new();
        if let Some(name) = self.text(Key::UpgradeName, row) {
            keys.insert(Key::UpgradeName.name(), name.into());
        }
        if let Some((column, cell)) = self.cell(COST, row) {
            keys.insert(Key::Cost.name(), cost(cell, column, values)?);
        }
        let station = (self.text(Key::UpgradeStation, row)).map(|text| station_named(text, names));
        keys.extend(
            station
                .iter()
                .map(|name| (Key::UpgradeStation.name(), name)),
        );
        for key in [Key::UpgradeStop, Key::UpgradeCrew, Key::Buy] {
            keys.extend(self.text(key, row).map(|text| (key.name(), text)));
        }
        let at = row.first().at;
        let mut set = self.settings(row, columns, values, names)?;
        let is_changed = |record: &&Record| Some(&record.name) == station.as_ref();
        if let Some(today) = records.records.iter().find(is_changed)
            && self.text(Key::UpgradeStop, row).is_none()
        {
            drop_what_stays(&mut set, today);
        }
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

    /// A key's cell, and the cell of its value, as a column of that key would have them.
    fn pair<'a>(&self, row: Row<'a>) -> Option<(Column, Cell<'a>)> {
        let mut heading = Heading::parse(self.key_column()?.cell(row)?.text);
        let unit = self.cell(Role::SettingUnit, row);
        heading.unit = (heading.unit).or(unit.and_then(|(_, cell)| Unit::parse(cell.text)));
        let (column, cell) = self.cell(Role::SettingValue, row)?;
        let mut column = Column {
            meaning: Some(Of(key_in(&heading)?)),
            heading,
            ..column.clone()
        };
        // Other rows are of other keys, and say nothing of this one's scale.
        column.profile = Profile::of([cell].into_iter());
        Some((column, cell))
    }

    fn typed_settings(&self, row: Row, names: &[&str]) -> Asked<InlineTable> {
        let Some((column, cell)) = self.key_column().and_then(|it| Some((it, it.cell(row)?)))
        else {
            return Ok(InlineTable::new());
        };
        let text = match self.cell(Role::SettingValue, row) {
            Some((_, value)) => format!("{} = {}", cell.text, value.text),
            None if self.has_pairs() && key_in(&Heading::parse(cell.text)).is_some() => {
                return Err(column.fault(cell, "it has no new value; give one, or delete the row"));
            }
            None => cell.text.into(),
        };
        (settings::parse(&text, names).map(with_own_names))
            .map_err(|reason| column.fault(cell, reason))
    }

    fn settings(
        &self,
        row: Row,
        columns: &[Column],
        values: &mut Values,
        names: &[&str],
    ) -> Asked<InlineTable> {
        let pair = self.pair(row);
        let mut set = match pair {
            Some(_) => InlineTable::new(),
            None => self.typed_settings(row, names)?,
        };
        let own = columns.iter().filter_map(|it| Some((it, it.cell(row)?)));
        for (column, cell) in own.chain(pair.iter().map(|(column, cell)| (column, *cell))) {
            let Some(Of(key)) = column.meaning else {
                continue;
            };
            let fault = |reason| column.fault(cell, reason);
            let new = || settings::new_value(cell.text).map(|text| Cell { text, ..cell });
            let text = match key.kind() {
                Kind::Time | Kind::Rate => {
                    written(values.time(new().map_err(fault)?, column, None)?)
                }
                Kind::Share | Kind::Ratio => written(values.share(new().map_err(fault)?, column)?),
                Kind::Count | Kind::Number => written(values.parse(new().map_err(fault)?, column)?),
                _ => cell.text.into(),
            };
            let value = settings::value(Some(key), &text, names).map_err(fault)?;
            if set.insert(key.name(), value).is_some() {
                return Err(column.fault(cell, "this row sets the key twice; keep one"));
            }
        }
        if set.is_empty() {
            let unread = Some(self.unread()).filter(|unread| !unread.is_empty());
            let reason = format!(
                "nothing says what this option changes{}; give it in a column `Set`, as in \
                 machines = 2; mttr = 5 min",
                unread
                    .map(|it| format!(", since it is read without {it}"))
                    .unwrap_or_default()
            );
            return Err(Question::at(row.first().at, "", reason));
        }
        Ok(set)
    }
}

fn cost(cell: Cell, column: &Column, values: &mut Values) -> Asked<Value> {
    let fault = |reason| column.fault(cell, reason);
    if cell.text.starts_with(['=', '#']) {
        values.parse(cell, column)?;
    }
    let mut sum = Sum::split(cell.text).map_err(fault)?;
    let of_heading = words(&column.text)
        .iter()
        .find_map(|it| money::multiplier(it));
    let unspoken = match (sum.multiplier, of_heading, cell.kind) {
        (Some(_), ..) | (.., CellKind::InFull) => None,
        (_, Some(multiplier), _) => Some((multiplier, "as its heading says")),
        (.., CellKind::Shrunk { commas }) => Some((
            1e3_f64.powi(commas.into()),
            "to give the sums that its cells hold",
        )),
        _ => None,
    };
    if let Some((multiplier, why)) = unspoken {
        sum.multiplier = Some(multiplier);
        let name = column.name();
        (values.notes).add(format!("{name} is multiplied by {multiplier}, {why}"));
    }
    let text = match cell.kind {
        CellKind::Text => &sum.ungrouped(),
        _ => &sum.digits,
    };
    let number = values.parse(Cell { text, ..cell }, column)?.size();
    let has_cents = sum.multiplier.is_none() && number > ROUNDED_FROM && number.fract() != 0.0;
    if has_cents {
        (values.notes).add(format!("{} is rounded up to whole sums", column.name()));
    }
    let whole = sum.whole(if has_cents { number.ceil() } else { number });
    Ok((whole.map_err(fault)? as i64).into())
}
