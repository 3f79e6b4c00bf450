//! Where a paste goes: into cells, or into the line as stations.

use std::path::Path;

use super::block::Block;
use crate::files::sheet::LoneHeading;
use crate::files::{Document, Fault, Section};
use crate::line::text::{counted, excerpt};
use crate::line::{Key, Kind};
use crate::tui::fields::{COLUMNS, Cell, with_cells, with_rows};
use crate::tui::screens::{Import, Next, request_for};
use crate::tui::state::{Pane, Purpose, Request, Shared};

/// What messages call a block.
const BLOCK: &str = "the pasted block";

fn with_place(fault: Fault) -> String {
    let parts = [fault.place, fault.name, fault.reason].into_iter();
    Vec::from_iter(parts.filter(|part| !part.is_empty())).join(": ")
}

/// `column` is the cursor's, and `is_on_new_row` says that a new station was being typed.
pub fn paste(shared: &mut Shared, block: Block, column: usize, is_on_new_row: bool) -> Next {
    let is_example = shared.workspace.is_an_example();
    let has_stations = block.is_line_file()
        || (block.has_header() && block.width() > 1)
        || (block.starts_with_a_station()
            && (column > 0 || is_example || shared.cursor.focus != Pane::Stations));
    let mut outcome = Ok(());
    if block.text.trim().is_empty() {
        shared.note("There is nothing in that paste");
    } else if let Some(cells) = cells_by_heading(shared, &block) {
        outcome = write_pasted(
            shared,
            &shared.document().clone(),
            &cells,
            " by their headings",
        );
    } else if has_stations || is_on_new_row || shared.workspace.is_blank() {
        return paste_stations(shared, block);
    } else if shared.cursor.focus != Pane::Stations {
        shared.note("To paste into cells, first press 1 for the Stations pane");
    } else {
        outcome = fill_cells(shared, block, column);
    }
    if let Err(reason) = outcome {
        shared.complain(format!("Nothing was pasted: {reason}"));
    }
    Next::Stay
}

fn paste_stations(shared: &mut Shared, block: Block) -> Next {
    let is_described = block.has_header() || block.is_line_file();
    let (flags, bytes) = match is_described {
        true => (Vec::new(), block.text.as_bytes().into()),
        false => (block.flags_in_pane_order(), block.under_a_blank_header()),
    };
    let is_guessed = !is_described && block.has_more_than_times();
    let request = Request {
        flags,
        held: Some(bytes.into()),
        ..request_for(shared, Purpose::Paste, Path::new(BLOCK))
    };
    if is_guessed {
        Import::open_guessed(shared, request)
    } else {
        Import::open(shared, request)
    }
}

/// The cells that a block's headings and names point to. With no names, its rows go from the cursor down.
fn cells_by_heading(shared: &Shared, block: &Block) -> Option<Vec<(Cell, String)>> {
    let (header, body) = block
        .rows
        .split_first()
        .filter(|_| block.has_header() && !shared.workspace.is_blank())?;
    let headings: Vec<LoneHeading> = header
        .iter()
        .map(|text| LoneHeading::parse(text))
        .collect::<Option<_>>()?;
    let stations = &shared.study().line.stations;
    let rows: Vec<usize> = match headings.iter().position(|heading| heading.key == Key::Name) {
        Some(names) => {
            let row_of = |row: &Vec<String>| {
                Some(
                    1 + stations
                        .iter()
                        .position(|own| Some(&own.name) == row.get(names))?,
                )
            };
            body.iter().map(row_of).collect::<Option<_>>()?
        }
        None => rows_from_cursor(shared)
            .into_iter()
            .filter(|&row| row > 0)
            .collect(),
    };
    let mut cells = Vec::new();
    for (&row, texts) in rows.get(..body.len())?.iter().zip(body) {
        for (heading, text) in headings
            .iter()
            .zip(texts)
            .filter(|(heading, text)| heading.key != Key::Name && !text.is_empty())
        {
            let column = COLUMNS
                .iter()
                .position(|field| field.keys().any(|key| key == heading.key))?;
            let unit = if text.ends_with(|last: char| last.is_ascii_digit()) {
                heading.unit
            } else {
                ""
            };
            let cell = Cell::of_table(row, column);
            let label = match heading.key {
                key if Some(key) == cell.key() => "",
                key @ (Key::Cv | Key::Sd) => key.name(),
                _ => return None,
            };
            cells.push((cell, format!("{label} {text} {unit}").trim().into()));
        }
    }
    Some(cells)
}

fn rows_from_cursor(shared: &Shared) -> Vec<usize> {
    shared
        .rows()
        .into_iter()
        .skip_while(|&row| row != shared.cursor.row)
        .collect()
}

fn write_pasted(
    shared: &mut Shared,
    document: &Document,
    cells: &[(Cell, String)],
    how: &str,
) -> Result<(), String> {
    let filled = with_cells(
        document,
        cells.iter().map(|(cell, text)| (*cell, text.as_str())),
    );
    let filled = filled.map_err(with_place)?;
    shared.note(format!(
        "Pasted {}{how}. u undoes",
        counted(cells.len() as u64, "cell")
    ));
    shared.commit(filled);
    Ok(())
}

/// Fills cells from the cursor, down and to the right. Rows with a name and a time may go on past
/// the last station.
fn fill_cells(shared: &mut Shared, mut block: Block, column: usize) -> Result<(), String> {
    let kind = COLUMNS[column].key().map(Key::kind);
    let heading = (block.has_header() && !matches!(kind, Some(Kind::Text | Kind::Route)))
        .then(|| block.rows.remove(0).concat());
    if kind == Some(Kind::Times) && block.rows.iter().flatten().all(|cell| !cell.contains(';')) {
        block.rows = vec![vec![block.rows.concat().join("; ")]];
    }
    let mut rows = rows_from_cursor(shared);
    let beyond = block.rows.get(rows.len()..).unwrap_or_default();
    let is_station =
        |row: &Vec<String>| column == 0 && row.get(1).is_some_and(|time| !time.is_empty());
    if !beyond.iter().all(is_station) {
        return Err(format!(
            "the block has {} rows, and the table has {} from here down; \
                 add stations first, or paste them with their names and times",
            block.rows.len(),
            rows.len()
        ));
    }
    if column + block.width() > COLUMNS.len() {
        return Err("the block runs past the last column".into());
    }
    let names = Vec::from_iter(beyond.iter().map(|row| row[0].as_str()));
    let longer = with_rows(shared.document(), &names).map_err(with_place)?;
    rows.extend((shared.study().line.stations.len() + 1..).take(names.len()));
    let first = column;
    let cells = rows.iter().zip(&block.rows).flat_map(|(&row, texts)| {
        (first..)
            .zip(texts)
            .map(move |(column, text)| (Cell::of_table(row, column), text.clone()))
    });
    let cells = Vec::from_iter(cells.filter(|(cell, text)| {
        text != "-" && !(text.is_empty() && cell.absence(&longer).is_some())
    }));
    if let Some(reason) = cells
        .iter()
        .filter(|_| shared.cursor.row == 0)
        .find_map(|(cell, _)| {
            cell.absence(&longer)
                .filter(|_| cell.section == Section::Arrivals)
        })
    {
        return Err(reason.into());
    }
    let skipped = heading.map(|heading| format!(", less the heading `{}`", excerpt(&heading)));
    write_pasted(shared, &longer, &cells, &skipped.unwrap_or_default())
}
