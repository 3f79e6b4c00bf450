//! Binary workbooks of Excel 2007 and later, of which calamine gives only the values.

use std::io::Cursor;

use calamine::{Data, DataRef, Dimensions, Reader, SheetType, SheetVisible, Xlsb};

use super::address::{Address, Area};
use super::display::Display;
use super::epoch::Epoch;
use super::grid::Grid;
use super::style::Style;
use super::tabs::{Listed, read_each};

fn address((row, column): (u32, u32)) -> Address {
    Address { row, column }
}

fn fill(book: &mut Xlsb<Cursor<&[u8]>>, name: &str, grid: &mut Grid) -> Result<(), String> {
    grid.notes.push(
        "an xlsb file does not show its formats, struck text or hidden rows; save it as xlsx if \
         it has any"
            .into(),
    );
    let area = |cells: Dimensions| Area {
        first: address(cells.start),
        last: address(cells.end),
    };
    let merged = book.merge_cells_by_sheet_name(name).unwrap_or_default();
    grid.merged = merged.into_iter().map(area).collect();
    let style = Style::default();
    let mut cells = (book.worksheet_cells_reader(name)).map_err(|error| error.to_string())?;
    while let Some(cell) = cells.next_cell().map_err(|error| error.to_string())? {
        let at = address(cell.get_position());
        match cell.get_value() {
            DataRef::Empty => {}
            DataRef::Int(number) => style.put_as(grid, at, *number as f64, &Display::Unknown),
            DataRef::Float(number) => style.put_as(grid, at, *number, &Display::Unknown),
            DataRef::DateTime(time) if time.is_duration() => {
                style.put_time(grid, at, time.as_f64());
            }
            DataRef::DateTime(time) => style.put_as(grid, at, time.as_f64(), &Display::Date),
            DataRef::SharedString(text) => style.put_text(grid, at, text),
            other => style.put_text(grid, at, &Data::from(other.clone()).to_string()),
        }
        grid.check_size()?;
    }
    Ok(())
}

pub fn read(bytes: &[u8], wants_hidden: bool) -> Result<Vec<Grid>, String> {
    let mut book = Xlsb::new(Cursor::new(bytes)).map_err(|error| error.to_string())?;
    let tabs = book.sheets_metadata().iter();
    let worksheets = tabs.filter(|tab| tab.typ == SheetType::WorkSheet);
    let listed = Vec::from_iter(worksheets.map(|tab| Listed {
        name: tab.name.clone(),
        is_hidden: tab.visible != SheetVisible::Visible,
        place: tab.name.clone(),
    }));
    let epoch = Epoch::of(book.has_1904_epoch());
    read_each(&listed, epoch, wants_hidden, |name, grid| {
        fill(&mut book, name, grid)
    })
}
