//! Workbooks of Excel 2007 and later, cell by cell, so that a stray cell far away costs nothing.

use std::collections::{BTreeSet, HashMap};
use std::io::Cursor;

use calamine::{DataRef, Dimensions, Reader, Xlsb, Xlsx};

use super::address::{Address, Area, position};
use super::display::{Display, Epoch, Style};
use super::grid::Grid;
use super::markup::{Piece, walk};

type Bytes<'a> = Cursor<&'a [u8]>;

/// What calamine does not give of a workbook.
#[derive(Default)]
pub struct Parts {
    /// Where each tab is in the archive.
    paths: HashMap<String, String>,
    /// Its writer did not calculate, and saved 0 for each formula.
    is_uncalculated: bool,
}

impl Parts {
    pub fn survey(workbook: &str, relations: &str) -> Result<Self, String> {
        let mut targets = HashMap::new();
        walk(relations, |piece| {
            if let Piece::Open("Relationship", tag) = piece {
                targets.extend(tag.get("Id").zip(tag.get("Target")));
            }
            Ok(())
        })?;
        let mut parts = Self::default();
        walk(workbook, |piece| {
            match piece {
                Piece::Open("sheet", tag) => {
                    let target = tag.get("id").and_then(|id| targets.get(&id));
                    let path = target.map(|target| match target.strip_prefix('/') {
                        Some(whole) => whole.into(),
                        None => format!("xl/{target}"),
                    });
                    parts.paths.extend(tag.get("name").zip(path));
                }
                Piece::Open("calcPr", tag) => parts.is_uncalculated = tag.is_set("fullCalcOnLoad"),
                _ => {}
            }
            Ok(())
        })?;
        Ok(parts)
    }

    pub fn path_of(&self, tab: &str) -> &str {
        self.paths.get(tab).map_or("", String::as_str)
    }

    /// Marks a tab's hidden rows and columns, and gives its formulas that have no saved value.
    fn survey_tab(&self, xml: &str, grid: &mut Grid) -> Result<BTreeSet<Address>, String> {
        let mut unsaved = BTreeSet::new();
        if !["hidden=", "<f", ":f>"]
            .iter()
            .any(|sign| xml.contains(sign))
        {
            return Ok(unsaved);
        }
        let mut at = Address::default();
        let mut is_text = false;
        let mut has_formula = false;
        let mut is_in_value = false;
        let mut value = String::new();
        let mut zeros = Vec::new();
        let mut has_calculated = false;
        walk(xml, |piece| {
            match piece {
                Piece::Open("col", tag) if tag.is_set("hidden") => {
                    let first = tag.count("min").unwrap_or(1).saturating_sub(1);
                    let end = tag.count("max").unwrap_or(0);
                    grid.hidden_columns.add(first, end.saturating_sub(first));
                }
                Piece::Open("row", tag) => {
                    at.row = tag
                        .get("r")
                        .and_then(|row| position(&row))
                        .unwrap_or(at.row);
                    at.column = 0;
                    if tag.is_set("hidden") {
                        grid.hidden_rows.add(at.row, 1);
                    }
                }
                Piece::Close("row") => at.row = at.row.saturating_add(1),
                Piece::Open("c", tag) => {
                    at = tag
                        .get("r")
                        .and_then(|at| Address::parse(&at))
                        .unwrap_or(at);
                    is_text = tag.get("t").is_some_and(|kind| kind.contains("tr"));
                    has_formula = false;
                    value.clear();
                }
                Piece::Open("f", _) => has_formula = true,
                Piece::Open("v", _) => is_in_value = true,
                Piece::Close("v") => is_in_value = false,
                Piece::Text(text) if is_in_value => value.push_str(text),
                Piece::Close("c") => {
                    match value.trim() {
                        _ if !has_formula || is_text => {}
                        "" => drop(unsaved.insert(at)),
                        "0" => zeros.push(at),
                        _ => has_calculated = true,
                    }
                    at.column = at.column.saturating_add(1);
                }
                _ => {}
            }
            Ok(())
        })?;
        if self.is_uncalculated && !has_calculated {
            unsaved.extend(zeros);
        }
        Ok(unsaved)
    }
}

fn address((row, column): (u32, u32)) -> Address {
    Address { row, column }
}

fn areas(merged: Vec<Dimensions>) -> Vec<Area> {
    let area = |cells: Dimensions| Area {
        first: address(cells.start),
        last: address(cells.end),
    };
    merged.into_iter().map(area).collect()
}

fn put(grid: &mut Grid, at: Address, data: &DataRef, style: &Style, epoch: Epoch) {
    match data {
        DataRef::Empty => {}
        DataRef::Int(number) => style.put_number(grid, at, *number as f64, epoch),
        DataRef::Float(number) => style.put_number(grid, at, *number, epoch),
        DataRef::DateTime(time) if style.display == Display::Unknown => {
            let code = if time.is_duration() { "[h]:mm:ss" } else { "d" };
            let style = Style {
                display: Display::of_code(code),
                is_struck: false,
            };
            style.put_number(grid, at, time.as_f64(), epoch);
        }
        DataRef::DateTime(time) => style.put_number(grid, at, time.as_f64(), epoch),
        DataRef::SharedString(text) => style.put_text(grid, at, text),
        other => style.put_text(grid, at, &calamine::Data::from(other.clone()).to_string()),
    }
}

fn epoch(is_1904: bool) -> Epoch {
    if is_1904 {
        Epoch::Of1904
    } else {
        Epoch::Of1900
    }
}

fn style_of(style: &calamine::Style) -> Style {
    let display =
        style
            .number_format
            .as_ref()
            .map(|format| match Display::of_code(&format.format_code) {
                Display::Plain if format.format_code == "General" => {
                    Display::built_in(format.format_id.unwrap_or(0))
                }
                display => display,
            });
    Style {
        display: display.unwrap_or_default(),
        is_struck: style
            .font
            .as_ref()
            .is_some_and(|font| font.has_strikethrough()),
    }
}

/// `xml` is the tab's own part of the archive.
pub fn tab(book: &mut Xlsx<Bytes>, name: &str, parts: &Parts, xml: &str) -> Result<Grid, String> {
    let mut grid = Grid::of_tab(name);
    let unsaved = parts.survey_tab(xml, &mut grid)?;
    if xml.is_empty() || xml.contains("mergeCell") {
        grid.merged = areas(book.merge_cells_by_sheet_name(name).unwrap_or_default());
    }
    let epoch = epoch(book.has_1904_epoch());
    let mut cells = book
        .worksheet_cells_reader(name)
        .map_err(|error| error.to_string())?;
    let styles: Vec<Style> = cells.styles().iter().map(style_of).collect();
    let plain = Style::default();
    while let Some((cell, style)) = cells
        .next_cell_with_style_id()
        .map_err(|error| error.to_string())?
    {
        let at = address(cell.get_position());
        let style = styles.get(style).unwrap_or(&plain);
        if unsaved.contains(&at) {
            style.put_unsaved_formula(&mut grid, at);
        } else {
            put(&mut grid, at, cell.get_value(), style, epoch);
        }
        grid.check_size()?;
    }
    Ok(grid.finished())
}

/// Of a binary workbook, calamine gives only the values.
pub fn binary_tab(book: &mut Xlsb<Bytes>, name: &str) -> Result<Grid, String> {
    let mut grid = Grid::of_tab(name);
    grid.notes.push(
        "an xlsb file does not show its formats or hidden rows; save it as xlsx if it has any"
            .into(),
    );
    grid.merged = areas(book.merge_cells_by_sheet_name(name).unwrap_or_default());
    let epoch = epoch(book.has_1904_epoch());
    let style = Style {
        display: Display::Unknown,
        is_struck: false,
    };
    let mut cells = book
        .worksheet_cells_reader(name)
        .map_err(|error| error.to_string())?;
    while let Some(cell) = cells.next_cell().map_err(|error| error.to_string())? {
        put(
            &mut grid,
            address(cell.get_position()),
            cell.get_value(),
            &style,
            epoch,
        );
        grid.check_size()?;
    }
    Ok(grid.finished())
}

/// The worksheets of either kind of workbook, without its charts.
pub fn worksheets<'a>(book: &impl Reader<Bytes<'a>>) -> Vec<calamine::Sheet> {
    let mut tabs = book.sheets_metadata().to_vec();
    tabs.retain(|tab| tab.typ == calamine::SheetType::WorkSheet);
    tabs
}
