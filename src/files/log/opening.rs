//! Which of the files that a user names is the line, and which are logs.

use std::path::PathBuf;

use super::fitting::Inputs;
use super::hints::LogHints;
use super::table::{Log, is_log};
use crate::error::{Error, Result};
use crate::files::Source;
use crate::files::overrides::Override;
use crate::files::sheet::Hints;
use crate::files::tables::cells::is_workbook;

/// The first of the files is the line, unless it is a log. Gives the line's source too.
pub fn open(
    files: &[PathBuf],
    hints: &LogHints,
    overrides: &[Override],
) -> Result<(Inputs, Option<Source>)> {
    let no_log = || {
        Error::BadInput(
            "no log is named; give one after the line, as in `slackline fit line.toml stops.csv`"
                .into(),
        )
    };
    let (path, rest) = files.split_first().ok_or_else(no_log)?;
    let source = if Source::names_a_line_file(path) {
        Source::open(path, &Hints::default())?
    } else {
        let bytes = Log::read_file(path)?;
        // A workbook that is named twice holds both the stations and the log.
        let is_both = is_workbook(&bytes) && rest.contains(path);
        if rest.is_empty() || (!is_both && is_log(&bytes, hints)) {
            return Ok((Inputs::alone(files.into(), bytes, overrides), None));
        }
        Source::of_bytes(path, bytes, &Hints::default(), &mut None)?
    };
    if rest.is_empty() {
        return Err(no_log());
    }
    let source = source.overridden(overrides)?;
    Ok((
        Inputs::onto(Some(source.document()?), rest.into()),
        Some(source),
    ))
}
