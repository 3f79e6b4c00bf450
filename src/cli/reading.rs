//! What the commands do about a reading that is not sure.

use std::ffi::OsString;

use anyhow::Result;

use super::console;
use crate::files::tables::{Confidence, Trust, saved};
use crate::report::confidence::UNCONFIRMED;

/// The command line, with the flags of any saved reading in it.
pub fn command_line() -> Result<Vec<OsString>> {
    let typed = Vec::from_iter(std::env::args_os());
    let words = Vec::from_iter(typed.iter().map(|it| it.to_string_lossy().into_owned()));
    let all = saved::expanded(&words)?;
    // A file's name need not be Unicode, so the typed words stay as they came.
    let same = words
        .iter()
        .zip(&all)
        .take_while(|(typed, word)| typed == word)
        .count();
    let added = all[same..][..all.len() - words.len()]
        .iter()
        .map(OsString::from);
    Ok([&typed[..same], &Vec::from_iter(added), &typed[same..]].concat())
}

/// Refuses an unsure reading under `--strict`, and saves it if that is asked for.
pub fn settle(trust: &Trust, label: &str, reading: Option<&Confidence>) -> Result<()> {
    let Some(reading) = reading else {
        return Ok(());
    };
    trust.require_sure(label, reading)?;
    if let Some(path) = &trust.save_reading {
        let given = Vec::from_iter(
            command_line()?
                .iter()
                .map(|it| it.to_string_lossy().into_owned()),
        );
        saved::save(path, &given, reading)?;
        console::wrote(path);
    }
    Ok(())
}

/// For a result that people may not read, as when it is JSON or CSV.
pub fn warn(reading: Option<&Confidence>) {
    for doubt in reading.iter().flat_map(|it| &it.doubts) {
        console::say("warning", &format!("{UNCONFIRMED}: {}", doubt.in_words()));
    }
}
