//! A table as a tab that people read: rates by the hour, number formats and widths.

use rust_xlsxwriter::{Color, Format, FormatAlign, FormatBorder, Worksheet, XlsxError};
use unicode_width::UnicodeWidthStr;

use crate::line::text::{excerpt, rounded};
use crate::line::{Named, TimeUnit};
use crate::report::numbers::{rate_for_people, rate_label};
use crate::report::table::{Cell, Table};

/// What a tab holds under its header, less a row to say that the rest is cut.
pub const MOST_ROWS: usize = 1_048_574;
/// What a cell holds.
const MOST_CHARACTERS: usize = 32_767;
/// Characters of a column, at least and at most. Longer text wraps.
const NARROWEST: usize = 10;
const WIDEST: usize = 50;
/// Significant digits that are kept of a result, and those that are shown of any figure.
const KEPT_DIGITS: usize = 7;
const SHOWN_DIGITS: f64 = 4.0;
const MOST_DECIMALS: f64 = 8.0;
const HEADER_FILL: Color = Color::RGB(0xdd_e2e8);
const ROW_POINTS: f64 = 15.0;
const TALLEST_ROW: f64 = 400.0;
const A4: u8 = 9;

const RATES: [&str; 8] = [
    "throughput",
    "half_width",
    "next_gain",
    "next_gain_half_width",
    "ceiling",
    "gridlocks",
    "model_throughput",
    "plant_throughput",
];
const TIMES: [&str; 2] = ["mean_time", "cycle_time"];
const SHARES: [&str; 9] = [
    "working",
    "down",
    "blocked",
    "starved",
    "found_full",
    "loss_probability",
    "blocking",
    "waiting_for_crew",
    "busy",
];

pub struct Tab {
    pub name: &'static str,
    pub table: Table,
    /// What follows each heading.
    units: Vec<Option<&'static str>>,
}

/// Enough decimals for figures up to this size.
fn pattern(size: f64) -> String {
    let decimals = (SHOWN_DIGITS - 1.0 - size.log10().floor()).clamp(0.0, MOST_DECIMALS);
    format!("#,##0.{}", "0".repeat(decimals as usize))
        .trim_end_matches('.')
        .into()
}

fn number(cell: &Cell) -> Option<f64> {
    match cell {
        Cell::Number(number) => Some(*number),
        Cell::Text(_) | Cell::Empty => None,
    }
}

impl Tab {
    /// Its values are left as they are, so that it opens again as the same line.
    pub fn as_it_is(name: &'static str, table: Table) -> Self {
        Self {
            name,
            units: vec![None; table.headings.len()],
            table,
        }
    }

    /// `unit` holds for a row that does not name its own.
    pub fn of_results(name: &'static str, table: Table, unit: Option<TimeUnit>) -> Self {
        let mut tab = Self::as_it_is(name, table);
        let named_at = tab.column("time_unit");
        let unit_of = |row: &Vec<Cell>| match named_at.map(|column| &row[usize::from(column)]) {
            Some(Cell::Text(symbol)) => TimeUnit::from_word(symbol).ok(),
            _ => unit,
        };
        let units = Vec::from_iter(tab.table.rows.iter().map(unit_of));
        let first = units.iter().find_map(|unit| *unit);
        for (column, heading) in tab.table.headings.iter().enumerate() {
            let (is_rate, is_time) = (RATES.contains(heading), TIMES.contains(heading));
            tab.units[column] = if is_rate {
                Some(rate_label(first))
            } else {
                first.filter(|_| is_time).map(TimeUnit::symbol)
            };
            for (row, &own) in tab.table.rows.iter_mut().zip(&units) {
                if let Cell::Number(value) = &mut row[column] {
                    let shown = match own.zip(first) {
                        _ if is_rate => rate_for_people(own, *value),
                        Some((own, first)) if is_time => *value * own.seconds() / first.seconds(),
                        _ => *value,
                    };
                    *value = if shown.fract() == 0.0 {
                        shown
                    } else {
                        rounded(shown, KEPT_DIGITS)
                    };
                }
            }
        }
        tab
    }

    pub fn column(&self, heading: &str) -> Option<u16> {
        (0..)
            .zip(&self.table.headings)
            .find_map(|(column, own)| (*own == heading).then_some(column))
    }

    pub fn last_row(&self) -> u32 {
        self.table.rows.len().min(MOST_ROWS) as u32
    }

    fn write_column(&self, column: usize, sheet: &mut Worksheet) -> Result<(), XlsxError> {
        let own = self.table.headings[column];
        let heading = self.units[column].map_or(own.into(), |unit| format!("{own} ({unit})"));
        let cells = || {
            self.table
                .rows
                .iter()
                .take(MOST_ROWS)
                .map(|row| &row[column])
        };
        let numbers = || cells().filter_map(number);
        let is_mixed = cells().any(|cell| matches!(cell, Cell::Text(_)));
        let top = Format::new().set_align(FormatAlign::Top);
        let figure = top
            .clone()
            .set_align(if is_mixed {
                FormatAlign::Left
            } else {
                FormatAlign::Right
            })
            .set_indent(u8::from(!is_mixed));
        let format_for = |size: f64, is_whole: bool| match own {
            _ if own.starts_with("gain") => figure.clone().set_num_format("0.00%"),
            _ if SHARES.contains(&own) => figure.clone().set_num_format("0.0%"),
            _ if is_whole => figure.clone().set_num_format("#,##0"),
            _ => figure.clone().set_num_format(pattern(size)),
        };
        let usual = format_for(
            numbers().map(f64::abs).fold(0.0, f64::max),
            numbers().all(|number| number.fract() == 0.0),
        );
        let wrapping = top.clone().set_text_wrap();
        let header = figure
            .clone()
            .set_bold()
            .set_background_color(HEADER_FILL)
            .set_border_bottom(FormatBorder::Thin);
        let at = column as u16;
        let mut widest = heading.width().max(NARROWEST);
        sheet.write_string_with_format(0, at, &heading, &header)?;
        for (row, cell) in (1..).zip(cells()) {
            // A string cell is never run as a formula.
            match cell {
                Cell::Text(text) if text.len() > MOST_CHARACTERS => {
                    sheet.write_string(row, at, excerpt(text))?
                }
                Cell::Text(text) => {
                    widest = widest.max(text.width());
                    sheet.write_string_with_format(
                        row,
                        at,
                        text,
                        if text.width() > WIDEST {
                            &wrapping
                        } else {
                            &top
                        },
                    )?
                }
                Cell::Number(number) if is_mixed => {
                    let format = format_for(number.abs(), number.fract() == 0.0);
                    sheet.write_number_with_format(row, at, *number, &format)?
                }
                Cell::Number(number) => sheet.write_number_with_format(row, at, *number, &usual)?,
                Cell::Empty => continue,
            };
        }
        sheet
            .set_column_width(at, (widest.min(WIDEST) + 4) as f64)
            .map(drop)
    }

    pub fn sheet(&self) -> Result<Worksheet, XlsxError> {
        let mut sheet = Worksheet::new();
        sheet.set_name(self.name)?.set_freeze_panes(1, 0)?;
        sheet
            .set_paper_size(A4)
            .set_landscape()
            .set_print_fit_to_pages(1, 0);
        (0..self.table.headings.len())
            .try_for_each(|column| self.write_column(column, &mut sheet))?;
        // Not every spreadsheet program makes room for wrapped text by itself.
        for (row, cells) in (1..=self.last_row()).zip(&self.table.rows) {
            let lines = |cell: &Cell| match cell {
                Cell::Text(text) if text.len() <= MOST_CHARACTERS => text.width().div_ceil(WIDEST),
                _ => 1,
            };
            if let Some(lines @ 2..) = cells.iter().map(lines).max() {
                sheet.set_row_height(row, (ROW_POINTS * lines as f64).min(TALLEST_ROW))?;
            }
        }
        if self.table.rows.len() > MOST_ROWS {
            sheet.write_string(
                self.last_row() + 1,
                0,
                "The tab is full. `optimize --stages --format csv` prints every row.",
            )?;
        }
        Ok(sheet)
    }
}
