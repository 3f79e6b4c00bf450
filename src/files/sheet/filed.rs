//! A workbook that holds its own line file, as one does whose line has more than a sheet can say.
//!
//! The line file is the line. Each tab of inputs is set against what that line would write there,
//! and a cell that differs is an edit, which is made as `--set` would make it.

use super::exported::tab;
use crate::files::Document;
use crate::files::overrides::Override;
use crate::files::tables::cells::{Address, Grid, Row};
use crate::line::text::excerpt;
use crate::report::answer::workbook::{InputTab, LINE_TAB, STATIONS_TAB, input_tabs};
use crate::report::document::{Column, Value};

/// A workbook's number is good to this share.
const ROUNDING: f64 = 1e-9;
const REMEDY: &str = "open the workbook as it was exported, and make that change in the app";

/// A cell that starts with a bar goes on from the one above. Bars also keep the spaces at a cell's ends.
fn text(grid: &Grid) -> String {
    let pieces = grid.rows().skip(1).map(|row| row.first().text);
    String::from_iter(pieces.map(|piece| {
        match piece.strip_prefix('|').and_then(|it| it.strip_suffix('|')) {
            Some(more) => more.to_owned(),
            None => format!("\n{piece}"),
        }
    }))
}

/// What a cell now says, if that is not what was written.
fn edit(written: &Value, found: &str) -> Option<String> {
    let is_same = match written {
        Value::Text(text) => {
            text.trim() == found
                || found.ends_with("...")
                || text.len() > found.len() && text.len() > 4_000
        }
        Value::Number(number) => found
            .parse::<f64>()
            .ok()
            .or(found
                .strip_suffix('%')
                .and_then(|it| Some(it.parse::<f64>().ok()? / 100.0)))
            .is_some_and(|it| (it - number).abs() <= ROUNDING * number.abs()),
        _ => found.is_empty(),
    };
    (!is_same).then(|| found.into())
}

fn edits(grid: &Grid, own: &InputTab) -> Result<Vec<(Address, Override)>, String> {
    let rows = Vec::from_iter(grid.rows());
    let Some((header, body)) = rows
        .split_first()
        .filter(|it| it.1.len() == own.table.row_count)
    else {
        return Err(format!(
            "tab `{}` has gained or lost rows; {REMEDY}",
            own.name
        ));
    };
    let mut edits = Vec::new();
    for Column { key, cells, .. } in own.table.for_machines() {
        let key = key.as_deref().unwrap_or("");
        let column = header
            .cells()
            .find(|it| it.text == key)
            .ok_or_else(|| format!("tab `{}` has lost its column `{key}`; {REMEDY}", own.name))?
            .at
            .column;
        for ((cell, row), owner) in cells.iter().zip(body).zip(&own.owners) {
            let found = |row: &Row| row.at(column).map_or(String::new(), |it| it.text.into());
            if let Some(value) = edit(&cell.value, &found(row)) {
                let (key, value) = match key {
                    "station" if own.name == STATIONS_TAB => ("name", value),
                    "buffer_before" => ("buffer", value),
                    "pallets" | "conwip" => ("count", value),
                    "shape" if value == "fixed" => ("scv", "0".into()),
                    "shape" => ("distribution", value),
                    other => (other, value),
                };
                edits.push((
                    Address {
                        row: row.index,
                        column,
                    },
                    Override::of(format!("{owner}.{key}"), value),
                ));
            }
        }
    }
    Ok(edits)
}

/// The line with any edits, and a note on them. `None` for a workbook with no line file in it.
pub fn line(tabs: &[Grid]) -> Option<Result<(Document, Vec<String>), String>> {
    let filed = Document::parse(text(tab(tabs, LINE_TAB)?).trim_start().to_owned() + "\n");
    Some(
        filed
            .map_err(|fault| format!("tab `{LINE_TAB}`: {}", fault.in_words()))
            .and_then(|filed| {
                let (mut all, mut notes) = (Vec::new(), Vec::new());
                for own in input_tabs(&filed.study().line)
                    .iter()
                    .filter(|it| !it.table.is_empty())
                {
                    let grid = tab(tabs, own.name)
                        .ok_or_else(|| format!("tab `{}` is missing; {REMEDY}", own.name))?;
                    for (at, edit) in edits(grid, own)? {
                        notes.push(format!(
                            "tab `{}`, cell {at} was changed, and is read as {}",
                            own.name,
                            excerpt(&edit.to_string())
                        ));
                        all.push(edit);
                    }
                }
                let edited = if all.is_empty() {
                    Ok(filed)
                } else {
                    filed.overridden(&all)
                };
                Ok((
                    edited.map_err(|reason| {
                        format!(
                            "a changed cell is no edit that a \
                             workbook can make ({reason}); {REMEDY}"
                        )
                    })?,
                    notes,
                ))
            }),
    )
}
