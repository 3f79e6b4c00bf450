//! The rows of data under a header.

use super::column::Column;
use super::left_out::{LeftOut, Why, tell};
use super::place::Table;
use super::profile::Profile;
use super::sorter::Sorter;
use super::summaries::Verdict;
use crate::files::sheet::hints::{Hints, Layout};
use crate::files::tables::Doubt;
use crate::files::tables::Notes;
use crate::files::tables::cells::{Grid, Row};
use crate::files::tables::question::{Asked, Question, flag};
use crate::files::tables::words::{Idea, Meaning};
use crate::line::text::excerpt;

#[derive(Default)]
pub struct Body<'a> {
    pub rows: Vec<Row<'a>>,
    pub left_out: Vec<LeftOut>,
}

/// A comma in a value, with no quotes round it, shifts every cell after it.
fn check_width(grid: &Grid, table: &Table, rows: &[Row]) -> Asked<()> {
    let last = table.columns.iter().rfind(|column| !column.text.is_empty());
    let Some(last) = last.filter(|_| grid.separator == Some(b',') && !grid.is_turned) else {
        return Ok(());
    };
    let next = table
        .columns
        .iter()
        .find(|column| column.at.column == last.at.column + 1);
    let mut beyond = rows.iter().filter_map(|row| row.get(last.at.column + 1));
    match beyond
        .next()
        .filter(|_| !next.is_some_and(|column| column.is_mapped))
    {
        Some(stray) => {
            let reason = "this row has more cells than the header; quote any value with a comma \
                in it, or give the column a heading";
            let ignore = flag(
                "column",
                &format!("ignore={}", grid.column_name(stray.at.column)),
            );
            Err(
                Question::at(stray.at, format!("`{}`", excerpt(stray.text)), reason)
                    .offer(ignore, "if the cells are where they belong"),
            )
        }
        None => Ok(()),
    }
}

fn sort<'a>(grid: &'a Grid, table: &Table, hints: &Hints, notes: &mut Notes) -> Asked<Body<'a>> {
    let mut sorter = Sorter::new(grid, table, hints);
    let candidates = sorter.candidates();
    let row_word = if grid.is_turned { "column" } else { "row" };
    let mut rows = Vec::with_capacity(candidates.len());
    for (one, verdict) in candidates.iter().zip(sorter.verdicts(&candidates)) {
        let name = || grid.row_name(one.row.index);
        let ask = |reason: &str, last: u32| {
            let span = if last == one.row.index {
                name()
            } else {
                format!("{}-{}", name(), grid.row_name(last))
            };
            Question::at(one.cell.at, excerpt(one.cell.text), reason)
                .offer(flag("skip-row", &span), "if not")
                .offer(flag("keep-row", &span), "if so")
        };
        match verdict {
            Verdict::Data => rows.push(one.row),
            Verdict::Doubtful => {
                notes.add(format!(
                    "`{}` at {} is read as a station; {} leaves it out",
                    excerpt(one.cell.text),
                    grid.locate(one.cell.at),
                    flag("skip-row", &name())
                ));
                let text = format!(
                    "`{}` is read as a station, though it may sum up the others",
                    excerpt(one.cell.text)
                );
                let doubt =
                    Doubt::new(one.cell.text, text, flag("keep-row", &name())).at(one.cell.text);
                notes.doubt(doubt.or(flag("skip-row", &name()), "to leave it out"));
                rows.push(one.row);
            }
            Verdict::Summary => sorter.leave_out(one.cell, Why::Summary),
            Verdict::Sum if one.cell.starts_like_a_number() => {
                sorter.leave_out(one.cell, Why::Summary)
            }
            Verdict::Sum => {
                return Err(ask(
                    "its time could sum up the others; is it a station?",
                    one.row.index,
                ));
            }
            Verdict::AfterTotal => {
                let last = candidates.last().map_or(0, |last| last.row.index);
                return Err(ask(
                    "this stands under the table's total; is it a station?",
                    last,
                ));
            }
        }
    }
    tell(&sorter.left_out, row_word, notes);
    Ok(Body {
        rows,
        left_out: sorter.left_out,
    })
}

/// In a time study, or where stations run across, the sheet's hidden rows may be columns here. In a
/// station table, people also hide a column only to tidy up, so it stays unless another replaces it.
fn set_hidden_columns_aside(grid: &Grid, table: &mut Table, notes: &mut Notes) {
    let is_hidden = |column: &Column| grid.hidden_columns.holds(column.at.column);
    let is_struck = |column: &Column| {
        let header = grid.rows().find(|row| row.index >= column.at.row);
        let heading = header.and_then(|row| row.at(column.at.column));
        heading.is_some_and(|cell| cell.is_struck) && !column.text.is_empty()
    };
    let seen = table
        .columns
        .iter()
        .filter(|it| !is_hidden(it) && !is_struck(it) && !it.says(&[Idea::Takt]));
    let seen = Vec::from_iter(seen.filter_map(Column::suggests));
    let is_replaced = |meaning: Meaning| {
        let is_alike = |other: &Meaning| *other == meaning || other.is_size() && meaning.is_size();
        seen.iter().any(is_alike)
    };
    let lists_stations = table.layout == Layout::Stations;
    for column in table
        .columns
        .iter_mut()
        .filter(|column| !column.is_aside && !column.is_mapped)
    {
        let why = match column.suggests() {
            _ if is_struck(column) => Why::Struck,
            _ if !is_hidden(column) => continue,
            None if lists_stations => continue,
            Some(meaning) if lists_stations && !is_replaced(meaning) => {
                notes.add(format!(
                    "column {} is hidden, and is not left out for that; {} leaves it out",
                    column.name(),
                    column.flag("ignore")
                ));
                continue;
            }
            _ => Why::Hidden,
        };
        column.is_aside = true;
        column.leave_out(
            notes,
            &format!("{}; --hidden-rows reads it", why.in_words()),
        );
    }
}

/// The rows of data, each known to fit under the header.
pub fn body<'a>(
    grid: &'a Grid,
    table: &mut Table,
    hints: &Hints,
    notes: &mut Notes,
) -> Asked<Body<'a>> {
    if !hints.hidden_rows {
        set_hidden_columns_aside(grid, table, notes);
    }
    let body = sort(grid, table, hints, notes)?;
    check_width(grid, table, &body.rows)?;
    if body.rows.is_empty() {
        let ask =
            table.columns[0].ask("there are no rows under this header; add a row for each station");
        let is_hidden = body
            .left_out
            .iter()
            .any(|row| matches!(row.why, Why::Hidden | Why::Struck));
        return Err(if is_hidden {
            ask.offer("--hidden-rows", "to read the hidden ones")
        } else {
            ask
        });
    }
    table.profile(&body.rows);
    Ok(body)
}

impl Table {
    /// Judges the columns by the rows of data alone.
    pub fn profile(&mut self, rows: &[Row]) {
        for column in &mut self.columns {
            column.profile = Profile::of(rows.iter().filter_map(|&row| column.cell(row)));
        }
    }
}
