//! A table as CSV.

use super::cell::Value;
use super::table::{Column, Table};

/// What a CSV starts with. Without a byte-order mark, Excel does not read it as UTF-8.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    None,
    ForExcel,
}

/// A spreadsheet runs text that starts like a formula, unless an apostrophe comes first.
fn guarded(text: &str) -> String {
    match text.trim_start().starts_with(['=', '+', '-', '@']) {
        true => format!("'{text}"),
        false => text.into(),
    }
}

/// The keys, and then each row's values in full and in the line's own unit of time.
pub fn render(table: &Table, mark: Mark) -> Vec<u8> {
    let start = match mark {
        Mark::None => "",
        Mark::ForExcel => "\u{feff}",
    };
    let mut writer = csv::Writer::from_writer(Vec::from(start));
    let columns = table.for_machines();
    let mut write = |field: &dyn Fn(&Column) -> String| {
        // Writing rows of one length to memory cannot fail.
        let _ = writer.write_record(columns.iter().map(|column| field(column)));
    };
    write(&|column| guarded(column.key.as_deref().unwrap_or_default()));
    for row in 0..table.row_count {
        write(&|column| match &column.cells[row].value {
            Value::Text(text) => guarded(text),
            Value::Number(number) => number.to_string(),
            Value::Empty | Value::Bar(_) | Value::Shares(_) => String::new(),
        });
    }
    writer.into_inner().unwrap_or_default()
}
