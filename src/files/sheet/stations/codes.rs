//! The numbers and codes by which one row of a sheet speaks of another.

use std::collections::{HashMap, HashSet};

use toml_edit::Value;

use super::record::Record;
use crate::files::routes::{self, station_named};
use crate::files::sheet::columns::{Chosen, lists_predecessors};
use crate::files::sheet::table::Column;
use crate::files::tables::cells::Row;
use crate::files::tables::question::Asked;
use crate::files::tables::words::Idea;
use crate::files::tables::words::Meaning::{self, Of};
use crate::line::Key;
use crate::line::text::excerpt;

/// The stations' names, and the codes that stand for them.
pub struct Directory {
    names: Vec<String>,
    by_code: HashMap<String, usize>,
}

/// Each station's own row. `None` where the stations are columns of times.
fn own_rows<'a>(stations: &[Record], rows: &[Row<'a>]) -> Option<Vec<Row<'a>>> {
    let own = |station: &Record| {
        rows.binary_search_by_key(&station.at.row, |row| row.index)
            .ok()
    };
    stations
        .iter()
        .map(|station| Some(rows[own(station)?]))
        .collect()
}

fn may_hold_codes(column: &Column) -> bool {
    let identifies = |meaning| {
        matches!(
            meaning,
            Of(Key::Name) | Meaning::Order | Meaning::Machine | Meaning::Task
        )
    };
    !column.is_aside && column.heading.key.is_some_and(identifies)
}

impl Directory {
    pub fn of(stations: &[Record], columns: Chosen, rows: &[Row]) -> Self {
        let names: Vec<String> = stations
            .iter()
            .map(|station| station.name.clone())
            .collect();
        let rows = own_rows(stations, rows).unwrap_or_default();
        let mut stations_of: HashMap<String, HashSet<usize>> = HashMap::new();

        for column in columns.0.iter().filter(|column| may_hold_codes(column)) {
            for (index, cell) in rows
                .iter()
                .enumerate()
                .filter_map(|(index, &row)| Some((index, column.cell(row)?)))
            {
                let with_stem = cell
                    .starts_like_a_number()
                    .then(|| format!("Op {}", cell.text));
                for code in with_stem.into_iter().chain([cell.text.into()]) {
                    stations_of.entry(code).or_default().insert(index);
                }
            }
        }
        // A name goes before a code that is spelled the same.
        let named: HashSet<String> = names.iter().map(|name| routes::folded(name)).collect();
        let sure = stations_of.into_iter().filter(|(code, stations)| {
            stations.len() == 1 && !named.contains(&routes::folded(code))
        });
        let by_code = sure
            .filter_map(|(code, stations)| Some((code, stations.into_iter().next()?)))
            .collect();
        Self { names, by_code }
    }

    fn known(&self) -> Vec<&str> {
        self.names
            .iter()
            .chain(self.by_code.keys())
            .map(String::as_str)
            .collect()
    }

    fn name_for<'a>(&'a self, known: &'a str) -> &'a str {
        self.by_code
            .get(known)
            .map_or(known, |&index| &self.names[index])
    }

    pub fn station(&self, text: &str) -> String {
        self.name_for(&station_named(text, &self.known())).into()
    }

    pub fn route(&self, text: &str) -> Result<Value, String> {
        let named = |value: &Value| self.name_for(value.as_str().unwrap_or("")).to_owned();
        Ok(match routes::route(text, &self.known())? {
            Value::Array(names) => names.iter().map(named).collect(),
            Value::InlineTable(shares) => shares
                .iter()
                .map(|(name, share)| (self.name_for(name), share.clone()))
                .collect(),
            one => named(&one).into(),
        })
    }

    /// Predecessors do not say whether branches are assembled or only meet, so they give no routes.
    /// But they may show that the rows are no series.
    pub fn check_predecessors(
        &self,
        stations: &[Record],
        columns: Chosen,
        rows: &[Row],
    ) -> Asked<()> {
        let has_routes = columns.has(Of(Key::Next)) || columns.has(Meaning::Feeds);
        let is_of_tasks = stations.len() != rows.len()
            || columns
                .get(Of(Key::Name))
                .is_none_or(|name| name.says(&[Idea::Task]));
        let Some(column) = columns
            .0
            .iter()
            .find(|column| lists_predecessors(column))
            .filter(|_| !has_routes && !is_of_tasks)
        else {
            return Ok(());
        };

        for (index, (station, &row)) in stations.iter().zip(rows).enumerate() {
            let Some(Ok(given)) = column.cell(row).map(|cell| self.route(cell.text)) else {
                continue;
            };
            let above = index.checked_sub(1).map(|above| self.names[above].as_str());
            let given = routes::names_in(&given);
            if let Some(other) = given
                .iter()
                .find(|&&name| Some(name) != above && self.names.iter().any(|known| known == name))
            {
                let reason = format!(
                    "parts come here from {}, so the rows are no series. Are they assembled with \
                     others? Add a `Feeds` column for those that are, and a `Next` column for the rest",
                    excerpt(other)
                );
                return Err(station
                    .ask(Some(column), reason)
                    .offer(column.flag("ignore"), "if every part passes every row"));
            }
        }
        Ok(())
    }
}
