//! Lost time and crews as rows of words, for the app's pane.

use super::comparison::{Comparison, SideNames};
use super::document::{Align, Table};
use super::losses;
use crate::evaluate::Performance;
use crate::line::Line;

/// A table that only some lines have.
pub struct Listing {
    /// The headings, and then the rows.
    pub rows: Vec<Vec<String>>,
    /// The leading columns that hold names.
    pub named_columns: usize,
}

/// Figures that a table sets beside others, with the word for their line.
#[derive(Clone, Copy)]
pub struct Side<'a> {
    pub name: &'a str,
    pub figures: &'a Performance,
}

fn listing(line: &Line, sides: &[Side], of: fn(Comparison, SideNames) -> Table) -> Option<Listing> {
    let (first, last) = sides.first().zip(sides.last())?;
    let mut comparison = Comparison::alone(line, last.figures);
    comparison.before = (sides.len() > 1).then_some(first.figures);
    let table = of(comparison, SideNames::new(first.name, last.name));
    let columns = table.for_people();
    let mut rows = vec![columns.iter().filter_map(|it| it.heading.clone()).collect()];
    let row = |row: usize| columns.iter().map(|it| it.cells[row].shown()).collect();
    rows.extend((0..table.row_count).map(row));
    (!table.is_empty()).then(|| Listing {
        rows,
        named_columns: columns.iter().filter(|it| it.align == Align::Left).count(),
    })
}

pub fn stops(line: &Line, sides: &[Side]) -> Option<Listing> {
    listing(line, sides, losses::stops)
}

pub fn crews(line: &Line, sides: &[Side]) -> Option<Listing> {
    listing(line, sides, losses::crews)
}
