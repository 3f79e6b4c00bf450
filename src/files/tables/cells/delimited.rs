//! CSV and its kin.

use super::address::Address;
use super::grid::{Grid, Kind};
use super::moment::Moment;
use crate::line::text::first_chars;

/// The separator is judged on so many characters, and so many rows and columns of them.
const SAMPLED_CHARACTERS: usize = 100_000;
const SAMPLED_CELLS: usize = 60;
/// Past this many stray quotes, every quote is taken as text.
const MOST_STRAY_QUOTES: usize = 1_000;

/// Where they are equally likely, the later is taken.
const SEPARATORS: [u8; 4] = *b",|;\t";

fn reader(text: &str, separator: u8, has_quotes: bool) -> csv::Reader<&[u8]> {
    csv::ReaderBuilder::new()
        .delimiter(separator)
        .has_headers(false)
        .flexible(true)
        .quoting(has_quotes)
        .from_reader(text.as_bytes())
}

/// Whether a record that runs over several lines does so because a quote was never closed, or was
/// closed only by another row's. `width` is that of the row before it.
fn has_swallowed_rows(
    raw: &str,
    record: &csv::StringRecord,
    separator: char,
    width: usize,
) -> bool {
    let is_row = |line: &str| {
        let fields = line.split(separator);
        fields.clone().count() >= width.saturating_sub(1).max(2)
            && fields.skip(1).any(|field| {
                let number = field.trim().replace(',', ".");
                number.parse::<f64>().is_ok()
            })
    };
    let mut long_fields = record.iter().filter(|field| field.contains('\n'));
    let is_open = raw.matches('"').count() % 2 == 1;
    long_fields.any(|field| {
        let first_line = raw.lines().next().unwrap_or("");
        is_open
            || field.lines().skip(1).any(is_row)
            || (is_row(first_line) && {
                raw.lines()
                    .skip(1)
                    .any(|line| is_row(line) && !line.contains("\"\""))
            })
    })
}

fn push_row<'a>(grid: &mut Grid, row: u32, fields: impl Iterator<Item = &'a str>) {
    for (column, field) in (0..).zip(fields) {
        // After a space, the reader leaves quotes on.
        let quoted = field
            .strip_prefix(" \"")
            .and_then(|field| field.trim_end().strip_suffix('"'));
        let at = Address { row, column };
        grid.push(at, quoted.unwrap_or(field), Kind::Text, false);
    }
}

/// One line's fields, where a quote that is not closed on it is only text.
fn fields_of_line(line: &str, separator: char) -> Vec<&str> {
    let mut fields = Vec::new();
    let mut rest = Some(line);
    while let Some(text) = rest {
        let quoted = text.strip_prefix('"').and_then(|inside| {
            let (field, after) = inside.split_once('"')?;
            (after.is_empty() || after.starts_with(separator)).then_some((field, after))
        });
        let plain = text.split_at(text.find(separator).unwrap_or(text.len()));
        let (field, after) = quoted.unwrap_or(plain);
        fields.push(field.trim_start_matches('"'));
        rest = after.strip_prefix(separator);
    }
    fields
}

fn split(text: &str, separator: u8, most_rows: usize) -> Grid {
    split_from(&mut 0, text, separator, most_rows)
}

/// `next_row` is that of the text's first line, and moves past its last.
fn split_from(next_row: &mut u32, mut text: &str, separator: u8, most_rows: usize) -> Grid {
    let mut grid = Grid::separated_by(separator);
    let mut records = reader(text, separator, true);
    let mut record = csv::StringRecord::new();
    let mut row = *next_row;
    let mut width = 0;
    let mut strays = 0;
    for _ in 0..most_rows {
        // The reader passes over blank lines, which a spreadsheet counts as rows.
        let from = records.position().byte() as usize;
        let rest = text[from..].trim_start_matches('\n');
        row += (text.len() - from - rest.len()) as u32;
        if !records.read_record(&mut record).unwrap_or(false) {
            break;
        }
        let raw = &text[text.len() - rest.len()..records.position().byte() as usize];
        if record.as_slice().contains('\n')
            && has_swallowed_rows(raw, &record, separator.into(), width)
        {
            let (line, after) = rest.split_once('\n').unwrap_or((rest, ""));
            push_row(
                &mut grid,
                row,
                fields_of_line(line, separator.into()).into_iter(),
            );
            if strays == 0 {
                grid.notes.push(format!(
                    "a quote in row {} is not closed there, and is read as plain text",
                    row + 1
                ));
            }
            strays += 1;
            text = after;
            records = reader(text, separator, strays < MOST_STRAY_QUOTES);
        } else {
            push_row(&mut grid, row, record.iter());
            width = record.len();
        }
        row += 1;
    }
    *next_row = row;
    grid
}

/// A text too long for one grid, split a piece at a time.
pub struct Continued {
    separator: u8,
    next_row: u32,
}

impl Continued {
    pub fn new(separator: u8) -> Self {
        Self {
            separator,
            next_row: 0,
        }
    }

    /// Where a piece can end: after one of its last lines, outside any quotes.
    pub fn end_of_rows(text: &str) -> usize {
        let ends = text.rmatch_indices('\n').map(|(at, _)| at + 1);
        let mut quotes = text.matches('"').count();
        let mut after = text.len();
        let is_outside = |&end: &usize| {
            quotes -= text[end..after].matches('"').count();
            after = end;
            quotes.is_multiple_of(2)
        };
        let outside = ends.clone().take(SAMPLED_CELLS).find(is_outside);
        outside.or(ends.clone().next()).unwrap_or(0)
    }

    pub fn split(&mut self, piece: &str) -> Grid {
        let piece = match piece.split_once('\n') {
            Some((first, rest)) if self.next_row == 0 && first.starts_with("sep=") => rest,
            _ => piece,
        };
        split_from(&mut self.next_row, piece, self.separator, usize::MAX)
    }
}

/// Numbers with spaces between them, as measuring programs write them.
fn is_spaced_numbers(head: &str) -> bool {
    let mut lines = head
        .lines()
        .take(SAMPLED_CELLS)
        .filter(|line| !line.trim().is_empty() && !line.starts_with('#'));
    let is_number = |word: &str| word.parse::<f64>().is_ok();
    lines
        .clone()
        .all(|line| line.split_whitespace().all(is_number))
        && lines.any(|line| {
            line.split_whitespace()
                .skip(1)
                .any(|word| word.len() != 3 || word.contains('.'))
        })
}

/// `is_heading` knows the headings, which show the separator best.
pub fn read(text: &str, is_heading: impl Fn(&str) -> bool) -> Grid {
    if let Some((first, rest)) = text.split_once('\n')
        && let Some(&[separator]) = first.strip_prefix("sep=").map(str::as_bytes)
    {
        return split(rest, separator, usize::MAX);
    }
    let head = first_chars(text, SAMPLED_CHARACTERS);
    if is_spaced_numbers(head) {
        let mut grid = Grid::separated_by(b' ');
        for (row, line) in (0..)
            .zip(text.lines())
            .filter(|(_, line)| !line.starts_with('#'))
        {
            push_row(&mut grid, row, line.split_whitespace());
        }
        return grid;
    }
    // In a stream of signals, a value may be a list of words that look like headings.
    let is_signal = |line: &str| {
        line.split_once('|')
            .and_then(|it| Moment::parse(it.0))
            .is_some_and(|it| it.has_date())
    };
    let mut lines = head
        .lines()
        .filter(|line| !line.is_empty())
        .take(SAMPLED_CELLS)
        .peekable();
    if lines.peek().is_some() && lines.all(is_signal) {
        return split(text, b'|', usize::MAX);
    }
    let likelihood = |&separator: &u8| {
        let grid = split(head, separator, SAMPLED_CELLS);
        let rows = grid
            .rows()
            .filter(|row| row.cells().any(|cell| cell.at.column > 0));
        let headings = rows.clone().map(|row| {
            let cells = row.cells().take(SAMPLED_CELLS);
            // A cell that holds other separators may be a whole header.
            cells
                .filter(|cell| !cell.text.contains(['|', ';', '\t']) && is_heading(cell.text))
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
            .filter(|line| !line.starts_with('#'))
            .all(|line| {
                let is_wordy = line.contains(char::is_alphabetic);
                match line.matches(',').count() {
                    0 => true,
                    1 => !is_wordy && !line.contains('.'),
                    _ => false,
                }
            });
    let mut grid = split(text, if is_one_column { b'\t' } else { best }, usize::MAX);
    if is_one_column && head.contains(',') {
        let note = "the file is read as one column, with decimal commas; a first line `sep=,` \
            makes them part columns";
        grid.notes.push(note.into());
    }
    grid
}
