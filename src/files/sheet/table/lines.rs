//! A sheet that holds several lines: one under another, side by side, or marked in a column.

use std::ops::RangeInclusive;

use super::column::Column;
use super::header_search::heads_stations;
use super::place::Table;
use super::shape::{gives_a_time, names_stations};
use crate::files::sheet::hints::Hints;
use crate::files::tables::Notes;
use crate::files::tables::cells::{Address, Grid, Row};
use crate::files::tables::pick_line;
use crate::files::tables::question::{Asked, Question, listed};
use crate::files::tables::words::{Idea, Meaning, Unit, Wording, identity};

/// Lines that are looked for.
const MOST_LINES: usize = 1_000;
fn names_a_line(text: &str) -> bool {
    let wording = Wording::of(text);
    wording.has(Idea::Line) && !wording.has_any(&[Idea::Total, Idea::End, Idea::Start, Idea::Test])
}

fn several(at: Address, names: &[String], how: &str) -> Question {
    let names_listed = listed(names.iter().map(String::as_str));
    Question::at(
        at,
        "",
        format!(
            "the sheet holds {} lines {how}, {names_listed}; which is wanted?",
            names.len()
        ),
    )
}

/// Gives lines with no name, or with the same, their numbers.
fn named(captions: impl Iterator<Item = Option<String>>) -> Vec<String> {
    let mut names: Vec<String> = Vec::new();
    for caption in captions {
        let caption = caption.filter(|caption| !names.contains(caption));
        names.push(caption.unwrap_or_else(|| (names.len() + 1).to_string()));
    }
    names
}

/// Whether a row says what the header's last row says.
pub fn repeats_header(table: &Table, row: Row) -> bool {
    let mut headed = table
        .columns
        .iter()
        .filter(|column| !column.text.is_empty());
    let is_same = |column: &Column| {
        let cell = row
            .get(column.at.column)
            .filter(|cell| !cell.starts_like_a_number());
        cell.is_some_and(|cell| {
            column
                .layers
                .iter()
                .any(|text| text.eq_ignore_ascii_case(cell.text))
        })
    };
    !row.first().starts_like_a_number() && {
        let same = headed.clone().filter(|column| is_same(column)).count();
        same > 0 && (2 * same > row.cells().len().max(2) || headed.all(is_same))
    }
}

struct Section {
    caption: Option<String>,
    /// Its own header's row.
    header: Option<u32>,
    rows: RangeInclusive<u32>,
    start: Address,
    has_data: bool,
}

fn sections(grid: &Grid, table: &Table) -> Vec<Section> {
    let start_at = |start: Address, caption, header| Section {
        caption,
        header,
        rows: start.row..=u32::MAX,
        start,
        has_data: false,
    };
    let first = Address {
        row: *table.body.start(),
        column: table.columns[0].at.column,
    };
    let mut all = Vec::new();
    let mut open = start_at(first, table.caption.clone(), None);
    let mut label: Option<Row> = None;
    let mut last = first.row.saturating_sub(1);
    let is_wide = table.columns.len() > 1;
    for row in grid.rows().filter(|row| row.index >= first.row) {
        let is_apart = row.index > std::mem::replace(&mut last, row.index) + 1;
        let text = row.first().text;
        let typed = row.typed().take(3).count();
        let is_label = is_wide
            && !row.first().starts_like_a_number()
            && (typed == 1 || typed == 2 && text.ends_with(':') && names_a_line(text));
        if is_label {
            label = Some(row)
                .filter(|_| label.is_none() || is_apart || names_a_line(text))
                .or(label);
            continue;
        }
        let above = label.take();
        let caption = above.map(|row| {
            row.typed()
                .map(|cell| cell.text)
                .collect::<Vec<_>>()
                .join(" ")
        });
        let is_line = caption.as_deref().is_some_and(names_a_line);
        let is_break = is_apart || above.is_some();
        let is_header = is_break
            && (repeats_header(table, row) || (all.len() < MOST_LINES && heads_stations(row)));
        let is_page_break =
            caption.is_some() && (caption == table.title || caption == open.caption);
        let is_more_runs = table.layout.is_time_study() && !is_line;
        if (is_header || is_line) && !is_page_break && !is_more_runs {
            let start = above.unwrap_or(row).first().at;
            let header = if is_header {
                Some(row.index)
            } else {
                open.header
            };
            let mut ended = std::mem::replace(&mut open, start_at(start, caption, header));
            open.rows = row.index + u32::from(is_header)..=u32::MAX;
            ended.rows = *ended.rows.start()..=start.row.saturating_sub(1);
            all.extend(ended.has_data.then_some(ended));
        }
        open.has_data |= !is_header;
    }
    all.extend(open.has_data.then_some(open));
    all
}

/// For each column, the line that it is of, where lines stand side by side.
fn sides(grid: &Grid, table: &Table) -> Vec<Option<String>> {
    let columns = &table.columns;
    let parent = |column: &Column| {
        let uppers = &column.layers[..column.layers.len().saturating_sub(1)];
        uppers.iter().find(|text| names_a_line(text)).cloned()
    };
    if columns.iter().any(|column| parent(column).is_some()) {
        return columns.iter().map(parent).collect();
    }
    let Some(name) = columns.iter().find(|column| names_stations(column)) else {
        return Vec::new();
    };
    let lead = columns
        .iter()
        .take_while(|column| column.at != name.at)
        .filter(|column| column.block == name.block)
        .count();
    let own = |column: &Column| column.layers.last().cloned();
    let starts: Vec<usize> = (0..columns.len())
        .filter(|&index| own(&columns[index]) == own(name) && names_stations(&columns[index]))
        .map(|index| index - lead)
        .collect();
    let ends = starts.iter().skip(1).copied().chain([columns.len()]);
    let parts: Vec<&[Column]> = starts
        .iter()
        .zip(ends)
        .map(|(&start, end)| &columns[start..end])
        .collect();
    if !parts.iter().all(|part| part.iter().any(gives_a_time)) {
        return Vec::new();
    }
    let header_end = table.header.as_ref().map_or(0, |rows| *rows.end());
    let above = grid.rows().take_while(|row| row.index < header_end).last();
    let caption = |part: &&[Column]| {
        part.iter()
            .find_map(|column| Some(above?.get(column.at.column)?.text.to_owned()))
    };
    let names = named(parts.iter().map(caption));
    let of_parts = parts
        .iter()
        .zip(names)
        .flat_map(|(part, name)| vec![Some(name); part.len()]);
    vec![None; starts.first().copied().unwrap_or(0)]
        .into_iter()
        .chain(of_parts)
        .collect()
}

/// Narrows a table to the wanted line, where lines have blocks of the sheet to themselves. Says
/// whether there were several.
pub fn choose_block(
    grid: &Grid,
    table: &mut Table,
    hints: &Hints,
    notes: &mut Notes,
) -> Asked<bool> {
    let sides = sides(grid, table);
    let mut names: Vec<String> = sides.iter().flatten().cloned().collect();
    names.dedup();
    if names.len() > 1 {
        let second = sides
            .iter()
            .position(|side| side.as_ref() == Some(&names[1]))
            .unwrap_or(0);
        let ask = several(table.columns[second].at, &names, "side by side");
        if let Some(index) = pick_line(&names, ask, hints.line.as_deref(), notes)? {
            for (column, side) in table.columns.iter_mut().zip(sides) {
                if side.is_some_and(|side| side != names[index]) {
                    column.is_aside = true;
                    column.evidence = "it is of another line".into();
                }
            }
            table.title = Some(names[index].clone());
        }
        return Ok(true);
    }
    let sections = sections(grid, table);
    if sections.len() < 2 {
        return Ok(false);
    }
    let names = named(sections.iter().map(|section| section.caption.clone()));
    let ask = several(sections[1].start, &names, "one after another");
    if let Some(index) = pick_line(&names, ask, hints.line.as_deref(), notes)? {
        let section = &sections[index];
        if let Some(row) = section.header {
            let depth = table
                .header
                .as_ref()
                .map_or(0, |rows| rows.end() - rows.start());
            let title_unit = table.title_unit;
            *table = Table::under(grid, Some(row..=row + depth), hints);
            table.title_unit = section
                .caption
                .as_deref()
                .and_then(Unit::in_title)
                .or(title_unit);
        }
        table.body = *section.rows.start().max(table.body.start())..=*section.rows.end();
        table.title = section.caption.clone().or(table.title.take());
    }
    Ok(true)
}

/// Each row's cell in a column, or else the last one above it.
fn filled_down<'a>(column: &Column, rows: &[Row<'a>]) -> Vec<&'a str> {
    let mut above = "";
    let text = |&row: &Row<'a>| {
        above = column.cell(row).map_or(above, |cell| cell.text);
        above
    };
    rows.iter().map(text).collect()
}

/// Whether a column with an unknown heading parts the rows into lines: its values say so, or the
/// stations' numbers start again where it changes.
fn parts_lines(column: &Column, table: &Table, rows: &[Row]) -> bool {
    let values = &column.profile;
    if column.suggests().is_some()
        || values.distinct < 2
        || 2 * values.distinct > rows.len()
        || rows.len() > MOST_LINES
    {
        return false;
    }
    let marks = filled_down(column, rows);
    let starts_again = |order: &Column| {
        let number = |row: Row| order.cell(row)?.text.parse::<u32>().ok();
        (1..rows.len()).all(|at| {
            number(rows[at]).is_some()
                && (marks[at] != marks[at - 1]) == (number(rows[at]) <= number(rows[at - 1]))
        })
    };
    marks.iter().all(|mark| names_a_line(mark))
        || (values.is_wordy()
            && table
                .columns
                .iter()
                .any(|order| order.suggests() == Some(Meaning::Order) && starts_again(order)))
}

/// Keeps the rows of the wanted line, where a column says which line each is of. Says whether one
/// does.
pub fn choose_rows(
    table: &mut Table,
    rows: &mut Vec<Row>,
    hints: &Hints,
    notes: &mut Notes,
) -> Asked<bool> {
    // `Line` over 1, 2, 3 may only number the rows.
    let is_marked = |column: &Column| {
        column.suggests() == Some(Meaning::Line)
            && (column.is_mapped
                || column.profile.repeats()
                || column.profile.filled() < rows.len()
                || !column.profile.numbers_things())
    };
    let columns = &table.columns;
    let found = columns.iter().position(is_marked).or_else(|| {
        columns
            .iter()
            .position(|column| !table.layout.is_time_study() && parts_lines(column, table, rows))
    });
    let Some(column) = found.map(|index| &mut table.columns[index]) else {
        return Ok(false);
    };
    column.take_as(Meaning::Line, "it says which line a row is of");
    let marks = filled_down(column, rows);
    let mut names: Vec<String> = Vec::new();
    let mut identities: Vec<String> = Vec::new();
    let mut line_of = Vec::with_capacity(rows.len());
    for run in marks.chunk_by(|a, b| a == b) {
        let own = identity(run[0]);
        let index = identities
            .iter()
            .position(|known| *known == own)
            .unwrap_or(names.len());
        if index == names.len() && index < MOST_LINES {
            identities.push(own);
            names.push(run[0].into());
        }
        line_of.extend(std::iter::repeat_n(index, run.len()));
    }
    if names.len() > 1 || hints.line.is_some() {
        let listed = listed(names.iter().map(String::as_str));
        let ask = column.ask(format!(
            "this column names {} lines, {listed}; which is wanted?",
            names.len()
        ));
        if let Some(wanted) = pick_line(&names, ask, hints.line.as_deref(), notes)? {
            let mut lines = line_of.into_iter();
            rows.retain(|_| lines.next() == Some(wanted));
            table.title = Some(names[wanted].clone());
        }
    }
    Ok(true)
}
