//! Results go to standard output, and everything else to standard error.

use std::io::{self, Write};
use std::path::Path;

use anyhow::Context;

use crate::files::disk;
use crate::line::text::sanitised;

pub fn say(kind: &str, message: &str) {
    // With standard error closed there is nobody left to tell.
    let _ = writeln!(io::stderr(), "{kind}: {}", sanitised(message));
}

/// Text that is already safe to show.
pub fn aside(text: &str) {
    let _ = write!(io::stderr(), "{text}");
}

pub fn notes<'a>(notes: impl IntoIterator<Item = &'a String>) {
    notes.into_iter().for_each(|note| say("note", note));
}

pub fn wrote(path: &Path) {
    say("note", &format!("wrote {}", disk::shown_as_output(path)));
}

pub fn print(result: impl AsRef<[u8]>) -> anyhow::Result<()> {
    let mut out = io::stdout().lock();
    out.write_all(result.as_ref())
        .and_then(|()| out.flush())
        .context("cannot write to standard output")
}
