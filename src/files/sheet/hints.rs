//! What a user says of how a sheet is to be read. Each hint overrules one step of the reader.

use strum::{IntoStaticStr, VariantArray};

use crate::files::tables::Trust;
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
    /// Its shares are written as fractions, whatever its heading says.
    pub(super) has_fractions: bool,
    pub(super) header: String,
    /// As it was typed, for the reader of logs.
    pub typed: String,
}

impl ColumnHint {
    pub fn parse(text: &str) -> Result<Self, String> {
        let (key, header) = text
            .split_once('=')
            .ok_or("write KEY=HEADER, as in mean=Taktzeit")?;
        let fractions = key.trim().strip_suffix("(fraction)");
        let key = fractions.unwrap_or(key);
        let heading = Heading::parse(key);
        let named = |name: &str| choose(name, &Meaning::named());
        // These keys are those of logs, and say nothing to the reader of sheets.
        let is_of_logs = [
            "event", "member", "end_date", "quantity", "count", "signal", "class", "state",
        ]
        .contains(&key.trim());
        let named = |name: &str| {
            named(name).or_else(|reason| {
                Some(Meaning::Ignore)
                    .filter(|_| is_of_logs && heading.key.is_none())
                    .ok_or(reason)
            })
        };
        let exact = named(key).map(|key| (key, None));
        let (key, unit) = exact.or_else(|_| {
            let by_heading = heading.key.filter(|_| heading.is_sure());
            let key = named(&heading.label).or_else(|reason| by_heading.ok_or(reason));
            key.map(|key| (key, heading.unit))
        })?;
        Ok(Self {
            key,
            unit,
            has_fractions: fractions.is_some(),
            typed: text.into(),
            header: header.trim().into(),
        })
    }

    pub(super) fn names(&self, header: &str) -> bool {
        is_same_header(&self.header, header)
    }
}

/// How much of a product is made, as a share or a count: `Small=60%`.
#[derive(Clone, Debug)]
pub struct MixHint {
    pub product: String,
    pub amount: f64,
}

impl MixHint {
    pub fn parse(text: &str) -> Result<Self, String> {
        let hint = text.rsplit_once('=').and_then(|(product, amount)| {
            match Quantity::parse(amount, Decimal::Unknown).ok()? {
                Quantity::Bare(amount) | Quantity::Percent(amount) if amount >= 0.0 => Some(Self {
                    product: product.trim().into(),
                    amount,
                }),
                _ => None,
            }
        });
        hint.ok_or("write PRODUCT=SHARE, as in Small=60%".into())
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
    pub mix: Vec<MixHint>,
    /// The words of the flags that only a log of scans takes.
    pub of_scans: Vec<String>,
    /// A log of scans is not to be fitted here, since the caller does that itself.
    pub leaves_scans: bool,
    pub trust: Trust,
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
            mix,
            of_scans,
            leaves_scans: _,
            trust,
        } = self;
        let flags = [
            ("--mix", !mix.is_empty()),
            ("a flag of logs", !of_scans.is_empty()),
            ("--reading", trust.is_saved()),
            ("--save-reading", trust.save_reading.is_some()),
            ("--confirm", !trust.confirm.is_empty()),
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
