//! What a heading says with no table around it, as above a pasted column.

use crate::files::tables::words::{Heading, Meaning, Unit};
use crate::line::Key;

#[derive(Clone, Copy)]
pub struct LoneHeading {
    pub key: Key,
    /// What follows a bare number under it.
    pub unit: &'static str,
}

impl LoneHeading {
    /// `None` where it is in any doubt, or is no key of a station.
    pub fn parse(text: &str) -> Option<Self> {
        let heading = Heading::parse(text);
        let key = match heading.key.filter(|_| heading.is_sure())? {
            Meaning::Of(key) => key,
            Meaning::BufferBefore => Key::Buffer,
            _ => return None,
        };
        let symbol = heading.unit.map(Unit::symbol).unwrap_or_default();
        let unit = ["", "s", "min", "h", "%"]
            .into_iter()
            .find(|unit| *unit == symbol)?;
        Some(Self { key, unit })
    }
}
