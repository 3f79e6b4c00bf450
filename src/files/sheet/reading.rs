//! From a file to the table in it, and from that table to a line file.

use std::path::Path;

use super::grid::Grid;
use super::hints::{Hints, Mapping};
use super::layout::{Layout, Shape};
use super::mistake::Mistake;
use super::reader::Reader;
use super::record::Records;
use super::{delimited, station_table, time_study, workbook};
use crate::files::Study;
use crate::line::text::{EXCERPT_CHARACTERS, excerpt};

/// Lines within which a line file shows what it is.
const SAMPLED_LINES: usize = 20;
/// A table with its stations across has a row for each key, so a longer one is upright.
const MOST_ROWS_TO_TURN: usize = 30;
/// What a message lists.
const MOST_TABS_LISTED: usize = 8;
const MOST_HEADERS_LISTED: usize = 30;

pub const EXTENSIONS: [&str; 7] = ["csv", "tsv", "xlsx", "xlsm", "xlsb", "xls", "ods"];

pub struct Reading {
    /// The line file that says the same.
    pub text: String,
    pub study: Study,
    pub notes: Vec<String>,
}

pub fn has_sheet_extension(path: &Path) -> bool {
    path.extension().is_some_and(|extension| {
        EXTENSIONS
            .iter()
            .any(|known| extension.eq_ignore_ascii_case(known))
    })
}

/// For text with no telling extension: a line file has a `[table]` or a `key = value` near its
/// start.
pub fn is_sheet_text(text: &str) -> bool {
    let is_toml = |line: &str| {
        let key = line.split_once('=').map(|(key, _)| key.trim());
        line.starts_with('[')
            || key.is_some_and(|key| {
                key != "sep"
                    && key
                        .chars()
                        .all(|c| c.is_ascii_alphanumeric() || "_.\"".contains(c))
            })
    };
    let mut lines = text
        .lines()
        .map(str::trim)
        .filter(|line| !line.is_empty() && !line.starts_with('#'))
        .take(SAMPLED_LINES)
        .peekable();
    lines.peek().is_some() && !lines.any(is_toml)
}

pub fn read_text(text: &str, hints: &Hints) -> Result<Reading, String> {
    if hints.tab.is_some() {
        return Err("only a workbook has tabs; drop --sheet".into());
    }
    read(vec![delimited::read(text)], &hints.mappings)
}

pub fn read_workbook(bytes: &[u8], hints: &Hints) -> Result<Reading, String> {
    read(
        workbook::read(bytes, hints.tab.as_deref())?,
        &hints.mappings,
    )
}

/// The table on a tab, turned if its stations run across.
fn table_on(grid: Grid, mappings: &[Mapping]) -> Option<(Grid, Layout)> {
    let upright = Layout::find(&grid, mappings);
    let known = |layout: &Layout| {
        layout
            .columns
            .iter()
            .filter(|column| column.heading.key.is_some())
            .count()
    };
    if !upright.as_ref().is_some_and(Layout::is_station_table)
        && grid.rows().nth(MOST_ROWS_TO_TURN).is_none()
    {
        let turned = grid.turned();
        // Summary rows under a time study's run numbers read as headings too.
        let is_all_words = |layout: &Layout| {
            layout
                .columns
                .iter()
                .all(|column| column.text.parse::<f64>().is_err())
        };
        if let Some(layout) = Layout::find(&turned, mappings).filter(|layout| {
            layout.is_station_table()
                && is_all_words(layout)
                && 2 * known(layout) >= layout.columns.len()
        }) {
            return Some((turned, layout));
        }
    }
    upright.map(|layout| (grid, layout))
}

fn read(tabs: Vec<Grid>, mappings: &[Mapping]) -> Result<Reading, String> {
    let mut tables: Vec<(Grid, Layout)> = tabs
        .into_iter()
        .filter_map(|grid| table_on(grid, mappings))
        .collect();
    tables.sort_by_key(|(_, layout)| (!layout.is_station_table(), layout.shape));
    let Some((grid, layout)) = tables.first() else {
        return Err(
            "no table is found; give it a header row such as `Station, Cycle time (s)`, \
            and a row for each station"
                .into(),
        );
    };
    let mut reading = read_table(grid, layout, mappings).map_err(|mistake| mistake.locate(grid))?;
    if tables.len() > 1 {
        let tab = |grid: &Grid| format!("`{}`", excerpt(grid.tab.as_deref().unwrap_or("")));
        let others: Vec<String> = tables[1..]
            .iter()
            .take(MOST_TABS_LISTED)
            .map(|(grid, _)| tab(grid))
            .collect();
        reading.notes.insert(
            0,
            format!(
                "tab {} is read, and not {}; --sheet picks another",
                tab(grid),
                others.join(" or ")
            ),
        );
    }
    Ok(reading)
}

fn read_table(grid: &Grid, layout: &Layout, mappings: &[Mapping]) -> Result<Reading, Mistake> {
    let is_used = |mapping: &Mapping| {
        layout.columns.iter().any(|column| {
            column.is_mapped
                && (mapping.names(&column.text)
                    || mapping.names(&column.heading.label)
                    || mapping.header.chars().count() > EXCERPT_CHARACTERS)
        })
    };
    if let Some(unused) = mappings.iter().find(|mapping| !is_used(mapping)) {
        let headers: Vec<&str> = layout
            .columns
            .iter()
            .take(MOST_HEADERS_LISTED)
            .map(|column| column.text.as_str())
            .collect();
        let reason = format!(
            "--column names `{}`, which is no header here; use one of {}",
            excerpt(&unused.header),
            headers.join(", ")
        );
        return Err(Mistake::anywhere(reason));
    }
    let mut reader = Reader::new(grid, layout);
    let (records, columns) = match layout.shape {
        Shape::TimeStudy => (time_study::read(&mut reader)?, Vec::new()),
        Shape::Stations => {
            station_table::read(&mut reader).map(|(records, columns)| (records, columns.0))?
        }
    };
    let records = Records {
        title: layout.title.clone(),
        has_units: reader.has_units()?,
        records,
    };
    Ok(Reading {
        study: records.study(&columns)?,
        text: records.line_file(usize::MAX),
        notes: reader.notes,
    })
}
