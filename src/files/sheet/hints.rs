//! What a user says of how a sheet is to be read.

use super::heading::{Heading, Unit};
use super::vocabulary::Meaning;
use crate::line::text::choose;

/// A user's word on what a column holds: `KEY=HEADER`, or `KEY (UNIT)=HEADER`.
#[derive(Clone, Debug)]
pub struct Mapping {
    pub(super) key: Meaning,
    pub(super) unit: Option<Unit>,
    pub(super) header: String,
}

impl Mapping {
    pub fn parse(text: &str) -> Result<Self, String> {
        let (key, header) = text
            .split_once('=')
            .ok_or("write KEY=HEADER, as in mean=Taktzeit")?;
        let heading = Heading::parse(key);
        let key = choose(&heading.label, &Meaning::named())
            .or_else(|reason| heading.key.ok_or(reason))?;
        Ok(Self {
            key,
            unit: heading.unit,
            header: header.trim().into(),
        })
    }

    pub(super) fn names(&self, header: &str) -> bool {
        self.header
            .to_lowercase()
            .split_whitespace()
            .eq(header.to_lowercase().split_whitespace())
    }
}

/// What a user can say to settle how a sheet is read.
#[derive(Clone, Debug, Default)]
pub struct Hints {
    pub tab: Option<String>,
    pub mappings: Vec<Mapping>,
}
