//! CSV and its kin.

use super::grid::{Address, Grid, Kind};
use super::heading::Heading;
use crate::line::text::first_chars;

/// The separator is judged on so many characters, and so many rows and columns of them.
const SAMPLED_CHARACTERS: usize = 100_000;
const SAMPLED_CELLS: usize = 60;

/// Where they are equally likely, the later is taken.
const SEPARATORS: [u8; 4] = *b",|;\t";

fn split(text: &str, separator: u8, most_rows: usize) -> Grid {
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(separator)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    let mut grid = Grid::separated_by(separator);
    let mut record = csv::StringRecord::new();
    let mut row = 0;
    for _ in 0..most_rows {
        // The reader passes over blank lines, which a spreadsheet counts as rows.
        let rest = &text.as_bytes()[reader.position().byte() as usize..];
        row += rest.iter().take_while(|&&byte| byte == b'\n').count() as u32;
        if !reader.read_record(&mut record).unwrap_or(false) {
            break;
        }
        for (column, field) in (0..).zip(&record) {
            // After a space, the reader leaves quotes on.
            let quoted = field
                .strip_prefix(" \"")
                .and_then(|field| field.trim_end().strip_suffix('"'));
            grid.push(Address { row, column }, quoted.unwrap_or(field), Kind::Text);
        }
        row += 1;
    }
    grid
}

pub fn read(text: &str) -> Grid {
    if let Some((first, rest)) = text.split_once('\n')
        && let Some(&[separator]) = first.strip_prefix("sep=").map(str::as_bytes)
    {
        return split(rest, separator, usize::MAX);
    }
    let head = first_chars(text, SAMPLED_CHARACTERS);
    let likelihood = |&separator: &u8| {
        let grid = split(head, separator, SAMPLED_CELLS);
        let rows = grid
            .rows()
            .filter(|row| row.cells().any(|cell| cell.at.column > 0));
        let headings = rows.clone().map(|row| {
            row.cells()
                .take(SAMPLED_CELLS)
                .filter(|cell| Heading::parse(cell.text).key.is_some())
                .count()
        });
        (headings.max().filter(|&count| count > 1), rows.count())
    };
    let best = SEPARATORS
        .into_iter()
        .max_by_key(likelihood)
        .unwrap_or(b',');
    // One column of times with decimal commas has no comma in its heading.
    let is_one_column = best == b','
        && head
            .lines()
            .filter(|line| line.contains(char::is_alphabetic))
            .all(|line| !line.contains(','));
    split(text, if is_one_column { b'\t' } else { best }, usize::MAX)
}
