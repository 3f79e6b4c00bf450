//! The tabs, rows and cells of an OpenDocument file.

use super::styles::Styles;
use crate::files::tables::cells::address::Address;
use crate::files::tables::cells::archive::Archive;
use crate::files::tables::cells::display::{Display, clock};
use crate::files::tables::cells::epoch::Epoch;
use crate::files::tables::cells::grid::{Grid, MOST_BYTES, too_large};
use crate::files::tables::cells::markup::{Piece, Tag, walk};
use crate::files::tables::cells::rich::{Font, Rich};
use crate::files::tables::cells::style::{Style, stored_days};
use crate::files::tables::cells::unreadable::Unreadable;
use crate::line::quantity::{Decimal, number, split_number};

/// About what a cell takes in memory.
const BYTES_PER_CELL: u64 = 20;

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
    text: Option<Rich>,
}

/// How a number is displayed, going by its text. `None` if that shows some other figure.
fn display_from_text(value: f64, shown: &str) -> Option<Display> {
    let (digits, label) = split_number(shown);
    let is_rounded = |decimal| number(digits, decimal).is_ok_and(|it| (it - value).abs() <= 0.5);
    let is_the_value =
        digits.is_empty() || is_rounded(Decimal::Point) || is_rounded(Decimal::Comma);
    (is_the_value || label.is_empty()).then(|| Display::labelled(label))
}

impl Pending {
    fn is_filled(&self) -> bool {
        match &self.text {
            _ if self.value.is_some() => true,
            Some(text) => !text.text().trim().is_empty(),
            None => self.has_formula,
        }
    }

    /// With no format of its own, a cell is known by the text that it was saved with.
    fn put_value(
        &self,
        grid: &mut Grid,
        at: Address,
        style: &Style,
        has_format: bool,
    ) -> Option<()> {
        let value = self.value.as_deref()?;
        let shown = self.text.as_ref().map_or("", |text| text.text().trim());
        let number = || value.trim().parse().ok().filter(|it: &f64| it.is_finite());
        match self.value_type.as_deref()? {
            "percentage" => style.put_as(grid, at, number()?, &Display::Percent),
            "float" | "currency" if has_format => style.put_number(grid, at, number()?),
            "float" | "currency" => {
                style.put_as(grid, at, number()?, &display_from_text(number()?, shown)?);
            }
            "time" | "date" => match stored_days(value) {
                Some(days) if style.format.display_of(days).is_a_time() => {
                    style.put_time(grid, at, days);
                }
                Some(days) => {
                    let as_hours = clock(days, false).text;
                    let display = Display::Clock {
                        has_seconds: shown != as_hours && shown != format!("0{as_hours}"),
                        is_elapsed: true,
                    };
                    style.put_as(grid, at, days, &display);
                }
                None => style.put_text(grid, at, value),
            },
            _ => return None,
        }
        Some(())
    }

    fn put(&self, grid: &mut Grid, at: Address, styles: &mut Styles, name: Option<&str>) {
        let format = styles.format(name);
        let has_format = format.is_some();
        let own = styles.font(name, Font::default());
        let is_struck = self
            .text
            .as_ref()
            .map_or(own.is_struck, |it| it.is_struck(own));
        let mut style = Style {
            format: format.unwrap_or_default(),
            font: Font { is_struck, ..own },
        };
        if self.put_value(grid, at, &style, has_format).is_none() {
            style.font = own;
            match (&self.text, &self.value) {
                (Some(text), _) => text.put(grid, at, own),
                (None, Some(value)) => style.put_text(grid, at, value),
                (None, None) => style.put_unsaved_formula(grid, at),
            }
        }
    }
}

/// Columns that stand together and have one style.
struct Columns {
    /// The column after the last.
    end: u32,
    style: Option<String>,
}

#[derive(Default)]
struct Book {
    styles: Styles,
    epoch: Epoch,
    tabs: Vec<Grid>,
    grid: Grid,
    at: Address,
    columns: Vec<Columns>,
    row_repeats: u32,
    row_style: Option<String>,
    row: Vec<Pending>,
    cell: Option<Pending>,
    /// Of each open element of a cell's text. `None` for the cell's own.
    fonts: Vec<Option<Font>>,
    /// Open elements of a comment, a text box or a drawing, which only lie over the cells.
    overlaid: usize,
    cells: u64,
}

fn repeats(tag: &Tag, name: &str) -> u32 {
    tag.count(name).unwrap_or(1).max(1)
}

impl Book {
    fn style_name(&self, cell: &Pending, column: u32) -> Option<String> {
        let run = self.columns.partition_point(|run| run.end <= column);
        let of_column = self.columns.get(run).and_then(|run| run.style.as_ref());
        (cell
            .style
            .as_ref()
            .or(self.row_style.as_ref())
            .or(of_column))
        .cloned()
    }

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
            has_formula: tag.value("formula").is_some(),
            ..Pending::default()
        };
        self.at.column = self.at.column.saturating_add(cell.repeats);
        self.cell = Some(cell);
    }

    fn add_text(&mut self, text: &str) {
        if let Some((cell, &font)) = self.cell.as_mut().zip(self.fonts.last()) {
            cell.text.get_or_insert_default().push(text, font);
        }
    }

    fn open_in_cell(&mut self, name: &str, tag: &Tag) {
        let is_text = match name {
            "p" | "h" => true,
            "annotation" | "frame" | "custom-shape" => false,
            _ => !self.fonts.is_empty(),
        };
        if !is_text {
            self.overlaid = 1;
            return;
        }
        let around = self.fonts.last().copied().flatten();
        let font = tag.value("style-name").map(|name| {
            let of_cell = self
                .cell
                .as_ref()
                .and_then(|it| self.style_name(it, it.column));
            let own = self.styles.font(of_cell.as_deref(), Font::default());
            self.styles.font(Some(&name), around.unwrap_or(own))
        });
        self.fonts.push(font.or(around));
        if matches!(name, "p" | "h" | "s" | "tab" | "line-break") {
            self.add_text(" ");
        }
    }

    fn open(&mut self, name: &str, tag: &Tag) {
        match name {
            "null-date" => {
                self.epoch = Epoch::of(
                    tag.get("date-value")
                        .is_some_and(|it| it.starts_with("1904")),
                );
            }
            "shapes" => self.overlaid = 1,
            "table" => {
                self.grid = Grid::of_tab(&tag.get("name").unwrap_or_default());
                self.grid.is_hidden = self.styles.hide(tag);
                self.grid.epoch = self.epoch;
                self.at = Address::default();
                self.columns.clear();
            }
            "table-column" => {
                let first = self.columns.last().map_or(0, |run| run.end);
                let count = repeats(tag, "number-columns-repeated");
                if self.styles.hide(tag) {
                    self.grid.hidden_columns.add(first, count);
                }
                self.columns.push(Columns {
                    end: first.saturating_add(count),
                    style: tag.get("default-cell-style-name"),
                });
            }
            "table-row" => {
                self.at.column = 0;
                self.row_repeats = repeats(tag, "number-rows-repeated");
                self.row_style = tag.get("default-cell-style-name");
                if self.styles.hide(tag) {
                    self.grid.hidden_rows.add(self.at.row, self.row_repeats);
                }
            }
            "table-cell" | "covered-table-cell" => self.start_cell(tag),
            _ => {}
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
            for column in cell.column..cell.column.saturating_add(cell.repeats) {
                let style = self.style_name(&cell, column);
                for row in first..self.at.row {
                    let at = Address { row, column };
                    cell.put(&mut self.grid, at, &mut self.styles, style.as_deref());
                    self.grid.check_size()?;
                }
            }
        }
        Ok(())
    }

    fn take(&mut self, piece: Piece) -> Result<(), String> {
        self.styles.take(&piece);
        match piece {
            Piece::Open(..) if self.overlaid > 0 => self.overlaid += 1,
            Piece::Close(_) if self.overlaid > 0 => self.overlaid -= 1,
            Piece::Text(_) if self.overlaid > 0 => {}
            Piece::Open(name, tag) if self.cell.is_some() => self.open_in_cell(name, tag),
            Piece::Open(name, tag) => self.open(name, tag),
            Piece::Text(text) => self.add_text(text),
            Piece::Close(_) if !self.fonts.is_empty() => drop(self.fonts.pop()),
            Piece::Close("table-cell" | "covered-table-cell") => {
                self.row.extend(self.cell.take().filter(Pending::is_filled));
            }
            Piece::Close("table-row") => self.end_row()?,
            Piece::Close("table") => self.tabs.push(std::mem::take(&mut self.grid).finished()),
            Piece::Close(_) => {}
        }
        Ok(())
    }
}

pub fn read(archive: &mut Archive) -> Result<Vec<Grid>, Unreadable> {
    if (archive.text("META-INF/manifest.xml")?).contains("encryption-data") {
        return Err(Unreadable::Encrypted);
    }
    let mut book = Book::default();
    walk(
        &archive.text("styles.xml")?,
        |_| false,
        |piece| {
            book.styles.take(&piece);
            Ok(())
        },
    )?;
    // Tracked changes hold the cells' former values, and a link holds a copy of another file's.
    let is_skipped = |name: &str| matches!(name, "tracked-changes" | "dde-links");
    walk(&archive.text("content.xml")?, is_skipped, |piece| {
        book.take(piece)
    })?;
    Ok(book.tabs)
}
