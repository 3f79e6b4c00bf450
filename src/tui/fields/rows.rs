//! Edits of several cells at once.

use super::Cell;
use crate::files::{Document, Fault, Section};
use crate::line::Key;

/// With more stations at its end, whose times are still to be written.
pub fn with_rows(document: &Document, names: &[&str]) -> Result<Document, Fault> {
    if names.is_empty() {
        return Ok(document.clone());
    }
    let count = document.study().line.stations.len();
    let time: toml_edit::Value = if document.study().line.unit.is_some() {
        "1 s".into()
    } else {
        1.into()
    };
    document.edited(|draft| {
        draft.insert_named(count, names);
        for at in count..count + names.len() {
            draft.set(Section::Station(at), Key::Mean, time.clone());
            draft.set(Section::Station(at), Key::Scv, 0.into());
            draft.move_route(at - 1, at);
        }
    })
}

/// With all of these cells written, as one edit.
pub fn with_cells<'a>(
    document: &Document,
    cells: impl IntoIterator<Item = (Cell, &'a str)>,
) -> Result<Document, Fault> {
    let mut written = Ok(());
    let edited = document.edited(|draft| {
        written = cells
            .into_iter()
            .try_for_each(|(cell, text)| cell.write(text, document, draft));
    });
    written.map_err(|reason| Fault::at(0, reason))?;
    edited
}
