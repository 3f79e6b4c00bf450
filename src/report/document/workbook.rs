//! Tables as the tabs of an xlsx workbook, with number formats, widths and charts.

use rust_xlsxwriter::{
    self as xlsx, Chart, ChartLegendPosition, ChartLine, ChartLineDashType, ChartType, Color,
    FormatAlign, FormatBorder, Worksheet, XlsxError,
};
use unicode_width::UnicodeWidthStr;

use super::cell::{Cell, Format, Value};
use super::table::{Column, Table};
use crate::line::TimeUnit;
use crate::line::text::{excerpt, rounded};
use crate::report::numbers::{rate_for_people, rate_label};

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
/// Rows from the top of one chart to that of the next.
const CHART_ROWS: usize = 16;

#[derive(Default)]
pub struct Workbook {
    pub tabs: Vec<Tab>,
    /// They stand beside the first tab's table.
    pub charts: Vec<Chart>,
}

pub struct Tab {
    name: &'static str,
    table: Table,
    holds_results: bool,
    /// The workbook opens on it.
    is_in_front: bool,
}

/// A column that a chart draws.
pub struct Plotted<'a> {
    pub key: &'a str,
    pub label: &'a str,
}

/// A tab's name, and the first and last row and column of some of its cells.
type CellRange = (&'static str, u32, u16, u32, u16);

/// The number format for figures up to this size.
fn pattern(format: Format, size: f64, is_whole: bool) -> String {
    let decimals = (SHOWN_DIGITS - 1.0 - size.log10().floor()).clamp(0.0, MOST_DECIMALS);
    match format {
        Format::Gain => "0.00%".into(),
        Format::Share => "0.0%".into(),
        _ if is_whole || decimals == 0.0 => "#,##0".into(),
        _ => format!("#,##0.{}", "0".repeat(decimals as usize)),
    }
}

impl Tab {
    /// Its values are left as they are, so that the workbook opens again as the same line.
    pub fn of_inputs(name: &'static str, table: Table) -> Self {
        Self {
            holds_results: false,
            ..Self::of_results(name, table)
        }
    }

    /// Its rates are by the hour, each column of times is in one unit, and its figures are rounded.
    pub fn of_results(name: &'static str, table: Table) -> Self {
        Self {
            name,
            table,
            holds_results: true,
            is_in_front: false,
        }
    }

    pub fn in_front(self) -> Self {
        Self {
            is_in_front: true,
            ..self
        }
    }

    /// Its table, if each row of that is a label and what is known of it.
    pub fn labelled_rows(&mut self) -> Option<&mut Table> {
        let first = self.table.columns.first()?;
        (first.key.as_deref() == Some("")).then_some(&mut self.table)
    }

    pub fn is_empty(&self) -> bool {
        self.table.is_empty()
    }

    fn last_row(&self) -> u32 {
        self.table.row_count.min(MOST_ROWS) as u32
    }

    fn cells(&self, key: &str) -> Option<CellRange> {
        let columns = self.table.for_machines();
        let at = (columns.iter()).position(|it| it.key.as_deref() == Some(key))? as u16;
        Some((self.name, 1, at, self.last_row(), at))
    }

    /// A group of bars for each row, named by the column whose key is `names`.
    pub fn bar_chart(&self, title: &str, names: &str, series: &[Plotted]) -> Option<Chart> {
        let mut chart = Chart::new(ChartType::Column);
        for &Plotted { key, label } in series {
            let series = chart.add_series().set_name(label);
            (series.set_categories(self.cells(names)?)).set_values(self.cells(key)?);
        }
        chart.title().set_name(title);
        chart.legend().set_position(ChartLegendPosition::Bottom);
        Some(chart)
    }

    /// A mark for each row, joined by dashes since nothing is known between them.
    pub fn curve(&self, title: &str, across: Plotted, up: Plotted) -> Option<Chart> {
        let mut chart = Chart::new(ChartType::ScatterStraightWithMarkers);
        chart
            .add_series()
            .set_format(ChartLine::new().set_dash_type(ChartLineDashType::Dash))
            .set_categories(self.cells(across.key)?)
            .set_values(self.cells(up.key)?);
        chart.title().set_name(title);
        chart.x_axis().set_name(across.label);
        chart.y_axis().set_name(up.label);
        chart.legend().set_hidden();
        Some(chart)
    }

    fn heading(&self, column: &Column, unit: Option<TimeUnit>) -> String {
        let key = column.workbook_key.or(column.key.as_deref());
        let key = key.unwrap_or_default();
        match (column.format(), unit) {
            (Format::Rate(_), _) if self.holds_results => format!("{key} ({})", rate_label(unit)),
            (Format::Time(_), Some(unit)) if self.holds_results => {
                format!("{key} ({})", unit.symbol())
            }
            _ => key.into(),
        }
    }

    /// The number to write for a cell, in a column whose times are in this unit.
    fn number(&self, cell: &Cell, unit: Option<TimeUnit>) -> Option<f64> {
        let Value::Number(value) = cell.value else {
            return None;
        };
        let value = match (cell.format, unit) {
            _ if !self.holds_results => return Some(value),
            (Format::Rate(own), _) => rate_for_people(own, value),
            (Format::Time(Some(own)), Some(unit)) => value * own.seconds() / unit.seconds(),
            _ => value,
        };
        Some(match value.fract() == 0.0 {
            true => value,
            false => rounded(value, KEPT_DIGITS),
        })
    }

    fn write(&self, column: &Column, at: u16, sheet: &mut Worksheet) -> Result<(), XlsxError> {
        let cells = &column.cells[..self.last_row() as usize];
        let unit = cells.iter().find_map(|cell| match cell.format {
            Format::Rate(unit) | Format::Time(unit) => unit,
            _ => None,
        });
        let numbers = Vec::from_iter(cells.iter().map(|cell| self.number(cell, unit)));
        let has_text = cells.iter().any(|it| matches!(it.value, Value::Text(_)));
        let top = xlsx::Format::new().set_align(FormatAlign::Top);
        let wrapping = top.clone().set_text_wrap();
        let figure = match has_text {
            true => top.clone().set_align(FormatAlign::Left),
            false => top.clone().set_align(FormatAlign::Right).set_indent(1),
        };
        let format_for = |numbers: &[Option<f64>]| {
            let each = || numbers.iter().flatten();
            let size = each().fold(0.0, |size, number| number.abs().max(size));
            let is_whole = each().all(|number| number.fract() == 0.0);
            (figure.clone()).set_num_format(pattern(column.format(), size, is_whole))
        };
        let usual = format_for(&numbers);
        let header = figure.clone().set_bold().set_background_color(HEADER_FILL);
        let header = header.set_border_bottom(FormatBorder::Thin);
        let heading = self.heading(column, unit);
        let mut widest = heading.width().max(NARROWEST);
        sheet.write_string_with_format(0, at, heading, &header)?;
        for ((row, cell), &number) in (1..).zip(cells).zip(&numbers) {
            // A string cell is never run as a formula.
            match (&cell.value, number) {
                (Value::Text(text), _) if text.len() > MOST_CHARACTERS => {
                    sheet.write_string(row, at, excerpt(text))?
                }
                (Value::Text(text), _) => {
                    widest = widest.max(text.width());
                    let is_long = text.width() > WIDEST;
                    let format = if is_long { &wrapping } else { &top };
                    sheet.write_string_with_format(row, at, &**text, format)?
                }
                // Among words, each number is a figure of another kind.
                (_, Some(own)) if has_text => {
                    sheet.write_number_with_format(row, at, own, &format_for(&[number]))?
                }
                (_, Some(own)) => sheet.write_number_with_format(row, at, own, &usual)?,
                (_, None) => continue,
            };
        }
        sheet.set_column_width(at, (widest.min(WIDEST) + 4) as f64)?;
        Ok(())
    }

    fn sheet(&self) -> Result<Worksheet, XlsxError> {
        let mut sheet = Worksheet::new();
        sheet.set_name(self.name)?.set_freeze_panes(1, 0)?;
        sheet.set_paper_size(A4).set_landscape();
        sheet.set_active(self.is_in_front);
        sheet.set_print_fit_to_pages(1, 0);
        let columns = self.table.for_machines();
        for (at, column) in (0..).zip(&columns) {
            self.write(column, at, &mut sheet)?;
        }
        // Not every spreadsheet program makes room for wrapped text by itself.
        for row in 0..self.last_row() {
            let lines = |column: &&Column| match &column.cells[row as usize].value {
                Value::Text(text) if text.len() <= MOST_CHARACTERS => text.width().div_ceil(WIDEST),
                _ => 1,
            };
            if let Some(lines @ 2..) = columns.iter().map(lines).max() {
                sheet.set_row_height(row + 1, (ROW_POINTS * lines as f64).min(TALLEST_ROW))?;
            }
        }
        if self.table.row_count > MOST_ROWS {
            let full = "The tab is full. `optimize --stages --format csv` prints every row.";
            sheet.write_string(self.last_row() + 1, 0, full)?;
        }
        Ok(sheet)
    }
}

/// The bytes of the xlsx file.
pub fn render(mut workbook: Workbook) -> Result<Vec<u8>, XlsxError> {
    let mut book = xlsx::Workbook::new();
    for tab in workbook.tabs {
        let mut sheet = tab.sheet()?;
        for (row, chart) in (1..).step_by(CHART_ROWS).zip(workbook.charts.drain(..)) {
            sheet.insert_chart(row, tab.table.for_machines().len() as u16 + 1, &chart)?;
        }
        book.push_worksheet(sheet);
    }
    book.save_to_buffer()
}
