//! Which kind of workbook a file is, and its tabs within the limits on size.

use std::io::{self, Cursor, Read};

use calamine::{Reader, SheetVisible, Xlsb, Xlsx};

use super::grid::{Grid, MOST_BYTES, too_large};
use super::{ods, xls, xlsx};
use crate::line::text::excerpt;

const ZIP: &[u8] = b"PK\x03\x04";
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";

pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP) || bytes.starts_with(COMPOUND_FILE)
}

struct Archive<'a>(zip::ZipArchive<Cursor<&'a [u8]>>);

impl<'a> Archive<'a> {
    /// Unpacks every part once, since the sizes that an archive declares may be false.
    fn open(bytes: &'a [u8]) -> Result<Self, String> {
        let mut zip =
            zip::ZipArchive::new(Cursor::new(bytes)).map_err(|error| error.to_string())?;
        if zip.decompressed_size() > Some(MOST_BYTES.into()) {
            return Err(too_large());
        }
        let mut left = MOST_BYTES;
        for index in 0..zip.len() {
            let part = zip.by_index(index).map_err(|error| error.to_string())?;
            let size = io::copy(&mut part.take(left + 1), &mut io::sink());
            left = left
                .checked_sub(size.map_err(|error| error.to_string())?)
                .ok_or_else(too_large)?;
        }
        Ok(Self(zip))
    }

    fn has(&self, path: &str) -> bool {
        self.0.index_for_name(path).is_some()
    }

    /// Empty where there is no such part.
    fn text(&mut self, path: &str) -> String {
        let part = self.0.by_name(path).ok();
        part.and_then(|part| io::read_to_string(part).ok())
            .unwrap_or_default()
    }
}

/// A tab that is not wanted keeps its name and place, and no cells.
fn each_tab(
    listed: Vec<calamine::Sheet>,
    wants_hidden: bool,
    mut read: impl FnMut(&str) -> Result<Grid, String>,
) -> Result<Vec<Grid>, String> {
    let mut held = 0;
    let tab = |listed: calamine::Sheet| {
        let is_hidden = listed.visible != SheetVisible::Visible;
        let mut grid = if is_hidden && !wants_hidden {
            Grid::of_tab(&listed.name)
        } else {
            read(&listed.name)?
        };
        grid.is_hidden = is_hidden;
        held += grid.bytes();
        if held > 2 * MOST_BYTES {
            return Err(too_large());
        }
        Ok(grid)
    };
    listed.into_iter().map(tab).collect()
}

fn tabs(bytes: &[u8], wants_hidden: bool) -> Result<Vec<Grid>, String> {
    if bytes.starts_with(COMPOUND_FILE) {
        return xls::read(bytes);
    }
    let mut archive = Archive::open(bytes)?;
    if archive.has("content.xml") {
        return ods::read(&archive.text("styles.xml"), &archive.text("content.xml"));
    }
    if archive.has("xl/workbook.bin") {
        let mut book = Xlsb::new(Cursor::new(bytes)).map_err(|error| error.to_string())?;
        return each_tab(xlsx::worksheets(&book), wants_hidden, |name| {
            xlsx::binary_tab(&mut book, name)
        });
    }
    let mut book = Xlsx::new(Cursor::new(bytes)).map_err(|error| error.to_string())?;
    let parts = xlsx::Parts::survey(
        &archive.text("xl/workbook.xml"),
        &archive.text("xl/_rels/workbook.xml.rels"),
    )?;
    each_tab(xlsx::worksheets(&book), wants_hidden, |name| {
        xlsx::tab(&mut book, name, &parts, &archive.text(parts.path_of(name)))
    })
}

/// Every tab, in order. The hidden ones may be empty unless they are wanted.
pub fn read(bytes: &[u8], wants_hidden: bool) -> Result<Vec<Grid>, String> {
    let outcome = std::panic::catch_unwind(|| tabs(bytes, wants_hidden));
    outcome
        .unwrap_or_else(|_| Err("it is damaged".into()))
        .map_err(|cause| {
            if cause == too_large() {
                return cause;
            }
            format!(
                "this workbook cannot be read ({}); save it again as xlsx or CSV, with no password",
                excerpt(&cause)
            )
        })
}
