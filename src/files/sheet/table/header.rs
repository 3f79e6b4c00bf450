//! The columns under some rows that are taken for a header.

use std::collections::BTreeSet;

use super::column::Column;
use super::profile::Profile;
use crate::files::sheet::hints::ColumnHint;
use crate::files::tables::cells::{Address, Cell, Grid, Row};
use crate::files::tables::words::Meaning::Of;
use crate::files::tables::words::{Basis, Heading, Idea, Meaning, Unit, words};
use crate::line::Key;
use crate::line::text::sanitised;

/// A longer heading is no pleasure to paste, and a flag gives its letter.
const MOST_IN_A_FLAG: usize = 60;
/// Numbered columns that are enough to be measured times, where no word says so.
const LEAST_NUMBERED: usize = 3;
/// Words that need the heading above them to say what they are of.
const DEPENDENT: &[Idea] = &[
    Idea::Mean,
    Idea::Least,
    Idea::Likeliest,
    Idea::Greatest,
    Idea::Spread,
    Idea::Variation,
    Idea::Variance,
    Idea::Distribution,
    Idea::Time,
    Idea::Name,
    Idea::Id,
    Idea::Count,
    Idea::Output,
    Idea::Actual,
    Idea::Ideal,
    Idea::Standard,
    Idea::Between,
    Idea::Per,
];
/// Words that change the meaning of every heading under them.
const GOVERNING: &[Idea] = &[Idea::Overhead, Idea::Buffer, Idea::Ideal, Idea::Actual];

/// What a row of the header says of a column. A heading with no merge spans the empty cells to its
/// right, if there are headings under it and under them.
fn layer<'a>(header: &[Row<'a>], depth: usize, column: u32) -> Option<Cell<'a>> {
    let has_child = |column: u32| {
        let mut lower = header[depth + 1..].iter().filter_map(|row| row.get(column));
        lower.any(|cell| !is_unit(cell.text))
    };
    header[depth].get(column).or_else(|| {
        let parent = header[depth]
            .cells()
            .rfind(|cell| cell.at.column < column)?;
        let spans = !parent.is_copy && (parent.at.column..=column).rev().all(has_child);
        spans.then_some(parent)
    })
}

pub fn is_unit(text: &str) -> bool {
    Unit::parse(text).is_some()
        || Unit::is_physical(text)
        || (words(text).len() == 1 && text.len() > 1 && Unit::counts_parts(text))
}

/// Whether the last row has only units, each under a heading of its own.
fn ends_in_units(header: &[Row]) -> bool {
    let [.., above, last] = header else {
        return false;
    };
    last.typed().all(|cell| {
        let parent = above.get(cell.at.column);
        (is_unit(cell.text) || cell.is_placeholder()) && parent.is_some_and(|own| !own.is_copy)
    })
}

/// One heading from the cells that stand over a column.
fn joined(layers: &[String], ends_in_units: bool) -> Heading {
    let mut texts: Vec<&str> = layers
        .iter()
        .map(String::as_str)
        .filter(|text| !text.is_empty())
        .collect();
    texts.dedup();
    // Under `Cycle time`, `Min` is the least; `min` is the unit.
    let under = texts.pop_if(|last| {
        is_unit(last)
            && (ends_in_units || !matches!(*last, "Min" | "MIN" | "Min." | "Std" | "Std." | "STD"))
            && layers.len() > 1
    });
    if texts.is_empty() {
        return Heading::parse(under.unwrap_or(""));
    }
    let mut headings: Vec<Heading> = texts.iter().map(|text| Heading::parse(text)).collect();
    let own = headings.pop().unwrap_or_default();
    let own_unit = own.unit.or(under.and_then(Unit::parse));
    let aside = own.aside.clone().or(under
        .filter(|text| Unit::parse(text).is_none())
        .map(String::from));
    let with_unit = |label: String, unit| Heading {
        aside: aside.clone(),
        ..Heading::of_parts(label, unit)
    };
    let alone = with_unit(own.label.clone(), own_unit);
    let Some(parent) = headings.last() else {
        return alone;
    };
    let stands_alone = alone.is_sure() && !alone.wording.knows_only(DEPENDENT);
    let is_timed = alone.key.is_none_or(Meaning::is_timed);
    let inherited = headings
        .iter()
        .rev()
        .find_map(|parent| parent.unit)
        .filter(|_| is_timed);
    let both = with_unit(
        format!("{} {}", parent.label, own.label),
        own_unit.or(inherited),
    );
    let is_governed = parent.wording.has_any(GOVERNING) && alone.key.is_some_and(Meaning::is_value);
    if !is_governed
        && (stands_alone
            || parent.wording.is_unknown()
            || both.key.is_none() && !parent.wording.has_any(&[Idea::Stop, Idea::Repair]))
    {
        with_unit(own.label, own_unit.or(inherited))
    } else {
        both
    }
}

fn obey(column: &mut Column, hint: &ColumnHint) {
    let heading = &mut column.heading;
    heading.key = Some(hint.key);
    heading.unit = hint.unit.or(heading.unit).filter(|_| !hint.has_fractions);
    heading.aside = heading.aside.take().filter(|_| hint.unit.is_none());
    column.is_mapped = true;
}

/// The columns that a hint names: by the whole heading, or else by part of it, or by the letter.
pub fn named_by(hint: &ColumnHint, columns: &[Column]) -> Vec<usize> {
    let ways: [&dyn Fn(&Column) -> bool; 3] = [
        &|column| hint.names(&column.text),
        &|column| {
            hint.names(&column.heading.label)
                || column.layers.last().is_some_and(|own| hint.names(own))
        },
        &|column| hint.header == column.letter,
    ];
    let found = ways.iter().map(|names| {
        (0..columns.len())
            .filter(|&index| names(&columns[index]))
            .collect::<Vec<_>>()
    });
    found
        .into_iter()
        .find(|found| !found.is_empty())
        .unwrap_or_default()
}

/// `Obs 1`, `Obs 2`... hold measured times.
fn mark_numbered_times(columns: &mut [Column], rows: usize) {
    let is_numbered = |column: &Column| {
        !column.is_mapped
            && !column.profile.is_wordy()
            && (column.heading.is_numbered_time()
                || column.layers.last().is_some_and(|own| {
                    Heading::parse(own).is_numbered_time() && !column.says(GOVERNING)
                }))
    };
    let numbered: Vec<usize> = (0..columns.len())
        .filter(|&index| is_numbered(&columns[index]))
        .collect();
    let says_run = numbered
        .iter()
        .all(|&index| columns[index].says(&[Idea::Run]));
    let has_names = columns.iter().any(|column| {
        matches!(column.suggests(), Some(Of(Key::Name) | Meaning::Machine))
            || (column.profile.is_wordy()
                && column.heading.key.is_none()
                && 2 * column.profile.filled() > rows)
    });
    let number = |index: usize| {
        columns[index]
            .text
            .split(|c: char| !c.is_ascii_digit())
            .rev()
            .find_map(|digits| digits.parse::<u32>().ok())
    };
    let is_series = numbered.windows(2).all(|pair| {
        number(pair[1]).is_some_and(|next| next == 1 || next.checked_sub(1) == number(pair[0]))
    });
    if has_names && is_series && numbered.len() + usize::from(says_run) >= LEAST_NUMBERED {
        for index in numbered {
            let heading = &mut columns[index].heading;
            heading.key = Some(Of(Key::Samples));
            heading.basis = Basis::Words;
        }
    }
}

/// Columns that are read at most, and the rows whose values they are judged by.
#[derive(Clone, Copy)]
pub struct Sample<'a, 'b> {
    pub most_columns: usize,
    pub rows: &'b [Row<'a>],
}

pub fn columns(grid: &Grid, header: &[Row], sample: Sample, hints: &[ColumnHint]) -> Vec<Column> {
    let all_rows = header.iter().chain(sample.rows);
    let filled: BTreeSet<u32> = all_rows
        .flat_map(|row| {
            row.cells()
                .take(sample.most_columns)
                .map(|cell| cell.at.column)
        })
        .collect();
    let ends_in_units = ends_in_units(header);
    let mut columns: Vec<Column> = Vec::new();
    for &index in filled.iter().take(sample.most_columns) {
        let cells: Vec<Option<Cell>> = (0..header.len())
            .map(|depth| layer(header, depth, index))
            .collect();
        let layers: Vec<String> = cells
            .iter()
            .map(|cell| cell.map_or("", |cell| cell.text).into())
            .collect();
        let mut texts: Vec<&str> = layers
            .iter()
            .flat_map(|text| text.split_whitespace())
            .collect();
        texts.dedup();
        let values = sample.rows.iter().filter_map(|row| row.get(index));
        let first = cells
            .iter()
            .rev()
            .flatten()
            .copied()
            .chain(values.clone())
            .next();
        let block = columns.last().map_or(0, |last| {
            last.block + usize::from(last.at.column + 1 < index)
        });
        columns.push(Column {
            at: Address {
                row: first.map_or(0, |cell| cell.at.row),
                column: index,
            },
            letter: grid.column_name(index),
            text: texts.join(" "),
            handle: String::new(),
            heading: joined(&layers, ends_in_units),
            layers,
            profile: Profile::of(values),
            block,
            is_mapped: false,
            is_aside: false,
            meaning: None,
            evidence: String::new(),
            is_guessed: false,
        });
    }
    let texts: Vec<String> = columns
        .iter()
        .map(|column| column.text.to_lowercase())
        .collect();
    for column in &mut columns {
        let text = column.text.to_lowercase();
        let is_own = texts.iter().filter(|other| **other == text).count() == 1;
        let is_handy =
            (1..=MOST_IN_A_FLAG).contains(&text.chars().count()) && sanitised(&text) == text;
        column.handle = if is_own && is_handy {
            &column.text
        } else {
            &column.letter
        }
        .clone();
    }
    read_min_as_least(&mut columns);
    for hint in hints {
        for index in named_by(hint, &columns) {
            obey(&mut columns[index], hint);
        }
    }
    mark_numbered_times(&mut columns, sample.rows.len());
    columns
}

/// Beside `Time max`, `Time min` is the least time and not a time in minutes.
fn read_min_as_least(columns: &mut [Column]) {
    let stem = |column: &Column, last: &str| {
        let mut words = words(&column.text);
        (words.pop().is_some_and(|word| word == last)).then_some(words)
    };
    let greatest: Vec<(Vec<String>, Option<Unit>)> = columns
        .iter()
        .filter_map(|column| Some((stem(column, "max")?, column.heading.unit)))
        .collect();
    for column in columns {
        let own = stem(column, "min");
        if let Some((_, unit)) = greatest.iter().find(|(stem, _)| Some(stem) == own.as_ref()) {
            let parent = Heading::parse(
                &column.text[..column.text.to_ascii_lowercase().rfind("min").unwrap_or(0)],
            );
            column.heading = Heading::of_parts(format!("least {}", parent.label), *unit);
        }
    }
}
