//! Workbooks: xlsx, xls and ods.

use std::collections::HashSet;
use std::io::{self, Cursor, Read};

use calamine::{Data, Reader, SheetVisible, Sheets, Xlsx};

use super::grid::{Address, Grid, Kind};
use crate::line::DAY;
use crate::line::limits::{MEGABYTE, UNPACKED_MEGABYTES};
use crate::line::text::{excerpt, plain, rounded, suggestion};

const MOST_BYTES: u64 = UNPACKED_MEGABYTES * MEGABYTE;
/// About what a cell takes in memory.
const BYTES_PER_CELL: f64 = 20.0;
/// A date within this many days of the epoch is a duration.
const MOST_DAYS: f64 = 31.0;
/// Digits of a duration that survive being stored in days.
const DURATION_DIGITS: usize = 9;

pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0")
}

fn too_large() -> String {
    format!(
        "it unpacks past the limit of {UNPACKED_MEGABYTES} MB; copy the line's table to a new \
         workbook"
    )
}

fn unreadable(cause: impl ToString) -> String {
    format!(
        "this workbook cannot be read ({}); save it again as xlsx or CSV, with no password",
        excerpt(&cause.to_string())
    )
}

/// Unpacks every part, since the sizes that an archive declares may be false. Gives the XML of an
/// ods file.
fn unpack(bytes: &[u8]) -> Result<String, String> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(unreadable)?;
    if archive
        .decompressed_size()
        .is_some_and(|size| size > MOST_BYTES.into())
    {
        return Err(too_large());
    }
    let mut left = MOST_BYTES;
    let mut content = Vec::new();
    let content_index = archive.index_for_name("content.xml");
    for index in 0..archive.len() {
        let mut part = archive.by_index(index).map_err(unreadable)?.take(left + 1);
        let size = if Some(index) == content_index {
            io::copy(&mut part, &mut content)
        } else {
            io::copy(&mut part, &mut io::sink())
        };
        left = left
            .checked_sub(size.map_err(unreadable)?)
            .ok_or_else(too_large)?;
    }
    Ok(String::from_utf8(content).unwrap_or_default())
}

fn attribute<'a>(tag: &'a str, name: &str) -> Option<&'a str> {
    tag.split_once(name)?.1.get(2..)?.split(['"', '\'']).next()
}

/// Reads two things from an ods file that calamine does not give: whether its repeated rows would
/// fill the memory, and which numbers it shows as percentages.
fn survey_ods(content: &str) -> Result<HashSet<u64>, String> {
    let repeats = |tag, name| {
        attribute(tag, name)
            .and_then(|count| count.parse().ok())
            .unwrap_or(1.0)
    };
    let mut percentages = HashSet::new();
    let mut row = 0.0;
    let mut column = 0.0;
    let mut width = 0.0_f64;
    // Cells of this tab, and of the tabs before it.
    let mut filled = 0.0;
    let mut earlier = 0.0;
    for tag in content.split('<').filter(|tag| tag.starts_with("table:")) {
        match tag.split([' ', '\n', '/', '>']).next() {
            Some("table:table") => {
                earlier += std::mem::take(&mut filled);
                row = 0.0;
                width = 0.0;
            }
            Some("table:table-row") => {
                row += repeats(tag, "number-rows-repeated");
                column = 0.0;
            }
            Some("table:table-cell" | "table:covered-table-cell") => {
                column += repeats(tag, "number-columns-repeated");
                let Some(kind) = attribute(tag, "office:value-type") else {
                    continue;
                };
                width = width.max(column);
                filled = row * width;
                let number = tag
                    .split("office:value=")
                    .nth(1)
                    .and_then(|rest| rest.split(['"', '\'']).nth(1));
                percentages.extend(
                    number
                        .filter(|_| kind == "percentage")
                        .and_then(|number| number.parse().ok())
                        .map(f64::to_bits),
                );
            }
            _ => {}
        }
    }
    if BYTES_PER_CELL * (earlier + filled) > MOST_BYTES as f64 {
        Err(too_large())
    } else {
        Ok(percentages)
    }
}

fn push(
    grid: &mut Grid,
    (row, column): (u32, u32),
    data: &Data,
    number_kind: Kind,
) -> Result<(), String> {
    let (text, kind) = match data {
        Data::Empty => return Ok(()),
        Data::Int(_) | Data::Float(_) => (data.to_string(), number_kind),
        Data::DateTime(time) if time.is_duration() || time.as_f64() < MOST_DAYS => (
            format!("{} s", plain(rounded(time.as_f64() * DAY, DURATION_DIGITS))),
            number_kind,
        ),
        Data::DateTime(time) => {
            let (year, month, day, ..) = time.to_ymd_hms_milli();
            (format!("the date {year}-{month:02}-{day:02}"), Kind::Text)
        }
        Data::DurationIso(duration) => (duration.replace(['P', 'T'], ""), Kind::Number),
        _ => (data.to_string(), Kind::Text),
    };
    grid.push(Address { row, column }, &text, kind);
    if grid.bytes() as u64 > MOST_BYTES {
        Err(too_large())
    } else {
        Ok(())
    }
}

/// Cell by cell, so that one stray cell far from the table costs nothing.
fn xlsx_tab(book: &mut Xlsx<Cursor<&[u8]>>, name: &str) -> Result<Grid, String> {
    let mut grid = Grid::of_tab(name);
    let mut cells = book.worksheet_cells_reader(name).map_err(unreadable)?;
    // A percent sign in quotes or after a backslash is only a label.
    let kind_of = |code: &str| match code
        .split('"')
        .step_by(2)
        .collect::<String>()
        .replace("\\%", "")
        .to_lowercase()
    {
        code if code.contains('%') => Kind::Percentage,
        code if code.replace(']', "").contains("h:mm") && !code.contains("ss") => {
            Kind::HoursAndMinutes
        }
        _ => Kind::Number,
    };
    let formats = cells
        .styles()
        .iter()
        .map(|style| style.number_format.as_ref());
    let kinds: Vec<Kind> = formats
        .map(|format| format.map_or(Kind::Number, |format| kind_of(&format.format_code)))
        .collect();
    while let Some((cell, style)) = cells.next_cell_with_style_id().map_err(unreadable)? {
        let kind = kinds.get(style).copied().unwrap_or(Kind::Number);
        push(
            &mut grid,
            cell.get_position(),
            &cell.get_value().clone().into(),
            kind,
        )?;
    }
    Ok(grid.sorted())
}

fn tabs(bytes: &[u8], wanted: Option<&str>) -> Result<Vec<Grid>, String> {
    let percentages = if bytes.starts_with(b"PK") {
        survey_ods(&unpack(bytes)?)?
    } else {
        HashSet::new()
    };
    let mut book = calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(unreadable)?;
    let all: Vec<_> = book
        .sheets_metadata()
        .iter()
        .filter(|tab| tab.typ == calamine::SheetType::WorkSheet)
        .cloned()
        .collect();
    let chosen: Vec<&calamine::Sheet> = match wanted {
        None => all
            .iter()
            .filter(|tab| tab.visible == SheetVisible::Visible)
            .collect(),
        Some(wanted) => {
            let named = all
                .iter()
                .find(|tab| tab.name.trim().to_lowercase() == wanted.trim().to_lowercase());
            let numbered = || all.get(wanted.parse::<usize>().ok()?.checked_sub(1)?);
            let names: Vec<&str> = all.iter().map(|tab| tab.name.as_str()).collect();
            let missing = || {
                format!(
                    "there is no tab `{}`; {}",
                    excerpt(wanted),
                    suggestion(wanted, &names)
                )
            };
            vec![named.or_else(numbered).ok_or_else(missing)?]
        }
    };
    let is_ods = matches!(book, Sheets::Ods(_));
    let kind_of = |data: &Data| match data {
        Data::Float(number) if percentages.contains(&number.to_bits()) => Kind::Percentage,
        _ if is_ods => Kind::Number,
        _ => Kind::Unformatted,
    };
    let mut held = 0;
    let read = |tab: &calamine::Sheet| {
        let mut grid = if let Sheets::Xlsx(book) = &mut book {
            xlsx_tab(book, &tab.name)?
        } else {
            let mut grid = Grid::of_tab(&tab.name);
            let range = book.worksheet_range(&tab.name).map_err(unreadable)?;
            let (top, left) = range.start().unwrap_or_default();
            for (row, column, data) in range.used_cells() {
                push(
                    &mut grid,
                    (top + row as u32, left + column as u32),
                    data,
                    kind_of(data),
                )?;
            }
            grid
        };
        let merged = match &mut book {
            Sheets::Xlsx(book) => book
                .merge_cells_by_sheet_name(&tab.name)
                .unwrap_or_default(),
            Sheets::Xls(book) => book
                .merge_cells_by_sheet_name(&tab.name)
                .unwrap_or_default(),
            _ => Vec::new(),
        };
        grid.fill_down(merged.iter().map(|cells| {
            (
                Address {
                    row: cells.start.0,
                    column: cells.start.1,
                },
                cells.end.0,
            )
        }));
        held += grid.bytes() as u64;
        if held > 2 * MOST_BYTES {
            Err(too_large())
        } else {
            Ok(grid.sorted())
        }
    };
    chosen.into_iter().map(read).collect()
}

/// The wanted tab, by name or number, or else every visible one.
pub fn read(bytes: &[u8], wanted: Option<&str>) -> Result<Vec<Grid>, String> {
    std::panic::catch_unwind(|| tabs(bytes, wanted))
        .unwrap_or_else(|_| Err(unreadable("it is damaged")))
}
