//! OpenDocument spreadsheets. calamine gives neither their formats nor their hidden rows, and fills
//! in every repeated cell.

use std::collections::HashMap;

use super::address::Address;
use super::display::{Display, Epoch, Style};
use super::grid::{Grid, MOST_BYTES, too_large};
use super::markup::{Piece, Tag, walk};
use crate::line::quantity::split_number;
use crate::line::{DAY, HOUR, MINUTE};

/// Styles within styles that are followed, which ends a loop among them.
const MOST_ANCESTORS: usize = 8;
/// About what a cell takes in memory.
const BYTES_PER_CELL: u64 = 20;

#[derive(Default)]
struct Declared {
    parent: Option<String>,
    data_style: Option<String>,
    is_struck: Option<bool>,
    is_hidden: bool,
    /// Of a style for numbers: its text, and the parts of a time that it shows.
    label: String,
    has_hours: bool,
    has_seconds: bool,
}

#[derive(Default)]
struct Styles {
    all: HashMap<String, Declared>,
    open: Option<String>,
    is_in_label: bool,
}

impl Styles {
    fn take(&mut self, piece: &Piece) {
        let is_style = |name: &str| matches!(name, "style" | "number-style" | "time-style");
        if let Piece::Open(name, tag) = piece
            && is_style(name)
        {
            self.open = tag.get("name");
            let declared = Declared {
                parent: tag.get("parent-style-name"),
                data_style: tag.get("data-style-name"),
                ..Declared::default()
            };
            self.all
                .extend(self.open.clone().map(|name| (name, declared)));
        }
        let Some(style) = self.open.as_ref().and_then(|name| self.all.get_mut(name)) else {
            return;
        };
        match piece {
            Piece::Open("text-properties", tag) => {
                style.is_struck = tag.get("text-line-through-style").map(|how| how != "none");
            }
            Piece::Open("table-properties", tag) => {
                style.is_hidden = tag.get("display").is_some_and(|shown| shown == "false");
            }
            Piece::Open("hours", _) => style.has_hours = true,
            Piece::Open("seconds", _) => style.has_seconds = true,
            Piece::Open("text", _) => self.is_in_label = true,
            Piece::Close("text") => self.is_in_label = false,
            Piece::Text(text) if self.is_in_label => style.label.push_str(text),
            Piece::Close(name) if is_style(name) => self.open = None,
            _ => {}
        }
    }

    fn inherited<'a, T>(
        &'a self,
        name: Option<&String>,
        property: impl Fn(&'a Declared) -> Option<T>,
    ) -> Option<T> {
        let own = self.all.get(name?);
        std::iter::successors(own, |style| self.all.get(style.parent.as_ref()?))
            .take(MOST_ANCESTORS)
            .find_map(property)
    }
}

/// A cell of the row being read.
#[derive(Default)]
struct Pending {
    column: u32,
    repeats: u32,
    style: Option<String>,
    value_type: Option<String>,
    value: Option<String>,
    has_formula: bool,
    /// As it is displayed. `None` where the file holds no paragraph.
    text: Option<String>,
    is_struck: bool,
}

/// The days in a duration such as `PT00H42M00S`.
fn days(duration: &str) -> Option<f64> {
    let mut seconds = 0.0;
    let mut rest = duration.trim_start_matches('-').strip_prefix('P')?;
    for (mark, unit) in [('D', DAY), ('H', HOUR), ('M', MINUTE), ('S', 1.0)] {
        if let Some((count, after)) = rest.trim_start_matches('T').split_once(mark) {
            seconds += unit * count.parse::<f64>().ok()?;
            rest = after;
        }
    }
    Some(
        if duration.starts_with('-') {
            -seconds
        } else {
            seconds
        } / DAY,
    )
}

impl Pending {
    /// Its number, if it has one, and how that is shown.
    fn number(&self, format: Option<&Declared>) -> Option<(f64, Display)> {
        let value = self.value.as_deref()?;
        let shown = self.text.as_deref().unwrap_or("");
        Some(match self.value_type.as_deref()? {
            "percentage" => (value.parse().ok()?, Display::Percent),
            "float" | "currency" => {
                let label = format.map_or(split_number(shown).1, |format| &format.label);
                (value.parse().ok()?, Display::labelled(label))
            }
            "time" => {
                let days = days(value)?;
                let minutes = (days * DAY / MINUTE).round() as u64;
                let as_hours = format!("{}:{:02}", minutes / 60, minutes % 60);
                let has_seconds = match format {
                    Some(format) => format.has_seconds || !format.has_hours,
                    None => shown != as_hours && shown != format!("0{as_hours}"),
                };
                let is_elapsed = true;
                (
                    days,
                    Display::Clock {
                        has_seconds,
                        is_elapsed,
                    },
                )
            }
            _ => return None,
        })
    }
}

#[derive(Default)]
struct Book {
    styles: Styles,
    tabs: Vec<Grid>,
    grid: Grid,
    at: Address,
    /// Each run of columns, by the column after its last, and its style.
    columns: Vec<(u32, Option<String>)>,
    row_repeats: u32,
    row_style: Option<String>,
    row: Vec<Pending>,
    cell: Option<Pending>,
    is_in_paragraph: bool,
    is_in_comment: bool,
    cells: u64,
}

fn repeats(tag: &Tag, name: &str) -> u32 {
    tag.count(name).unwrap_or(1).max(1)
}

fn is_hidden(tag: &Tag) -> bool {
    tag.get("visibility").is_some_and(|how| how != "visible")
}

impl Book {
    fn start_cell(&mut self, tag: &Tag) {
        let rows = repeats(tag, "number-rows-spanned");
        let columns = repeats(tag, "number-columns-spanned");
        if rows > 1 || columns > 1 {
            self.grid.merged.push(self.at.spanning(rows, columns));
        }
        let cell = Pending {
            column: self.at.column,
            repeats: repeats(tag, "number-columns-repeated"),
            style: tag.get("style-name"),
            value_type: tag.get("value-type"),
            value: ["value", "time-value", "date-value", "string-value"]
                .into_iter()
                .find_map(|name| tag.get(name)),
            has_formula: tag.get("formula").is_some(),
            ..Pending::default()
        };
        self.at.column = self.at.column.saturating_add(cell.repeats);
        self.cell = Some(cell);
    }

    fn open(&mut self, name: &str, tag: &Tag) {
        match (name, &mut self.cell) {
            ("annotation", _) => self.is_in_comment = true,
            (_, Some(_)) if self.is_in_comment => {}
            ("p" | "s" | "tab" | "line-break", Some(cell)) => {
                self.is_in_paragraph = true;
                cell.text.get_or_insert_default().push(' ');
            }
            ("span", Some(cell)) if cell.text.as_ref().is_some_and(|text| text.trim() == "") => {
                let style = tag.get("style-name");
                cell.is_struck = self
                    .styles
                    .inherited(style.as_ref(), |style| style.is_struck)
                    == Some(true);
            }
            ("table", None) => {
                self.grid = Grid::of_tab(&tag.get("name").unwrap_or_default());
                let style = tag.get("style-name");
                self.grid.is_hidden = self
                    .styles
                    .inherited(style.as_ref(), |style| Some(style.is_hidden))
                    == Some(true);
                self.at = Address::default();
                self.columns.clear();
            }
            ("table-column", None) => {
                let first = self.columns.last().map_or(0, |(end, _)| *end);
                let count = repeats(tag, "number-columns-repeated");
                if is_hidden(tag) {
                    self.grid.hidden_columns.add(first, count);
                }
                let style = tag.get("default-cell-style-name");
                self.columns.push((first.saturating_add(count), style));
            }
            ("table-row", None) => {
                self.at.column = 0;
                self.row_repeats = repeats(tag, "number-rows-repeated");
                self.row_style = tag.get("default-cell-style-name");
                if is_hidden(tag) {
                    self.grid.hidden_rows.add(self.at.row, self.row_repeats);
                }
            }
            ("table-cell" | "covered-table-cell", None) => self.start_cell(tag),
            _ => {}
        }
    }

    fn put(&mut self, cell: &Pending, at: Address) {
        let run = self.columns.partition_point(|(end, _)| *end <= at.column);
        let of_column = self.columns.get(run).and_then(|(_, style)| style.as_ref());
        let name = cell
            .style
            .as_ref()
            .or(self.row_style.as_ref())
            .or(of_column);
        let styles = &self.styles;
        let format = styles.inherited(name, |style| styles.all.get(style.data_style.as_ref()?));
        let mut style = Style {
            display: Display::Plain,
            is_struck: cell.is_struck
                || styles.inherited(name, |style| style.is_struck) == Some(true),
        };
        let is_date = cell.value_type.as_deref() == Some("date");
        let text = cell.text.as_ref().filter(|_| !is_date);
        match (cell.number(format), text.or(cell.value.as_ref())) {
            (Some((number, display)), _) => {
                style.display = display;
                style.put_number(&mut self.grid, at, number, Epoch::default());
            }
            (None, Some(text)) => style.put_text(&mut self.grid, at, text),
            (None, None) => style.put_unsaved_formula(&mut self.grid, at),
        }
    }

    fn end_row(&mut self) -> Result<(), String> {
        let first = self.at.row;
        self.at.row = first.saturating_add(self.row_repeats);
        for cell in std::mem::take(&mut self.row) {
            let count = u64::from(cell.repeats) * u64::from(self.row_repeats);
            self.cells = self.cells.saturating_add(count);
            if self.cells > MOST_BYTES / BYTES_PER_CELL {
                return Err(too_large());
            }
            for row in first..self.at.row {
                for column in cell.column..cell.column.saturating_add(cell.repeats) {
                    self.put(&cell, Address { row, column });
                    self.grid.check_size()?;
                }
            }
        }
        Ok(())
    }

    fn take(&mut self, piece: Piece) -> Result<(), String> {
        self.styles.take(&piece);
        match piece {
            Piece::Open(name, tag) => self.open(name, tag),
            Piece::Text(text) if self.is_in_paragraph => {
                let shown = self.cell.as_mut().and_then(|cell| cell.text.as_mut());
                shown.into_iter().for_each(|shown| shown.push_str(text));
            }
            Piece::Close("p") => self.is_in_paragraph = false,
            Piece::Close("annotation") => self.is_in_comment = false,
            Piece::Close("table-cell" | "covered-table-cell") => {
                let is_filled = |cell: &Pending| match &cell.text {
                    _ if cell.value.is_some() => true,
                    Some(text) => !text.trim().is_empty(),
                    None => cell.has_formula,
                };
                self.row.extend(self.cell.take().filter(is_filled));
            }
            Piece::Close("table-row") => self.end_row()?,
            Piece::Close("table") => self.tabs.push(std::mem::take(&mut self.grid).finished()),
            Piece::Text(_) | Piece::Close(_) => {}
        }
        Ok(())
    }
}

/// Reads the two parts of the archive that matter.
pub fn read(styles: &str, content: &str) -> Result<Vec<Grid>, String> {
    let mut book = Book::default();
    walk(styles, |piece| {
        book.styles.take(&piece);
        Ok(())
    })?;
    walk(content, |piece| book.take(piece))?;
    Ok(book.tabs)
}
