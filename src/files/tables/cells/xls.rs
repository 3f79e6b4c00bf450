//! Workbooks of Excel 5 to 2003. calamine gives neither their formats nor their hidden rows, and
//! holds every empty cell between the filled ones.

use std::collections::HashMap;
use std::io::{Cursor, Read};
use std::rc::Rc;

use super::address::{Address, Area};
use super::biff::{Record, Strings, Text, records};
use super::epoch::Epoch;
use super::format::Format;
use super::grid::{Grid, too_large};
use super::rich::{Font, Rich, Script};
use super::style::{POINTS_PER_DIGIT, Style, is_too_thin};
use super::tabs::{Listed, read_each};
use super::unreadable::Unreadable;

// The kinds of record, by their names in [MS-XLS].
const FORMULA: u16 = 0x0006;
const EOF: u16 = 0x000a;
const DATE_1904: u16 = 0x0022;
const FILE_PASS: u16 = 0x002f;
const FONT: u16 = 0x0031;
const CODE_PAGE: u16 = 0x0042;
const COL_INFO: u16 = 0x007d;
const BOUND_SHEET: u16 = 0x0085;
const MUL_RK: u16 = 0x00bd;
const RSTRING: u16 = 0x00d6;
const XF: u16 = 0x00e0;
const MERGE_CELLS: u16 = 0x00e5;
const SST: u16 = 0x00fc;
const LABEL_SST: u16 = 0x00fd;
const NUMBER: u16 = 0x0203;
const LABEL: u16 = 0x0204;
const BOOL_ERR: u16 = 0x0205;
const STRING: u16 = 0x0207;
const ROW: u16 = 0x0208;
const RK: u16 = 0x027e;
const FORMAT: u16 = 0x041e;
const BOF: u16 = 0x0809;

const EXCEL_97: u16 = 0x0600;
const FONT_IS_STRUCK: u16 = 0x08;
const ROW_IS_HIDDEN: u16 = 0x20;
const COLUMN_IS_HIDDEN: u16 = 0x01;
const HEIGHTS_PER_POINT: f64 = 20.0;
const WIDTHS_PER_DIGIT: f64 = 256.0;
/// No font has this number, so the later ones are each one further on.
const MISSING_FONT: usize = 4;
/// The token of `""` in a formula.
const EMPTY_STRING: [u8; 2] = [0x17, 0x00];

/// What the tabs share.
struct Globals {
    strings: Strings,
    epoch: Epoch,
    fonts: Vec<Font>,
    formats: HashMap<u16, Rc<Format>>,
    styles: Vec<Style>,
    shared: Vec<Rich>,
    /// Each with the byte at which its records start.
    tabs: Vec<Listed<usize>>,
}

impl Globals {
    fn font(&self, number: u16) -> Font {
        let number = usize::from(number);
        let font = self.fonts.get(number - usize::from(number > MISSING_FONT));
        font.copied().unwrap_or_default()
    }

    fn rich(&self, Text { plain, runs }: Text) -> Rich {
        if runs.is_empty() {
            return plain.into();
        }
        let mut rich = Rich::default();
        let mut runs = runs.iter().peekable();
        let mut font = None;
        let mut units = 0;
        for character in plain.chars() {
            while let Some(run) = runs.next_if(|run| usize::from(run.from) <= units) {
                font = Some(self.font(run.font));
            }
            rich.push(character.encode_utf8(&mut [0; 4]), font);
            units += character.len_utf16();
        }
        rich
    }

    fn take(&mut self, mut record: Record) -> Option<()> {
        match (record.kind, self.strings) {
            (BOF, _) if record.short()? >= EXCEL_97 => self.strings = Strings::Unicode,
            (CODE_PAGE, Strings::Bytes(usual)) => {
                let encoding = codepage::to_encoding(record.short()?);
                self.strings = Strings::Bytes(encoding.unwrap_or(usual));
            }
            (DATE_1904, _) if record.short()? == 1 => self.epoch = Epoch::Of1904,
            (FONT, _) => {
                record.skip(2)?;
                let is_struck = record.short()? & FONT_IS_STRUCK != 0;
                let script = match record.skip(4).and_then(|()| record.short()) {
                    Some(1) => Script::Raised,
                    Some(2) => Script::Lowered,
                    _ => Script::Level,
                };
                self.fonts.push(Font { is_struck, script });
            }
            (FORMAT, strings) => {
                let number = record.short()?;
                let code = match strings {
                    Strings::Unicode => record.long_text(strings)?.plain,
                    Strings::Bytes(_) => record.short_text(strings)?,
                };
                self.formats.insert(number, Format::parse(&code).into());
            }
            (XF, _) => {
                let font = self.font(record.short()?);
                let number = record.short()?;
                let built_in = || Format::built_in(number.into()).into();
                let format = self.formats.entry(number).or_insert_with(built_in).clone();
                self.styles.push(Style { format, font });
            }
            (SST, strings) => {
                record.skip(8)?;
                while let Some(text) = record.long_text(strings) {
                    self.shared.push(self.rich(text));
                }
            }
            (BOUND_SHEET, strings) => {
                let place = record.long()? as usize;
                let [visibility, kind] = record.bytes()?;
                let listed = Listed {
                    place,
                    name: record.short_text(strings)?,
                    is_hidden: visibility & 3 != 0,
                };
                // The other kinds are charts and macros.
                self.tabs.extend((kind == 0).then_some(listed));
            }
            _ => {}
        }
        Some(())
    }
}

fn error_text(code: u8) -> &'static str {
    match code {
        0x07 => "#DIV/0!",
        0x0f => "#VALUE!",
        0x17 => "#REF!",
        0x1d => "#NAME?",
        0x24 => "#NUM!",
        0x2a => "#N/A",
        _ => "#NULL!",
    }
}

struct Tab<'a> {
    globals: &'a Globals,
    grid: &'a mut Grid,
    /// A formula whose text comes in a later record.
    awaiting: Option<(Address, Style)>,
}

impl Tab<'_> {
    fn style(&self, record: &mut Record) -> Option<Style> {
        let style = self.globals.styles.get(usize::from(record.short()?));
        Some(style.cloned().unwrap_or_default())
    }

    fn formula(&mut self, mut record: Record, at: Address, style: Style) -> Option<()> {
        let grid = &mut *self.grid;
        match record.bytes::<8>()? {
            [0, .., 0xff, 0xff] => self.awaiting = Some((at, style)),
            [1, _, flag, .., 0xff, 0xff] => style.put_text(grid, at, &(flag != 0).to_string()),
            [2, _, code, .., 0xff, 0xff] => style.put_text(grid, at, error_text(code)),
            // Programs that do not calculate save an empty text, as does a formula that gives one.
            [3, .., 0xff, 0xff] => {
                record.skip(8)?;
                if !record.rest().windows(2).any(|token| token == EMPTY_STRING) {
                    style.put_unsaved_formula(grid, at);
                }
            }
            bytes => style.put_number(grid, at, f64::from_le_bytes(bytes)),
        }
        Some(())
    }

    fn cell(&mut self, mut record: Record) -> Option<()> {
        let strings = self.globals.strings;
        let mut at = Address {
            row: record.short()?.into(),
            column: record.short()?.into(),
        };
        let mut style = self.style(&mut record)?;
        match record.kind {
            NUMBER => {
                style.put_number(self.grid, at, f64::from_le_bytes(record.bytes()?));
            }
            RK | MUL_RK => {
                while let Some(number) = record.packed_number() {
                    style.put_number(self.grid, at, number);
                    at.column += 1;
                    style = self.style(&mut record).unwrap_or_default();
                }
            }
            LABEL_SST => {
                let text = self.globals.shared.get(record.long()? as usize)?;
                style.put_rich(self.grid, at, text);
            }
            BOOL_ERR => match record.bytes()? {
                [flag, 0] => style.put_text(self.grid, at, &(flag != 0).to_string()),
                [code, _] => style.put_text(self.grid, at, error_text(code)),
            },
            FORMULA => self.formula(record, at, style)?,
            kind => {
                let mut text = record.long_text(strings)?;
                if kind == RSTRING {
                    let count = record.run_number(strings).unwrap_or(0);
                    text.runs = record.runs(count, strings)?;
                }
                style.put_rich(self.grid, at, &self.globals.rich(text));
            }
        }
        Some(())
    }

    fn take(&mut self, mut record: Record) -> Option<()> {
        match record.kind {
            NUMBER | RK | MUL_RK | LABEL_SST | LABEL | RSTRING | BOOL_ERR | FORMULA => {
                self.cell(record)?;
            }
            STRING => {
                if let Some((at, style)) = self.awaiting.take() {
                    let text = record.long_text(self.globals.strings)?;
                    style.put_rich(self.grid, at, &text.plain.into());
                }
            }
            ROW => {
                let row = record.short()?;
                record.skip(4)?;
                let points = f64::from(record.short()?) / HEIGHTS_PER_POINT;
                record.skip(4)?;
                if record.short()? & ROW_IS_HIDDEN != 0 || is_too_thin(points) {
                    self.grid.hidden_rows.add(row.into(), 1);
                }
            }
            COL_INFO => {
                let first = u32::from(record.short()?);
                let count = (u32::from(record.short()?) + 1).saturating_sub(first);
                let points = POINTS_PER_DIGIT * f64::from(record.short()?) / WIDTHS_PER_DIGIT;
                record.skip(2)?;
                if record.short()? & COLUMN_IS_HIDDEN != 0 || is_too_thin(points) {
                    self.grid.hidden_columns.add(first, count);
                }
            }
            MERGE_CELLS => {
                for _ in 0..record.short()? {
                    let mut next = || record.short().map(u32::from);
                    let [top, bottom, left, right] = [next()?, next()?, next()?, next()?];
                    self.grid.merged.push(Area {
                        first: Address {
                            row: top,
                            column: left,
                        },
                        last: Address {
                            row: bottom,
                            column: right,
                        },
                    });
                }
            }
            _ => {}
        }
        Some(())
    }
}

fn damaged() -> String {
    "it is damaged".into()
}

/// Hands over the records up to the end of the part that `stream` starts with.
fn read_part(
    stream: &[u8],
    mut take: impl FnMut(Record) -> Result<(), String>,
) -> Result<usize, String> {
    // A chart on a tab is a part within that part.
    let mut depth = 0;
    for (count, record) in records(stream).enumerate() {
        match record.kind {
            EOF if depth <= 1 => return Ok(count),
            EOF => depth -= 1,
            kind => {
                depth += usize::from(kind == BOF);
                if depth == 1 {
                    take(record)?;
                }
            }
        }
    }
    Err(damaged())
}

fn stream_of(bytes: &[u8]) -> Result<Vec<u8>, Unreadable> {
    let mut file = cfb::CompoundFile::open(Cursor::new(bytes)).map_err(|_| damaged())?;
    if file.exists("\u{9}DRMContent")
        || file.exists("\u{6}DataSpaces/TransformInfo/DRMEncryptedTransform")
    {
        return Err(Unreadable::Restricted);
    }
    if file.exists("EncryptedPackage") {
        return Err(Unreadable::Encrypted);
    }
    let name = ["Workbook", "Book"]
        .into_iter()
        .find(|name| file.exists(name));
    let mut stream = Vec::new();
    file.open_stream(name.ok_or(Unreadable::Foreign("another kind of Office file"))?)
        .and_then(|found| found.take(bytes.len() as u64).read_to_end(&mut stream))
        .map_err(|_| damaged())?;
    let kinds = records(&stream).map(|record| record.kind);
    if kinds
        .take_while(|&kind| kind != EOF)
        .any(|kind| kind == FILE_PASS)
    {
        return Err(Unreadable::Encrypted);
    }
    match Unreadable::by_age(&stream) {
        Some(old) if !stream.starts_with(&BOF.to_le_bytes()) => Err(old),
        _ => Ok(stream),
    }
}

pub fn read(bytes: &[u8], wants_hidden: bool) -> Result<Vec<Grid>, Unreadable> {
    let stream = stream_of(bytes)?;
    let mut globals = Globals {
        strings: Strings::Bytes(encoding_rs::WINDOWS_1252),
        epoch: Epoch::default(),
        fonts: Vec::new(),
        formats: HashMap::new(),
        styles: Vec::new(),
        shared: Vec::new(),
        tabs: Vec::new(),
    };
    read_part(&stream, |record| globals.take(record).ok_or_else(damaged))?;
    let mut records_read = 0;
    let fill = |&start: &usize, grid: &mut Grid| {
        let mut tab = Tab {
            globals: &globals,
            grid,
            awaiting: None,
        };
        records_read += read_part(stream.get(start..).ok_or_else(damaged)?, |record| {
            tab.take(record).ok_or_else(damaged)?;
            tab.grid.check_size()
        })?;
        // Tabs that share their records could be read for ever.
        if records_read > stream.len() {
            return Err(too_large());
        }
        Ok(())
    };
    Ok(read_each(&globals.tabs, globals.epoch, wants_hidden, fill)?)
}
