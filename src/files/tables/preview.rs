//! The first rows of a sheet or a log, with what each column is taken for.

use crate::line::text::excerpt;

#[derive(Clone, Debug)]
pub struct PreviewColumn {
    pub letter: String,
    pub heading: String,
    /// What `--column` knows it by.
    pub handle: String,
    /// As `--column` would give it. Empty for a column that is left out.
    pub meaning: String,
    pub why: String,
    pub cells: Vec<String>,
}

/// Something that a column can be said to hold.
#[derive(Clone, Debug)]
pub struct Meaning {
    pub key: String,
    pub about: &'static str,
}

#[derive(Clone, Debug)]
pub struct Preview {
    pub tab: Option<String>,
    pub columns: Vec<PreviewColumn>,
    pub meanings: Vec<Meaning>,
}

impl Preview {
    pub const ROWS: usize = 12;

    pub fn cells<'a>(texts: impl Iterator<Item = Option<&'a str>>) -> Vec<String> {
        texts
            .take(Self::ROWS)
            .map(|text| excerpt(text.unwrap_or("")))
            .collect()
    }
}

impl Meaning {
    /// A key that ends in `*` is a time, and is listed with each unit too.
    pub fn listed(keys: &[(&str, &'static str)]) -> Vec<Self> {
        let each = |&(key, about): &(&str, &'static str)| {
            let units: &[&str] = if key.ends_with('*') {
                &["", " (s)", " (min)", " (h)"]
            } else {
                &[""]
            };
            let key = key.trim_end_matches('*').to_owned();
            units.iter().map(move |unit| Self {
                key: key.clone() + unit,
                about,
            })
        };
        keys.iter().flat_map(each).collect()
    }
}
