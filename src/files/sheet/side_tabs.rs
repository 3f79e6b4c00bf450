//! A workbook's tabs of stops, crews and pallets, which add to the tab of stations.

use super::columns::{self, Chosen};
use super::hints::{Hints, Layout};
use super::stations::{self, CrewRecord, Records, Values};
use super::table::{self, Column, Table};
use crate::files::routes::station_named;
use crate::files::tables::Notes;
use crate::files::tables::cells::{Grid, Row, position};
use crate::files::tables::question::{Asked, flag, listed};
use crate::files::tables::words::Meaning::{self, Of};
use crate::files::tables::words::{identity, words};
use crate::line::Key;
use crate::line::text::{excerpt, suggestion};

const CREW_TABS: [&str; 3] = ["crew", "crews", "repaircrews"];
const SIZES: [&str; 6] = [
    "size",
    "crewsize",
    "members",
    "people",
    "headcount",
    "count",
];
const PALLET_KEYS: [(&str, Key); 5] = [
    ("pallets", Key::CardCount),
    ("count", Key::CardCount),
    ("palletcount", Key::CardCount),
    ("min", Key::MinCards),
    ("max", Key::MaxCards),
];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Subject {
    Stops,
    Crews,
    Pallets,
}

pub struct SideTab {
    subject: Subject,
    grid: Grid,
    table: Table,
    hints: Hints,
}

fn phrase(text: &str) -> String {
    words(text).concat()
}

/// The hints that hold on every tab. Rows, cells and letters are those of the stations' own.
fn shared(hints: &Hints) -> Hints {
    let is_letter = |header: &str| header.len() <= 2 && position(header).is_some();
    Hints {
        layout: Some(Layout::Stations),
        columns: hints
            .columns
            .iter()
            .filter(|hint| !is_letter(&hint.header))
            .cloned()
            .collect(),
        hidden_rows: hints.hidden_rows,
        decimal: hints.decimal,
        mttr: hints.mttr,
        ..Hints::default()
    }
}

fn subject(grid: &Grid, table: &mut Table) -> Option<Subject> {
    let tab = phrase(grid.tab.as_deref()?);
    let is_counted = |column: &Column| {
        PALLET_KEYS
            .iter()
            .any(|(word, _)| *word == phrase(&column.text))
    };
    if columns::of_stops_tab(&mut table.columns) {
        Some(Subject::Stops)
    } else if CREW_TABS.contains(&tab.as_str())
        && table
            .columns
            .iter()
            .any(|column| SIZES.contains(&phrase(&column.text).as_str()))
    {
        Some(Subject::Crews)
    } else {
        (tab == "pallets" && table.columns.iter().all(is_counted)).then_some(Subject::Pallets)
    }
}

/// Takes the side tabs out from among a workbook's, unless that would leave none.
pub fn set_apart(tabs: &mut Vec<Grid>, hints: &Hints) -> Vec<SideTab> {
    let hints = shared(hints);
    let mut found = Vec::new();
    for index in (0..tabs.len()).rev() {
        let grid = &tabs[index];
        let may_be = !grid.is_hidden && tabs.iter().filter(|tab| !tab.is_hidden).count() > 1;
        if may_be
            && let Some(mut table) = Table::in_grid(grid, &hints)
            && let Some(subject) = subject(grid, &mut table)
        {
            found.insert(
                0,
                SideTab {
                    subject,
                    grid: tabs.remove(index),
                    table,
                    hints: hints.clone(),
                },
            );
        }
    }
    found
}

/// The stations that a side tab adds to.
pub struct Main<'a> {
    pub tab: &'a str,
    /// The user chose them from among others, whose stops the tab may list too.
    pub is_chosen: bool,
    pub records: &'a mut Records,
}

impl SideTab {
    pub fn name(&self) -> &str {
        self.grid.tab.as_deref().unwrap_or("")
    }

    pub fn columns(&self) -> &[Column] {
        &self.table.columns
    }

    pub fn add_to(&self, main: Main, notes: &mut Notes) -> Asked<()> {
        let mut table = self.table.clone();
        // Its rows are no stations, so none is in doubt of being one.
        let mut of_rows = Notes::default();
        let body = table::body(&self.grid, &mut table, &self.hints, &mut of_rows);
        for note in of_rows.all.iter().filter(|note| note.contains("left out")) {
            let (fact, _flag) = note.split_once("; --").unwrap_or((note, ""));
            notes.add(format!("tab `{}`, {fact}", excerpt(self.name())));
        }
        notes.add_of_tab(&self.grid);
        let added = body.and_then(|body| {
            let values = &mut Values::new(&self.grid, &table, &body.rows, &self.hints, notes);
            match self.subject {
                Subject::Stops => self.add_stops(values, &body.rows, main),
                Subject::Crews => self.add_crews(values, &body.rows, main.records),
                Subject::Pallets => self.add_pallets(values, body.rows[0], main.records),
            }
        });
        added.map_err(|question| question.in_tab(Some(self.name())))
    }

    fn add_stops(&self, values: &mut Values, rows: &[Row], main: Main) -> Asked<()> {
        let is_read = |meaning: Meaning| {
            meaning.is_of_stop() || matches!(meaning, Of(Key::Name | Key::Crew) | Meaning::Reason)
        };
        let (columns, others): (Vec<Column>, Vec<Column>) = self
            .columns()
            .iter()
            .cloned()
            .partition(|column| column.is_some(is_read));
        let tab = excerpt(self.name());
        let used = Vec::from_iter(
            columns
                .iter()
                .map(|column| format!("{} from {}", column.key(), column.name())),
        );
        values
            .notes
            .add(format!("tab `{tab}` gives the stops: {}", used.join(", ")));
        let others = listed(
            others
                .iter()
                .filter(|column| !column.profile.is_empty())
                .map(|column| column.handle.as_str()),
        );
        if !others.is_empty() {
            values
                .notes
                .add(format!("tab `{tab}` is read without {others}"));
        }
        let columns = Chosen(&columns);
        let read = stations::rows_of_stops(values, columns, rows)?;
        if let Some(column) = values.without_unit().filter(|_| main.records.has_units) {
            let ask = column.ask("its times have no unit, and the stations' have; what is theirs?");
            return Err(ask.offer(
                column.flag(&format!("{} (min)", column.key())),
                "with the right unit",
            ));
        }
        let stations = &mut main.records.records;
        let names: Vec<String> = stations.iter().map(|record| record.name.clone()).collect();
        let names: Vec<&str> = names.iter().map(String::as_str).collect();
        for (mut record, &row) in read.into_iter().zip(rows) {
            let reason = columns
                .cell(Meaning::Reason, row)
                .map_or("", |cell| cell.text);
            let Some(mut stop) = record.take_stop(reason) else {
                continue;
            };
            stop.tab = Some(self.name().into());
            stop.settle_as_stop(self.hints.mttr, columns, values.notes)?;
            let name = station_named(&record.name, &names);
            let mut called = stations
                .iter_mut()
                .filter(|station| identity(&station.name) == identity(&name));
            let problem = match (called.next(), called.next()) {
                (Some(station), None) => {
                    station.stops.push(stop);
                    continue;
                }
                (Some(_), Some(_)) => "two stations have this name; rename one of them".into(),
                (None, _) if main.is_chosen => {
                    values.notes.add(format!(
                        "tab `{tab}` has stops of `{}`, which is no station of this line",
                        excerpt(&name)
                    ));
                    continue;
                }
                (None, _) => format!("no station has this name; {}", suggestion(&name, &names)),
            };
            let ask = record.ask(columns.get(Of(Key::Name)), problem);
            return Err(ask.offer(
                flag("sheet", main.tab),
                "to leave out the stops of unknown stations",
            ));
        }
        Ok(())
    }

    fn add_crews(&self, values: &mut Values, rows: &[Row], records: &mut Records) -> Asked<()> {
        let columns = self.columns();
        let size = columns
            .iter()
            .find(|column| SIZES.contains(&phrase(&column.text).as_str()));
        let name = columns
            .iter()
            .find(|column| size.is_none_or(|size| size.at != column.at));
        let Some((name, size)) = name.zip(size) else {
            return Err(columns[0].ask("a crew needs a name and a size; add a column `Crew`"));
        };
        for &row in rows {
            if let Some((name, cell)) = name.cell(row).zip(size.cell(row)) {
                records.crews.push(CrewRecord {
                    name: name.text.into(),
                    size: values.parse(cell, size)?,
                    walk: None,
                });
            }
        }
        values.notes.add(format!(
            "tab `{}` gives the crews' sizes",
            excerpt(self.name())
        ));
        Ok(())
    }

    fn add_pallets(&self, values: &mut Values, row: Row, records: &mut Records) -> Asked<()> {
        for column in self.columns() {
            let key = PALLET_KEYS
                .iter()
                .find(|(word, _)| *word == phrase(&column.text));
            if let Some((&(_, key), cell)) = key.zip(column.cell(row)) {
                records.pallets.insert(key, values.parse(cell, column)?);
            }
        }
        values
            .notes
            .add(format!("tab `{}` gives the pallets", excerpt(self.name())));
        Ok(())
    }
}
