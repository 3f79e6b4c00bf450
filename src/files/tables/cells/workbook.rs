//! Which kind of workbook a file is, and its tabs within the limits on size.

use super::archive::Archive;
use super::grid::Grid;
use super::unreadable::Unreadable;
use super::{lost_formats, ods, xls, xlsb, xlsx};

const ZIP: &[u8] = b"PK\x03\x04";
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";

/// One that is too old to be read counts, so that it is refused by its name.
pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP)
        || bytes.starts_with(COMPOUND_FILE)
        || Unreadable::by_age(bytes).is_some()
}

fn tabs(bytes: &[u8], wants_hidden: bool) -> Result<Vec<Grid>, Unreadable> {
    if let Some(old) = Unreadable::by_age(bytes) {
        return Err(old);
    }
    if bytes.starts_with(COMPOUND_FILE) {
        return xls::read(bytes, wants_hidden);
    }
    let mut archive = Archive::open(bytes)?;
    if archive.has("content.xml") || archive.has("encrypted-package") {
        return ods::read(&mut archive);
    }
    if archive.has("xl/workbook.bin") {
        archive.check_size()?;
        return Ok(xlsb::read(bytes, wants_hidden)?);
    }
    xlsx::read(&mut archive, wants_hidden)
}

/// Every tab, in order. The hidden ones may be empty unless they are wanted.
pub fn read(bytes: &[u8], wants_hidden: bool) -> Result<Vec<Grid>, String> {
    let outcome = std::panic::catch_unwind(|| tabs(bytes, wants_hidden));
    let mut tabs = outcome
        .unwrap_or_else(|_| Err(Unreadable::Damaged("it is damaged".into())))
        .map_err(Unreadable::in_words)?;
    tabs.iter_mut().for_each(lost_formats::restore);
    Ok(tabs)
}
