//! A log of scans that is given in place of a line. Every command reads it as `fit` does.

use std::path::Path;

use super::fitting::{Fitted, Inputs};
use super::hints::{LogHints, RoleHint, Typed};
use super::refusal::Refusal;
use super::table::follows_parts;
use crate::cancel::Cancel;
use crate::error::Error;
use crate::figures::Settings;
use crate::files::sheet::Hints;

/// A sheet's flag for a column as a log's. `None` for one that makes the table a time study.
fn role(typed: &str, hints: &Hints) -> Option<RoleHint> {
    let (key, header) = typed.split_once('=')?;
    let has_names = || hints.columns.iter().any(|it| it.typed.starts_with("name="));
    let key = match key.trim() {
        "name" => "machine",
        "machine" if has_names() => "member",
        "run" if !hints.trust.is_saved() => "part",
        other => other,
    };
    RoleHint::parse(&format!("{key}={header}")).ok()
}

/// `None` for a file that is no such log, or that flags say is to be read as a sheet.
pub fn as_line(path: &Path, bytes: &[u8], sheet: &Hints) -> Option<Result<Fitted, Refusal>> {
    if sheet.leaves_scans
        || sheet.layout.is_some()
        || sheet.repeats.is_some()
        || sheet.mttr.is_some()
    {
        return None;
    }
    let own = match Typed::read(&sheet.of_scans) {
        Ok(typed) => typed.hints,
        Err(reason) => return Some(Err(Error::BadInput(reason).into())),
    };
    let hints = LogHints {
        column: sheet
            .columns
            .iter()
            .map(|it| role(&it.typed, sheet))
            .collect::<Option<_>>()?,
        sheet: sheet.tab.clone(),
        line: sheet.line.clone(),
        header: sheet.header.clone(),
        skip_row: sheet.skipped.clone(),
        keep_row: sheet.kept.clone(),
        cell: sheet.cells.clone(),
        hidden_rows: sheet.hidden_rows,
        decimal: sheet.decimal,
        trust: sheet.trust.clone(),
        ..own
    };
    follows_parts(bytes, &hints).then(|| {
        Inputs::alone(vec![path.into()], bytes.into(), &[]).fit(
            &hints,
            Settings::default().seed,
            &Cancel::default(),
            &mut |_, _| {},
        )
    })
}
