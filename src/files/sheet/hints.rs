//! What a user says of how a sheet is to be read. Each hint overrules one step of the reader.

use strum::{IntoStaticStr, VariantArray};

use crate::files::tables::words::{Heading, Meaning, Unit};
use crate::files::tables::{CellHint, Span, is_same_header};
use crate::line::quantity::{Decimal, Quantity};
use crate::line::text::choose;

/// How a table holds its stations.
#[derive(Clone, Copy, Debug, PartialEq, Eq, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "kebab-case")]
pub enum Layout {
    /// A row for each station, machine, task or measurement.
    Stations,
    StationsAcross,
    /// A column of measured times for each station.
    Times,
    TimesAcross,
}

impl Layout {
    pub fn is_across(self) -> bool {
        matches!(self, Self::StationsAcross | Self::TimesAcross)
    }

    pub fn is_time_study(self) -> bool {
        matches!(self, Self::Times | Self::TimesAcross)
    }
}

/// What the rows of one station are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "lowercase")]
pub enum Repeats {
    Tasks,
    Machines,
    Times,
    /// Different stations that have one name.
    Stations,
    /// Its kinds of stop.
    Stops,
}

/// A user's word on what a column holds: `KEY=HEADER`, or `KEY (UNIT)=HEADER`.
#[derive(Clone, Debug)]
pub struct ColumnHint {
    pub(super) key: Meaning,
    pub(super) unit: Option<Unit>,
    pub(super) header: String,
}

impl ColumnHint {
    pub fn parse(text: &str) -> Result<Self, String> {
        let (key, header) = text
            .split_once('=')
            .ok_or("write KEY=HEADER, as in mean=Taktzeit")?;
        let heading = Heading::parse(key);
        let named = |name: &str| choose(name, &Meaning::named());
        let exact = named(key).map(|key| (key, None));
        let (key, unit) = exact.or_else(|_| {
            let by_heading = heading.key.filter(|_| heading.is_sure());
            let key = named(&heading.label).or_else(|reason| by_heading.ok_or(reason));
            key.map(|key| (key, heading.unit))
        })?;
        Ok(Self {
            key,
            unit,
            header: header.trim().into(),
        })
    }

    pub(super) fn names(&self, header: &str) -> bool {
        is_same_header(&self.header, header)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Hints {
    pub tab: Option<String>,
    pub cells: Vec<CellHint>,
    pub layout: Option<Layout>,
    pub header: Option<Span>,
    pub line: Option<String>,
    pub hidden_rows: bool,
    pub skipped: Vec<Span>,
    pub kept: Vec<Span>,
    pub columns: Vec<ColumnHint>,
    pub repeats: Option<Repeats>,
    pub decimal: Option<Decimal>,
    pub mttr: Option<Quantity>,
}

impl Hints {
    /// The first of their flags that was given.
    pub fn first_flag(&self) -> Option<&'static str> {
        let Self {
            tab,
            cells,
            layout,
            header,
            line,
            hidden_rows,
            skipped,
            kept,
            columns,
            repeats,
            decimal,
            mttr,
        } = self;
        let flags = [
            ("--sheet", tab.is_some()),
            ("--cell", !cells.is_empty()),
            ("--layout", layout.is_some()),
            ("--header", header.is_some()),
            ("--line", line.is_some()),
            ("--hidden-rows", *hidden_rows),
            ("--skip-row", !skipped.is_empty()),
            ("--keep-row", !kept.is_empty()),
            ("--column", !columns.is_empty()),
            ("--repeats", repeats.is_some()),
            ("--decimal", decimal.is_some()),
            ("--mttr", mttr.is_some()),
        ];
        flags
            .into_iter()
            .find_map(|(flag, is_given)| is_given.then_some(flag))
    }
}
