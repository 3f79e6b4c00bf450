//! The lines in `configs/`, built into the program.

use crate::error::{Error, Result};
use crate::line::text::choose;

/// Put before an example's name where a file is expected.
pub const PREFIX: &str = "example:";

pub struct Example {
    pub name: &'static str,
    pub text: &'static str,
}

macro_rules! examples {
    ($($name:literal),* $(,)?) => {
        &[$(Example { name: $name, text: include_str!(concat!("../../configs/", $name, ".toml")) }),*]
    };
}

/// The app opens on the first.
pub const ALL: &[Example] = examples![
    "gearbox",
    "assembly",
    "machining",
    "packaging",
    "electronics",
    "pumps",
    "pallet-loop",
    "bottling",
    "investment",
    "mixed-model",
    "furnace",
    "u-cell",
    "quota",
    "table-1",
    "table-2",
    "table-3",
    "table-4",
    "table-5",
    "table-6",
    "table-7-row-1",
    "table-7-row-2",
    "table-7-row-3",
    "table-7-row-4",
    "table-7-row-5",
    "table-7-row-6",
];

impl Example {
    /// The first line of its opening comment.
    pub fn summary(&self) -> &'static str {
        self.text
            .lines()
            .next()
            .unwrap_or("")
            .trim_start_matches("# ")
    }
}

pub fn find(name: &str) -> Result<&'static Example> {
    let named: Vec<_> = ALL.iter().map(|example| (example.name, example)).collect();
    choose(name.trim_end_matches(".toml"), &named)
        .map_err(|reason| Error::BadInput(format!("example {reason}")))
}
