//! Rows and columns, and the CSV that holds them.

use crate::line::text::sanitised;

#[derive(Clone, Debug, PartialEq)]
pub enum Cell {
    Text(String),
    Number(f64),
    Empty,
}

impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        Self::Text(sanitised(text))
    }
}

impl From<f64> for Cell {
    fn from(number: f64) -> Self {
        Self::Number(number)
    }
}

impl From<bool> for Cell {
    fn from(flag: bool) -> Self {
        Self::Text(flag.to_string())
    }
}

impl<T: Into<Cell>> From<Option<T>> for Cell {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Empty, Into::into)
    }
}

/// A cell under its column's heading.
pub type Entry = (&'static str, Cell);

#[derive(Clone, Debug, Default)]
pub struct Table {
    pub headings: Vec<&'static str>,
    pub rows: Vec<Vec<Cell>>,
}

impl FromIterator<Vec<Entry>> for Table {
    fn from_iter<Rows: IntoIterator<Item = Vec<Entry>>>(rows: Rows) -> Self {
        let mut table = Self::default();
        for row in rows {
            let (headings, cells) = row.into_iter().unzip();
            table.headings = headings;
            table.rows.push(cells);
        }
        table
    }
}

/// What a CSV starts with. Without a byte-order mark, Excel does not read it as UTF-8.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    None,
    ForExcel,
}

impl Table {
    pub fn to_csv(&self, mark: Mark) -> Vec<u8> {
        let field = |cell: &Cell| match cell {
            // A spreadsheet runs text that starts like a formula, unless an apostrophe comes first.
            Cell::Text(text) if text.trim_start().starts_with(['=', '+', '-', '@']) => {
                format!("'{text}")
            }
            Cell::Text(text) => text.clone(),
            Cell::Number(number) => number.to_string(),
            Cell::Empty => String::new(),
        };
        let start = match mark {
            Mark::None => "",
            Mark::ForExcel => "\u{feff}",
        };
        let mut writer = csv::Writer::from_writer(Vec::from(start));
        // Writing rows of one length to memory cannot fail.
        let _ = writer.write_record(&self.headings);
        for row in &self.rows {
            let _ = writer.write_record(row.iter().map(field));
        }
        writer.into_inner().unwrap_or_default()
    }
}
